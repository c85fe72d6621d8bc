"""Describes all that a kernel's machine code is made from, so that a cache cannot go stale.

numba compiles a function's bytecode, with the present values of the global names in it. Those are
constants, classes and further functions. This follows the same names, in the code that is loaded.
"""

from collections.abc import Callable, Iterable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# For each class of a named tuple, what each interface calls if that is its first argument.
IMPLEMENTATIONS: dict[type, dict[Callable[..., Any], Callable[..., Any]]] = {}


def described(kernel: Callable[..., Any], classes: Iterable[type]) -> list[str]:
    """Describe a kernel whose arguments hold named tuples of these classes."""
    return list(_Walk().value((kernel, *classes), ()))


class _Walk:
    def __init__(self) -> None:
        self._seen: set[tuple[Any, tuple[str, ...]]] = set()

    def value(self, value: Any, names: tuple[str, ...]) -> Iterator[str]:
        """`names` are those of the code that uses the value, so any attribute is among them."""
        yield type(value).__qualname__
        value = getattr(value, "py_func", value)  # of a kernel
        if isinstance(value, FunctionType | type | ModuleType):
            yield (name := _full_name(value))
            visit = (value, () if isinstance(value, FunctionType) else names)
            if name.startswith("core.") and visit not in self._seen:
                self._seen.add(visit)
                yield from self._definition(value, names)
        elif isinstance(value, tuple | list):
            yield str((len(value), getattr(value, "_fields", ())))
            for each in (*value, *([type(value)] if type(value) in IMPLEMENTATIONS else [])):
                yield from self.value(each, names)
        elif isinstance(value, np.ndarray):
            yield str((value.dtype, value.shape, value.tobytes()))
        else:
            yield repr(sorted(map(repr, value)) if isinstance(value, frozenset) else value)

    def _definition(self, value: Any, names: tuple[str, ...]) -> Iterator[str]:
        if isinstance(value, FunctionType):
            cells = [each.cell_contents for each in value.__closure__ or ()]
            yield from self._code(value.__code__, value.__globals__)
            yield from self.value((value.__defaults__, cells), value.__code__.co_names)
            return
        members: dict[str, Any] = dict(vars(value))
        if fields := members.get("_fields"):  # of a named tuple
            yield str(fields)
        else:
            yield from self._globals(names, members)
        for interface, implementation in IMPLEMENTATIONS.get(value, {}).items():
            yield _full_name(interface)
            yield from self.value(implementation, ())

    def _code(self, code: CodeType, namespace: dict[str, Any]) -> Iterator[str]:
        yield str((code.co_code, code.co_names, code.co_varnames, code.co_argcount))
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield from self._code(constant, namespace)
            else:
                yield from self.value(constant, ())
        yield from self._globals(code.co_names, namespace)

    def _globals(self, names: tuple[str, ...], namespace: dict[str, Any]) -> Iterator[str]:
        for name in names:
            if name in namespace:
                yield name
                yield from self.value(namespace[name], names)


def _full_name(value: Any) -> str:
    if isinstance(value, ModuleType):
        return value.__name__
    return f"{value.__module__}.{value.__qualname__}"
