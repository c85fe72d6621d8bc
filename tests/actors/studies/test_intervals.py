"""The intervals cover, in seeded simulations. `benchmarks.coverage` prints the whole table."""

import numpy as np
import pytest
from scipy import stats

from actors.studies.analysis.intervals import interval
from benchmarks.coverage import INSTANCES, SEEDS, simulate


def coverage(scales, seeds):
    draws = np.random.default_rng([len(scales), seeds]).normal(size=(2000, len(scales), seeds))
    lows, highs = np.transpose([interval(each * scales[:, None] + 7) for each in draws])
    return np.mean((lows <= 7) & (highs >= 7))


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("instances", INSTANCES)
def test_normal_gaps_are_covered_93_to_98_times_in_100(instances, seeds):
    assert 0.93 <= coverage(np.ones(instances), seeds) <= 0.98


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("instances", INSTANCES[1:])
def test_and_90_times_if_the_scales_differ_a_hundredfold(instances, seeds):
    assert coverage(np.geomspace(1, 100, instances), seeds) >= 0.9
    assert coverage(np.r_[100, np.ones(instances - 1)], seeds) >= 0.9


@pytest.mark.parametrize(
    ("shape", "instances", "seeds"),
    [("exponential", 1, 5), ("log-normal", 1, 10), ("log-normal", 4, 3), ("80% zeros", 4, 5)],
)
def test_where_fewer_are_covered_the_report_warns(shape, instances, seeds):
    covered, warned = simulate(shape, np.ones(instances), seeds, 400)
    assert covered < 0.92 < warned


def test_ample_normal_gaps_get_no_warning():
    assert simulate("normal", np.ones(4), 10, 100)[1] < 0.05


def test_one_instance_has_students_interval():
    gaps = np.array([3.0, 9, 4, 12, np.nan])
    expected = stats.ttest_1samp(gaps, 0, nan_policy="omit").confidence_interval()
    assert interval(gaps[None]) == pytest.approx(tuple(expected))


def test_every_trial_counts():
    gaps = np.random.default_rng(1).normal(size=(14, 2))
    assert np.ptp(interval(gaps)) < 1.2  # about 0.8; from the two seeds' means alone, about 4
