"""The problem: the shortest round trip through all cities."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Floats, Integers, Literals
from core.errors import InputError
from core.permutations import PermutationProblem, placed_words
from core.problem import TSP, Line, Values
from core.solution import CYCLE, UNDIRECTED_CYCLE, Solution, pack_values
from core.tsp.distances import Distances, between

NO_CITY = -1
NO_EDGES = np.zeros((0, 2), np.int64)


class Tsp(PermutationProblem):
    """A solution is the cities in the order of the tour. A fixed edge that it lacks is broken."""

    kind, item = TSP, "city"

    def __init__(
        self,
        distances: Distances,
        places: Floats,
        fixed: Integers = NO_EDGES,
        directed: bool = False,
    ) -> None:
        """`places` are where a map draws the cities, if that is known."""
        matrix = distances.matrix
        self.set_size(len(matrix) or len(distances.points))
        self.distances, self.places, self.fixed = distances, places, fixed
        self.symmetric = not directed and np.array_equal(matrix, matrix.T)
        self.floor = self.size * int(matrix.min(initial=0))
        if self.size <= 3:  # there is one tour, and its reverse
            tours = (self.evaluate(np.arange(self.size)[::way]) for way in (1, -1))
            self.floor = min(each.rank for each in tours)[1]

    def evaluate(self, values: Values) -> Solution:
        tour = self.checked(values)
        following, successors = np.roll(tour, -1), np.empty_like(tour)
        successors[tour], (starts, ends) = following, self.fixed.T
        kept = (successors[starts] == ends) | (self.symmetric & (successors[ends] == starts))
        cost = int(between(self.distances, tour, following).sum()) if self.size > 1 else 0
        return self.packed_solution(int(np.count_nonzero(~kept)), cost, tour)

    def packed_solution(self, broken: int, cost: int, values: Values) -> Solution:
        """Equal tours pack alike: from the first city and, if symmetric, to its lower neighbour."""
        first = int(values.argmin())
        tour = np.concatenate([values[first:], values[:first]])
        if self.symmetric and self.size > 2 and tour[1] > tour[-1]:
            tour[1:] = tour[:0:-1]
        form = UNDIRECTED_CYCLE if self.symmetric else CYCLE
        return Solution(broken, cost, pack_values(tour, self._value_bits), self._value_bits, form)

    def read_solution(self, lines: list[Line]) -> Solution:
        """Read the last tour of some lines. It may end with -1, or with its first city again."""
        words = placed_words(lines)
        while words and words[-1][1] == "-1":
            words.pop()
        ends = [place for place, (_, word) in enumerate(words, 1) if word == "-1"]
        words = words[max(ends, default=0) :]
        if len(words) == self.size + 1 and words[0][1] == words[-1][1]:
            words.pop()
        words = words[-self.size :] if len(words) % self.size == 0 else words
        solution = self.evaluate(self.permutation_in(words, lines[0][0]))
        if solution.broken:
            raise InputError(f"{lines[0][0]}: the tour lacks {solution.broken} of the fixed edges")
        return solution

    @property
    def evaluation_work(self) -> int:
        return 20_000 + 20 * self.size

    def content(self) -> Iterator[bytes]:
        yield str((self.kind, self.size, self.distances.metric, self.symmetric)).encode()
        yield from (each.tobytes() for each in (*self.distances[1:], self.fixed))


def partners_of(tsp: Tsp) -> Literals:
    """Each city's neighbours by fixed edges, or no rows if there are none. On an asymmetric
    instance, the first is its successor and the second its predecessor."""
    partners = np.full((tsp.size if len(tsp.fixed) else 0, 2), NO_CITY, np.int32)
    for start, end in tsp.fixed.tolist():
        partners[start, int(partners[start, 0] != NO_CITY)] = end
        partners[end, int(partners[end, 0] != NO_CITY or not tsp.symmetric)] = start
    return partners
