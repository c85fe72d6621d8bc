"""The model from which neighbourhoods are made, as Python sees it."""

import numpy as np

from core.arrays import Bytes, Floats, Integers, Rng
from core.compiling.jit import call
from core.maxsat.clauses import Clauses
from core.maxsat.guided.neighbourhoods.balls import Ball, free_ball
from core.maxsat.guided.neighbourhoods.chains import Chains, free_chains
from core.maxsat.guided.neighbourhoods.model import move, new_model, retract
from core.maxsat.guided.neighbourhoods.restriction import Restriction, fix_active, join, restriction


class Current:
    """It keeps no variable active that need not be, so that those left are worth freeing."""

    def __init__(self, clauses: Clauses, active: Bytes) -> None:
        self.clauses, self.model = clauses, new_model(clauses, active)
        self.values = self.model.values
        self.falsified: Integers = np.zeros(0, np.int64)  # the soft clauses that are
        self.cost = 0
        self._chances: Floats = np.zeros(0)

    def move_to(self, values: Bytes) -> None:
        self._flip(np.flatnonzero(values != self.values), np.arange(len(values)))

    def assign(self, variables: Integers, values: Bytes) -> bool:
        """Returns whether anything changed."""
        before = self.values[variables]
        if len(flipped := variables[values != before]):
            self._flip(flipped, variables)
        return bool(len(flipped)) and not np.array_equal(before, self.values[variables])

    def _flip(self, flipped: Integers, region: Integers) -> None:
        model = self.model
        call(move, model, self.clauses, flipped)
        call(retract, model, self.clauses, region)
        self.falsified = model.soft[model.clauses["true"][model.soft] == 0]
        weights = self.clauses.weights[self.falsified]
        self.cost, self._chances = int(weights.sum(dtype=np.uint64)), np.sqrt(weights).cumsum()
        model.now["work"] += len(model.soft) + 2 * len(weights)

    def draw_falsified(self, rng: np.random.Generator) -> int:
        """A clause's chance goes with the root of its weight."""
        return int(self.falsified[self._chances.searchsorted(rng.random() * self._chances[-1])])

    def around(
        self, seed: int, shape: Chains | Ball, size: int, rng: Rng, demands_seed: bool
    ) -> tuple[Restriction, bool]:
        """A neighbourhood of a falsified clause, and whether it got all `size` of its variables."""
        model, clauses = self.model, self.clauses
        if isinstance(shape, Ball):
            freed = call(free_ball, model, clauses, rng, seed, size, shape.tight)
        else:
            freed = call(free_chains, model, clauses, rng, seed, size, shape)
            call(fix_active, model, clauses)
        call(join, model, clauses, self.falsified, isinstance(shape, Chains))
        part = restriction(model, clauses, self.falsified, seed if demands_seed else None)
        return part, freed >= size

    def take_work(self) -> int:
        """The work since the last call."""
        work, self.model.now["work"] = int(self.model.now["work"]), 0
        return work
