"""The lower bound of a run is the greatest that any colony has proved."""

import random
from pathlib import Path

import pytest

from actors.output.summary import summary
from actors.reports.run_report import report_run
from core.maxsat.generators import KSat
from tests.support.commands import ROOT
from tests.support.oracles import Plain, as_plain, random_circuit, random_formula
from tests.support.scenarios import run_here, small

BOUNDING = ROOT / "tests" / "support" / "bounding.py"
SIZES = {"variables": 20, "clauses": 150}
OPTIMUM = as_plain(KSat(**SIZES).generate()).rc2()


def beside_ants(bound, at, out=None, **changes):
    ants = {"name": "max_min", "ants": 1, "local_search": "none"}
    scenario = small(
        instance={"generate": "ksat", **SIZES},
        colonies=3,
        algorithm=[{"name": "bounding", "bound": bound, "at": at}, {"name": "walksat"}, ants],
        topology="independent",
        stop={"iterations": 60},
    )
    return run_here(scenario | changes, BOUNDING, out=out)


@pytest.mark.parametrize("transport", ["inline", "pipes", "simulated"])
@pytest.mark.parametrize("at", [1, 40])
def test_one_colonys_bound_proves_anothers_solution(transport, at):
    result = beside_ants(OPTIMUM, at, transport=transport)
    assert (result.status, result.stopped_by) == ("optimal", "proof")
    assert result.lower_bound == result.cost == OPTIMUM < result.colonies[0].cost
    assert result.iterations == max(at, result.best_iteration) < 60


def test_a_bound_counts_only_if_it_was_proved_before_the_stop():
    early = beside_ants(OPTIMUM, 40, stop={"cost": OPTIMUM}, transport="pipes")
    assert (early.status, early.lower_bound) == ("feasible", 0)


def test_a_bound_below_the_cost_is_reported(tmp_path):
    result = beside_ants(OPTIMUM - 1, 5, out=tmp_path)
    assert (result.status, result.lower_bound, result.iterations) == ("feasible", OPTIMUM - 1, 60)
    assert f"lower bound  {OPTIMUM - 1}" in summary(result, {}, False)
    assert f"No solution costs less than {OPTIMUM - 1:,}." in report_run(tmp_path).finding[0]


def random_cover(rng):
    rows = [rng.sample(range(1, 41), rng.randint(2, 5)) for _ in range(60)]
    return Plain(40, [[-n] for n in range(1, 41)], [rng.randint(1, 9) for _ in range(40)], rows)


def test_no_bound_is_above_the_optimum_of_rc2():
    open_bounds = 0
    for seed in range(12):
        rng = random.Random(seed)
        kinds = random_formula(rng, 35, 190, 20, 9, 3), random_circuit(rng, 30, 120, 130, 3)
        plain = (*kinds, random_cover(rng))[seed % 3]
        Path("f.wcnf").write_text("".join(plain.given().wcnf_lines()))
        optimum = plain.rc2()
        for iterations in (1, 3, 9, 27, 500):
            stop = {"iterations": iterations}
            result = run_here(small(instance="f.wcnf", algorithm="guided", stop=stop))
            assert result.lower_bound <= optimum <= result.cost
            assert (result.lower_bound == result.cost) == (result.status == "optimal")
            if result.status == "optimal":
                break
            open_bounds += result.lower_bound > 0
        assert result.status == "optimal"
    assert open_bounds > 3
