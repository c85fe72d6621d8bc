"""The series that a topology records with `home.record`.

A series keeps the first point in each span of iterations, and the spans grow as the run goes on.
No later point takes an earlier one away, so it does not matter how far a colony has run ahead.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from numbers import Real
from statistics import fmean
from typing import Any

import numpy as np

from actors.colony.samples import PER_DOUBLING, stride
from actors.messages import Point
from actors.output.series_file import Curve, Series
from core.errors import excerpt
from core.limits import SERIES, SERIES_NAME, SERIES_VALUE

TRIAL_POINTS = 100  # of a series: enough for a curve, and a study stores them for each trial


class Recorder:
    """Checks and thins a colony's points, and keeps them until they are sent to the master."""

    def __init__(self) -> None:
        self._kept_at: dict[str, int] = {}  # the iteration of each series' last point
        self._unsent: dict[tuple[str, int], float] = {}  # by name and iteration

    def record(self, iteration: int, name: Any, number: Any) -> None:
        if type(name) is not str or name not in self._kept_at:
            name = self._checked_name(name)
        value, last = _checked_number(name, number), self._kept_at.get(name)
        if last is None or last == iteration or last < _start_of_span(iteration, PER_DOUBLING):
            self._kept_at[name], self._unsent[name, iteration] = iteration, value

    def take(self) -> list[Point]:
        unsent, self._unsent = self._unsent, {}
        return [Point(*key, value) for key, value in unsent.items()]

    def _checked_name(self, name: Any) -> str:
        if not isinstance(name, str):
            raise TypeError(f"home.record takes a name first, as text, and not {excerpt(name)}")
        text = "".join(name)  # of a subclass too
        if not text.strip() or len(text) > SERIES_NAME or not text.isprintable():
            wanted = f"a name of 1 to {SERIES_NAME} printable characters"
            raise ValueError(f"home.record takes {wanted}, not {excerpt(ascii(text)[1:-1])}")
        if text not in self._kept_at and len(self._kept_at) == SERIES:
            raise ValueError(
                f"a colony may record {SERIES} series, and {excerpt(text)} is one more"
            )
        return text


class Recorded:
    """The points that the master has had from one colony. Arrays take a fifth of the memory."""

    def __init__(self) -> None:
        self._series: dict[str, tuple[array[int], array[float]]] = {}

    def extend(self, points: Iterable[Point]) -> None:
        for name, iteration, value in points:
            iterations, values = self._series.setdefault(name, (array("q"), array("d")))
            if iterations and iterations[-1] == iteration:  # the later call counts
                values[-1] = value
            else:
                iterations.append(iteration)
                values.append(value)

    def curves(self, last: int) -> Iterator[tuple[str, Curve]]:
        """Yield each series that has points up to the iteration `last`."""
        for name, columns in self._series.items():
            if curve := [each for each in zip(*columns, strict=True) if each[0] <= last]:
                yield name, curve


def gathered(colonies: Sequence[Recorded], last: int) -> Series:
    """Return the colonies' series up to the iteration `last`, in the order of their names."""
    series: Series = defaultdict(dict)
    for colony, recorded in enumerate(colonies):
        for name, curve in recorded.curves(last):
            series[name][colony] = curve
    return dict(sorted(series.items()))


def mean_curve(curves: Iterable[Curve]) -> Curve:
    """Return the mean at each iteration, over the colonies that have a point there."""
    values = defaultdict(list)
    for curve in curves:
        for iteration, value in curve:
            values[iteration].append(value)
    return [(iteration, fmean(values[iteration])) for iteration in sorted(values)]


def thinned(curve: Curve) -> Curve:
    """Join spans in pairs until a trial can store the curve. A longer trial then keeps some of the
    iterations that a shorter one keeps, and not others."""
    per_doubling = PER_DOUBLING
    while len(curve) > TRIAL_POINTS:
        firsts = {_start_of_span(each[0], per_doubling): each for each in reversed(curve)}
        curve, per_doubling = sorted(firsts.values()), per_doubling // 2
    return curve


def _start_of_span(iteration: int, per_doubling: int) -> int:
    return iteration - iteration % stride(iteration, per_doubling)


def _checked_number(name: str, number: Any) -> float:
    if isinstance(number, np.generic) and number.dtype.kind in "biuf":
        number = float(number)
    if not isinstance(number, float | int | Real) or isinstance(number, np.generic):
        raise TypeError(f"the series {excerpt(name)} takes a number, not {excerpt(number)}")
    if not abs(number) <= SERIES_VALUE:  # type: ignore[operator]
        given = excerpt(number) if isinstance(number, float) else "a number beyond them"
        span = f"{-SERIES_VALUE:g} to {SERIES_VALUE:g}"
        raise ValueError(f"the series {excerpt(name)} takes numbers from {span}, not {given}")
    return float(number)
