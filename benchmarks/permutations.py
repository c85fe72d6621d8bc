"""The travelling salesman and quadratic assignment, side by side with ACOTSPQAP on one core.

    python -m benchmarks.permutations rules|speed|race|asymmetric|large [FOLDER] [--seeds N]

FOLDER holds its programs `acotsp` and `acoqap`. An excess is the percentage above the best known
cost. The two solvers take turns, seed by seed, and p is that of the Mann-Whitney test.
"""

import argparse
import csv
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import fmean, geometric_mean, median
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy.stats import mannwhitneyu

from antsat import Result, run
from benchmarks.measuring import instances, run_command, seconds_and_peak, show
from core.instances import load_problem

# Each rule's settings for both solvers. The others are equal by default.
RULES: dict[str, tuple[dict[str, Any], str]] = {
    "ant_system": ({"rho": 0.5}, "--as -m 25 -e 0.5"),
    "elitist": ({"rho": 0.5, "elitists": 100}, "--eas -m 25 -e 0.5 -c 100"),
    "rank": ({"rho": 0.1, "ranks": 6}, "--ras -m 25 -e 0.1 -f 6"),
    "max_min": ({"rho": 0.2}, "--mmas -m 25 -e 0.2"),
    "acs": ({"rho": 0.1, "q0": 0.9, "xi": 0.1}, "--acs -m 25 -e 0.1 -q 0.9 --xi 0.1"),
}
SEARCHES = {"none": 0, "two_opt": 1, "three_opt": 3}
RULE_FILES, RULE_TOURS = ("kroA100", "d198", "lin318"), {"none": 10_000, "two_opt": 2500}
SALESMEN = ("lin318", "att532", "rat783", "pcb1173", "pr2392")
ASSIGNMENTS = ("tai80b", "sko100a", "tai100a")
SPEED_TOURS = {"none": 2000, "two_opt": 1000, "three_opt": 250}
RACE_SECONDS, ASYMMETRIC_SECONDS = 5, 10

Rows = Iterator[list[object]]


