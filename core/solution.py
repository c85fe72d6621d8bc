"""The form in which an assignment leaves a searcher."""

import msgspec
import numpy as np

from core.arrays import Integers

# What a solution's values are, which decides how far apart two solutions lie: a value for each
# variable, the items of a cycle in order, or the two neighbours of each of some items in a cycle.
VALUES, CYCLE, UNDIRECTED_CYCLE, NEIGHBOURS = range(4)
WHOLE_BYTES = {8: ">u1", 16: ">u2", 32: ">u4"}  # widths that need no shifting


class Solution(msgspec.Struct, frozen=True, array_like=True):
    """A bit-packed assignment, the number of hard constraints that it breaks, and its cost."""

    broken: int
    cost: int
    packed: bytes
    width: int = 1  # bits for each variable
    form: int = VALUES

    @property
    def rank(self) -> tuple[int, int]:
        """The key by which solutions compare. The lower is the better."""
        return self.broken, self.cost

    @property
    def feasible_cost(self) -> int | None:
        return None if self.broken else self.cost

    def values(self, count: int) -> Integers:
        """Unpack the values of the first `count` variables."""
        if self.width in WHOLE_BYTES:
            return np.frombuffer(self.packed, WHOLE_BYTES[self.width], count).astype(np.int64)
        bits = np.unpackbits(np.frombuffer(self.packed, np.uint8), count=count * self.width)
        values = np.zeros(count, np.int64)
        for place in range(self.width):
            values = 2 * values + bits[place :: self.width]
        return values

    def distance(self, other: "Solution") -> int:
        """The number of variables on which the two differ, or of a tour's edges."""
        if self.width == 1:
            return (int.from_bytes(self.packed) ^ int.from_bytes(other.packed)).bit_count()
        count = 8 * len(self.packed) // self.width
        if self.form in (CYCLE, UNDIRECTED_CYCLE):  # an undirected edge shows at both its ends
            differing = self.sketch(count, count).distance(other.sketch(count, count))
            return differing // 2 if self.form == UNDIRECTED_CYCLE else differing
        own, theirs = self.values(count), other.values(count)
        differs = own != theirs
        if self.form == NEIGHBOURS:
            differs &= own != theirs.reshape(-1, 2)[:, ::-1].ravel()
        return int(np.count_nonzero(differs))

    def sketch(self, size: int, most: int) -> "Solution":
        """A sample of at most so many of its `size` variables. The share of their values on which
        two sketches differ is near that of the distance between the solutions."""
        values, form = self.values(size), NEIGHBOURS if self.form == UNDIRECTED_CYCLE else VALUES
        if self.form != VALUES:
            order, values = values, np.empty((size, 1 + (form == NEIGHBOURS)), np.int64)
            values[order, -1], values[order, 0] = np.roll(order, 1), np.roll(order, -1)
        packed = pack_values(values[:: -(-size // most)].ravel(), self.width)
        return Solution(0, 0, packed, self.width, form)

    def beats(self, other: "Solution | None") -> bool:
        return other is None or (self.broken, self.cost) < (other.broken, other.cost)


def pack_values(values: Integers, width: int) -> bytes:
    """Pack each value into `width` bits, the highest bit first."""
    if width == 1:
        return np.packbits(values).tobytes()
    if width in WHOLE_BYTES:
        return values.astype(WHOLE_BYTES[width]).tobytes()
    return np.packbits(values[:, None] >> np.arange(width - 1, -1, -1) & 1).tobytes()
