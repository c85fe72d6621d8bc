"""Blames a plugin's mistake on the plugin's own file and line."""

import signal
import sysconfig
import traceback
from collections.abc import Callable
from functools import cache
from math import inf, prod
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from core.errors import excerpt

if TYPE_CHECKING:  # commands import this module before they handle signals, so it must be light
    from core.problem import Problem
    from core.solution import Solution

T = TypeVar("T")
COUNT = "a finite number below 2^62"
OURS = [Path(__file__).parents[2] / each for each in ("actors", "core", "topologies")]


class BrokenContract(TypeError):
    """A plugin's method did not do what is asked of it. The message has its file and line."""


def returned(method: Callable[..., Any], value: Any, kind: type[T], wanted: str) -> T:
    """Return what a plugin's method gave, if it is of the kind that its contract asks for."""
    if not isinstance(value, kind):
        raise broken_contract(method, f"must return {wanted}, not {excerpt(value)}")
    return value


def broken_contract(method: Callable[..., Any], fault: str) -> BrokenContract:
    code = getattr(method, "__code__", None)
    place = f"{code.co_filename}:{code.co_firstlineno}: " if code else ""
    return BrokenContract(f"{place}{getattr(method, '__qualname__', 'a plugin')} {fault}")


def is_count(value: Any) -> bool:
    """Return whether a plugin's counter holds a number that a message can carry."""
    return isinstance(value, Real) and abs(value) < 2**62  # type: ignore[operator]


def users_frames(error: BaseException) -> list[traceback.FrameSummary]:
    frames = traceback.extract_tb(error.__traceback__)
    generated = ("<string>", "__")  # a dataclass's methods
    return [f for f in frames if is_users(f.filename) and (f.filename, f.name[:2]) != generated]


def is_plugins_exit(error: BaseException) -> bool:
    """Return whether a plugin called `sys.exit`, and not we or the caller's handler of a signal."""
    handlers = {getattr(signal.getsignal(each), "__code__", None) for each in signal.Signals}
    codes = (frame.f_code for frame, _ in traceback.walk_tb(error.__traceback__))
    return bool(users_frames(error)) and handlers.isdisjoint(codes)


def with_line(error: BaseException) -> str:
    """Return an exception as text, with its last line of the user's, or else its last of all."""
    text = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
    frames = users_frames(error) or traceback.extract_tb(error.__traceback__)
    if frames and not isinstance(error, SyntaxError):
        text += f" ({frames[-1].filename}:{frames[-1].lineno})"
    return text


def users_method(*methods: Any) -> Callable[..., Any] | None:
    """Return the first of these methods that a user has written."""
    written = (each for each in methods if hasattr(each, "__code__"))
    return next((each for each in written if is_users(each.__code__.co_filename)), None)


@cache
def is_users(filename: str) -> bool:
    """Return whether a file is neither antsat's, nor Python's, nor a library's."""
    path, others = Path(filename), [Path(sysconfig.get_path("stdlib")), *OURS]
    installed = {"site-packages", "dist-packages"} & set(path.parts)
    not_python = filename.startswith("<frozen") or path.suffix in (".pyx", ".pxi")
    return not (installed or not_python or any(path.is_relative_to(each) for each in others))


def check_table(table: Any, shape: tuple[int, ...], method: Callable[..., Any]) -> None:
    """Blame `method` unless it gave pheromone of this shape, or the same as a flat array."""
    is_array = getattr(getattr(table, "dtype", None), "kind", "O") in "biuf"
    if not is_array or table.shape not in (shape, (prod(shape),)):
        given = f"one of shape {table.shape}" if is_array else type(table).__name__
        wanted = f"an array of numbers of shape {shape}"
        raise broken_contract(method, f"must give as its table {wanted}, not {given}")
    if not 0 <= table.min(initial=0) <= table.max(initial=0) < inf:
        raise broken_contract(method, "must give pheromone that is finite, and not below 0")


def check_cost(solution: "Solution", problem: "Problem", method: Callable[..., Any]) -> None:
    """Cost a solution again, since a plugin made it. `method` is blamed if it was wrong."""
    checked = problem.evaluate(problem.unpack(solution))
    if checked.rank != solution.rank:
        given, true = (
            f"cost {each.cost} with {each.broken} broken" for each in (solution, checked)
        )
        wanted = "the same values must always cost the same, as problem.evaluate gives it"
        raise broken_contract(method, f"gave a solution of {given}, which now has {true}; {wanted}")
