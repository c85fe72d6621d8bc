"""The fresh process of a call from Python.

It reads its arguments from one pipe, and writes msgpack to another: a pair for each improvement,
which the caller answers with one byte, and at last its `Reply`.
"""

import os
import select
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple, get_type_hints

import msgspec

from actors.failures import Warn, describe
from actors.runs.signals import Interrupt, exit_on_signals
from core.errors import InputError

BOOT = (  # our own folder leads the path, until `actors` is found
    "import sys; sys.path[:] = sys.argv[5:]; import actors; del sys.path[0];"
    "from actors.runs.callee import serve; serve()"
)
GO_ON, STOP = b"g", b"s"


class Caller(NamedTuple):
    """How a task reaches the program that called it."""

    warn: Warn
    interrupt: Interrupt
    on_improvement: Callable[[int, float], bool]


Task = Callable[[Any, Caller], Any]


class Reply(msgspec.Struct):
    value: Any = None
    warnings: list[str] = []
    bad_input: str | None = None
    failure: str | None = None


class CallerInterrupt(Interrupt):
    """An interrupt that also asks for a stop when the calling process has gone."""

    def __init__(self, requests: int) -> None:
        super().__init__()
        self._requests = requests

    def requested(self) -> bool:
        (waiting := select.poll()).register(self._requests, select.POLLHUP)  # it reads nothing
        if waiting.poll(0):
            self.signal = self.signal or signal.SIGTERM
        return super().requested()


def serve() -> None:
    """Read the arguments, call the task, write the reply, and exit."""
    exit_on_signals()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    module, name, reads, writes = sys.argv[1:5]
    task, reply = getattr(import_module(module), name), Reply()

    def send(message: object) -> None:
        with suppress(BrokenPipeError):
            replies.write(msgspec.msgpack.encode(message))
            replies.flush()

    def on_improvement(cost: int, seconds: float) -> bool:
        send((cost, seconds))
        return os.read(int(reads), 1) == STOP

    with os.fdopen(int(reads), "rb") as requests, os.fdopen(int(writes), "wb") as replies:
        data = requests.read(int.from_bytes(requests.read(8)))
        caller = Caller(reply.warnings.append, CallerInterrupt(int(reads)), on_improvement)
        try:
            arguments = msgspec.msgpack.decode(data, type=get_type_hints(task)["arguments"])
            reply.value = task(arguments, caller)
        except InputError as error:
            reply.bad_input = str(error)
        except (Exception, SystemExit) as error:
            reply.failure = describe(error)
        send(reply)
        with suppress(OSError, ValueError):
            sys.stdout.flush()  # a plugin may have printed
        os._exit(0)
