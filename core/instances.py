"""Makes a problem from a file, a generator or clauses. Only a weighted CSP imports `core.wcsp`."""

import os
from collections.abc import Callable, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

from core import limits
from core.errors import InputError
from core.maxsat.clause_list import ClauseList
from core.maxsat.formula import Formula
from core.maxsat.readers.formulas import read_formula
from core.plugins.user_problem import UserProblem, read_user_problem, recognised
from core.problem import Generator, Problem
from core.reading.formats import CELAR_PART, celar_parts, is_wcsp, refuse_other_formats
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
        if isinstance(given, ClauseList):
            return Formula(given)
        from core.wcsp.wcsp import Wcsp

        return Wcsp(given, name)


def read_instance(path: Path, warn: Callable[[str], None]) -> Any:
    """The `ClauseList` or `FunctionList` of a file in any format, which is told by its content."""
    if os.path.isdir(path):  # noqa: PTH112 (Path's raises for a name that is too long)
        from core.wcsp.readers.celar import read_celar

        return read_celar(path, warn)
    if CELAR_PART.fullmatch(path.name) and len(celar_parts(path.parent)) > 1:
        raise InputError(f"{path}: this is one file of a CELAR instance; name its folder instead")
    pieces = read_lines(path)
    head = list(islice(pieces, 2))
    refuse_other_formats(path, start := b"".join(text for _, text in head))
    if is_wcsp(path, start):
        from core.wcsp.readers.toulbar2 import read_wcsp

        return read_wcsp(path, chain(head, pieces))
    return read_formula(path, chain(head, pieces), warn)
