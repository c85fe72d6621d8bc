"""The tests hold their level, keep a clear result, and agree with their intervals."""

from itertools import combinations, product

import numpy as np
import pytest
from scipy import stats

from actors.studies.analysis import sign_flips
from actors.studies.analysis.comparisons import (
    BETTER,
    SAME,
    Difference,
    compare,
    relative_difference,
    simultaneous_interval,
    vargha_delaney,
)

NULLS = {
    "normal": lambda rng, size: rng.normal(50, 5, size),
    "log-normal": lambda rng, size: rng.lognormal(0, 1.5, size),
    "mostly 0": lambda rng, size: rng.poisson(0.3, size).astype(float),
    "half infeasible": lambda rng, size: rng.poisson(2, size) + 1e9 * (rng.random(size) < 0.5),
}


@pytest.mark.parametrize("seed", range(5))
def test_p_is_that_of_trying_all_signs(seed):
    differences = np.random.default_rng(seed).integers(-6, 10, 11).astype(float)
    sums = np.array(list(product((-1, 1), repeat=11))) @ differences
    assert sign_flips.p_above(differences) == pytest.approx(np.mean(sums >= differences.sum()))


def test_p_of_many_pairs_is_near_students():
    differences = np.random.default_rng(0).normal(0.1, 1, 900)
    expected = stats.ttest_1samp(differences, 0).pvalue
    assert sign_flips.two_sided(differences) == (pytest.approx(expected, rel=0.1), False)


def test_the_familys_test_is_wilcoxons():
    ours, theirs = np.random.default_rng(3).normal(size=(2, 12, 4))
    difference = Difference(ours, theirs + 0.3)
    assert difference.family_test()[0] == pytest.approx(
        stats.wilcoxon(difference.by_instance).pvalue
    )


@pytest.mark.parametrize("shape", NULLS)
@pytest.mark.parametrize("size", [(2, 1, 10), (4, 4, 3), (3, 14, 2)], ids=str)
def test_with_no_true_difference_at_most_5_studies_in_100_report_one(shape, size):
    rng, studies = np.random.default_rng(size), 400
    pairs, alarms = list(combinations(range(size[0]), 2)), np.zeros(2)
    for _ in range(studies):
        found = compare(NULLS[shape](rng, size) * np.arange(1, size[1] + 1)[:, None], pairs)
        family = any(each.family and each.family.verdict != SAME for each in found)
        alarms += [any(each.own.verdict != SAME for each in found), family]
    assert alarms.max() <= stats.binom.ppf(0.995, studies, 0.05)


@pytest.mark.parametrize(("instances", "seeds"), [(1, 8), (5, 30), (6, 1), (9, 3)])
def test_an_instance_on_which_all_tie_changes_no_test(instances, seeds):
    gaps = np.random.default_rng(seeds).poisson([[[9]], [[7]], [[3]]], (3, instances, seeds))
    more = np.concatenate([gaps, np.zeros((3, 1, seeds)), np.full((3, 1, seeds), 0.1)], axis=1)
    before, after = (compare(each.astype(float), [(1, 0), (2, 0)]) for each in (gaps, more))
    assert [each[1:] for each in before] == [each[1:] for each in after]


def test_noise_on_a_heavy_instance_does_not_drown_a_clear_result():
    gaps = np.random.default_rng(4).normal(size=(2, 4, 10))
    gaps[0, :3] -= 3
    gaps[:, 3] *= 10**6
    (found,) = compare(gaps, [(0, 1)])
    assert (found.own.verdict, found.difference.balanced) == (BETTER, True)


def test_intervals_hold_together_and_each_tells_its_verdict():
    rng, truths, covered = np.random.default_rng(5), np.array([0, 0, -0.7, -1.0]), 0
    for _ in range(60):
        gaps = rng.normal(size=(4, 3, 8)) + truths[:, None, None]
        found = compare(gaps, [(1, 0), (2, 0), (3, 0)])
        ends = np.array([simultaneous_interval(each, 3) for each in found])
        covered += all((ends[:, 0] <= truths[1:]) & (truths[1:] <= ends[:, 1]))
        assert [low <= 0 <= high for low, high in ends] == [f.own.verdict == SAME for f in found]
        assert found[0].difference.size == pytest.approx((gaps[1] - gaps[0]).mean())
    assert covered >= 54


def test_the_seeds_that_are_said_to_be_needed_mostly_show_the_difference():
    rng = np.random.default_rng(6)
    noise = stats.zscore(rng.normal(size=(2, 10)), axis=None)
    seeds = Difference(noise - 0.3, np.zeros((2, 10))).seeds_needed(10, 0.05)
    trials = (Difference(rng.normal(-0.3, 1, (2, seeds)), np.zeros((2, seeds))) for _ in range(200))
    assert 0.7 < np.mean([each.test()[0] < 0.05 for each in trials]) < 0.92


def test_a12_by_hand():
    assert vargha_delaney(np.array([[1.0, 3.0]]), np.array([[2.0, 3.0]])) == 2.5 / 4


def test_an_instance_that_the_baseline_solves_does_not_blow_up_the_relative_difference():
    ours, theirs = np.array([[50.0]] * 9 + [[30]]), np.array([[100.0]] * 9 + [[0]])
    assert relative_difference(ours[:9], theirs[:9], [0] * 9) == pytest.approx(-0.5)
    assert -0.5 < relative_difference(ours, theirs, [0] * 10) < -0.3
