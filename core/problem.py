"""The interface between problems and everything that searches, runs or reports on them."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, ClassVar, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from core.arrays import Integers
from core.parameters import Choice, declarations, parameter
from core.solution import Solution, pack_values

T = TypeVar("T")
Values = NDArray[Any]  # one for each of the searchers' variables, counted from 0
Assignment = str | list[int]  # as users see it: every variable of the file, in the file's terms
Line = tuple[str, list[str]]  # of an assignment: where it stands, for a message, and its words

MAX_SAT, WEIGHTED_CSP = "MAX-SAT", "weighted CSP"
TSP, QAP = "travelling salesman", "quadratic assignment"
BOTH = (MAX_SAT, WEIGHTED_CSP)
HARD = -1  # the weight of a hard clause, and the cost of a forbidden tuple


class Problem(ABC):
    """An instance, ready to search."""

    kind: ClassVar[str]
    size: int  # the variables that searchers see
    constraint_count: int
    soft_weight: int  # no feasible assignment costs more
    floor: int  # and none costs less
    weighted = True  # whether a satisfied weight means anything
    cost_offset = 0  # kernels hold each cost less this, so that any cost fits 64 signed bits
    caveat_at_zero: str | None = None  # a warning, for a file that asks for more than a cost of 0
    contradictory = False  # none exists, and that is plain without a search
    _value_bits = 1  # that a solution spends on each variable

    @abstractmethod
    def evaluate(self, values: Values) -> Solution:
        """The solution that gives the searchers' variables these values, costed from scratch."""

    def packed_solution(self, broken: int, cost: int, values: Values) -> Solution:
        """The solution with these values, whose cost is known."""
        return Solution(broken, cost, pack_values(values, self._value_bits), self._value_bits)

    def unpack(self, solution: Solution) -> Values:
        return solution.values(self.size)

    @abstractmethod
    def assignment(self, solution: Solution) -> Assignment: ...

    @abstractmethod
    def read_solution(self, lines: list[Line]) -> Solution:
        """The solution whose assignment these lines hold."""

    @abstractmethod
    def constraint_costs(self, values: Values) -> Integers:
        """What each constraint costs under these values, or HARD."""

    @abstractmethod
    def name_of(self, constraint: int) -> str:
        """A constraint, in words that lead a user to it in the file."""

    @abstractmethod
    def footprint(self) -> int:
        """Roughly its bytes, with what searchers derive from it and an assignment as text."""

    @abstractmethod
    def search_footprint(self) -> int:
        """Roughly the bytes of the state that a search needs of its own."""

    @abstractmethod
    def content(self) -> Iterable[bytes | memoryview]:
        """The bytes that identify this instance, from which its checksum is computed."""

    @property
    def evaluation_work(self) -> int:
        """Roughly the work of `evaluate`, in the searchers' unit."""
        return 4 * (self.size + self.constraint_count)

    @property
    def hard_weight(self) -> float:
        """A hard constraint's weight in the papers' rules, which know none: above all soft ones."""
        return self.soft_weight + 1.0

    @cached_property
    def checksum(self) -> str:
        """The SHA-256 of the content, whatever the comments or compression of its file."""
        digest = hashlib.sha256()
        for part in self.content():
            digest.update(part)
        return digest.hexdigest()

    def derived(self, derive: Callable[..., T], *arguments: object) -> T:
        """`derive(self, *arguments)`, computed once and shared by all colonies."""
        known, key = vars(self).setdefault("_derived", {}), (derive, *arguments)
        if key not in known:
            known[key] = derive(self, *arguments)
        return cast(T, known[key])


def domains_of(problem: Problem) -> Integers:
    """Return each variable's number of values, for a problem of any kind."""
    domains: Integers | None = getattr(problem, "domains", None)
    return np.full(problem.size, 2) if domains is None else domains


class Method(Choice):
    """An algorithm or a local search."""

    solves: ClassVar[Any] = (MAX_SAT,)  # the kinds of problem; a user's own may be given as classes

    @classmethod
    def solved(cls) -> tuple[Any, ...]:
        return (cls.solves,) if isinstance(cls.solves, str | type) else tuple(cls.solves)

    @classmethod
    def takes(cls, kind: str) -> bool:
        return any(getattr(each, "kind", each) == kind for each in cls.solved())

    def misfit(self, kind: str) -> "Method | None":
        """This method, or one inside it, if it does not solve this kind of problem; else None."""
        if not self.takes(kind):
            return self
        parts = (getattr(self, key) for key in declarations(type(self)))
        misfits = (part.misfit(kind) for part in parts if isinstance(part, Method))
        return next(filter(None, misfits), None)


class Generator(Choice):
    noun = "generator"
    selector = "generate"

    seed: int = parameter(1, "the instance's own seed, apart from the run's", low=0)

    def generate(self) -> Any:
        """Make the instance, as its kind's reader would give it."""
        raise NotImplementedError


def assignment_text(assignment: Assignment | None) -> str:
    """What follows the `v` in a solution's last line."""
    return assignment if isinstance(assignment, str) else " ".join(map(str, assignment or ()))
