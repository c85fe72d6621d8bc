"""Periodic event scheduling, in the order encoding (Großmann and others 2012)."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from benchmarks.encoders.encoding import Encoding, Unary

PERIOD = 60  # minutes, in all of PESPlib
STEPS = (1, 8, 30)  # minutes of slack. A price for every minute would take twenty times the clauses


def pesp(file: Path, period: int = PERIOD, steps: tuple[int, ...] = STEPS) -> Encoding:
    """From PESPlib's activities: a number, two events, the least and most duration, and a weight.

    An activity costs its weight times its slack, which is rounded down to one of the `steps`.
    """
    lines = (each for each in file.read_text().splitlines() if each.strip()[:1] not in ("", "#"))
    activities = [list(map(int, each.split(";")))[1:] for each in lines]
    encoding = Encoding()
    events = sorted({event for each in activities for event in each[:2]})
    times = {event: encoding.new(period - 1) for event in events}
    for time in times.values():
        for earlier, later in pairwise(time):
            encoding.hard(-later, earlier)

    for start, end, least, most, weight in activities:
        ends, room = (times[start], times[end]), min(most - least, period - 1)
        for clause in _not_apart(*ends, least + room + 1, least + period - 1):
            encoding.hard(*clause)
        priced = [each for each in steps if each <= room and weight]
        for lower, step in pairwise([0, *priced]):
            (reached,) = encoding.new(1)
            encoding.soft(weight * (step - lower), -reached)
            for clause in _not_apart(*ends, least + step, least + room):
                encoding.hard(*clause, reached)
    return encoding


def _not_apart(start: Unary, end: Unary, least: int, most: int) -> Iterator[list[int]]:
    """Clauses by which `end` is not from `least` to `most` after `start`, around the clock."""
    period = len(start) + 1
    for time in range(period if least <= most else 0):
        first, last = (time + least) % period, (time + most) % period
        for span in [(first, last)] if first <= last else [(first, period - 1), (0, last)]:
            yield [*_outside(start, time, time), *_outside(end, *span)]


def _outside(time: Unary, first: int, last: int) -> list[int]:
    """Literals of which one is true if a time is before `first` or after `last`."""
    return [*([-time[first - 1]] if first else []), *time[last : last + 1]]
