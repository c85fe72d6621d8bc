"""How kinds of problem, and the methods in their folders, are found."""

import pkgutil
from importlib import import_module
from pathlib import Path

import pytest
import yaml

import core
from actors.scenario.shipped import SCENARIOS, STUDIES
from antsat import run
from core.maxsat.kind import MERGING
from core.members import members_in, packages_for
from core.parameters import Choice
from topologies.islands import Islands

TINY = {"algorithm": "ant_system", "colonies": 1, "transport": "inline", "stop": {"iterations": 1}}
FORMULA, NETWORK = "p wcnf 1 2\n1 1 0\n2 -1 0\n", "n 1 2 1 9\n2\n1 0 3 1\n0 1\n"


def test_every_named_class_is_found_by_its_text():
    modules = (import_module(each.name) for each in pkgutil.walk_packages(core.__path__, "core."))
    classes = {
        each for module in modules for each in vars(module).values() if isinstance(each, type)
    }
    named = {each for each in classes if issubclass(each, Choice) and "name" in vars(each)}
    assert set(members_in(packages_for(), Choice)) == named


@pytest.mark.parametrize(
    ("name", "text", "beta", "search"),
    [
        ("a.wcnf", FORMULA, 0.3, "daemons"),
        ("a.wcsp", FORMULA, 0.3, "daemons"),
        ("a.wcsp", NETWORK, 2, "random_walk"),
        ("a.txt", NETWORK, 2, "random_walk"),
    ],
)
def test_defaults_follow_the_content_of_a_file_and_are_stored(name, text, beta, search):
    Path(name).write_text(text)
    assert run(TINY, instance=name, out="run").cost == 1
    stored = yaml.safe_load(Path("run/scenario.yaml").read_text())["algorithm"]
    assert (stored["beta"], stored["local_search"]["name"]) == (beta, search)


def test_solve_merges_as_the_shipped_scenario_and_the_study_behind_it_do():
    def who_merges_what(topology):
        chosen = Islands(**{key: value for key, value in topology.items() if key != "name"})
        return (
            chosen.edges_among(range(8), 1, seed=1).targets,
            min(chosen.migrants, 7),
            chosen.accept,
            chosen.schedule,
            chosen.every,
        )

    scenario = yaml.safe_load((SCENARIOS / "guided.yaml").read_text())
    study = yaml.safe_load((STUDIES / "guided_cooperation.yaml").read_text())
    assert scenario["topology"] | {"lag": "free"} == MERGING
    assert who_merges_what(study["variants"]["merging"]["topology"]) == who_merges_what(MERGING)
