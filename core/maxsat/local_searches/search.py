"""The interface for local searches, and the one loop that runs any of them in slices."""

from typing import Any

from core.arrays import Rng
from core.compiling.jit import interface, kernel
from core.maxsat.clauses import Clauses
from core.maxsat.kernels.flips import State, keep_if_best, reset
from core.work import SLICE

# A local search as kernels see it: a named tuple with `steps`, for which `start` and `step` exist.
Search = Any


@interface
def start(search: Search, formula: Clauses, state: State) -> None:
    """Set up whatever the search needs beyond a state that was just reset."""


@interface
def step(search: Search, formula: Clauses, state: State, rng: Rng) -> None:
    """Take one step of the search. At least one clause is falsified when this is called."""


@kernel
def improve(search: Search, formula: Clauses, state: State, rng: Rng) -> bool:
    """Search from `state.values`, leaving the best assignment seen in `state.best`.

    Returns False if the slice ended first. The next call then goes on where this one stopped.
    """
    now = state.now
    if not now.searching:
        reset(formula, state)
        start(search, formula, state)
        now.searching, now.steps = True, 0
    while now.steps < search.steps and now.broken + now.falsified > 0:
        if now.work >= SLICE:
            return False
        step(search, formula, state, rng)
        keep_if_best(state)
        now.steps += 1
    now.searching = False
    return True
