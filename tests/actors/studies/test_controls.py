"""A study's controls, and what its free messages would have cost."""

from pathlib import Path

import pytest

from actors.reports.analysed import Analysed
from actors.studies.analysis.cautions import cautions
from actors.studies.analysis.message_costs import message_costs
from actors.studies.analysis.notes import notes
from actors.studies.stored import read_study
from antsat import InputError
from tests.support.scenarios import SMALL
from tests.support.studies import plan, small_study, study_here

BOTH = ["independent", "single"]
RING = {"ring": {"topology": {"name": "ring_migrants", "every": 1}}}


def controlled(**changes):
    return small_study(controls=BOTH, variants=RING, vary=None) | changes


def analysed(study, folder="out"):
    study_here(study, folder)
    return Analysed(read_study(Path(folder)))


def said(study, words):
    return [each for each in notes(study.sample, study.analysis) if words in each]


def test_single_has_the_ants_of_all_at_each_point_and_on_each_kind_of_problem():
    instances = [SMALL, {"generate": "facilities", "facilities": 10}]
    mine = controlled(
        scenario={"algorithm": "max_min"}, vary={"colonies": [2, 4]}, instances=instances
    )
    made = plan(mine)
    for instance in made.manifest.instances:
        for colonies in (2, 4):
            cells = (made.cell_of[f"{name} colonies={colonies}", instance.name] for name in BOTH)
            silent, single = (each.scenario for each in cells)
            assert (single.colonies, single.topology.name) == (1, "independent")
            assert single.algorithms[0].ants == colonies * silent.algorithms[0].ants
    assert made.manifest.configurations[-1].reference == "independent colonies=4"


@pytest.mark.parametrize(
    "algorithm", [{"ants": 2}, {"total_ants": 7}, {"name": "max_min"}], ids=str
)
def test_the_controls_make_as_many_evaluations_as_those_who_talk(algorithm):
    scenario = small_study()["scenario"] | {"algorithm": algorithm}
    rows = study_here(controlled(scenario=scenario, seeds=1)).rows()
    assert [row["variant"] for row in rows] == ["ring", *BOTH]
    assert len({row["evaluations"] for row in rows}) == 1


@pytest.mark.parametrize(
    ("changes", "variants", "baseline"),
    [
        (
            {"variants": None, "scenario": {"topology": "ring_best"}},
            ["ring_best", *BOTH],
            "independent",
        ),
        ({"baseline": False}, ["ring", *BOTH], "ring"),
        ({"baseline": "single"}, ["ring", *BOTH], "single"),
        ({"controls": "single"}, ["ring", *BOTH], "independent"),
        ({"variants": RING | {"quiet": {}}}, ["ring", "quiet", "single"], "quiet"),
        ({"scenario": {"algorithm": "tabu"}}, ["ring", *BOTH], "independent"),
    ],
    ids=str,
)
def test_which_are_added(changes, variants, baseline):
    everyone = plan(controlled(**changes)).manifest.configurations
    assert [each.variant for each in everyone] == variants
    assert {each.reference for each in everyone} == {None, baseline}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"controls": ["singel"]}, 'did you mean "single"'),
        ({"controls": {"single": 1}}, "no control is"),
        ({"variants": RING | {"single": {"colonies": 1}}}, 'two variants are called "single"'),
        ({"scenario": {"algorithm": ["max_min", "acs_flip"]}}, "all run one algorithm"),
    ],
    ids=str,
)
def test_a_control_that_cannot_be_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        plan(controlled(**changes))


def test_the_report_names_those_who_beat_both_and_no_timed_message_is_free():
    scenario = {"colonies": 3, "stop": {"seconds": 0.002}, "transport": "simulated"}
    strong = RING["ring"] | {
        "algorithm": {"name": "max_min", "ants": 1, "local_search": "weighting"}
    }
    weak = RING["ring"] | {"algorithm": "random"}
    mine = controlled(scenario=scenario | {"algorithm": {"name": "max_min", "ants": 1}}, seeds=12)
    study = analysed(mine | {"variants": {"strong": strong, "weak": weak}})
    assert said(study, "both controls")[0].endswith(": strong.")
    assert said(study, "free") == []
    assert not any("single had" in each for each in cautions(study.sample, study.analysis))


def test_the_estimate_is_the_handling_that_a_simulation_counts():
    study = analysed(controlled())
    simulated = controlled(scenario=small_study()["scenario"] | {"transport": "simulated"})
    computing, handling, _ = analysed(simulated, "simulated").sample.time_uses[0] / 3
    (cost,) = message_costs(study.sample)
    assert cost.seconds == pytest.approx(handling, rel=0.01)
    assert cost.share == pytest.approx(handling / computing, rel=0.05)
    assert "about 0.72 ms" in said(study, "messages were free")[0]
