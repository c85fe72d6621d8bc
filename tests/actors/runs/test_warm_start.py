import shutil
from pathlib import Path

import numpy as np
import pytest

from actors.commands.shell import overrides
from actors.output.warm_start import read_saved
from actors.scenario.reader import open_scenario
from antsat import InputWarning, formula, run, study
from core.errors import InputError
from core.maxsat.readers.assignments import read_assignment
from core.reading.solutions import solution_lines
from tests.support.commands import command, searching, started, timeless
from tests.support.scenarios import ENDLESS, SMALL, read, run_here, small
from tests.support.wcsps import PlainWcsp


@pytest.mark.parametrize("name", ["acs_flip", "max_min", "guided"])
def test_a_run_is_no_worse_than_its_start_and_repeats_without_the_file(name):
    good = run_here(small(algorithm="guided"), out=Path("first"))
    scenario = small(algorithm=name, initial="first/solution.txt", stop={"iterations": 1})
    result = run_here(scenario, out=Path("second"))
    assert result.cost <= good.cost
    Path("first/solution.txt").unlink()
    assert timeless(run_here("second/scenario.yaml")) == timeless(result)


@pytest.mark.parametrize(
    "text",
    [
        "s SATISFIABLE\no 5\nv 0110\n",
        "\ufeff0110\r\n",
        "v -1 2\nv 3 -4 0\n",
        "0 1 1 0",
        "o 9\nv 1111\no 5\nv 0110",
        "v 1111\nv 0110\n",
        "v 1 -2 3 4\nv -1 2 3 -4\n",
        "v 1 2\nv 3 4 0\nc better\nv -1 2\nv 3 0\n",
        "my solver, version 2\n4 4\nvariables: 4\nv 0110\nverified\n12 17\n",
    ],
)
def test_forms_of_a_solution(text):
    Path("s.txt").write_text(text)
    assert read_assignment(solution_lines(Path("s.txt")), 4).tolist() == [0, 1, 1, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("o 5\nv 011\n", ":2: the assignment has 3 values, and the instance has 4"),
        ("v 1 -5 0", ':1: "-5" is not a literal'),
        ("v 2\nv -2", ":2: variable 2 is both"),
        ("s UNKNOWN\n", "holds no assignment"),
    ],
)
def test_a_solution_that_does_not_fit(text, message):
    Path("s.txt").write_text(text)
    with pytest.raises(InputError, match=message):
        read_assignment(solution_lines(Path("s.txt")), 4)


@pytest.mark.parametrize(
    "text",
    [
        "Read 2 variables\n0 unassigned variables, 0 values in all domains\nNew solution: 9 (0)\n"
        " 0 0\nNew solution: 5 (0 backtracks)\n 1 0\nOptimum: 5 in 0 backtracks\nend.\n",
        "0 0\n1 0\n",
    ],
    ids=["log", "solution file"],
)
def test_the_last_of_toulbar2s_solutions_is_the_start(text):
    Path("s.txt").write_text(text)
    wcsp = PlainWcsp([2, 2], 99, []).compiled()
    assert wcsp.assignment(wcsp.read_solution(solution_lines(Path("s.txt")))) == [1, 0]


def tables(folder):
    return [
        np.frombuffer(each.pheromone.table)
        for each in read_saved(Path(folder, "colonies.msgpack")).colonies
    ]


@pytest.mark.parametrize("transport", ["inline", "pipes"])
def test_each_colony_goes_on_with_its_own_best_and_pheromone(transport):
    scenario = small(algorithm="max_min", topology="independent", transport=transport)
    first = run_here(scenario, out=Path("first"))
    frozen = {
        "algorithm": {"name": "max_min", "rho": 0},
        "initial": "first",
        "stop": {"iterations": 1},
    }
    second = run_here(scenario | frozen | {"colonies": 4}, out=Path("second"))
    before = tables("first")
    assert not np.array_equal(before[0], before[1])
    assert np.array_equal(tables("second"), [*before, before[0]])
    assert all(
        new.cost <= old.cost for old, new in zip(first.colonies, second.colonies, strict=False)
    )
    shutil.rmtree("first")
    assert timeless(run_here("second/scenario.yaml")) == timeless(second)


