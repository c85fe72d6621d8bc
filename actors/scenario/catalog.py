"""Everything that a scenario can name: what the packages hold, and what plugins add."""

import pkgutil
from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from itertools import chain
from types import ModuleType
from typing import Any, TypeVar

from actors.failures import describe
from actors.scenario.plugins import Plugins
from core.errors import InputError, excerpt, spelled, suggest
from core.parameters import Choice, Declaration, declarations
from core.plugins.user_problem import UserProblem
from core.problem import Generator, Method
from core.searcher import Algorithm, LocalSearch, Searcher
from topologies.topology import Topology

C = TypeVar("C", bound=Choice)

# Each family, by the scenario key that takes a member of it.
FAMILIES: dict[str, type[Choice]] = {
    "topology": Topology,
    "algorithm": Algorithm,
    "local_search": LocalSearch,
    "instance": Generator,
}
# The modules and packages that define each family's members. A module in one of these packages is
# all that it takes to add a member. MAX-SAT's come first, so that its runs import no others.
SOURCES: dict[type[Choice], list[str]] = {
    Topology: ["topologies"],
    Algorithm: [
        *(f"core.maxsat.{each}" for each in ("ants", "guided", "rivals", "trees")),
        "core.wcsp.methods",
    ],
    LocalSearch: ["core.maxsat.local_searches"],
    Generator: ["core.maxsat.generators", "core.wcsp.generators"],
}


class FamilyMembers(Mapping[str, type[Choice]]):
    """A family's members by name. Modules are imported only until the name is found."""

    def __init__(self, family: type[Choice]) -> None:
        self._family = family
        self.plugins: dict[str, type[Choice]] = {}

    def __getitem__(self, name: str) -> type[Choice]:
        if member := self.plugins.get(name) or next(_named(self._family, name), None):
            return member
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(each.name for each in _built_in(self._family)) | self.plugins)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def have_key(self, key: str) -> bool:
        """Return whether any member has this parameter."""
        everyone = chain(self.plugins.values(), _built_in(self._family))
        return any(key in declarations(each) for each in everyone)


class Catalog(dict[type[Choice], FamilyMembers]):
    """The members of every family, and the problems that plugins bring."""

    def __init__(self) -> None:
        super().__init__({family: FamilyMembers(family) for family in SOURCES})
        self.problems: list[type[UserProblem]] = []

    def add(self, origin: str, member: type) -> bool:
        """Add a plugin's class. Return whether it is a topology, an algorithm or a problem."""
        if issubclass(member, UserProblem):
            if member.cost is not UserProblem.cost and member not in self.problems:
                self.problems.append(member)
            return member in self.problems
        family = next((each for each in (Topology, Algorithm) if issubclass(member, each)), None)
        if family is None or "name" not in vars(member) or not issubclass(member, Choice):
            return False
        try:
            if "name" in declarations(member):
                raise TypeError(f'write name = "{member.name}", without a type')
        except Exception as error:
            raise InputError(f"{origin}: the plugin failed to load: {describe(error)}") from None
        if member.name in self[family]:
            raise InputError(f'{origin}: there already is a {family.noun} "{member.name}"')
        self[family].plugins[member.name] = member
        for problem in member.solved() if issubclass(member, Method) else ():
            if isinstance(problem, type):
                self.add(origin, problem)
        return True


def load_catalog(plugins: Plugins | None = None) -> Catalog:
    catalog = Catalog()
    for origin, classes in plugins.defined() if plugins else ():
        added = [catalog.add(origin, each) for each in classes]
        if not any(added) and not (len(classes) == 1 and issubclass(classes[0], Searcher)):
            wanted = "no topology or algorithm with a name, and no problem with a cost"
            raise InputError(f"{origin}: the plugin defines {wanted}")
    return catalog


def declared_parameters(key: str, name: str) -> dict[str, Declaration]:
    """Return the parameters of a choice, as in `declared_parameters("algorithm", "max_min")`."""
    if key not in FAMILIES:
        raise InputError(f"unknown key {excerpt(key)}; {suggest(key, FAMILIES)}")
    members = FamilyMembers(FAMILIES[key])
    if (name := spelled(name, members)) not in members:
        raise InputError(f"unknown {FAMILIES[key].noun} {excerpt(name)}; {suggest(name, members)}")
    return dict(declarations(members[name]))


def implementation(algorithm: Algorithm, kind: str) -> Algorithm:
    """Return the algorithm's namesake for this kind of problem, or itself if there is no other."""
    if not algorithm.takes(kind):
        for other in _named(Algorithm, algorithm.name):
            if other.takes(kind):
                return other(**vars(algorithm))
    return algorithm


def applies(member: type[Choice], kind: str) -> bool:
    """Return whether a member, or another class of its name, solves this kind of problem."""
    others = _named(Algorithm, member.name) if issubclass(member, Algorithm) else ()
    return issubclass(member, Method) and any(each.takes(kind) for each in (member, *others))


def _named(family: type[C], name: str) -> Iterator[type[C]]:
    return (each for each in _built_in(family, name) if each.name == name)


def _built_in(family: type[C], wanted: str = "") -> Iterator[type[C]]:
    """Yield a family's classes, importing them as needed. Modules named `wanted` come first."""
    for source in sorted(SOURCES[family], key=lambda each: not each.endswith(f".{wanted}")):
        for module in sorted(_modules(source), key=lambda each: not each.endswith(f".{wanted}")):
            yield from _defined_in(import_module(module), family)  # type: ignore[arg-type]


@cache
def _modules(source: str) -> list[str]:
    found = pkgutil.iter_modules(getattr(import_module(source), "__path__", []))
    return [f"{source}.{each.name}" for each in found] or [source]


@cache
def _defined_in(module: ModuleType, family: Any) -> list[Any]:
    classes = [each for each in vars(module).values() if isinstance(each, type)]
    own = [each for each in classes if each.__module__ == module.__name__ and "name" in vars(each)]
    return [each for each in own if issubclass(each, family)]
