"""Files that are named `.cnf` and have no header, as CPMpy writes them."""

import gzip
import random
from pathlib import Path

import pytest

from core.instances import read_instance
from core.reading import text
from tests.support.commands import execute
from tests.support.oracles import as_plain, random_formula


def read(content, name="f.cnf", warn=pytest.fail):
    data = content.encode()
    Path(name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    return as_plain(read_instance(Path(name), warn))


def test_solve_answers_for_the_formula_that_is_in_the_file():
    """With weights, these would be the contradictory units 2 and -2."""
    Path("f.cnf").write_text("1 2 0\n1 -2 0\n2 0\n")
    process = execute("solve", "f.cnf", "--cores", 1)
    assert process.stdout.splitlines()[-3:] == ["o 0", "s OPTIMUM FOUND", "v 11"]
    assert "warning" not in process.stdout + process.stderr


@pytest.mark.parametrize("chunk", [7, text.CHUNK])
@pytest.mark.parametrize("name", ["f.cnf", "F.CNF", "f.cnf.gz"])
@pytest.mark.parametrize("positive", [False, True])
def test_it_reads_as_it_would_with_its_header(positive, name, chunk, monkeypatch):
    monkeypatch.setattr(text, "CHUNK", chunk)
    for seed in range(10):
        rng = random.Random(seed)
        signs = [1] if positive else [1, -1]
        picks = (rng.sample(range(1, 11), rng.randint(1, 4)) for _ in range(40))
        lines = "".join(" ".join(str(x * rng.choice(signs)) for x in c) + " 0\n" for c in picks)
        assert read(lines, name) == read(f"p cnf 10 40\n{lines}", name)


def test_a_hard_clause_shows_that_there_are_weights():
    plain = random_formula(random.Random(1), soft=20, hard=1)
    pairs = [*zip(plain.weights, plain.soft, strict=True), ("h", plain.hard[0])]
    lines = "".join(" ".join(map(str, [weight, *clause, 0])) + "\n" for weight, clause in pairs)
    assert read(lines)[1:] == plain[1:]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("3 1 2 0\n0 -1 0\n", "one of them is 0"),
        ("500 1 2 0\n70 -1 0\n9000 -2 3 0\n", "go far beyond the variables"),
        ("1 1 2 0\n1 -1 0\n2 -2 3 0\n1 3 0\n", "hold that number again"),
    ],
)
def test_other_signs_of_weights_are_followed_with_a_warning(content, reason):
    warnings = []
    assert read(content, warn=warnings.append) == read(content, "f.wcnf", print)
    assert any(reason in each for each in warnings)


def test_a_file_that_could_be_either_is_a_cnf_with_a_warning():
    warnings = []
    assert read("5 1 2 0\n4 -1 -2 0\n", warn=warnings.append).soft == [[5, 1, 2], [4, -1, -2]]
    (warning,) = warnings
    assert "read as a CNF because of its name" in warning
