"""A topology's optional method `receivers`, which picks the targets that get a parcel."""

from collections.abc import Callable, Iterable, Mapping
from inspect import isfunction, isroutine, signature
from numbers import Integral
from types import CodeType
from typing import Any

import numpy as np

from core.errors import excerpt
from core.plugins.contracts import broken_contract
from topologies.parts.parcels import Home
from topologies.topology import Topology

Receivers = Callable[[Home, list[int]], Any]


def receivers_method(topology: Topology) -> Receivers | None:
    """Return the method, if the topology has it. It is known by the names of its parameters, since
    an older plugin may have a parameter or a helper that is called `receivers`."""
    method = _namesake(topology)
    return method if method and [*signature(method).parameters][:2] == ["home", "targets"] else None


def idle_receivers(topology: Topology) -> str | None:
    """Return a warning if a method `receivers` is called neither by us nor by its own class."""
    if not (method := _namesake(topology)) or receivers_method(topology):
        return None
    members = (each for owner in type(topology).__mro__ for each in vars(owner).values())
    if any(_names_receivers(each.__code__) for each in members if isfunction(each)):
        return None
    return str(broken_contract(method, "is used only if its parameters are (self, home, targets)"))


def chosen_receivers(method: Receivers, home: Home, targets: list[int]) -> set[int]:
    """Ask the topology, and check that its answer is a subset of the targets."""
    answer, allowed, chosen = method(home, [*targets]), set(targets), set()
    if isinstance(answer, np.ndarray):
        answer = answer.tolist()
    if type(answer) is not list and (
        not isinstance(answer, Iterable) or isinstance(answer, str | bytes | Mapping)
    ):
        raise broken_contract(method, f"must return a list of its targets, not {excerpt(answer)}")
    for each in answer:
        whole = type(each) is int or (isinstance(each, Integral) and not isinstance(each, bool))
        if not whole or each not in allowed:
            wanted = f"must return only some of its targets {excerpt(targets)}"
            raise broken_contract(method, f"{wanted}, and {excerpt(each)} is not one")
        chosen.add(int(each))
    return chosen


def _namesake(topology: Topology) -> Any:
    is_method = isroutine(getattr(type(topology), "receivers", None))
    method = getattr(topology, "receivers", None) if is_method else None
    return method if callable(method) else None  # a cached property passes for a routine


def _names_receivers(code: CodeType) -> bool:
    inner = (each for each in code.co_consts if isinstance(each, CodeType))
    return "receivers" in code.co_names or any(map(_names_receivers, inner))
