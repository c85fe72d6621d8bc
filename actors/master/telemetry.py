"""Sends the master's events to the monitor through a bounded queue, so the search never waits."""

from collections.abc import Iterable
from time import monotonic
from typing import Any

from actors.actor import MONITOR, Send
from actors.job import Job
from actors.master.accounts import Accounts
from actors.master.results import snapshot_of
from actors.master.stopwatch import Stopwatch
from actors.messages import Event, Failed, Message, Ready, Stop, Telemetry, Unwritable
from actors.result import Result
from core.problem import TSP
from core.solution import Solution

BATCH_SECONDS = 0.1
QUEUE_BYTES, EVENT_BYTES = 2**24, 500  # once the queue is full, FREQUENT events are dropped
FREQUENT = ("sent", "received", "sample", "improved", "tour")
LOGGED_CITIES = 5000  # the tours of more would swamp the log
CLOSING_SECONDS = 3.0  # how long the monitor gets to finish, once the result is written


class MonitorFeed:
    """Queues events, and sends one batch at a time: the monitor asks for the next with `Ready`."""

    def __init__(self, job: Job, accounts: Accounts, send: Send) -> None:
        self._job, self._accounts, self._send = job, accounts, send
        self.alive, self._ready = job.monitored, False
        self._events: list[Event] = []
        self._queued = self._dropped = 0
        self._sent_at = 0.0
        if job.logging and job.problem.kind == TSP and job.problem.size <= LOGGED_CITIES:
            accounts.on_settled = self._log_tour

    def receive(self, message: Message) -> None:
        match message:
            case Ready():
                self._ready = True
            case Stop():
                self.alive = False
            case Unwritable(reason) if self._job.directory:
                self._job.directory.report_failure(reason)
            case Failed(reason) if self.alive:
                self.alive = False
                self._job.warn(f"the monitor was lost, so progress and events end here: {reason}")

    def log(self, event: str, **fields: Any) -> None:
        if self._job.logging:
            self.extend([{"event": event, **fields}])

    def extend(self, events: Iterable[Event]) -> None:
        for event in events if self.alive else ():
            if self._queued < QUEUE_BYTES or event["event"] not in FREQUENT:
                self._events.append(event)
                self._queued += EVENT_BYTES + len(event.get("packed", b""))
            else:
                self._dropped += 1

    def publish(self, seconds: float) -> None:
        full = self._queued > QUEUE_BYTES // 8
        if self.alive and self._ready and (full or monotonic() > self._sent_at + BATCH_SECONDS):
            self._flush(seconds)

    def close(self, result: Result) -> None:
        outcome = {key: result[key] for key in ("seconds", "status", "stopped_by", "cost")}
        self.log("stopped", **outcome, iteration=result.iterations, dropped_events=self._dropped)
        self._closing = Stopwatch()
        if self.alive:
            self._flush(result.seconds)
            self._send([MONITOR], Stop())

    def closed(self) -> bool:
        """Return whether the monitor has finished since `close`, or has been given up on."""
        if self.alive and self._closing.read() > CLOSING_SECONDS:
            self.receive(Failed("it stopped answering"))
        return not self.alive

    def _log_tour(self, iteration: int, tour: Solution) -> None:
        if not tour.broken:
            self.log(
                "tour", iteration=iteration, cost=tour.cost, packed=tour.packed, width=tour.width
            )

    def _flush(self, seconds: float) -> None:
        events, self._events, self._queued = self._events, [], 0
        self._ready, self._sent_at = False, monotonic()
        self._send([MONITOR], Telemetry(events, snapshot_of(self._job, self._accounts, seconds)))
