"""Numbers as people write them in files."""

import re
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats, Integers
from core.errors import InputError, excerpt

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
SEPARATOR = re.compile(r";|,(?!\d)|(?<!\d),")  # a comma between digits may be a decimal one


def whole_number(word: str) -> int | None:
    """The value of `12`, `12.0` or `1.2e1`, exactly; None for any other word."""
    if len(word) >= 400 or not NUMBER.fullmatch(word):
        return None
    value = Decimal(word)
    return int(value) if value == int(value) else None


class Numbers(NamedTuple):
    """Lines of numbers, however they are wrapped. A fault is reported with its line."""

    path: Path
    lines: list[tuple[int, str]]

    def counts(self) -> list[tuple[int, int]]:
        """The number of each line that has words, and how many it has."""
        return [(number, count) for number, line in self.lines if (count := len(_words(line)))]

    def place(self, position: int) -> str:
        """The file and the line of the word at a position, or of the last word."""
        number = self.lines[0][0]
        for number, count in self.counts():  # noqa: B007
            if (position := position - count) < 0:
                break
        return f"{self.path}:{number}"

    def values(self, limit: float) -> Floats:
        rows = []
        for number, line in self.lines:
            try:
                rows.append(list(map(float, words := _words(line))))
            except ValueError:
                word = next((each for each in words if not NUMBER.fullmatch(each)), line)
                raise InputError(f"{self.path}:{number}: {excerpt(word)} is not a number") from None
        values = np.fromiter(chain.from_iterable(rows), float)
        self._require(values, np.abs(values) <= limit, f"a number must be within ±{limit:,}")
        return values

    def whole(self, values: Floats, limit: int, noun: str) -> Integers:
        self._require(values, np.abs(values) <= limit, f"{noun} must be within ±{limit:,}")
        self._require(values, values % 1 == 0, f"{noun} must be a whole number, so scale them all")
        return values.astype(np.int64)

    def _require(self, values: Floats, fits: Any, rule: str) -> None:
        if not fits.all():
            at = int(fits.argmin())
            raise InputError(f"{self.place(at)}: {values[at]:g} will not do: {rule}")


def _words(line: str) -> list[str]:
    """Split a line. Commas separate its numbers, unless spaces do: then they are decimal ones."""
    line = line.partition("#")[0]
    if "," not in line and ";" not in line:
        return line.split()
    words = SEPARATOR.sub(" ", line).split()
    are_decimal = len(words) > 1 and all(each.count(",") <= 1 and "." not in each for each in words)
    return " ".join(words).replace(",", "." if are_decimal else " ").split()
