"""Splits a TSPLIB file into its keys and its sections."""

import re
from pathlib import Path
from typing import NamedTuple

from core import limits
from core.errors import InputError, excerpt, spelled, suggest
from core.reading.numbers import Numbers, whole_number
from core.reading.text import Pieces, lines_of

KEYS = (
    *("NAME", "TYPE", "COMMENT", "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"),
    *("EDGE_DATA_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
)
SECTIONS = ("NODE_COORD", "EDGE_WEIGHT", "DISPLAY_DATA", "FIXED_EDGES", "TOUR")
OTHER_TYPES = {
    "CVRP": "a vehicle routing problem",
    "SOP": "a sequential ordering problem",
    "HCP": "a Hamiltonian cycle problem",
}
OTHER_SECTIONS = {"DEMAND": OTHER_TYPES["CVRP"], "DEPOT": OTHER_TYPES["CVRP"]}
OTHER_SECTIONS["EDGE_DATA"] = "a graph in which not all cities are joined"
ENTRY = re.compile(r"\s*([A-Za-z]\w*)\s*([:=]?)\s*(.*?)\s*$")


class Entry(NamedTuple):
    place: str
    value: str  # its first word, in capitals


class Parts(NamedTuple):
    keys: dict[str, Entry]
    sections: dict[str, Numbers]
    size: int | None  # the DIMENSION


def read_parts(path: Path, pieces: Pieces) -> Parts:
    """Another type of problem, or too many cities, is refused before the rest is read."""
    keys: dict[str, Entry] = {}
    sections: dict[str, Numbers] = {}
    section, size = None, None
    for number, line in lines_of(pieces):
        if not (match := ENTRY.match(line)):
            if section is not None:
                section.lines.append((number, line))
            elif not line.lstrip().startswith("#") and "COMMENT" not in keys:
                raise InputError(
                    f"{path}:{number}: expected a key or a section, not {excerpt(line)}"
                )
            continue
        place, (key, colon, rest) = f"{path}:{number}", match.groups()
        if (key := key.upper()) == "EOF":
            break
        if key.endswith("_SECTION") or key == "FIXED_EDGES":
            name = _section_name(key.removesuffix("_SECTION"), place)
            if name in sections:
                raise InputError(f"{place}: there is a second {name}_SECTION")
            section = sections[name] = Numbers(path, [(number, rest)])
        elif key in KEYS:
            section, keys[key] = None, Entry(place, "".join(rest.upper().split()[:1]))
            size = _checked_size(keys[key]) if key == "DIMENSION" else size
            if key == "TYPE":
                _refuse_other_types(keys[key])
        elif section is not None and not colon:
            section.lines.append((number, line))  # a fault, which the section reports
        elif not colon and "COMMENT" not in keys:
            raise InputError(f"{place}: unknown key {excerpt(key)}; {suggest(key, KEYS)}")
    return Parts(keys, sections, size)


def _section_name(name: str, place: str) -> str:
    if name in OTHER_SECTIONS:
        raise InputError(f"{place}: this is {OTHER_SECTIONS[name]}, which antsat does not solve")
    if (name := spelled(name, SECTIONS)) not in SECTIONS:
        known = [f"{each}_SECTION" for each in SECTIONS]
        raise InputError(f"{place}: unknown {name}_SECTION; {suggest(f'{name}_SECTION', known)}")
    return str(name)


def _refuse_other_types(kind: Entry) -> None:
    if kind.value == "TOUR":
        raise InputError(f"{kind.place}: this is a tour, not an instance; give it as initial")
    if kind.value not in ("TSP", "ATSP", "STSP", ""):
        name = OTHER_TYPES.get("CVRP" if "VRP" in kind.value else kind.value, "a problem")
        named = f"{name} of the TYPE {excerpt(kind.value)}"
        raise InputError(f"{kind.place}: this is {named}, and antsat solves only TSP and ATSP")


def _checked_size(entry: Entry) -> int:
    size = whole_number(entry.value)
    if size is None or not 1 <= size <= limits.CITIES:
        wanted = f"a number of cities from 1 to the limit of {limits.CITIES:,}"
        raise InputError(f"{entry.place}: DIMENSION must be {wanted}, not {excerpt(entry.value)}")
    return size
