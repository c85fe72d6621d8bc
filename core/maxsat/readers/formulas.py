"""Reads DIMACS CNF, WCNF old and 2022, and the jnh format, told apart by content and name."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from core import limits
from core.arrays import INT64_MAX
from core.errors import InputError, excerpt
from core.maxsat.clause_list import ClauseList
from core.maxsat.readers.grammar import BAD_WEIGHT, FINE, LENGTH, LITERAL, WEIGHT, Grammar, Parser
from core.maxsat.readers.headerless import Layout
from core.maxsat.readers.named_cnf import Verdict, judge
from core.reading.formats import P_LINES
from core.reading.numbers import whole_number
from core.reading.text import Pieces
from core.reading.tokens import HARD_MARK, Batch, tokenise

FIRST_CONTENT = re.compile(rb"^[ \t\v\f]*([^\scC#].*)", re.MULTILINE)
HINTS = {  # for a fault in a file without a header
    BAD_WEIGHT: 'a CNF needs a first line "p cnf VARIABLES CLAUSES", and no variable can be 0'
}


class Header(NamedTuple):
    where: str
    opens_with: int
    variables: int
    clauses: int
    top: int | None = None


def read_formula(path: Path, pieces: Pieces, warn: Callable[[str], None]) -> ClauseList:
    header, pieces = _p_line(path, pieces)
    top = header.top if header else None
    verdict, pieces = (Verdict(weighted=True), pieces) if header else judge(path, pieces)
    batches = tokenise(path, pieces, top)
    if header is None:
        header, batches = _jnh_header(batches)
    if header and header.variables > limits.VARIABLES:
        raise InputError(
            f"{header.where}: the header declares {header.variables:,} variables, "
            f"and the limit is {limits.VARIABLES:,}"
        )

    below_top = INT64_MAX if top is None else min(top - 1, INT64_MAX)
    opens_with = header.opens_with if header else WEIGHT if verdict.weighted else LITERAL
    parser, layout = Parser(Grammar(opens_with, below_top)), Layout(path, verdict.weighted)
    parser.read(batches if header else layout.watch(batches), HINTS if header is None else {})
    _finish(parser, header)
    clauses = parser.clause_list(header.variables if header else 0)
    if header:
        _compare(header, clauses, warn)
    elif parser.clauses == 0:
        warn(f"{path}: the file holds no clauses")
    elif doubt := layout.doubt(clauses) or verdict.doubt:
        warn(doubt)
    return clauses


def _p_line(path: Path, pieces: Pieces) -> tuple[Header | None, Pieces]:
    """The DIMACS header, if the first line that is no comment is one, and the text after it."""
    for first_line, text in pieces:
        if found := FIRST_CONTENT.search(text):
            if found[1][:1] not in b"pP":
                return None, chain([(first_line, text)], pieces)
            line = first_line + text.count(b"\n", 0, found.start())
            header = _parse_p_line(f"{path}:{line}", found[1].decode(errors="replace"))
            return header, chain([(line, text[found.end() :])], pieces)
    return None, pieces


def _parse_p_line(where: str, line: str) -> Header:
    words = re.split(r"\s[c#](?:\s|$)", line.lower())[0].split()
    numbers = [n for n in map(whole_number, words[2:]) if n is not None and n >= 0]
    if other := P_LINES.get("".join(words[1:2])):
        raise InputError(f"{where}: this is {other}, which antsat does not read")
    if len(numbers) == len(words) - 2:
        if words[:2] == ["p", "cnf"] and len(numbers) == 2:
            return Header(where, LITERAL, *numbers)
        if words[:2] == ["p", "wcnf"] and len(numbers) in (2, 3):
            return Header(where, WEIGHT, *numbers)
    raise InputError(
        f"{where}: {excerpt(line.strip())} is not a header; "
        'expected "p cnf VARIABLES CLAUSES" or "p wcnf VARIABLES CLAUSES [TOP]"'
    )


def _jnh_header(batches: Iterator[Batch]) -> tuple[Header | None, Iterator[Batch]]:
    """jnh's `N M`, if a file without a p line is jnh and not 2022 WCNF, and the tokens after it."""
    head = list(islice(batches, 3))
    if not head or not _is_jnh(head):
        return None, chain(head, batches)
    first = head[0]
    header = Header(f"{first.path}:{first.line(0)}", LENGTH, *first.tokens[:2].tolist())
    head[0] = first._replace(tokens=first.tokens[2:], offsets=first.offsets[2:])
    return header, (batch for batch in chain(head, batches) if len(batch.tokens))


def _is_jnh(head: list[Batch]) -> bool:
    """Whether the file is jnh, which starts with two counts and has a 0 only as a weight. WCNF ends
    every clause with 0."""
    first, tokens = head[0], np.concatenate([batch.tokens for batch in head])
    if len(first.tokens) < 2 or min(tokens[:2]) <= 0 or tokens[-1] == 0 or HARD_MARK in tokens:
        return False
    if len(first.tokens) == 2 or first.line(0) == first.line(1) < first.line(2):
        return True
    trial = Parser(Grammar(LENGTH))  # its lines were wrapped or joined: see whether it parses
    fault, _ = trial.feed(tokens[2:])
    return fault == FINE and (len(head) == 3 or trial.clauses == tokens[1])


def _finish(parser: Parser, header: Header | None) -> None:
    """Refuse a file that ends inside a clause, unless that clause completes the declared count."""
    if not parser.inside_clause or parser.last is None:
        return
    if header and header.opens_with != LENGTH and parser.clauses + 1 == header.clauses:
        parser.feed(np.zeros(1, np.int64))
        return
    done = f"{parser.clauses} of the {header.clauses} clauses declared" if header else None
    message = f"the file ends inside a clause, after {done or f'{parser.clauses} clauses'}"
    raise parser.last.error(-1, message)


def _compare(header: Header, clauses: ClauseList, warn: Callable[[str], None]) -> None:
    if (count := len(clauses.weights)) != header.clauses:
        warn(f"{header.where}: the header declares {header.clauses} clauses, but there are {count}")
    if (largest := clauses.largest_variable()) > header.variables:
        declared = f"the header declares {header.variables} variables"
        warn(f"{header.where}: {declared}, but there are {largest}")
