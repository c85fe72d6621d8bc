import os
import signal
import subprocess
import sys
import time
from itertools import product

import pytest
from pysat.solvers import Minisat22

from core.maxsat.guided.sat.totalizer import Totalizer
from tests.support.commands import ROOT, TIMEOUT, started

RELAXING = """
import signal
import numpy as np
from core.maxsat.guided.context import SearchContext
from core.maxsat.guided.sat.cores import Cores
from core.maxsat.guided.sat.reduction import Reduction
from tests.support.oracles import Plain
from tests.support.scenarios import outcome

signal.signal(signal.SIGINT, signal.SIG_IGN)
hard = [list(range(first, first + 150)) for first in range(1, 1000, 70)]
formula = Plain(1200, [[-n] for n in range(1, 1201)], [1] * 1200, hard).compiled()
for _ in range(10):
    context = SearchContext(formula, np.random.SeedSequence(1))
    outcome(Cores(context, Reduction(context)).run(10**7))
    print(context.bound, flush=True)
"""


def dimacs(literal):
    return (literal // 2 + 1) * (1 if literal % 2 else -1)


@pytest.mark.parametrize("inputs", range(2, 8))
@pytest.mark.parametrize("step", [1, 2, 7])
def test_an_output_is_implied_exactly_when_so_many_inputs_are_true(inputs, step):
    literals = [2 * n + n % 2 for n in range(inputs)]
    counter, variables, solver = Totalizer(literals), inputs, Minisat22()
    for width in range(2, inputs + step, step):
        clauses, added = counter.extend(width, variables)
        variables += added
        solver.append_formula([list(map(dimacs, each)) for each in clauses])
        assert len(counter.outputs) == min(width, inputs)
        for values in product([-1, 1], repeat=inputs):
            given = [sign * dimacs(each) for sign, each in zip(values, literals, strict=True)]
            for most, output in enumerate(counter.outputs):
                assert solver.solve([*given, -dimacs(output)]) == (values.count(1) <= most)


def test_relaxing_cores_leaves_an_ignored_interrupt_ignored():
    with started([sys.executable, "-c", RELAXING], cwd=ROOT, stderr=subprocess.STDOUT) as process:
        assert int(process.stdout.readline()) > 1
        while process.poll() is None:
            os.kill(process.pid, signal.SIGINT)
            time.sleep(0.0002)
        assert process.wait(TIMEOUT) == 0, process.stdout.read()
