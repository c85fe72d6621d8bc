"""Turns the packed solutions in events into what the event log holds of them."""

from typing import Any

import numpy as np

from actors.messages import Event
from actors.output import violations_file
from core.problem import HARD, Problem
from core.solution import NEIGHBOURS, VALUES, Solution

SKETCH_SIZE = 512  # variables
MOST_VIOLATED = 20  # constraints


class SampleCondenser:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._counts = np.zeros(problem.constraint_count, np.uint32)
        self._costs = np.zeros(problem.constraint_count, np.int64)  # of each, when last violated
        self._solutions = 0

    def condense(self, event: Event) -> None:
        """Replace a sample's solution by some of its values, and count what it violates. A best
        tour is kept whole."""
        form, size = event.pop("form", VALUES), self._problem.size
        if event["event"] == "tour":
            tour = Solution(0, 0, event.pop("packed"), event.pop("width"))
            event["cities"] = self._problem.assignment(tour)
        elif packed := event.pop("packed", None):
            solution = Solution(0, 0, packed, event["width"], form)
            costs = self._problem.constraint_costs(solution.values(size))
            violated = np.flatnonzero(costs)
            self._counts[violated] += 1
            self._costs[violated] = costs[violated]
            self._solutions += 1
            sketch, count = solution.sketch(size, SKETCH_SIZE), -(-size // -(-size // SKETCH_SIZE))
            event |= {"sketch": sketch.packed.hex(), "sketched": count}
            if sketch.form == NEIGHBOURS:
                event |= {"sketched": 2 * count, "paired": True}
        elif event["event"] == "stopped":
            event["most_violated"] = self._most_violated()

    def violations(self) -> bytes | None:
        """Return the file of all counts, if there was anything to count."""
        if not self._solutions or not len(self._counts):
            return None
        names = {index: self._problem.name_of(index) for index in self._leading()}
        return violations_file.packed(self._counts, self._solutions, names)

    def _leading(self) -> list[int]:
        seen = np.flatnonzero(self._counts)
        order = np.lexsort((self._costs[seen], self._counts[seen]))
        return list(seen[order[::-1][:MOST_VIOLATED]].tolist())

    def _most_violated(self) -> list[dict[str, Any]]:
        costs, counts = self._costs, self._counts
        return [
            {
                "constraint": self._problem.name_of(index),
                "cost": None if costs[index] == HARD else int(costs[index]),
                "share": int(counts[index]) / self._solutions,
            }
            for index in self._leading()
        ]
