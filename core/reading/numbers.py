"""Numbers as people write them in files."""

import re
from decimal import Decimal

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)


def whole_number(word: str) -> int | None:
    """The value of `12`, `12.0` or `1.2e1`, exactly; None for any other word."""
    if len(word) >= 400 or not NUMBER.fullmatch(word):
        return None
    value = Decimal(word)
    return int(value) if value == int(value) else None
