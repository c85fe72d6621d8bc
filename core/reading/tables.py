"""Reads a CSV file as any spreadsheet saves it: with any delimiter, title rows and empty rows."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from core import limits
from core.errors import InputError, excerpt, listing, nearest
from core.reading.text import read_text

DELIMITERS = ",;\t|"

Rows = list[tuple[int, list[str]]]  # each with its line


class Table(NamedTuple):
    delimiter: str
    rows: list[tuple[int, dict[str, str]]]  # each with its line, and its cells by column
    unread: list[str]  # the headings of the other columns


def rows_by_delimiter(path: Path) -> Iterator[tuple[str, Rows]]:
    """Yield a file's rows as each possible delimiter would split them."""
    text = read_text(path, limits.TABLE_BYTES).replace("\x1a", "")
    for delimiter in DELIMITERS:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            yield delimiter, [(reader.line_num, [each.strip() for each in row]) for row in reader]
        except csv.Error as error:
            raise InputError(f"{path}:{reader.line_num}: {error}") from None


def column_name(heading: str) -> str:
    """Return a heading in one spelling: "Best-cost (-1 if not known)" becomes best_cost."""
    words = re.split(r"[(\[]", heading.lower(), maxsplit=1)[0]
    return "_".join(re.findall(r"[a-z]+", words))


def read_table(path: Path, required: Sequence[str], optional: Sequence[str]) -> Table:
    """Read the rows below the first that names all the required columns."""
    best: tuple[int, int, list[str]] = (0, 1, [])  # the row that names the most of them
    for delimiter, rows in rows_by_delimiter(path):
        for position, (line, cells) in enumerate(rows):
            header = [_as_one_of([*required, *optional], each) for each in cells]
            if (named := len(set(required) & set(header))) == len(required):
                body = _body(path, header, rows[position:], [*required, *optional])
                unread = [each for each, name in zip(cells, header, strict=True) if not name]
                return Table(delimiter, body, list(filter(None, unread)))
            best = max(best, (named, line, header), key=lambda each: each[0])
    _, line, header = best
    lacking = listing((each for each in required if each not in header), len(required))
    raise InputError(f"{path}:{line}: the header lacks {lacking}; it needs {', '.join(required)}")


def misspelt(table: Table, optional: Sequence[str]) -> Iterator[str]:
    """Yield a warning for each unread column that looks meant as an optional one."""
    for heading in table.unread:
        if meant := nearest(heading, optional):
            yield f'the column {excerpt(heading)} is not read; did you mean "{meant}"?'


def _as_one_of(columns: list[str], heading: str) -> str:
    """Max Hops, maxHops and max-hops are all max_hops. A heading with a digit is another column."""
    spelt = "" if re.search(r"^[^(\[]*\d", heading) else column_name(heading).replace("_", "")
    return next((each for each in columns if each.replace("_", "") == spelt), "")


def _body(
    path: Path, header: list[str], rows: Rows, columns: list[str]
) -> list[tuple[int, dict[str, str]]]:
    (first, headings), body = rows[0], []
    if twice := [each for each in columns if header.count(each) > 1]:
        raise InputError(f"{path}:{first}: there are two columns called {twice[0]}")
    for line, cells in rows[1:]:
        if any(cells[len(header) :]):
            count = f"{len(cells)} cells, and the header has {len(header)}"
            raise InputError(f"{path}:{line}: the row has {count}; quote a cell with a delimiter")
        if any(cells) and cells[: len(headings)] != headings:
            body.append((line, dict.fromkeys(columns, "") | dict(zip(header, cells, strict=False))))
    return body
