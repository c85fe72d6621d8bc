"""The events that the lab reads. docs/reference/formats.md describes them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from actors.output.run_directory import EVENTS
from actors.transport import INLINE

BLOCK_BYTES = 2**19  # read at a time

Colony = Annotated[int, msgspec.Meta(ge=0, lt=INLINE.most_colonies)] | Literal["hub"]
Count = Annotated[int, msgspec.Meta(ge=0, le=2**62)]
Rank = tuple[int, int]  # the violated hard constraints, and the cost


class Logged(msgspec.Struct, tag_field="event", tag=str.lower, gc=False):
    iteration: Count


class Improved(Logged):
    colony: Colony
    cost: int | None
    broken: Count = 0
    seconds: float = 0.0

    @property
    def rank(self) -> Rank:
        return self.broken, self.cost or 0


class Sent(Logged):
    colony: Colony
    to: Colony


class Received(Logged):
    colony: Colony
    sender: Colony = msgspec.field(name="from")
    accepted: bool = False


class Sample(Logged):
    colony: Colony
    entropy: float | None = None
    sketch: str = ""
    sketched: Annotated[int, msgspec.Meta(ge=1, le=2**16)] = 1
    width: Annotated[int, msgspec.Meta(ge=1, le=63)] = 1
    paired: bool = False


class Tour(Logged):
    cost: int
    cities: list[int]


class Lost(Logged, kw_only=True):
    colony: Colony
    reason: str = ""
    iteration: Count = 0  # the master, which logs this, gives none


class Stopped(Logged):
    dropped_events: int = 0


LoggedEvent = Improved | Sent | Received | Sample | Tour | Lost | Stopped
DECODER = msgspec.json.Decoder(LoggedEvent)


class LogReader:
    """Reads on from where it stopped. The log need not exist yet."""

    def __init__(self, folder: Path) -> None:
        self._path, self._offset = folder / EVENTS, 0

    def next_lines(self) -> list[bytes]:
        """Return a block of whole lines. One that is still being written is left for later."""
        if not self._path.is_file():
            return []
        with self._path.open("rb") as log:
            log.seek(self._offset)
            lines = log.readlines(BLOCK_BYTES)
        if lines and not lines[-1].endswith(b"\n") and not decoded(lines[-1:]):
            lines.pop()
        self._offset += sum(map(len, lines))
        return lines


def decoded(lines: Iterable[bytes]) -> list[LoggedEvent]:
    """Return the events in these lines, less those that are damaged or of another kind."""
    events, decode = [], DECODER.decode
    for line in lines:
        try:
            events.append(decode(line))
        except (ValueError, RecursionError, msgspec.DecodeError):
            continue
    return events
