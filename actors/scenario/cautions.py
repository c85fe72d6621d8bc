"""Finds the settings of a valid scenario that cannot do what their author must have meant."""

from collections.abc import Iterable, Iterator

from actors.result import Result
from actors.scenario.model import Scenario
from actors.scenario.receivers import idle_receivers
from core.parameters import Choice, declarations
from core.searcher import Algorithm
from topologies.topology import HubTopology


def idle_settings(scenario: Scenario) -> Iterator[str]:
    """Yield a warning for each setting that cannot take effect."""
    topology, last = scenario.topology, scenario.stop.iterations
    first = next(iter(topology.rounds()), None)
    if first is not None and scenario.colonies == 1 and not isinstance(topology, HubTopology):
        yield f"{topology.name} has no effect, since one colony has nobody to talk to"
    elif first is not None and last and first > last:
        when = f"the first round is at iteration {first:,}, and the run stops at {last:,}"
        yield f"{topology.name} never sends: {when}"
    elif first is not None and last and first + (lag := topology.delay() or 0) > last:
        when = f"with a lag of {lag:,}, the first is due after the stop at iteration {last:,}"
        yield f"{topology.name} never takes a message in: {when}"

    if idle := idle_receivers(topology):
        yield idle

    wanted = topology.elite_wanted()
    for algorithm in _distinct(scenario.colony_algorithms) if wanted > 1 else ():
        limit = algorithm.elite_limit
        most = getattr(algorithm, limit) if isinstance(limit, str) else limit
        if most is not None and most < wanted:
            made = f"has {limit} {most}" if isinstance(limit, str) else "makes one at a time"
            yield f"migrants is {wanted}, but a colony sends only {most}: {algorithm.name} {made}"

    for choice in (topology, *scenario.algorithms):
        yield from _unused(choice)


def _distinct(algorithms: list[Algorithm]) -> list[Algorithm]:
    return list({repr(each): each for each in algorithms}.values())


def _unused(choice: Choice) -> Iterator[str]:
    for key, reason in choice.unused_parameters().items():
        if getattr(choice, key) != declarations(type(choice))[key].default:
            yield f"{key} has no effect in {choice.name}, since {reason}"


def after_a_run(scenario: Scenario, result: Result, uncounted: Iterable[int]) -> Iterator[str]:
    """Yield the warnings that could not be foreseen. `uncounted` colonies counted no work."""
    first, stopped_by = next(iter(scenario.topology.rounds()), 0), result.stopped_by
    if stopped_by in ("seconds", "evaluations", "stagnation") and result.iterations < first:
        when = f"the run was stopped by {stopped_by} before its first round, at iteration {first:,}"
        yield f"{scenario.topology.name} never sent: {when}"
    names = {scenario.colony_algorithms[max(each, 0)].name for each in uncounted}
    for name in sorted(names) if scenario.runs_on.simulated else ():
        effect = "so the simulated time leaves out its own computing"
        yield f"{name} does not count its work in self.work, {effect}"


def too_few_cores(colonies: int, cores: int) -> str | None:
    """Return a warning if colonies whose time is measured have to take turns."""
    if colonies <= cores:
        return None
    shared = "one core" if cores == 1 else f"{cores} cores"
    return f"{colonies} timed colonies share {shared}, so each gets only part of the time"
