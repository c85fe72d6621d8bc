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

EXPLORED = [1, 2]  # the seeds of runs and of generators. Those in the study files begin at 201
GENERATED = ("ksat", "weighting", "colonies", "networks", "machines", "rivals", "maxcut")
# For each study, the pattern of its public files, those that it explores, and those that confirm.
PUBLIC = {
    "jnh": ("jnh/jnh{}.sat", "10 11", "302 303 304 305"),
    "tsp": ("tsp/{}.tsp", "pcb442 rat783", "att532 gr666 dsj1000 pcb1173"),
    "tsp_plain": ("tsp/{}.tsp", "kroA100 d198", "eil101 gr120 si175 lin318"),
    "qap": ("qap/{}.dat", "tai60b sko72", "lipa50a tai80b sko100a tai100a"),
    "qap_plain": ("qap/{}.dat", "chr25a ste36a", "els19 bur26a nug30 kra30a"),
}


class Part(NamedTuple):
    name: str
    explored: Path  # these two are study directories
    confirmed: Path


def parts(out: Path, public: Path) -> Iterator[Part]:
    for name in GENERATED:
        file = shipped.files(shipped.STUDIES)[f"timed_{name}"]
        (generator,) = document.from_file(file).data["instances"]
        yield _part(name, out, [generator | {"seed": EXPLORED}], [])
    for name, (pattern, *groups) in PUBLIC.items():
        files = ([str(public / pattern.format(each)) for each in some.split()] for some in groups)
        yield _part(name, out, *files)


def finished(
    study: str, folder: Path, instances: Sequence[Any] = (), changes: Mapping[str, Any] = {}
) -> Path:
    """Run the trials of a study that the folder still lacks, and return the folder."""
    interrupt = Interrupt()
    request = StudyRequest(
        study, from_mapping(changes), instances, out=folder, resume=True, as_command=True
    )
    run_study(request, warn, interrupt)
    if interrupt.signal:
        raise SystemExit("interrupted; the same command goes on from here")
    return folder


def sample_in(folder: Path) -> Sample:
    return Sample(read_manifest(folder), read_records(folder))


def _part(name: str, out: Path, explored: list[Any], confirmed: list[Any]) -> Part:
    study = f"timed_{name}"
    first = finished(study, out / "explored" / study, explored, {"seeds": EXPLORED})
    return Part(name, first, finished(study, out / study, confirmed))
