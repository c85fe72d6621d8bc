"""The words of a `.wcsp` file."""

from bisect import bisect_right
from collections.abc import Container
from itertools import islice
from pathlib import Path

import numpy as np

from core import limits
from core.arrays import INT64_MAX, Integers
from core.errors import InputError, excerpt
from core.reading.formats import REMARK, WORD
from core.reading.numbers import whole_number
from core.reading.text import Pieces
from core.reading.tokens import UNUSUAL, scanned

HEADER = ("variables", "the largest domain size", "cost functions", "the upper bound")


class Words:
    """A file's header, and all the rest as one array of numbers, traceable to their lines."""

    def __init__(self, path: Path, pieces: Pieces, known: Container[str]) -> None:
        self._path, self._known = path, known
        self._pieces: list[tuple[int, bytes]] = []
        self._firsts: list[int] = []
        self.header: list[int] = []
        self.names: dict[int, str] = {}  # the `known` words, by their position
        self.line_ends: dict[int, int] = {}  # for each of those, the position after its line
        numbers, named, self._last_line = bytearray(), False, 1
        for line, text in pieces:
            if len(self.header) < len(HEADER):
                text, end = REMARK.sub(b"", text), 0
                missing = len(HEADER) - len(self.header) + (not named)
                for found in islice(WORD.finditer(text), missing):
                    self._last_line, end = line + text.count(b"\n", 0, found.start()), found.end()
                    if named:
                        self._enter(found[0].decode(errors="replace"))
                    named = True
                line, text = line + text.count(b"\n", 0, end), text[end:]
            self._pieces.append((line, text))
            self._firsts.append(len(numbers) // 8)
            numbers += self._numbers(line, text).data
            limits.require_memory(3 * len(numbers), f"{path}: the instance")
        if len(self.header) < len(HEADER):
            needs = f"a name, {', '.join(HEADER[:-1])} and {HEADER[-1]}"
            raise InputError(f"{path}:{self._last_line}: the file ends inside its header: {needs}")
        self.numbers = np.frombuffer(numbers, np.int64)

    def _enter(self, word: str) -> None:
        where, value = f"{self._path}:{self._last_line}", whole_number(word)
        if value is None or value < 0:
            what = HEADER[len(self.header)]
            raise InputError(f"{where}: the header needs a number for {what}, not {excerpt(word)}")
        if not self.header and value > limits.VARIABLES:
            limit = f"the limit is {limits.VARIABLES:,}"
            raise InputError(f"{where}: the header declares {value:,} variables, and {limit}")
        self.header.append(value)

    def _numbers(self, line: int, text: bytes) -> Integers:
        """A piece's words as numbers. One that is no whole number stays UNUSUAL, valid nowhere."""
        batch, _ = scanned(self._path, line, text)
        for token in np.flatnonzero(batch.tokens <= UNUSUAL).tolist():
            value = whole_number(batch.word(token))
            if batch.word(token) in self._known:
                first, end = self._firsts[-1], text.find(b"\n", batch.offsets[token])
                self.names[first + token] = batch.word(token)
                after = batch.offsets.searchsorted(end if end >= 0 else len(text))
                self.line_ends[first + token] = first + int(after)
            if value is not None and INT64_MAX <= value < self.header[-1]:
                cause = "is below the upper bound, but past the limit of 2^63 - 2"
                raise batch.error(token, f"{excerpt(batch.word(token))} {cause}")
            batch.tokens[token] = UNUSUAL if value is None else min(max(value, -(2**62)), INT64_MAX)
        self._last_line = batch.line(-1) if len(batch.tokens) else self._last_line
        return batch.tokens

    def word(self, at: int, later: int = 0) -> str:
        """The word at a position, or one further on."""
        piece, _, offset = self._place(at)
        text = b" ".join(text for _, text in self._pieces[piece : piece + 2])
        words = text[offset : offset + 1000].decode(errors="replace").split()
        return words[later] if later < len(words) else ""

    def error(self, at: int, message: str) -> InputError:
        line = self._place(at)[1] if at < len(self.numbers) else self._last_line
        return InputError(f"{self._path}:{line}: {message}")

    def _place(self, at: int) -> tuple[int, int, int]:
        piece = bisect_right(self._firsts, at) - 1
        batch, _ = scanned(self._path, *self._pieces[piece])
        token = at - self._firsts[piece]
        return piece, batch.line(token), int(batch.offsets[token])
