"""Reads QAPLIB's files (Burkard, Karisch and Rendl 1997): the size, and then two matrices."""

from pathlib import Path

import numpy as np

from core import limits
from core.errors import InputError, excerpt
from core.qap.qap import Qap
from core.reading.numbers import Numbers, whole_number
from core.reading.text import Pieces, lines_of

MOST_ENTRY = 10**15  # which a float holds exactly
MOST_COST = 2**59  # a change in cost is a sum of eight such at most, and must fit 64 bits


def read_qaplib(path: Path, pieces: Pieces) -> Qap:
    lines = (each for each in lines_of(pieces) if not each[1].lstrip().startswith("#"))
    number, first = next(lines, (1, ""))
    head = first.replace(",", " ").split() or [""]
    if not 1 <= (size := whole_number(head[0]) or 0) <= limits.FACILITIES:
        wanted = f"a number of facilities from 1 to the limit of {limits.FACILITIES:,}"
        raise InputError(f"{path}:{number}: expected {wanted}, not {excerpt(head[0])}")
    numbers = Numbers(path, [(number, first), *lines])
    values, due = numbers.values(np.inf), 2 * size**2
    start, second = len(values) - due, [*numbers.counts(), (0, 0)][1][1]
    # A cost or two may follow the size. A first line that is shorter than the next holds only such.
    heading = len(head) if 1 < len(head) < second and len(head) <= 3 else None
    if start not in (
        [heading] if heading else [1, min(len(head), 3), 1 + (len(head) == second == 1)]
    ):
        start = heading or 1
        needs = f"two matrices of {size:,} by {size:,} need {due:,}"
        found = f"there are {len(values) - start:,} numbers after the size"
        raise InputError(f"{numbers.place(start + due)}: {found}, and {needs}")
    values[:start] = 0
    flows, distances = numbers.whole(values, MOST_ENTRY, "an entry")[start:].reshape(2, size, size)
    sizes = (np.sort(np.abs(each.ravel()).astype(float)) for each in (flows, distances))
    if np.dot(*sizes) >= MOST_COST:
        raise InputError(f"{path}: a cost could reach 2^59, which is past the limit")
    return Qap(flows, distances)
