"""What the benchmarks share."""

import csv
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from actors.output.terminal import columns
from core.maxsat.clause_list import ClauseList


def instances() -> Path:
    if "ANTSAT_INSTANCES" not in os.environ:
        sys.exit("error: set ANTSAT_INSTANCES to the folder of public instances")
    return Path(os.environ["ANTSAT_INSTANCES"])


def proved_optima() -> dict[Path, int]:
    with (instances() / "best_known.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["proven"] == "true"]
    return {instances() / row["file"]: int(row["cost"]) for row in rows}


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The paths, with each folder replaced by its files."""
    return [p for each in paths for p in (sorted(each.iterdir()) if each.is_dir() else [each])]


def write_wcnf(clauses: ClauseList, path: Path) -> Path:
    with path.open("w") as file:
        file.writelines(clauses.wcnf_lines())
    return path


def timed(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def in_turn(repeats: int, *measures: Callable[[], float]) -> list[float]:
    """The median of each measure. They take turns, so that a drift of the machine hits all."""
    rounds = [[measure() for measure in measures] for _ in range(repeats)]
    return [median(column) for column in zip(*rounds, strict=True)]


def run_command(scenario: str, settings: dict[str, Any], out: str) -> list[str]:
    flags = [word for key in settings for word in ("--set", f"{key}={json.dumps(settings[key])}")]
    return [sys.executable, "-m", "actors.run", scenario, *flags, "--json", "--quiet", "--out", out]


def run_together(scenario: str, *settings: dict[str, Any]) -> list[dict[str, Any]]:
    """The results of `actors.run` commands that were started at once."""
    with TemporaryDirectory() as folder:
        commands = [run_command(scenario, s, f"{folder}/{n}") for n, s in enumerate(settings)]
        processes = [subprocess.Popen(each, stdout=subprocess.PIPE) for each in commands]
        return [json.loads(process.communicate()[0]) for process in processes]


def seconds_and_peak(command: list[str]) -> tuple[float, float]:
    """A command's time, and the peak memory in MB of its largest process."""
    # A child's peak starts at its parent's size, so a small process must be the parent.
    probe = (
        "import resource, subprocess, sys, time; began = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(time.perf_counter() - began, resource.getrusage(-1).ru_maxrss)"
    )
    seconds, peak = map(
        float, subprocess.check_output([sys.executable, "-c", probe, *command]).split()
    )
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def show(rows: Iterable[Iterable[object]]) -> None:
    cells = [[f"{c:.2f}" if isinstance(c, float) else str(c) for c in row] for row in rows]
    print("\n".join(columns(cells, left=1)), flush=True)
