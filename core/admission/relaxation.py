"""Proves that a model has no solution, if it has none even when connections may be split."""

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint, milp

from core.wcsp.wcsp import Wcsp

INFEASIBLE = 2  # a status of SciPy's


def linear_constraints(wcsp: Wcsp) -> list[LinearConstraint]:
    """The knapsacks, on a share of each cell, and that each variable's shares sum to 1."""
    knapsacks, starts = wcsp.tables.knapsacks, wcsp.tables.starts
    shape, unit = (wcsp.knapsack_count, starts[-1]), knapsacks.weights.max(initial=1)
    loads = sparse.csr_array(
        (knapsacks.weights / unit, (knapsacks.holders, knapsacks.cells)), shape
    )
    shares = sparse.csr_array((np.ones(starts[-1]), np.arange(starts[-1]), starts))
    return [LinearConstraint(loads, ub=knapsacks.capacities / unit), LinearConstraint(shares, 1, 1)]


def is_hopeless(wcsp: Wcsp, seconds: float | None) -> bool:
    """Solve the linear program. The answer is False if that takes more than `seconds`."""
    options = {} if seconds is None else {"time_limit": seconds}
    costs = wcsp.tables.costs[: wcsp.tables.starts[-1]]
    return bool(
        milp(costs, constraints=linear_constraints(wcsp), options=options).status == INFEASIBLE
    )
