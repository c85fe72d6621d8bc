"""The base of the problems whose solution is a permutation: of cities, or of places."""

import numpy as np

from core.arrays import Integers
from core.errors import InputError, excerpt
from core.plain_problem import PlainProblem
from core.problem import Line, Values
from core.reading.numbers import whole_number
from core.solution import Solution


class PermutationProblem(PlainProblem):
    """Searchers count from 0, and an assignment from 1."""

    item: str  # what a value is called

    def set_size(self, size: int) -> None:
        self.set_domains(np.full(size, size))
        self._value_bits = 8 if size <= 2**8 else 16 if size <= 2**16 else 32  # which pack quickly

    def checked(self, values: Values) -> Integers:
        values = np.asarray(values, np.int64)
        if not np.array_equal(np.sort(values), np.arange(self.size)):
            raise ValueError(f"expected each {self.item} from 0 to {self.size - 1} once")
        return values

    def assignment(self, solution: Solution) -> list[int]:
        return list((self.unpack(solution) + 1).tolist())

    def permutation_in(self, words: list[tuple[str, str]], place: str) -> Integers:
        """Read words, each with its place. They count from 1, unless one of them is 0."""
        if len(words) != self.size:
            count = f"{len(words):,} values, and the instance needs {self.size:,}"
            raise InputError(f"{words[0][0] if words else place}: the solution has {count}")
        numbers = [whole_number(word) for _, word in words]
        first, seen = int(0 not in numbers), set()
        for number, (place, word) in zip(numbers, words, strict=True):
            if number is None or not first <= number < first + self.size:
                span = f"from {first} to {first + self.size - 1:,}"
                raise InputError(f"{place}: a {self.item} is a number {span}, not {excerpt(word)}")
            if number in seen:
                raise InputError(f"{place}: the solution has {self.item} {number} twice")
            seen.add(number)
        return np.array(np.subtract(numbers, first), np.int64)  # type: ignore[arg-type]


def placed_words(lines: list[Line]) -> list[tuple[str, str]]:
    return [(place, word) for place, words in lines for word in words]
