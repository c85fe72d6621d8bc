"""Tells the formats apart by their content, before any reader is imported."""

import os
import re
import shlex
from codecs import BOM_UTF8
from contextlib import suppress
from itertools import islice
from pathlib import Path

from core.errors import InputError
from core.reading.numbers import NUMBER, whole_number
from core.reading.text import CHUNK

CELAR_PARTS = ("var", "dom", "ctr", "cst")
CELAR_PART = re.compile(rf"({'|'.join(CELAR_PARTS)})\.txt(\.(gz|xz|bz2))?", re.IGNORECASE)
REMARK, WORD = re.compile(rb"^[ \t]*#.*", re.MULTILINE), re.compile(rb"\S+")
COMPRESSED = re.compile(r"(\.(gz|xz|bz2))+$", re.IGNORECASE)
# Perhaps comment lines, and then a header, a hard clause, or two lines that end as clauses do.
PLAINLY_FORMULA = re.compile(
    rb"(?:[cC].*\n\s*)*+(?:[pP]\s+[wWcC]|[hH]\s.*\s0[ \t]*(?:\n|\Z)|(?:.*\s0[ \t]*\n\s*){2})"
)
TSPLIB_KEY = re.compile(
    rb"^[ \t]*(DIMENSION|EDGE_WEIGHT_TYPE|(NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION)\b",
    re.MULTILINE | re.IGNORECASE,
)
OPEN_LINE = re.compile(rb"([^\s0]|\d0)[ \t]*(\n|\Z)")  # one that does not end as a clause does
CARDINALITY = "a formula with cardinality constraints"
P_LINES = dict.fromkeys(("cnf+", "wcnf+", "knf", "wknf"), CARDINALITY)  # other kinds, after the p
P_LINES |= dict.fromkeys(("edge", "edges", "col"), "a DIMACS graph")
OTHER_FORMATS = {  # by how a file starts
    rb"(MARKOV|BAYES)[ \t]*\n\s*\d+[ \t]*\n": "a UAI file",
    rb"[{\[]\s*\"?problem\b": "a CFN file",
    rb"\*\s*#variable|(\*.*\n\s*)*+(min:|max:|soft:|(\[\d+\]\s*)?[+-]?\d+\s+~?x\d)": (
        "a pseudo-Boolean problem in the OPB or WBO format"
    ),
    rb"(<\?xml.*\s*)?<instance\b": "an XCSP file",
    rb"(?i)(\\.*\n\s*)*+(minimi[sz]e|maximi[sz]e)\s*\n": "an integer program in the LP format",
    rb"(\*.*\n\s*)*+NAME\b.*\n(\s*(\*|OBJSENSE|MAX|MIN).*\n)*+\s*ROWS": "an MPS file",
}


def uncompressed(path: Path) -> Path:
    return path.parent / COMPRESSED.sub("", path.name)


def suffix_of(path: Path) -> str:
    """A file's extension in lower case, apart from that of its compression."""
    return uncompressed(path).suffix.lower()


def is_celar_part(path: Path) -> bool:
    return bool(CELAR_PART.fullmatch(path.name)) and len(celar_parts(path.parent)) > 1


def celar_parts(folder: Path) -> dict[str, Path]:
    """Those of CELAR's four files that a folder holds."""
    with suppress(OSError, ValueError):
        paths = sorted(folder.iterdir(), reverse=True)
        return {path.name[:3].lower(): path for path in paths if CELAR_PART.fullmatch(path.name)}
    return {}


def is_wcsp(path: Path, text: bytes) -> bool:
    """Whether a file is a weighted CSP. One named `.wcsp` is, unless it is plainly a formula. Any
    other must start with a name, four numbers, and domain sizes that agree with them."""
    if os.path.isdir(path) or is_celar_part(path):  # noqa: PTH112 (Path's raises for a long name)
        return True
    text = _without_remarks(text)
    if suffix_of(path) == ".wcsp":
        return not PLAINLY_FORMULA.match(text)
    name, *rest = [w[0].decode(errors="replace") for w in islice(WORD.finditer(text), 5)] or [""]
    numbers = [number for number in map(whole_number, rest) if number is not None and number >= 0]
    if len(numbers) < 4 or numbers[0] == 0 or numbers[3] == 0:
        return False
    header, second = (line.split() for line in [*text.split(b"\n", 2), b""][:2])
    if len(header) == 5 and name[0].lower() not in "ch+-.0123456789":
        return True
    if name[0] in "cC" and len(header) == 1 < len(second):  # a comment of one word
        return False
    sizes = text.split(maxsplit=min(5 + numbers[0], len(text)))[5 : 5 + numbers[0]]
    if not sizes or not all(each.isdigit() and 0 < float(each) <= numbers[1] for each in sizes):
        return False
    in_lines = len(header) == 5 and second == sizes
    if name.lower() in ("c", "h") or NUMBER.fullmatch(name):  # as a comment or a clause could start
        return in_lines and max(map(float, sizes)) == numbers[1]
    return in_lines or (max(map(float, sizes)) == numbers[1] and not _has_header(text))


def is_tsplib(path: Path, text: bytes) -> bool:
    """Whether a file has TSPLIB's keys, or its suffix and nothing of a formula."""
    if suffix_of(path) in (".tsp", ".atsp"):
        return not PLAINLY_FORMULA.match(_without_remarks(text)) or bool(TSPLIB_KEY.search(text))
    return bool(TSPLIB_KEY.search(text[: 2**14]))


def is_qaplib(path: Path, text: bytes) -> bool:
    """Whether a file is a size and two matrices. A formula without a header is numbers too, but it
    has negative ones, or each of its lines ends with 0."""
    if (suffix := suffix_of(path)) in (".qap", ".cnf", ".wcnf", ".sat", ".dimacs", ".wcsp"):
        return suffix == ".qap"
    text = _without_remarks(text.removeprefix(BOM_UTF8)).replace(b",", b" ")
    head = text.split(b"\n", 1)[0].split()
    if not head or not head[0].isdigit() or len(head[0]) > 20:
        return False
    beside = len(text.split()) - 2 * (size := int(head[0])) ** 2
    if suffix == ".dat" and len(head) == 1 and len(text) >= CHUNK // 2:  # too long to count here
        return True
    if suffix == ".dat" and 1 <= beside <= 3 and (len(head) == 1 or size > 2):
        return True
    like_formula = re.search(rb"-\d|^\s*[hH]\s", text, re.MULTILINE) or not OPEN_LINE.search(text)
    if like_formula or is_wcsp(path, text):
        return False
    return suffix == ".dat" or (len(head) == 1 and beside == 1 < size)


def _without_remarks(text: bytes) -> bytes:
    end = text.find(b"\n", text.rfind(b"#") + 1) + 1 or len(text)  # the pattern is slow
    return (REMARK.sub(b"", text[:end]) + text[end:]).lstrip()


def _has_header(text: bytes) -> bool:
    return bool(re.search(rb"^[ \t]*[pPhH]\s", text, re.MULTILINE))


def refuse_other_formats(path: Path, text: bytes) -> None:
    """Raise `InputError` if a file starts like one of a neighbouring format, and name that."""
    start = _without_remarks(text[: 2**16])
    for pattern, name in OTHER_FORMATS.items():
        if re.match(pattern, start):
            advice = f"; toulbar2 converts it: toulbar2 {shlex.quote(str(path))} -z=problem.wcsp"
            advice = advice if name.startswith(("a UAI", "a CFN")) else ""
            raise InputError(f"{path}: this is {name}, which antsat does not read{advice}")
