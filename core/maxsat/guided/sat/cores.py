"""The operator that raises the lower bound, which is how `guided` proves an optimum."""

from core.maxsat.cdcl.solver import Solver
from core.maxsat.guided.context import SearchContext, SearchStep
from core.maxsat.guided.sat.reduction import Reduction
from core.maxsat.guided.sat.relaxation import Relaxation
from core.maxsat.simplifier.simplified import Simplified
from core.work import STEPS_PER_ASSUMPTION

ENCODING_SHARE = 0.06  # what it gets more, if all variables are auxiliary
PASSES_BEFORE = 200  # of work, before the solver is loaded
LEAST_SHARE = 0.01  # of the work, on any formula


class Cores:
    """Extracts cores from the whole formula. The models that it meets on the way are ants."""

    @property
    def min_share(self) -> float:
        return LEAST_SHARE + ENCODING_SHARE * self._context.auxiliary

    def __init__(self, context: SearchContext, reduction: Reduction) -> None:
        self._context, self._reduction = context, reduction
        self._simplified: Simplified | None = None
        self._relaxation: Relaxation

    def applies(self) -> bool:
        """Whether a proof looks affordable: a call per falsified clause, with all soft assumed."""
        context, formula = self._context, self._context.formula
        if not context.feasible:
            return False
        soft = formula.clause_count - formula.hard_count
        calls = context.clauses_above(context.bound)
        return (
            max(calls * soft * STEPS_PER_ASSUMPTION, PASSES_BEFORE * context.one_pass)
            < context.work
        )

    def run(self, work: int) -> SearchStep:
        context, best = self._context, None
        simplified = yield from self._reduction.update()
        assert simplified is not None
        if simplified is not self._simplified:
            solver = Solver(simplified.clauses.size, *simplified.clauses[:3])
            self._simplified, self._relaxation = simplified, Relaxation(context, solver)
        relaxation, end = self._relaxation, context.work + work
        if context.incumbent:
            relaxation.phases = simplified.project(context.incumbent.values)
        for model in relaxation.steps:
            found = None if model is None else context.evaluate(simplified.extend(model))
            if found and (best is None or found.rank < best.rank):
                best = found
            bound = context.formula.floor + simplified.paid + relaxation.bound
            context.bound = max(context.bound, bound)
            yield found
            if context.work >= end:
                break
        return best
