"""A problem as the searches of this package see it: tables of penalties."""

from typing import NamedTuple

import numpy as np

from core.arrays import INT64_MAX
from core.maxsat.formula import Formula
from core.problem import HARD, Problem
from core.wcsp.function_list import FunctionList, new_functions, plain_labels
from core.wcsp.knapsacks import greatest_loads
from core.wcsp.tables import Tables
from core.wcsp.wcsp import Wcsp

BITS = 59  # that a sum of penalties may have


class Penalties(NamedTuple):
    """A problem's costs as penalties, with a forbidden tuple above any feasible assignment.

    If sums could overflow, all costs lose their last `shift` bits. Bounds stay true, and every cost
    that is reported comes from the problem itself.
    """

    tables: Tables
    shift: int
    forbidden: int  # no feasible assignment has this penalty
    least: float  # of the soft penalties above 0
    mean: float  # of the constraints' greatest soft penalties


def penalties(problem: Problem) -> Penalties:
    wcsp = problem.derived(wcsp_of)
    costs, hard = wcsp.tables.costs, wcsp.tables.costs == HARD
    soft = wcsp.greatest[wcsp.greatest > 0]
    most = wcsp.floor + float(soft.sum(dtype=float))
    most += (wcsp.soft_weight + 1.0) * wcsp.constraint_count * bool(hard.any())
    most += (wcsp.soft_weight + 1.0) * greatest_loads(wcsp.tables.knapsacks)
    shift = max(int(most).bit_length() - BITS, 0)
    forbidden = (wcsp.soft_weight >> shift) + 1
    costs = np.where(hard, forbidden, costs >> shift)
    knapsacks = wcsp.tables.knapsacks._replace(rate=forbidden)
    tables = wcsp.tables._replace(costs=costs, knapsacks=knapsacks, floor=wcsp.floor >> shift)
    least = float(costs.min(where=costs > 0, initial=forbidden))
    mean = float(soft.mean()) / 2**shift if len(soft) else least
    return Penalties(tables, shift + _halvings(problem), forbidden, least, max(mean, least))


def _halvings(problem: Problem) -> int:
    """The bits that a formula's weights lose as cost functions, whose sum must fit 63 bits."""
    return 1 if problem.cost_offset else 0


def wcsp_of(problem: Problem) -> Wcsp:
    """A problem as a weighted CSP. A clause becomes a function of one tuple, which falsifies it."""
    if isinstance(problem, Wcsp):
        return problem
    assert isinstance(problem, Formula)
    literals, shift = problem.clauses.literals.astype(np.int64), _halvings(problem)
    weights = problem.clauses.weights >> shift  # HARD stays as it is
    starts, numbers = problem.clauses.starts.astype(np.int64), np.arange(len(weights))
    functions = new_functions(len(weights) + 1)
    clauses, functions[-1]["default"] = functions[:-1], problem.floor >> shift
    clauses["arity"], clauses["scope"], clauses["count"] = np.diff(starts), starts[:-1], 1
    clauses["tuples"], clauses["table"] = len(literals) + starts[:-1] + numbers, numbers
    words = np.concatenate([literals >> 1, np.insert(1 - (literals & 1), starts[1:], weights)])
    domains = np.full(problem.size, 2)
    return Wcsp(FunctionList(domains, INT64_MAX, functions, words, plain_labels(domains)))
