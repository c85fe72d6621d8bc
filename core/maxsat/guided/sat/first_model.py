"""The operator that finds a model of the hard clauses, or proves that there is none."""

import numpy as np

from core.arrays import Indices
from core.maxsat.cdcl.solver import Solver
from core.maxsat.guided.context import SearchContext, SearchStep
from core.maxsat.guided.headroom import report_left_out
from core.maxsat.guided.polarity import active_values_of
from core.maxsat.guided.sat.oracle import Oracle
from core.maxsat.guided.sat.reduction import Reduction

OWN_ANTS = 2  # before the library's solver takes every other one
LEAST_SHARE = 0.2  # of the work, while there is no model
LENGTH, MORE_ON_ENCODINGS = 2, 8  # of its ants: there, a local search seldom finds a model
ORDERS = 4  # of so many colonies, one takes the file's order, one the reverse, and the rest any
EASY_PASSES = 5  # of work. A model that took no more is sought again with the opposite phases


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
        in_order = np.arange(formula.size, dtype=np.uint32)
        active = formula.derived(active_values_of)
        if self._solver is None:
            self._solver = Solver(formula.size, *formula.clauses[:3])
            yield None
            self._solver.decide_first(self._own_order(in_order))
            context.charge(context.one_pass)
        elif self._ants == OWN_ANTS and context.colony:
            self._solver.decide_first(in_order)
        solver, began = self._solver, context.work
        if context.incumbent is None:
            solver.set_phases(1 - active, held=False, cheap=True)
        else:
            context.construct(noise=0.0)
            solver.set_phases(context.state.values, held=False)
        found = yield from self._model(solver, work)
        took = context.work - began
        if found and self._ants == 1 and took < EASY_PASSES * context.one_pass:
            yield found
            solver.set_phases(active, held=False, cheap=True)
            solver.decide_first(in_order)
            if other := (yield from self._model(solver, took + context.one_pass)):
                return context.cross(found, other)
        return found

    def _own_order(self, in_order: Indices) -> Indices:
        """Colonies decide the variables in different orders, since a model reaches them all."""
        if self._context.colony % ORDERS == 0:
            return in_order
        if self._context.colony % ORDERS == 1:
            return in_order[::-1].copy()
        return self._context.rng.permutation(in_order)

    def _model(self, solver: Solver, work: int) -> SearchStep:
        """It gives up when a migrant brings the first model."""
        context, was_feasible = self._context, self._context.feasible
        until = context.work + work
        while (answer := (yield from context.solve(solver, until=context.work))) is None:
            if context.work >= until or context.feasible != was_feasible:
                return None
        if not answer:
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
