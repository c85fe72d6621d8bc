"""Names and amounts, whether they come as a file's text or as Python's values."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from math import isfinite
from numbers import Real
from unicodedata import normalize

from core.errors import InputError, excerpt
from core.reading.cells import Numbers


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put the place of a fault before its message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def is_blank(value: object) -> bool:
    """Whether a cell is empty. pandas reads such a one as NaN."""
    return value is None or str(value).strip() in ("", "nan", "NaN", "NaT", "<NA>")


def name(value: object, what: str) -> str:
    if value is None or not str(value).strip():
        raise InputError(f"{what} is empty")
    return normalize("NFC", str(value).strip())  # macOS may split é in two


def number(value: object, what: str, numbers: Numbers) -> Decimal:
    if is_blank(value):
        raise InputError(f"{what} is empty")
    if isinstance(value, str):
        try:
            return numbers.read(value.strip())
        except InputError as error:
            raise InputError(f"{what} {error}") from None
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or not isfinite(value):
        raise InputError(f"{what} {excerpt(value)} is not a number")
    return Decimal(str(float(value) if "/" in str(value) else value))


def amount(value: object, what: str, numbers: Numbers) -> Decimal:
    if (found := number(value, what, numbers)) < 0:
        raise InputError(f"{what} {excerpt(value)} is negative")
    return found
