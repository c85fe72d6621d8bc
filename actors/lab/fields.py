"""The fields of the form, made from the parameters' declarations."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from actors.output.listing import inline_yaml
from actors.scenario.catalog import Catalog
from actors.scenario.model import Scenario
from actors.transport import TRANSPORTS
from core.parameters import Choice, Declaration, Parameters, declarations
from core.problem import Generator
from core.searcher import Algorithm

A_FILE = "a file"  # the choice that stands beside the generators, and beside the shipped scenarios
INSTANCE_FILE = "instance.file"
# The parameters that most users change. So are a generator's first two, and those of a plugin.
USUAL = {"colonies", "iterations", "seconds", "ants", "local_search", "every", "graph", "migrants"}
MENU_WORDS = 3  # so many names get a menu, even if the value could also be a list


class Field(NamedTuple):
    key: str  # as `--set` takes it
    text: str
    help: str
    options: tuple[str, ...] = ()  # without any, the value is typed
    usual: bool = True  # or else it is folded away
    selector: str = ""  # if it names a member of a family, the key that holds the name
    excludes: tuple[str, ...] = ()  # the keys that cannot be given with it


class FieldMaker:
    """A field shows what was typed into it, or else the scenario's value, or else the default."""

    def __init__(self, catalog: Catalog, kind: str, typed: Mapping[str, str]) -> None:
        self._catalog, self._kind, self._typed = catalog, kind, typed

    def instance(self, built: object) -> Iterator[Field]:
        is_generated = isinstance(built, Generator)
        if self._typed.get("instance", "" if is_generated else A_FILE) != A_FILE:
            first, *others = self._choice("instance", Generator, built)
            yield from [first._replace(options=(*first.options, A_FILE)), *others]
            return
        formats = "CNF, WCNF, .wcsp, TSPLIB or QAPLIB, or a CELAR folder."
        options = (*sorted(self._catalog[Generator]), A_FILE)
        yield Field("instance", A_FILE, formats, options, selector=Generator.selector)
        path = self._typed.get(INSTANCE_FILE, "" if is_generated else str(built or ""))
        yield Field(INSTANCE_FILE, path, "its path, from the folder where the lab was started")

    def others(self, built: Scenario) -> Iterator[Field]:
        if built.algorithms[1:] and "algorithm" not in self._typed:
            for place, algorithm in enumerate(built.algorithms):
                yield from self._choice(f"algorithm.{place}", Algorithm, algorithm)
        else:
            yield from self._choice("algorithm", Algorithm, built.algorithms[0])
        for key, declared in declarations(Scenario).items():
            if key not in ("instance", "algorithm"):
                yield from self._parameter(key, declared, getattr(built, key), key in USUAL)

    def _choice(self, key: str, family: type[Choice], built: Any) -> Iterator[Field]:
        default = built.get("name") if isinstance(built, dict) else getattr(built, "name", built)
        members = self._catalog[family].on(self._kind)
        name = self._typed.get(key, str(default))
        member, options = members[name], tuple(members.fitting(self._kind) | {name: None})
        yield Field(key, name, member.summary(), options, selector=family.selector)
        is_built = isinstance(built, Choice) and built.name == name
        yield from self._block(key, member, built if is_built else None, name in members.plugins)

    def _block(
        self, key: str, owner: type[Parameters], built: object, is_plugin: bool = False
    ) -> Iterator[Field]:
        declared, usual = declarations(owner), set(USUAL)
        if is_plugin:
            usual |= declared.keys() - {k for base in owner.__bases__ for k in _keys_of(base)}
        elif issubclass(owner, Generator):
            usual.update([each for each in declared if each not in _keys_of(Generator)][:2])
        exclusive = getattr(owner, "exclusive", ())
        overruled = set(exclusive) - built.resolved().keys() if isinstance(built, Choice) else ()
        for name, each in declared.items():
            value = None if name in overruled else getattr(built, name, each.default)
            rivals = tuple(f"{key}.{e}" for e in exclusive if name in exclusive and e != name)
            for field in self._parameter(f"{key}.{name}", each, value, name in usual):
                yield field._replace(excludes=rivals) if rivals else field

    def _parameter(
        self, key: str, declared: Declaration, value: Any, usual: bool
    ) -> Iterator[Field]:
        if declared.block and issubclass(declared.block, Choice):
            if declared.block in self._catalog:
                yield from self._choice(key, declared.block, value)
            return
        if isinstance(value, Parameters):
            yield from self._block(key, type(value), value)
            return
        if declared.kind is Any:  # a cluster, on a transport that has none
            return
        text = self._typed.get(key, "" if value is None else inline_yaml(value))
        options = _menu(declared)
        if text in options:
            yield Field(key, text, declared.help, options, usual)
        else:
            yield Field(key, text, f"{declared.help} ({declared.allowed()})", usual=usual)


def _keys_of(owner: type) -> set[str]:
    is_declared = issubclass(owner, Parameters) and owner is not Parameters
    return set(declarations(owner)) if is_declared else set()


def _menu(declared: Declaration) -> tuple[str, ...]:
    if declared.kind is bool:
        return "true", "false"
    words = list(map(inline_yaml, declared.words))
    if words == list(TRANSPORTS):  # the lab is no launcher of MPI
        return tuple(each for each in words if not TRANSPORTS[each].launcher)
    is_closed = len(declared.options) == 1
    return tuple(words) if is_closed or len(words) >= MENU_WORDS else ()
