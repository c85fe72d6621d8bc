"""The limits on input. Each is above anything real, and passing one is bad input."""

from collections.abc import Iterator
from contextlib import contextmanager

from core.errors import InputError
from core.machine import spare_address_space, usable_memory

VARIABLES = 10**8
DOMAIN = 10**6
CITIES, FACILITIES = 10**6, 2000
DISTANCE = 10**12  # and a coordinate, so that any tour's length fits 64 bits
LITERALS = 2**31
CLAUSES = 2**31
SOFT_WEIGHT = 2**64 - 2  # of a formula in all, as in the MaxSAT Evaluation
TOO_HEAVY = "the soft costs can sum to 2^63 - 1 or more, which is past the limit"
UNPACKED_BYTES = 2**35
UNPACKED_RATIO, ANY_RATIO_BYTES = 500, 2**28  # formulas pack by 3 to 100, and bombs by 1,000 up
WORD_BYTES = 2**20
YAML_BYTES = 2**20
YAML_VALUES = 100_000
YAML_DEPTH = 32
TRIALS = 10**6
JOBS = 1024
TABLE_BYTES = 2**26
SERIES = 16  # that a colony may record, and that a report draws
SERIES_NAME = 60  # characters, which fit an axis
SERIES_VALUE = 1e100  # either way from 0, so that no sum or axis overflows
BYTES_PER_COST = 32  # in a weighted CSP's tables: the cost, its penalty, and their making


def require_memory(estimate: int, what: str) -> None:
    """Refuse `what` before it is allocated, if its bytes cannot fit."""
    if estimate > 2**26 and estimate > (available := usable_memory()):
        raise InputError(
            f"{what} needs about {estimate / 1e9:,.1f} GB of memory, "
            f"and this machine allows {available / 1e9:,.1f} GB"
        )


def require_address_space(estimate: int, what: str) -> None:
    """Refuse `what`, if `ulimit` does not let this process allocate so many more bytes."""
    if estimate > (spare := spare_address_space()):
        raise InputError(
            f"{what} needs about {estimate / 1e9:,.2f} GB of memory beyond what is loaded, "
            f"and ulimit leaves {spare / 1e9:,.2f} GB"
        )


@contextmanager
def within_memory(what: str) -> Iterator[None]:
    """Refuse `what`, if an allocation in this block fails although its estimate has passed."""
    try:
        yield
    except MemoryError:
        allowed = f"the {usable_memory() / 1e9:,.1f} GB of memory that this machine allows"
        raise InputError(f"{what} needs more than {allowed}") from None
