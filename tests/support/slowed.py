"""A plugin: `acs_flip`, with one colony that dawdles, or fails, on purpose."""

import os
import stat
import time
from contextlib import suppress

from actors.transports.frames import Frame
from core.maxsat.ants.acs_flip import AcsFlip
from core.maxsat.ants.colony import FormulaColony


def fail():
    raise ArithmeticError("on purpose")


def spin():
    began = time.monotonic()
    while time.monotonic() < began + 2.5:
        pass


def scribble(data):
    """Write to this colony's own pipe, behind its back."""
    for descriptor in range(3, 64):
        with suppress(OSError):
            if stat.S_ISFIFO(os.fstat(descriptor).st_mode):
                os.write(descriptor, data)


FAULTS = {
    "raise": fail,
    "exit": lambda: os._exit(3),
    "block": lambda: time.sleep(1000),
    "spin": spin,
    "print": lambda: print("hello", flush=True),
    "garbage": lambda: scribble(b"not a frame"),
    "half a frame": lambda: scribble(b"\x7f\0\0\0\x93"),
    "bad message": lambda: scribble(Frame(1, [2], b"\xc1").for_stream()),
}


class Slowed(AcsFlip):
    name = "slowed"
    colony: int = 1
    pause: float = 0.004
    fails_at: int | None = None  # evaluations
    fault: str = "raise"

    def create(self, formula, seed):
        searcher = (Dawdler if seed.spawn_key == (self.colony,) else FormulaColony)(
            self, formula, seed
        )
        searcher.algorithm = self
        return searcher


class Dawdler(FormulaColony):
    def explore(self):
        if self.evaluations == self.algorithm.fails_at:
            FAULTS[self.algorithm.fault]()
        time.sleep(self.algorithm.pause)
        yield
        yield from super().explore()
