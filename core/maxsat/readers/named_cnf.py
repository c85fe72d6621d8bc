"""Decides whether a file that is named `.cnf` and has no header is a CNF, or has weights after all.

The two differ only in the first number of a clause, its *opener*. One negative opener shows a CNF,
and nearly every CNF has one early on. Only a file without any is looked at to its end.
"""

import re
from collections.abc import Iterable
from itertools import tee
from pathlib import Path
from typing import NamedTuple

import numpy as np

from core import limits
from core.arrays import Integers
from core.reading.text import Pieces
from core.reading.tokens import HARD_MARK, Batch, tokenise

NAMED_CNF = re.compile(r"\.cnf(\.(gz|xz|bz2))*$", re.IGNORECASE)
TELLING_REPEATS = 3  # clauses that hold their opener again; a CNF may have one or two by oversight

AS_WEIGHTS = (
    "the file has no header, and the first number of each clause was read as its weight, since {}; "
    'if it is a CNF, begin it with the line "p cnf VARIABLES CLAUSES"'
)
AS_LITERALS = (
    "the file has no header, and was read as a CNF because of its name; "
    "if the first number of each clause is its weight, name the file .wcnf"
)


class Verdict(NamedTuple):
    weighted: bool
    doubt: str | None = None  # a warning


def judge(path: Path, pieces: Pieces) -> tuple[Verdict, Pieces]:
    """How to read a file without a header, and its text again from the start."""
    if not NAMED_CNF.search(path.name):
        return Verdict(weighted=True), pieces
    ahead, again = tee(pieces)
    weighted, doubt = _by_content(tokenise(path, ahead, None))
    return Verdict(weighted, doubt and f"{path}: {doubt}"), again


def _by_content(batches: Iterable[Batch]) -> Verdict:
    openers, after_zero, held = Openers(), True, 0
    for batch in batches:
        tokens = batch.tokens
        opens, after_zero = np.concatenate([[after_zero], tokens[:-1] == 0]), tokens[-1] == 0
        if HARD_MARK in tokens:
            return Verdict(weighted=True)
        if _has_weight_zero(batch, np.flatnonzero((opens & (tokens == 0))[:-1])):
            return Verdict(True, AS_WEIGHTS.format("one of them is 0"))
        if (tokens[opens] < 0).any():
            return Verdict(weighted=False)
        openers.count(tokens, np.flatnonzero(opens))
        held += len(batch.text)
        limits.require_memory(held, f"{batch.path}: the formula")
    return openers.verdict()


def _has_weight_zero(batch: Batch, zeros: Integers) -> bool:
    """Whether more follows on the line of such a 0. Alone there, it is a CNF's empty clause."""
    return any(b"\n" not in batch.text[batch.offsets[at] : batch.offsets[at + 1]] for at in zeros)


class Openers:
    """What positive openers have in common with the literals that follow them."""

    def __init__(self) -> None:
        self._seen: list[Integers] = [np.zeros(1, np.int64)]
        self._last_variable = 0  # of those that follow an opener
        self._repeats = 0
        self._has_unit = False  # which, with a weight, would be an empty clause

    def count(self, tokens: Integers, firsts: Integers) -> None:
        """Take in a batch. The end of a clause from the batch before is passed over."""
        if not len(firsts):
            return
        lengths, openers = np.diff(firsts, append=len(tokens)), tokens[firsts]
        variables = np.abs(tokens[firsts[0] :])
        variables[firsts - firsts[0]] = 0
        self._seen.append(np.unique(openers))
        self._last_variable = max(self._last_variable, int(variables.max()))
        self._repeats += int(((variables == openers.repeat(lengths)) & (variables > 0)).sum())
        self._has_unit |= bool((lengths[:-1] == 2).any() or (lengths[-1] == 2 and not tokens[-1]))

    def verdict(self) -> Verdict:
        seen = np.unique(np.concatenate(self._seen))
        beyond = seen[seen > self._last_variable]
        # As variables, the openers would leave so many numbers unused.
        skipped = int(beyond[-1]) - self._last_variable - len(beyond) if len(beyond) else 0
        if seen[-1] > limits.VARIABLES or (skipped > self._last_variable and not self._has_unit):
            return Verdict(True, AS_WEIGHTS.format("those numbers go far beyond the variables"))
        if self._repeats >= TELLING_REPEATS and not self._has_unit:
            return Verdict(True, AS_WEIGHTS.format("several clauses hold that number again"))
        return Verdict(False, AS_LITERALS if skipped or self._repeats else None)
