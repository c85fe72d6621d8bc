"""How kernels are compiled: `kernel` if Python calls them, and else `inline` or `interface`.

All are compiled without numba's runtime. They cannot allocate, and they pay for no reference
counts when they pass tuples of arrays around.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from typing import Any, ParamSpec, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import overload, register_jitable

from core.compiling import cache
from core.compiling.dependencies import IMPLEMENTATIONS

P = ParamSpec("P")
R = TypeVar("R")
F = TypeVar("F", bound=Callable[..., Any])

OPTIONS = {"_nrt": False, "error_model": "numpy"}
INLINED = OPTIONS | {"forceinline": True}  # by LLVM, which is far quicker than numba's inliner

# An index of this type is not checked for wrapping around. Mixed with a signed integer in
# arithmetic it gives a float, so cast last.
unsigned: Callable[[Any], int] = numba.uint64
signed: Callable[[Any], int] = numba.int64

_entries: dict[tuple[Any, ...], Any] = {}


def kernel(function: F) -> F:
    """Decorate a function that Python calls. It compiles on first use, and is cached on disk."""
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, **OPTIONS)(function)
    if function.__module__.startswith("core."):  # the cache's key covers no other sources
        dispatcher._cache = cache.KernelCache(function)
    return cast(F, dispatcher)


def inline(function: F) -> F:
    """Decorate a helper that only kernels call. It is compiled into each of them."""
    return cast(F, register_jitable(**INLINED)(function))


@inline
def span(starts: Any, item: int) -> range:
    """The positions of one of several lists that lie end to end, such as a clause's literals."""
    return range(unsigned(starts[unsigned(item)]), unsigned(starts[unsigned(item) + unsigned(1)]))


def load(compiled: Callable[P, R], *example: Any) -> Callable[P, R]:
    """A kernel's machine code for arguments like `example`, to be called without a type check.

    The check costs more than a small kernel. The arguments must be tuples whose class fixes the
    types of their fields, or arrays whose type never varies.
    """
    key = (compiled, *map(type, example))
    if key not in _entries:
        _entries[key] = cast(Any, compiled).compile(tuple(map(numba.typeof, example)))
    return cast(Callable[P, R], _entries[key])


def call(compiled: Callable[P, R], *arguments: Any) -> R:
    """`load` a kernel and call it."""
    return cast(Callable[..., R], load(compiled, *arguments))(*arguments)


def bind(compiled: Callable[..., R], *fixed: Any, later: tuple[Any, ...] = ()) -> Callable[..., R]:
    """`load` a kernel and fix its first arguments. `later` holds examples of the other ones."""
    return partial(load(compiled, *fixed, *later), *map(_with_buffers, fixed))


def _with_buffers(value: Any) -> Any:
    """numba reads a record's `data` at each call, which describes all its fields. Do that once."""
    if isinstance(value, tuple):
        return tuple(map(_with_buffers, value))
    return SimpleNamespace(data=value.data) if isinstance(value, np.void) else value


def interface(declaration: F) -> F:
    """`functools.singledispatch` for kernels, decided when they are compiled.

    The class of the first argument, a named tuple, picks the implementation. So one loop serves
    every method, costs nothing for it, and is compiled only for the methods that a run uses.
    A class without an implementation gets the declaration's own body.
    """

    def choose(*arguments: Any) -> Callable[..., Any]:
        return IMPLEMENTATIONS.get(arguments[0].instance_class, {}).get(declaration, declaration)

    overload(declaration, jit_options=INLINED, strict=False)(choose)
    return declaration


def implements(declaration: Callable[..., Any], *owners: type) -> Callable[[F], F]:
    """Make a function what an interface calls when its first argument is one of `owners`."""

    def register(implementation: F) -> F:
        for owner in owners:
            IMPLEMENTATIONS.setdefault(owner, {})[declaration] = implementation
        return implementation

    return register


class _Compiles(event.Listener):  # type: ignore[misc]
    """Calls `began` and `ended` around each compile, but not around those nested inside it."""

    def __init__(self, began: Callable[[], None], ended: Callable[[], None]) -> None:
        self._began, self._ended, self._depth = began, ended, 0

    def on_start(self, _: object) -> None:
        self._depth += 1
        if self._depth == 1:
            self._began()

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._ended()


@contextmanager
def watching_compiles(
    began: Callable[[], None], ended: Callable[[], None] = lambda: None
) -> Iterator[None]:
    """Inside, call `began` and `ended` around all compiling. Loading from the cache is none."""
    listener = _Compiles(began, ended)
    with (
        event.install_listener("numba:compile", listener),
        event.install_listener(cache.SAVING, listener),
    ):
        yield
