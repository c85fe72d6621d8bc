"""The report of a study."""

import shlex
from collections.abc import Iterable
from pathlib import Path

from actors.output import files
from actors.output.tables import csv_line, latex_table, latex_text
from actors.reports import study_tables
from actors.reports.analysed import Analysed
from actors.reports.facts import study_facts
from actors.reports.latex import by_instance_tex, summary_tex
from actors.reports.latex_layout import Page
from actors.reports.page import PAGE, Report, write_page
from actors.reports.study_figures import NAMES, study_plots
from actors.reports.style import WIDTH
from actors.reports.table import Table
from actors.studies.analysis import findings
from actors.studies.analysis.cautions import cautions
from actors.studies.analysis.notes import notes
from actors.studies.analysis.published import paper_tables
from actors.studies.analysis.statistics import Pair
from actors.studies.directory import JOURNAL, MANIFEST, TABLE
from actors.studies.rows import Row
from actors.studies.stored import StoredStudy, streamed_study

TABLES = ["summary.csv", "comparisons.csv", "by_instance.csv", "targets.csv"]
TABLES += ["summary.tex", "by_instance.tex", "published.tex"]


def report_study(
    folder: Path, stored: StoredStudy | None = None, width: float | None = None
) -> Report:
    """Write a report into a folder: of its own study, or of `stored`. `width` is in inches."""
    study = Analysed(stored := stored or streamed_study(folder))
    sample, analysis, histories = study.sample, study.analysis, study.histories
    manifest, page = stored.manifest, Page(folder.resolve().name, width)
    tables = list(study_tables.summary_tables(sample, analysis))
    downloads = {
        "summary.csv": _csv(study.summary()),
        "comparisons.csv": _csv(study.comparisons(), Pair._fields),
        "by_instance.csv": _csv(study.by_instance()),
        "targets.csv": _csv(study.targets()),
        "summary.tex": summary_tex(sample, analysis, page),
        "by_instance.tex": by_instance_tex(sample, page),
    }
    if published := paper_tables(sample):
        overall, detail = published
        tables.append(Table(f"Beside {manifest.paper}", overall, left=2))
        tables.append(Table("The same, figure by figure", detail, left=2, folded=len(detail) > 20))
        downloads["published.tex"] = latex_table([list(map(latex_text, r)) for r in detail], left=2)
    tables += study_tables.by_instance(sample) if sample.manifest.instances[1:] else ()
    tables += [
        study_tables.expected_evaluations(sample, histories),
        study_tables.effort(sample, analysis),
    ]
    for name, text in downloads.items():
        files.replace(folder / name, text)
    if not (folder / MANIFEST).exists():
        _copy_trials(folder, study)

    # Release 0.1 did not store its command.
    one_trial = f"python -m actors.run {shlex.quote(str(folder))}/SCENARIO --seed SEED"
    content = Report(
        f"Study: {manifest.title}",
        findings.headline(sample, analysis),
        list(notes(sample, analysis)),
        [*filter(None, [study.left_out]), *cautions(sample, analysis)],
        findings.method(sample, analysis),
        study_facts(stored),
        manifest.command or f"{one_trial}  # for each row of {TABLE}",
        tables,
        [TABLE, *downloads],
    )
    plots = study_plots(sample, analysis, histories)
    write_page(folder, content, (each.chart(width or WIDTH) for each in plots), width or WIDTH)
    return content


def claim_for_report(folder: Path) -> None:
    """Make a folder for a report of other folders. An earlier such report may be replaced."""
    advice = "choose a new folder for the report"
    files.refuse_if_taken(folder, (MANIFEST, JOURNAL, "result.json", "admission.json"), advice)
    if not _has_our_page(folder):
        patterns = (f"figures/{name}.{kind}" for name in NAMES for kind in ("pdf", "svg"))
        figures = (str(path.relative_to(folder)) for each in patterns for path in folder.glob(each))
        files.refuse_if_taken(folder, [PAGE, TABLE, *TABLES, *figures], advice)
    files.claim(folder, PAGE)


def _has_our_page(folder: Path) -> bool:
    """The page is empty if its report was cut short."""
    page = (folder / PAGE).read_bytes() if (folder / PAGE).is_file() else None
    return page is not None and (not page or b"<title>Study: " in page)


def _copy_trials(folder: Path, study: Analysed) -> None:
    """Give a report that stands apart from its studies their trials, and the scenarios of those."""
    files.replace(folder / TABLE, _csv(study.trials(), study.rows.trial_columns))
    (folder / "scenarios").mkdir(exist_ok=True)
    for record in {each.fingerprint: each for each in study.stored.records}.values():
        if (path := study.stored.scenario_path(record)).exists():
            files.replace(folder / record.scenario_file, path.read_bytes())


def _csv(rows: list[Row], heading: Iterable[str] = ()) -> str:
    return "".join(map(csv_line, [heading or rows[0], *(each.values() for each in rows)]))
