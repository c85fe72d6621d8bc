"""Reads toulbar2's `.wcsp` format: a header, the domain sizes, and the cost functions."""

from pathlib import Path

import numpy as np

from core import limits
from core.arrays import INT64_MAX, Integers, Records
from core.compiling.jit import inline, kernel
from core.errors import InputError, excerpt
from core.reading.numbers import NUMBER
from core.reading.text import Pieces
from core.reading.tokens import UNUSUAL
from core.wcsp.function_list import FunctionList, new_functions, plain_labels
from core.wcsp.readers import counting, linear
from core.wcsp.readers.cursor import Cursor
from core.wcsp.readers.differences import Differences
from core.wcsp.readers.words import Words

KEYWORDS = (*linear.KEYWORDS, *counting.KEYWORDS)
NAMES = frozenset(KEYWORDS).union(*counting.MEASURES.values())
INTENSIONAL = -1  # in place of a default cost, before a keyword

FINE, CUT_OFF, KEYWORD = range(3)
NO_VARIABLE, TWICE, INTERVAL, NEGATIVE, NO_VALUE, NO_TABLE, UNLIKE, MANY = range(3, 11)
FAULTS = {
    NO_VARIABLE: "{word} is not a variable: they are numbered from 0 to {last}",
    TWICE: "the variable {word} stands twice in the scope of one cost function",
    INTERVAL: "the variable {word} has an interval for its domain, which is not supported",
    NEGATIVE: "the cost {word} is negative",
    NO_VALUE: "{word} is not a value of its variable: they are numbered from 0, below its size",
    NO_TABLE: "{word} names a shared table that no earlier cost function defines",
    UNLIKE: "{word} names a shared table that has another arity or other domain sizes",
    MANY: "a cost function on no variable is a constant, and cannot have {word} tuples",
}


