"""Run a study: `python -m actors.study`, and `study` for Python."""

import sys

if __name__ == "__main__":  # before the slow imports, so that Ctrl-C is handled from the start
    from actors.commands import shell
    from actors.commands import study as command

    shell.run_and_exit(command.main, sys.argv[1:])

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from actors.runs import pickling
from actors.runs.arguments import is_formula
from actors.runs.callee import Caller
from actors.runs.calls import Call, PathLike
from actors.scenario.document import plain
from actors.scenario.overrides import from_mapping

__all__ = ["study"]

Rows = list[dict[str, Any]]


def study(
    study: PathLike | Mapping[str, Any],
    *,
    instances: PathLike | Iterable[PathLike | Mapping[str, Any]] = (),
    overrides: Mapping[str, Any] | None = None,
    out: PathLike | None = None,
    jobs: int | None = None,
    resume: bool = False,
    redo: str | Iterable[str] = (),
    plugins: Iterable[PathLike | type] = (),
) -> Rows:
    """Run a study, given as a path, a shipped name or a mapping, and return the rows of its
    `trials.csv`, ready for `pandas.DataFrame`.

    The arguments are the command's flags. No file is written unless `out` names a folder, which
    then gets the report too. A trial that failed has its `error` in its row.
    """
    single = isinstance(instances, str | os.PathLike | Mapping) or is_formula(instances)
    listed = plain([instances] if single else list(instances or ()))  # type: ignore[arg-type]
    changes, folder = plain(overrides or {}), None if out is None else os.fspath(out)
    loaded = pickling.packed(plugins, in_this_process=False)
    again = [redo] if isinstance(redo, str) else list(map(str, redo or ()))
    given = _Arguments(plain(study), listed, changes, folder, plain(jobs), resume, again, loaded)
    return Call(_study, given, Rows, in_this_process=False).wait()


class _Arguments(NamedTuple):
    """The arguments of `study`, in a form that msgpack can carry to a fresh process."""

    study: Any
    instances: list[Any]
    overrides: dict[str, Any]
    out: str | None
    jobs: int | None
    resume: bool
    redo: list[str]
    plugins: list[Any]


def _study(arguments: _Arguments, caller: Caller) -> Rows:
    from actors.studies.running.runner import StudyRequest, run_study  # this imports numba

    source, instances, overrides, folder, jobs, resume, redo, plugins = arguments
    warn, interrupt, _ = caller
    out = None if folder is None else Path(folder)
    changes, plugins = from_mapping(overrides), pickling.unpacked(plugins)
    request = StudyRequest(source, changes, instances, plugins, out, jobs, resume, redo)
    outcome = run_study(request, warn, interrupt)
    if out and not interrupt.requested():
        from actors.reports.study_report import report_study  # SciPy and matplotlib are slow

        for caution in report_study(out).cautions:
            warn(caution)
    return outcome.rows()
