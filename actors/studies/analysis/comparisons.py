"""Compares configurations in pairs: on the study's own instances, and as a sample of a family."""

from collections.abc import Sequence
from math import ceil, log2
from typing import NamedTuple

import numpy as np
from scipy import stats

from actors.studies.analysis import sign_flips
from actors.studies.analysis.intervals import ALPHA
from actors.studies.analysis.sample import mean
from actors.studies.analysis.shapes import shape_doubt
from core.arrays import Floats

BETTER, WORSE, SAME = "better", "worse", "no detectable difference"
UNLIKE_SCALES = 5  # the ratio of instances' spreads, from which each is counted in its own
POWER = 0.8  # the chance with which `seeds_needed` would show a difference


class Difference:
    """How far one configuration's mean gap lies above another's, from trials with equal seeds.

    An instance on which all of their trials tie says nothing about them, so no test sees it.
    """

    def __init__(self, ours: Floats, theirs: Floats) -> None:
        paired = ~np.isnan(ours - theirs)
        self._instances = int(paired.any(axis=1).sum())
        both = np.where(np.tile(paired, 2), np.hstack([ours, theirs]), np.nan)
        varies = np.fmax.reduce(both, axis=1) > np.fmin.reduce(both, axis=1)
        differences, paired = (ours - theirs)[varies], paired[varies]
        spreads = np.nanstd(both[varies], axis=1)
        self.by_instance = mean(differences, axis=1) / spreads

        typical = np.quantile(spreads, 0.25, method="lower") if len(spreads) else 0.0
        self.balanced = bool(spreads.max(initial=0) > UNLIKE_SCALES * typical)
        weights = spreads.mean() / spreads if self.balanced else np.ones_like(spreads)
        shares = paired / paired.sum(axis=1, keepdims=True) / max(len(spreads), 1)
        self._shares = shares[paired]
        self._terms = (differences * weights[:, None] * shares)[paired]
        self._diluted = len(spreads) / max(self._instances, 1)  # by the instances that tie
        self.pairs = len(self._terms)
        self.size = float(self._terms.sum() * self._diluted) if self._instances else np.nan

    def test(self) -> tuple[float, bool]:
        return sign_flips.two_sided(self._terms)

    def family_test(self) -> tuple[float, bool]:
        """Return Wilcoxon's signed-rank test, in which each instance counts once."""
        means = np.round(self.by_instance, 12)
        means = means[means != 0]
        return sign_flips.two_sided(2 * stats.rankdata(np.abs(means)) * np.sign(means))

    def interval(self, level: float) -> tuple[float, float]:
        """Return the sizes that the two-sided test at `level` does not reject."""
        if self.pairs == 0:
            return self.size, self.size
        low = sign_flips.lower_bound(self._terms, self._shares, level / 2)
        high = -sign_flips.lower_bound(-self._terms, self._shares, level / 2)
        return min(low * self._diluted, self.size), max(high * self._diluted, self.size)

    def seeds_needed(self, seeds: int, level: float) -> int | None:
        """Estimate how many seeds would show a true difference of this size, at `level`."""
        if abs(total := self._terms.sum()) <= 1e-9 * np.abs(self._terms).sum():
            return None
        noise = self._terms - total * self._shares
        critical = stats.norm.isf(level / 2) * np.linalg.norm(self._terms)
        margin = stats.norm.ppf(POWER) * np.linalg.norm(noise)
        fewest = (2 - log2(level)) / np.count_nonzero(self._terms)  # for any p to be that low
        return max(ceil(seeds * max(((critical + margin) / total) ** 2, fewest)), seeds + 1)


class Finding(NamedTuple):
    """One test among several."""

    p: float
    p_holm: float
    verdict: str
    level: float  # at which Holm's procedure tests it


class Comparison(NamedTuple):
    difference: Difference
    own: Finding  # about the study's instances
    family: Finding | None  # None if there are too few instances
    doubt: str | None  # why a verdict may come from the shapes of the gaps, and not their means


def compare(gaps: Floats, pairs: Sequence[tuple[int, int]]) -> list[Comparison]:
    """Test the first of each pair of configurations against the second, correcting over all."""
    differences = [Difference(gaps[a], gaps[b]) for a, b in pairs]
    own = _corrected([each.test() for each in differences])
    enough = [sign_flips.can_tell(len(d.by_instance), len(pairs), ALPHA) for d in differences]
    tests = [
        d.family_test() if ok else (1.0, False) for d, ok in zip(differences, enough, strict=True)
    ]
    family = [each if ok else None for each, ok in zip(_corrected(tests), enough, strict=True)]
    doubts = map(_doubt, ((gaps[a], gaps[b]) for a, b in pairs), own, family)
    return list(map(Comparison, differences, own, family, doubts))


def _doubt(gaps: tuple[Floats, Floats], *findings: Finding | None) -> str | None:
    judged = (each for each in findings if each and each.verdict != SAME)
    one, other = gaps
    doubts = (
        shape_doubt(one, other, f.level)
        if f.verdict == BETTER
        else shape_doubt(other, one, f.level)
        for f in judged
    )
    return next(filter(None, doubts), None)


def simultaneous_interval(comparison: Comparison, comparisons: int) -> tuple[float, float]:
    """Return Bonferroni's interval, which leaves out 0 just when the verdict is better or worse.

    Holm's procedure can find a difference that Bonferroni's misses. That one's interval is at the
    level at which it was found.
    """
    difference, own, *_ = comparison
    only_holm = own.verdict != SAME and own.p >= ALPHA / comparisons
    return difference.interval(own.level if only_holm else ALPHA / comparisons)


def _corrected(tests: list[tuple[float, bool]]) -> list[Finding]:
    """Apply Holm's correction to tests, each a p and whether it leans towards better."""
    findings, highest = {}, 0.0
    for rank, position in enumerate(sorted(range(len(tests)), key=tests.__getitem__)):
        (p, lower), left = tests[position], len(tests) - rank
        highest = min(max(highest, left * p), 1.0)
        verdict = SAME if highest >= ALPHA else BETTER if lower else WORSE
        findings[position] = Finding(p, highest, verdict, ALPHA / left)
    return [findings[position] for position in range(len(tests))]


def relative_difference(ours: Floats, theirs: Floats, best: Sequence[int]) -> float:
    """Return the difference as a share of the other's cost, with every instance counting alike.

    Each is scaled by the cost of both, since the other's alone may be 0, or nearly so.
    """
    differences = mean(ours - theirs, axis=1)
    costs = np.abs(mean(theirs, axis=1) + np.array(best, float))
    scales = costs + np.abs(mean(ours, axis=1) + np.array(best, float))
    counted = (scales > 0) & ~np.isnan(differences)
    change, whole = ((each[counted] / scales[counted]).sum() for each in (differences, costs))
    return float(change / whole) if whole else np.nan if change else 0.0


def vargha_delaney(ours: Floats, theirs: Floats) -> float:
    """Return A12: the chance that a trial beats the other's on an instance. A tie is half."""
    shares = []
    for own, other in zip(ours, np.sort(theirs, axis=1), strict=True):
        own, other = own[~np.isnan(own)], other[~np.isnan(other)]
        if len(own) and len(other):
            beaten_by = other.searchsorted(own, "left") + other.searchsorted(own, "right")
            shares.append(1 - beaten_by.mean() / (2 * len(other)))
    return float(np.mean(shares)) if shares else np.nan
