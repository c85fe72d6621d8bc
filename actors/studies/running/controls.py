"""The controls that a study can add, against which any gain from talking must stand."""

from dataclasses import replace

from actors.scenario.document import Document
from actors.scenario.model import Scenario
from actors.studies.configurations import BASELINE, SINGLE
from core.ants.counts import MOST_ANTS, WithAnts
from core.errors import InputError, excerpt, spelled, suggest

CONTROLS = (BASELINE, SINGLE)


def wanted_controls(study: Document) -> list[str]:
    given = study.data.get("controls")
    listed = [] if given is None else given if isinstance(given, list) else [given]
    names = [spelled(each, CONTROLS) for each in listed]
    for name in (each for each in names if each not in CONTROLS):
        raise study.error(
            ("controls",), f"no control is {excerpt(name)}; {suggest(name, CONTROLS)}"
        )
    return names


def as_one_colony(scenario: Scenario) -> Scenario:
    """Give one colony the ants of all. A method without ants stays as it is."""
    algorithm = scenario.algorithms[0]
    if scenario.mixes_algorithms:
        raise InputError(f"the control {SINGLE} needs colonies that all run one algorithm")
    if isinstance(algorithm, WithAnts):
        ants = algorithm.total_ants or algorithm.ants * scenario.colonies
        if ants > MOST_ANTS:
            raise InputError(f"one colony would have {ants:,} ants, and the limit is {MOST_ANTS:,}")
        algorithm = replace(algorithm, ants=ants, total_ants=None)
    return replace(scenario, colonies=1, algorithm=(algorithm,))
