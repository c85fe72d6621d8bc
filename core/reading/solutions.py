"""Finds the last solution in a solution file, or in a solver's log."""

import re
from pathlib import Path

from core import limits
from core.problem import Line
from core.reading.text import read_text

V_LINE, COMMENT = re.compile(r"[vV](?![^\s\d+-])"), re.compile(r"[cC](\s|$)|#")
NUMERIC = re.compile(r"[+-]?\d[\d.eE+]*")


def solution_lines(path: Path) -> list[Line]:
    """The last group of lines with values. Any other line but a comment or a blank ends a group.

    A line of values starts with `v`, or with a number. If some start with `v`, a group must too.
    A file without values gives one line without words.
    """
    last: list[Line] = []
    ended, needs_v = True, False
    for number, line in enumerate(read_text(path, 12 * limits.VARIABLES).split("\n"), 1):
        line = line.replace("\x1a", "").replace("\u2212", "-").strip()
        if not line or COMMENT.match(line):
            continue
        has_v = bool(V_LINE.match(line))
        words = line[has_v:].replace(",", " ").split()
        if not has_v and ((ended and needs_v) or not _are_values(words)):
            ended = True
            continue
        if ended or (has_v and not needs_v):
            last = []
        last.append((f"{path}:{number}", words))
        ended, needs_v = False, needs_v or has_v
    return last or [(str(path), [])]


def last_of_length(lines: list[Line], length: int, by_character: bool = False) -> list[Line]:
    """The lines of the last solution, if these hold several of this length. Else all of them."""
    counts = [sum(map(len, words)) if by_character else len(words) for _, words in lines]
    if length and sum(counts) % length == 0:
        total = 0
        for first in reversed(range(len(lines))):
            if (total := total + counts[first]) == length:
                return lines[first:]
    return lines


def _are_values(words: list[str]) -> bool:
    """Whether a line is values, perhaps with a mistake, and not prose that starts with a number."""
    numeric = [bool(NUMERIC.fullmatch(word)) for word in words[:20]]
    return numeric[0] and 2 * sum(numeric) >= len(numeric)
