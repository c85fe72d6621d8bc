"""`load_study`: its tables, its gaps in percent, and its targets."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from actors.reports.analysed import Analysed
from actors.reports.study_report import report_study
from actors.studies.analysis.notes import notes
from actors.studies.stored import read_study
from antsat import InputError, InputWarning, load_study
from tests.support.commands import ROOT
from tests.support.scenarios import SMALL
from tests.support.studies import plan, small_study, study_here, table

TRIAL = ["label", "instance", "seed"]


def as_text(rows):
    return [{key: "" if cell is None else str(cell) for key, cell in r.items()} for r in rows]


@pytest.fixture(scope="module")
def percent(tmp_path_factory):
    """A study in percent, of two instances of unlike scale and one whose best cost is 0."""
    folder = tmp_path_factory.mktemp("percent")
    (folder / "easy.cnf").write_text("p cnf 2 1\n1 2 0\n")
    (folder / "heavy.wcnf").write_text("90000 1 0\n80000 -1 0\n")
    instances = [str(folder / "easy.cnf"), SMALL, str(folder / "heavy.wcnf")]
    mine = small_study(instances=instances, gap="percent", targets=[0, 20, 50])
    return study_here(mine, folder / "out").folder


@pytest.fixture
def results(percent):
    with pytest.warns(InputWarning, match=r"best cost of easy.cnf is 0, .* left out"):
        return load_study(percent)


def test_the_tables_are_the_files_of_the_report(percent, results):
    content = report_study(percent)
    for name in ("trials", "summary", "comparisons", "by_instance"):
        assert as_text(getattr(results, name)) == table(percent / f"{name}.csv")
    assert "best cost of easy.cnf is 0" in content.cautions[0]
    assert [row["target"] for row in table(percent / "targets.csv")][:3] == ["50%", "20%", "0%"]
    assert "Gap (\\%)" in (percent / "summary.tex").read_text()


def test_percentages_are_of_the_best_cost_and_the_statistics_use_them(results):
    trials = pd.DataFrame(results.trials)
    best = trials.groupby("instance")["cost"].transform("min")
    assert list(trials["gap"]) == list(trials["cost"] - best)
    assert trials["percent_gap"].isna().equals(best == 0)
    trials["expected"] = (100 * trials["gap"] / best)[best > 0]
    assert np.allclose(trials["percent_gap"], trials["expected"], equal_nan=True)
    means = trials.groupby("label", sort=False)["expected"].mean()
    assert [row["mean_gap"] for row in results.summary] == pytest.approx(list(means))
    assert results.plot("gaps", Figure().add_subplot()).get_xlabel() == "mean gap (%)"


def test_percent_is_suggested_only_where_scales_differ_and_never_changes_the_share(percent):
    def suggests(study):
        return any("--gap percent" in each for each in notes(study.sample, study.analysis))

    stored = read_study(percent)
    names = [each.name for each in stored.manifest.instances]
    relative, absolute = (
        Analysed(stored),
        Analysed(stored.in_unit("absolute").selected(None, names[1:])),
    )
    one = Analysed(absolute.stored.selected(None, names[1:2]))
    assert [suggests(each) for each in (absolute, relative, one)] == [True, False, False]
    shares = [
        [row["relative_difference"] for row in each.summary()] for each in (absolute, relative)
    ]
    assert shares[0] == shares[1]


def test_with_no_percentage_at_all_gaps_stay_absolute(results):
    with pytest.warns(InputWarning, match="all gaps are absolute instead"):
        assert {row["mean_gap"] for row in results.select(instances="easy.cnf").summary} == {0}


def test_each_trials_improvements_end_at_its_cost(results):
    trials, steps = pd.DataFrame(results.trials), pd.DataFrame(results.improvements)
    last = steps.groupby(TRIAL, sort=False).tail(1).reset_index(drop=True)
    shared = [*TRIAL, "variant", "topology.every", "cost", "gap", "percent_gap"]
    assert last[shared].equals(trials[shared])
    assert list(last["evaluations"]) == list(trials["best_evaluations"])


@pytest.mark.parametrize("targets", [None, [35], 100])
def test_the_distribution_counts_the_targets_that_the_improvements_reach(results, targets):
    steps = pd.DataFrame(results.improvements).query("label == 'hub'").dropna(subset="percent_gap")
    wanted = np.atleast_1d(targets or [0, 20, 50])
    reached = (
        steps[steps["percent_gap"] <= each].groupby(TRIAL)["evaluations"].min() for each in wanted
    )
    hits = np.concatenate(list(reached))
    ax = results.plot("evaluations_to_target", ax=Figure().add_subplot(), targets=targets)
    labels = [each.get_text() for each in ax.get_legend().get_texts()]
    curve = ax.lines[labels.index("hub")].get_xydata()[1:]
    assert list(curve[:, 1]) == [(hits <= x).sum() / (6 * len(wanted)) for x in curve[:, 0]]
    assert curve[-1, 1] == len(hits) / (6 * len(wanted)) > 0


def test_a_wrong_figure_or_target_is_named(results):
    with pytest.raises(InputError, match='did you mean "convergence_evaluations"'):
        results.plot("convergence_evaluation")
    with pytest.raises(InputError, match="targets must be a list"):
        results.plot("evaluations_to_target", targets=[float("nan")])
    with pytest.raises(InputError, match="ax must be one of"):
        results.plot("gaps", ax=Figure())


@pytest.mark.parametrize(
    "wrong",
    [{"gap": "relative"}, {"gap": [1]}, {"targets": ["1%"]}, {"targets": {"a": 1}}],
    ids=str,
)
def test_a_wrong_key_is_refused(wrong):
    with pytest.raises(InputError, match=f"{next(iter(wrong))} must be"):
        plan(small_study(**wrong))


def test_the_unit_and_the_targets_void_no_trial():
    before = study_here(small_study()).rows()
    assert study_here(small_study(gap="percent", targets=[1]), resume=True).rows() == before
    assert "mean gap (%)" in repr(load_study("out"))


def test_a_notebook_shows_a_table_in_which_names_stay_text():
    study_here(small_study(variants={"<b>": {}, "plain": {}}, vary=None))
    shown = load_study("out")._repr_html_()
    assert (shown.count("<tr>"), "<td>&lt;b&gt;</td>" in shown, "<b>" in shown) == (3, True, False)


@pytest.mark.parametrize("folder", ["0.1/study", "0.2/study", "0.2/study-simulated"])
def test_a_study_of_an_earlier_release_is_loaded_and_left_as_it_was(folder):
    shutil.copytree(ROOT / "tests/released" / folder, "old")
    before = {path: path.read_bytes() for path in Path("old").rglob("*.*")}
    with warnings.catch_warnings(action="error"):
        results = load_study("old")
    for old, new in zip(table("old/trials.csv"), as_text(results.trials), strict=True):
        assert old.items() <= new.items()
    means = [float(row["mean_gap"]) for row in table("old/summary.csv")]
    assert [row["mean_gap"] for row in results.summary] == means
    assert len(results.improvements) > len(results.trials)
    assert results.plot("convergence_evaluations", Figure().add_subplot()).lines
    assert {path: path.read_bytes() for path in Path("old").rglob("*.*")} == before
