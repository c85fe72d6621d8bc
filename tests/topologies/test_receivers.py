"""A topology's choice of receivers, and older plugins that have a namesake of it."""

from functools import cached_property

import numpy as np
import pytest

from actors.scenario.receivers import chosen_receivers, idle_receivers, receivers_method
from antsat import Graph, InputWarning, Parcel, Periodic, always, parameter, run
from core.plugins.contracts import BrokenContract
from tests.support.commands import timeless
from tests.support.scenarios import small


class Everyone(Periodic):
    name = "everyone"

    def edges(self, colonies, round):
        return Graph(colonies, [(a, b) for a in range(colonies) for b in range(colonies)])

    def offer(self, home):
        return Parcel.of(home.searcher.best)

    def take_in(self, home, arrivals):
        return always(arrivals)


class WithParameters(Everyone):
    name = "with_parameters"
    receivers: int = parameter(2, "its own")
    record: bool = parameter(True, "its own")
    note: str = parameter("", "its own")


class WithHelper(Everyone):
    name = "with_helper"

    def receivers(self, colony, colonies):
        return range(colonies)

    def edges(self, colonies, round):
        return Graph(colonies, [(a, b) for a in range(colonies) for b in self.receivers(a, 3)])


class WithProperty(Everyone):
    name = "with_property"

    @cached_property
    def receivers(self):
        return [1, 2]


class Misnamed(Everyone):
    name = "misnamed"

    def receivers(self, home, neighbours):
        return []


def outcome(topology, **changes):
    return timeless(run(small(topology=topology.name, **changes), plugins=[topology]))


@pytest.mark.parametrize("topology", [WithParameters, WithHelper, WithProperty])
def test_a_namesake_is_left_alone(topology):
    assert (receivers_method(topology()), idle_receivers(topology())) == (None, None)
    assert outcome(topology) == outcome(Everyone)


def test_a_method_that_nobody_calls_gets_a_warning():
    with pytest.warns(InputWarning, match=r"receivers.py:\d+: Misnamed.receivers is used only if"):
        assert outcome(Misnamed) == outcome(Everyone)


def test_it_is_asked_only_with_a_parcel_and_a_target_and_sees_that_parcel():
    asked = []

    class Once(Everyone):
        name = "once"

        def offer(self, home):
            return Parcel.of(note=home.number) if home.iteration == 10 else Parcel()

        def receivers(self, home, targets):
            asked.append((home.offered.note, [*targets]))
            return [targets.pop()]

    result = outcome(Once)
    assert (result["messages"], result["bytes"]) == (3, 3)
    with pytest.warns(InputWarning, match="nobody to talk to"):
        outcome(Once, colonies=1)
    assert sorted(asked) == [(0, [1, 2]), (1, [0, 2]), (2, [0, 1])]


@pytest.mark.parametrize(
    "answer", [[3, 1, 3], (1, 3), {1, 3}, np.array([1, 3]), [np.int8(1), 3], iter([1, 3])]
)
def test_any_collection_of_targets_will_do(answer):
    assert chosen_receivers(lambda home, targets: answer, None, [0, 1, 3]) == {1, 3}


@pytest.mark.parametrize(
    "answer",
    [None, 1, np.array(1), "", {1: Parcel()}, [2], [1.0], [True], np.array([True, False]), [[1]]],
    ids=repr,
)
def test_any_other_answer_is_blamed_on_the_method(answer):
    with pytest.raises(BrokenContract, match=r"test_receivers.py:\d+: .* must return .* targets"):
        chosen_receivers(lambda home, targets: answer, None, [0, 1, 3])
