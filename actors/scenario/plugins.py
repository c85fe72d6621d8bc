"""A user's plugins: files, or classes that a script or a notebook has defined."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from itertools import combinations, product
from pathlib import Path
from types import ModuleType

from actors.failures import describe
from actors.scenario.bytecode import bytecode_in_release_0_2, bytecode_of
from actors.scenario.source_code import source_of
from core.errors import InputError

Plugin = str | Path | type
EARLIER_FILES = 3  # an earlier study may have had all of the files, or any so many of them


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

    def code_of(self, member: type) -> list[str]:
        """Return text that changes when one of the plugins' classes does, and only then."""
        if member.__module__ not in self._modules:
            return bytecode_of(member)
        return source_of(member, self._modules[member.__module__])

    def earlier_contents(self) -> Iterator[bytes]:
        """Yield what releases before 0.3 knew these plugins by, also if some have been added."""
        seen: set[int] = set()
        code = (t for c in self.classes for t in bytecode_in_release_0_2(c, c.__module__, seen))
        classes, sources = "\n".join(code).encode(errors="replace"), list(self.sources.values())
        for count, end in product({len(sources), *range(EARLIER_FILES + 1)}, {classes, b""}):
            yield from (b"".join(chosen) + end for chosen in combinations(sources, count))

    @property
    def _modules(self) -> dict[str, bytes]:
        return {_module_name(source): source for source in self.sources.values()}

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


def _module_name(source: bytes) -> str:
    return f"antsat_plugin_{sha256(source).hexdigest()[:12]}"


def _imported(path: str, source: bytes) -> ModuleType:
    module = ModuleType(_module_name(source))
    module.__file__ = path
    sys.modules[module.__name__] = module  # dataclasses look their module up there
    try:
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path}: the plugin failed to load: {describe(error)}") from None
    return module
