"""The form in which an assignment leaves a searcher."""

import msgspec
import numpy as np

from core.arrays import Integers


class Solution(msgspec.Struct, frozen=True, array_like=True):
    """A bit-packed assignment, the number of hard constraints that it breaks, and its cost."""

    broken: int
    cost: int
    packed: bytes
    width: int = 1  # bits for each variable

    @property
    def rank(self) -> tuple[int, int]:
        """The key by which solutions compare. The lower is the better."""
        return self.broken, self.cost

    @property
    def feasible_cost(self) -> int | None:
        return None if self.broken else self.cost

    def values(self, count: int) -> Integers:
        """Unpack the values of the first `count` variables."""
        bits = np.unpackbits(np.frombuffer(self.packed, np.uint8), count=count * self.width)
        values = np.zeros(count, np.int64)
        for place in range(self.width):
            values = 2 * values + bits[place :: self.width]
        return values

    def distance(self, other: "Solution") -> int:
        """The number of variables on which the two differ."""
        if self.width == 1:
            return (int.from_bytes(self.packed) ^ int.from_bytes(other.packed)).bit_count()
        count = 8 * len(self.packed) // self.width
        return int(np.count_nonzero(self.values(count) != other.values(count)))

    def beats(self, other: "Solution | None") -> bool:
        return other is None or (self.broken, self.cost) < (other.broken, other.cost)


def pack_values(values: Integers, width: int) -> bytes:
    """Pack each value into `width` bits, the highest bit first."""
    if width == 1:
        return np.packbits(values).tobytes()
    return np.packbits(values[:, None] >> np.arange(width - 1, -1, -1) & 1).tobytes()
