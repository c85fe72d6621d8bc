"""The command that repeats a run."""

import shlex
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from actors.output.run_directory import SCENARIO
from actors.transport import transport_of


def run_command(words: Iterable[str], plugins: Iterable[str] = ()) -> str:
    flags = (word for each in plugins for word in ("--plugin", each))
    return shlex.join(["python", "-m", "actors.run", *words, *flags])


def repeating_command(
    folder: Path, scenario: Mapping[str, Any], stopped_by: str, plugins: Iterable[str], whole: bool
) -> str:
    """If the clock had a say in a run, only a replay repeats it, and that needs it `whole`."""
    topology = scenario.get("topology")
    free = isinstance(topology, Mapping) and topology.get("lag") == "free"
    timed = not transport_of(scenario).simulated and (free or stopped_by == "seconds")
    replayed = whole and (timed or stopped_by in ("signal", "callback"))
    return run_command(["--replay", str(folder)] if replayed else [str(folder / SCENARIO)], plugins)
