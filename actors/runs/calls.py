"""Carries out a call from Python, here or in a fresh process, and brings back the outcome.

Forking the caller is unsafe: it may have threads, an event loop or no `__main__` guard. So a task
that forks runs in a new interpreter, which `actors.runs.callee` describes.
"""

import asyncio
import os
import signal
import subprocess
import sys
import warnings
from contextlib import suppress
from io import FileIO
from typing import Any, Generic, TypeVar

import msgpack
import msgspec

from actors import ROOT
from actors.failures import describe
from actors.runs.arguments import refuse_objects
from actors.runs.callee import BOOT, GO_ON, STOP, Caller, Reply, Task
from actors.runs.signals import Interrupt
from core.errors import InputError, InputWarning
from core.plugins.contracts import is_plugins_exit

PathLike = str | os.PathLike[str]
T = TypeVar("T")


class Call(Generic[T]):
    """A pending call of `task(arguments, caller)`, whose value has the type `returns`.

    If it is interrupted or cancelled, or `callback` raises, the task still ends in good order. The
    exception then has the task's value as its attribute `result`, or None if there is none.
    """

    def __init__(
        self, task: Task, arguments: Any, returns: Any, in_this_process: bool, callback: Any = None
    ) -> None:
        self._task, self._arguments, self._returns = task, arguments, returns
        self._in_this_process, self._callback = in_this_process, callback
        self._interrupt = Interrupt()
        self._warnings: list[str] = []
        self._child: subprocess.Popen[bytes] | None = None
        self._raised: BaseException | None = None  # to be raised once the task has ended
        self._value: T | None = None

    def wait(self) -> T:
        try:
            value = self._perform()
            if self._interrupt.signal:  # pass the signal on to the caller's own handler
                signal.raise_signal(self._interrupt.signal)
            return value
        except KeyboardInterrupt as error:
            vars(error)["result"] = self._value
            raise
        finally:
            self._issue_warnings()

    async def wait_async(self) -> T:
        future = asyncio.ensure_future(asyncio.to_thread(self._perform))
        try:
            return await asyncio.shield(future)
        except asyncio.CancelledError as error:
            self._stop()
            with suppress(Exception):
                await future
            vars(error)["result"] = self._value
            raise
        finally:
            self._issue_warnings()

    def _perform(self) -> T:
        reply = self._do_here() if self._in_this_process else self._ask_child()
        self._warnings += reply.warnings
        if reply.value is not None:
            self._value = msgspec.convert(reply.value, self._returns)
        if self._raised:
            vars(self._raised)["result"] = self._value
            raise self._raised
        if reply.bad_input:
            raise InputError(reply.bad_input)
        if self._value is None:
            raise RuntimeError(reply.failure)
        return self._value

    def _do_here(self) -> Reply:
        caller = Caller(self._warnings.append, self._interrupt, self._tell)
        try:
            return Reply(self._task(self._arguments, caller))
        except SystemExit as error:
            if not is_plugins_exit(error):
                raise
            return Reply(failure=describe(error))

    def _tell(self, cost: int, seconds: float) -> bool:
        """Give the callback an improvement. Return whether the run should end."""
        try:
            return bool(self._raised or self._callback(cost, seconds))
        except BaseException as error:
            self._raised = error
            return True

    def _ask_child(self) -> Reply:
        """Run the task in a new interpreter, and return its reply."""
        try:
            arguments = msgspec.msgpack.encode(self._arguments)
        except (TypeError, OverflowError):
            for name, value in self._arguments._asdict().items():
                refuse_objects(value, name)
            raise
        (their_reads, writes), (reads, their_writes) = os.pipe(), os.pipe()
        theirs = (their_reads, their_writes)
        task = [self._task.__module__, self._task.__name__]
        command = [sys.executable, "-c", BOOT, *task, *map(str, [*theirs, ROOT, *sys.path])]
        # The request pipe stays open, so that its closing tells the child that the caller is gone.
        with FileIO(writes, "wb") as requests, FileIO(reads, "rb") as replies:
            try:
                child = subprocess.Popen(command, stdin=subprocess.DEVNULL, pass_fds=theirs)
            finally:
                os.close(their_reads)
                os.close(their_writes)
            self._child, stream = child, msgpack.Unpacker(max_buffer_size=0)
            try:
                if self._interrupt.signal:
                    self._stop()
                _write(requests, len(arguments).to_bytes(8) + arguments)
                reply = self._listen(requests, replies, stream)
            except BaseException as error:
                self._raised = error
                self._stop()
                requests.close()  # which answers any question with a stop
                reply = self._listen(requests, replies, stream)
            finally:
                code = child.wait()
        return reply or Reply(failure=f"the master ended with code {code}, and gave no result")

    def _listen(self, requests: FileIO, replies: FileIO, stream: Any) -> Reply | None:
        """Answer each improvement that the child tells of, until its reply comes."""
        while data := replies.read(2**20):
            stream.feed(data)
            for message in stream:
                if isinstance(message, dict):
                    return msgspec.convert(message, Reply)
                _write(requests, STOP if self._tell(*message) else GO_ON)
        return None

    def _stop(self) -> None:
        self._interrupt.signal = signal.SIGTERM
        if self._child:
            self._child.terminate()

    def _issue_warnings(self) -> None:
        for message in dict.fromkeys(self._warnings):
            warnings.warn(message, InputWarning, stacklevel=4)


def _write(pipe: FileIO, data: bytes) -> None:
    rest = memoryview(data)
    with suppress(BrokenPipeError):
        while rest and not pipe.closed:  # a signal can cut a write short
            rest = rest[pipe.write(rest) :]
