"""The solver as Python sees it. This is where its arrays are made, and where they grow."""

from collections.abc import Sequence
from itertools import chain
from math import isqrt

import numpy as np
from numpy.typing import NDArray

from core.arrays import INT64_MAX, Bytes, Indices, Integers
from core.compiling.jit import call
from core.maxsat.cdcl import database, search, state
from core.maxsat.cdcl.database import HEADER
from core.problem import HARD

SPARE = 50_000  # words and watches for the first clauses that are learnt
# Conflicts between two reductions. The gap grows with the root of all conflicts, so that more are
# kept on a hard formula, and with the arena, since a reduction reads all of it.
FIRST_GAP, GAP_PER_ROOT, WORDS_PER_GAP = 2000, 20, 1000


class Solver:
    """Holds a formula's hard clauses, and its soft ones as the costs of literals."""

    def __init__(self, size: int, literals: Indices, starts: Indices, weights: Integers) -> None:
        relaxed = int(np.count_nonzero((weights != HARD) & (starts[1:] - starts[:-1] > 1)))
        places = len(literals) + relaxed
        words = places + HEADER * len(weights)
        self.cdcl = state.new_cdcl(size + relaxed, _roomy(words), _roomy(places))
        self._size, self._now, self._counted = size, self.cdcl.now, 0
        self.add_variables(size + relaxed)
        call(database.add_formula, self.cdcl, literals, starts, weights, size)
        self._compact(forgets=False)
        priced = np.flatnonzero(self.cdcl.costs).astype(np.uint32)
        # The literals that have a cost, the dearest first.
        self.priced: Indices = priced[np.argsort(~self.cdcl.costs[priced], kind="stable")]
        self.cdcl.priced[: len(priced)], self._now["priced"] = self.priced, len(priced)

    @property
    def variables(self) -> int:
        return int(self._now["variables"])

    @property
    def conflicts(self) -> int:
        return int(self._now["conflicts"])

    @property
    def floor(self) -> int:
        """What every assignment pays, beside the costs of its literals."""
        return int(self._now["floor"])

    @property
    def cost(self) -> int:
        """What the model pays. That may be more than its falsified soft clauses weigh."""
        return int(self._now["cost"])

    def costs(self) -> NDArray[np.uint64]:
        """The cost of each literal in `priced`."""
        return self.cdcl.costs[self.priced]

    def paid(self) -> NDArray[np.bool_]:
        """Whether each literal in `priced` is true in the model."""
        return self.cdcl.values[self.priced] > 0

    def take_work(self) -> int:
        """The work since the last call."""
        before, self._counted = self._counted, int(self._now["work"])
        return self._counted - before

    def add_variables(self, count: int) -> None:
        first = self.variables
        if first + count > len(self.cdcl.phases):
            larger = state.new_cdcl(first + count + first // 2 + 100, 0, 0)
            kept = {name: getattr(self.cdcl, name) for name in ("arena", "watches", "now")}
            for name in set(larger._fields) - set(kept):
                old = getattr(self.cdcl, name)
                getattr(larger, name)[: len(old)] = old
            self.cdcl = larger._replace(**kept)
        call(database.add_variables, self.cdcl, count)

    def add(self, clauses: Sequence[Sequence[int]]) -> None:
        """Add hard clauses, of which none holds a variable twice."""
        literals = np.fromiter(chain.from_iterable(clauses), np.uint32)
        starts = np.cumsum([0, *map(len, clauses)], dtype=np.uint32)
        self.restart()
        done = 0
        while (done := call(database.add_clauses, self.cdcl, literals, starts, done)) < len(
            clauses
        ):
            self._compact(forgets=False)

    def restart(self) -> None:
        call(state.backtrack, self.cdcl, 0)

    def limit(self, cost: int) -> None:
        """Accept no model that costs more. A limit can only fall, since clauses rest on it."""
        self._now["refuted"] |= cost < 0
        self._now["limit"] = min(max(cost, 0), int(self._now["limit"]))

    def set_phases(self, values: Bytes, held: bool, cheap: bool = False) -> None:
        call(state.set_phases, self.cdcl, values, held, cheap)

    def decide_first(self, variables: Indices) -> None:
        call(state.bump_all, self.cdcl, variables)

    def assume(self, literals: Indices) -> None:
        call(search.assume, self.cdcl, literals)

    def search(self, work: int, conflicts: int = INT64_MAX) -> bool | None:
        """Whether the assumptions have a model; None if that takes more work or conflicts."""
        work = min(int(self._now["work"]) + work, INT64_MAX)
        conflicts = min(self.conflicts + conflicts, INT64_MAX)
        while (answer := call(search.search, self.cdcl, work, conflicts)) == search.FULL:
            self.restart()
            self._compact(forgets=self.conflicts >= self._now["next_reduction"])
        return None if answer == search.PAUSED else bool(answer == search.MODEL)

    def model(self) -> Bytes:
        return (self.cdcl.values[1 : 2 * self._size : 2] > 0).view(np.uint8)

    def core(self) -> list[int]:
        return list(self.cdcl.learnt[: self._now["learnt"]].tolist())

    def _compact(self, forgets: bool) -> None:
        literals, words = call(database.compact, self.cdcl, forgets), int(self._now["arena"])
        if len(self.cdcl.arena) < _roomy(words) - words // 4:
            arena = np.empty(_roomy(words), np.int32)
            arena[:words] = self.cdcl.arena[:words]
            self.cdcl = self.cdcl._replace(arena=arena)
        if len(self.cdcl.watches) < 2 * literals:
            self.cdcl = self.cdcl._replace(watches=np.empty(_roomy(literals), state.WATCH))
        call(database.rewatch, self.cdcl)
        if forgets or not self._now["next_reduction"]:
            gap = FIRST_GAP + GAP_PER_ROOT * isqrt(self.conflicts) + words // WORDS_PER_GAP
            self._now["next_reduction"] = self.conflicts + gap


def _roomy(needed: int) -> int:
    """Pages that are never written cost no memory, so room is cheap."""
    return 4 * needed + SPARE
