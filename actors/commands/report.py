"""The command line of `python -m actors.report`."""

from pathlib import Path

from actors.commands import shell
from actors.output import terminal
from core.errors import InputError


def main(arguments: list[str]) -> int:
    parser = shell.Parser("report", "Write report.html, with its figures, for a run or a study.")
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help="a run, study or admission directory"
    )
    report(parser.parse_args(arguments).folder)
    return shell.FINISHED


def report(folder: Path, printed: bool = True) -> None:
    """Write the report of a folder of results, and print its tables and findings."""
    if (folder / "study.json").exists():
        from actors.reports.study_report import report_study

        content = report_study(folder)
    elif (folder / "result.json").exists():
        from actors.reports.run_report import report_run

        content = report_run(folder)
    elif (folder / "admission.json").exists():
        from actors.reports.admission_report import report_admission

        content = report_admission(folder)
    else:
        raise InputError(f"{folder}: not a run or a study: it has no result.json or study.json")
    if not printed:
        return

    blocks = []
    for table in (each for each in content.tables if each.printed and not each.folded):
        rows = [list(map(terminal.printable, row)) for row in table.rows]
        blocks.append([table.title, *terminal.columns(rows, table.left)])
    blocks += [
        content.finding,
        content.notes,
        content.method,
        [f"report  {folder / 'report.html'}"],
    ]
    terminal.publish(
        "\n\n".join("\n".join(map(terminal.printable, each)) for each in blocks if each)
    )
    for caution in content.cautions:
        terminal.warn(caution)
