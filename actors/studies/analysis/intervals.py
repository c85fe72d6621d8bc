"""The 95% interval of a mean gap, and whether the gaps allow it to be trusted.

Gaps come as a row for each instance and a column for each seed, with NaN for a missing trial.
"""

import numpy as np
from scipy import stats

from actors.studies.analysis.sample import mean
from core.arrays import Floats

ALPHA = 0.05
FEWEST_TRIALS = 8  # below this, the gaps cannot show whether they are skewed
TRIALS_PER_SKEW = 600  # times the square of the L-skewness: what a t interval needs to cover 90%
FEWEST_ABOVE_TIE = 40  # and the trials that it needs above the lowest gap, if most have that gap


def interval(gaps: Floats) -> tuple[float, float]:
    """Return Student's interval for the mean over the instances of each one's mean gap.

    Each instance has its own variance. Satterthwaite's degrees of freedom for their sum are too few
    when seeds are few, and Welch's (1947) too many when scales differ, so this takes their mean.
    """
    gaps = gaps[~np.isnan(gaps).all(axis=1)]
    counts = np.count_nonzero(~np.isnan(gaps), axis=1)
    if len(gaps) > 1 and counts.min() < 2:  # then the spread between instances has to stand in
        return interval(mean(gaps, axis=1)[None])
    if len(gaps) == 0 or counts.min() < 2:
        return np.nan, np.nan
    centre, noise = float(mean(gaps, axis=1).mean()), variances(gaps) / counts
    if (total := noise.sum()) == 0:
        return centre, centre
    squares = (noise / total) ** 2
    freedom = (1 / (squares / (counts - 1)).sum() + 1 / (squares / (counts + 1)).sum() - 2) / 2
    reach = float(stats.t.isf(ALPHA / 2, freedom) * np.sqrt(total) / len(gaps))
    return centre - reach, centre + reach


def doubts(configurations: Floats) -> list[str | None]:
    """Return, for each configuration's gaps, why its interval may cover less than 90%."""
    skews = np.array([l_skewness(gaps) for gaps in configurations])
    skew = float(mean(skews))  # one configuration's is too noisy to go by
    return [_doubt(gaps, skew) for gaps in configurations]


def _doubt(gaps: Floats, skew: float) -> str | None:
    gaps = gaps[np.count_nonzero(~np.isnan(gaps), axis=1) > 1]
    if len(gaps) == 0:
        return None
    if most_trials_tie(gaps):
        return "most trials tie"
    # Instances with a small spread add little to the interval, so their trials hardly count.
    spreads, trials = np.sqrt(variances(gaps)), np.count_nonzero(~np.isnan(gaps))
    effective = trials / len(gaps) * spreads.sum() ** 2 / (spreads @ spreads)
    if effective < FEWEST_TRIALS or np.isnan(skew):
        return "there are too few trials to see whether the gaps are skewed"
    return "the gaps are skewed" if effective < TRIALS_PER_SKEW * skew**2 else None


def most_trials_tie(gaps: Floats) -> bool:
    """Return whether most trials are at their instance's lowest gap, and few are above it."""
    varied = gaps[variances(gaps) > 0]
    above = int((varied > np.nanmin(varied, axis=1, keepdims=True, initial=np.inf)).sum())
    return above < FEWEST_ABOVE_TIE and 2 * above < max(int((~np.isnan(varied)).sum()), 1)


def variances(gaps: Floats) -> Floats:
    """Return each instance's variance. All must have two trials or more."""
    varies = np.nanmax(gaps, axis=1) > np.nanmin(gaps, axis=1)  # or rounding would give it some
    each: Floats = np.nanvar(gaps, axis=1, ddof=1) * varies
    return each


def l_skewness(gaps: Floats) -> float:
    """Return Hosking's L-skewness, pooled over instances. It is nearly unbiased from 3 seeds on."""
    ordered, n = np.sort(gaps, axis=1), np.count_nonzero(~np.isnan(gaps), axis=1)[:, None]
    ordered, n, below = ordered[n[:, 0] > 2], n[n[:, 0] > 2], np.arange(gaps.shape[1])
    ordered = ordered - ordered[:, :1]
    pairs, triples = below / (n - 1), below * (below - 1) / ((n - 1) * (n - 2))
    second = np.nansum(ordered * (2 * pairs - 1) / n)
    third = np.nansum(ordered * (6 * triples - 6 * pairs + 1) / n)
    return float(third / second) if second > 0 else np.nan
