"""Paths as they are typed into the form, and the kinds of problem that they lead to."""

import os
import stat
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path

from actors.scenario.model import Instance
from actors.scenario.reader import file_in
from core.errors import InputError
from core.plugins.user_problem import UserProblem, recognised
from core.problems import kind_of_file, likely_kind
from core.reading.formats import celar_parts
from core.reading.text import read_chunks


def as_argument(text: str) -> str:
    """Return a typed or pasted path as a command takes it, where it must not look like a flag."""
    if not os.path.lexists(text):
        text = text.strip().strip("\"'")
    path = str(file_in(Path(), text)) if text else ""
    return f"./{path}" if path.startswith("-") else path


def is_stream(path: str) -> bool:
    """Whether reading this might never end."""
    with suppress(OSError, ValueError):
        return not stat.S_ISREG(mode := Path(path).stat().st_mode) and not stat.S_ISDIR(mode)
    return False


def is_other_folder(path: str) -> bool:
    """Whether this is a folder and no instance, as most paths are while they are being typed."""
    is_folder = os.path.isdir(path)  # noqa: PTH112 (Path's raises for a name that is too long)
    return is_folder and not celar_parts(Path(path))


def kind_of(instance: Instance, users_problems: Sequence[type[UserProblem]]) -> str:
    """Tell an instance's kind from its start alone, as loading it will."""
    if isinstance(instance, Path) and instance.is_dir():
        return kind_of_file(instance, b"")
    with suppress(InputError):  # the run will say what is wrong with the file
        if isinstance(instance, Path) and instance.is_file():
            if problem := recognised(instance, users_problems):
                return problem.kind
            with closing(read_chunks(instance)) as chunks:  # type: ignore[type-var]
                return kind_of_file(instance, next(chunks, b""))
    return likely_kind(instance)
