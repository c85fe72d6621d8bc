"""A plugin's problem may have costs below 0, wherever a cost is given."""

from pathlib import Path

import numpy as np
import pytest

from antsat import AntRule, InputError, UserProblem, run, study
from tests.support.scenarios import small
from tests.support.studies import table


class Gains(UserProblem):
    domains = 2

    @staticmethod
    def recognises(name, start):
        return name.endswith(".gains")

    def read(self, text):
        self.gains = np.array(text.split(), int)
        self.size = len(self.gains)

    def cost(self, values):
        return -int(self.gains @ values)


class Tossing(AntRule):
    name = "tossing"
    solves = (Gains,)

    def construct(self, table, rng):
        return rng.integers(0, 2, len(table))

    def update(self, table, ants, best):
        pass


def test_a_run_stops_at_a_negative_cost():
    Path("a.gains").write_text("6 -3 4 -1 9 2 -8")
    scenario = small(instance="a.gains", algorithm="tossing", stop={"cost": -21, "iterations": 999})
    result = run(scenario, plugins=[Tossing])
    assert (result.cost, result.stopped_by) == (-21, "cost")


@pytest.mark.parametrize(("known", "gap"), [("-7", 6), ("\N{MINUS SIGN}7", 6), ("-1", 0)])
def test_a_best_known_cost_may_be_negative(known, gap):
    Path("a.gains").write_text("1 -3")
    Path("best.csv").write_text(f"file,cost\na.gains,{known}\n", "utf-8")
    scenario = small(instance="a.gains", algorithm="tossing")
    given = {"scenario": scenario, "seeds": 2, "best_known": "best.csv"}
    study(given, plugins=[Tossing], out="out")
    assert [float(row["mean_gap"]) for row in table("out/summary.csv")] == [gap]
    assert "has no cost" not in Path("out/report.html").read_text("utf-8")


def test_a_formula_would_never_stop_at_a_negative_cost():
    with pytest.raises(InputError, match=r"stop\.cost is -1, and no cost of this instance"):
        run(small(stop={"cost": -1}))
