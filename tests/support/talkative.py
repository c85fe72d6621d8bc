"""Topologies that send notes, choose receivers and record series. What they hear steers their
search and goes into a series, so any difference between transports shows."""

from zlib import crc32

import numpy as np

from antsat import Graph, Intake, Parcel, Periodic, always
from topologies.topology import HubTopology

AWKWARD = {(1, "\udc80"): [2**70, float("nan"), b"\0", (np.float32(0.1), None)], 2: -0.0}


class Talkative(Periodic):
    name = "talkative"
    every: int = 2

    def edges(self, colonies, round):
        return Graph(colonies, [(a, b) for a in range(colonies) for b in range(colonies)])

    def offer(self, home):
        note = {"from": home.number, "awkward": AWKWARD}
        parcel = Parcel.of(home.searcher.best if home.rng.random() < 0.5 else None, note=note)
        note.clear()
        return parcel

    def receivers(self, home, targets):
        chosen = np.array(targets)[home.rng.random(len(targets)) < 0.6]
        home.memory["messages"] = home.memory.get("messages", 0) + len(chosen)
        home.memory["bytes"] = home.memory.get("bytes", 0) + len(chosen) * home.offered.size
        home.record("messages", home.memory["messages"])
        home.record("bytes", home.memory["bytes"])
        return chosen

    def take_in(self, home, arrivals):
        heard = crc32(ascii([each.note for each in arrivals.values()]).encode())
        for each in arrivals.values():
            each.note.clear()
        home.record("heard", heard)
        return always(arrivals) if heard % 3 else Intake()


class TalkativeHub(Talkative, HubTopology):
    name = "talkative_hub"

    def answer(self, searcher, latest):
        best = [migrant.solution for migrant in always(latest).migrants]
        notes = [each.note for each in latest.values()]
        return {colony: Parcel.of(*best, note=[colony % 2, *notes]) for colony in latest}
