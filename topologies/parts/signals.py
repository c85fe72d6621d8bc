"""Measures of how far a colony's pheromone has converged."""

from math import log2

import numpy as np

from core.arrays import Floats, Integers


def entropy(table: Floats, used: int = 1) -> float:
    """Return a table's mean entropy per variable, in bits: 0 if it allows only one solution,
    which has `used` cells in each row."""
    if len(table) == 0:
        return 0.0
    shares = table + 1e-300
    shares /= np.einsum("ij->i", shares)[:, None]  # several times as fast as `sum` on short rows
    bits = abs(float((shares * np.log2(shares + 1e-300)).sum())) / len(table)
    return round(max(bits - log2(used), 0.0), 5)


def relative_entropy(table: Floats, domains: Integers | None, used: int = 1) -> float:
    """Return the entropy as a share of the most that variables with these domains can have."""
    sizes = table.shape[1] if domains is None else np.minimum(domains, table.shape[1])
    most = float(np.log2(sizes).mean()) - log2(used) if len(table) else 0.0
    return min(entropy(table, used) / most, 1.0) if most > 0 else 0.0
