"""Run a scenario: `python -m actors.run`, and `run` and `run_async` for Python."""

import sys

if __name__ == "__main__":  # before the slow imports, so that Ctrl-C is handled from the start
    from actors.commands import run as command
    from actors.commands.shell import run_and_exit

    run_and_exit(command.main, sys.argv[1:])

import asyncio
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from inspect import iscoroutinefunction
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

from actors.result import Result
from actors.runs import pickling
from actors.runs.arguments import is_formula
from actors.runs.callee import Caller
from actors.runs.calls import Call, PathLike
from actors.scenario.document import plain
from actors.scenario.overrides import from_mapping
from actors.scenario.reader import open_scenario
from actors.transport import transport_of
from core.errors import InputError, InputWarning
from core.maxsat.clause_list import ClauseList, as_clause_list, formula

__all__ = ["InputError", "InputWarning", "Result", "formula", "run", "run_async"]


def run(
    scenario: PathLike | Mapping[str, Any],
    *,
    instance: Any = None,
    initial: PathLike | Result | Sequence[int] | None = None,
    overrides: Mapping[str, Any] | None = None,
    out: PathLike | None = None,
    plugins: Iterable[PathLike | type] = (),
    on_improvement: Callable[[int, float], object] | None = None,
) -> Result:
    """Run a scenario, given as a path, a shipped name or a mapping.

    `instance` is a path, a `formula(...)`, a list of clauses, a PySAT `WCNF` or a generator.
    `initial` is a warm start: a path, a `Result`, or an assignment as a result gives it.
    `on_improvement(cost, seconds)` hears of each new best, and ends the run by returning true.
    `overrides` maps dotted keys to values. No file is written unless `out` names a folder. Bad
    input raises `InputError`. Ctrl-C ends the run in good order, and raises `KeyboardInterrupt`.
    """
    return _call(scenario, instance, initial, overrides, out, plugins, on_improvement).wait()


async def run_async(
    scenario: PathLike | Mapping[str, Any],
    *,
    instance: Any = None,
    initial: PathLike | Result | Sequence[int] | None = None,
    overrides: Mapping[str, Any] | None = None,
    out: PathLike | None = None,
    plugins: Iterable[PathLike | type] = (),
    on_improvement: Callable[[int, float], object] | None = None,
) -> Result:
    """Do what `run` does, without blocking the event loop. Cancelling ends the run cleanly, and
    the `CancelledError` then has the best so far as its `result`."""
    given = scenario, instance, initial, overrides, out, plugins, on_improvement
    try:
        call = await asyncio.to_thread(_call, *given)
    except asyncio.CancelledError as error:
        vars(error)["result"] = None
        raise
    return await call.wait_async()


class _Arguments(NamedTuple):
    """The arguments of `run`, in a form that msgpack can carry to a fresh process."""

    scenario: Any
    instance: str | tuple[int, bytes, bytes, bytes] | None  # a path, or a formula's arrays
    overrides: dict[str, Any]
    out: str | None
    plugins: list[Any]
    launched: float
    has_callback: bool


def _call(
    scenario: Any,
    instance: Any,
    initial: Any,
    overrides: Any,
    out: Any,
    plugins: Any,
    callback: Any,
) -> Call[Result]:
    """Pack the arguments of `run` into a `Call` of `_run`."""
    if callback is not None and (not callable(callback) or iscoroutinefunction(callback)):
        raise InputError("on_improvement must be a plain function of the cost and the seconds")
    launched, changes = monotonic(), plain(overrides or {})
    if initial is not None:
        changes["initial"] = plain(initial)
    transport = transport_of(open_scenario(scenario).data | changes)
    if transport.launcher:
        where = f"from the command line, under {transport.launcher}"
        raise InputError(f"the transport {transport.name} runs {where}")
    scenario = plain(scenario)
    for block in (changes, scenario):  # a formula cannot travel inside these
        if isinstance(block, dict) and is_formula(block.get("instance")):
            given = block.pop("instance")
            instance = given if instance is None and "instance" not in changes else instance
    if isinstance(instance, Mapping):
        changes["instance"], instance = plain(instance), None
    elif isinstance(instance, str | os.PathLike):
        instance = os.fspath(instance)
    elif instance is not None:
        variables, literals, starts, weights = as_clause_list(instance)
        instance = variables, literals.tobytes(), starts.tobytes(), weights.tobytes()
    out, inline = None if out is None else os.fspath(out), transport.takes_turns
    given = pickling.packed(plugins, inline)
    arguments = _Arguments(scenario, instance, changes, out, given, launched, callback is not None)
    return Call(_run, arguments, Result, inline, callback)


def _run(arguments: _Arguments, caller: Caller) -> Result:
    from actors.runs.launch import RunRequest, launch  # this imports numba

    scenario, given, overrides, out, plugins, launched, has_callback = arguments
    instance: Path | ClauseList | None = Path(given) if isinstance(given, str) else None
    if isinstance(given, tuple):
        arrays: Any = map(np.frombuffer, given[1:], (np.int32, np.uint32, np.int64))
        instance = ClauseList(given[0], *arrays)
    document, folder = open_scenario(scenario), None if out is None else Path(out)
    changes = from_mapping(overrides)
    request = RunRequest(
        document, changes, instance, pickling.unpacked(plugins), folder, launched=launched
    )
    if has_callback:
        request = replace(request, on_improvement=caller.on_improvement)
    return launch(request, caller.warn, caller.interrupt)
