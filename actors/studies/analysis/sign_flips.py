"""Fisher's randomisation test for paired trials, and the interval that belongs to it.

If two configurations' gaps have one distribution, each pair's difference is as likely to have the
other sign. So the sum of the differences is compared with its sums under all flips of their signs.
That holds its level however many tie. Equal means alone are not enough: see `shapes.py`.
"""

import numpy as np
from scipy.special import ndtr

from core.arrays import Floats

EXACT = 200  # the largest differences are flipped one by one; the sum of any others is near normal
STEPS = 4096  # their sizes are rounded to whole shares of their sum


def p_above(differences: Floats) -> float:
    """Return the chance that flipping signs at random gives a sum at least as high as this."""
    differences = differences[differences != 0]
    if len(differences) == 0:
        return 1.0
    ordered = differences[np.argsort(-np.abs(differences), kind="stable")]
    large, rest = ordered[:EXACT], ordered[EXACT:]
    total = np.abs(large).sum()
    unit = 1.0 if total <= STEPS and not (large % 1).any() else total / STEPS
    sizes = np.maximum(np.rint(np.abs(large) / unit), 1).astype(int)

    chances, reach = np.zeros(sizes.sum() + 1), 1  # of each sum of the positive ones
    chances[0] = 0.5 ** len(sizes)
    for size in sizes[::-1].tolist():
        chances[size : size + reach] += chances[:reach].copy()
        reach += size
    excess = 2 * np.arange(reach) - sizes.sum() - (sizes @ np.sign(large) + rest.sum() / unit)
    higher = ndtr(excess * unit / np.sqrt(rest @ rest)) if len(rest) else excess >= 0
    return min(float(chances @ higher), 1.0)


def two_sided(differences: Floats) -> tuple[float, bool]:
    """Return the two-sided p, and whether the differences lean below zero."""
    sign = -1 if differences.sum() < 0 else 1
    if (
        p := p_above(sign * differences)
    ) > 0.5 and differences.any():  # rounding has turned the sum
        sign, p = -sign, p_above(-sign * differences)
    return min(2 * p, 1.0), sign < 0


def lower_bound(differences: Floats, shares: Floats, level: float) -> float:
    """Return the least true sum that the one-sided test at `level` does not reject.

    `shares` sum to 1, and say how much of a change in the sum falls on each difference.
    """
    if 0.5 ** len(differences) >= level:
        return -np.inf
    sums = differences / shares
    above_zero = p_above(differences) < level
    low, high = (0.0, sums.max()) if above_zero else (min(sums.min(), 0.0), 0.0)
    for _ in range(60):
        if high - low <= 1e-3 * max(-low, high):
            break
        middle = (low + high) / 2
        rejected = p_above(differences - middle * shares) < level
        low, high = (middle, high) if rejected else (low, middle)
    return float(high if above_zero else low)


def can_tell(pairs: int, comparisons: int, level: float) -> bool:
    """Return whether winning all pairs would be significant, among so many comparisons."""
    return max(comparisons, 1) * 2.0 ** (1 - pairs) < level
