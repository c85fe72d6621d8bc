"""What a study costs beyond its kernels: in time, with a second job, and in memory."""

import mmap
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any

from actors.output.files import as_yaml
from actors.runs.signals import Interrupt
from actors.studies.running.runner import StudyRequest, run_study
from benchmarks.measuring import in_turn, seconds_and_peak, show, timed
from core.ants import colony

THESIS = {"instance": {"generate": "jnh", "clauses": 1000}, "stop": {"iterations": 160}}
SHAPES = {
    "one colony of 10 ants": {"colonies": 1},
    "4 colonies of 10 ants, ring_migrants": {"colonies": 4, "topology": "ring_migrants"},
    "10 ants among 8 colonies, asynchronous": {
        "colonies": 8,
        "algorithm": {"total_ants": 10},
        "topology": "asynchronous",
    },
}


def study_of(shape: dict[str, Any], seeds: int) -> dict[str, Any]:
    return {"scenario": THESIS | shape, "seeds": seeds}


def kernel_share(shape: dict[str, Any], folder: str) -> float:
    """The time inside kernel calls, over the time from the study's planning to its last trial."""
    inside = memoryview(mmap.mmap(-1, 8)).cast("d")  # the forked worker adds to it

    def bind_timed(*fixed: Any, later: tuple[Any, ...]) -> Callable[..., Any]:
        kernel = bind(*fixed, later=later)

        def call(*arguments: Any) -> Any:
            began = time.perf_counter()
            finished = kernel(*arguments)
            inside[0] += time.perf_counter() - began
            return finished

        return call

    def study(seeds: int) -> None:
        request = StudyRequest(study_of(shape, seeds), out=Path(mkdtemp(dir=folder)), jobs=1)
        run_study(request, print, Interrupt())

    study(1)
    bind, colony.bind = colony.bind, bind_timed
    try:
        seconds = timed(partial(study, 50))
    finally:
        colony.bind = bind
    return inside[0] / seconds


def command(seeds: int, jobs: int, folder: str, iterations: int = 160) -> list[str]:
    place = Path(mkdtemp(dir=folder))
    study = study_of({"colonies": 1, "stop": {"iterations": iterations}}, seeds)
    (place / "study.yaml").write_text(as_yaml(study))
    flags = ["--jobs", str(jobs), "--out", str(place / "out")]
    return [sys.executable, "-m", "actors.study", str(place / "study.yaml"), *flags]


def together(*commands: list[str]) -> None:
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    for process in [subprocess.Popen(each, **quiet) for each in commands]:
        process.wait()


def main() -> None:
    with TemporaryDirectory() as folder:
        rows = [
            [f"share in kernels: {name}", kernel_share(s, folder)] for name, s in SHAPES.items()
        ]
        shared, apart = in_turn(
            1,
            lambda: timed(partial(together, command(800, 2, folder))),
            lambda: timed(partial(together, command(400, 1, folder), command(400, 1, folder))),
        )
        rows.append(["throughput of --jobs 2, over two --jobs 1", apart / shared])
        few, many = (seconds_and_peak(command(n, 2, folder, 10))[1] for n in (500, 5000))
        rows += [["peak MB, 500 trials", few], ["peak MB, 5,000 trials", many]]
    show(rows)


if __name__ == "__main__":
    main()
