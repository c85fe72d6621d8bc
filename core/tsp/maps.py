"""Where a report draws the cities, and which edges the pheromone favours."""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.tsp.nearest import neighbours_of
from core.tsp.tsp import Tsp

MOST_CITIES = 100_000  # a map of more is a black square
MOST_PLACED = 1000  # from a matrix alone, which takes cubic time
FAVOURED = 0.1  # of the way from the table's least τ to its greatest


def map_of(tsp: Tsp, table: Floats | None, candidates: int) -> dict[str, Any]:
    """The cities' `points`, and `edges` as two cities from 0 and a strength from 0 to 1."""
    is_known = len(tsp.places) > 0
    if tsp.size > (MOST_CITIES if is_known else MOST_PLACED):
        return {}
    points = tsp.places if is_known else tsp.derived(_scaled)
    edges: list[Any] = []
    if table is not None and (span := float(np.ptp(table))):
        ends = tsp.derived(neighbours_of, min(candidates, tsp.size - 1)).cities
        strengths = (table[:, : ends.shape[1]] - table.min()) / span
        starts, _ = cells = np.nonzero(strengths > FAVOURED)
        columns = (starts, ends[cells], strengths[cells].round(2))
        edges = list(zip(*(each.tolist() for each in columns), strict=True))
    return {"points": points.tolist(), "placed": not is_known, "edges": edges}


def _scaled(tsp: Tsp) -> Floats:
    """Points in a plane whose distances are near the matrix's, by multidimensional scaling."""
    matrix = tsp.distances.matrix
    lengths = np.minimum(matrix, matrix.T).astype(float)
    squares = np.minimum(lengths, 3 * np.median(lengths)) ** 2  # a vast one only forbids an edge
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points = vectors[:, [-1, -2 % len(values)]] * np.sqrt(np.abs(values[[-1, -2 % len(values)]]))
    return np.asarray(points.round(3))
