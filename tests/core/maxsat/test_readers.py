import bz2
import gzip
import lzma
import random
import re
import textwrap
from pathlib import Path

import pytest

from core import limits
from core.errors import InputError
from core.instances import read_instance
from core.reading import text
from core.reading.numbers import whole_number
from core.reading.tokens import UNUSUAL, scanned
from tests.support.commands import INPUTS
from tests.support.oracles import Plain, as_plain, random_formula, read_slowly

CLEAN = (INPUTS / "clean.wcnf").read_text()


def read(content, warn=pytest.fail):
    path = Path("misleading.txt")
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return as_plain(read_instance(path, warn))


def test_public_instances_equal_a_slow_reading(instances):
    folders = ("jnh", "satlib", "maxcut", "evaluation")
    paths = [path for folder in folders for path in sorted((instances / folder).iterdir())]
    assert len(paths) > 100
    for path in paths:
        assert as_plain(read_instance(path, print)) == read_slowly(path), path


@pytest.mark.parametrize("sample", ["clean.wcnf", "no_header.wcnf", "plain.cnf", "tokens.sat"])
@pytest.mark.parametrize(
    "save",
    [
        lambda t: gzip.compress(t.encode()),
        lambda t: bz2.compress(t.encode()),
        lambda t: gzip.compress(lzma.compress(t.encode("utf-16"))),
        lambda t: t.encode("utf-16-be"),
        lambda t: t.encode("utf-32"),
        lambda t: f"c généré\n{t}".encode("latin-1"),
        lambda t: f"\ufeffc note\n{t}\x1a".replace("\n", "\r\n"),
        lambda t: f"c note\n{t}".replace("\n", "\r"),
        lambda t: t.replace(" ", "\xa0").replace("-", "\u2212"),
        lambda t: t.replace(" 0\n", " 0 c why\n"),
        lambda t: t.rstrip(),
    ],
)
def test_however_it_was_saved(sample, save):
    assert read(save((INPUTS / sample).read_text())) == read_slowly(INPUTS / sample)


@pytest.mark.parametrize("chunk", [7, 64])
@pytest.mark.parametrize("sample", ["windows.wcnf", "utf16.wcnf", "wrapped.wcnf", "tokens.sat"])
def test_chunks_may_end_anywhere(sample, chunk, monkeypatch):
    whole = as_plain(read_instance(INPUTS / sample, pytest.fail))
    monkeypatch.setattr(text, "CHUNK", chunk)
    assert as_plain(read_instance(INPUTS / sample, pytest.fail)) == whole
    with pytest.raises(InputError, match=":13: "):
        read((INPUTS / "stray_word.wcnf").read_text().replace("\n", "\r\n"))


def test_lines_longer_than_a_chunk():
    comment = "c " + "1 2 0 " * 600_000
    assert len(read(f"{comment}\np cnf 2 500000\n" + "1 -2 0 " * 500_000).soft) == 500_000


