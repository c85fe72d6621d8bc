"""The base class of a problem that a plugin brings: a reader, and a cost for each assignment."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from numbers import Real
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np

from core import limits
from core.arrays import INT64_MAX, Integers
from core.errors import InputError, excerpt
from core.plugins.contracts import BrokenContract, broken_contract, with_line
from core.problem import Line, Problem, Values
from core.reading.solutions import last_of_length
from core.reading.text import read_chunks, read_text
from core.solution import Solution, pack_values

START_BYTES = 4096  # of a file, that `recognises` sees


class UserProblem(Problem):
    """A subclass defines `recognises`, `read` and `cost`. Its kind is its name."""

    kind: ClassVar[str]
    domains: Any = None  # how many values each variable has, or all; by default, as many as `size`
    constraint_count = 0
    floor, soft_weight = -INT64_MAX, INT64_MAX  # nothing is known of its costs
    weighted = False
    file_text: str  # from which another machine makes the problem again

    def __init_subclass__(cls) -> None:
        cls.kind = cls.__name__

    @classmethod
    def recognises(cls, name: str, start: str) -> bool:
        """Return whether a file is of this problem, from its name and the start of its text."""
        raise NotImplementedError(f"the problem {cls.kind} must define recognises")

    def read(self, text: str) -> None:
        """Set `size`, the number of variables, and all that `cost` needs."""
        raise NotImplementedError(f"the problem {self.kind} must define read")

    def cost(self, values: Integers) -> int | None:
        """Return a whole number, of which less is better, or None if the values are infeasible."""
        raise NotImplementedError(f"the problem {self.kind} must define cost")

    @classmethod
    def from_text(cls, text: str) -> Self:
        problem = cls()
        problem.read(text)
        size = getattr(problem, "size", None)
        if not isinstance(size, int | np.integer) or not 0 < size <= limits.VARIABLES:
            raise broken_contract(
                cls.read, f"must set self.size, from 1 up, not to {excerpt(size)}"
            )
        try:
            given = np.asarray(max(int(size), 2) if problem.domains is None else problem.domains)
            domains = (
                checked_values(np.broadcast_to(given, int(size)) - 1, np.full(size, 2**31)) + 1
            )
        except (TypeError, ValueError):
            wanted = "a number of values from 1 up, or one such for each variable"
            raise broken_contract(cls.read, f"must set self.domains to {wanted}") from None
        problem.size, problem.domains, problem.file_text = int(size), domains, text
        problem._value_bits = max(int(domains.max()) - 1, 1).bit_length()
        return problem

    def evaluate(self, values: Values) -> Solution:
        try:
            values = checked_values(values, self.domains)
        except ValueError as error:
            raise ValueError(f"evaluate takes {error}") from None
        packed, cost = pack_values(values, self._value_bits), self.cost(values)
        if cost is None:
            return Solution(1, 0, packed, self._value_bits)
        if not isinstance(cost, Real) or not abs(float(cost)) < INT64_MAX or cost % 1:
            raise broken_contract(self.cost, f"must return a whole number, not {excerpt(cost)}")
        return Solution(0, int(cost), packed, self._value_bits)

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
        raise IndexError("a user's problem has one cost, and no constraints")

    @property
    def evaluation_work(self) -> int:
        return 10_000 + 100 * self.size  # a guess, for plain Python

    def footprint(self) -> int:
        return len(self.file_text) + sum(getattr(each, "nbytes", 0) for each in vars(self).values())

    def search_footprint(self) -> int:
        return 64 * self.size

    def content(self) -> Iterator[bytes]:
        yield from (self.kind.encode(), self.file_text.encode(errors="replace"))


def recognised(path: Path, problems: Iterable[type[UserProblem]]) -> type[UserProblem] | None:
    """Return the first of these problems that takes a file for its own."""
    for problem in problems if path.is_file() else ():
        with closing(read_chunks(path)) as chunks:  # type: ignore[type-var]
            start = next(chunks, b"")[:START_BYTES].decode(errors="replace").lstrip("\ufeff")
        if problem.recognises(path.name, start):
            return problem
    return None


def read_user_problem(path: Path, problem: type[UserProblem]) -> UserProblem:
    text = read_text(path, limits.UNPACKED_BYTES)
    try:
        return problem.from_text(text)
    except (InputError, BrokenContract) as error:
        raise InputError(f"{path}: {error}") from None
    except (Exception, SystemExit) as error:
        raise InputError(f"{path}: {problem.kind} cannot read it: {with_line(error)}") from None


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
