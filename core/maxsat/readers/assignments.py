"""Reads a formula's assignment from a solution file, as digits or as literals."""

import re

import numpy as np

from core.arrays import Bytes
from core.errors import InputError, excerpt
from core.problem import Line
from core.reading.solutions import last_of_length

DIGITS, LITERAL = re.compile(r"[01]*"), re.compile(r"[+-]?[0-9]{1,18}")


def read_assignment(lines: list[Line], variables: int) -> Bytes:
    """Read a solution's lines into a value for each variable, variable 1 first."""
    words = [word for _, each in last_of_length(lines, variables, True) for word in each]
    digits = "".join(words)
    if DIGITS.fullmatch(digits) and len(digits) == variables:
        return np.frombuffer(digits.encode(), np.uint8) - np.uint8(ord("0"))
    if not words:
        raise InputError(f"{lines[0][0]}: the file holds no assignment")
    if DIGITS.fullmatch(digits) and words != ["1", "0"]:
        count = f"{len(digits):,} values, and the instance has {variables:,} variables"
        raise InputError(f"{lines[0][0]}: the assignment has {count}")
    return _from_literals(lines, variables)


def _from_literals(lines: list[Line], variables: int) -> Bytes:
    """The values that the last list of DIMACS literals gives. Variables left out are false."""
    given: dict[int, bool] = {}
    ended = False
    for line, words in lines:
        for place, word in enumerate(words):
            if not LITERAL.fullmatch(word) or abs(literal := int(word)) > variables:
                cause = f"is not a literal of the instance's {variables:,} variables"
                raise InputError(f"{line}: {excerpt(word)} {cause}")
            if place == 0 and abs(literal) in given:  # this line may start another solution
                starts_again = len(given) > 1 and abs(literal) == next(iter(given))
                given = {} if ended or starts_again or len(given) == variables else given
            if literal and given.setdefault(abs(literal), literal > 0) != (literal > 0):
                raise InputError(f"{line}: variable {abs(literal)} is both true and false")
            ended = literal == 0
    values = np.zeros(variables, np.uint8)
    values[[variable - 1 for variable, true in given.items() if true]] = 1
    return values
