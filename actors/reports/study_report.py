"""The report of a study."""

import shlex
from collections.abc import Iterable
from math import isnan
from pathlib import Path

from actors.output import files
from actors.output.tables import csv_line, latex_table, latex_text
from actors.reports import study_tables
from actors.reports.curve_figures import BY_TIME
from actors.reports.facts import study_facts
from actors.reports.histories import TARGETS, Histories
from actors.reports.latex import summary_tex
from actors.reports.page import Report, Table, remove_figures, write_page
from actors.reports.study_figures import study_charts
from actors.studies.analysis import findings
from actors.studies.analysis.cautions import cautions
from actors.studies.analysis.published import paper_tables
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.statistics import Analysis, Line, Pair, analyse
from actors.studies.directory import TABLE, read_manifest, read_records


def report_study(folder: Path) -> Report:
    sample = Sample(manifest := read_manifest(folder), read_records(folder))
    analysis, histories = analyse(sample), Histories(sample, read_records(folder))
    tables = list(study_tables.summary_tables(analysis))
    downloads = {
        "summary.csv": _summary_csv(sample, analysis),
        "comparisons.csv": _csv(Pair._fields, analysis.pairs),
        "by_instance.csv": _by_instance_csv(sample),
        "targets.csv": _targets_csv(sample, histories),
        "summary.tex": summary_tex(sample, analysis),
    }
    if published := paper_tables(sample):
        overall, detail = published
        tables.append(Table(f"Beside {manifest.paper}", overall, left=2))
        tables.append(Table("The same, figure by figure", detail, left=2, folded=len(detail) > 20))
        downloads["published.tex"] = latex_table([list(map(latex_text, r)) for r in detail], left=2)
    tables += study_tables.by_instance(sample) if manifest.instances[1:] else ()
    tables += [
        study_tables.expected_evaluations(sample, histories),
        study_tables.effort(sample, analysis),
    ]
    for name, text in downloads.items():
        files.replace(folder / name, text)

    # Release 0.1 did not store its command.
    one_trial = f"python -m actors.run {shlex.quote(str(folder))}/SCENARIO --seed SEED"
    content = Report(
        f"Study: {manifest.title}",
        findings.headline(sample, analysis),
        list(findings.notes(sample, analysis)),
        cautions(sample, analysis),
        findings.method(sample, analysis),
        study_facts(folder, manifest, read_records(folder)),
        manifest.command or f"{one_trial}  # for each row of {TABLE}",
        tables,
        [TABLE, *downloads],
    )
    if sample.falling_clocks:  # an earlier report has drawn them
        remove_figures(folder, BY_TIME)
    write_page(folder, content, study_charts(sample, analysis, histories))
    return content


def _summary_csv(sample: Sample, analysis: Analysis) -> str:
    varied = sample.manifest.varied
    pairs = zip(sample.manifest.configurations, analysis.lines, strict=True)
    rows = ([each.variant, *map(each.values.get, varied), *line] for each, line in pairs)
    return _csv(["variant", *varied, *Line._fields], rows)


def _by_instance_csv(sample: Sample) -> str:
    means, trials, successes = mean(sample.gap, 2), sample.done.sum(2), sample.success.sum(2)
    rows = (
        [label, each.name, sample.best[i], trials[n, i], float(means[n, i]), successes[n, i]]
        for n, label in enumerate(sample.labels)
        for i, each in enumerate(sample.manifest.instances)
    )
    return _csv(["label", "instance", "best_cost", "trials", "mean_gap", "successes"], rows)


def _targets_csv(sample: Sample, histories: Histories) -> str:
    rows = (
        [label, target, *map(float, effort)]
        for n, label in enumerate(sample.labels)
        for target, effort in zip(TARGETS, histories.expected_evaluations(n), strict=True)
    )
    return _csv(["label", "target", "expected_evaluations", "success_rate"], rows)


def _csv(heading: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    known = ((None if isinstance(c, float) and isnan(c) else c for c in row) for row in rows)
    return "".join(map(csv_line, [heading, *known]))
