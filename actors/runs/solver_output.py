"""Prints the lines of `solve`. Any thread may end the output at any moment."""

import os
import signal
import threading
from collections.abc import Callable
from typing import NoReturn

from actors.failures import describe
from actors.output import terminal
from actors.output.terminal import STATUS_LINES
from actors.transports.children import SIGNALS

EXIT_CODES = {"optimal": 30, "infeasible": 20, "feasible": 10, "unknown": 0}
Answer = tuple[str, int | None, str | None]  # a status, a cost and the text of a `v` line


class SolverOutput:
    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._cost: int | None = None
        self._bound: int | None = None
        self._answer: Callable[[], Answer] = lambda: ("unknown", None, None)

    def finish_on_signals(self) -> None:
        """Finish on SIGINT, SIGTERM or the alarm. Call this before any other thread exists.

        A thread waits for them, since a handler would not run during compiling or a SAT call.
        """
        awaited = {*SIGNALS, signal.SIGALRM}
        signal.pthread_sigmask(signal.SIG_BLOCK, awaited)

        def finish_on_signal() -> None:
            signal.sigwait(awaited)
            self.finish()

        threading.Thread(target=finish_on_signal, daemon=True).start()

    def announce(self, cost: int | None, answer: Callable[[], Answer]) -> None:
        """Print an `o` line if the cost is new. `answer` is called only if it is the last."""
        with self._lock:
            self._answer = answer
            if cost is not None and cost != self._cost:
                self._cost = cost
                if not terminal.publish(f"o {cost}"):
                    self.finish()

    def announce_bound(self, bound: int) -> None:
        """Print a lower bound, if it is greater than the last."""
        with self._lock:
            if self._bound is None or bound > self._bound:
                self._bound = bound
                if not terminal.publish(f"c lower bound {bound}"):
                    self.finish()

    def finish(self) -> NoReturn:
        """Print the `s` and `v` lines, and end the process. Its colonies end with it."""
        with self._lock:
            try:
                status, cost, assignment = self._answer()
            except Exception as error:
                terminal.fail(describe(error))
                os._exit(1)
            lines = STATUS_LINES[status] + ("" if cost is None else f"\nv {assignment}")
            if not terminal.publish(lines):
                terminal.fail("stdout is closed, so the solution follows here")
                for line in [f"o {cost}"] * (cost is not None) + lines.split("\n"):
                    terminal.say(line)
            os._exit(EXIT_CODES[status])
