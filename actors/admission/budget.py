"""What one request may spend: seconds by the clock, or counted work, which repeats exactly."""

from collections.abc import Callable
from math import ceil
from time import monotonic

from core.parameters import LARGEST
from core.work import SLICE


class OutOfTime(Exception):
    """The request's seconds have passed, or the user has asked for a stop."""


class Budget:
    def __init__(self, seconds: float, work: float | None, interrupted: Callable[[], bool]) -> None:
        self._deadline = monotonic() + seconds if work is None else None
        self._interrupted = interrupted
        self.iterations = LARGEST if work is None else min(ceil(work / SLICE), LARGEST)

    @property
    def seconds(self) -> float | None:
        """Those that are left, unless work is counted."""
        return None if self._deadline is None else max(self._deadline - monotonic(), 0)

    def is_over(self) -> bool:
        return self.seconds == 0 or self._interrupted()

    def poll(self) -> None:
        if self.is_over():
            raise OutOfTime
