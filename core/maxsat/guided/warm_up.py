"""Loads the kernels of the SAT-based operators, by using each of them on a toy formula.

A run then never stops to compile, and colonies that are forked later inherit the code.
"""

from functools import cache

import numpy as np

from core.arrays import INT64_MAX
from core.compiling.jit import load
from core.compiling.rng import new_rng
from core.maxsat.cdcl.solver import Solver
from core.maxsat.clause_list import formula
from core.maxsat.formula import Formula
from core.maxsat.guided.neighbourhoods.current import Current
from core.maxsat.guided.neighbourhoods.kinds import KINDS
from core.maxsat.guided.polarity import active_values_of
from core.maxsat.simplifier.simplified import simplify, unwind


@cache
def load_kernels() -> None:
    toy = Formula(formula([[1], [2]], [1, 1], [[-1, -2]]))
    values, variables = np.array([0, 1], np.uint8), np.arange(2, dtype=np.uint32)

    list(simplify(toy.clauses, INT64_MAX))
    load(unwind, variables, values)

    solver = Solver(toy.size, *toy.clauses[:3])
    solver.add([[1, 3]])
    solver.set_phases(values, held=True)
    solver.decide_first(variables)
    solver.assume(variables[:1])
    solver.search(INT64_MAX)

    current, rng = Current(toy.clauses, active_values_of(toy)), new_rng(np.random.SeedSequence(0))
    current.move_to(values)
    for kind in KINDS:
        current.around(int(current.falsified[0]), kind.shape, 1, rng, demands_seed=False)
