from pathlib import Path

import msgspec
import pytest

from actors.output.violations_file import Violations, read_violations
from core.errors import InputError
from core.solution import Solution
from tests.support.commands import events
from tests.support.scenarios import run_here, small

CLAUSES = [(3, [1, 2]), (2, [-1]), (4, [-2]), (1, [3, -3]), (5, [3, 1]), (1, [-3, 2])]


def test_every_constraints_violations_are_counted():
    lines = (f"{weight} {' '.join(map(str, literals))} 0\n" for weight, literals in CLAUSES)
    Path("f.wcnf").write_text("".join(lines))
    run_here(small(instance="f.wcnf", algorithm="random"), out=Path("run"))
    sketches = (bytes.fromhex(each["sketch"]) for each in events("run", "sample"))
    solutions = [Solution(0, 0, each).values(3) for each in sketches]
    expected = {
        f"clause {n}": sum(all(each[abs(x) - 1] != (x > 0) for x in literals) for each in solutions)
        for n, (_, literals) in enumerate(CLAUSES, 1)
    }
    stored = read_violations(Path("run/violations.msgpack"))
    counted = {stored.names[place]: count for place, count in zip(*stored.by_place(), strict=True)}
    assert counted == {name: count for name, count in expected.items() if count} != {}
    assert stored.solutions == len(solutions)


@pytest.mark.parametrize(
    "content",
    [
        b"\x81",
        msgspec.msgpack.encode(Violations(3, 0, b"", b"", {})),
        msgspec.msgpack.encode(Violations(3, 1, b"\7\0\0\0", b"\1\0\0\0", {})),
        msgspec.msgpack.encode(Violations(3, 1, b"\1", b"\1", {})),
    ],
)
def test_damaged_violations_are_refused(content):
    Path("violations.msgpack").write_bytes(content)
    with pytest.raises(InputError, match="cannot read the violations"):
        read_violations(Path("violations.msgpack"))
