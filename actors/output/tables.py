"""Formats tables as CSV and LaTeX, escaping users' text so that it is never run as code."""

import csv
import io
from collections.abc import Iterable

from actors.output.terminal import printable

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"""
SYMBOLS = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", GREEK.split(), strict=True))
SYMBOLS |= {"≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx", "∞": "infty"}
LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {character: f"{{{character}}}" for character in "[]*"}  # or they join the \\ before them
    | {sign: rf"{{$\{name}$}}" for sign, name in SYMBOLS.items()}  # pdflatex has them only so
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


def csv_line(cells: Iterable[object]) -> str:
    """Format a line of CSV. Text that a spreadsheet would run gets an apostrophe before it."""
    line = io.StringIO()
    csv.writer(line).writerow(f"'{cell}" if _is_formula(cell) else cell for cell in cells)
    return line.getvalue().removesuffix("\r\n") + "\n"


def _is_formula(cell: object) -> bool:
    return isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS)


def latex_text(text: object) -> str:
    return printable(text).translate(LATEX)


def latex_table(rows: list[list[str]], left: int = 1) -> str:
    """Format cells of LaTeX as a tabular for the booktabs package. The first row is the heading."""
    head, *body = (" & ".join(row) + r" \\" for row in rows)
    layout = "l" * left + "r" * (len(rows[0]) - left)
    lines = [rf"\begin{{tabular}}{{{layout}}}", r"\toprule", head, r"\midrule", *body]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])
