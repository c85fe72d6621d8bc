"""The code of a class that has no source, since it comes from a notebook or a pickle."""

import dis
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from core.plugins.contracts import is_users

PLAIN = bool | int | float | str | bytes
LAYOUT = {"NOP", "EXTENDED_ARG"}  # instructions that come and go with line breaks and docstrings
BOOKKEEPING = ("_abc_impl", "__doc__", "__module__", "__firstlineno__", "__annotate_func__")


def bytecode_of(member: type) -> list[str]:
    """Return what decides how a class behaves: its code, and all of the user's that it names."""
    return list(_described(member, member.__module__, set()))


def _described(value: Any, module: str, seen: set[int]) -> Iterator[str]:
    for wrapped in ("__func__", "fget", "func", "__wrapped__"):
        value = value if isinstance(value, type) else getattr(value, wrapped, value)
    parts: Any = ()
    if value is None or isinstance(value, PLAIN | np.generic):
        yield repr(value)
    elif isinstance(value, set | frozenset):
        yield str(sorted(repr(each) for each in value if isinstance(each, PLAIN | tuple)))
    elif isinstance(value, np.ndarray) and value.dtype != object:
        yield f"{value.shape} {value.tobytes().hex()}"
    elif isinstance(value, CodeType):
        parts = _instructions(value)
    elif isinstance(value, tuple):
        parts = value
    elif id(value) not in seen:
        seen.add(id(value))
        parts = _parts(value, module)
        yield getattr(value, "__name__", "") if isinstance(value, type | FunctionType) else ""
    for each in parts:
        yield from _described(each, module, seen)


def _parts(value: Any, module: str) -> list[Any]:
    if isinstance(value, list | dict):
        return list(value.items() if isinstance(value, dict) else value)
    if isinstance(value, FunctionType) and _is_users(value.__code__, value.__module__, module):
        code, cells = value.__code__, []
        for cell in value.__closure__ or ():
            with suppress(ValueError):  # if it was never set
                cells.append(cell.cell_contents)
        named = map(value.__globals__.get, _global_names(code))
        return [code, value.__defaults__, value.__kwdefaults__, *cells, *named]
    if isinstance(value, type):
        methods = [each for each in vars(value).values() if isinstance(each, FunctionType)]
        if value.__module__ == module or any(is_users(m.__code__.co_filename) for m in methods):
            own = {k: v for k, v in vars(value).items() if k[:2] != "__" or v in methods}
            return [*((k, own[k]) for k in sorted(own) if k not in BOOKKEEPING), *value.__bases__]
    return []


def _is_users(code: CodeType, its_module: str, plugins_module: str) -> bool:
    return its_module == plugins_module or is_users(code.co_filename)


def _instructions(code: CodeType) -> Iterator[Any]:
    kept = [each for each in dis.get_instructions(code) if each.opname not in LAYOUT]
    offsets = [each.offset for each in kept]
    for each in kept:
        jumps = each.opcode in dis.hasjrel
        yield each.opname, bisect_left(offsets, each.argval) if jumps else each.argval


def _global_names(code: CodeType) -> Iterator[str]:
    yield from (each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        yield from _global_names(inner) if isinstance(inner, CodeType) else ()


def bytecode_in_release_0_2(value: Any, module: str, seen: set[int]) -> Iterator[str]:
    """Yield what release 0.2 knew a class by, so that its studies can be resumed."""
    value, parts = getattr(value, "__func__", getattr(value, "fget", value)), []
    if isinstance(value, PLAIN):
        yield repr(value)
    elif isinstance(value, tuple):
        parts = list(value)
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names}"
        parts = list(value.co_consts)
    elif getattr(value, "__module__", None) == module and id(value) not in seen:
        seen.add(id(value))
        if isinstance(value, type):
            own = (each for name, each in sorted(vars(value).items()) if name[:2] != "__")
            parts = [*own, vars(value).get("__init__"), *value.__bases__]
        elif isinstance(value, FunctionType):
            parts = [value.__code__, *map(value.__globals__.get, value.__code__.co_names)]
    for each in parts:
        yield from bytecode_in_release_0_2(each, module, seen)
