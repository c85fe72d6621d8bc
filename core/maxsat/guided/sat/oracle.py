"""A library's SAT solver, for hard first models. It runs in slices, and its work is counted."""

from collections.abc import Generator, Sequence
from itertools import pairwise

import numpy as np

from core import work
from core.arrays import Bytes
from core.machine import spare_address_space
from core.maxsat.guided.context import Candidate, SearchContext
from core.maxsat.simplifier.simplified import Simplified
from core.problem import HARD

SLICE_WORK, SLICE_CLAUSES = 2_000_000, 10_000  # of searching and of loading, between two pauses
VISITS = 3  # to clauses in a propagation, for each clause that there is to a variable
PASSES = 4  # propagations of each variable that a slice allows at least, so that it gets on
LONGEST = 2000  # literals in a clause. MiniSat scans one from its start at every visit
BYTES_PER_VARIABLE = 200  # one clause can make MiniSat allocate these for all variables


class Oracle:
    """PySAT's MiniSat, on the hard clauses of a simplified formula. Variable v is v + 1 here.

    MiniSat looks at its budgets before every decision. Glucose does so only when it restarts, which
    on some formulas takes a minute, and CaDiCaL has no budget of propagations.
    """

    def __init__(self, context: SearchContext, simplified: Simplified) -> None:
        from pysat.solvers import Minisat22  # most runs need not pay for the import

        self._context, self._simplified, self._solver = context, simplified, Minisat22()
        self.top = simplified.clauses.size  # the last variable in use
        self._least_spare = max(spare_address_space() // 2, BYTES_PER_VARIABLE * self.top)

    def _require_room(self) -> None:
        """MiniSat aborts the process if it cannot allocate, and may double in size at any time."""
        if spare_address_space() < self._least_spare:
            raise MemoryError

    def load(self) -> Generator[None, None, None]:
        literals, starts, weights = self._simplified.clauses[:3]
        for first in range(0, len(weights), SLICE_CLAUSES):
            self._require_room()
            bounds = starts[first : first + SLICE_CLAUSES + 1]
            part = literals[bounds[0] : bounds[-1]].astype(np.int64)
            flat = (((part >> 1) + 1) * (2 * (part & 1) - 1)).tolist()
            spans = zip(pairwise((bounds - bounds[0]).tolist()), weights[first:], strict=False)
            for (start, end), weight in spans:
                if weight == HARD:
                    self._add(flat[start:end])
            self._context.charge(
                work.STEPS_PER_MINISAT_CLAUSE * len(bounds)
                + work.STEPS_PER_MINISAT_LITERAL * len(flat)
            )
            yield

    def _add(self, clause: Sequence[int]) -> None:
        """Cut a clause into parts of at most about LONGEST literals, which new variables chain."""
        parts = [list(clause[at : at + LONGEST]) for at in range(0, len(clause), LONGEST)]
        for part, following in pairwise(parts):
            self.top += 1
            part.append(self.top)
            following.append(-self.top)
        self._solver.append_formula(parts)

    def set_phases(self, values: Bytes) -> None:
        """Make the solver try first the values of an assignment to the whole formula."""
        signs = 2 * self._simplified.project(values).astype(np.int64) - 1
        self._solver.set_phases((signs * np.arange(1, len(signs) + 1)).tolist())
        self._context.charge(work.STEPS_PER_MINISAT_PHASE * len(signs))

    def solve(self, until: int) -> Generator[None, None, bool | None]:
        """Whether there is a model; None if the work reached `until` first."""
        solver = self._solver
        while True:
            yield
            self._require_room()
            before = solver.accum_stats()
            # In a dense formula a propagation visits many clauses, so a slice has fewer of them.
            each = work.STEPS_PER_PROPAGATION
            each += VISITS * solver.nof_clauses() // max(solver.nof_vars(), 1)
            solver.prop_budget(SLICE_WORK // each + PASSES * self.top)
            # Expecting an interrupt, PySAT leaves SIGINT alone and releases the interpreter.
            answer: bool | None = solver.solve_limited(expect_interrupt=True)
            spent = {key: count - before[key] for key, count in solver.accum_stats().items()}
            self._context.charge(work.STEPS_PER_MINISAT_CALL + each * spent["propagations"])
            conflicts = spent["conflicts"]
            self._context.charge(
                work.STEPS_PER_CONFLICT * conflicts, work.BUDGET_PER_CONFLICT * conflicts
            )
            if answer is not None or self._context.work >= until:
                return answer

    def model(self) -> Candidate:
        size = self._simplified.clauses.size
        literals, values = self._solver.get_model()[:size], np.zeros(size, np.uint8)
        values[: len(literals)] = np.array(literals, np.int64) > 0
        self._context.charge(work.STEPS_PER_MINISAT_VALUE * self.top)
        return self._context.evaluate(self._simplified.extend(values))