def test_a_shared_table_goes_on_too():
    scenario = small(algorithm="max_min", topology="synchronous")
    run_here(scenario, out=Path("first"))
    frozen = {
        "algorithm": {"name": "max_min", "rho": 0},
        "initial": "first",
        "stop": {"iterations": 2},
    }
    run_here(scenario | frozen, out=Path("second"))
    assert np.array_equal(tables("second"), tables("first"))


def test_the_pheromone_is_saved_after_a_signal():
    with started(command("run", "ring_migrants", *ENDLESS, "--out", "out")) as process:
        searching("out")
        process.terminate()
        process.communicate(timeout=30)
    assert [len(each) for each in tables("out")] == [160] * 4


def test_what_cannot_be_carried_over_is_said():
    run_here(small(), out=Path("first"))
    with pytest.warns(InputWarning, match="max_min takes the solutions of acs_flip, but not its"):
        run(small(algorithm="max_min", initial="first"))
    with pytest.raises(InputError, match="another instance"):
        run(small(instance={"generate": "ksat"}, initial="first"))
    Path("first/colonies.msgpack").write_bytes(b"\x81")
    for folder, message in (("first", "damaged"), (".", "not a run")):
        with pytest.raises(InputError, match=message):
            run(small(initial=folder))


@pytest.mark.parametrize("transport", ["inline", "pipes"])
@pytest.mark.parametrize("instance", [SMALL, {"generate": "celar", "links": 20}], ids=range(2))
def test_a_start_from_memory_equals_one_from_the_file(instance, transport):
    scenario = small(instance=instance, algorithm="max_min", transport=transport)
    first = run(scenario, out="first")
    scenario["stop"], values = {"iterations": 1}, [int(each) for each in first.assignment]
    wanted = timeless(run(scenario, initial=Path("first/solution.txt")))
    assert wanted["cost"] <= first.cost < run(scenario).cost
    for start in (first, first.assignment, np.array(values)):
        assert timeless(run(scenario, initial=start)) == wanted
    assert timeless(run(scenario | {"initial": first}, out="second")) == wanted
    assert timeless(run("second/scenario.yaml")) == wanted


def test_digits_are_an_assignment_unless_they_name_a_file():
    Path("s.yaml").write_text("instance: {generate: ksat}\ninitial: 0110")
    assert read("s.yaml").initial == (0, 1, 1, 0)
    assert read(open_scenario("s.yaml").data, {"initial": [True, False]}).initial == (1, 0)
    assert [each.value.data for each in overrides(["initial=0110", "seed=0110"])] == ["0110", 110]
    Path("0110").touch()
    assert read("s.yaml").initial == "0110"


def test_a_study_starts_from_a_result():
    first = run(small(algorithm="guided"))
    scenario = small(stop={"iterations": 1})
    given = {"scenario": scenario, "seeds": 1, "variants": {"cold": {}, "warm": {"initial": first}}}
    cold, warm = study(given, out="out")
    assert warm["cost"] <= first.cost < cold["cost"]
    assert run(f"out/{warm['scenario']}", overrides={"seed": 1}).cost == warm["cost"]


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ("0110", "initial: the assignment has 4 values, and the instance has 80 variables"),
        ([], "the assignment is empty"),
        ([0.5] * 80, "initial must be text or a list"),
    ],
    ids=range(3),
)
def test_an_assignment_that_does_not_fit(start, message):
    with pytest.raises(InputError, match=message):
        run(small(), initial=start)


def test_a_result_without_a_solution_is_no_start():
    nothing = run(small(), instance=formula(hard=[[1], [-1]]))
    with pytest.raises(InputError, match="it has no solution"):
        run(small(), initial=nothing)
