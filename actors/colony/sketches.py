"""Sketches: how a study follows the diversity of every trial at little cost.

A few colonies copy a few bytes at a few iterations. All the arithmetic is done once, at the end.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from actors.job import Job
from actors.messages import Sketch
from core.searcher import PheromoneSearcher, Searcher
from core.solution import UNDIRECTED_CYCLE, VALUES, Solution
from topologies.parts.signals import entropy

COLONIES, ROWS, GROUPS = 4, 64, 64  # at most; a group is eight variables, which fill whole bytes


class Diversity(NamedTuple):
    iteration: int
    entropy: float | None  # of the pheromone, in bits a variable, averaged over colonies
    distance: float | None  # the share of variables on which two colonies' solutions differ


def sketched_iterations(job: Job, colony: int) -> Iterator[int]:
    """Yield the iterations at which a colony makes a sketch, ever further apart."""
    if job.sketching and colony % -(-job.scenario.colonies // COLONIES) == 0:
        iteration, last = 1, job.scenario.stop.iterations
        while last is None or 1.2 * iteration < last:
            yield iteration
            iteration = max(iteration + 1, round(1.6 * iteration))
        yield last


def sketch(iteration: int, searcher: Searcher) -> Sketch:
    best = next(iter(searcher.elite(1)), searcher.best)
    packed, width = (best.packed, best.width) if best else (b"", 1)
    if best and best.form != VALUES:
        packed = best.sketch(8 * len(packed) // width, 8 * GROUPS).packed
    elif (step := len(packed) // (GROUPS * width)) > 1:
        starts = range(0, GROUPS * step * width, step * width)
        packed = b"".join(packed[start : start + width] for start in starts)
    if not isinstance(searcher, PheromoneSearcher):
        return Sketch(iteration, packed, b"", 0)
    table = searcher.table
    return Sketch(
        iteration,
        packed,
        table[:: len(table) // ROWS + 1].tobytes(),
        table.shape[1],
        searcher.used_per_row,
    )


def diversity(
    colonies: Sequence[list[Sketch]], last: int, best: Solution, size: int
) -> list[Diversity]:
    """Reduce the sketches up to the iteration `last`. `best` shows how values are packed."""
    moments = zip(*filter(None, colonies), strict=False)  # under a free lag, some get further
    kept = [each for each in moments if each[0].iteration <= last and all(s.packed for s in each)]
    if not kept:
        return []
    count, width = len(kept[0]), best.width
    packed = np.frombuffer(b"".join(each.packed for moment in kept for each in moment), np.uint8)
    bits = np.unpackbits(packed.reshape(len(kept), count, -1), axis=2)
    paired = best.form == UNDIRECTED_CYCLE
    variables = min(size * (1 + paired), bits.shape[2] // width)
    values: Any = bits
    if width > 1:
        values = bits[..., : variables * width].reshape(
            *bits.shape[:2], -1, width
        ) @ 2 ** np.arange(width)
    differing = count_differing(values, paired)
    compared = variables * count * (count - 1)
    return [
        Diversity(
            moment[0].iteration, _entropy(moment), round(n / compared, 4) if compared else None
        )
        for moment, n in zip(kept, differing.tolist(), strict=True)
    ]


def count_differing(values: Any, paired: bool) -> Any:
    """Count the values on which two colonies differ, over all ordered pairs. The last two axes are
    the colonies and their values."""
    own, others = values[..., :, None, :], values[..., None, :, :]
    differs = own != others
    if paired:  # each city has its two neighbours, in either order
        differs &= own != others[..., np.arange(values.shape[-1]) ^ 1]
    return np.count_nonzero(differs.reshape(*values.shape[:-2], -1), axis=-1)


def _entropy(moment: Sequence[Sketch]) -> float | None:
    columns, used = max((each.columns, each.used) for each in moment)
    tables = b"".join(each.table for each in moment if each.columns == columns)
    return round(entropy(np.frombuffer(tables).reshape(-1, columns), used), 4) if columns else None
