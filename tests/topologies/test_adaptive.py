"""`adaptive`: its decisions on plain values, and what they lead to in real runs."""

import numpy as np
import pytest

from tests.support.commands import events, timeless
from tests.support.scenarios import run_here, small
from tests.topologies.test_decisions import home, parcel, taken
from topologies.adaptive import NEIGHBOURS, RECENT, SETTLING, Adaptive

UNDECIDED, LEANING, SETTLED = [0.5, 0.5], [0.96, 0.04], [1.0, 0.0]  # entropy 1, 0.24 and 0
TARGETS = list(range(1000))


def audiences(pheromone, gains):
    """Drive one colony through an iteration for each gain, and count whom it sends to in each."""
    topology, counts = Adaptive(), []
    colony = home()._replace(memory={}, rng=np.random.default_rng(1))
    colony.searcher.table = np.array([pheromone])
    for iteration, gain in enumerate(gains, 1):
        now = colony._replace(iteration=iteration, improved=gain)
        counts.append(len(topology.receivers(now, TARGETS)) if topology.offer(now) else 0)
    return counts


def test_an_undecided_colony_tells_everyone_once_it_has_had_time_to_settle():
    assert audiences(UNDECIDED, [False] * 50) == [0] * SETTLING + [1000] * (50 - SETTLING)


def test_a_colony_that_leans_one_way_tells_some():
    assert all(400 < count < 550 for count in audiences(LEANING, [False] * 50)[SETTLING:])


def test_a_settled_colony_talks_only_while_it_keeps_improving():
    counts = audiences(SETTLED, [True] * 60 + [False] * 60)
    assert not any(counts[:RECENT])
    assert counts[RECENT:60] == [1000] * (60 - RECENT)
    assert 0 < counts[90] < counts[80] < 1000
    assert counts[-1] == 0


def test_a_burst_of_gains_at_the_start_is_no_reason_to_talk():
    assert not any(audiences(SETTLED, [True] * 8 + [False] * 100))


def test_a_colony_listens_only_while_it_talks():
    topology, arrivals = Adaptive(), {0: parcel(15), 2: parcel(25)}
    assert taken(topology.take_in(home(offered=[20]), arrivals)) == [(0, 15)]
    assert taken(topology.take_in(home(offered=[20]), {2: parcel(25)})) == [(1, 20)]
    assert taken(topology.take_in(home(), arrivals)) == []


@pytest.mark.parametrize("colonies", [1, 2, 9, 10, 11, 256])
def test_the_neighbours_do_not_grow_with_the_colonies(colonies):
    targets = Adaptive().edges(colonies, 1).targets
    assert {len(each) for each in targets} == {min(colonies - 1, NEIGHBOURS)}


def test_slow_learners_talk_throughout_and_quick_ones_hardly_at_all():
    def share_of_edges_used(name):
        scenario = {"algorithm": {"name": name, "ants": 2}, "stop": {"iterations": 100}}
        instance = {"generate": "jnh", "clauses": 950}
        result = run_here(small(topology="adaptive", instance=instance, colonies=4, **scenario))
        return result.messages / (100 * 4 * 3)

    assert share_of_edges_used("max_min") > 0.8
    assert share_of_edges_used("acs_build") < 0.1


def test_a_round_may_use_only_some_edges_and_all_transports_agree(tmp_path):
    scenario = small(topology="adaptive", colonies=5, stop={"iterations": 60})
    inline = run_here(scenario, out=tmp_path)
    rounds = [(each["colony"], each["round"]) for each in events(tmp_path, "sent")]
    assert {1, 2, 3} <= set(map(rounds.count, rounds))  # receivers, of four neighbours
    for transport in ("pipes", "simulated"):
        assert timeless(run_here(scenario | {"transport": transport})) == timeless(inline)


def test_a_method_without_pheromone_goes_by_its_gains_alone(tmp_path):
    climber = {"name": "genetic", "individuals": 20}
    long_climb = {"instance": {"generate": "ksat", "variables": 2000}, "stop": {"iterations": 60}}
    run_here(small(topology="adaptive", algorithm=climber, **long_climb), out=tmp_path)
    assert min(each["iteration"] for each in events(tmp_path, "sent")) > RECENT
