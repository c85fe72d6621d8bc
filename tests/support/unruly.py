"""A plugin: an ant rule that misbehaves, in the way and at the place that it is told."""

import sys
import time
from pathlib import Path

from antsat import AntRule


def loop():
    while True:
        pass


def retry():
    while True:
        try:
            time.sleep(1000)
        except Exception:
            continue


FAULTS = {"exit": lambda: sys.exit(0), "loop": loop, "retry": retry}


class Unruly(AntRule):
    name = "unruly"
    fault: str = "exit"
    place: str = "update"

    def misbehave(self, place):
        if place == self.place:
            Path("misbehaving").touch()
            FAULTS[self.fault]()

    def first_table(self):
        self.misbehave("first_table")
        return super().first_table()

    def construct(self, table, rng):
        self.misbehave("construct")
        return rng.integers(0, 2, len(table))

    def update(self, table, ants, best):
        self.misbehave("update")
