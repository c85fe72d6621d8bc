"""Builds a `Scenario` from a document. Every fault is reported with its file and line."""

import os
import secrets
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from actors.failures import Warn
from actors.scenario import document as documents
from actors.scenario.catalog import Catalog
from actors.scenario.cluster import ONE_MACHINE, PRESETS, Cluster, fitted
from actors.scenario.document import Document, Place
from actors.scenario.model import Instance, Scenario
from actors.scenario.overrides import Editor, Override
from actors.scenario.shipped import SCENARIOS, locate
from actors.transport import transport_of
from core.errors import InputError, excerpt, nearest, spelled, suggest
from core.maxsat.clause_list import ClauseList
from core.members import version_for
from core.parameters import Choice, ParameterError, Parameters, declarations
from core.problem import MAX_SAT, Generator, Method
from core.problems import kind_named, likely_kind
from core.searcher import Algorithm

P = TypeVar("P", bound=Parameters)
Source = str | os.PathLike[str] | Mapping[str, Any]


def open_scenario(source: Source, folder: Path = Path()) -> Document:
    """Return the document of a path, a shipped name or a mapping. Paths start from `folder`."""
    if isinstance(source, Mapping):
        return resolve_paths(documents.from_python(source, "scenario"), folder)
    path = locate(source, folder, SCENARIOS, "scenario")
    return resolve_paths(documents.from_file(path), path.parent)


def resolve_paths(document: Document, folder: Path) -> Document:
    """Check that a scenario's document is a mapping, and make its paths start from `folder`."""
    if not isinstance(document.data, dict):
        found = "it is empty" if document.data is None else f"this is {excerpt(document.data)}"
        raise document.error((), f"a scenario is a mapping, with keys like instance; {found}")
    if isinstance(name := document.data.get("instance"), str):
        document.data["instance"] = str(file_in(folder, name))
    if isinstance(text := document.data.get("initial"), str):
        document.data["initial"] = initial_in(folder, text)
    return document


def initial_in(folder: Path, text: str) -> str | list[int]:
    """Return the path that `initial` names. Text of 0 and 1 that names none is an assignment."""
    is_assignment = documents.DIGITS.fullmatch(text) and not os.path.lexists(folder / text)
    return list(map(int, text)) if is_assignment else str(file_in(folder, text))


def file_in(folder: Path, name: str) -> Path:
    """Resolve a path from `folder`, allowing for `~` and for the backslashes of Windows."""
    name = os.path.expanduser(name)  # noqa: PTH111 (Path's raises for an unknown user)
    if os.path.lexists(folder / name):
        return folder / name
    for part in Path(name.replace("\\", "/")).parts:
        folder = _entry(folder, part)
    return folder


def _entry(folder: Path, name: str) -> Path:
    """Find a name in a folder. Reading YAML made its odd spaces plain, but a file keeps its own."""
    if not os.path.lexists(folder / name):
        with suppress(OSError, ValueError):
            for entry in sorted(folder.iterdir()):
                if entry.name.translate(documents.SPACES) == name:
                    return entry
    return folder / name


def read_scenario(
    document: Document,
    overrides: Iterable[Override],
    catalog: Catalog,
    warn: Warn,
    instance: Instance | None = None,
) -> Scenario:
    """Apply the overrides to `document`, in place, and build the scenario from it."""
    editor = Editor(document, catalog, warn)
    for override in overrides:
        editor.apply(override)
    return Builder(document, catalog).scenario(instance)


