"""Steps through the scope and the parameters of a `.wcsp` file's global functions."""

from collections.abc import Callable

from core.arrays import Integers
from core.reading.tokens import UNUSUAL

Fault = Callable[[int, str], Exception]  # of a position, and what is wrong with the word there


class Cursor:
    def __init__(self, numbers: Integers, domains: Integers, fault: Fault) -> None:
        self._numbers, self.domains, self.fault = numbers, domains, fault
        self.at = 0  # the position of the next word

    def scope(self, first: int, arity: int) -> list[int]:
        """Read the scope that begins at `first`, and go on to the word after the keyword."""
        self.at = first
        scope = [self._variable() for _ in range(arity)]
        self.at += 2
        return scope

    def number(self) -> int:
        self.at += 1
        if self.at > len(self._numbers) or self._numbers[self.at - 1] == UNUSUAL:
            raise self.refuse("is not a whole number")
        return int(self._numbers[self.at - 1])

    def natural(self, what: str = "a count") -> int:
        if (number := self.number()) < 0:
            raise self.refuse(f"is negative, where the function needs {what}")
        return number

    def refuse(self, cause: str) -> Exception:
        """The error for the word that was read last."""
        return self.fault(self.at - 1, cause)

    def _variable(self) -> int:
        variable, last = self.number(), len(self.domains) - 1
        if not 0 <= variable <= last:
            raise self.refuse(f"is not a variable: they are numbered from 0 to {last}")
        if self.domains[variable] < 0:
            raise self.refuse("has an interval for its domain, which is not supported")
        return variable
