from pathlib import Path

import numpy as np
import pytest

from actors.reports.latex import summary_tex
from actors.reports.latex_layout import Page
from actors.reports.study_tables import summary_tables
from actors.studies.analysis import findings
from actors.studies.analysis.cautions import cautions
from actors.studies.analysis.comparisons import BETTER, SAME, WORSE
from actors.studies.analysis.notes import notes
from actors.studies.analysis.published import paper_tables
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import analyse
from actors.studies.directory import read_manifest, read_records
from actors.studies.records import Configuration, InstanceRecord, Manifest, Record
from tests.support.studies import small_study, study_here


def sample_of(costs, best_known=None):
    """From costs by configuration, instance and seed. The first configuration is the baseline."""
    costs = np.array(costs, object)
    labels = [f"v{n}" for n in range(len(costs))]
    configurations = [Configuration(x, x, {}, None if x == "v0" else "v0") for x in labels]
    subjects = [InstanceRecord(f"i{n}", "", 1000, best_known) for n in range(costs.shape[1])]
    seeds = list(range(costs.shape[2]))
    work = {
        "evaluations": 9,
        "flips": 9,
        "messages": 0,
        "bytes": 0,
        "partial_weight": None,
        "seconds": 1,
        "stopped_by": "iterations",
    }
    records = (
        Record(labels[c], f"i{i}", seed, "", "inline", 1, work | {"cost": cost})
        for (c, i, seed), cost in np.ndenumerate(costs)
    )
    return Sample(Manifest("", seeds, [], configurations, subjects, "best.csv", None, {}), records)


def stored(folder):
    return Sample(read_manifest(Path(folder)), read_records(Path(folder)))


def test_twins_are_not_called_different_and_a_tenth_of_the_budget_is():
    variants = {"one": {}, "twin": {}, "tenth": {"stop.iterations": 4}}
    study_here(
        small_study(scenario={"stop": {"iterations": 40}}, variants=variants, vary=None, seeds=15)
    )
    analysis = analyse(sample := stored("out"))
    assert [line.verdict for line in analysis.lines] == ["baseline", SAME, WORSE]
    assert (analysis.lines[1].a12, analysis.lines[1].difference) == (0.5, 0)
    verdicts, _ = findings.headline(sample, analysis)
    assert verdicts.endswith("tenth is worse; twin shows no detectable difference.")
    assert "budgets are unequal: tenth had 160 evaluations a trial, and one 1,600" in cautions(
        sample, analysis
    )


def test_an_instance_that_all_solve_does_not_lose_a_clear_result():
    hard = [{"generate": "ksat", "variables": 100, "seed": seed} for seed in range(5)]
    mine = {
        "scenario": {"colonies": 1, "algorithm": {"ants": 2}},
        "instances": [*hard, {"generate": "ksat", "variables": 10, "clauses": 5}],
        "variants": {"short": {"stop.iterations": 2}, "long": {"stop.iterations": 40}},
    }
    study_here(mine)
    _, long = analyse(stored("out")).lines
    assert (long.verdict, long.p_holm < 1e-9, long.family_verdict) == (BETTER, True, None)
    assert long.difference_low < long.difference < long.difference_high < 0


def test_many_instances_are_also_tested_as_a_family_and_all_pairs_are_compared():
    base = np.arange(8).reshape(8, 1) * 50 + [100, 101]
    analysis = analyse(sample_of([base, base + np.arange(1, 9).reshape(8, 1), base + 20]))
    _, near, far = analysis.lines
    assert [line.mean_rank for line in analysis.lines] == [1, 2, 3]
    assert (near.p, near.p_holm) == (2 / 2**16, 4 / 2**16)
    assert (near.family_p, near.family_p_holm, near.family_verdict) == (2 / 2**8, 4 / 2**8, WORSE)
    assert far.relative_difference == pytest.approx(np.mean(20 / base.mean(axis=1)), rel=0.03)
    assert analysis.friedman_p < 0.001
    assert [each[:5] for each in analysis.pairs if each.a == "v1"] == [
        ("v1", "v2", 1, 6 / 2**16, BETTER)
    ]


def test_where_nothing_is_detected_the_study_says_what_could_hide():
    sample = sample_of(np.random.default_rng(1).integers(100, 200, (2, 2, 10)))
    _, line = (analysis := analyse(sample)).lines
    _, hidden, seeds = notes(sample, analysis)
    assert findings.number(max(-line.difference_low, line.difference_high)) in hidden
    assert (line.seeds_needed > 10, findings.roughly(line.seeds_needed) in seeds) == (True, True)


def test_the_headline_stays_short_among_many_variants():
    costs = (
        np.random.default_rng(2).integers(0, 9, (30, 2, 8)) + np.arange(30)[:, None, None] % 3 * 20
    )
    sentences = findings.headline(sample := sample_of(costs), analyse(sample))
    assert (len(sentences), len(" ".join(sentences)) < 240) == (2, True)


def test_infeasible_trials_count_and_small_samples_are_flagged():
    sample = sample_of([[[10, 12]], [[10, None]]], best_known=10)
    analysis = analyse(sample)
    line = analysis.lines[1]
    assert (line.trials, line.infeasible, line.success_rate, line.mean_gap) == (2, 1, 0.5, 991 / 2)
    too_small, doubtful, infeasible = cautions(sample, analysis)
    assert ("too small" in too_small, "nothing feasible" in infeasible) == (True, True)
    assert "may cover less than 90%" in doubtful


@pytest.mark.parametrize(("known", "words"), [(None, "best cost seen"), (3, "from best.csv")])
def test_the_source_of_the_best_cost_is_stated(known, words):
    sample = sample_of([[[5, 7]]], known)
    analysis = analyse(sample)
    assert analysis.lines[0].mean_gap == (3 if known else 1)
    assert words in findings.method(sample, analysis)[0]


def test_table_12_is_at_or_below_the_thesis(instances):
    study_here("ibri_table_12", instances=[str(instances / "jnh" / "jnh30*")])
    overall, _ = paper_tables(stored("out"))
    gaps = [[int(cell.replace(",", "")) for cell in row[2:4]] for row in overall[1:]]
    assert all(published / 3 < ours <= published for published, ours in gaps)


def test_a_difference_and_its_share_with_opposite_signs_say_why():
    means = np.array([[10_000, 100], [10_200, 60], [10_200, 140]])
    analysis = analyse(sample := sample_of((means[..., None] + [-30, 0, 30]).tolist()))
    table = next(summary_tables(sample, analysis)).rows
    signed = [table[0].index(name) for name in ("difference", "of the cost")]
    assert [[row[n] for n in signed] for row in table[1:]] == [["+80", "-21%†"], ["+120", "+19%"]]
    (note,) = (each for each in notes(sample, analysis) if "opposite signs" in each)
    assert note.startswith("For v1, marked †,")
    assert summary_tex(sample, analysis, Page("out")).count(r"\dagger") == 2
