"""The messages that actors send each other, and the records inside them."""

from typing import Any, NamedTuple

import msgspec

from core.solution import Solution
from topologies.parts.parcels import Parcel

ENDLESS = 2**63 - 1  # an iteration that no run reaches

Event = dict[str, Any]  # a line of events.jsonl
Take = list[tuple[int, int]]  # under a free lag: the sender and round of each message taken in


class Tally(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A colony's counters at the end of an iteration. One is made in each, so it must be cheap."""

    iterations: int = 0
    evaluations: int = 0
    flips: int = 0
    messages: int = 0
    bytes: int = 0
    migrants_sent: int = 0
    migrants_accepted: int = 0
    partial_weight: int | None = None
    finished: str | None = None  # why its method can go no further
    messages_lost: int = 0
    compute_seconds: float = 0.0  # only if the job sums times
    lower_bound: int | None = None  # on the cost, if its searcher has proved one


class Improvement(NamedTuple):
    """A colony's new best solution, or its proof about the best that it has."""

    iteration: int
    seconds: float  # since the start or, if the job sums times, of this colony's computing
    solution: Solution
    proved: bool = False  # that it is optimal or, if it is infeasible, that every solution is


class Sketch(NamedTuple):
    """A small part of a colony's state, from which a study computes diversity."""

    iteration: int
    packed: bytes  # of the iteration's best solution
    table: bytes  # some rows of its pheromone, if it has any
    columns: int
    used: int = 1  # of the cells in a row, by one solution


class Point(NamedTuple):
    """A number that a topology has recorded, in a series of its own."""

    name: str
    iteration: int
    value: float


class NextRound(NamedTuple):
    """When a colony that sets its own rounds will send again."""

    iteration: int
    work: int  # after so much of its own work, the receiver will not have to wait long for it


class ColonyRow(NamedTuple):
    """A colony's row in the live table."""

    tally: Tally
    best: tuple[int, int] | None
    wait_seconds: float
    lost: bool


class Snapshot(NamedTuple):
    """The state of the run, as the monitor displays it."""

    seconds: float
    done: float | None  # the share of the budget that is spent, if the run has one
    best: tuple[int, int] | None
    colonies: list[ColonyRow]


class Message(msgspec.Struct, frozen=True, array_like=True, tag=True):
    """The base of all messages. Each direct subclass in this file can travel in a frame."""


class Ready(Message, frozen=True):
    """To the master: a colony is ready to start, or the monitor is ready for the next batch."""

    pid: int


class Horizon(Message, frozen=True):
    """From the master: search up to this iteration, and report on getting there."""

    iteration: int


class RoundMessage(Message, frozen=True):
    """Between colonies, or a colony and the hub: the parcel of one round."""

    round: int
    parcel: Parcel
    next: NextRound | None = None  # if the sender sets its own rounds


class Progress(Message, frozen=True):
    """To the master: all that has happened in a colony since it last reported."""

    through: int  # nothing up to this iteration is still to be reported
    current: Tally  # perhaps in the middle of an iteration
    steps: int  # see `search_actor.Steps`
    tallies: list[Tally]
    improvements: list[Improvement]
    events: list[Event]
    sketches: list[Sketch]
    takes: list[Take]
    work: int
    compute_seconds: float
    wait_seconds: float
    losses: int  # how many lost colonies it knows of
    last: bool
    lacks_work: bool = False  # whether its `work` leaves out its searcher's own computing
    points: list[Point] = []


class Pheromone(Message, frozen=True):
    """To the master, at the end of a run that has a directory: the sender's table."""

    shape: tuple[int, int]
    table: bytes


class Stalled(Message, frozen=True):
    """To the master: the sender has waited for a while, and only a message can wake it."""

    sent: dict[int, int]  # how many messages, to each address
    received: dict[int, int]  # and from each
    round: int
    awaited: list[int]  # those whose message of that round it lacks


class Telemetry(Message, frozen=True):
    """From the master to the monitor: a batch of events, and the state of the run."""

    events: list[Event]
    snapshot: Snapshot


class Stop(Message, frozen=True):
    """From the master: send a last report, and end. The monitor sends it back once it is done."""


class Failed(Message, frozen=True):
    """To the master: the sender has failed. If it cannot send this itself, the transport does."""

    reason: str


class Unreadable(Message, frozen=True):
    """To the master: a message from the colony `culprit` could not be decoded."""

    culprit: int
    reason: str


class Unwritable(Message, frozen=True):
    """From the monitor: the event log cannot be written."""

    reason: str


class Lost(Message, frozen=True):
    """From the master: stop waiting for this colony, begin no new iteration, and report."""

    colony: int


class Regroup(Message, frozen=True):
    """From the master: resume. From this iteration on, the graph joins only these colonies."""

    members: list[int]
    iteration: int
