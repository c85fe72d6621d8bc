"""The values that a topology works with: what a colony is, sends, receives and keeps."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import msgspec
import numpy as np

from core.arrays import Floats, Integers
from core.searcher import PheromoneSearcher, Searcher
from core.solution import Solution
from topologies.parts.notes import pack_note, unpack_note
from topologies.parts.signals import relative_entropy

NO_TABLE = "this searcher has no pheromone; let the topology's needs_table return True"


class Parcel(msgspec.Struct, frozen=True, array_like=True):
    """What a colony sends in a round: any of solutions, a pheromone table and a note."""

    solutions: tuple[Solution, ...] = ()
    table: bytes = b""
    finders: tuple[int, ...] = ()  # of the solutions; filled in on sending, for the event log
    _note: bytes = b""  # packed

    @staticmethod
    def of(*solutions: Solution | None, note: Any = None) -> "Parcel":
        given = [each for each in solutions if type(each) is Solution]
        if len(given) < len(solutions) and len(given) + solutions.count(None) < len(solutions):
            raise TypeError("Parcel.of takes solutions; for a list of them, write Parcel.of(*list)")
        return Parcel(tuple(given), b"", (), b"" if note is None else pack_note(note))

    @staticmethod
    def of_table(searcher: Searcher | None) -> "Parcel":
        return Parcel(table=with_table(searcher).table.astype("<f8", copy=False).tobytes())

    def pheromone(self) -> Floats:
        """Return the table as a flat array, row after row."""
        return np.frombuffer(self.table, "<f8")

    @property
    def note(self) -> Any:
        """A fresh copy of the note, or None if it has none."""
        return unpack_note(self._note) if self._note else None

    def __bool__(self) -> bool:
        return bool(self.solutions or self.table or self._note)

    @property
    def size(self) -> int:
        """The payload in bytes. A solution is its packed assignment and two 64-bit costs."""
        solutions = self.solutions
        each = len(solutions[0].packed) + 16 if solutions else 0
        return len(solutions) * each + len(self.table) + len(self._note)


Arrivals = Mapping[int, Parcel]  # by sender, in rising order


class Migrant(NamedTuple):
    """A solution, with the number of the colony that it comes from."""

    sender: int
    solution: Solution


class Home(NamedTuple):
    """A colony, as its topology sees it."""

    number: int
    searcher: Searcher
    size: int  # the variables in a solution
    offered: Parcel  # what it sent in the round being taken in; while offering, in the last round
    improved: bool  # whether its best so far has changed since it last offered
    memory: Any = None  # a dictionary that is this colony's for this run, and starts empty
    rng: Any = None  # this colony's NumPy generator, apart from its search's
    iteration: int = 0
    stagnation: int = 0  # iterations since its best so far last improved
    domains: Integers | None = None  # each variable's number of values, unless all have two
    distance: Callable[[Solution, Solution], int] = Solution.distance  # from 0 to `size`
    record: Callable[[str, float], None] = lambda name, number: None  # adds to a series of its own
    gains: int = 0  # the iterations so far in which its best improved

    @property
    def entropy(self) -> float | None:
        """Of its pheromone: 1 with no preference, 0 once converged, and None without a table."""
        if not isinstance(self.searcher, PheromoneSearcher):
            return None
        return relative_entropy(self.searcher.table, self.domains, self.searcher.used_per_row)


class Intake(NamedTuple):
    """What a colony keeps of the parcels of a round."""

    migrants: tuple[Migrant, ...] = ()  # they take the place of the iteration's best
    table: Floats | None = None  # it replaces the pheromone
    table_from: tuple[int, ...] = ()  # whose tables went into it
    update: bool = True  # whether the iteration's offline update still follows


def with_table(searcher: Searcher | None) -> PheromoneSearcher:
    """Return the searcher, typed as one with pheromone. `needs_table` ensures that it is one."""
    if not isinstance(searcher, PheromoneSearcher):
        raise TypeError(NO_TABLE)
    return searcher
