"""The map's rows: in each setting, every way of talking against silent colonies."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from actors.scenario.document import from_file
from actors.studies.analysis.comparisons import BETTER, WORSE, compare, simultaneous_interval
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.statistics import Line, analyse, vargha_delaney
from actors.studies.configurations import BASELINE, SINGLE
from actors.studies.stored import read_study
from benchmarks.talking import rule
from benchmarks.talking.samples import Part, sample_in

FIXED = ["ring_2", "ring_2_free", "ring_10", "migrants_5", "broadcast_10"]
ADAPTIVE = "adaptive"
LARGE_EFFECT = 0.8  # an A12


class Setting(NamedTuple):
    part: str
    name: str
    row: dict[str, Line]  # of the confirming trials, by variant, against silence
    chosen: str  # the fixed topology that was best in exploring
    beats_controls: bool  # whether that one is better than both, with a large effect
    adaptive_at_worst: float  # the top of its interval, as a share of silence's cost
    ruled: str  # the rule's choice
    rule_holds: bool  # whether that is not detectably worse than the best of the row

    @property
    def best(self) -> str:
        """The fixed topology that was best in confirming, where luck has a part in its gain."""
        return min(FIXED, key=self.change)

    def share_of_gain(self, variant: str) -> float | None:
        """Return what adaptive gets of a variant's gain, if that gain is detectable."""
        is_gain = self.row[variant].verdict == BETTER
        return self.change(ADAPTIVE) / self.change(variant) if is_gain else None

    def change(self, variant: str) -> float:
        return _change(self.row, variant)


def settings(part: Part) -> Iterator[Setting]:
    exploring, sample = read_study(part.explored), sample_in(part.confirmed)
    explored, rows = _rows(Sample(exploring.manifest, exploring.records)), _rows(sample)
    pilots = {each.label: each for each in [*exploring.records][::-1]}  # each point's first trial
    choices = [min(FIXED, key=partial(_change, explored[silent])) for silent in rows]
    pairs = [
        _places(sample, row[chosen].label, row[SINGLE].label)
        for row, chosen in zip(rows.values(), choices, strict=True)
    ]
    for (silent, row), chosen, (ours, single), against_single in zip(
        rows.items(), choices, pairs, compare(sample.gap, pairs), strict=True
    ):
        verdicts = {row[chosen].verdict, against_single.own.verdict}
        effect = min(row[chosen].a12 or 0, vargha_delaney(sample.gap[ours], sample.gap[single]))
        stored = from_file(part.explored / pilots[row[ADAPTIVE].label].scenario_file)
        ruled = rule.choice(pilots[silent], stored.data["topology"]["price"])
        best = min([BASELINE, *FIXED], key=partial(_change, row))
        yield Setting(
            part.name,
            _short(silent),
            row,
            chosen,
            verdicts == {BETTER} and effect >= LARGE_EFFECT,
            top_of_interval(sample, row[ADAPTIVE]),
            ruled,
            ruled == best or not _is_worse(sample, row[ruled], row[best]),
        )


def top_of_interval(sample: Sample, line: Line) -> float:
    """Return the top of a line's own 95% interval, as a share of its reference's cost."""
    ours, theirs = _places(sample, line.label, line.reference)
    (comparison,) = compare(sample.gap, [(ours, theirs)])
    best = 100 if sample.in_percent else sum(sample.best) / len(sample.best)
    margin = simultaneous_interval(comparison, 1)[1] - comparison.difference.size
    return (line.relative_difference or 0) + margin / (best + float(mean(sample.gap[theirs])))


def _is_worse(sample: Sample, one: Line, other: Line) -> bool:
    """Test one pair by itself, since a correction for others would flatter the rule."""
    return compare(sample.gap, [_places(sample, one.label, other.label)])[0].own.verdict == WORSE


def _rows(sample: Sample) -> dict[str, dict[str, Line]]:
    rows: dict[str, dict[str, Line]] = {}
    for each, line in zip(sample.manifest.configurations, analyse(sample).lines, strict=True):
        rows.setdefault(each.reference or each.label, {})[each.variant] = line
    return rows


def _change(row: dict[str, Line], variant: str) -> float:
    return row[variant].relative_difference or 0.0


def _short(label: str) -> str:
    """Leave out of a label what the setting's study says, and a cluster's keys but its latency."""
    short = re.sub(r"\{.*latency: ([^,]*).*", r"latency=\1", label.removeprefix(BASELINE))
    return short.replace("algorithm=", "").replace("cluster=", "").strip()


def _places(sample: Sample, one: str, other: str | None) -> tuple[int, int]:
    return sample.labels.index(one), sample.labels.index(other or BASELINE)
