"""Writes 21 of the formulas of the race on applications, from public data.

    python -m benchmarks.encoders DATA OUT

It looks for each file anywhere under the folder DATA, and says where to get those that it lacks.
"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.encoders import covers, graphs
from benchmarks.encoders.encoding import Encoding
from benchmarks.encoders.pesp import pesp
from benchmarks.encoders.rosters import roster
from benchmarks.encoders.timetables import timetable
from benchmarks.measuring import write_wcnf


class Source(NamedTuple):
    """Files of one format. In the two patterns, {} stands for each of the `names`."""

    formula: str
    encode: Callable[[Path], Encoding]
    repository: str  # on GitHub
    path: str
    names: str


SOURCES = (
    Source(
        "colouring-{}", graphs.colouring, "Cyril-Grelier/gc_instances", "original_graphs/{}.col",
        "le450_25c wap06a",
    ),
    Source("cover-{}", covers.by_columns, "c4v4/cft", "instances/rail/{}", "rail507 rail516"),
    Source("cover-{}", covers.by_rows, "c4v4/cft", "instances/scp/{}.txt", "scpnrg1 scpnrh1"),
    Source(
        "cover-steiner{}", covers.by_lines, "discreteoptimization/setcover", "data/sc_{}_0", "405"
    ),
    Source("maxcut-{}", graphs.maxcut, "BeloborodovDS/SIMCIM-RL", "data/{}.txt", "G22 G55 G81"),
    Source(
        "pesp-{}", pesp, "ADDALemos/train-schedule-optimisation", "data/PESP/set-01/{}.txt", "R1L1"
    ),
    Source(
        "roster-{}", roster, "wssuite/NurseScheduler", "datasets/nrp/Instance{}.txt", "2 4 6 8 10"
    ),
    Source(
        "timetable-comp{}", timetable, "Docheinstein/itc2007-cct", "datasets/comp{}.ctt",
        "02 04 07 12 18",
    ),
)  # fmt: skip


def find(data: Path, path: str) -> Path | None:
    """Prefer the file at its place in a clone, since a repository may have others of its name."""
    return min(data.rglob(path), default=None) or min(data.rglob(Path(path).name), default=None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with clones, or with just the files")
    parser.add_argument("out", type=Path, help="the folder for the formulas")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    missing = []
    for source in SOURCES:
        for name in source.names.split():
            path, out = source.path.format(name), f"{source.formula.format(name)}.wcnf"
            try:
                clauses = source.encode(find(options.data, path) or options.data / path).clauses()
            except FileNotFoundError as error:
                place = Path(path).with_name(Path(error.filename).name)
                missing.append(f"{out} needs {place} from github.com/{source.repository}")
            else:
                print(write_wcnf(clauses, options.out / out), flush=True)
    sys.exit("\n".join(missing) or None)


if __name__ == "__main__":
    main()
