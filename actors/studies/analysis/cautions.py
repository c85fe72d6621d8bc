"""What a reader of a study's result must be warned of."""

from collections.abc import Iterator

import numpy as np

from actors.studies.analysis.findings import counted, number
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.statistics import Analysis
from core.errors import listing

TOLERANCE = {"evaluations": 1.05, "flips": 1.5}  # the ratio from which budgets count as unequal


def cautions(sample: Sample, analysis: Analysis) -> list[str]:
    found = [*sample.manifest.cautions, *_unequal_budgets(sample)]
    for caution in dict.fromkeys(caution for _, caution in sample.cautions):
        trials = {label: n for (label, each), n in sample.cautions.items() if each == caution}
        found.append(f"in {counted(sum(trials.values()), 'trial')} of {listing(trials)}, {caution}")
    if not analysis.can_tell:
        pairs = counted(analysis.paired_trials, "pair")
        found.append(
            f"the sample is too small to tell: with {pairs} of trials, no test can be significant"
        )
    found += [*_doubtful_verdicts(analysis), *_doubtful_intervals(analysis)]
    for clock in sorted(sample.falling_clocks):
        found.append(
            f"no figure is drawn by {clock}, since the stored times of improvements run backwards, "
            "as before antsat 0.3; to get those figures, run the study again in a new folder"
        )
    if infeasible := int(sample.infeasible.sum()):
        found.append(
            f"{counted(infeasible, 'trial')} found nothing feasible; "
            "each counts with a cost of all the soft weight plus one"
        )
    if failed := int(sample.failed.sum()):
        found.append(f"{counted(failed, 'trial')} failed; trials.csv has the errors")
    if missing := int((~sample.done & ~sample.failed).sum()):
        found.append(
            f"the study lacks {counted(missing, 'trial')}, so its means are not all over the same "
            "instances and seeds; if it was cut short, --resume runs the rest"
        )
    for n, instance in enumerate(sample.manifest.instances):
        if instance.caveat_at_zero and sample.best[n] == 0:
            found.append(instance.caveat_at_zero)
        if (lowest := np.nanmin(sample.absolute_gap[:, n], initial=0)) < 0:
            cost = sample.best[n] + int(lowest)
            found.append(f"{instance.name}: the cost {cost} beats the best known, {sample.best[n]}")
    return found


def _doubtful_verdicts(analysis: Analysis) -> Iterator[str]:
    for doubt in dict.fromkeys(filter(None, (line.verdict_doubt for line in analysis.lines))):
        labels = listing([line.label for line in analysis.lines if line.verdict_doubt == doubt], 3)
        yield (
            f"the verdict on {labels} against the baseline may come from the shapes of the gaps, "
            f"and not from their means, since {doubt}; more seeds would tell"
        )


def _doubtful_intervals(analysis: Analysis) -> Iterator[str]:
    lines = [line for line in analysis.lines if line.trials]
    for doubt in dict.fromkeys(filter(None, (line.interval_doubt for line in lines))):
        labels = [line.label for line in lines if line.interval_doubt == doubt]
        whose = "the mean gaps" if len(labels) == len(lines) else listing(labels, 3)
        yield f"the 95% intervals of {whose} may cover less than 90%, since {doubt}"


def _unequal_budgets(sample: Sample) -> list[str]:
    """Return a caution if budgets differ from the reference's, in trials that no goal ended."""
    timed = [each.any() for each in sample.timed]
    core_seconds = sample.measures["seconds"] * sample.cores
    unequal: dict[str, tuple[float, str]] = {}
    for n, each in enumerate(sample.manifest.configurations):
        other = sample.labels.index(each.reference or each.label)
        both = sample.spent_budget[n] & sample.spent_budget[other]
        budgets = {name: (sample.measures[name], most) for name, most in TOLERANCE.items()}
        if timed[n] and timed[other]:
            budgets = {"seconds of all cores": (core_seconds, 1.2)}
            if sample.is_single(n):  # it has one core by design
                budgets = {"seconds": (sample.measures["seconds"], 1.2)}
        for name, (spent, most) in budgets.items() if both.any() else ():
            ours, theirs = float(mean(spent[n][both])), float(mean(spent[other][both]))
            ratio = max(ours, theirs) / max(min(ours, theirs), 1e-9)
            if ratio > max(most, unequal.get(name, (0, ""))[0]):
                had = f"{each.label} had {number(ours)} {name} a trial"
                unequal[name] = ratio, f"{had}, and {each.reference} {number(theirs)}"
    return [f"budgets are unequal: {text}" for _, text in unequal.values()][:1]
