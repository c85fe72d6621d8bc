"""What a study found beside its headline, in words."""

from collections.abc import Iterator
from math import isnan

import numpy as np

from actors.studies.analysis.comparisons import BETTER, SAME
from actors.studies.analysis.findings import TWO_SIGNS, number, percent, roughly, verdicts
from actors.studies.analysis.message_costs import MessageCost, message_costs
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.speed_ups import speed_ups
from actors.studies.analysis.statistics import Analysis
from actors.studies.configurations import BASELINE, SINGLE, nearest
from core.arrays import Floats
from core.errors import listing

UNLIKE_COSTS = 10  # the ratio of instances' costs or gaps, from which percentages are suggested


def notes(sample: Sample, analysis: Analysis) -> Iterator[str]:
    """Yield what else the study found: about the family, what it could miss, and speed-ups."""
    tested, points = analysis.tested, " percentage points" * sample.in_percent
    yield from _free_messages(sample)
    yield from _both_controls(sample, analysis)
    yield from _unlike_scales(sample)
    if family := [(line, line.family_verdict) for line in tested if line.family_verdict]:
        rest = "; the others tie on too many instances" if len(family) < len(tested) else ""
        yield f"Taking the instances as a sample of their family: {verdicts(family)}{rest}."
    elif tested:
        yield "There are too few instances that tell the variants apart to speak of their family."

    if two_signs := [line.label for line in tested if line.has_two_signs]:
        yield f"For {listing(two_signs, 3)}, marked †, {TWO_SIGNS}"

    undecided = [line for line in tested if line.verdict == SAME]
    ends = [
        abs(end or 0) for line in undecided for end in (line.difference_low, line.difference_high)
    ]
    if 0 < (hidden := max(ends, default=0)) < np.inf:
        size = number(hidden) + points
        yield f"Where nothing was detected, a difference of up to {size} could hide."
    if showable := [(line.seeds_needed, line) for line in undecided if line.seeds_needed]:
        seeds, line = min(showable, key=lambda each: each[0])
        seen = f"The difference seen for {line.label}, {number(line.difference, '+')}{points},"
        count = f"about {roughly(seeds)}" if seeds <= 10**4 else roughly(seeds)
        yield f"{seen} would take {count} seeds to show, if it is real."
    fastest = (max(each[1:], key=lambda one: one.ratio) for each in speed_ups(sample).values())
    for n, colonies, ratio in sorted(fastest, key=lambda one: -one.ratio)[:3]:
        kind = "simulated speed-up" if sample.transports[n].simulated else "speed-up"
        efficiency = f"an efficiency of {ratio / colonies:.0%}"
        yield f"The {kind} of {sample.labels[n]} over one colony is {ratio:.2f}, {efficiency}."


def _free_messages(sample: Sample) -> Iterator[str]:
    def said(cost: MessageCost) -> str:
        share = (
            "" if isnan(cost.share) else f" ({percent(cost.share).lstrip('+')} of its computing)"
        )
        return f"{number(1000 * cost.seconds)} ms{share} under {sample.labels[cost.configuration]}"

    if costs := sorted(message_costs(sample), key=lambda each: -each.seconds):
        least = f", down to {said(costs[-1])}" if costs[1:] else ""
        yield (
            "The budget was not in time, so messages were free. On one_machine they would have "
            f"cost a colony about {said(costs[0])}{least}, and any waiting besides."
        )


def _both_controls(sample: Sample, analysis: Analysis) -> Iterator[str]:
    """Name those who beat the baseline, and also the one colony at their point of the grid."""
    everyone = sample.manifest.configurations
    singles = [each for n, each in enumerate(everyone) if sample.is_single(n)]
    if not singles or not analysis.pairs or not any(each.variant == BASELINE for each in everyone):
        return
    beats = {
        (p.a, p.b) if p.verdict == BETTER else (p.b, p.a)
        for p in analysis.pairs
        if p.verdict != SAME
    }
    controls = singles, [each for each in everyone if each.variant == BASELINE]
    winners = [
        each.label
        for each in everyone
        if all((each.label, nearest(each, control).label) in beats for control in controls)
    ]
    yield (
        f"Better than both controls, {BASELINE} and {SINGLE}, in the tests of all pairs: "
        f"{listing(winners) or 'none'}."
    )


def _unlike_scales(sample: Sample) -> Iterator[str]:
    """Suggest percentages where the costs differ much, or would bring unlike gaps closer."""
    solved = np.flatnonzero((sample.done & ~sample.infeasible).any(axis=(0, 2)))
    pairs = [(abs(sample.best[i]), mean(sample.gap[:, i])) for i in solved if sample.best[i]]
    if sample.in_percent or not pairs:
        return
    costs, gaps = np.array(pairs, float).T
    absolute, relative = _ratio(gaps), _ratio(gaps / costs)
    if _ratio(costs) >= UNLIKE_COSTS or absolute >= max(UNLIKE_COSTS, 2 * relative):
        yield (
            f"The instances' best costs run from {number(costs.min())} to {number(costs.max())}, "
            "so the largest may decide the mean gap. For gaps in percent, give the study the key "
            "gap: percent, or report it with --gap percent."
        )


def _ratio(values: Floats) -> float:
    return float(values.max() / values.min(initial=np.inf, where=values > 0))
