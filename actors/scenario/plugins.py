"""A user's plugins: files, or classes that a script or a notebook has defined."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from actors.failures import describe
from core.errors import InputError

Plugin = str | Path | type


@dataclass(frozen=True)
class Plugins:
    sources: dict[str, bytes] = field(default_factory=dict)  # by path, for other machines too
    classes: tuple[type, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.sources or self.classes)

    @property
    def files(self) -> list[str]:
        """What to give `--plugin`. A class was never in a file, so it has a placeholder."""
        return [*self.sources, *(f"FILE_WITH_{each.__name__}.py" for each in self.classes)]

    @cached_property
    def content(self) -> bytes:
        """Bytes that change when the plugins do, and that a new session gives again."""
        seen: set[int] = set()
        code = [text for each in self.classes for text in _code_of(each, each.__module__, seen)]
        return b"".join(self.sources.values()) + "\n".join(code).encode(errors="replace")

    def defined(self) -> Iterator[tuple[str, list[type]]]:
        """Run each file anew, and yield its path with its classes. Then yield the given classes."""
        for path, source in self.sources.items():
            module = _imported(path, source)
            classes = (each for each in vars(module).values() if isinstance(each, type))
            yield path, [*dict.fromkeys(c for c in classes if c.__module__ == module.__name__)]
        yield from ((f"the class {each.__name__}", [each]) for each in self.classes)


def read_plugins(given: Iterable[Plugin]) -> Plugins:
    given = list(given)
    try:
        sources = {
            str(each): Path(each).read_bytes() for each in given if not isinstance(each, type)
        }
    except OSError as error:
        raise InputError(f"{error.filename}: cannot read the plugin: {error.strerror}") from None
    return Plugins(sources, tuple(dict.fromkeys(each for each in given if isinstance(each, type))))


def _imported(path: str, source: bytes) -> ModuleType:
    module = ModuleType(f"antsat_plugin_{sha256(source).hexdigest()[:12]}")
    module.__file__ = path
    sys.modules[module.__name__] = module  # dataclasses look their module up there
    try:
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path}: the plugin failed to load: {describe(error)}") from None
    return module


def _code_of(value: Any, module: str, seen: set[int]) -> Iterator[str]:
    """Yield the code of a class, and of all that it names in its module, without line numbers."""
    value = getattr(value, "__func__", getattr(value, "fget", value))
    if isinstance(value, bool | int | float | str | bytes):
        yield repr(value)
    elif isinstance(value, tuple):
        yield from (text for each in value for text in _code_of(each, module, seen))
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names}"
        yield from _code_of(value.co_consts, module, seen)
    elif getattr(value, "__module__", None) == module and id(value) not in seen:
        seen.add(id(value))
        if isinstance(value, type):
            own = (each for name, each in sorted(vars(value).items()) if name[:2] != "__")
            yield from _code_of((*own, vars(value).get("__init__"), *value.__bases__), module, seen)
        elif isinstance(value, FunctionType):
            named = map(value.__globals__.get, value.__code__.co_names)
            yield from _code_of((value.__code__, *named), module, seen)
