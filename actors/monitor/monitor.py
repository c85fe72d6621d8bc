"""The monitor: it draws live progress and writes the event log."""

import os

import msgspec

from actors.actor import MASTER, Send
from actors.failures import describe
from actors.job import Job
from actors.messages import Event, Failed, Message, Ready, Stop, Telemetry, Unwritable
from actors.monitor.progress import Display, open_display
from actors.monitor.samples import SampleCondenser


class Monitor:
    def __init__(self, job: Job, send: Send) -> None:
        self.done = False
        self._job, self._send = job, send
        self._batches: list[Telemetry] = []
        self._directory = job.directory
        self._condenser = SampleCondenser(job.problem)
        self._begun = self._stopping = False
        self._display: Display | None = None

    def receive(self, sender: int, message: Message) -> None:
        if isinstance(message, Telemetry):
            self._batches.append(message)
        self._stopping |= isinstance(message, Stop)

    def work(self) -> bool:
        if not self.done and (self._batches or self._stopping or not self._begun):
            try:
                self._show()
                self._reply(Stop() if self._stopping else Ready(os.getpid()))
            except Exception as error:
                self._reply(Failed(describe(error)))
        return False

    def _show(self) -> None:
        if not self._begun:
            self._begun = True
            started = {"event": "started", "actor": "monitor", "pid": os.getpid(), "colony": None}
            self._log([started])
            if self._job.show_progress:
                self._display = open_display(self._job.scenario.title)
        batches, self._batches = self._batches, []
        for batch in batches:
            self._log(batch.events)
        if self._display and batches:
            self._display.show(batches[-1].snapshot)

    def _log(self, events: list[Event]) -> None:
        if self._directory and events:
            for event in events:
                self._condenser.condense(event)
            try:
                self._directory.append_events(msgspec.json.Encoder().encode_lines(events))
                if events[-1]["event"] == "stopped" and (counts := self._condenser.violations()):
                    self._directory.write_violations(counts)
            except OSError as error:
                self._directory = None
                self._send([MASTER], Unwritable(str(error.strerror)))

    def _reply(self, message: Message) -> None:
        self.done = not isinstance(message, Ready)
        if self.done and self._display:
            self._display.close()
        self._send([MASTER], message)
