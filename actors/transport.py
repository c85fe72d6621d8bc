"""What each transport is like. Callers ask this, and never compare a transport's name.

The module of the same name in `actors.transports` carries it out, with `run_job` and `cores`.
"""

from collections.abc import Mapping
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple

from core.errors import spelled


class Transport(NamedTuple):
    name: str
    clock: str  # what its seconds are, in words for a report
    most_colonies: int = 4096
    takes_turns: bool = False  # all colonies share the caller's process and its time
    forks: bool = False  # a process for each colony, on this machine
    launcher: str | None = None  # the command that must start its processes; see its `launched`
    simulated: bool = False  # time comes from counted work, on the scenario's `cluster`
    probe_bytes: int = 2**16  # the least message with which calibration measures its bandwidth

    @property
    def has_processes(self) -> bool:
        return self.forks or self.launcher is not None

    @property
    def module(self) -> ModuleType:
        return import_module(f"actors.transports.{self.name}")


PIPES = Transport("pipes", "time on the clock", most_colonies=256, forks=True)
INLINE = Transport("inline", "time summed over the colonies", takes_turns=True)
TRANSPORTS = {
    each.name: each
    for each in (
        PIPES,
        INLINE,
        # MPI sends larger messages with further round trips.
        Transport("mpi", PIPES.clock, launcher="mpiexec", probe_bytes=2**13),
        Transport("simulated", "simulated time", simulated=True),
    )
}


def transport_of(block: Mapping[str, Any], default: Transport = PIPES) -> Transport:
    """Return the transport that a scenario's keys name, before they have been checked."""
    return TRANSPORTS.get(str(spelled(block.get("transport"), TRANSPORTS)), default)
