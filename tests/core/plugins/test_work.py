"""How a plugin counts its work, which is what moves a simulated clock."""

import math
import warnings

import pytest

from antsat import Algorithm, AntRule, InputWarning, Searcher, run, study
from tests.support.scenarios import small


class Free(AntRule):
    name = "free"
    ants = 2

    def construct(self, table, rng):
        return rng.integers(0, 2, len(table))

    def update(self, table, ants, best):
        pass


class Costly(Free):
    name = "costly"
    units: float = 4e6

    def construct(self, table, rng):
        self.work += self.units
        return super().construct(table, rng)


def simulated(algorithm):
    return small(algorithm=algorithm, topology="independent", transport="simulated")


def test_a_rule_is_charged_what_it_counts_and_warned_of_if_it_counts_nothing():
    with pytest.warns(InputWarning, match="free does not count its work"):
        free = run(simulated("free"), plugins=[Free])
    with warnings.catch_warnings(action="error", category=InputWarning):
        costly = run(simulated("costly"), plugins=[Costly])
        run(small(algorithm="free"), plugins=[Free])
    assert costly.seconds - free.seconds == pytest.approx(20 * 2 * 4e6 / 4e8)


def test_a_studys_report_warns_too():
    with pytest.warns(InputWarning, match="in 2 trials of .*free does not count its work"):
        study({"scenario": simulated("free"), "seeds": 2}, plugins=[Free], out="out")


def test_a_parameter_may_be_called_work():
    class Named(Free):
        name = "named"
        work: int = 10**9

    with pytest.warns(InputWarning, match="named does not count"):
        assert run(simulated("named"), plugins=[Named]).seconds < 1


@pytest.mark.parametrize(("key", "message"), [("work", "finite"), ("ants", "self.memory")])
def test_what_a_rule_cannot_set_is_blamed_on_its_line(key, message):
    class Setting(Free):
        name = "setting"

        def update(self, table, ants, best):
            setattr(self, key, math.inf)

    with pytest.warns(InputWarning, match=rf"{message}.*test_work\.py"):
        assert run(small(algorithm="setting"), plugins=[Setting]).stopped_by == "failure"


class Overflowing(Algorithm):
    name = "overflowing"
    counter: str = "work"
    value: str = "inf"

    def create(self, problem, seed):
        return Overflower(problem, self)


class Overflower(Searcher):
    def __init__(self, problem, given):
        self.problem, self.given = problem, given

    def explore(self):
        self.note(self.problem.evaluate([0] * self.problem.size))
        setattr(self, self.given.counter, float(self.given.value))
        yield

    def elite(self, count):
        return [self.best]


@pytest.mark.parametrize("transport", ["inline", "simulated"])
@pytest.mark.parametrize(
    ("counter", "value"),
    [("work", "inf"), ("work", "nan"), ("evaluations", "inf"), ("flips", "1e30")],
)
def test_a_counter_that_is_no_number_is_blamed_on_the_searcher(counter, value, transport):
    algorithm = {"name": "overflowing", "counter": counter, "value": value}
    blame = rf"test_work\.py:\d+: Overflower\.explore must keep {counter} a finite number"
    with pytest.warns(InputWarning, match=blame):
        result = run(small(algorithm=algorithm, transport=transport), plugins=[Overflowing])
    assert result.stopped_by == "failure"
