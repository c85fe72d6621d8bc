"""Reads CELAR's folder of four files: var.txt, dom.txt, ctr.txt and cst.txt."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from core import limits
from core.arrays import Integers
from core.errors import InputError, excerpt
from core.parameters import LARGEST
from core.problem import HARD
from core.reading.formats import CELAR_PARTS, celar_parts
from core.reading.numbers import whole_number
from core.reading.text import read_text
from core.wcsp.frequencies import Link, Separation, as_functions
from core.wcsp.function_list import FunctionList

# Digits that a comma or a space sets apart are taken together, so that 1,000 is never read as 1.
COEFFICIENT = re.compile(r"\b([ab]\d{1,9}) ?= ?([+-]?\d(?:[\w.]|[, ](?=\d))*)", re.IGNORECASE)
OTHER_OBJECTIVE = re.compile(
    r"(fewest|number\s+of|largest|highest|greatest|maxim\w+)\s+(\w+\s+){0,2}(values?|frequenc)"
    r"|\bspan\b|\bcardinality\b",
    re.IGNORECASE,
)
ONLY_VIOLATIONS = (
    "antsat minimises only the cost of violations, "
    "and not the number of frequencies or the highest one, which this file also asks for"
)
BLANKS = str.maketrans(dict.fromkeys("\0\x1a\u200b", " "))  # besides those that `split` knows


class Word(NamedTuple):
    where: str
    text: str

    def number(self, what: str) -> int:
        value = whole_number(self.text)
        if value is None or not 0 <= value < LARGEST:
            wanted = "a whole number from 0, below 2^62"
            raise self.error(f"{what} must be {wanted}, not {excerpt(self.text)}")
        return value

    def error(self, message: str) -> InputError:
        return InputError(f"{self.where}: {message}")


def read_celar(folder: Path, warn: Callable[[str], None]) -> FunctionList:
    files = celar_parts(folder)
    if missing := [f"{part}.txt" for part in CELAR_PARTS if part not in files]:
        cause = f"a folder is read as a CELAR instance, and this one lacks {', '.join(missing)}"
        raise InputError(f"{folder}: {cause}")
    costs = Costs(files["cst"])
    links = _links(files["var"], _domains(files["dom"]), costs)
    places = {name: place for place, name in enumerate(links)}
    separations = [_separation(row, places, costs) for row in _rows(files["ctr"])]
    if not separations:
        warn(f"{files['ctr']}: the file holds no constraints")
    functions = as_functions(list(links.values()), separations, str(folder))
    if not OTHER_OBJECTIVE.search(read_text(files["cst"], limits.TABLE_BYTES)):
        return functions
    caveat = f"{files['cst']}: {ONLY_VIOLATIONS}"
    soft = [each.cost for each in separations] + [each.moving_cost for each in links.values()]
    if max(soft) > 0:  # the other objective counts only if nothing has to be violated
        return functions._replace(caveat_at_zero=caveat)
    warn(caveat)
    return functions


class Costs:
    """The costs of the classes, from cst.txt: free text with `a1 = 1000` and the like in it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._costs: dict[str, int] = {}
        for row in _rows(path):
            for name, text in COEFFICIENT.findall(" ".join(word.text for word in row)):
                cost = row[0]._replace(text=text).number(f"the cost {name}")
                if self._costs.setdefault(name.lower(), cost) != cost:
                    raise row[0].error(f"{name} has another cost further up")

    def of(self, letter: str, rest: list[Word]) -> int:
        """The cost of the class that a row ends with. Class 0, or none, is hard."""
        if not rest or (number := rest[0].number("a class")) == 0:
            return HARD
        if (name := f"{letter}{number}") not in self._costs:
            raise rest[0].error(f"the class {number} needs a cost {name} in {self._path.name}")
        return self._costs[name]


def _rows(path: Path) -> Iterator[list[Word]]:
    text = read_text(path, limits.TABLE_BYTES).translate(BLANKS)
    for number, line in enumerate(text.split("\n"), 1):
        if words := line.partition("#")[0].split():
            yield [Word(f"{path}:{number}", word) for word in words]


def _domains(path: Path) -> dict[int, Integers]:
    """Read each domain's frequencies. A domain starts a line, and may go on over several."""
    domains: dict[int, Integers] = {}
    rows = _rows(path)
    for row in rows:
        while len(row) < 2 or len(row) < 2 + row[1].number("a domain's size"):
            if not (more := [word for each in islice(rows, 1) for word in each]):
                break
            row += more
        name, size = row[0].number("a domain"), row[1].number("a domain's size") if row[1:] else 0
        if not 0 < size <= limits.DOMAIN:
            raise row[0].error(f"the domain {name} needs a size from 1 to {limits.DOMAIN:,}")
        if len(row) != 2 + size:
            raise row[0].error(f"the domain {name} does not have the {size} frequencies declared")
        if name in domains:
            raise row[0].error(f"the domain {name} is defined twice")
        frequencies = dict.fromkeys(word.number("a frequency") for word in row[2:])
        domains[name] = np.array(list(frequencies), np.int64)
    return domains


def _links(path: Path, domains: dict[int, Integers], costs: Costs) -> dict[int, Link]:
    links: dict[int, Link] = {}
    for row in _rows(path):
        if not 2 <= len(row) <= 4:
            wanted = "a link, its domain, and perhaps a preset frequency and its mobility class"
            raise row[0].error(f"expected {wanted}")
        name, domain = row[0].number("a link"), row[1].number("a domain")
        if name in links:
            raise row[0].error(f"the link {name} is defined twice")
        if domain not in domains:
            raise row[0].error(f"the link {name} has the domain {domain}, which is not defined")
        preset = row[2].number("a frequency") if row[2:] else None
        links[name] = Link(name, domains[domain], preset, costs.of("b", row[3:]))
    if not links:
        raise InputError(f"{path}: the file holds no links")
    return links


def _separation(row: list[Word], places: dict[int, int], costs: Costs) -> Separation:
    if not 5 <= len(row) <= 6:
        raise row[0].error("expected two links, a kind, > or =, a distance, and perhaps a class")
    one, other = (word.number("a link") for word in row[:2])
    for link in (one, other):
        if link not in places:
            raise row[0].error(f"the link {link} is not defined")
    if row[3].text not in (">", "="):
        raise row[0].error(f"the operator must be > or =, not {excerpt(row[3].text)}")
    exact, distance = row[3].text == "=", row[4].number("a distance")
    return Separation(places[one], places[other], exact, distance, costs.of("a", row[5:]))
