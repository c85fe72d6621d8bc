"""Reads YAML into a `Document`: plain data that remembers where each value came from."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from actors.result import Result
from core import limits
from core.errors import InputError, excerpt
from core.reading.text import read_text

Place = tuple[str | int, ...]  # the keys and positions that lead to a value
TAG = "tag:yaml.org,2002:"
SPACES = str.maketrans(dict.fromkeys("\xa0\u202f", " ") | dict.fromkeys("\u200b\x1a"))
DIGITS = re.compile(r"[01]+")  # a formula's assignment
# Where a scenario or a study has an `initial`. There, 0110 is text, which YAML would read as 110.
INITIAL = re.compile(r"(scenario\.|variants\.[^.]*\.)?initial|vary\.initial\.\d+")


@dataclass
class Document:
    data: Any
    origins: dict[Place, str] = field(default_factory=dict)

    def origin(self, place: Place) -> str:
        """Return the file and line of a value, or of the nearest block around it that has one."""
        while place and place not in self.origins:
            place = place[:-1]
        return self.origins[place]

    def error(self, place: Place, message: str) -> InputError:
        return InputError(f"{self.origin(place)}: {message}")

    def put(self, place: Place, value: "Document") -> None:
        """Replace one value, with its origins. Missing mappings on the way are made."""
        block = self.data
        for key, following in pairwise(place):
            inner = block.get(key) if isinstance(block, dict) else block[key]
            if isinstance(following, str) and not isinstance(inner, dict):
                block[key] = {}
            block = block[key]
        block[place[-1]] = plain(value.data)
        kept = {p: origin for p, origin in self.origins.items() if p[: len(place)] != place}
        self.origins = kept | {(*place, *p): origin for p, origin in value.origins.items()}

    def part(self, *place: str | int) -> "Document":
        """Return a copy of one value, with its origins."""
        data = self.data
        for key in place:
            data = data[key]
        depth = len(place)
        inside = {p[depth:]: origin for p, origin in self.origins.items() if p[:depth] == place}
        return Document(plain(data), {(): self.origin(place)} | inside)


def from_python(value: Any, origin: str) -> Document:
    try:
        return Document(plain(value), {(): origin})
    except RecursionError:
        raise InputError(f"{origin}: the value contains itself") from None


def plain(value: Any) -> Any:
    """Copy a value into the types that YAML has. Paths become text, NumPy's values Python's, and
    a result its assignment."""
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if type(value) in (list, tuple, range):
        return [plain(each) for each in value]
    if isinstance(value, PathLike):
        return str(value)
    if isinstance(value, Result):  # only `initial` takes one
        if value.assignment is None:
            raise InputError(
                f"cannot start from a result that is {value.status}: it has no solution"
            )
        return list(map(int, value.assignment))
    return value.tolist() if hasattr(value, "tolist") else value


def from_file(path: Path) -> Document:
    text = read_text(path, limits.YAML_BYTES).translate(SPACES)
    return _Reader(str(path), numbered=True).read(_without_tabs(text))


def from_text(text: str, origin: str, key: str = "") -> Document:
    """Read the value of a dotted key."""
    return _Reader(origin, numbered=False, key=key).read(text)


def _without_tabs(text: str) -> str:
    """Expand tabs to the file's own indent. Editors insert them, and YAML forbids them."""
    indents = re.findall(r"^ +(?=[^\s#])", text, re.MULTILINE)
    return text.expandtabs(min(map(len, indents), default=2))


