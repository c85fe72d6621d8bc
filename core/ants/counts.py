"""How many ants each colony has. Every ant algorithm has these parameters, a user's too."""

from dataclasses import replace
from typing import Any, Self

from core.parameters import ParameterError, parameter
from core.searcher import Algorithm

MOST_ANTS = 10**6


def ants(default: int) -> Any:
    return parameter(default, "ants in each colony", 1, MOST_ANTS)


class WithAnts(Algorithm):
    has_table = True
    elite_limit = "ants"
    exclusive = ("ants", "total_ants")

    ants: int = ants(10)
    total_ants: int | None = parameter(
        None, "ants of all the colonies together; replaces `ants`", 1, MOST_ANTS
    )

    def split(self, colonies: int) -> list[Self]:
        if self.total_ants is None:
            return [self] * colonies
        each, extra = divmod(self.total_ants, colonies)
        if each == 0:
            cause = f"too few to give {colonies} colonies one each"
            raise ParameterError("total_ants", f"total_ants is {self.total_ants}, {cause}")
        larger = replace(self, ants=each + bool(extra), total_ants=None)
        smaller = replace(self, ants=each, total_ants=None)
        return [larger] * extra + [smaller] * (colonies - extra)

    def resolved(self) -> dict[str, Any]:
        values = super().resolved()
        if self.total_ants is not None:
            del values["ants"]
        return values
