"""Samples: measurements of its search that a colony writes to the event log now and then."""

from typing import Any

from core.searcher import PheromoneSearcher, Searcher
from core.solution import VALUES
from topologies.parts.signals import entropy

PER_DOUBLING = 64


def is_sampled(iteration: int) -> bool:
    """Return whether colonies take a sample at this iteration: all at first, then 64 each time that
    the number doubles. So a run of any length gets enough samples, and never many."""
    return iteration % stride(iteration, PER_DOUBLING) == 0


def stride(iteration: int, per_doubling: int) -> int:
    """Return the power of two that gives so many steps each time that the iteration doubles."""
    return 1 << max(0, (iteration // per_doubling).bit_length() - 1)


def sample(searcher: Searcher) -> dict[str, Any]:
    return {
        "cost": searcher.best.feasible_cost if searcher.best else None,
        "evaluations": searcher.evaluations,
        "flips": searcher.flips,
        "packed": b"".join(each.packed for each in searcher.elite(1)),  # the monitor condenses it
        "width": searcher.best.width if searcher.best else 1,
        "form": searcher.best.form if searcher.best else VALUES,
        "entropy": entropy(searcher.table, searcher.used_per_row)
        if isinstance(searcher, PheromoneSearcher)
        else None,
    }
