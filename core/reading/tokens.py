"""Turns the words of an instance file into numbers, a batch at a time, in compiled code."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from core import limits
from core.arrays import INT64_MAX, Bytes, Integers
from core.compiling.intrinsics import eight_bytes, trailing_zeros
from core.compiling.jit import inline, kernel, signed, unsigned
from core.errors import InputError, excerpt
from core.reading.numbers import NUMBER, whole_number
from core.reading.text import Pieces, read_chunks

HARD_MARK = -(2**63)  # `h`, or a weight at or above a top weight that is too large to hold
UNUSUAL = HARD_MARK + 1  # a word that is no short, plain integer, left for Python to parse

NEWLINE, SPACE, PERCENT, HASH, PLUS, MINUS, POINT, ZERO, NINE = b"\n %#+-.09"
EACH_BYTE = 0x0101010101010101
LOWER_CASE, LETTER_C, LETTER_H = 32, ord("c"), ord("h")

# What editors and web pages leave behind, in UTF-8 and then in Latin-1.
LOOKALIKES = {
    **dict.fromkeys(("\ufeff".encode(), "\u200b".encode(), "\u202f".encode()), b" "),
    **dict.fromkeys(("\u2212".encode(), "\u2013".encode()), b"-"),
    **dict.fromkeys(("\xa0".encode(), b"\xa0"), b" "),
}
COMMENT = re.compile(rb"\s*[cC#]")


class Batch(NamedTuple):
    """Some whole lines of a file, or a part of a very long one."""

    path: Path
    first_line: int
    text: bytes
    tokens: Integers
    offsets: Integers  # where each token starts in `text`

    def line(self, token: int) -> int:
        return self.first_line + self.text.count(b"\n", 0, self.offsets[token])

    def word(self, token: int) -> str:
        start = self.offsets[token]
        return self.text[start : start + 400].split()[0].decode(errors="replace")

    def error(self, token: int, message: str) -> InputError:
        return InputError(f"{self.path}:{self.line(token)}: {message}")


def read_lines(path: Path) -> Pieces:
    """A file in pieces that cut no word and no comment."""
    line, rest = 1, b""
    for chunk in read_chunks(path):
        text = rest + chunk
        cut = text.rfind(b"\n") + 1
        if cut == 0 and len(text) > limits.WORD_BYTES:
            if COMMENT.match(text):
                text = b"c"
            elif (cut := max(text.rfind(b" "), text.rfind(b"\t")) + 1) == 0:
                raise InputError(f"{path}:{line}: a word is over a million bytes long")
        text, rest = text[:cut], text[cut:]
        if text:
            yield line, _plain(text)
            line += int(np.count_nonzero(np.frombuffer(text, np.uint8) == NEWLINE))
    if rest:
        yield line, _plain(rest)


def _plain(text: bytes) -> bytes:
    if not text.isascii():
        for lookalike, plain in LOOKALIKES.items():
            text = text.replace(lookalike, plain)
    return text.replace(b"\x1a", b" ")  # how DOS ends a file


def scanned(path: Path, line: int, text: bytes) -> tuple[Batch, bool]:
    """A piece's tokens, some perhaps UNUSUAL, and whether a `%` line ended the file."""
    tokens, offsets = np.empty((2, len(text) // 2 + 1), np.int64)
    count, ended = scan(np.frombuffer(text, np.uint8), tokens, offsets)
    return Batch(path, line, text, tokens[:count], offsets[:count]), ended


def tokenise(path: Path, pieces: Pieces, top: int | None) -> Iterator[Batch]:
    """The batches that hold tokens, up to the end of the file or SATLIB's `%` line."""
    for line, text in pieces:
        batch, ended = scanned(path, line, text)
        parsed: dict[str, int] = {}
        for token in np.flatnonzero(batch.tokens == UNUSUAL).tolist():
            if (word := batch.word(token)) not in parsed:
                parsed[word] = _parse_unusual(batch, token, top)
            batch.tokens[token] = parsed[word]
        if len(batch.tokens):
            yield batch
        if ended:
            return


def _parse_unusual(batch: Batch, token: int, top: int | None) -> int:
    word = batch.word(token)
    value = whole_number(word)
    if value is not None and abs(value) <= INT64_MAX:
        return value
    if value is not None and top is not None and value >= top:
        return HARD_MARK
    if value is not None:
        cause = "is too large: a soft weight must be below 2^63"
    elif NUMBER.fullmatch(word):
        cause = "is not a whole number; scale decimal weights up to integers"
    elif word.lower() == "p":
        cause = "starts a header, but a file has only one, before its clauses"
    elif re.fullmatch(r"[<>=]=?\d*", word):
        cause = "makes a cardinality constraint, as in PySAT's WCNF+ format; encode it as clauses"
    elif word.startswith("<"):
        cause = "is not a number: this looks like a web page, not like an instance"
    else:
        cause = "is not a number; a comment line starts with c"
    raise batch.error(token, f"{excerpt(word)} {cause}")


@kernel
def scan(text: Bytes, tokens: Integers, offsets: Integers) -> tuple[int, bool]:
    """Turn text into tokens. Returns their number, and whether a `%` line ended the file."""
    count, position, starts_line = 0, 0, True
    while position < len(text):
        byte = text[unsigned(position)]
        if is_blank(byte):
            starts_line |= byte == NEWLINE
            position += 1
        elif starts_line and byte == PERCENT:
            return count, True
        elif (byte | LOWER_CASE == LETTER_C or byte == HASH) and (
            starts_line or (tokens[count - 1] == 0 and ends_word(text, position + 1))
        ):
            while position < len(text) and text[unsigned(position)] != NEWLINE:
                position += 1
        else:
            offsets[count] = position
            tokens[count], position = read_word(text, position)
            count += 1
            starts_line = False
    return count, False


@inline
def read_word(text: Bytes, position: int) -> tuple[int, int]:
    """A word's token, and the position after it."""
    first = text[unsigned(position)]
    start = position + (first == MINUS) + (first == PLUS)
    if start + 8 < len(text):
        value, digits = leading_digits(eight_bytes(text, start))
        if digits and is_blank(text[unsigned(start + digits)]):
            return value * (1 - 2 * (first == MINUS)), start + digits
    if first | LOWER_CASE == LETTER_H and ends_word(text, position + 1):
        return HARD_MARK, position + 1
    position = start
    value = 0
    while position < len(text) and ZERO <= text[unsigned(position)] <= NINE:
        value = 10 * value + text[unsigned(position)] - ZERO
        position += 1
    fits = 0 < position - start <= 18  # so many digits cannot overflow
    if position < len(text) and text[unsigned(position)] == POINT:
        position += 1
        while position < len(text) and text[unsigned(position)] == ZERO:
            position += 1
    while not ends_word(text, position):
        position, fits = position + 1, False
    if not fits:
        return UNUSUAL, position
    return -value if first == MINUS else value, position


@inline
def leading_digits(eight: int) -> tuple[int, int]:
    """The value and the count of the digits that eight bytes start with.

    A loop over them would mispredict its end at every other word, so all are taken at once.
    """
    figures = eight ^ unsigned(ZERO * EACH_BYTE)
    above_nine = (figures + unsigned(0x76 * EACH_BYTE) | figures) >> unsigned(7)
    digits = trailing_zeros(above_nine & unsigned(EACH_BYTE)) >> 3
    value = figures << unsigned((64 - 8 * digits) & 63)
    value = (value * unsigned(10) + (value >> unsigned(8))) & unsigned(0x00FF00FF00FF00FF)
    value = (value * unsigned(100) + (value >> unsigned(16))) & unsigned(0x0000FFFF0000FFFF)
    return signed(value * unsigned(10_000) + (value >> unsigned(32))) & 0xFFFFFFFF, digits


@inline
def is_blank(byte: int) -> bool:
    return byte == SPACE or 9 <= byte <= 13


@inline
def ends_word(text: Bytes, position: int) -> bool:
    return position >= len(text) or is_blank(text[unsigned(position)])
