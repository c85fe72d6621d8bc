"""How the time of `load_study` grows with the number of trials.

The studies are real ones, of five variants on ten instances, and differ only in their seeds.
"""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from actors.runs.signals import Interrupt
from actors.studies.running.runner import StudyRequest, run_study
from antsat import load_study
from benchmarks.measuring import in_turn, show, timed

TRIALS = (5_000, 50_000)
REPEATS = 5
STUDY = {
    "scenario": {"colonies": 2, "algorithm": {"ants": 2}, "stop": {"iterations": 10}},
    "instances": [{"generate": "ksat", "variables": 50, "clauses": 300, "seed": [*range(10)]}],
    "variants": {"ring": {"topology": "ring_best"}, "broadcast": {"topology": "asynchronous"}},
    "vary": {"topology.every": [1, 5]},
}
TRIALS_A_SEED = 50
PARTS = {
    "load_study": (),
    "with its trials and improvements": ("trials", "improvements"),
    "with all five tables": ("trials", "improvements", "summary", "comparisons", "by_instance"),
}


def load(folder: Path, tables: tuple[str, ...]) -> None:
    results = load_study(folder)
    for name in tables:
        getattr(results, name)


def main() -> None:
    with TemporaryDirectory() as scratch:
        folders = [Path(scratch, str(trials)) for trials in TRIALS]
        for trials, folder in zip(TRIALS, folders, strict=True):
            request = StudyRequest(STUDY | {"seeds": trials // TRIALS_A_SEED}, out=folder)
            run_study(request, print, Interrupt())
        load(folders[0], PARTS["with all five tables"])  # so that no import is timed
        rows = [["seconds", *(f"{each:,} trials" for each in TRIALS), "ratio"]]
        for name, tables in PARTS.items():
            few, many = in_turn(
                REPEATS, *(partial(timed, partial(load, f, tables)) for f in folders)
            )
            rows.append([name, few, many, many / few])
    show(rows)


if __name__ == "__main__":
    main()
