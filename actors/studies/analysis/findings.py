"""What a study found, in words."""

from collections.abc import Iterator, Sequence
from math import isfinite, isnan

import numpy as np

from actors.studies.analysis.comparisons import BETTER, SAME, UNLIKE_SCALES, WORSE
from actors.studies.analysis.intervals import ALPHA
from actors.studies.analysis.message_costs import MessageCost, message_costs
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.speed_ups import speed_ups
from actors.studies.analysis.statistics import MOST_PAIRED, Analysis, Line
from actors.studies.configurations import BASELINE, SINGLE, nearest
from core.arrays import Floats
from core.errors import listing

NAMED = 2  # configurations that the headline lists; more are only counted
UNLIKE_COSTS = 10  # the ratio of instances' costs or gaps, from which percentages are suggested
TWO_SIGNS = (
    "the difference and its share of the cost have opposite signs. The variant gains on some "
    "instances and loses on others. Instances with large gaps weigh more in the difference, while "
    "all count alike in the share."
)


def number(value: float | None, sign: str = "") -> str:
    if value is None or not isfinite(value):
        return "-"
    if abs(value) < 1e-9:
        return "0"
    return format(value, f"{sign},.0f" if abs(value) >= 99.5 or value % 1 == 0 else f"{sign}.3g")


def span(low: float | None, high: float | None, sign: str = "") -> str:
    ends = number(low, sign), number(high, sign)
    return "-" if "-" in ends else " to ".join(ends)


def percent(share: float | None) -> str:
    if share is None or isnan(share):
        return "-"
    return f"{number(float(f'{100 * share:.2g}') if abs(share) < 1 else round(100 * share), '+')}%"


def p_text(p: float | None) -> str:
    return "-" if p is None else "<0.001" if p < 0.001 else f"{p:.3f}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def headline(sample: Sample, analysis: Analysis) -> list[str]:
    """Return the finding in one or two sentences, however many variants there are."""
    lines = [line for line in analysis.lines if line.trials]
    if not lines:
        return ["No trial has finished."]
    best, tested = min(lines, key=lambda line: line.mean_gap), analysis.tested
    gap = number(best.mean_gap) + sample.unit
    if not tested:
        known = all(each.best_known is not None for each in sample.manifest.instances)
        goal = "the best known cost" if known else "the best cost seen"
        reached = f"{best.success_rate:.0%} of its trials reached {goal}"
        return [f"{best.label} has a mean gap of {gap}, and {reached}."]

    where = "these instances" if sample.manifest.instances[1:] else "this instance"
    references = {line.reference for line in tested}
    baseline = f"the baseline, {references.pop()}" if len(references) == 1 else "the baseline"
    lowest = f"The lowest mean gap is {gap}, that of {best.label}"
    if best.verdict == BETTER and (share := best.relative_difference or 0) < 0:
        lowest += f", whose cost is {percent(share).lstrip('-')} below the baseline's"
    verdicts = _verdicts([(line, line.verdict) for line in tested])
    return [f"Against {baseline}, on {where}: {verdicts}.", f"{lowest}."]


def _verdicts(judged: Sequence[tuple[Line, str | None]]) -> str:
    phrases = {BETTER: ("is better", "are better"), WORSE: ("is worse", "are worse")}
    parts = []
    for verdict, (one, many) in (phrases | {SAME: (f"shows {SAME}", f"show {SAME}")}).items():
        if labels := [line.label for line, given in judged if given == verdict]:
            who = (
                listing(labels)
                if len(labels) <= NAMED
                else f"{len(labels)} of {len(judged)} variants"
            )
            parts.append(f"{who} {many if labels[1:] else one}")
    return "; ".join(parts)


def notes(sample: Sample, analysis: Analysis) -> Iterator[str]:
    """Yield what else the study found: about the family, what it could miss, and speed-ups."""
    tested, points = analysis.tested, " percentage points" * sample.in_percent
    yield from _free_messages(sample)
    yield from _both_controls(sample, analysis)
    yield from _unlike_scales(sample)
    if family := [(line, line.family_verdict) for line in tested if line.family_verdict]:
        rest = "; the others tie on too many instances" if len(family) < len(tested) else ""
        yield f"Taking the instances as a sample of their family: {_verdicts(family)}{rest}."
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


def roughly(count: int | None) -> str:
    """Round a count up to two digits."""
    if count is None:
        return "-"
    if count > 10**4:
        return "over 10,000"
    unit = 10 ** max(len(str(count)) - 2, 0)
    return f"{-(-count // unit) * unit:,}"


def method(sample: Sample, analysis: Analysis) -> list[str]:
    """Return the sentences that say how the figures were obtained."""
    manifest = sample.manifest
    known = sum(each.best_known is not None for each in manifest.instances)
    source = f"the best known cost, from {manifest.best_known_from}"
    if known == 0:
        source = "the best cost seen in this study"
    elif known < len(manifest.instances):
        source += f" for {counted(known, 'instance')}, and else the best seen in this study"
    seeds, instances = len(manifest.seeds), len(manifest.instances)
    size = f"{counted(seeds, 'seed')} on {counted(instances, 'instance')}"
    whole = (sample.done | sample.failed).all()
    sentences = [
        f"Each variant ran {'the same' if whole else 'up to'} {size}. "
        f"A gap is a trial's cost less {source}."
    ]
    if sample.in_percent:
        sentences.append("It is in percent of that cost, and differences are in percentage points.")
    if any(each.simulated for each in sample.transports):
        sentences.append(
            "Times on the simulated cluster are computed from counted work, and not measured."
        )
    if analysis.tested:
        sentences += [
            f"Trials are paired by instance and seed, in Fisher's randomisation test at {ALPHA}, "
            "with Holm's correction.",
            "Its null hypothesis is that the two variants' gaps have the same distribution.",
            "A difference is in mean gap, and its interval holds together with all the others.",
            "A12 is the chance that a trial beats one of the baseline.",
        ]
    if any(line.balanced for line in analysis.lines):
        sentences.append(
            f"Where marked *, the instances' spreads differ more than {UNLIKE_SCALES}-fold, so "
            "each instance is scaled to their mean spread, and none outweighs the others."
        )
    if any(line.family_verdict for line in analysis.lines):
        sentences.append("The family's test is Wilcoxon's signed-rank test over the instances.")
    if (p := analysis.friedman_p) is not None:
        sentences.append(f"Friedman's test gives p {'< 0.001' if p < 0.001 else f'= {p:.3f}'}.")
    if analysis.tested and not analysis.pairs:
        sentences.append(f"All pairs are compared only for up to {MOST_PAIRED} variants.")
    return sentences
