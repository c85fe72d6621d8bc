"""Every topology, through the real actors."""

import numpy as np
import pytest

from actors.job import Job
from actors.scenario.catalog import load_catalog
from actors.transports.host import Host, apart_from_master, with_master
from core.instances import load_problem
from core.parameters import declarations
from tests.support.commands import events, timeless
from tests.support.scenarios import SLOWED, iterate, read, run_here, small
from topologies.topology import Topology

TOPOLOGIES = load_catalog()[Topology]
FIXED = set(TOPOLOGIES) - {"adaptive"}  # its rounds have tests of their own
RING = {(0, 1), (1, 2), (2, 0)}
STAR = {edge for colony in range(3) for edge in [(colony, "hub"), ("hub", colony)]}
EDGES = {
    "independent": set(),
    "synchronous": STAR,
    "asynchronous": RING | {(b, a) for a, b in RING},
    "best_exchange": STAR,
    "ring_migrants": RING,
    "ring_best": RING,
    "ring_best_migrants": RING,
    "islands": RING,
    "hierarchical": RING,
    "matrix_exchange": RING | {(b, a) for a, b in RING},
    "partly_asynchronous": STAR,
    "replace_worst": STAR,
}
LAGS = [
    (name, lag)
    for name, member in TOPOLOGIES.items()
    for lag in ((0, 2) if "lag" in declarations(member) else (None,))
]


def block(name, lag=0, every=3):
    given = {"every": every, "lag": lag}
    return {"name": name} | {k: v for k, v in given.items() if k in declarations(TOPOLOGIES[name])}


def talking(name, lag=0, every=3, **changes):
    return small(topology=block(name, lag, every), **changes)


def colonies_after(scenario):
    scenario = read(scenario)
    job = Job(scenario, load_problem(scenario.instance, print), print)
    host = Host(job, apart_from_master(job) + with_master(job))
    while not host.done:
        host.work()
    return [host.actors[number] for number in range(scenario.colonies)]


@pytest.mark.parametrize(("name", "lag"), LAGS)
def test_inline_equals_pipes_even_with_a_slow_colony(name, lag):
    scenario = small(topology=block(name, lag))
    inline = timeless(run_here(scenario))
    assert timeless(run_here(scenario | {"transport": "pipes"})) == inline
    slowed = scenario | {"transport": "pipes", "algorithm": {"name": "slowed", "ants": 3}}
    assert timeless(run_here(slowed, SLOWED)) == inline
    assert timeless(run_here(scenario | {"seed": 8})) != inline | {"seed": 8}


@pytest.mark.parametrize(("name", "lag"), [each for each in LAGS if each[0] in FIXED])
def test_what_is_sent_arrives_where_and_when_it_should(name, lag, tmp_path):
    result = run_here(talking(name, lag, transport="pipes"), out=tmp_path)
    sent, received = events(tmp_path, "sent"), events(tmp_path, "received")
    edges = {(event["colony"], event["to"]) for event in sent}
    assert edges == EDGES[name] or (name == "replace_worst" and edges < STAR)
    due = [event for event in sent if event["iteration"] + (lag or 0) <= result.iterations]
    assert sorted(str((e["from"], e["colony"], e["round"])) for e in received) == sorted(
        str((e["colony"], e["to"], e["round"])) for e in due
    )
    every = block(name).get("every", 1)
    for event in received:
        delay = 0 if event["colony"] == "hub" else lag or 0
        assert event["iteration"] == event["round"] * every + delay
    assert (len(sent), sum(event["bytes"] for event in sent)) == (result.messages, result.bytes)
    assert sum(event["migrants_accepted"] for event in received) == result.migrants_accepted


@pytest.mark.parametrize("name", sorted(FIXED - {"independent"}))
def test_a_round_changes_the_receivers_pheromone_and_nobody_elses(name, tmp_path):
    scenario = talking(name, every=1, stop={"iterations": 1})
    run_here(scenario, out=tmp_path)
    accepting = {e["colony"] for e in events(tmp_path, "received") if e["accepted"]} - {"hub"}
    together, alone = (
        colonies_after(scenario),
        colonies_after(scenario | {"topology": "independent"}),
    )
    tables = [(a.searcher.table, b.searcher.table) for a, b in zip(together, alone, strict=True)]
    assert accepting
    assert {n for n, (a, b) in enumerate(tables) if not np.array_equal(a, b)} == accepting


def test_under_synchronous_all_have_one_table():
    first, *others = colonies_after(small(topology="synchronous"))
    assert all(np.array_equal(first.searcher.table, each.searcher.table) for each in others)


def test_independent_colonies_are_their_searchers_alone():
    for colony in colonies_after(small(topology="independent")):
        scenario = colony.job.scenario
        alone = scenario.algorithms[0].create(colony.job.problem, scenario.stream(colony.address))
        assert np.array_equal(iterate(alone, 20).table, colony.searcher.table)


@pytest.mark.parametrize("transport", ["inline", "pipes"])
@pytest.mark.parametrize("name", [name for name, lag in LAGS if lag == 0])
def test_a_free_lag_runs_to_its_end(name, transport):
    scenario = talking(name, "free", transport=transport, stop={"iterations": 60})
    result = run_here(scenario)
    assert [colony.iterations for colony in result.colonies] == [60] * 3
    assert result.messages > 0
