"""What a study found, in words."""

from collections.abc import Sequence
from math import isfinite, isnan

from actors.studies.analysis.comparisons import BETTER, SAME, UNLIKE_SCALES, WORSE
from actors.studies.analysis.intervals import ALPHA
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import MOST_PAIRED, Analysis, Line
from core.errors import listing

NAMED = 2  # configurations that the headline lists; more are only counted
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
    found = verdicts([(line, line.verdict) for line in tested])
    return [f"Against {baseline}, on {where}: {found}.", f"{lowest}."]


def verdicts(judged: Sequence[tuple[Line, str | None]]) -> str:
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
