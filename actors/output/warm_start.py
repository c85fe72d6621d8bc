"""What colonies start from: one solution for all, or each one's own state from an earlier run."""

from hashlib import sha256
from pathlib import Path

import msgspec
import numpy as np

from actors.messages import Pheromone
from core.errors import InputError
from core.searcher import PheromoneSearcher, Searcher
from core.solution import Solution


class Saved(msgspec.Struct, frozen=True):
    """The state of a colony or the hub at the end of a run."""

    best: Solution | None
    algorithm: str = ""
    pheromone: Pheromone | None = None

    def restore(self, searcher: Searcher, algorithm: str) -> None:
        """Another algorithm's pheromone would mean something else, so it is left out."""
        if self.best:
            searcher.start_from(self.best)
        if (
            self.pheromone
            and algorithm == self.algorithm
            and isinstance(searcher, PheromoneSearcher)
        ):
            shape, table = self.pheromone.shape, self.pheromone.table
            if searcher.table.shape == shape:
                searcher.table[:] = np.frombuffer(table, "<f8").reshape(shape)


class WarmStart(msgspec.Struct, frozen=True):
    colonies: list[Saved]  # dealt to the new colonies in turn
    hub: Saved | None = None
    checksum: str = ""  # of the instance, if this comes from a run

    @property
    def solution(self) -> Solution | None:
        """The one solution that all start from, if this does not come from a run."""
        return None if self.checksum else self.colonies[0].best

    def of(self, colony: int) -> Saved:
        return self.colonies[colony % len(self.colonies)]

    def packed(self) -> bytes:
        return msgspec.msgpack.encode(self)

    def identity(self) -> str:
        """Stored studies are known by this, from before a solution had its `form`."""
        if self.solution:
            return self.solution.packed.hex()
        plain = msgspec.msgpack.decode(self.packed())
        for each in filter(None, [*plain["colonies"], plain["hub"]]):
            each["best"] = each["best"] and each["best"][:4]
        return sha256(msgspec.msgpack.encode(plain)).hexdigest()


def read_saved(path: Path) -> WarmStart:
    try:
        start = msgspec.msgpack.decode(path.read_bytes(), type=WarmStart)
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None
    except msgspec.DecodeError as error:
        raise InputError(f"{path}: the file is damaged: {error}") from None
    if not start.colonies:
        raise InputError(f"{path}: the file is damaged: it holds no colony")
    return start
