"""A run's state at any iteration. The events go into a temporary database, which is on disk."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, NamedTuple

import msgspec

from actors.lab.logs.curves import POINTS, Diversity, FallingCurve
from actors.lab.logs.events import (
    Colony,
    Improved,
    LoggedEvent,
    LogReader,
    Lost,
    Rank,
    Received,
    Sample,
    Sent,
    Stopped,
    Tour,
    decoded,
)

NAMED = 8  # colonies, up to which each has a colour and an entropy of its own
ALL_POINTS, FEWEST_POINTS = 6144, 8  # of the cost curves of all colonies, and of one's
ARROWS = 1024  # messages of one moment; more could not be told apart
EDGES = 20_000  # that are kept for laying the graph out

# `number` counts a colony's rows, so its last row holds its totals. A cost is text, since it can
# pass 63 bits.
TABLES = {
    "improved": "broken, cost",
    "sent": "receiver",
    "received": "sender, accepted, accepted_so_far",
}

Fate = Literal["sent", "accepted", "refused"]


class Arrow(NamedTuple):
    iteration: int
    fate: Fate


class Moment(NamedTuple):
    iteration: int
    ranks: dict[Colony, Rank]  # each colony's best
    arrows: dict[tuple[Colony, Colony], Arrow]  # each colony's latest messages
    thinned: bool  # whether some of those are left out
    totals: dict[Fate, int]
    tour: Tour | None
    lost: dict[Colony, int]  # those that are lost by now, each with its last iteration


class Timeline:
    """Only one thread at a time may use this."""

    def __init__(self, folder: Path, colonies: int) -> None:
        self.colonies = colonies
        self.last = 0  # the furthest iteration that any colony has logged
        self.stopped: Stopped | None = None
        self.has_tours = False
        self.lost: list[tuple[Lost, int]] = []  # each with the last iteration that it logged
        self.best = FallingCurve()
        each = max(min(POINTS, ALL_POINTS // colonies), FEWEST_POINTS)
        self.costs: dict[Colony, FallingCurve] = defaultdict(lambda: FallingCurve(each))
        self.diversity = Diversity(colonies, apart=colonies <= NAMED)
        self.edges: set[tuple[Colony, Colony]] = set()

        self._reader = LogReader(folder)
        self._counts: dict[str, dict[Colony, int]] = {name: defaultdict(int) for name in TABLES}
        self._reached: dict[Colony, int] = defaultdict(int)
        self._accepted: dict[Colony, int] = defaultdict(int)
        self._database = sqlite3.connect("", check_same_thread=False)  # deleted when it is closed
        self._database.execute("PRAGMA journal_mode = OFF")
        self._database.execute("CREATE TABLE tours (iteration, event)")
        for name, columns in TABLES.items():
            key = "colony, iteration, number"
            self._database.execute(
                f"CREATE TABLE {name} ({key}, {columns}, PRIMARY KEY ({key})) WITHOUT ROWID"
            )

    def close(self) -> None:
        self._database.close()

    def read_on(self) -> bool:
        """Read a block of the log, and return whether there was one."""
        lines = self._reader.next_lines()
        if events := decoded(lines):
            self.last = max(self.last, *(each.iteration for each in events))
            for name, rows in self._rows(events).items():
                marks = ", ".join("?" * len(rows[0]))
                self._database.executemany(f"INSERT INTO {name} VALUES ({marks})", rows)
            self._database.commit()
        return bool(lines)

    def _rows(self, events: Iterable[LoggedEvent]) -> dict[str, list[tuple[Any, ...]]]:
        """Enter events into the curves, and return their rows for each table."""
        rows: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
        improved, sent, received = (self._counts[name] for name in TABLES)
        for event in events:
            if isinstance(event, Sent):
                sent[colony := event.colony] += 1
                rows["sent"].append((colony, event.iteration, sent[colony], event.to))
                if len(self.edges) < EDGES:
                    self.edges.add((colony, event.to))
            elif isinstance(event, Received):
                received[colony := event.colony] += 1
                self._accepted[colony] += (accepted := int(event.accepted))
                about = event.sender, accepted, self._accepted[colony]
                rows["received"].append((colony, event.iteration, received[colony], *about))
            elif isinstance(event, Sample):
                self.diversity.add(event)
                self._reached[event.colony] = event.iteration
            elif isinstance(event, Improved):
                improved[colony := event.colony] += 1
                iteration, (broken, cost) = event.iteration, event.rank
                rows["improved"].append((colony, iteration, improved[colony], broken, str(cost)))
                self.costs[colony].add(iteration, (broken, cost))
                self.best.add(iteration, (broken, cost))
                self._reached[colony] = iteration
            elif isinstance(event, Tour):
                self.has_tours = True
                rows["tours"].append((event.iteration, msgspec.json.encode(event)))
            elif isinstance(event, Lost):
                self.lost.append((event, self._reached[event.colony]))
            else:
                self.stopped = event
        return rows

    def at(self, iteration: int) -> Moment:
        ranks = {
            colony: (rows[0][2], int(rows[0][3]))
            for colony, rows in self._latest("improved", iteration, 1).items()
        }
        most = max(ARROWS // self.colonies, 1)
        sent, received = (self._latest(each, iteration, most + 1) for each in ("sent", "received"))
        accepted = sum(rows[0][4] for rows in received.values())
        totals: dict[Fate, int] = {
            "sent": sum(rows[0][1] for rows in sent.values()),
            "accepted": accepted,
            "refused": sum(rows[0][1] for rows in received.values()) - accepted,
        }
        thinned = False
        for colony, rows in [*sent.items(), *received.items()]:
            if colony != "hub" and rows[most:]:
                thinned = True
                del rows[most:]
        lost = {event.colony: last for event, last in self.lost if last < iteration}
        arrows = {e: a for e, a in _arrows(sent, received).items() if lost.keys().isdisjoint(e)}
        return Moment(iteration, ranks, arrows, thinned, totals, self._tour(iteration), lost)

    def _latest(self, table: str, iteration: int, most: int) -> dict[Colony, list[Any]]:
        """Return each colony's rows of its latest iteration that has any, the last row first."""
        query = f"""
            SELECT iteration, number, {TABLES[table]} FROM {table}
            WHERE colony = :colony AND iteration = (
                SELECT max(iteration) FROM {table} WHERE colony = :colony AND iteration <= :until
            )
            ORDER BY number DESC LIMIT :most"""
        found = {}
        for colony in self._counts[table]:
            limit = self.colonies if colony == "hub" else most  # the hub talks to all
            values = {"colony": colony, "until": iteration, "most": limit}
            if rows := self._database.execute(query, values).fetchall():
                found[colony] = rows
        return found

    def _tour(self, iteration: int) -> Tour | None:
        """Each tour in the log is shorter than those before it."""
        query = "SELECT event FROM tours WHERE iteration <= ? ORDER BY rowid DESC LIMIT 1"
        row = self._database.execute(query, (iteration,)).fetchone()
        return msgspec.json.decode(row[0], type=Tour) if row else None


def _arrows(
    sent: dict[Colony, list[Any]], received: dict[Colony, list[Any]]
) -> dict[tuple[Colony, Colony], Arrow]:
    """A message counts as only sent until its receiver next takes any in."""
    arrows = {
        (sender, colony): Arrow(iteration, "accepted" if accepted else "refused")
        for colony, rows in received.items()
        for iteration, _, sender, accepted, _ in rows
    }
    for colony, rows in sent.items():
        for iteration, _, receiver in rows:
            if receiver not in received or iteration > received[receiver][0][0]:
                arrows[colony, receiver] = Arrow(iteration, "sent")
    return arrows
