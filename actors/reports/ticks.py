"""Ticks whose labels do not touch, however short their axis turns out to be."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axis import XAxis
from matplotlib.ticker import Locator, LogLocator, MaxNLocator

DIGIT_WIDTH = 0.64  # in units of the font's size; DejaVu Sans has the widest of the usual fonts
SPACING = 0.8  # between two labels, in the same unit


def tick(value: float, _: object = None) -> str:
    if 1e-7 <= abs(value) < 1e-4:  # as its neighbours on the axis are
        return f"{value:.12f}".rstrip("0")
    return f"{value:,.10g}" if abs(value) < 1e10 else f"{value:.6g}"


class FittingTicks(Locator):
    """Takes the first of some locators that fits. If none does, it thins out the last one's."""

    def __init__(self, candidates: Sequence[Locator]) -> None:
        self._candidates = candidates

    @classmethod
    def linear(cls) -> "FittingTicks":
        return cls([MaxNLocator(n, steps=[1, 2, 5, 10]) for n in (6, 4, 3)])

    @classmethod
    def logarithmic(cls, ratio: float) -> "FittingTicks":
        """`ratio` is that of the axis's ends."""
        multiples = [(1, 3), (1,)] if ratio < 1000 else [(1,)]
        return cls([LogLocator(subs=each, numticks=30) for each in multiples])

    def set_axis(self, axis: Any) -> None:
        super().set_axis(axis)
        for each in self._candidates:
            each.set_axis(axis)

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        return self._candidates[-1].nonsingular(v0, v1)

    def __call__(self) -> Any:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        for candidate in self._candidates:
            ticks = [each for each in candidate() if low <= each <= high]
            if len(ticks) > 1 and self._fit(ticks):
                return ticks
        return next((t for n in range(1, len(ticks) + 1) if self._fit(t := ticks[::n])), [])

    def _fit(self, ticks: list[float]) -> bool:
        axis: Any = self.axis
        across, size = isinstance(axis, XAxis), axis.majorTicks[0].label1.get_size()
        pixels = axis.axes.bbox.width if across else axis.axes.bbox.height
        *places, first, last = axis.get_transform().transform([*ticks, *axis.get_view_interval()])
        steps = np.diff(places) / abs(last - first) * pixels * 72 / axis.figure.dpi / size
        extents = np.array([DIGIT_WIDTH * len(tick(each)) if across else 1 for each in ticks])
        return bool((steps >= (extents[1:] + extents[:-1]) / 2 + SPACING).all())
