"""Stored results: `python -m actors.report` writes their report, and `load_study` opens them."""

import os
import sys
from typing import TYPE_CHECKING
from warnings import warn

from core.errors import InputWarning

if TYPE_CHECKING:
    from actors.reports.study_results import StudyResults

__all__ = ["load_study"]


def load_study(*folders: str | os.PathLike[str]) -> "StudyResults":
    """Return the trials and statistics of a stored study. Several folders are merged into one."""
    from actors.reports.study_results import StudyResults  # SciPy is slow to import
    from actors.studies.merging import read_merged

    study, doubts = read_merged(folders)
    for doubt in doubts:
        warn(doubt, InputWarning, stacklevel=2)
    return StudyResults(study)


if __name__ == "__main__":
    from actors.commands import report, shell

    shell.run_and_exit(report.main, sys.argv[1:])
