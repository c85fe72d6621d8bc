"""Keeps the operators that allocate as they go from using up the memory that `ulimit` allows."""

import logging

from core.machine import spare_address_space
from core.maxsat.formula import Formula
from core.maxsat.guided.context import SearchStep

# What a local search's ant allocates for a moment, with a solution's copies and its text.
BYTES_PER_CLAUSE, BYTES_PER_VARIABLE = 40, 40
LEAST_BYTES = 2**25  # for Python, and for a library that is loaded late


def headroom(formula: Formula) -> int:
    """The bytes that must stay free, for a colony to go on with its local searches alone."""
    return LEAST_BYTES + BYTES_PER_CLAUSE * formula.clause_count + BYTES_PER_VARIABLE * formula.size


def keeping_free(step: SearchStep, least: int) -> SearchStep:
    """Run an operator, and raise `MemoryError` in it wherever it pauses with fewer bytes free."""
    try:
        while True:
            found = next(step)
            while spare_address_space() < least:
                found = step.throw(MemoryError)
            yield found
    except StopIteration as end:
        return end.value  # type: ignore[no-any-return]


def report_left_out(part: str) -> None:
    logging.getLogger(__name__).warning("warning: memory is short, so guided leaves out %s", part)
