"""The operator that satisfies soft clauses one by one, by SAT calls on the whole formula.

This is the bit-by-bit search of Nadel and Ryvchin (2016), as Mrs Beaver uses it (Nadel 2018). It
needs no limit on the cost, so what its solver learns stays short, and holds for every later call.
"""

from collections.abc import Iterator

import numpy as np

from core.arrays import Bytes, Integers
from core.maxsat.cdcl.solver import Solver
from core.maxsat.guided.context import Candidate, SearchContext, SearchStep
from core.maxsat.guided.sat.reduction import Reduction
from core.maxsat.simplifier.simplified import Simplified
from core.work import STEPS_PER_SAT_CALL

LEAST_SHARE = 0.005  # of the work, on any formula
# What it gets more if all variables are auxiliary: always, and once the colony has stalled.
ENCODING_SHARE, MORE_IF_STALLED = 0.1, 0.5
QUIET = 0.25  # the share of the run that must have passed since another operator gained
PASSES_BEFORE = 50  # of work, before the solver is loaded
RANDOM_SHARE = 0.3  # of its work, for sweeps in a random order
RANDOM_FAILURES = 4  # in a row end such a sweep: what it has demanded then leaves no room


class Lexicographic:
    """A *sweep* takes the soft literals in some order, and demands each that can join the earlier.

    The models on its way may be far worse than the incumbent, so it can leave a local optimum.
    """

    def __init__(self, context: SearchContext, reduction: Reduction) -> None:
        self._context, self._reduction = context, reduction
        self._simplified: Simplified | None = None
        self._steps: Iterator[Candidate | None]
        self._work = 0  # its own
        self._gained_at: int | None = None  # the colony's work at this operator's last gain

    @property
    def min_share(self) -> float:
        context = self._context
        return LEAST_SHARE + (ENCODING_SHARE + MORE_IF_STALLED * context.stall) * context.auxiliary

    def applies(self) -> bool:
        """Whether the others have stalled, and a pass for each falsified clause is affordable."""
        context = self._context
        is_recent = context.gained_at > (1 - QUIET) * context.work
        others_gain = is_recent and context.gained_at != self._gained_at
        if others_gain or not self._reduction.admits(context.incumbent):
            return False
        calls = context.clauses_above(context.formula.floor)
        return max(calls, PASSES_BEFORE) * context.one_pass < context.work

    def run(self, work: int) -> SearchStep:
        """A sweep goes on where the last ant left it."""
        context = self._context
        simplified = yield from self._reduction.update()
        assert simplified is not None
        if simplified is not self._simplified:
            self._simplified, self._steps = simplified, self._search(simplified)
        end = context.work + work
        while (began := context.work) < end:
            found = next(self._steps)
            self._work += context.work - began
            yield found
        return context.incumbent

    def _search(self, simplified: Simplified) -> Iterator[Candidate | None]:
        """The dearest literals come first, or tend to. Equal ones come in the formula's order."""
        size, rng = simplified.clauses.size, self._context.rng
        solver, random_work = Solver(size, *simplified.clauses[:3]), 0
        solver.decide_first(np.arange(size, dtype=np.uint32))
        count = len(solver.priced)
        while True:
            yield from self._sweep(simplified, solver, np.arange(count), patience=count)
            while random_work < RANDOM_SHARE * (began := self._work):
                order = np.argsort(rng.exponential(size=count) / solver.costs())
                yield from self._sweep(simplified, solver, order, RANDOM_FAILURES)
                random_work += self._work - began

    def _sweep(
        self, simplified: Simplified, solver: Solver, order: Integers, patience: int
    ) -> Iterator[Candidate | None]:
        """A call that takes more than a pass counts as failed. So many in a row end the sweep."""
        context, wanted = self._context, solver.priced[order] ^ np.uint32(1)
        assert context.incumbent is not None
        model = simplified.project(context.incumbent.values)
        solver.set_phases(model, held=True, cheap=True)
        context.charge(STEPS_PER_SAT_CALL + context.one_pass)
        yield None if len(wanted) else self._merged(simplified, model)  # then any model is optimal
        demanded, paid = np.zeros(len(wanted), np.bool_), np.ones(len(wanted), np.bool_)
        done = failures = 0
        while failures < patience and len(later := np.flatnonzero(paid[done:])):
            tried = done + int(later[0])  # the last model satisfies those before it
            demanded[done : tried + 1], done = True, tried + 1
            solver.assume(wanted[demanded])
            context.charge(len(wanted) // 4)
            if not (yield from context.solve(solver, until=context.work + context.one_pass)):
                demanded[tried], failures = False, failures + 1
                continue
            model, paid, cost, failures = solver.model(), solver.paid()[order], solver.cost, 0
            solver.set_phases(model, held=True, cheap=True)
            gain = context.incumbent.cost - (context.formula.floor + simplified.paid + cost)
            if gain >= 0:
                found = self._merged(simplified, model)
                if gain > 0:
                    self._gained_at = context.gained_at
                yield found

    def _merged(self, simplified: Simplified, model: Bytes) -> Candidate:
        return self._context.merge(self._context.evaluate(simplified.extend(model)))
