"""The operators of a guided colony."""

from core.maxsat.guided import operators
from core.maxsat.guided.context import SearchContext
from core.maxsat.guided.covering.operator import Covering
from core.maxsat.guided.neighbourhoods.operator import NeighbourhoodSearch
from core.maxsat.guided.sat.cores import Cores
from core.maxsat.guided.sat.first_model import FirstModel
from core.maxsat.guided.sat.reduction import Reduction
from core.maxsat.guided.warm_up import load_kernels
from core.maxsat.local_searches.weighting import Weighting

# Parameters of clause weighting. FAST_RISE suits a formula that is nearly satisfiable, and CAPPED
# one whose optimum falsifies much. LAGRANGIAN raises only hard clauses, by small steps.
FAST_RISE = Weighting(hard_rise=1, soft_rise=3, soft_cap=1000, soft_sample=1000, fade=0, noise=0)
CAPPED = Weighting(sample=50, hard_rise=0.3, soft_rise=0.1, soft_cap=2, soft_sample=1, fade=3e-4)
LAGRANGIAN = Weighting(sample=50, hard_start=0.5, hard_rise=0.03, soft_sample=0, fade=1e-4)


def portfolio(context: SearchContext) -> list[tuple[operators.Operator, float]]:
    """The operators, and how late each starts on an encoding, where flips seldom pay."""
    load_kernels()
    reduction, has_hard = Reduction(context), context.formula.hard_count > 0
    return [
        (Covering(context), 0),
        (FirstModel(context, reduction), 0),
        (operators.WeightingOperator(context, FAST_RISE, obey_soft=True), 15),
        (NeighbourhoodSearch(context, reduction), 0),
        (operators.WalkSatOperator(context), 0),
        (operators.AnnealingOperator(context, hot=0.2, cold=0.005), 400),
        *([(operators.WeightingOperator(context, LAGRANGIAN), 30)] if has_hard else []),
        (operators.WeightingOperator(context, CAPPED), 50),
        (operators.AnnealingOperator(context, hot=0.05, cold=0.006), 800),
        (operators.WeightingOperator(context, Weighting(), seeks_model=True), 3),
        (Cores(context, reduction), 0),
    ]