@pytest.mark.parametrize("seed", range(30))
def test_headerless_formats_are_told_apart_whatever_their_lines(seed):
    rng = random.Random(seed)
    plain = random_formula(rng, soft=rng.randint(30, 40))
    pairs = list(zip(plain.soft, plain.weights, strict=True))
    wcnf = [x for clause, weight in pairs for x in (weight, *clause, 0)]
    jnh = [10, len(pairs), *(x for clause, w in pairs for x in (len(clause), w, *clause))]
    for tokens in (wcnf, jnh):
        assert read("".join(f"{x}" + rng.choice(" \n") for x in tokens))[1:] == plain[1:]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"p wcnf 2 2 {10**20}\n{10**20} 1 0\n7 -2 0\n", Plain(2, [[-2]], [7], [[1]])),
        (f"p wcnf 1 1 {2**63 - 1}\n{2**63 - 1} 1 0\n", Plain(1, [], [], [[1]])),
        (f"{2**63 - 1} 1 0\n", Plain(1, [[1]], [2**63 - 1], [])),
        ("p wcnf 2 2 1e+06\n1e+06 1 0\n1.5e3 +2 0\n", Plain(2, [[2]], [1500], [[1]])),
        ("P CNF 2 2\n1 0\n-1 2", Plain(2, [[1], [-1, 2]], [1, 1], [])),
        ("5 0\n3 1 0\n", Plain(1, [[], [1]], [5, 3], [])),
    ],
)
def test_corners(content, expected):
    assert read(content) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("c x\np cnf 3\n", ':2: "p cnf 3" is not a header'),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", ':3: "p" starts a header'),
        ("h 1 2\nh 3 0\n", ':2: "h" stands where a literal should'),
        ("1 2 0\n-1 3 0\n", ':2: the weight "-1" is negative; a CNF needs a first line "p cnf'),
        ("3 -1 0\nh 1 2 <= 1\n", ':2: "<=" makes a cardinality constraint'),
        ("p wcnf+ 2 1 9\n9 1 2 <= 1\n", ":1: this is a formula with cardinality constraints"),
        (
            "MARKOV\n1\n2\n1\n1 0\n2\n0.4 0.6\n",
            "a UAI file.*toulbar2 misleading.txt -z=problem.wcsp",
        ),
        ('# mine\n{ "problem": {"name": "one"}}', "a CFN file.*toulbar2 converts it"),
        ("min: +1 x1 +2 x2 ;\n+1 x1 +1 x2 >= 1 ;\n", "the OPB or WBO format"),
        ("* #variable= 2 #constraint= 1\n+1 x1 +1 ~x2 >= 1 ;\n", "the OPB or WBO format"),
        ('<instance format="XCSP3" type="COP">', "an XCSP file"),
        ("\\ mine\nMinimize\n obj: x\n", "the LP format"),
        ("NAME  one\nROWS\n N obj\n", "an MPS file"),
        ("p edge 2 1\ne 1 2\n", ":1: this is a DIMACS graph"),
        ("h 1 2 0\n4 3", ":2: the file ends inside a clause"),
        ("1 100000001 0\n", ':1: the literal "100000001" is past the limit'),
        (f"1 1 0\n{2**64} 1 0\n", ":2: .* is too large"),
        ("3 2\n2 5 1 0\n1 4 2\n", ':2: "0" cannot be a literal in the jnh format'),
        ("3 2\n2 5 1 2\n2 4 2\n", ":3: the file ends inside a clause, after 1 of the 2"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-20], "damaged or cut off"),
        (lzma.compress(CLEAN.encode())[:40] + bytes(99), "damaged or cut off"),
        (b"PK\x03\x04 and so on", "zip archive"),
        (b"1" * 3_000_000, ":1: a word is over"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_faults_are_named(content, message):
    with pytest.raises(InputError) as caught:
        read(content)
    assert re.match(rf"misleading\.txt.*{message}", str(caught.value))


@pytest.mark.parametrize(
    ("limit", "word"), [("UNPACKED_BYTES", "unpacks"), ("LITERALS", "literals")]
)
def test_sizes_are_limited(limit, word, monkeypatch):
    read(CLEAN)
    monkeypatch.setattr(limits, limit, 50)
    with pytest.raises(InputError, match=word):
        read(gzip.compress(CLEAN.encode()))


def test_an_empty_file_is_a_formula_but_suspect():
    warnings = []
    assert read("c nothing\n", warnings.append) == Plain(0, [], [], [])
    assert warnings == ["misleading.txt: the file holds no clauses"]


def test_numbers_of_every_length_and_ending_are_scanned_exactly():
    rng = random.Random(1)
    digits = ["".join(rng.choices("0123456789", k=rng.randint(1, 18))) for _ in range(3000)]
    words = [
        rng.choice(["", "-", "+"]) + each + rng.choice(["", "", ".0", ":", "/", "é"])
        for each in digits
    ]
    text = "".join(each + rng.choice(" \t\n") for each in words).encode()
    expected = [UNUSUAL if (number := whole_number(each)) is None else number for each in words]
    assert scanned(Path(), 1, text)[0].tokens.tolist() == expected


def headerless_lines(seed, longest=4):
    plain = random_formula(random.Random(seed), 60, 40, hard=seed % 2 * 9, longest=longest)
    pairs = [*((c, "h") for c in plain.hard), *zip(plain.soft, plain.weights, strict=True)]
    return plain, [" ".join(map(str, [weight, *clause, 0])) for clause, weight in pairs]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("h 1 2 0\n3 -1\n2 -2 0\n", ":2: this line lacks the 0"),
        ("3 -1\n2 -2\n1 1 2 0\n", ":1: this line lacks the 0"),
        ("c from 0\n2 0 1 0\n3 1 2 0\n4 0 2 0\n", ":2: a 0 in the middle .* numbered from 1"),
        ("5 1 0\n5 -2 0\n3 1 0 2 4 0\n", ":3: a 0 in the middle"),
        ("1 2 0\n3 -1 0\n2 -3 0\n1 0\n", ':1: the file has no header, .* "p cnf'),
    ],
)
def test_a_headerless_file_that_may_be_misread_gets_a_warning(content, message):
    warnings = []
    read(content, warnings.append)
    (warning,) = warnings
    assert re.match(rf"misleading\.txt{message}", warning)


@pytest.mark.parametrize("seed", range(20))
def test_any_one_lost_zero_is_found(seed):
    _, lines = headerless_lines(seed, longest=3 + seed)
    lost = random.Random(seed).randrange(10, len(lines) - 1)
    lines[lost], warnings = lines[lost].removesuffix(" 0"), []
    read("\n".join(lines), warnings.append)
    assert [each.split(":")[1] for each in warnings] == [str(lost + 1)]


def in_groups(words, count):
    return "\n".join(" ".join(words[n : n + count]) for n in range(0, len(words), count))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "wrap",
    [
        lambda lines: "\n".join(textwrap.fill(line, 60, subsequent_indent=" ") for line in lines),
        lambda lines: "\n".join(in_groups(line.split(), 10) for line in lines),
        lambda lines: "\n".join(line.replace(" ", "\n", 1) for line in lines),
        lambda lines: "\n".join(line[:-2] + "\n0" for line in lines),
        lambda lines: textwrap.fill(" ".join(lines), 72),
        lambda lines: in_groups(lines, 2),
        " ".join,
    ],
    ids=range(7),
)
def test_a_headerless_file_that_is_wrapped_or_joined_throughout_gets_none(wrap, seed):
    plain, lines = headerless_lines(seed, longest=25)
    assert read(wrap(lines))[1:] == plain[1:]