class _Reader:
    """Turns YAML text into a `Document`. It allows only plain data, of limited size and depth."""

    def __init__(self, name: str, numbered: bool, key: str = "") -> None:
        self._name, self._numbered, self._key = name, numbered, key
        self._yaml = YAML(typ="safe", pure=True)
        self._origins: dict[Place, str] = {(): name}
        self._values = 0

    def read(self, text: str) -> Document:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about anchors that are used twice
                root = self._yaml.compose(text)
        except MarkedYAMLError as error:
            raise self._syntax_error(error) from None
        except YAMLError as error:
            line = text.count("\n", 0, getattr(error, "position", 0))
            raise InputError(f"{self._at(line)}: not YAML: {str(error).splitlines()[0]}") from None
        except (RecursionError, AssertionError, ValueError, OverflowError):
            raise InputError(f"{self._name}: not YAML 1.2, or nested too deeply") from None
        if root is not None:
            self._origins[()] = self._at(root.start_mark.line)
        return Document(None if root is None else self._value(root, ()), self._origins)

    def _syntax_error(self, error: MarkedYAMLError) -> InputError:
        mark = error.problem_mark or error.context_mark
        message = f"{self._at(mark.line if mark else 0)}: not valid YAML: {error.problem}"
        if error.context and error.context_mark and self._numbered:
            message += f" ({error.context}, line {error.context_mark.line + 1})"
        if "escape" in str(error.problem):
            message += "; write a path with / or in single quotes"
        return InputError(message)

    def _at(self, line: int) -> str:
        return f"{self._name}:{line + 1}" if self._numbered else self._name

    def _refuse(self, node: Node, message: str) -> InputError:
        return InputError(f"{self._at(node.start_mark.line)}: {message}")

    def _value(self, node: Node, place: Place) -> Any:
        self._count(node, len(place))
        self._origins.setdefault(place, self._at(node.start_mark.line))
        kind = str(node.tag).removeprefix(TAG)
        if isinstance(node, SequenceNode) and kind == "seq":
            return [self._value(each, (*place, n)) for n, each in enumerate(node.value)]
        if isinstance(node, MappingNode) and kind == "map":
            entries = self._entries(node, len(place))
            for key, (key_node, _) in entries.items():
                self._origins[(*place, key)] = self._at(key_node.start_mark.line)
            return {key: self._value(each, (*place, key)) for key, (_, each) in entries.items()}
        if isinstance(node, ScalarNode) and kind in ("str", "timestamp", "value"):
            return node.value
        if kind == "int" and self._is_initial(place) and DIGITS.fullmatch(str(node.value)):
            return node.value
        if isinstance(node, ScalarNode) and kind in ("int", "float", "bool", "null"):
            try:
                return self._yaml.constructor.construct_object(node)
            except (ValueError, KeyError, IndexError):
                raise self._refuse(node, f"cannot read {excerpt(node.value)} as {kind}") from None
        raise self._refuse(node, f"the tag {excerpt(kind)} is not allowed: this file is plain data")

    def _is_initial(self, place: Place) -> bool:
        return bool(INITIAL.fullmatch(".".join(map(str, (self._key, *place))).lstrip(".")))

    def _entries(self, node: Node, depth: int) -> dict[str, tuple[Node, Node]]:
        """Return a mapping's key and value nodes by key, with those that `<<` merges in."""
        self._count(node, depth)
        if not isinstance(node, MappingNode):
            raise self._refuse(node, "only mappings can be merged with <<")
        own: dict[str, tuple[Node, Node]] = {}
        merged: dict[str, tuple[Node, Node]] = {}
        for key, value in node.value:
            if not isinstance(key, ScalarNode):
                raise self._refuse(key, "a key must be a name")
            if str(key.tag) == TAG + "merge":
                for source in value.value if isinstance(value, SequenceNode) else [value]:
                    merged = self._entries(source, depth + 1) | merged
            elif key.value in own:
                first = own[key.value][0].start_mark.line + 1
                raise self._refuse(key, f"repeated key {excerpt(key.value)}, first on line {first}")
            else:
                own[key.value] = key, value
        return merged | own

    def _count(self, node: Node, depth: int) -> None:
        self._values += 1
        if self._values > limits.YAML_VALUES:
            limit = f"{limits.YAML_VALUES:,}"
            raise self._refuse(node, f"with its aliases, this is past the limit of {limit} values")
        if depth > limits.YAML_DEPTH:
            raise self._refuse(node, f"this nests past the limit of {limits.YAML_DEPTH} levels")
