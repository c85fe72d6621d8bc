"""The tables of a study's report."""

from collections.abc import Iterator
from math import isnan

import numpy as np

from actors.reports.histories import Histories
from actors.reports.table import Table
from actors.studies.analysis.comparisons import SAME
from actors.studies.analysis.findings import counted, number, p_text, percent, roughly, span
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.statistics import Analysis, Line

WIDEST = 8  # instances in one table
LONG = 20  # rows, above which a table of details starts folded


def summary_tables(sample: Sample, analysis: Analysis) -> Iterator[Table]:
    if analysis.tested:
        yield _differences(analysis.tested, " in percentage points" * sample.in_percent)
    lines = analysis.lines
    columns = {
        "variant": [line.label for line in lines],
        sample.with_unit("mean gap"): [number(line.mean_gap) for line in lines],
        "95% interval": [span(line.gap_low, line.gap_high) for line in lines],
        sample.with_unit("median"): [number(line.median_gap) for line in lines],
        "success": [f"{line.success_rate:.0%}" if line.trials else "-" for line in lines],
    }
    if any(line.infeasible for line in lines):
        columns["infeasible"] = [str(line.infeasible) for line in lines]
    bold = {(row + 1, column) for row in lowest([n.mean_gap for n in lines]) for column in (0, 1)}
    yield Table("Gaps", _rows(columns), bold=bold)


def overview(sample: Sample, analysis: Analysis) -> Table:
    """Return the gaps and the findings as one table, which a notebook shows."""
    lines, manifest = analysis.lines, sample.manifest
    columns = {
        "variant": [line.label for line in lines],
        "finding": [line.verdict for line in lines],
        "trials": [number(line.trials) for line in lines],
        sample.with_unit("mean gap"): [number(line.mean_gap) for line in lines],
        "95% interval": [span(line.gap_low, line.gap_high) for line in lines],
        "difference": [number(n.difference, "+") + "*" * bool(n.balanced) for n in lines],
        "p (Holm)": [p_text(line.p_holm) for line in lines],
    }
    size = counted(len(manifest.seeds), "seed"), counted(len(manifest.instances), "instance")
    return Table(f"{manifest.title}: {' on '.join(size)}", _rows(columns), left=2)


def _differences(lines: list[Line], unit: str) -> Table:
    columns = {"variant": [line.label for line in lines], "finding": [n.verdict for n in lines]}
    if any(line.family_verdict for line in lines):
        short = {SAME: "undecided", None: "-"}
        columns["in the family"] = [
            short.get(n.family_verdict, str(n.family_verdict)) for n in lines
        ]
    left = len(columns)
    columns |= {
        "difference": [number(n.difference, "+") + "*" * bool(n.balanced) for n in lines],
        "95% interval": [span(line.difference_low, line.difference_high, "+") for line in lines],
        "of the cost": [percent(n.relative_difference) + "†" * n.has_two_signs for n in lines],
        "A12": list(map(a12_text, lines)),
        "p (Holm)": [p_text(line.p_holm) for line in lines],
    }
    if any(line.seeds_needed for line in lines):
        columns["seeds needed"] = [roughly(line.seeds_needed) for line in lines]
    return Table(f"Against the baseline{unit}", _rows(columns), left)


def a12_text(line: Line) -> str:
    return "-" if line.a12 is None or isnan(line.a12) else f"{line.a12:.2f}"


def by_instance(sample: Sample) -> Iterator[Table]:
    """Yield each instance's mean gaps, in as many tables as it takes to fit the page."""
    means, instances = mean(sample.gap, axis=2), sample.manifest.instances
    parts = [
        each.tolist()
        for each in np.array_split(range(len(instances)), -(-len(instances) // WIDEST))
    ]
    for count, part in enumerate(parts, 1):
        rows = [["variant", *(instances[i].name for i in part)]]
        rows += ([label, *map(number, means[n, part])] for n, label in enumerate(sample.labels))
        rows.append(["(the best cost)", *(f"{sample.best[i]:,}" for i in part)])
        bold = {(n + 1, c) for c, i in enumerate(part, 1) for n in lowest(means[:, i].tolist())}
        title = f"{sample.with_unit('Mean gap')} by instance"
        title += f", part {count} of {len(parts)}" if parts[1:] else ""
        folded = len(parts) > 2 or len(rows) > LONG
        yield Table(title, rows, 1, folded, bold, "The lowest of each instance is bold.", False)


def expected_evaluations(sample: Sample, histories: Histories) -> Table:
    efforts = [histories.expected_evaluations(n) for n in range(len(sample.labels))]
    rows = [["variant", *histories.targets]]
    for label, each in zip(sample.labels, efforts, strict=True):
        rows.append(
            [label, *(f"{number(n)} ({share:.0%})" if share else "never" for n, share in each)]
        )
    means, shares = np.transpose(efforts)
    means[shares < shares.max(axis=1, keepdims=True) / 2] = np.inf  # easy instances only, perhaps
    bold = {(n + 1, t + 1) for t, column in enumerate(means) for n in lowest(column.tolist())}
    remark = (
        "All evaluations up to the target or the end, divided by the trials that reached it, whose "
        "share is in brackets. The targets are "
    )
    own = "each instance's quartiles of the final costs of all trials, and its best cost."
    remark += "the study's gaps." if histories.given_targets else own
    return Table("Expected evaluations to a target", rows, 1, len(rows) > LONG, bold, remark, False)


def effort(sample: Sample, analysis: Analysis) -> Table:
    rows = [["variant", "trials", "evaluations", "messages", "bytes", "seconds", "of"]]
    for line, clock in zip(analysis.lines, sample.clocks, strict=True):
        work = map(number, (line.trials, line.evaluations, line.messages, line.bytes))
        rows.append([line.label, *work, number(line.seconds), clock])
    return Table("Work and traffic of a trial", rows, folded=True)


def lowest(values: list[float]) -> list[int]:
    """Return the places of the lowest finite value, if there is anything to compare it with."""
    least = min((each for each in values if np.isfinite(each)), default=None)
    return [n for n, each in enumerate(values) if each == least] if values[1:] else []


def _rows(columns: dict[str, list[str]]) -> list[list[str]]:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
