import re
import shutil
from pathlib import Path

import pytest

from actors.output.files import as_yaml
from actors.scenario import shipped
from actors.studies.running.best_known import BestKnown
from core.errors import InputError
from tests.support.commands import INPUTS
from tests.support.studies import plan, small_study, study_here


def references(study, overrides=None):
    return {each.label: each.reference for each in plan(study, overrides).manifest.configurations}


def test_a_variant_without_a_varied_key_runs_once_and_a_baseline_is_added():
    assert references(small_study()) == {
        "ring every=1": "independent",
        "ring every=4": "independent",
        "hub": "independent",
        "independent": None,
    }


def test_the_baseline_can_be_refused_or_named():
    assert references(small_study(baseline=False))["hub"] == "ring every=1"
    assert references(small_study(baseline="hub"))["independent"] == "hub"


def test_each_point_is_tested_against_the_baseline_with_its_budget():
    shared = {"topology": "ring_best", "stop.iterations": 7}
    study = small_study(variants={"ring": shared}, vary={"colonies": [2, 4]})
    assert references(study)["ring colonies=4"] == "independent colonies=4"
    assert {cell.scenario.stop.iterations for cell in plan(study).cells} == {7}


@pytest.mark.parametrize("base", ["independent", "ring_best"])
@pytest.mark.parametrize(
    "control",
    [
        {"colonies": 1},
        {"colonies": 1, "topology": "independent"},
        {"topology": "independent", "stop.iterations": 14},
    ],
    ids=str,
)
def test_a_control_leaves_the_baseline_as_it_was(base, control):
    variants = {"ring": {"topology": "ring_migrants", "stop.iterations": 7}}
    before = small_study(variants=variants, vary=None, scenario={"topology": base})
    after = before | {"variants": variants | {"control": control}}
    assert references(after) == references(before) | {"control": "independent"}
    assert {c.fingerprint for c in plan(before).cells} < {c.fingerprint for c in plan(after).cells}


@pytest.mark.parametrize("baseline", [None, "hub"])
def test_a_study_is_resumed_with_a_new_control(baseline):
    before = small_study(seeds=1, baseline=baseline)
    rows = study_here(before).rows()
    after = before | {"variants": before["variants"] | {"single": {"colonies": 1}}}
    assert [r for r in study_here(after, resume=True).rows() if r["variant"] != "single"] == rows


def test_a_silent_variant_with_the_same_budget_is_the_baseline():
    variants = {"single": {"colonies": 1}, "silent": {}, "ring": {"topology": "ring_best"}}
    assert references(small_study(variants=variants, vary=None)) == {
        "single": "silent",
        "silent": None,
        "ring": "silent",
    }


def test_a_varied_name_is_settled_before_its_parameters():
    vary = {"topology.every": [2], "topology.name": ["independent", "ring_best"]}
    assert references(small_study(variants=None, vary=vary)) == {
        "scenario topology=independent": None,
        "scenario every=2 topology=ring_best": "scenario topology=independent",
    }


def test_settings_reach_the_study_and_its_scenarios():
    changes = {
        "seeds": [5, 9],
        "vary.topology.every": [7],
        "topology.lag": 2,
        "scenario.colonies": 2,
    }
    planned = plan(small_study(), changes)
    ring = planned.cells[0].scenario
    assert (planned.manifest.seeds, len(planned.cells)) == ([5, 9], 3)
    assert (ring.topology.every, ring.topology.lag, ring.colonies) == (7, 2, 2)


def test_only_the_clock_or_the_study_itself_asks_for_real_processes():
    variants = {
        "a": {},
        "b": {"stop.seconds": 1},
        "c": {"topology.lag": "free"},
        "d": {"transport": "pipes"},
    }
    study = small_study(scenario="ring_migrants", variants=variants, vary=None, baseline=False)
    cells = plan(study).cells
    assert [cell.scenario.transport for cell in cells] == ["inline", "pipes", "pipes", "pipes"]
    assert [cell.runs_alone for cell in cells] == [False, True, True, True]


def test_instances_are_files_folders_and_globs_relative_to_the_study():
    for name in ("a/f10.cnf", "a/f2.cnf", "a/README.md", "b/f2.cnf", "b/g[1].cnf"):
        Path("here", name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(INPUTS / "plain.cnf", Path("here", name))
    Path("here/s.yaml").write_text(as_yaml(small_study(instances=["a", "*/f2.cnf", "b/g[1].cnf"])))
    names = [each.name for each in plan("here/s.yaml").manifest.instances]
    assert names == ["a/f2.cnf", "f10.cnf", "b/f2.cnf", "g[1].cnf"]
    assert len(plan("here/s.yaml", instances=["here/b"]).manifest.instances) == 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"varry": {}}, 'unknown key "varry" in the study; did you mean "vary"'),
        ({"vary": {"topology.evry": [1]}}, 'unknown key "evry" .*did you mean "every"'),
        ({"vary": {"topology.every": [1, 0]}}, "every must be .*ring every=0"),
        ({"vary": {"topology.every": 5}}, "needs a list"),
        ({"vary": {"seed": [1, 2]}}, "with its key seeds"),
        ({"instances": ["nothing/*.wcnf"]}, "no instance file matches"),
        ({"seeds": [1, 1]}, "seeds must be"),
        ({"seeds": 10**6}, "the limit is 1,000,000"),
        ({"baseline": "rink"}, 'did you mean "ring"'),
        ({"scenario": {"algorithm": ["acs_flip", "acs_build"]}}, "one table for all.*variant hub"),
    ],
    ids=str,
)
def test_a_bad_study_is_refused_with_its_line(changes, message):
    Path("s.yaml").write_text(as_yaml(small_study(**changes)))
    with pytest.raises(InputError) as caught:
        plan("s.yaml")
    assert re.match(rf"s\.yaml:\d+: .*{message}", str(caught.value)), caught.value


