"""Finds a study's configurations by name, and pairs each with its baseline."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from actors.studies.records import Configuration
from core.errors import InputError, excerpt, suggest

BASELINE = "independent"
SINGLE = "single"  # the control of one colony with all the ants


def named(names: Collection[str], everyone: Sequence[Configuration]) -> list[Configuration]:
    """Return the configurations with these names, each a variant's or a point's of the grid."""
    known = dict.fromkeys([*(each.variant for each in everyone), *(c.label for c in everyone)])
    for name in names:
        if name not in known:
            raise InputError(f"no variant is {excerpt(name)}; {suggest(name, known)}")
    return [each for each in everyone if each.label in names or each.variant in names]


def with_references(
    everyone: Sequence[Configuration], candidates: Sequence[Configuration]
) -> list[Configuration]:
    """Give each configuration the baseline that it is tested against: the one most like it.

    The baselines are those of the candidates that are of the first one's variant.
    """
    baselines = [each for each in candidates if each.variant == candidates[0].variant]
    if len(baselines) == len(everyone):
        baselines = baselines[:1]

    labels = {each.label for each in baselines}

    def reference(each: Configuration) -> str | None:
        if each.reference in labels:  # its own study knew settings that no label shows
            return each.reference
        return nearest(each, baselines).label

    return [replace(c, reference=None if c in baselines else reference(c)) for c in everyone]


def nearest(one: Configuration, others: Sequence[Configuration]) -> Configuration:
    """Return the first of the others that shares the most varied values with this one."""
    return max(others, key=lambda each: len(each.values.items() & one.values.items()))


def baselines_among(
    everyone: Sequence[Configuration], before: Sequence[Configuration]
) -> list[Configuration]:
    """Return the candidates for the baseline, after the configurations `before` have changed.

    The old baseline stays if it is still there. Else it is `independent`, or the first variant.
    """
    old = [each for each in before if each.reference is None]
    had_rivals = any(each.variant != old[0].variant for each in before)
    whole_variant = all(each in old for each in before if each.variant == old[0].variant)
    if whole_variant:
        kept = [each for each in everyone if each.variant == old[0].variant]
    else:
        kept = [each for each in everyone if each.label == old[0].label]
    silent = [each for each in everyone if each.variant == BASELINE]
    if silent and not had_rivals and old[0].variant != BASELINE:
        return silent
    return kept or silent or list(everyone)
