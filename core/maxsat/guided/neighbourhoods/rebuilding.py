"""Solves a neighbourhood's formula, by SAT calls that accept no model dearer than the last."""

from collections.abc import Generator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from core.arrays import Bytes
from core.maxsat.cdcl.solver import Solver
from core.maxsat.guided.context import SearchContext
from core.maxsat.guided.neighbourhoods.restriction import Restriction
from core.maxsat.guided.sat.relaxation import Relaxation

ALLOWED_PER_CONFLICT, ALLOWED_PER_LITERAL = 15_000, 10  # what a neighbourhood may take in all


class Strategy(Enum):
    """All but the last are branch and bound, and differ in which variables they decide first."""

    SOFT_FIRST = auto()  # those that have a cost, the dearest first
    IN_ORDER = auto()  # those nearest to the neighbourhood's seed
    AFRESH = auto()  # any, and with phases that forget the model
    BY_CORES = auto()


class Rebuilt(NamedTuple):
    values: Bytes | None  # at no more than the neighbourhood's `cost`
    is_optimal: bool


def rebuild(
    context: SearchContext, part: Restriction, strategy: Strategy, conflicts: int
) -> Generator[None, None, Rebuilt]:
    until = (
        context.work + ALLOWED_PER_CONFLICT * conflicts + ALLOWED_PER_LITERAL * len(part.literals)
    )
    solver = Solver(len(part.names), part.literals, part.starts, part.weights)
    order, afresh = np.arange(len(part.names), dtype=np.uint32), strategy is Strategy.AFRESH
    if afresh:
        context.rng.shuffle(order)
    solver.decide_first(order)
    solver.limit(part.cost)
    if strategy is Strategy.BY_CORES:
        return _by_cores(context, solver, part, until)
    phases = part.inactive if afresh else part.values
    return _branch_and_bound(
        context, solver, phases, strategy is Strategy.SOFT_FIRST, conflicts, until
    )


def _branch_and_bound(
    context: SearchContext,
    solver: Solver,
    phases: Bytes,
    soft_first: bool,
    conflicts: int,
    until: int,
) -> Generator[None, None, Rebuilt]:
    """Ask for ever cheaper models, until there is none or a call takes more than `conflicts`.

    Phases are held at the last model, but those of soft literals at "satisfied" (Nadel 2019).
    """
    best = None
    while True:
        solver.set_phases(phases, held=True, cheap=True)
        if soft_first:
            solver.decide_first(solver.priced >> np.uint32(1))
        answer = yield from context.solve(solver, until, conflicts)
        if answer:
            best = phases = solver.model()
        if not answer or context.work >= until:
            return Rebuilt(best, answer is False)
        solver.limit(solver.cost - 1)


def _by_cores(
    context: SearchContext, solver: Solver, part: Restriction, until: int
) -> Generator[None, None, Rebuilt]:
    """Raise a lower bound until a model meets it."""
    relaxation, best, cost = Relaxation(context, solver), None, part.cost
    relaxation.phases = part.values
    for model in relaxation.steps:
        if model is not None and solver.cost <= cost:
            best, cost = model, solver.cost
        if context.work >= until:
            return Rebuilt(best, relaxation.bound >= cost)
        yield
    return Rebuilt(best, True)
