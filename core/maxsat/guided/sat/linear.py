"""The operator that asks one SAT solver for ever cheaper models of the whole formula.

This is linear SAT-UNSAT search, with the phases held at the incumbent (Nadel 2019).
"""

from collections.abc import Iterator

from core.arrays import INT64_MAX
from core.maxsat.cdcl.solver import Solver
from core.maxsat.guided.context import Candidate
from core.maxsat.guided.sat.totalizer import Totalizer
from core.maxsat.guided.sat.whole_formula import WholeFormulaSearch
from core.maxsat.simplifier.simplified import Simplified
from core.work import STEPS_PER_NEW_CLAUSE

# A totalizer counts up to so many falsified clauses, among so many. Beyond that it slows the solver
# by more than it helps, and building it would keep the search waiting.
MOST_COUNTED, MOST_INPUTS = 12, 25_000


class Linear(WholeFormulaSearch):
    """When no cheaper model is left, it has proved a lower bound."""

    def _search(self, simplified: Simplified, solver: Solver) -> Iterator[Candidate | None]:
        context, limit = self._context, CostLimit(solver)
        while True:
            if (cost := self._incumbents_cost(simplified)) <= limit.cost:
                assert context.incumbent is not None
                solver.set_phases(simplified.project(context.incumbent.values), True, cheap=True)
                context.charge(STEPS_PER_NEW_CLAUSE * limit.lower(cost - 1))
            if answer := (yield from context.solve(solver, until=context.work)):
                yield self._merged(simplified, solver.model())
            elif answer is False:
                bound = context.formula.floor + simplified.paid + limit.cost + 1
                context.bound = max(context.bound, bound)


class CostLimit:
    """The solver's own limit or, for a small count, a totalizer.

    The solver explains its limit by the very clauses that are falsified. With a totalizer it can
    learn that some clause of a group is, which holds far more often.
    """

    def __init__(self, solver: Solver) -> None:
        self._solver, self.cost = solver, INT64_MAX
        weights = set(solver.costs().tolist())
        is_count = len(weights) == 1 and len(solver.priced) <= MOST_INPUTS
        self._weight = weights.pop() if is_count else None
        self._totalizer: Totalizer | None = None

    def lower(self, cost: int) -> int:
        """Accept no model that costs more. Returns the number of clauses that this took."""
        solver, self.cost = self._solver, cost
        most = (cost - solver.floor) // self._weight if self._weight else -1
        if not 0 <= most < min(MOST_COUNTED, len(solver.priced)):
            solver.limit(cost)
            return 0
        clauses: list[list[int]] = []
        if self._totalizer is None:
            self._totalizer = Totalizer(solver.priced.tolist())
            clauses, variables = self._totalizer.extend(most + 1, solver.variables)
            solver.add_variables(variables)
        clauses += [[each ^ 1] for each in self._totalizer.outputs[most:]]
        solver.add(clauses)
        return len(clauses)
