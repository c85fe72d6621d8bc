"""TSPLIB's distances (Reinelt 1995). Between coordinates they are computed when they are needed."""

from math import acos, ceil, cos, sqrt
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Integers
from core.compiling.jit import call, inline, kernel, unsigned
from core.problem import Values

METRICS = (
    *("EXPLICIT", "EUC_2D", "CEIL_2D", "ATT", "EUC_3D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D"),
    *("GEO", "XRAY1", "XRAY2"),
)
EXPLICIT, EUC_2D, CEIL_2D, ATT, EUC_3D, MAN_2D, MAN_3D, MAX_2D, MAX_3D, GEO, XRAY1, XRAY2 = range(
    12
)
PI, EARTH_RADIUS = 3.141592, 6378.388  # TSPLIB's own, on which its optima depend
XRAY2_SPEEDS = (1.25, 1.5, 1.15)  # of the three motors of a diffractometer
TABULATED = 2000  # cities, up to which the rarer and slower metrics are kept as a matrix


class Distances(NamedTuple):
    metric: int
    points: Floats  # three coordinates for each city; under GEO, latitude and longitude in radians
    matrix: Integers  # empty unless the metric is EXPLICIT


def of_matrix(matrix: Integers) -> Distances:
    return Distances(EXPLICIT, np.zeros((0, 3)), np.ascontiguousarray(matrix, np.int64))


def of_points(metric: int, coordinates: Floats) -> Distances:
    size, points = len(coordinates), np.zeros((len(coordinates), 3))
    points[:, : coordinates.shape[1]] = coordinates
    if metric == GEO:  # degrees, with the minutes after the point
        degrees = np.trunc(points)
        points = PI * (degrees + 5.0 * (points - degrees) / 3.0) / 180.0
    distances = Distances(metric, points, np.zeros((0, 0), np.int64))
    if metric <= ATT or size > TABULATED:
        return distances
    matrix = between(distances, *np.indices((size, size)))
    np.fill_diagonal(matrix, 0)
    return of_matrix(matrix)


def between(distances: Distances, starts: Values, ends: Values) -> Integers:
    """The distance from each start to its end."""
    pairs = [np.array(each, np.int64).ravel() for each in np.broadcast_arrays(starts, ends)]
    lengths = np.empty(len(pairs[0]), np.int64)
    call(measure, distances, *pairs, lengths)
    return lengths.reshape(np.shape(ends))


@kernel
def measure(distances: Distances, starts: Integers, ends: Integers, lengths: Integers) -> None:
    for place in range(len(lengths)):
        lengths[place] = distance(distances, starts[place], ends[place])


@inline
def distance(distances: Distances, start: int, end: int) -> int:
    one, other, points = unsigned(start), unsigned(end), distances.points
    if distances.metric == EXPLICIT:
        return int(distances.matrix[one, other])
    if distances.metric > ATT:
        return rare_distance(distances.metric, points, one, other)
    x, y = points[one, 0] - points[other, 0], points[one, 1] - points[other, 1]
    if distances.metric == EUC_2D:
        return int(sqrt(x * x + y * y) + 0.5)
    return ceil(sqrt((x * x + y * y) / 10.0 if distances.metric == ATT else x * x + y * y))


@inline
def left_after(distances: Distances, start: int, end: int, gained: int) -> int:
    """What is left of a gain after an edge is paid for. If nothing is, this may be any number up to
    0: most such edges show by their square, which spares the root."""
    if EXPLICIT < distances.metric <= ATT:
        one, other, points = unsigned(start), unsigned(end), distances.points
        x, y = points[one, 0] - points[other, 0], points[one, 1] - points[other, 1]
        if x * x + y * y > (10.0 if distances.metric == ATT else 1.0) * gained * gained:
            return 0
    return gained - distance(distances, start, end)


@kernel
def rare_distance(metric: int, points: Floats, one: int, other: int) -> int:
    x, y = abs(points[one, 0] - points[other, 0]), abs(points[one, 1] - points[other, 1])
    z = abs(points[one, 2] - points[other, 2])
    if metric == GEO:
        across = cos(points[one, 0] + points[other, 0])
        cosine = 0.5 * ((1.0 + cos(y)) * cos(x) - (1.0 - cos(y)) * across)
        return int(EARTH_RADIUS * acos(min(max(cosine, -1.0), 1.0)) + 1.0)
    if metric >= XRAY1:
        speeds = XRAY2_SPEEDS if metric == XRAY2 else (1.0, 1.0, 1.0)
        return int(100 * max(min(x, abs(x - 360)) / speeds[0], y / speeds[1], z / speeds[2]) + 0.5)
    if metric == EUC_3D:
        return int(sqrt(x * x + y * y + z * z) + 0.5)
    return int((x + y + z if metric <= MAN_3D else max(x, y, z)) + 0.5)
