"""Stored studies, merged and cut down, give what a study of just those trials gives."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

from actors.reports.study_report import claim_for_report
from actors.studies.merging import read_merged
from antsat import InputError, InputWarning, load_study
from tests.support.commands import INPUTS, ROOT, execute, timeless
from tests.support.examples import saved
from tests.support.scenarios import SMALL
from tests.support.studies import small_study, study_here, table

RING, HUB = {"ring": {"topology": "ring_migrants"}}, {"hub": {"topology": "synchronous"}}
INSTANCES = [SMALL, SMALL | {"seed": 2}]
WHOLE = small_study(variants=RING | HUB, instances=INSTANCES, seeds=4)
TABLES = ("trials", "improvements", "summary", "comparisons", "by_instance")
SPLITS = {
    "variants": ({"variants": RING}, {"variants": HUB, "vary": None}),
    "seeds": ({"seeds": [3, 4]}, {"seeds": 3}),
    "instances": ({"instances": INSTANCES[:1]}, {"instances": INSTANCES[1:]}),
    "values": ({"vary": {"topology.every": [1]}}, {"vary": {"topology.every": [4]}}),
    "nothing": ({}, {}),
}


def tables(results):
    return {name: list(map(timeless, getattr(results, name))) for name in TABLES}


def stored(folder, plugins=(), **changes):
    study_here(WHOLE | changes, folder, plugins=plugins, jobs=1)
    return folder


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return stored(tmp_path_factory.mktemp("whole"))


@pytest.mark.parametrize("split", SPLITS)
def test_a_merged_study_is_the_same_study_run_at_once(whole, split):
    one, other = SPLITS[split]
    merged = load_study(stored("one", **one), stored("other", **other))
    assert tables(merged) == tables(load_study(whole))


@pytest.mark.parametrize(
    ("selection", "changes"),
    [
        ({"variants": ["ring", "independent"]}, {"variants": RING}),
        ({"baseline": "hub"}, {"baseline": "hub"}),
        ({"baseline": "ring every=4"}, {"baseline": "ring every=4"}),
        ({"variants": ["hub", "ring"]}, {"baseline": False}),
        ({"variants": "hub"}, {"variants": HUB, "baseline": False, "vary": None}),
    ],
    ids=str,
)
def test_a_selection_is_the_study_of_only_that(whole, selection, changes):
    assert tables(load_study(whole).select(**selection)) == tables(
        load_study(stored("a", **changes))
    )


def test_instances_are_selected_and_mistakes_are_named(whole):
    results = load_study(whole)
    part = results.select(instances=results.trials[-1]["instance"])
    assert tables(part) == tables(load_study(stored("a", instances=INSTANCES[1:])))
    for selection, words in [
        ({"variants": ["rign"]}, 'did you mean "ring"'),
        ({"instances": ["x"]}, 'no instance is "x"'),
        ({"variants": []}, "has no variant"),
        ({"variants": ["ring"], "baseline": "hub"}, "not among the chosen"),
    ]:
        with pytest.raises(InputError, match=words):
            results.select(**selection)
    for folders, words in [
        ([], "one folder or more"),
        ([3], "not from 3"),
        (["x"], "no such folder"),
    ]:
        with pytest.raises(InputError, match=words):
            load_study(*folders)


@pytest.mark.parametrize("instances", [INSTANCES[:1], [SMALL | {"seed": 3}]], ids=["shared", "new"])
def test_one_name_for_two_settings_is_refused_with_both(whole, instances):
    stored("other", variants={"ring": RING["ring"] | {"topology.lag": 1}}, instances=instances)
    with pytest.raises(InputError, match=rf"ring every=1 .*lag is 0 in {whole}, and 1 in other$"):
        load_study(whole, "other")
    assert read_merged([whole, "other"], ["independent"])[0].manifest.varied == []


@pytest.mark.parametrize("folders", ["ab", "ba"])
def test_a_variant_keeps_its_own_baseline_beside_a_grid_that_it_is_not_on(folders):
    stored("a", variants=RING, vary={"algorithm.ants": [1, 2]}, seeds=1)
    stored("b", variants=HUB, vary=None, seeds=1)
    results = load_study(*folders)
    assert {row["label"]: row["reference"] for row in results.summary}["hub"] == "independent"
    for name in ("heat_map", "quality"):
        assert results.plot(name, Figure().add_subplot()).has_data()


def test_holes_in_the_grid_are_warned_of_and_a_selection_may_be_empty():
    stored("a", variants=RING, instances=INSTANCES[:1], seeds=1)
    stored("b", variants=HUB, vary=None, instances=INSTANCES[1:], seeds=[2])
    with pytest.warns(InputWarning, match="the folders have (5 of the 16|0 of the 2) trials"):
        results = load_study("a", "b")
        part = results.select("hub", results.trials[0]["instance"])
    assert "no finished trial" in repr(part)


def test_a_report_replaces_no_file_of_the_users():
    Path("paper/figures").mkdir(parents=True)
    Path("paper/figures/time.pdf").write_text("mine")
    with pytest.raises(InputError, match=r"already holds a figures/time\.pdf"):
        claim_for_report(Path("paper"))


def test_an_instance_is_known_by_its_content():
    for folder, name, source in [("a", "f", "clean"), ("b", "g", "clean"), ("c", "f", "no_top")]:
        shutil.copy(INPUTS / f"{source}.wcnf", f"{name}.wcnf")
        stored(folder, instances=[f"{name}.wcnf"], seeds=1)
    assert load_study("a", "b").trials == load_study("a").trials
    with pytest.raises(InputError, match=r"f.wcnf names two instances: .* in a, and \w+ in c$"):
        load_study("a", "c")


def test_a_plugins_code_is_a_setting():
    file, mine = (
        Path(saved("gossip.py")),
        {"variants": {"mine": {"topology": "gossip"}}, "seeds": 1},
    )
    for folder, edit in [("a", ""), ("b", "  # a comment"), ("c", " + 1")]:
        file.write_text(file.read_text().replace("* self.stride", "* self.stride" + edit))
        stored(folder, [file], **mine)
    assert load_study("a", "b").trials == load_study("a").trials
    with pytest.raises(InputError, match=r"mine every=1 names two settings: .* plugin's code"):
        load_study("a", "c")


def test_two_revisions_of_an_algorithm_are_refused(whole):
    shutil.copytree(whole, "later")
    manifest = json.loads(Path("later/study.json").read_text())
    manifest["versions"]["acs_flip on MAX-SAT"] = "2"
    Path("later/study.json").write_text(json.dumps(manifest))
    with pytest.raises(InputError, match=r"revision of acs_flip on MAX-SAT is 1 in .* 2 in later"):
        load_study(whole, "later")


def test_trials_of_the_first_revision_of_adaptive_meet_no_new_ones():
    given = small_study(variants={"mine": {"topology": "adaptive"}}, vary={})
    study_here(given, "new")
    shutil.copytree("new", "old")
    manifest = json.loads(Path("old/study.json").read_text())
    del manifest["versions"]["adaptive on MAX-SAT"]  # release 0.2 stored none for a topology
    Path("old/study.json").write_text(json.dumps(manifest))
    assert load_study("old").trials
    with pytest.raises(InputError, match="revision of adaptive on MAX-SAT is 1 in old, and 3 in"):
        load_study("old", "new")
    with pytest.raises(InputError, match="adaptive on MAX-SAT has changed"):
        study_here(given, "old", resume=True)


def test_a_study_of_release_0_2_merges_unless_its_plugin_gave_other_results():
    shutil.copytree(ROOT / "tests/released/0.2", ".", dirs_exist_ok=True)
    study_here("study.yaml", "new", plugins=["plugin.py"])
    with pytest.warns(InputWarning, match="may have run other plugins in study than in new"):
        assert load_study("study", "new").summary == load_study("study").summary
    Path("plugin.py").write_text(Path("plugin.py").read_text().replace("0.01, 1", "0.4, 1"))
    study_here("study.yaml", "changed", plugins=["plugin.py"])
    with pytest.raises(InputError, match="names two settings: its cost on"):
        load_study("study", "changed")


def test_the_command_reports_several_studies_and_leaves_them_alone(whole):
    stored("one", variants=RING), stored("other", variants=HUB, vary=None)
    flags = ["--variants", "hub", "ring every=4", "--width", 3.3, "--export", "ioh"]
    assert execute("report", "one", "other", "--out", "both", *flags).returncode == 0
    wanted = load_study(whole).select(["hub", "ring every=4"])
    assert list(pd.read_csv("both/summary.csv")["mean_gap"]) == [
        r["mean_gap"] for r in wanted.summary
    ]
    assert all(Path("both", row["scenario"]).exists() for row in table("both/trials.csv"))
    assert 'width="237.6pt"' in Path("both/figures/gaps.svg").read_text()
    assert len(list(Path("both/ioh").glob("*/*.json"))) == 4
    assert not Path("one/report.html").exists()
    process = execute("report", "one", "other", "--out", "other")
    assert (process.returncode, "already holds a study.json" in process.stderr) == (2, True)