class Builder:
    """Makes checked objects from the blocks of a document."""

    def __init__(self, document: Document, catalog: Catalog) -> None:
        self._document, self._catalog, self._kind = document, catalog, MAX_SAT

    def scenario(self, instance: Instance | None, kind: str | None = None) -> Scenario:
        """Names and defaults depend on the kind. It is a guess until the instance is loaded."""
        self.check_keys(self._document.data, (), declarations(Scenario), "the scenario")
        if instance is None:
            instance = self.instance(self._document.data.get("instance"), ("instance",))
        return replace(self.without_instance(kind or likely_kind(instance)), instance=instance)

    def without_instance(self, kind: str) -> Scenario:
        """Build a scenario for problems of a kind that its caller makes or is sent."""
        self._kind, given = kind, dict(self._document.data)
        given["instance"], given["algorithm"] = None, self._algorithms(given.get("algorithm"))
        if given.get("cluster") is not None or transport_of(given).simulated:
            given["cluster"] = self._cluster(given.get("cluster"))
        given["initial"] = self._initial(given.get("initial"))
        if given.get("seed") is None:
            given["seed"] = secrets.randbelow(2**31)
        scenario = self.parameters(Scenario, given, (), "the scenario")
        topology = fitted(scenario.topology, scenario.cluster or ONE_MACHINE, scenario.colonies)
        return scenario if topology is scenario.topology else replace(scenario, topology=topology)

    def instance(self, given: Any, place: Place) -> Instance:
        if isinstance(given, ClauseList):
            return given
        if isinstance(given, dict):
            generator: Generator = self.choice(Generator, given, place, None)
            return generator
        if not isinstance(given, str) or not given:
            message = f"instance must be a file or a generator, not {excerpt(given)}"
            raise self._document.error(place, message)
        if not os.path.exists(given):  # noqa: PTH110 (Path's raises for a name that is too long)
            raise self._document.error(place, f"there is no instance file {given}")
        return Path(given)

    def _initial(self, given: Any) -> Any:
        if isinstance(given, list):
            return [int(each) if isinstance(each, bool) else each for each in given]
        return initial_in(Path(), given) if isinstance(given, str) else given

    def _cluster(self, given: Any) -> Cluster:
        given = spelled(given, PRESETS)
        if isinstance(given, str) and given not in PRESETS:
            message = f"unknown cluster {excerpt(given)}; {suggest(given, PRESETS)}"
            raise self._document.error(("cluster",), message)
        block = PRESETS[given] if isinstance(given, str) else given
        return self.parameters(Cluster, block, ("cluster",), "cluster")

    def _algorithms(self, given: Any) -> tuple[Algorithm, ...]:
        default = kind_named(self._kind).algorithm
        if not isinstance(given, list):
            return (self.choice(Algorithm, given, ("algorithm",), default),)
        if not given:
            raise self._document.error(("algorithm",), "the list of algorithms is empty")
        places = (("algorithm", position) for position in range(len(given)))
        return tuple(self.choice(Algorithm, given[p[1]], p, default) for p in places)

    def choice(self, family: type[Choice], given: Any, place: Place, default: Any) -> Any:
        """Build the member of a family that a block names. The `default` is a name or a member,
        whose values are kept if the block names no other."""
        selector, members = family.selector, self._catalog[family].on(self._kind)
        block = dict(self._block({selector: given} if isinstance(given, str) else given, place))
        if selector not in block:
            if not all(map(members.have_key, block)):
                known = {key for member in members.values() for key in declarations(member)}
                self.check_keys(block, place, [selector, *sorted(known)], f"the {family.noun}")
            if default is None:
                message = f"a {family.noun} needs the key {selector}: one of {', '.join(members)}"
                raise self._document.error(place, message)
        name = spelled(block.pop(selector, getattr(default, "name", default)), members)
        name = "none" if name is None and "none" in members else name
        if not isinstance(name, str) or name not in members:
            advice = _as_a_value(name, members, selector) or suggest(name, members)
            message = f"unknown {family.noun} {excerpt(name)}; {advice}"
            raise self._document.error((*place, selector), message)
        member = members[name]
        if len(clashing := [key for key in member.exclusive if block.get(key) is not None]) > 1:
            message = f"give {' or '.join(clashing)}, not both"
            raise self._document.error((*place, clashing[1]), message)
        title = f"{family.noun} {name}"
        inherited = default if getattr(default, "name", None) == name else None
        if not inherited and issubclass(member, Method) and name not in members.plugins:
            own = kind_named(self._kind).defaults(member)
            own = {key: own[key] for key in declarations(member) if key in own}
            inherited = self.parameters(member, own, (), title)
        chosen = self.parameters(member, block, place, title, inherited)
        return version_for(chosen, self._kind) if isinstance(chosen, Method) else chosen

    def parameters(
        self, owner: type[P], given: Any, place: Place, title: str, inherited: object = None
    ) -> P:
        declared, block = declarations(owner), self._block(given, place)
        self.check_keys(block, place, declared, title)
        values = {key: getattr(inherited, key) for key in declared if hasattr(inherited, key)}
        defaults = {key: each.default for key, each in declared.items()} | values
        for key, each in declared.items():  # a plugin names its default as a scenario would
            if (
                each.block
                and issubclass(each.block, Choice)
                and isinstance(defaults[key], str | dict)
            ):
                values[key] = defaults[key] = self.choice(each.block, each.default, place, None)
        for key, value in block.items():
            kind, here = declared[key].block, (*place, key)
            if kind is None:
                values[key] = value
            elif issubclass(kind, Choice):
                values[key] = self.choice(kind, value, here, defaults[key])
            else:
                values[key] = self.parameters(kind, value, here, key)
        try:
            return owner(**values)
        except ParameterError as error:
            raise self._locate(error, place) from None

    def check_keys(self, block: Any, place: Place, valid: Iterable[str], title: str) -> None:
        names = list(valid)
        for key in block:
            if key not in names:
                advice = suggest(key, names) if names else "it has no parameters"
                message = f"unknown key {excerpt(key)} in {title}; {advice}"
                raise self._document.error((*place, key), message)

    def _block(self, given: Any, place: Place) -> dict[str, Any]:
        if given is not None and not isinstance(given, dict):
            name = ".".join(map(str, place))
            raise self._document.error(place, f"{name} must be a mapping, not {excerpt(given)}")
        return given or {}

    def _locate(self, error: ParameterError, place: Place) -> InputError:
        """Add the file and line to an error. Its key may be in a block nested inside `place`."""
        inside = (p for p in self._document.origins if p[: len(place)] == place)
        named = [p for p in inside if p[-1:] == (error.key,)]
        return self._document.error(min(named, key=len, default=place), str(error))


def _as_a_value(word: object, members: Mapping[str, type[Choice]], selector: str) -> str | None:
    """Return advice for a word that is no member's name, but a value of a member's parameter."""
    for name, member in members.items():
        for key in (key for key, each in declarations(member).items() if word in each.words):
            advice = f"it is a {key} of {name}, so write {{{selector}: {name}, {key}: {word}}}"
            meant = nearest(word, members)
            return advice + (f', or did you mean "{meant}"?' if meant else "")
    return None
