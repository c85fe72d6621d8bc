"""Equal means with unlike shapes give few verdicts without a warning, in seeded simulations.

`benchmarks.level` prints the whole table.
"""

import numpy as np
import pytest

from actors.studies.analysis.cautions import cautions
from actors.studies.analysis.comparisons import BETTER
from actors.studies.analysis.statistics import analyse
from benchmarks.level import SHIFTS, UNLIKE, simulate
from tests.actors.studies.test_statistics import sample_of

WARNING = "may come from the shapes of the gaps"


@pytest.mark.parametrize("size", [(1, 10), (1, 100), (4, 3), (14, 10)], ids=str)
@pytest.mark.parametrize(("ours", "theirs"), UNLIKE)
def test_at_most_7_studies_in_100_give_a_verdict_without_a_warning(ours, theirs, size):
    _, unwarned = simulate(ours, theirs, size, studies=300)
    assert unwarned <= 0.07


@pytest.mark.parametrize("shape", SHIFTS)
def test_equal_distributions_keep_the_level(shape):
    verdicts, _ = simulate(shape, shape, (1, 10), studies=2000)
    assert 0.035 <= verdicts <= 0.06


@pytest.mark.parametrize("shape", SHIFTS)
def test_a_clear_shift_is_found_and_with_enough_seeds_has_no_warning(shape):
    assert simulate(shape, shape, (1, 10), 300, SHIFTS[shape])[0] >= 0.9
    assert simulate(shape, shape, (1, 30), 300, SHIFTS[shape])[1] >= 0.95


def test_the_report_warns_of_a_verdict_that_a_rare_trial_could_undo():
    narrow, mostly_zero = [[99, 100, 101, 100, 98, 102, 100, 99, 101, 100]], [[0] * 9 + [500]]
    analysis = analyse(sample := sample_of([narrow, [[0] * 10], mostly_zero], best_known=0))
    assert analysis.lines[1].verdict == BETTER
    assert analysis.lines[1].verdict_doubt == analysis.pairs[0].verdict_doubt is not None
    (warning,) = (each for each in cautions(sample, analysis) if WARNING in each)
    assert warning.startswith("the verdict on v1 against the baseline")


def test_a_variant_that_solves_many_trials_and_fails_none_wins_without_a_warning():
    baseline = np.random.default_rng(0).poisson(50, (10, 6)).tolist()
    analysis = analyse(sample := sample_of([baseline, [[0] * 6] * 10], best_known=0))
    assert analysis.lines[1].verdict == BETTER
    assert not any(WARNING in each for each in cautions(sample, analysis))
