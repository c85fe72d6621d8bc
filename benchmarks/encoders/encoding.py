"""A formula under construction, with the counting constraints that the encoders share."""

from collections import deque
from collections.abc import Iterable, Sequence
from itertools import product

from pysat.card import CardEnc, EncType

from core.maxsat.clause_list import ClauseList, formula

PAIRWISE = 5  # up to so many literals, a clause for each pair is the smallest "at most one"

Unary = Sequence[int]  # a number, whose literal k is true if it is greater than k


class Encoding:
    def __init__(self) -> None:
        self._variables = 0
        self._hard: list[Sequence[int]] = []
        self._soft: list[Sequence[int]] = []
        self._weights: list[int] = []

    def clauses(self) -> ClauseList:
        return formula(self._soft, self._weights, self._hard, self._variables)

    def new(self, count: int) -> list[int]:
        self._variables += count
        return list(range(self._variables - count + 1, self._variables + 1))

    def hard(self, *literals: int) -> None:
        self._hard.append(literals)

    def soft(self, weight: int, *literals: int) -> None:
        if weight:
            self._soft.append(literals)
            self._weights.append(weight)

    def any_of(self, literals: Sequence[int]) -> int:
        """A literal that is true exactly if one of these is."""
        if len(literals) == 1:
            return literals[0]
        (either,) = self.new(1)
        self.hard(-either, *literals)
        self._hard += [(-each, either) for each in literals]
        return either

    def at_most_one(self, literals: Sequence[int]) -> None:
        kind = EncType.pairwise if len(literals) <= PAIRWISE else EncType.seqcounter
        encoded = CardEnc.atmost(list(literals), 1, self._variables, encoding=kind)
        self._variables = max(self._variables, encoded.nv)
        self._hard += encoded.clauses

    def count(self, literals: Iterable[int], width: int) -> Unary:
        return self.total([[each] for each in literals], width)

    def total(self, numbers: Iterable[Unary], width: int) -> Unary:
        """The first `width` literals of a sum, by a totalizer (Bailleux and Boufkhad 2003)."""
        waiting = deque(each[:width] for each in numbers)
        while len(waiting) > 1:
            waiting.append(self._add(waiting.popleft(), waiting.popleft(), width))
        known = list(waiting[0]) if waiting else []
        return known + [self.any_of([])] * (width - len(known)) if len(known) < width else known

    def between(self, least: int, most: int, numbers: Iterable[Unary]) -> None:
        total = self.total(numbers, max(most + 1, least))
        self.hard(-total[most])
        if least:
            self.hard(total[least - 1])

    def _add(self, left: Unary, right: Unary, width: int) -> Unary:
        both = self.new(min(len(left) + len(right), width))
        for i, j in product(range(len(left) + 1), range(len(right) + 1)):
            if 0 < i + j <= len(both):
                reached = [*left[max(i - 1, 0) : i], *right[max(j - 1, 0) : j]]
                self.hard(*(-each for each in reached), both[i + j - 1])
            if i + j < len(both):
                self.hard(*left[i : i + 1], *right[j : j + 1], -both[i + j])
        return both
