"""The problem: give each facility a place, so that flows times distances sum to the least."""

import numpy as np

from core.arrays import Integers
from core.permutations import PermutationProblem, placed_words
from core.problem import QAP, Line, Values
from core.reading.numbers import whole_number
from core.solution import Solution


class Qap(PermutationProblem):
    """A solution p costs the sum of flows[i, j] times distances[p[i], p[j]], over all i and j."""

    kind, item = QAP, "place"

    def __init__(self, flows: Integers, distances: Integers) -> None:
        self.set_size(len(flows))
        self.flows, self.distances = flows, distances
        # No assignment beats pairing the greatest flows with the least distances.
        own = np.eye(self.size, dtype=bool)
        parts = (np.sort(flows[cells]) @ np.sort(distances[cells])[::-1] for cells in (own, ~own))
        self.floor = int(sum(parts))

    def evaluate(self, values: Values) -> Solution:
        places = self.checked(values)
        cost = int((self.flows * self.distances[places][:, places]).sum())
        return self.packed_solution(0, cost, places)

    def read_solution(self, lines: list[Line]) -> Solution:
        """Read places, perhaps after the size and the cost as in a `.sln` file.

        Some of QAPLIB's files list each place's facility instead, and only their cost shows it.
        """
        words, stated = placed_words(lines), None
        if 0 < len(words) - self.size <= 2 and whole_number(words[0][1]) == self.size:
            stated, words = whole_number(words[-self.size - 1][1]), words[-self.size :]
        words = words[-self.size :] if len(words) % self.size == 0 else words
        places = self.permutation_in(words, lines[0][0])
        direct, inverse = self.evaluate(places), self.evaluate(np.argsort(places))
        return inverse if inverse.cost == stated != direct.cost else direct

    @property
    def evaluation_work(self) -> int:
        return 10_000 + 2 * self.size**2
