"""Runs each study of the map twice: to explore, and to confirm on other instances and seeds."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from actors.output.terminal import warn
from actors.runs.signals import Interrupt
from actors.scenario import document, shipped
from actors.scenario.overrides import from_mapping
from actors.studies.analysis.sample import Sample
from actors.studies.directory import read_manifest, read_records
from actors.studies.running.runner import StudyRequest, run_study

EXPLORED = [1, 2, 3, 4]  # the generators' seeds. Those in the study files begin at 101
MAP = (
    *("map_ksat_100", "map_ksat_300", "map_ksat_1000", "map_jnh", "map_maxcut", "map_wcsp"),
    *("map_convergence", "map_local_search", "map_budget", "map_colonies"),
)
# A study, the public files that it explores, and those on which it confirms.
PUBLIC = {
    "public_jnh": ("map_jnh", ["jnh/jnh1[0-3].sat"], ["jnh/jnh3*"]),
    "public_maxcut": ("map_maxcut", ["maxcut/*c-fat*"], ["maxcut/maxcut-[!c]*"]),
    "public_celar": (
        "map_wcsp",
        ["celar/*SUB[24]*.xz"],
        ["celar/scen0*.xz", "celar/*SUB[01].wcsp"],
    ),
}


class Part(NamedTuple):
    name: str
    explored: Sample
    confirmed: Sample


def parts(out: Path, public: Path | None) -> Iterator[Part]:
    for name in MAP:
        (generator,) = _shipped(name)["instances"]
        yield _part(name, name, out, [generator | {"seed": EXPLORED}], [])
    for name, (study, *globs) in PUBLIC.items() if public else ():
        explored, confirmed = ([f"{public}/{glob}" for glob in each] for each in globs)
        yield _part(name, study, out, explored, confirmed)


def sample(
    study: str, folder: Path, instances: Sequence[Any] = (), changes: Mapping[str, Any] = {}
) -> Sample:
    """Run the trials of a study that the folder still lacks, and return all of them."""
    interrupt = Interrupt()
    request = StudyRequest(
        study, from_mapping(changes), instances, out=folder, resume=True, as_command=True
    )
    run_study(request, warn, interrupt)
    if interrupt.signal:
        raise SystemExit("interrupted; the same command goes on from here")
    return Sample(read_manifest(folder), read_records(folder))


def _part(name: str, study: str, out: Path, explored: list[Any], confirmed: list[Any]) -> Part:
    seeds = {"seeds": len(_shipped(study)["seeds"])}  # from 1, where the study's begin at 101
    first = sample(study, out / "explored" / name, explored, seeds)
    return Part(name, first, sample(study, out / name, confirmed))


def _shipped(study: str) -> Any:
    return document.from_file(shipped.files(shipped.STUDIES)[study]).data
