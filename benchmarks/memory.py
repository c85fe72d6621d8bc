"""Memory, as PSS summed over a run's processes. Linux only.

python -m benchmarks.memory 'nuwls {file} 1' [--file FILE]
"""

import argparse
import shlex
import subprocess
import sys
import time
from contextlib import suppress
from tempfile import TemporaryDirectory, mkdtemp

import psutil

from benchmarks.loading import formula_file
from benchmarks.measuring import run_command, show

JNH = {"instance": {"generate": "jnh", "clauses": 1000}, "algorithm": {"name": "acs_flip"}}


def watched(command: list[str], seconds: float, field: str = "pss") -> list[dict[int, float]]:
    """The MB of each process of a command, ten times a second, until it or the time ends."""
    samples, deadline = [], time.monotonic() + seconds
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and time.monotonic() < deadline:
            with suppress(psutil.Error):
                family = [root := psutil.Process(process.pid), *root.children()]
                samples.append({p.pid: getattr(p.memory_full_info(), field) / 1e6 for p in family})
            time.sleep(0.1)
        process.terminate()
    return samples


def peak(command: list[str], seconds: float) -> float:
    return max(sum(each.values()) for each in watched(command, seconds))


def solver_peaks(file: str, peer: str, most_colonies: int) -> list[float]:
    """The peaks of `solve` with one colony, two and so on, and last that of the peer."""
    solve = [sys.executable, "-m", "actors.solve", file, "--cores"]
    subprocess.run([*solve, "1", "--time", "0"], stdout=subprocess.DEVNULL)  # compiles
    ours = [[*solve, str(colonies)] for colonies in range(1, most_colonies + 1)]
    return [peak(command, 20) for command in (*ours, shlex.split(peer.format(file=file)))]


def on_file(file: str, peer: str) -> None:
    ours, theirs = solver_peaks(file, peer, 1)
    show([["MB", "one colony", "the peer", "ratio"], [file, ours, theirs, ours / theirs]])


def on_generated(peer: str) -> None:
    with TemporaryDirectory() as folder:

        def run(**settings: object) -> list[str]:
            return run_command("ring_migrants", JNH | settings, mkdtemp(dir=folder))

        one, two, three, theirs = solver_peaks(str(formula_file(10**7, folder)), peer, 3)

        subprocess.run(run(stop={"iterations": 1}), stdout=subprocess.DEVNULL)  # compiles
        endless = {"stop": {"seconds": 60}}
        few, many = (peak(run(colonies=count, **endless), 5) for count in (2, 10))
        fresh = peak(run(colonies=1, transport="inline", **endless), 3)

        def peaks(iterations: int) -> list[float]:
            command = run(**{"topology.every": 1, "stop": {"iterations": iterations}})
            samples = watched(command, 600, "rss")
            pids = sorted({pid for each in samples for pid in each})
            return [max(each.get(pid, 0) for each in samples) for pid in pids]

        growth = max(b / a for a, b in zip(peaks(2500), peaks(25_000), strict=True))
    show(
        [
            ["MB", "ours", "against", "ratio"],
            ["ten million literals: one colony, and the peer", one, theirs, one / theirs],
            [
                "ten million literals: a third colony, and the first",
                three - two,
                one,
                (three - two) / one,
            ],
            [
                "jnh: one more colony, and a fresh process",
                (many - few) / 8,
                fresh,
                (many - few) / 8 / fresh,
            ],
            ["a run ten times longer: most growth of an actor", "", "", growth],
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", help="its command, with {file} for the instance")
    parser.add_argument("--file", help="only compare one colony with the peer, on this instance")
    options = parser.parse_args()
    if options.file:
        on_file(options.file, options.peer)
    else:
        on_generated(options.peer)


if __name__ == "__main__":
    main()
