"""`violations.msgpack`: how often each constraint was violated in a run's sampled solutions."""

from pathlib import Path

import msgspec
import numpy as np
from numpy.typing import NDArray

from core.arrays import Integers
from core.errors import InputError

NUMBER = "<u4"


class Violations(msgspec.Struct, frozen=True):
    """Only constraints that were ever violated are listed, since most never are."""

    constraints: int
    solutions: int
    violated: bytes  # their places, from 0
    counts: bytes  # of the solutions that violate each
    names: dict[int, str]  # of the most violated

    def by_place(self) -> tuple[Integers, Integers]:
        places, counts = (np.frombuffer(each, NUMBER) for each in (self.violated, self.counts))
        return places.astype(np.int64), counts.astype(np.int64)


def packed(counts: NDArray[np.uint32], solutions: int, names: dict[int, str]) -> bytes:
    """`counts` has a number for every constraint."""
    places = np.flatnonzero(counts)
    arrays = places.astype(NUMBER).tobytes(), counts[places].astype(NUMBER).tobytes()
    return msgspec.msgpack.encode(Violations(len(counts), solutions, *arrays, names))


def read_violations(path: Path) -> Violations:
    try:
        stored = msgspec.msgpack.decode(path.read_bytes(), type=Violations)
        places, counts = stored.by_place()
        if len(places) != len(counts) or not 0 < stored.solutions >= counts.max(initial=0):
            raise ValueError("its counts do not agree")
        if not len(places) <= stored.constraints > places.max(initial=0):
            raise ValueError("it lists constraints that there are not")
    except (OSError, ValueError, msgspec.DecodeError) as error:
        raise InputError(f"{path}: cannot read the violations: {error}") from None
    return stored