def known() -> dict[str, tuple[Path, int]]:
    with (instances() / "best_known.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["file"].startswith(("tsp/", "qap/"))]
    return {Path(r["file"]).stem: (instances() / r["file"], int(r["cost"])) for r in rows}


def excess(name: str, cost: int | None) -> float:
    assert cost is not None
    return 100 * (cost / known()[name][1] - 1)


def ours(name: str, algorithm: Any, seed: int, **stop: float) -> Result:
    scenario = {"colonies": 1, "transport": "inline", "seed": seed, "algorithm": algorithm}
    return run(scenario | {"stop": stop}, instance=known()[name][0])


def theirs(peer: Path, name: str, flags: str, seed: int) -> tuple[int, float]:
    """Return the cost, and the seconds of searching."""
    path = known()[name][0].absolute()
    program = peer.absolute() / ("acoqap" if path.suffix == ".dat" else "acotsp")
    command = [str(program), "-i", str(path), "-r", "1", "--seed", str(seed), *flags.split()]
    with TemporaryDirectory() as folder:
        text = subprocess.check_output(command, cwd=folder, text=True)
    cost, seconds = re.findall(r"try 0 is (\d+)", text), re.findall(r"t_avgtotal = (\S+)", text)
    return int(cost[-1]), float(seconds[-1])


def solved(name: str, seed: int) -> int:
    """The cost of what `solve` prints, within a limit that includes its start."""
    path, best = known()[name]
    flags = ["--cores", "1", "--time", str(RACE_SECONDS), "--seed", str(seed)]
    command = [sys.executable, "-m", "actors.solve", str(path), *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout or ():
            if line == f"o {best}\n":
                process.terminate()
    return load_problem(path, print).read_solution([("solve", line.split()[1:])]).cost


def compared(own: list[float], other: list[float]) -> list[object]:
    same = len({*own, *other}) == 1
    return [f"{fmean(own):.3f}", f"{1 if same else mannwhitneyu(own, other).pvalue:.3f}"]


def rules(peer: Path, seeds: range) -> Rows:
    yield ["mean excess at equal tours", "ACOTSP", "antsat", "p"]
    for search, tours in RULE_TOURS.items():
        for rule, (values, flags) in RULES.items():
            algorithm = {"name": rule, "local_search": search, **values}
            flags += f" -l {SEARCHES[search]} -s {tours} -t 0"
            for name in RULE_FILES:
                own = [
                    excess(name, ours(name, algorithm, s, evaluations=tours).cost) for s in seeds
                ]
                other = [excess(name, theirs(peer, name, flags, seed)[0]) for seed in seeds]
                yield [f"{search} {rule} {name}", f"{fmean(other):.3f}", *compared(own, other)]


def speed(peer: Path, seeds: range) -> Rows:
    """Both make the same number of tours from the start. A ratio is the median over the seeds."""
    yield ["tours a second, over ACOTSP's", *SALESMEN, "geometric mean"]
    for search, tours in SPEED_TOURS.items():
        flags = f"{RULES['max_min'][1]} -l {SEARCHES[search]} -s {tours} -t 0"
        algorithm = {"name": "max_min", "local_search": search}
        ratios = [
            median(
                theirs(peer, name, flags, s)[1]
                / ours(name, algorithm, s, evaluations=tours).seconds
                for s in seeds
            )
            for name in SALESMEN
        ]
        yield [search, *ratios, geometric_mean(ratios)]


def race(peer: Path, seeds: range, names: tuple[str, ...] = SALESMEN + ASSIGNMENTS) -> Rows:
    """A run that reaches the best known cost ends there."""
    yield [f"mean excess after {RACE_SECONDS} s", "ACOTSPQAP", "max_min", "p", "solve", "p"]
    means = {}
    for name in names:
        best, costs = known()[name][1], []
        solved(name, 0)  # which compiles, if need be
        for seed in seeds:
            other, _ = theirs(peer, name, f"--mmas -t {RACE_SECONDS} -o {best}", seed)
            own = ours(name, "max_min", seed, seconds=RACE_SECONDS, cost=best).cost
            costs.append([excess(name, each) for each in (other, own, solved(name, seed))])
        others, ants, solves = np.transpose(costs).tolist()
        means[name] = np.mean(costs, axis=0)
        yield [name, f"{fmean(others):.3f}", *compared(ants, others), *compared(solves, others)]
    for title, group in (("salesmen", SALESMEN), ("assignments", ASSIGNMENTS)):
        if all(name in means for name in group):
            other, own, solve = (f"{x:.3f}" for x in np.mean([means[n] for n in group], axis=0))
            yield [title, other, own, "", solve, ""]


def asymmetric(_: Path, seeds: range) -> Rows:
    yield [f"max_min, up to {ASYMMETRIC_SECONDS} s", "greatest excess", "longest run (s)"]
    for name, (path, best) in known().items():
        if path.suffix == ".atsp":
            runs = [ours(name, "max_min", s, seconds=ASYMMETRIC_SECONDS, cost=best) for s in seeds]
            yield [name, max(excess(name, r.cost) for r in runs), max(r.seconds for r in runs)]


def large(_: Path, seeds: range) -> Rows:
    """A first tour is a whole command with the defaults, stopped at the first cost it reports."""
    path, best = known()["usa13509"]
    settings = {"instance": str(path), "colonies": 1, "stop": {"cost": 2 * best}}
    settings["topology"] = {"name": "independent"}
    with TemporaryDirectory() as folder:
        commands = (
            run_command("travelling_salesman", settings, f"{folder}/{n}") for n in (0, *seeds)
        )
        _, *measured = map(seconds_and_peak, commands)
    seconds, peaks = zip(*measured, strict=True)
    yield ["usa13509: a first iteration (s), and the peak (MB)", median(seconds), max(peaks)]
    for search in SEARCHES:
        algorithm = {"name": "max_min", "local_search": search}
        times = [
            [ours(name, algorithm, s, evaluations=50).seconds for name in ("usa13509", "d1291")]
            for s in seeds
        ]
        yield [f"an ant's time, over d1291's: {search}", median(a / b for a, b in times), ""]


PARTS: dict[str, Callable[..., Rows]] = {
    each.__name__: each for each in (rules, speed, race, asymmetric, large)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("peer", nargs="?", type=Path, default=Path(), metavar="FOLDER")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--only", choices=("salesmen", "assignments"), help="for the race")
    options = parser.parse_args()
    names = [SALESMEN if options.only == "salesmen" else ASSIGNMENTS] if options.only else []
    show(PARTS[options.part](options.peer, range(1, options.seeds + 1), *names))


if __name__ == "__main__":
    main()
