"""Reads TSPLIB's files of the types TSP and ATSP (Reinelt 1995)."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from core import limits
from core.arrays import Floats, Integers
from core.errors import InputError, excerpt, suggest
from core.reading.text import Pieces
from core.tsp.distances import EXPLICIT, GEO, METRICS, XRAY1, of_matrix, of_points
from core.tsp.nearest import neighbours_of
from core.tsp.sections import Entry, Parts, read_parts
from core.tsp.tsp import NO_EDGES, Tsp

# For each layout of a triangle: whether it reads as the upper one by rows, and has the diagonal.
TRIANGLES = {
    f"{half}{diagonal}_{order}": ((half == "UPPER") == (order == "ROW"), bool(diagonal))
    for half in ("UPPER", "LOWER")
    for diagonal in ("", "_DIAG")
    for order in ("ROW", "COL")
}
TOUCHING_SHARE = 0.05  # of the cities; if more are at distance 0 from another place, we warn
NOWHERE = np.zeros((0, 2))


def read_tsplib(path: Path, pieces: Pieces, warn: Callable[[str], None]) -> Tsp:
    parts = keys, sections, _ = read_parts(path, pieces)
    guess = "EXPLICIT" if "EDGE_WEIGHT" in sections else "EUC_2D"
    place, name = keys.get("EDGE_WEIGHT_TYPE", Entry(str(path), guess))
    if name not in METRICS:
        advice = "give its distances as a matrix" if name == "SPECIAL" else suggest(name, METRICS)
        raise InputError(
            f"{place}: antsat does not know the EDGE_WEIGHT_TYPE {excerpt(name)}; {advice}"
        )
    metric = METRICS.index(name)
    if (needed := "EDGE_WEIGHT" if metric == EXPLICIT else "NODE_COORD") not in sections:
        raise InputError(f"{place}: there is no {needed}_SECTION, which {name} needs")

    if metric == EXPLICIT:
        distances, places = of_matrix(_matrix(parts, place)), NOWHERE
    else:
        if "EDGE_WEIGHT_TYPE" not in keys:
            warn(f"{path}: there is no EDGE_WEIGHT_TYPE, so the distances are taken as EUC_2D")
        points = _points(parts, "NODE_COORD", 3 if name.endswith("3D") or metric >= XRAY1 else 2)
        distances, places = (
            of_points(metric, points),
            points[:, 1::-1] if metric == GEO else points[:, :2],
        )
    parts = parts._replace(size=len(distances.matrix) or len(distances.points))
    if "DISPLAY_DATA" in sections or (metric == EXPLICIT and "NODE_COORD" in sections):
        shown = "DISPLAY_DATA" if "DISPLAY_DATA" in sections else "NODE_COORD"
        solid = (
            keys.get("NODE_COORD_TYPE", Entry("", "")).value == "THREED_COORDS"
            and shown == "NODE_COORD"
        )
        places = _points(parts, shown, 2 + solid)[:, :2]

    kind = keys.get("TYPE", Entry("", ""))
    lopsided = not np.array_equal(distances.matrix, distances.matrix.T)
    if lopsided and kind.value == "TSP":
        warn(f"{kind.place}: the TYPE is TSP, but the matrix is not symmetric; it is read as ATSP")
    directed = lopsided or (kind.value == "ATSP" and "FIXED_EDGES" in sections)
    fixed = _fixed_edges(parts, directed) if "FIXED_EDGES" in sections else NO_EDGES
    tsp = Tsp(distances, np.ascontiguousarray(places), fixed, directed)
    if metric != EXPLICIT and tsp.size > 1:
        cities, lengths = neighbours_of(tsp, 1)
        touching = (lengths[:, 0] == 0) & (points != points[cities[:, 0]]).any(axis=1)
        if touching.mean() > TOUCHING_SHARE:
            cause = f"{touching.sum():,} cities are so near another that their distance rounds to 0"
            warn(f"{path}: {cause}; distances are whole numbers, so scale the coordinates up")
    return tsp


def _points(parts: Parts, name: str, dimensions: int) -> Floats:
    """Read a line for each city: its number, which may be left out, and its coordinates."""
    section = parts.sections[name]
    counts = section.counts()
    width = dimensions + (not counts or any(each != dimensions for _, each in counts))
    values = section.values(limits.DISTANCE)
    if parts.size is None or len(values) != parts.size * width:
        if odd := [(line, each) for line, each in counts if each != width]:
            wanted = f"a city's number and {dimensions} coordinates"
            raise InputError(
                f"{section.path}:{odd[0][0]}: expected {wanted}, not {odd[0][1]} values"
            )
    elif len(broken := [line for line, each in counts if each % width]) in (1, 2):
        raise InputError(f"{section.path}:{broken[0]}: a city has {dimensions} coordinates")
    rows = values.reshape(-1, width)
    size, numbered = parts.size or len(rows), width > dimensions
    cities = rows[:, 0] - (0 not in rows[:, 0]) if numbered else np.arange(len(rows))
    order = np.argsort(cities, kind="stable")
    if len(twice := order[1:][np.diff(cities[order]) == 0]):
        row = int(twice.min())
        raise InputError(f"{section.place(row * width)}: city {rows[row, 0]:.0f} is given twice")
    if len(rows) != size or not 0 < size <= limits.CITIES:
        raise _wrong_count(parts, name, f"{len(rows):,} cities", size * width, "")
    if len(strays := np.flatnonzero((cities < 0) | (cities >= size) | (cities % 1 != 0))):
        cause = f"cities are numbered from 1 to {size:,}, so there is no {rows[strays[0], 0]:g}"
        raise InputError(f"{section.place(int(strays[0]) * width)}: {cause}")
    return rows[order, numbered:]


def _wrong_count(parts: Parts, name: str, found: str, due: int, needs: str) -> InputError:
    place, said = parts.sections[name].place(due), parts.keys.get("DIMENSION")
    if said is None:
        return InputError(f"{place}: {name}_SECTION has {found}, not 1 to {limits.CITIES:,}")
    source = f"the DIMENSION in line {said.place.rpartition(':')[2]} is {parts.size:,}"
    return InputError(f"{place}: {name}_SECTION has {found}, but {source}{needs}")


def _matrix(parts: Parts, place: str) -> Integers:
    if (size := parts.size) is None:
        raise InputError(f"{place}: a matrix needs a DIMENSION")
    limits.require_memory(
        24 * size**2, f"{parts.keys['DIMENSION'].place}: a matrix of {size:,} cities"
    )
    place, layout = parts.keys.get("EDGE_WEIGHT_FORMAT", Entry(place, "FULL_MATRIX"))
    if layout not in (layouts := ["FULL_MATRIX", *TRIANGLES]):
        raise InputError(
            f"{place}: unknown EDGE_WEIGHT_FORMAT {excerpt(layout)}; {suggest(layout, layouts)}"
        )
    section, (upper, diagonal) = parts.sections["EDGE_WEIGHT"], TRIANGLES.get(layout, (True, True))
    due = size * (size - 1) // 2 + size * diagonal if layout in TRIANGLES else size**2
    if len(values := section.values(np.inf)) != due:
        needs = f", for which {layout} has {due:,}"
        raise _wrong_count(parts, "EDGE_WEIGHT", f"{len(values):,} numbers", due, needs)
    cells = np.ones((size, size), bool)
    if layout in TRIANGLES:
        cells = np.triu(cells, 1 - diagonal) if upper else np.tril(cells, diagonal - 1)
    values[np.eye(size, dtype=bool)[cells]] = 0  # files hold 0 there, or something vast
    matrix = np.zeros((size, size), np.int64)
    matrix[cells] = section.whole(values, limits.DISTANCE, "a distance")
    return matrix + matrix.T if layout in TRIANGLES else matrix


def _fixed_edges(parts: Parts, directed: bool) -> Integers:
    """Read pairs of cities up to -1, and check that one tour can have them all."""
    section, size = parts.sections["FIXED_EDGES"], parts.size or 0
    ends = section.whole(section.values(np.inf), limits.CITIES, "a city").tolist()
    ends = ends[:-1] if ends[-1:] == [-1] else ends
    if len(ends) % 2:
        raise InputError(f"{section.place(len(ends) - 1)}: a fixed edge needs two cities")
    from networkx.utils import UnionFind  # few files have fixed edges, and the import is slow

    edges: dict[tuple[int, int], None] = {}
    paths, degrees = UnionFind(), np.zeros((size + 1, 2), int)
    for position in range(0, len(ends), 2):
        start, end = edge = tuple(ends[position : position + 2])
        if not 1 <= min(edge) < max(edge) <= size:
            cause = f"a fixed edge joins two different cities from 1 to {size:,}"
            raise InputError(f"{section.place(position)}: {cause}")
        if edge in edges or (not directed and (end, start) in edges):
            continue
        edges[start, end] = None
        degrees[[start, end], [0, int(directed)]] += 1
        closes = paths[start] == paths[end] and len(edges) < size
        if closes or degrees[[start, end]].max() > 2 - directed:
            cause = "no tour has this fixed edge together with those before it"
            raise InputError(f"{section.place(position)}: {cause}")
        paths.union(start, end)
    return np.array(list(edges), np.int64).reshape(-1, 2) - 1
