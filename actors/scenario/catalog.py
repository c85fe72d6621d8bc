"""Everything that a scenario can name: what the packages hold, and what plugins add."""

from collections.abc import Iterator, Mapping
from copy import copy
from itertools import chain

from actors.failures import describe
from actors.scenario.plugins import Plugins
from core.errors import InputError, excerpt, spelled, suggest
from core.members import members_in, packages_for
from core.parameters import Choice, Declaration, declarations
from core.plugins.user_problem import UserProblem
from core.problem import MAX_SAT, Generator, Method
from core.searcher import Algorithm, LocalSearch, Searcher
from topologies.topology import Topology

# Each family, by the scenario key that takes a member of it.
FAMILIES: dict[str, type[Choice]] = {
    "topology": Topology,
    "algorithm": Algorithm,
    "local_search": LocalSearch,
    "instance": Generator,
}


class FamilyMembers(Mapping[str, type[Choice]]):
    """A family's members by name. Where several kinds have a name, MAX-SAT's is meant."""

    def __init__(self, family: type[Choice]) -> None:
        self._family, self._kind = family, MAX_SAT
        self.plugins: dict[str, type[Choice]] = {}

    def __getitem__(self, name: str) -> type[Choice]:
        if member := self.plugins.get(name) or next(self._built_in(str(name)), None):
            return member
        raise KeyError(name)

    def on(self, kind: str) -> "FamilyMembers":
        """Return the same members, where a name means what it does on this kind of problem."""
        members = copy(self)
        members._kind = kind
        return members

    def fitting(self, kind: str) -> dict[str, type[Choice]]:
        """Return the members that apply to a kind of problem, in the order of their names."""
        members = sorted(self.on(kind).items())
        return {n: m for n, m in members if not issubclass(m, Method) or m.takes(kind)}

    def _built_in(self, name: str | None = None) -> Iterator[type[Choice]]:
        packages = ["topologies"] if self._family is Topology else packages_for(self._kind)
        return members_in(packages, self._family, name)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(each.name for each in self._built_in()) | self.plugins)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def namesakes(self, name: str) -> list[type[Choice]]:
        """Return what a name means on any kind of problem."""
        return [self.plugins[name]] if name in self.plugins else list(self._built_in(name))

    def have_key(self, key: str) -> bool:
        """Return whether any member has this parameter."""
        everyone = chain(self.plugins.values(), self._built_in())
        return any(key in declarations(each) for each in everyone)


class Catalog(dict[type[Choice], FamilyMembers]):
    """The members of every family, and the problems that plugins bring."""

    def __init__(self) -> None:
        super().__init__({family: FamilyMembers(family) for family in FAMILIES.values()})
        self.problems: list[type[UserProblem]] = []

    def plugin_classes(self) -> list[type]:
        return [*(c for family in self.values() for c in family.plugins.values()), *self.problems]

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
        taken = self[family].get(member.name)
        if taken and not (taken.yields_to_plugins and member.name not in self[family].plugins):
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
