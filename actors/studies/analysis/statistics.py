"""A study's figures for each configuration and for each pair of them."""

from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from actors.studies.analysis.comparisons import (
    SAME,
    Comparison,
    compare,
    relative_difference,
    simultaneous_interval,
    vargha_delaney,
)
from actors.studies.analysis.intervals import ALPHA, doubts, interval
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.sign_flips import can_tell
from core.arrays import Floats

MOST_PAIRED = 200  # configurations, up to which all pairs are compared
AVERAGED = ("evaluations", "messages", "bytes", "seconds")


class Line(NamedTuple):
    """The summary of one configuration: a row of `summary.csv`."""

    label: str
    trials: int
    failed: int
    infeasible: int
    mean_gap: float
    gap_low: float
    gap_high: float
    median_gap: float
    success_rate: float
    mean_rank: float
    evaluations: float
    messages: float
    bytes: float
    seconds: float
    reference: str | None
    a12: float | None = None
    p: float | None = None
    p_holm: float | None = None
    verdict: str = "baseline"
    difference: float | None = None
    difference_low: float | None = None
    difference_high: float | None = None
    relative_difference: float | None = None
    balanced: bool | None = None
    seeds_needed: int | None = None
    family_p: float | None = None
    family_p_holm: float | None = None
    family_verdict: str | None = None
    interval_doubt: str | None = None
    verdict_doubt: str | None = None

    @property
    def has_two_signs(self) -> bool:
        """Whether the difference and its share of the cost point in opposite directions."""
        return (self.difference or 0) * (self.relative_difference or 0) < 0


class Pair(NamedTuple):
    """One configuration against another: a row of `comparisons.csv`."""

    a: str
    b: str
    a12: float
    p_holm: float
    verdict: str
    p: float
    difference: float
    relative_difference: float
    family_p_holm: float | None
    family_verdict: str | None
    verdict_doubt: str | None


class Analysis(NamedTuple):
    lines: list[Line]
    pairs: list[Pair]
    paired_trials: int  # the most that any test against the baseline had, ties aside
    can_tell: bool  # whether that many could give a significant result at all
    friedman_p: float | None

    @property
    def tested(self) -> list[Line]:
        return [line for line in self.lines if line.p is not None]


def analyse(sample: Sample) -> Analysis:
    present = np.flatnonzero(sample.done.any(axis=(1, 2))).tolist()
    references = [each.reference for each in sample.manifest.configurations]
    pairs = [(n, sample.labels.index(label)) for n, label in enumerate(references) if label]
    pairs = [(a, b) for a, b in pairs if a in present and b in present]
    comparisons = dict(zip(pairs, compare(sample.gap, pairs), strict=True))
    tests = {
        a: _test_columns(sample, a, b, each, len(pairs)) for (a, b), each in comparisons.items()
    }

    gaps = sample.gap[present][:, sample.telling]
    ranks, doubtful = dict(zip(present, _mean_ranks(gaps), strict=True)), doubts(sample.gap)
    lines = [
        _line(sample, n, ranks.get(n, np.nan))._replace(interval_doubt=doubt, **tests.get(n, {}))
        for n, doubt in enumerate(doubtful)
    ]
    most = max((each.difference.pairs for each in comparisons.values()), default=0)
    family = any(each.family for each in comparisons.values())
    omnibus = friedman(mean(gaps, axis=2)) if family else None
    enough = most == 0 or can_tell(most, len(pairs), ALPHA)
    return Analysis(lines, _all_pairs(sample, present), most, enough, omnibus)


def _line(sample: Sample, n: int, rank: float) -> Line:
    gaps, done = sample.gap[n], int(sample.done[n].sum())
    reference, (low, high) = sample.manifest.configurations[n].reference, interval(gaps)
    untested = "no finished trial" if not done else "no baseline" if reference else "baseline"
    means: dict[str, Any] = {name: float(mean(sample.measures[name][n])) for name in AVERAGED}
    return Line(
        label=sample.labels[n],
        trials=done,
        failed=int(sample.failed[n].sum()),
        infeasible=int(sample.infeasible[n].sum()),
        mean_gap=float(mean(mean(gaps, axis=1))),
        gap_low=low,
        gap_high=high,
        median_gap=float(np.nanmedian(gaps)) if done else np.nan,
        success_rate=int(sample.success[n].sum()) / done if done else np.nan,
        mean_rank=rank,
        reference=reference,
        verdict=untested,
        **means,
    )


def _test_columns(sample: Sample, a: int, b: int, found: Comparison, count: int) -> dict[str, Any]:
    (difference, own, family, doubt), seeds = found, len(sample.manifest.seeds)
    low, high = simultaneous_interval(found, count)
    columns = {
        "a12": vargha_delaney(sample.gap[a], sample.gap[b]),
        "difference": difference.size,
        "difference_low": low,
        "difference_high": high,
        "relative_difference": _share_of_cost(sample, a, b),
        "balanced": difference.balanced,
        "verdict_doubt": doubt,
        "seeds_needed": difference.seeds_needed(seeds, ALPHA / count)
        if own.verdict == SAME
        else None,
    }
    for key in ("p", "p_holm", "verdict"):
        columns |= {key: getattr(own, key), f"family_{key}": getattr(family, key, None)}
    return columns


def _all_pairs(sample: Sample, present: list[int]) -> list[Pair]:
    pairs, gaps = list(combinations(present if len(present) <= MOST_PAIRED else [], 2)), sample.gap
    return [
        Pair(
            a=sample.labels[a],
            b=sample.labels[b],
            a12=vargha_delaney(gaps[a], gaps[b]),
            p_holm=own.p_holm,
            verdict=own.verdict,
            p=own.p,
            difference=difference.size,
            relative_difference=_share_of_cost(sample, a, b),
            family_p_holm=family.p_holm if family else None,
            family_verdict=family.verdict if family else None,
            verdict_doubt=doubt,
        )
        for (a, b), (difference, own, family, doubt) in zip(
            pairs, compare(gaps, pairs), strict=True
        )
    ]


def _share_of_cost(sample: Sample, a: int, b: int) -> float:
    return relative_difference(sample.absolute_gap[a], sample.absolute_gap[b], sample.best)


def _mean_ranks(gaps: Floats) -> list[float]:
    """Rank the configurations on each instance with each seed that all of them have finished."""
    blocks = gaps.reshape(len(gaps), gaps.shape[1] * gaps.shape[2])
    complete = blocks[:, ~np.isnan(blocks).any(axis=0)]
    ranks = stats.rankdata(complete, axis=0) if complete.size else complete
    return list(mean(ranks, axis=1).tolist())


def friedman(blocks: Floats) -> float | None:
    blocks = blocks[:, ~np.isnan(blocks).any(axis=0)]
    if len(blocks) < 3 or blocks.shape[1] < 2:
        return None
    return float(stats.friedmanchisquare(*blocks).pvalue) if np.ptp(blocks, axis=0).any() else 1.0
