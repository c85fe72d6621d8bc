"""Checks that a file without a header was read as its author meant it.

Such a file has no counts to check against, and almost any stream of numbers parses as some formula.
But people write a clause to a line. So where the lines disagree with the clauses, and the file is
not simply wrapped or joined throughout, a 0 is probably missing or out of place.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from core.arrays import INT64_MAX, Bytes, Integers, Record, counters
from core.compiling.jit import inline, kernel, unsigned
from core.maxsat.clause_list import ClauseList
from core.problem import HARD
from core.reading.tokens import NEWLINE, SPACE, Batch, ends_word, is_blank

NARROWEST_WRAP = 40  # characters
NOT_FOUND = -1

LOST_ZERO = "this line lacks the 0 that ends a clause, so the next line was read as more literals"
INNER_ZERO = (
    "a 0 in the middle of this line was read as the end of a clause; "
    "variables are numbered from 1, so none can be 0"
)
NO_HEADER = (
    "the file has no header, so the first number of each clause was read as its weight; "
    'if it is a CNF, begin it with the line "p cnf VARIABLES CLAUSES"'
)


class Layout:
    """Counts the kinds of line in a file as its batches pass.

    An *open* line does not end in 0. It is *suspect* if it and the next would each be a clause but
    for that. A *joined* line has a 0 in its middle, and is *odd* if that makes an empty clause.
    """

    def __init__(self, path: Path, weighted: bool) -> None:
        self._path = path
        self._now = counters(
            *("lines", "open", "suspect", "joined", "odd", "weighted"),
            *("widest", "most_words", "least_overflow", "fewest_open_words"),
        )
        self._now["least_overflow"] = self._now["fewest_open_words"] = INT64_MAX
        self._now["weighted"] = weighted
        self._first: dict[str, int] = {}  # the number of the first line of each kind

    def watch(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        for batch in batches:
            text = np.frombuffer(batch.text, np.uint8)
            tokens = count_lines(text, batch.tokens, batch.offsets, self._now)
            for kind, token in zip(("any", "suspect", "joined", "odd"), (0, *tokens), strict=True):
                if token != NOT_FOUND and kind not in self._first:
                    self._first[kind] = batch.line(token)
            yield batch

    def doubt(self, clauses: ClauseList) -> str | None:
        """A warning with the line and the likely cause, if the file may have been misread."""
        now, path = self._now, self._path
        if now["joined"] and 4 * now["open"] >= now["lines"]:
            return None  # a stream of words, whose lines mean nothing
        if now["suspect"] and not self._is_wrapped():
            return f"{path}:{self._first['suspect']}: {LOST_ZERO}"
        if now["odd"] or 0 < 2 * now["joined"] < now["lines"]:
            return f"{path}:{self._first.get('odd') or self._first['joined']}: {INNER_ZERO}"
        if now["weighted"] and _looks_like_cnf(clauses):
            return f"{path}:{self._first['any']}: {NO_HEADER}"
        return None

    def _is_wrapped(self) -> bool:
        """Whether lines were broken freely, at one width, or after one number of words."""
        now = self._now
        freely = 10 * (now["open"] - now["suspect"]) >= now["suspect"]
        by_width = NARROWEST_WRAP <= now["widest"] < now["least_overflow"]
        by_words = now["open"] > 1 and now["fewest_open_words"] == now["most_words"]
        return bool(freely or by_width or by_words)


def _looks_like_cnf(clauses: ClauseList) -> bool:
    """Whether the weights are more likely literals: a unit clause has become an empty one, and the
    weights fill the gaps among the variables."""
    weights = clauses.weights
    if len(weights) == 0 or weights.min() == HARD:
        return False
    if weights.min() == weights.max() or weights.max() > len(clauses.literals) + len(weights):
        return False
    if weights.min() == 0 or np.diff(clauses.starts).all():
        return False
    numbers = np.union1d(weights, np.abs(clauses.literals))
    return bool(len(numbers) >= 0.8 * numbers[-1])


@kernel
def count_lines(text: Bytes, tokens: Integers, offsets: Integers, now: Record) -> tuple[int, ...]:
    """Count a batch's lines. Returns a token of its first suspect, joined and odd line."""
    suspect = joined = odd = NOT_FOUND
    first, has_inner, is_odd = 0, False, False
    for at in range(len(tokens)):
        is_last = at + 1 == len(tokens)
        if not is_last and not starts_line(text, offsets[unsigned(at + 1)]):
            if tokens[unsigned(at)] == 0 and at > first:
                has_inner = True
                is_odd |= tokens[at + 1] == 0
                if now.weighted:
                    is_odd |= at == first + 1 or (at + 2 < len(tokens) and tokens[at + 2] == 0)
            continue
        width = word_end(text, offsets[at]) - line_start(text, offsets[first])
        now.lines, now.joined, now.odd = now.lines + 1, now.joined + has_inner, now.odd + is_odd
        now.widest, now.most_words = max(now.widest, width), max(now.most_words, at + 1 - first)
        joined = at if has_inner and joined == NOT_FOUND else joined
        odd = at if is_odd and odd == NOT_FOUND else odd
        if tokens[at] != 0 and not is_last:
            overflow = width + 1 + word_end(text, offsets[at + 1]) - offsets[at + 1]
            now.open, now.least_overflow = now.open + 1, min(now.least_overflow, overflow)
            now.fewest_open_words = min(now.fewest_open_words, at + 1 - first)
            if not now.weighted or (at > first and tokens[at + 1] > 0):
                now.suspect, suspect = now.suspect + 1, at if suspect == NOT_FOUND else suspect
        first, has_inner, is_odd = at + 1, False, False
    return suspect, joined, odd


@inline
def starts_line(text: Bytes, position: int) -> bool:
    """Whether only blanks stand between the word at this position and the start of its line."""
    position -= 1
    if position > 0 and text[unsigned(position - 1)] > SPACE:  # as nearly always: a single blank
        return bool(text[unsigned(position)] == NEWLINE)
    while position > 0 and text[unsigned(position)] != NEWLINE and is_blank(text[position]):
        position -= 1
    return bool(text[unsigned(position)] == NEWLINE)


@inline
def line_start(text: Bytes, position: int) -> int:
    while position > 0 and text[unsigned(position - 1)] != NEWLINE:
        position -= 1
    return position


@inline
def word_end(text: Bytes, position: int) -> int:
    while not ends_word(text, position):
        position += 1
    return position
