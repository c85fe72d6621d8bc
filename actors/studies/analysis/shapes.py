"""Whether a verdict on two configurations' mean gaps may come from their shapes instead.

The tests hold their level if the two have one distribution. If only their means are equal, a rare
poor trial that the sample lacks can make one of them look better. Gaps come as a row for each
instance and a column for each seed, with NaN for a missing trial.
"""

import numpy as np
from scipy import stats

from actors.studies.analysis.intervals import l_skewness, most_trials_tie, variances
from core.arrays import Floats

# Two shapes count as different from these limits, over the root of the degrees of freedom. Each is
# about one and a half standard errors for normal gaps. benchmarks/level.py shows what they lead to.
UNLIKE_SPREADS = 1.6  # the logarithm of the ratio of their standard deviations
UNLIKE_SKEWS = 1.1  # the difference of their L-skewnesses
MORE_SKEWED = 0.15  # or if the better one's L-skewness is so much higher: it may lack its long tail
WORST_SKEW = 12  # that a verdict must then survive: about twice a log-normal distribution's
ENOUGH_TRIALS = 60  # to see, 19 times in 20, a kind of trial that comes once in 20


def shape_doubt(lower: Floats, higher: Floats, level: float) -> str | None:
    """Return why the verdict that `lower` has the lower mean may be wrong, at a test's `level`."""
    paired = ~np.isnan(lower - higher)
    varies = np.nansum(np.abs(lower - higher), axis=1) > 0
    lower, higher = (np.where(paired, each, np.nan)[varies] for each in (lower, higher))
    repeated = paired[varies].sum(axis=1) > 1
    if repeated.any():
        lower, higher = lower[repeated], higher[repeated]
    else:  # with one seed, the instances have to stand in for the seeds
        lower, higher = (each[paired[varies]][None] for each in (lower, higher))
    few = np.count_nonzero(~np.isnan(lower)) < ENOUGH_TRIALS
    if few and (most_trials_tie(lower) or most_trials_tie(-higher)):
        return "most trials of one side tie, and its rare others may be missing"
    if _are_alike(lower, higher) or _survives_skew(higher - lower, level):
        return None
    return "the two differ in spread or in skew"


def _are_alike(lower: Floats, higher: Floats) -> bool:
    narrow, wide = sorted(np.sqrt(variances(each).sum()) for each in (lower, higher))
    skews = l_skewness(lower) - l_skewness(higher)  # NaN with two seeds
    root = np.sqrt(np.count_nonzero(~np.isnan(lower)) - len(lower))
    like_skews = -UNLIKE_SKEWS / root < skews < min(UNLIKE_SKEWS / root, MORE_SKEWED)
    return bool(like_skews and wide < np.exp(UNLIKE_SPREADS / root) * narrow)


def _survives_skew(differences: Floats, level: float) -> bool:
    """Return whether Student's test finds the mean above 0, even if the true skew is the worst.

    The skew moves the critical value, by the first term of the Cornish-Fisher expansion.
    """
    counts = np.count_nonzero(~np.isnan(differences), axis=1)
    total, noise = np.nanmean(differences, axis=1).sum(), variances(differences) / counts
    if noise.sum() == 0:
        return bool(total > 0)
    trials = counts.mean() * np.sqrt(noise).sum() ** 2 / noise.sum()  # that count for the noise
    critical = stats.t.isf(level / 2, trials - 1)
    critical += WORST_SKEW * (2 * critical**2 + 1) / (6 * np.sqrt(trials))
    return bool(total > critical * np.sqrt(noise.sum()))
