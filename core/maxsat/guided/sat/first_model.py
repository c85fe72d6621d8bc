"""The operator that finds a model of the hard clauses, or proves that there is none."""

import numpy as np

from core.maxsat.cdcl.solver import Solver
from core.maxsat.guided.context import SearchContext, SearchStep
from core.maxsat.guided.headroom import report_left_out
from core.maxsat.guided.polarity import active_values_of
from core.maxsat.guided.sat.oracle import Oracle
from core.maxsat.guided.sat.reduction import Reduction

OWN_ANTS = 2  # before the library's solver takes every other one
LEAST_SHARE = 0.2  # of the work, while there is no model
LENGTH, MORE_ON_ENCODINGS = 2, 8  # of its ants: there, a local search seldom finds a model


class FirstModel:
    """Our own solver starts at once, on the formula as given, and most encodings need no more.

    If that takes long, it takes turns with a library's solver on the simplified formula.
    """

    min_share = LEAST_SHARE

    def __init__(self, context: SearchContext, reduction: Reduction) -> None:
        self._context, self._reduction = context, reduction
        self._solver: Solver | None = None
        self._oracle: Oracle | None = None
        self._ants = 0
        self._library_fits = True

    def applies(self) -> bool:
        context = self._context
        if context.feasible:
            self._solver = self._oracle = None  # they hold much memory
        elif context.incumbent is None:
            return self._ants == 0 and context.formula.hard_count > 0
        return not context.feasible

    def run(self, work: int) -> SearchStep:
        self._ants += 1
        if self._ants > OWN_ANTS and self._ants % 2 and self._library_fits:
            return self._try_library(LENGTH * work)
        return self._search(int(work * (LENGTH + MORE_ON_ENCODINGS * self._context.auxiliary**2)))

    def _search(self, work: int) -> SearchStep:
        context, formula = self._context, self._context.formula
        if self._solver is None:
            self._solver = Solver(formula.size, *formula.clauses[:3])
            yield None
            self._solver.decide_first(np.arange(formula.size, dtype=np.uint32))
            context.charge(context.one_pass)
        solver = self._solver
        if context.incumbent is None:
            solver.set_phases(1 - formula.derived(active_values_of), held=False, cheap=True)
        else:
            context.construct(noise=0.0)
            solver.set_phases(context.state.values, held=False)
        answer = yield from context.solve(solver, until=context.work + work)
        if answer is False:
            context.refute()
        return context.evaluate(solver.model()) if answer else None

    def _try_library(self, work: int) -> SearchStep:
        try:
            return (yield from self._ask_library(work))
        except MemoryError:
            self._oracle, self._library_fits = None, False
        report_left_out("MiniSat")
        return None

    def _ask_library(self, work: int) -> SearchStep:
        context = self._context
        if self._oracle is None:
            if (simplified := (yield from self._reduction.update())) is None:
                return None
            self._oracle = Oracle(context, simplified)
            yield from self._oracle.load()
        oracle = self._oracle
        context.construct(noise=0.0)
        oracle.set_phases(context.state.values)
        answer = yield from oracle.solve(until=context.work + work)
        if answer is False:
            context.refute()
        return oracle.model() if answer else None
