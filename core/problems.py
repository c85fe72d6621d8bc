"""The kinds of problem. Each has a folder in `core` with a `kind.py`, and a line in `KINDS`."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from core.arrays import Floats
from core.errors import InputError
from core.problem import MAX_SAT, QAP, TSP, WEIGHTED_CSP, Method, Problem
from core.reading.formats import is_qaplib, is_tsplib, is_wcsp, suffix_of
from core.reading.text import Pieces, read_chunks
from core.searcher import Algorithm, LocalSearch, PheromoneSearcher, Seed
from core.solution import Solution


class Registration(NamedTuple):
    """What is known of a kind before its folder is imported."""

    name: str  # the `kind` of its problems
    folder: str
    suffixes: tuple[str, ...]
    # Whether a file is of this kind, from its path and its start. Without this the suffix decides.
    recognises: Callable[[Path, bytes], bool] | None = None


KINDS = (  # a file is of the last kind that recognises it
    Registration(MAX_SAT, "maxsat", (".cnf", ".wcnf", ".sat", ".dimacs"), lambda *_: True),
    Registration(WEIGHTED_CSP, "wcsp", (".wcsp",), is_wcsp),
    Registration(QAP, "qap", (".qap",), is_qaplib),
    Registration(TSP, "tsp", (".tsp", ".atsp"), is_tsplib),
)
FOLDERS = {each.name: f"core.{each.folder}" for each in KINDS}


class Kind:
    """What a kind of problem tells the rest of antsat. A `kind.py` has one, called `KIND`.

    The catalog finds its algorithms, local searches and generators anywhere in its folder.
    """

    algorithm = "acs_flip"  # of a scenario that names none

    def read(self, path: Path, pieces: Pieces, warn: Callable[[str], None]) -> Any:
        """Read a file, or raise `InputError`. A generator gives the same type as this."""
        raise NotImplementedError

    def problem(self, given: Any, name: str) -> Problem:
        """Make the problem of what was read or generated, if that is not one already."""
        assert isinstance(given, Problem)
        return given

    def ant_colony(self, algorithm: Any, problem: Any, seed: Seed) -> PheromoneSearcher:
        """Make a colony that runs one of the algorithms of `core.ants`."""
        raise NotImplementedError

    def improver(self, problem: Any, seed: Seed, search: LocalSearch) -> Any:
        """Make a searcher whose `improve_one` runs one of its local searches, for a plugin."""
        raise NotImplementedError

    def defaults(self, method: type[Method]) -> dict[str, Any]:
        """This kind's defaults, as a scenario would give them, if the method has the keys."""
        return {}

    def obstacle(self, algorithm: Algorithm, problem: Any) -> str | None:
        """What this instance has that an algorithm cannot take, though it solves the kind."""
        return None

    def solver(self, problem: Any) -> dict[str, Any]:
        """The `algorithm` and the `topology` that `solve` runs, as a scenario would give them."""
        return {"algorithm": "max_min", "topology": {"name": "best_exchange", "lag": "free"}}

    def solution_files(self, problem: Any, assignment: Any, cost: int) -> dict[str, str]:
        """The names and texts of files that hold a solution in the field's own formats."""
        return {}

    def picture(self, problem: Any, algorithm: Algorithm, table: Floats | None) -> dict[str, Any]:
        """What a report draws the best solution and a colony's pheromone from, as plain data."""
        return {}

    def distance(self, problem: Any, one: Solution, other: Solution) -> int:
        """How far apart two solutions are, from 0 to the problem's `size`."""
        return one.distance(other)


@cache
def kind_named(name: str) -> Kind:
    """Return a kind, whose folder is imported now. A plugin's problem has only the defaults."""
    return import_module(f"{FOLDERS[name]}.kind").KIND if name in FOLDERS else Kind()


def kind_of_file(path: Path, start: bytes) -> str:
    def takes(kind: Registration) -> bool:
        return kind.recognises(path, start) if kind.recognises else suffix_of(path) in kind.suffixes

    return next(each.name for each in reversed(KINDS) if takes(each))


def likely_kind(instance: object) -> str:
    """Return the kind of a generator or of what it gives. For a file, make a quick guess."""
    if isinstance(instance, Path):
        kinds = (each.name for each in KINDS if suffix_of(instance) in each.suffixes)
        if (kind := next(kinds, None)) or not os.path.isfile(instance):  # noqa: PTH113
            return kind or MAX_SAT
        with suppress(InputError):
            return kind_of_file(instance, next(read_chunks(instance), b""))
    else:
        module = f"{type(instance).__module__}."
        kinds = (name for name, folder in FOLDERS.items() if module.startswith(f"{folder}."))
    return next(kinds, MAX_SAT)
