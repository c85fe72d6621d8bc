"""Whether `solve` takes linear time on formulas that tempt it not to.

    python -m benchmarks.shapes [--size N]

Each shape is solved on one core at two sizes, of which one is ten times the other. The time is
from the start of the process to the optimum, or for `circuit` to a first model.
"""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from benchmarks.measuring import in_turn, show, write_wcnf
from core.arrays import Integers
from core.maxsat.clause_list import ClauseList
from core.problem import HARD

REPEATS, TIMEOUT = 3, 300
WINDOW = 300  # a circuit's gate reads among so many before it
FIXED, XORS = 0.05, 0.3  # shares of the gates
XOR = (-1, 1, 1), (-1, -1, -1), (1, -1, 1), (1, 1, -1)  # the signs in its clauses


class Shape(NamedTuple):
    clauses: ClauseList
    goal: int | None  # the optimum, or None if any model will do


def joined(hard: list[Integers], priced: Integers, weights: Integers) -> ClauseList:
    """Each row of the hard arrays is a clause. The `priced` variables cost their weights."""
    blocks = [*hard, -priced[:, None]]
    lengths = np.repeat([each.shape[1] for each in blocks], [len(each) for each in blocks])
    all_weights = np.r_[np.full(len(lengths) - len(priced), HARD), weights]
    return ClauseList.of(0, np.concatenate([b.ravel() for b in blocks]), lengths, all_weights)


def conjunctions(gates: Integers, left: Integers, right: Integers) -> list[Integers]:
    return [np.c_[-gates, left], np.c_[-gates, right], np.c_[gates, -left, -right]]


def or_of_ands(size: int, rng: np.random.Generator) -> Shape:
    """One long clause, each of whose variables is a gate."""
    inputs = np.arange(1, size // 10 + 1)
    gates, weights = len(inputs) + np.arange(1, size + 1), rng.integers(10, 1000, len(inputs))
    left = rng.choice(inputs, size)
    right = (left + rng.integers(0, len(inputs) - 1, size)) % len(inputs) + 1
    clauses = joined([gates[None], *conjunctions(gates, left, right)], inputs, weights)
    return Shape(clauses, int((weights[left - 1] + weights[right - 1]).min()))


def exactly_one(size: int, rng: np.random.Generator) -> Shape:
    """One long clause, and a chain of variables that say "one of the earlier ones is true"."""
    chosen, weights = np.arange(1, size + 1), rng.integers(10, 10**6, size)
    seen = size + chosen[:-1]
    chain = [np.c_[-chosen[:-1], seen], np.c_[-seen, -chosen[1:]], np.c_[-seen[:-1], seen[1:]]]
    return Shape(joined([chosen[None], *chain], chosen, weights), int(weights.min()))


def hubs(size: int, rng: np.random.Generator) -> Shape:
    """Ten variables, each of which is in a tenth of the clauses: a choice needs its hub."""
    choices, hub = np.arange(1, size + 1), size + rng.integers(1, 11, size)
    weights = rng.integers(10, 10**6, size + 10)
    clauses = joined([choices[None], np.c_[-choices, hub]], np.arange(1, size + 11), weights)
    return Shape(clauses, int((weights[:size] + weights[hub - 1]).min()))


def circuit(size: int, rng: np.random.Generator) -> Shape:
    """A long, narrow circuit. Some gates are fixed at their values under one input."""
    variables = np.arange(1, 3 * size + 1)
    is_gate = (variables > WINDOW) & (rng.random(len(variables)) < 0.8)
    gates, inputs = variables[is_gate], variables[~is_gate]
    signs, back = rng.choice((-1, 1), (2, len(gates))), rng.integers(1, WINDOW, (2, len(gates)))
    left, right = signs * (gates - back)
    values = (rng.random(len(variables) + 1) < 0.5).tolist()
    is_xor = rng.random(len(gates)) < XORS
    for gate, *inputs_of, xor in np.c_[gates, left, right, is_xor].tolist():
        one, other = (values[abs(each)] == (each > 0) for each in inputs_of)
        values[gate] = one != other if xor else one and other
    wires = np.c_[gates, left, right]
    fixed = gates[rng.random(len(gates)) < FIXED]
    units = np.where(np.array(values)[fixed], fixed, -fixed)[:, None]
    hard = [*conjunctions(*wires[~is_xor].T), *(wires[is_xor] * each for each in XOR), units]
    return Shape(joined(hard, inputs, rng.integers(1, 20, len(inputs))), None)


SHAPES: list[Callable[[int, np.random.Generator], Shape]] = [or_of_ands, exactly_one, hubs, circuit]


def seconds_to(goal: int | None, file: Path) -> float:
    flags = ["--cores", "1", "--time", str(TIMEOUT)]
    command, began = [sys.executable, "-m", "actors.solve", file, *flags], time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        costs = (int(line[2:]) for line in process.stdout or () if line.startswith("o "))
        reached = any(goal in (None, cost) for cost in costs)
        seconds = time.perf_counter() - began
        process.kill()
    return seconds if reached else float("inf")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=100_000, help="the smaller one")
    sizes = [factor * parser.parse_args().size for factor in (1, 10)]
    rows: list[list[object]] = [["shape", *(f"seconds at {each:,}" for each in sizes), "ratio"]]
    with TemporaryDirectory() as folder:
        for shape in SHAPES:
            runs = []
            for size in sizes:
                clauses, goal = shape(size, np.random.default_rng(1))
                file = write_wcnf(clauses, Path(folder, f"{size}.wcnf"))
                runs.append(partial(seconds_to, goal, file))
            small, large = in_turn(REPEATS, *runs)
            rows.append([shape.__name__, small, large, large / small])
    show(rows)


if __name__ == "__main__":
    main()
