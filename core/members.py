"""Finds the classes that a scenario can name, and imports only the modules that define them.

A class is found by its line `name = "..."`, so a module is all that it takes to add one.
"""

import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from core.parameters import Choice, declarations
from core.problem import MAX_SAT, Method
from core.problems import FOLDERS

C = TypeVar("C", bound=Choice)
M = TypeVar("M", bound=Method)

ROOT = Path(__file__).parent.parent
SHARED = ("core.ants", "core.methods")
NAME_LINE = re.compile(rb'^    name = "(\w+)"', re.MULTILINE)


def packages_for(kind: str = MAX_SAT) -> list[str]:
    """Return where methods and generators are, with a kind's own first and then the shared."""
    return list(dict.fromkeys([FOLDERS.get(kind, SHARED[0]), *SHARED, *FOLDERS.values()]))


def members_in(packages: list[str], family: type[C], name: str | None = None) -> Iterator[type[C]]:
    """Yield a family's classes, or those of one name."""
    for package in packages:
        for module, names in _names_in(package).items():
            if name is None or name in names:
                found = _defined_in(module, family)  # type: ignore[arg-type]
                yield from (each for each in found if name in (None, each.name))


@cache
def class_for(method: Any, kind: str) -> Any:
    """Return the class of a method's name that solves a kind. A plugin's is never replaced."""
    if not method.__module__.startswith("core.") or "name" not in vars(method):
        return method
    own = packages_for(kind)[: 1 + len(SHARED)]
    namesakes = (each for each in members_in(own, Method, method.name) if each.noun == method.noun)
    return next((each for each in namesakes if each.takes(kind)), method)


def version_for(method: M, kind: str) -> M:
    """Return a method with the same parameters, made of the classes that solve a kind."""
    owner: Any = type(method)
    owner = class_for(owner, kind)
    values = {key: getattr(method, key) for key in declarations(owner) if hasattr(method, key)}
    parts = {k: version_for(v, kind) for k, v in values.items() if isinstance(v, Method)}
    same = owner is type(method) and all(parts[key] is values[key] for key in parts)
    return method if same else owner(**values | parts)


@cache
def _names_in(package: str) -> dict[str, list[str]]:
    files = sorted(ROOT.joinpath(*package.split(".")).rglob("[a-z]*.py"))
    found = {file: NAME_LINE.findall(file.read_bytes()) for file in files}
    return {
        ".".join(file.relative_to(ROOT).with_suffix("").parts): [each.decode() for each in names]
        for file, names in found.items()
        if names
    }


@cache
def _defined_in(module: str, family: Any) -> list[Any]:
    classes = [each for each in vars(import_module(module)).values() if isinstance(each, type)]
    own = [each for each in classes if each.__module__ == module and "name" in vars(each)]
    return [each for each in own if issubclass(each, family)]
