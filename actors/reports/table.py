"""A table of a report, for its page, a terminal or a notebook."""

from collections.abc import Container
from html import escape
from typing import NamedTuple

from actors.output.terminal import columns, printable


class Table(NamedTuple):
    title: str
    rows: list[list[str]]  # the first is the heading
    left: int = 1  # columns of text, before those of numbers
    folded: bool = False
    bold: Container[tuple[int, int]] = ()  # cells, by row and column; the heading is row 0
    remark: str = ""
    printed: bool = True  # whether the command shows it too

    def lines(self) -> list[str]:
        rows = [list(map(printable, row)) for row in self.rows]
        return [printable(self.title), *columns(rows, self.left)]

    def as_html(self) -> str:
        """Return a bare table, which takes its style from a notebook."""
        head, *body = ([escape(printable(cell)) for cell in row] for row in self.rows)
        rows = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in body)
        return (  # the classes keep a notebook from reading a name with $ as mathematics
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{escape(printable(self.title))}</caption>"
            f"<thead><tr><th>{'</th><th>'.join(head)}</th></tr></thead><tbody>{rows}</tbody></table>"
        )