@pytest.mark.parametrize(
    "content",
    [
        b"file,cost,proven\njnh/a.sat,7,true\nother/a.sat,9,true\nb.sat,,false\n",
        "\ufeffMy table\r\n\r\nCost ; File\r\n7 ; jnh\\a.sat.gz\r\n;\r\n".encode(),
        "instance\tbest known\na\t7.0\nné\t1\n".encode("utf-16"),
        b"a.sat.gz,7\nb.sat.gz,-1\nc.sat,1\nc.sat,2\n",
        b"Instance,Best-cost\na.sat,7\n",
        b"instance, best_cost (-1 -> not known), weighted\na.sat,7,True\nb.sat,-1,True\n",
    ],
)
def test_best_known_costs_however_they_were_saved(content):
    Path("best.csv").write_bytes(content)
    table = BestKnown(Path("best.csv"))
    assert (table.of("a.sat", Path("data/jnh/a.sat")), table.of("b.sat", Path("b.sat"))) == (
        7,
        None,
    )


def test_an_accent_matches_however_it_is_composed():
    Path("best.csv").write_text("file,cost\ncafe\u0301.sat,7\n", "utf-8")
    assert BestKnown(Path("best.csv")).of("café.sat", Path("café.sat")) == 7


@pytest.mark.parametrize("cost", ["1.000", '"1,000"', "many", "-2"])
def test_an_ambiguous_cost_is_not_guessed(cost):
    Path("best.csv").write_text(f"file,cost\na.sat,{cost}\n")
    with pytest.raises(InputError, match=r"best\.csv:2: the cost"):
        BestKnown(Path("best.csv")).of("a.sat", Path("a.sat"))


@pytest.mark.parametrize("name", shipped.names(shipped.STUDIES))
def test_shipped_studies_are_sound(name, request):
    if "paper:" not in shipped.files(shipped.STUDIES)[name].read_text():
        assert len(plan(name, warn=pytest.fail)) > 20
        return
    folder = request.getfixturevalue("instances")
    everything = [str(folder / each) for each in ("jnh", "satlib", "maxcut")]
    subjects = plan(name, instances=everything, warn=pytest.fail).manifest.instances
    assert all(subject.published for subject in subjects)


def test_a_generator_with_a_list_of_seeds_is_an_instance_for_each():
    apart = plan(small_study(instances=[{"generate": "jnh", "seed": n} for n in (4, 9)]))
    listed = plan(small_study(instances=[{"generate": "jnh", "seed": [4, 9]}]))
    assert listed.manifest.instances == apart.manifest.instances
    assert len({each.checksum for each in listed.manifest.instances}) == 2


@pytest.mark.parametrize(("seeds", "cause"), [([], "is empty"), ([1, "two"], "seed must be")])
def test_a_bad_list_of_a_generators_seeds_is_refused(seeds, cause):
    with pytest.raises(InputError, match=cause):
        plan(small_study(instances=[{"generate": "jnh", "seed": seeds}]))


def test_a_dotted_key_into_a_list_is_bad_input():
    with pytest.raises(InputError, match=r"instances\.name"):
        plan(small_study(), {"instances.name": None})


@pytest.mark.parametrize("given", [["data"], ["data/*"], ["data/pair.sol", "data/pair.wcsp"]])
def test_what_lies_beside_an_instance_is_left_out_and_named(given):
    files = {"pair.wcsp": "pair 2 2 1 9\n2 2\n1 0 5 0\n", "pair.sol": "1 0\n", "pair.ub": "5\n"}
    files |= {"pair.wcsp.txt": "3 1 0\n", "notes.txt": "ask Kim\n", "README.md": "Pairs\n"}
    Path("data").mkdir()
    for name, text in files.items():
        Path("data", name).write_text(text)
    warnings = []
    planned = plan({"scenario": {"algorithm": "max_min"}}, instances=given, warn=warnings.append)
    assert [each.name for each in planned.manifest.instances] == ["pair.wcsp"]
    (warning,) = warnings
    others = ["pair.sol"] if given[1:] else ["pair.sol", "pair.ub", "pair.wcsp.txt", "notes.txt"]
    assert all(name in warning for name in others)


def test_instances_with_unusual_names_are_kept():
    Path("data").mkdir()
    for name in ("a.out", "b.txt", "c", "d.1", "d.2"):
        shutil.copy(INPUTS / "plain.cnf", Path("data", name))
    assert len(plan({}, instances=["data"], warn=pytest.fail).manifest.instances) == 5


def test_two_costs_for_one_instance_are_refused():
    Path("best.csv").write_text("file,cost\na.sat,1\na.sat,2\n")
    with pytest.raises(InputError, match=r"best\.csv:3: this row and line 2 give different"):
        BestKnown(Path("best.csv")).of("a.sat", Path("a.sat"))


def test_an_instance_that_the_table_lacks_gets_a_warning():
    Path("best.csv").write_text("file,cost\nfamily-plain.cnf,1\n")
    warnings = []
    plan({"best_known": "best.csv"}, instances=[str(INPUTS / "plain.cnf")], warn=warnings.append)
    assert [each.split(",")[0] for each in warnings] == ["best.csv has no cost for plain.cnf"]
