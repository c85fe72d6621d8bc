"""Makes a problem from a file, a generator or clauses."""

import os
from collections.abc import Callable, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

from core import limits
from core.maxsat.clause_list import ClauseList
from core.plugins.user_problem import UserProblem, read_user_problem, recognised
from core.problem import Generator, Problem
from core.problems import kind_named, kind_of_file, likely_kind
from core.reading.formats import refuse_other_formats
from core.reading.tokens import read_lines


def load_problem(
    instance: Path | Generator | ClauseList,
    warn: Callable[[str], None],
    users_problems: Sequence[type[UserProblem]] = (),
) -> Problem:
    name = str(instance) if isinstance(instance, Path) else "the instance"
    with limits.within_memory(f"loading {name}"):
        if isinstance(instance, Path) and (kind := recognised(instance, users_problems)):
            return read_user_problem(instance, kind)
        if isinstance(instance, Path):
            given = read_instance(instance, warn)
        else:
            given = instance.copy() if isinstance(instance, ClauseList) else instance.generate()
        return kind_named(likely_kind(given)).problem(given, name)


def read_instance(path: Path, warn: Callable[[str], None]) -> Any:
    """Read a file or a folder of any kind, which is told by its content."""
    is_folder = os.path.isdir(path)  # noqa: PTH112 (Path's raises for a name that is too long)
    pieces = iter(()) if is_folder else read_lines(path)
    head = list(islice(pieces, 2))
    refuse_other_formats(path, start := b"".join(text for _, text in head))
    return kind_named(kind_of_file(path, start)).read(path, chain(head, pieces), warn)
