"""The base of a problem that has one cost, and whose assignment lists values from 0."""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from core.arrays import INT64_MAX, Integers
from core.errors import InputError, excerpt
from core.problem import Line, Problem, Values
from core.reading.solutions import last_of_length
from core.solution import Solution


class PlainProblem(Problem):
    """A subclass calls `set_domains`, and defines `evaluate`."""

    domains: Any = None
    constraint_count, weighted = 0, False
    floor, soft_weight = -INT64_MAX, INT64_MAX  # nothing is known of its costs

    def set_domains(self, domains: Integers) -> None:
        """Say how many values each variable has."""
        self.size, self.domains = len(domains), domains
        self._value_bits = max(int(domains.max()) - 1, 1).bit_length()

    def assignment(self, solution: Solution) -> list[int]:
        return list(self.unpack(solution).tolist())

    def read_solution(self, lines: list[Line]) -> Solution:
        lines = last_of_length(lines, self.size)
        words = [int(word) if word.isdecimal() else -1 for _, words in lines for word in words]
        try:
            return self.evaluate(checked_values(words, self.domains))
        except ValueError as error:
            raise InputError(f"{lines[0][0]}: a solution of {self.kind} is {error}") from None

    def constraint_costs(self, values: Values) -> Integers:
        return np.zeros(0, np.int64)

    def name_of(self, constraint: int) -> str:
        raise IndexError("this problem has one cost, and no constraints")

    def footprint(self) -> int:
        return sum(getattr(each, "nbytes", sys.getsizeof(each)) for each in vars(self).values())

    def search_footprint(self) -> int:
        return 64 * self.size

    def content(self) -> Iterator[bytes]:
        for name, value in sorted(vars(self).items()):
            if name not in ("_derived", "checksum"):
                yield value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode()


def checked_values(given: Any, domains: Integers) -> Integers:
    """Return a copy of a user's values. Else raise `ValueError`, which says what they must be."""
    values = np.asarray(given)
    if values.shape != domains.shape:
        found = f"{len(values):,}" if values.ndim == 1 else excerpt(given)
        raise ValueError(f"{len(domains):,} values, one for each variable, not {found}")
    if values.dtype.kind not in "biuf":
        raise ValueError(f"whole numbers, not {excerpt(given)}")
    if not (fits := (values >= 0) & (values < domains) & (values % 1 == 0)).all():
        at = int(fits.argmin())
        wanted = f"a whole number from 0 to {domains[at] - 1} for variable {at}"
        raise ValueError(f"{wanted}, not {values[at]}")
    return values.astype(np.int64)
