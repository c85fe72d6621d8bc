"""The base class of a problem that a plugin brings: a reader, and a cost for each assignment."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from numbers import Real
from pathlib import Path
from typing import Any, Self

import numpy as np

from core import limits
from core.arrays import INT64_MAX, Integers
from core.errors import InputError, excerpt
from core.plain_problem import PlainProblem, checked_values
from core.plugins.contracts import BrokenContract, broken_contract, with_line
from core.problem import Values
from core.reading.text import read_chunks, read_text
from core.solution import Solution, pack_values

START_BYTES = 4096  # of a file, that `recognises` sees


class UserProblem(PlainProblem):
    """A subclass defines `recognises`, `read` and `cost`. Its kind is its name."""

    domains: Any = None  # how many values each variable has, or all; by default, as many as `size`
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
        PlainProblem.set_domains(problem, domains)
        problem.file_text = text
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

    @property
    def evaluation_work(self) -> int:
        return 10_000 + 100 * self.size  # a guess, for plain Python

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
