"""Messages and bytes against counts worked out by hand, on `inline` and on `pipes`."""

import pytest

from tests.support.commands import events, timeless
from tests.support.scenarios import run_here, small

SIZES = (1, 2, 3, 8)
SOLUTION, TABLE, ANTS = 80 // 8 + 16, 80 * 2 * 8, 3  # bytes, for 80 variables
ROUNDS = 4  # 12 iterations, with a round at every third

RING, TWO_WAY, COMPLETE = (0, 2, 3, 8), (0, 2, 6, 16), (0, 2, 6, 56)
TO_AND_FROM_HUB = (2, 4, 6, 16)

# The topology; its rounds; the messages of a round with 1, 2, 3 and 8 colonies; their mean bytes.
COUNTS = [
    ({"name": "independent"}, 0, (0, 0, 0, 0), 0),
    ({"name": "synchronous"}, 12, TO_AND_FROM_HUB, (ANTS * SOLUTION + TABLE) / 2),
    ({"name": "partly_asynchronous"}, ROUNDS, TO_AND_FROM_HUB, (4 * SOLUTION + TABLE) / 2),
    ({"name": "asynchronous"}, ROUNDS, COMPLETE, SOLUTION),
    ({"name": "best_exchange"}, ROUNDS, TO_AND_FROM_HUB, SOLUTION),
    ({"name": "replace_worst"}, ROUNDS, (1, 3, 4, 9), SOLUTION),
    ({"name": "ring_best"}, ROUNDS, RING, SOLUTION),
    ({"name": "ring_migrants", "migrants": 2}, ROUNDS, RING, 2 * SOLUTION),
    ({"name": "ring_best_migrants", "migrants": 2}, ROUNDS, RING, 3 * SOLUTION),
    ({"name": "hierarchical", "between": 2}, ROUNDS, RING, SOLUTION),
    ({"name": "matrix_exchange"}, ROUNDS, TWO_WAY, TABLE),
    ({"graph": "two_way_ring", "send": "recent_best"}, ROUNDS, TWO_WAY, SOLUTION),
    ({"graph": "star", "send": "table", "accept": "always"}, ROUNDS, (0, 2, 4, 14), TABLE),
    ({"graph": "torus", "send": "table"}, ROUNDS, (0, 2, 6, 24), TABLE + SOLUTION),
    ({"graph": "hypercube", "accept": "if_different"}, ROUNDS, (0, 2, 4, 24), SOLUTION),
    ({"graph": "complete", "send": "migrants", "migrants": 5}, ROUNDS, COMPLETE, ANTS * SOLUTION),
    ({"graph": "random_regular", "lag": 4}, ROUNDS, (0, 2, 6, 32), SOLUTION),
    ({"schedule": "growing", "factor": 0.6}, 9, RING, SOLUTION),  # at 3, 5, 6, 7... 12
]


def on_both_transports(topology, colonies, out=None):
    if topology.get("name") not in ("independent", "synchronous"):
        topology = {"name": "islands", "every": 3} | topology
    scenario = small(topology=topology, colonies=colonies, stop={"iterations": 12})
    result = run_here(scenario, out=out)
    assert timeless(run_here(scenario | {"transport": "pipes"})) == timeless(result)
    return result


@pytest.mark.parametrize(("topology", "rounds", "messages", "size"), COUNTS, ids=str)
def test_counts(topology, rounds, messages, size):
    for colonies, per_round in zip(SIZES, messages, strict=True):
        result = on_both_transports(topology, colonies)
        assert (result.messages, result.bytes) == (rounds * per_round, rounds * per_round * size)


def test_a_list_of_edges(tmp_path):
    assert on_both_transports({"graph": [[0, 2], [1, 2]]}, 4, tmp_path).messages == 2 * ROUNDS
    assert {(event["colony"], event["to"]) for event in events(tmp_path, "sent")} == {
        (0, 2),
        (1, 2),
    }


@pytest.mark.parametrize("colonies", SIZES)
def test_on_improvement_sends_only_after_a_gain(colonies, tmp_path):
    result = on_both_transports({"schedule": "on_improvement", "every": 1}, colonies, tmp_path)
    gains = {(event["colony"], event["iteration"]) for event in events(tmp_path, "improved")}
    sent = {(event["colony"], event["iteration"]) for event in events(tmp_path, "sent")}
    assert result.messages == len(sent) < 12 * colonies
    # A gain in an iteration's offline update comes after that iteration's round.
    assert all({(colony, at), (colony, at - 1)} & gains for colony, at in sent)
    assert colonies == 1 or all({(c, at), (c, at + 1)} & sent for c, at in gains if at < 12)


def test_colonies_of_different_algorithms_share_a_ring():
    mixed = [{"name": name, "ants": 2} for name in ("acs_flip", "acs_build", "max_min")]
    scenario = small(algorithm=mixed)
    result = run_here(scenario)
    assert result.migrants_accepted > 0
    assert timeless(run_here(scenario | {"transport": "pipes"})) == timeless(result)


def test_each_edge_of_islands_is_used_with_its_chance_and_all_transports_agree():
    topology = {"name": "islands", "graph": "complete", "every": 1, "chance": 0.25}
    scenario = small(topology=topology, colonies=5, stop={"iterations": 100})
    inline, other_seed = run_here(scenario), run_here(scenario | {"seed": 8})
    assert 440 < inline.messages < 560  # of 2,000, within three standard deviations
    assert other_seed.messages != inline.messages
    assert timeless(run_here(scenario | {"transport": "pipes"})) == timeless(inline)