def read_wcsp(path: Path, pieces: Pieces) -> FunctionList:
    words = Words(path, pieces, NAMES)
    variables, _, declared, top = words.header
    domains = _domains(words, variables)
    functions = new_functions(min(declared, len(words.numbers) // 3 + 1))
    shared, marks = np.zeros(len(functions), np.int64), np.full(variables, -1)
    at, done, tables = variables, 0, np.zeros(1, np.int64)

    def error_at(position: int, cause: str) -> InputError:
        if position >= len(words.numbers):
            return _error(words, CUT_OFF, position, f"{done} of the {declared}")
        return words.error(position, f"{excerpt(words.word(position))} {cause}")

    cursor, what = Cursor(words.numbers, domains, error_at), f"{path}: holding its global functions"
    sums = linear.LinearReader(cursor, what)
    differences = Differences(domains, len(functions), len(words.numbers), what)
    counts = counting.CountingReader(words, cursor, sums, differences)
    readers = dict.fromkeys(linear.KEYWORDS, sums.read)
    readers |= dict.fromkeys(counting.KEYWORDS, counts.read)
    while True:
        fault, at, done = parse(words.numbers, domains, functions, shared, marks, tables, at, done)
        if fault == FINE:
            break
        arity, scope = functions[done].tolist()[:2]
        keyword = words.names.get(scope + arity + 1, "") if scope else ""
        if keyword not in readers or words.numbers[scope + arity] != INTENSIONAL:
            raise _error(words, fault, at, f"{done} of the {declared}")
        readers[keyword](keyword, cursor.scope(scope, arity))
        at, functions[done], done = cursor.at, 0, done + 1  # a constant of 0 takes its place
    if at < len(words.numbers):
        after = f"the {declared} cost functions that the header declares"
        raise words.error(at, f"{excerpt(words.word(at))} stands after {after}")
    domains, functions = np.abs(domains), functions[:done]
    _refuse_vast_table(words, domains, functions[functions["arity"] == 2]["scope"])
    functions, numbers = differences.after(functions, words.numbers)
    if top > INT64_MAX:
        _refuse_heavy_sum(words, functions, numbers)
    max_cost = min(top, INT64_MAX) - 1
    labels, knapsacks = plain_labels(domains), sums.knapsacks()
    return FunctionList(domains, max_cost, functions, numbers, labels, knapsacks=knapsacks)


def _domains(words: Words, variables: int) -> Integers:
    """Read the domain sizes. A negative one is an interval, only for intensional functions."""
    domains = words.numbers[:variables]
    for at in np.flatnonzero((domains == 0) | (np.abs(domains) > limits.DOMAIN))[:1].tolist():
        wanted = f"a whole number from 1 to the limit of {limits.DOMAIN:,}"
        raise words.error(at, f"a domain size is {wanted}, not {excerpt(words.word(at))}")
    if len(domains) < variables:
        done = f"{len(domains)} of the {variables} domain sizes declared"
        raise words.error(len(domains), f"the file ends after {done}")
    return domains


def _refuse_vast_table(words: Words, domains: Integers, scopes: Integers) -> None:
    """Refuse a pair whose full table cannot fit in memory. Tabulation checks the sum of all."""
    if len(scopes):
        cells = domains[words.numbers[scopes]] * domains[words.numbers[scopes + 1]]
        what = words.error(int(scopes[cells.argmax()]), f"a table of {cells.max():,} costs")
        limits.require_memory(2 * limits.BYTES_PER_COST * int(cells.max()), str(what))


def _refuse_heavy_sum(words: Words, functions: Records, numbers: Integers) -> None:
    """Refuse costs that can sum past 64 bits. Under an upper bound that is itself too large to
    hold, such a sum would read as forbidden."""
    total = 0
    for arity, scope, default, count, tuples, _ in functions.tolist():
        listed = numbers[tuples + arity : tuples + count * (arity + 1) : arity + 1].tolist()
        total += max((cost for cost in (default, *listed) if cost < INT64_MAX), default=0)
        if total >= INT64_MAX:
            raise words.error(scope - 1, limits.TOO_HEAVY)


def _error(words: Words, fault: int, at: int, done: str) -> InputError:
    if fault == CUT_OFF:
        return words.error(
            len(words.numbers), f"the file ends after {done} cost functions declared"
        )
    word = excerpt(words.word(at))
    if fault == KEYWORD and (keyword := words.word(at, 1)) and not NUMBER.fullmatch(keyword):
        known = ", ".join(KEYWORDS)
        cause = f"is not supported: only {known} are, and functions that list their tuples"
        return words.error(at, f"the global or intensional function {excerpt(keyword)} {cause}")
    if words.numbers[at] == UNUSUAL:
        return words.error(at, f"{word} is not a whole number")
    cause = FAULTS[NEGATIVE if fault == KEYWORD else fault]
    return words.error(at, cause.format(word=word, last=words.header[0] - 1))


@kernel
def parse(
    words: Integers,
    domains: Integers,
    functions: Records,
    shared: Integers,
    marks: Integers,
    tables: Integers,
    at: int,
    done: int,
) -> tuple[int, int, int]:
    """Fill `functions`, going on from a position after which `done` are whole.

    Returns FINE or a fault, and those two numbers anew. `tables[0]` counts the shared tables.
    """
    for number in range(done, len(functions)):
        function = functions[number]
        if at == len(words):
            return CUT_OFF, at, number
        if words[at] == UNUSUAL:
            return NEGATIVE, at, number
        defines, function.arity, function.scope = words[at] < 0, abs(words[at]), at + 1
        fault, at = parse_scope(words, domains, function, number, marks)
        if fault == FINE:
            function.default, function.count = words[at], words[at + 1]
            function.tuples, function.table = at + 2, number
            if function.count >= 0:
                fault, at = parse_tuples(words, domains, function)
            elif function.count < -tables[0]:
                fault, at = NO_TABLE, at + 1
            else:
                fault = reuse(words, domains, function, functions[shared[-function.count - 1]])
                at += 2 if fault == FINE else 1
        if fault != FINE:
            return fault, at, number
        shared[tables[0]] = number
        tables[0] += defines
    return FINE, at, len(functions)


@inline
def parse_scope(
    words: Integers, domains: Integers, function: Records, number: int, marks: Integers
) -> tuple[int, int]:
    """Check a scope. Returns FINE and the default cost's position, or a fault and its position."""
    end, interval = function.scope + min(function.arity, len(words)), -1
    for at in range(function.scope, min(end, len(words))):
        if not 0 <= words[at] < len(domains):
            return NO_VARIABLE, at
        if marks[words[at]] == number:
            return TWICE, at
        marks[words[at]], interval = number, at if domains[words[at]] < 0 else interval
    if end < len(words) and words[end] < 0:
        return KEYWORD if words[end] == INTENSIONAL else NEGATIVE, end
    if interval >= 0:
        return INTERVAL, interval
    return FINE if end + 1 < len(words) else CUT_OFF, end


@inline
def parse_tuples(words: Integers, domains: Integers, function: Records) -> tuple[int, int]:
    at = function.tuples
    if function.arity == 0 and function.count > 1:
        return MANY, at - 1
    for _ in range(function.count):
        for position in range(function.arity + 1):
            if at == len(words):
                return CUT_OFF, at
            if position == function.arity:
                if words[at] < 0:
                    return NEGATIVE, at
            elif not 0 <= words[at] < domains[words[function.scope + position]]:
                return NO_VALUE, at
            at += 1
        if function.arity == 0:
            function.default = words[at - 1]
    return FINE, at


@inline
def reuse(words: Integers, domains: Integers, function: Records, model: Records) -> int:
    """Give a function the shared table of `model`. Returns FINE, or UNLIKE if it does not fit.

    The two defaults should be equal. If not, toulbar2 takes the new one only above arity 3.
    """
    if function.arity != model.arity:
        return UNLIKE
    for position in range(function.arity):
        if domains[words[function.scope + position]] != domains[words[model.scope + position]]:
            return UNLIKE
    function.tuples, function.count = model.tuples, model.count
    if function.arity <= 3 or function.default == model.default:
        function.default, function.table = model.default, model.table
    return FINE
