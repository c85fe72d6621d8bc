"""Fits tables to a paper's column or page. They need only the package booktabs.

Widths are estimated, in points, for Computer Modern at 9 points. That is `\\footnotesize` in a
document of 11 points, and wider than Times. Names are wrapped, and never scaled or cut.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from math import ceil
from typing import NamedTuple

from actors.output.tables import latex_table, latex_text

COLUMN = 3.15  # inches: a little under a column of LaTeX's article, and of IEEE's and ACM's
TEXT = 340.0  # points: a little under the text of an article of one column
WIDEST_OF_TWO = 260.0  # points, of a column that has another beside it
GUTTER = 6.0  # between two columns
PAGE_LINES = 42  # a longer table goes on in another
LETTER = r"\{\$\\\w+\$\}|\\[a-z]+\{\}|\\.|\{.\}|."  # one of a user's, as LaTeX
WIDTHS = {"ijl.,:;'[]| ": 2.6, "frst()-": 3.7, "mwMW%+=<±": 7.8}  # of letters; see `width_of`


class Page(NamedTuple):
    """Where tables go."""

    name: str  # for their labels
    inches: float | None = None  # of a column, if the user has said

    @property
    def points(self) -> float:
        return 72.27 * (self.inches or COLUMN)

    @property
    def points_across(self) -> float:
        """The width of the whole text. Without a word from the user, it may have one column."""
        two_columns = self.inches is not None and self.points < WIDEST_OF_TWO
        return 2 * self.points if two_columns else max(self.points, TEXT)

    def label(self, table: str, part: int) -> str:
        words = [*re.findall("[A-Za-z0-9]+", self.name), table, *[str(part)] * (part > 1)]
        return rf"\label{{tab:{'-'.join(words)}}}"


def name(text: object) -> str:
    """Return a user's name as LaTeX, with spaces for underscores."""
    return latex_text(re.sub(r"(?<=[^\W_])_(?=[^\W_])", " ", str(text)))


def width_of(cell: str) -> float:
    """Estimate the width of a cell of LaTeX."""
    text = re.sub(r"\\(textbf|,)|(?<!\\)[${}]", "", cell)
    text = re.sub(r"\\(\W)", r"\1", re.sub(r"\\[A-Za-z]+", "±", text))
    if "$" in cell:
        text = text.replace("-", "+")  # a minus is as wide
    points = sum(
        next((w for some, w in WIDTHS.items() if letter in some), 7 if letter.isupper() else 4.7)
        for letter in text
    )
    return (points + 1.6 * cell.count(r"\,")) * (1.15 if r"\textbf" in cell else 1)


def widest_word(cells: Iterable[str]) -> float:
    return max(width_of(word) for cell in cells for word in cell.split(" "))


def widths(rows: Sequence[Sequence[str]]) -> list[float]:
    return [max(map(width_of, column)) + GUTTER for column in zip(*rows, strict=True)]


def wrapped(cell: str, points: float, side: str = "right", anchor: str = "t") -> str:
    """Return a name in lines of some width. `side` is the ragged one."""
    if width_of(cell) <= points:
        return cell
    words = " ".join(_broken(word, points) for word in cell.split(" "))
    return rf"\parbox[{anchor}]{{{points:.0f}pt}}{{\ragged{side}\strut {words}\strut}}"


def _broken(word: str, points: float) -> str:
    """Let a word that is too wide break after its signs, or else anywhere."""
    if width_of(word) <= points:
        return word
    parts = re.split(r"(?<=[-./=])(?=.)", word)
    pieces = ([part] if width_of(part) <= points else re.findall(LETTER, part) for part in parts)
    return r"\allowbreak{}".join(piece for each in pieces for piece in each)


def pages(body: list[list[str]], name_width: float) -> Iterator[list[list[str]]]:
    """Split rows into those of one float each, and wrap their first cells."""
    rows: list[list[str]] = []
    lines = 0
    for first, *rest in body:
        width = width_of(first)
        needed = 1 if width <= name_width else ceil(1.3 * width / name_width)  # lines end early
        if rows and lines + needed > PAGE_LINES:
            yield rows
            rows, lines = [], 0
        rows.append([wrapped(first, name_width), *rest])
        lines += needed
    yield rows


def floating(rows: list[list[str]], left: int, caption: str, label: str, across: bool) -> str:
    """Return a table with its caption. One that goes `across` spans both columns of a page."""
    kind = "table*" if across else "table"
    style = rf"\footnotesize\setlength{{\tabcolsep}}{{{GUTTER / 2:.0f}pt}}"
    opening = [rf"\begin{{{kind}}}", r"\centering", rf"\caption{{{caption}}}", label, r"\smallskip"]
    return "\n".join([*opening, style, latex_table(rows, left) + rf"\end{{{kind}}}", ""])
