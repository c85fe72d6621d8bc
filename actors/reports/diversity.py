"""How far apart the colonies' solutions lie, from the sketches in the samples of an event log."""

from collections.abc import Sequence

import numpy as np

from actors.colony.sketches import count_differing
from core.solution import Solution

COMPARED = 16  # colonies whose distances are averaged


def compared(colonies: int) -> set[int]:
    return set(np.linspace(0, colonies - 1, COMPARED).astype(int).tolist())


def mean_distance(sketches: Sequence[str], length: int, width: int, paired: bool) -> float:
    """Return the share of their `length` values on which two sketches differ, over all pairs."""
    values = np.array([Solution(0, 0, bytes.fromhex(e), width).values(length) for e in sketches])
    return int(count_differing(values, paired)) / (length * len(values) * (len(values) - 1))
