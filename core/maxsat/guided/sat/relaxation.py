"""A lower bound from unsatisfiable cores.

This is OLL (Morgado, Dodaro and Marques-Silva 2014), heaviest clauses first, and with the counting
constraints put off until no more cores are found (Berg and Järvisalo 2017).
"""

from collections import defaultdict
from collections.abc import Generator

import numpy as np

from core.arrays import INT64_MAX, Bytes
from core.maxsat.cdcl.solver import Solver
from core.maxsat.guided.context import SearchContext
from core.maxsat.guided.sat.totalizer import Totalizer
from core.work import STEPS_PER_ASSUMPTION, STEPS_PER_NEW_CLAUSE

SHRINKS_UP_TO = 100  # assumptions in a core; each takes a SAT call
SHRINK_CONFLICTS = 100  # of such a call
PER_TOTALIZER = 20  # extending one costs as much as this many more clauses


class Relaxation:
    """The solver, and the assumptions that stand for the cost above the bound."""

    def __init__(self, context: SearchContext, solver: Solver) -> None:
        self._context, self._solver, self.bound = context, solver, solver.floor
        self.phases: Bytes | None = None  # if set, the next call starts from these
        self.steps = self._search()  # yields between slices: a model, if it has found one
        costs = zip((solver.priced ^ 1).tolist(), solver.costs().tolist(), strict=True)
        self._assumptions = defaultdict(int, costs)  # what falsifying each literal costs
        # For each assumption "at most k of these fail": its totalizer, and k.
        self._counters: dict[int, tuple[Totalizer, int]] = {}

    def _search(self) -> Generator[Bytes | None, None, None]:
        context, assumptions = self._context, self._assumptions
        level, postponed = max(assumptions.values(), default=0) // 2 + 1, []
        while True:
            if self.phases is not None:
                self._solver.set_phases(self.phases, held=False, cheap=True)
                self.phases = None
            asked = [assumption for assumption, weight in assumptions.items() if weight >= level]
            context.charge(STEPS_PER_ASSUMPTION * len(assumptions))
            if not (yield from self._solve(asked)):
                core = yield from self._shrunk(self._solver.core())
                weight = min(assumptions[assumption] for assumption in core)
                self.bound += weight
                for assumption in core:
                    assumptions[assumption] -= weight
                postponed.append((core, weight))
                continue
            yield self._solver.model()
            lighter = [weight for weight in assumptions.values() if 0 < weight < level]
            if not postponed and not lighter:
                return  # that model costs no more than the bound
            level = level if postponed else max(lighter) // 2 + 1
            while postponed:
                self._allow_one_to_fail(*postponed.pop())
                yield None

    def _solve(
        self, assumptions: list[int], conflicts: int = INT64_MAX
    ) -> Generator[None, None, bool | None]:
        self._solver.assume(np.array(assumptions, np.uint32))
        return self._context.solve(self._solver, conflicts=conflicts)

    def _shrunk(self, core: list[int]) -> Generator[None, None, list[int]]:
        """Drop each assumption, lightest first, that the core is quickly seen not to need."""
        core = sorted(core, key=self._assumptions.__getitem__)
        for assumption in core if len(core) <= SHRINKS_UP_TO else ():
            if assumption in core and len(core) > 1:
                rest = [each for each in reversed(core) if each != assumption]
                if (yield from self._solve(rest, SHRINK_CONFLICTS)) is False:
                    needed = set(self._solver.core())
                    core = [each for each in core if each in needed]
        return core

    def _allow_one_to_fail(self, core: list[int], weight: int) -> None:
        """Relax a core: one of its assumptions is paid for, and each further one costs `weight`."""
        for assumption in core:
            if assumption in self._counters:
                counter, most = self._counters[assumption]
                self._assume_at_most(counter, most + 1, weight)
        if len(core) == 1:
            self._solver.add([[core[0] ^ 1]])
        else:
            self._assume_at_most(Totalizer([each ^ 1 for each in core]), 1, weight)

    def _assume_at_most(self, counter: Totalizer, most: int, weight: int) -> None:
        if most >= counter.inputs:
            return
        if most >= len(counter.outputs):
            clauses, variables = counter.extend(most + 1, self._solver.variables)
            self._solver.add_variables(variables)
            self._solver.add(clauses)
            self._context.charge(STEPS_PER_NEW_CLAUSE * (len(clauses) + PER_TOTALIZER))
        assumption = counter.outputs[most] ^ 1
        self._assumptions[assumption] += weight
        self._counters[assumption] = counter, most
