"""Weighted CSPs through the commands, the topologies and the reports."""

import json
import random
from pathlib import Path

import pytest

from actors.reports.run_report import report_run
from actors.reports.study_report import report_study
from actors.runs.replay import replay
from actors.runs.signals import Interrupt
from core.errors import InputError
from tests.core.wcsp.test_readers import folder
from tests.support import commands
from tests.support.commands import execute, settings, timeless
from tests.support.scenarios import run_here, small
from tests.support.studies import plan, study_here, table
from tests.support.wcsps import celar_cost, random_wcsp
from tests.topologies.test_delivery import TOPOLOGIES, block

LINKS = {"generate": "celar", "links": 60, "neighbours": 14}


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_every_topology_carries_its_solutions_and_tables(name):
    ants = {"name": "max_min", "ants": 3}
    scenario = small(instance=LINKS, algorithm=ants, topology=block(name, lag=0))
    result = run_here(scenario)
    assert timeless(run_here(scenario | {"transport": "pipes"})) == timeless(result)
    assert (len(result.assignment), result.messages > 0) == (60, name != "independent")


def test_ants_and_vns_share_a_ring_and_the_run_is_stored_whole():
    scenario = small(instance=LINKS, colonies=2, algorithm=["vns_lds", "max_min"])
    scenario |= {"topology": {"name": "ring_best", "every": 2}, "stop": {"seconds": 0.3}}
    result = run_here(scenario, out=Path("out"))
    assert result.colonies[1].migrants_accepted > 0
    assert list(map(int, commands.solution("out")["v"].split())) == result.assignment
    assert replay(Path("out"), None, (), pytest.fail, Interrupt(), False)[1] == []
    report_run(Path("out"))
    assert "variables " in Path("out/figures/violated.svg").read_text()
    again = small(
        instance=LINKS, algorithm="lds", initial="out/solution.txt", stop={"iterations": 1}
    )
    assert run_here(again).cost <= result.cost


def test_a_folder_is_an_instance_and_its_solution_is_in_frequencies():
    arguments = ["frequency_assignment", "--instance", folder(), "--json"]
    result = json.loads(execute("run", *arguments).stdout)
    assert result["status"] == "optimal"
    assert result["cost"] == celar_cost(Path("links"), result["assignment"])


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [
        ("acs_flip", "algorithm acs_flip does not apply to a weighted CSP.*max_min, rank, vns_lds"),
        ({"name": "max_min", "local_search": "walksat"}, "search walksat .*: annealing, descent"),
    ],
)
def test_a_method_that_does_not_apply_is_refused_with_those_that_do(algorithm, message):
    with pytest.raises(InputError, match=message):
        run_here(small(instance=LINKS, algorithm=algorithm))


def test_a_bad_file_is_one_line_and_code_2():
    Path("f.wcsp").write_text("queens 2 2 1 9\n2 2\n2 0 1 -1 salldiff var 1\n")
    process = execute("run", "frequency_assignment", *settings(instance="f.wcsp"), "--quiet")
    (line,) = process.stderr.splitlines()
    assert (process.returncode, line.startswith("error: f.wcsp:3:"), "salldiff" in line) == (
        2,
        True,
        True,
    )


@pytest.mark.parametrize(("hard", "code"), [(0.0, 30), (0.6, 20)])
def test_solve_proves_the_optimum_or_that_there_is_none(hard, code):
    plain = random_wcsp(random.Random(2), 8, 20, hard=hard)
    process = execute("solve", plain.saved(), "--cores", 2)
    lines = dict(line.split(" ", 1) for line in process.stdout.splitlines())
    assert process.returncode == code
    found = plain.cost(list(map(int, lines["v"].split()))) if "v" in lines else None
    assert (found, lines.get("o")) == (plain.brute_force(), found and str(found))


def test_a_study_finds_folders_among_files_and_draws_its_profiles():
    Path("all").mkdir()
    folder().rename("all/links")
    random_wcsp(random.Random(1), hard=0).saved("all/plain.wcsp")
    study = {
        "scenario": {"colonies": 1, "stop": {"iterations": 2}},
        "instances": ["all"],
        "seeds": 2,
        "variants": {name: {"algorithm": name} for name in ("vns_lds", "lds", "max_min")},
        "profiles": {"Trees <b>": ["vns_lds", "lds"]},
    }
    study_here(study)
    assert {row["instance"] for row in table("out/trials.csv")} == {"links", "plain.wcsp"}
    report_study(Path("out"))
    figure = Path("out/figures/profile_1.svg").read_text()
    assert ("vns_lds" in figure, "max_min" in figure) == (True, False)
    assert "Trees &lt;b&gt;" in Path("out/report.html").read_text()
    with pytest.raises(InputError, match='did you mean "lds"'):
        plan(study | {"profiles": {"Trees": ["ldss"]}})


@pytest.mark.parametrize(
    ("constraints", "warned"),
    [("7 9 C > 5 0\n", True), ("7 9 C > 5 1\n", True), ("7 9 C > 99 1\n", False)],
    ids=["all hard", "nothing violated", "something must be"],
)
def test_an_objective_that_is_not_ours_gets_a_warning_where_it_counts(constraints, warned):
    asked = "Use the minimum\nnumber of values. If there is no solution: a1 = 10"
    links = folder({"var.txt": "7 1\n9 1\n", "ctr.txt": constraints, "cst.txt": asked})
    process = execute("solve", links, "--cores", 1)
    assert (process.returncode, process.stderr.count("only the cost of violations")) == (30, warned)
