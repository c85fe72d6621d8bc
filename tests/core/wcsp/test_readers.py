import gzip
import lzma
import random
import re
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from actors.transports.wire import from_wire, to_wire
from core import limits
from core.errors import InputError
from core.instances import load_problem
from core.maxsat.formula import Formula
from core.reading import text
from core.reading.solutions import solution_lines
from core.wcsp.generators import Celar
from core.wcsp.methods.vns import VnsLds
from tests.support.scenarios import iterate
from tests.support.wcsps import (
    Function,
    PlainWcsp,
    celar_cost,
    random_wcsp,
    toulbar2_cost,
)

CLEAN = "celar 3 3 3 50\n2 3 2\n1 0 0 1\n1 7\n2 1 0 5 2\n0 0 0\n2 1 50\n0 4 0\n"
CELAR = {
    "var.txt": "7 1\n9 1\n3 2 30 2\n4 2\n5 2 20 0\n",
    "dom.txt": "1 4 10 20 30 40\n2 3 10 20 30\n",
    "ctr.txt": "7 9 D = 20 0\n9 3 C > 10 1\n7 9 C > 25 2\n4 7 L = 10 2\n3 4 F > 0\n5 9 C > 5 1\n",
    "cst.txt": "Minimise, with these coefficients:\n\n a1 = 100\n a2 = 10\n b2 = 3\n",
}


def load(content, name="misleading.txt"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_problem(Path(name), pytest.fail)


def folder(changes=(), save=str.encode, case=str.lower):
    Path("links").mkdir(exist_ok=True)
    for name, content in (CELAR | dict(changes)).items():
        if content is not None:
            Path("links", case(name)).write_bytes(save(content))
    return Path("links")


def solutions(wcsp):
    return [wcsp.evaluate(np.array(each)) for each in product(*map(range, wcsp.domains))]


@pytest.mark.parametrize("seed", range(25))
def test_every_assignment_costs_what_its_functions_say(seed):
    plain = random_wcsp(random.Random(seed))
    wcsp = plain.compiled()
    for solution, values in zip(solutions(wcsp), plain.assignments(), strict=True):
        assert solution.feasible_cost == plain.cost(values)
        assert wcsp.assignment(solution) == list(values)


def test_the_last_of_two_equal_tuples_counts_and_a_function_may_be_very_wide():
    wide = "40 " + " ".join(map(str, range(40)))
    rows = "".join(f"{f'{value} ' * 40}{cost}\n" for value, cost in [(5, 1), (2, 2), (5, 3)])
    wcsp = load(f"w 40 9 2 99\n{'9 ' * 40}\n{wide} 10 3\n{rows}1 0 0 2 2 5 2 20\n")
    assert [wcsp.evaluate(np.full(40, value)).cost for value in (5, 2, 3)] == [3, 22, 10]


def test_shared_tables_are_stored_once():
    uses = "2 2 1 0 -1\n2 0 2 0 -1\n2 2 3 0 -1\n3 3 1 0 2 -2\n"
    wcsp = load(f"s 4 2 6 99\n2 2 2 2\n-2 0 1 0 1\n0 1 7\n-3 0 1 2 2 1\n1 0 0 9\n{uses}")
    pairs = [Function(scope, 0, {(0, 1): 7}) for scope in [(0, 1), (2, 1), (0, 2), (2, 3)]]
    triples = [Function(scope, 2, {(1, 0, 0): 9}) for scope in [(0, 1, 2), (3, 1, 0)]]
    plain = PlainWcsp([2] * 4, 99, pairs + triples)
    assert [each.cost for each in solutions(wcsp)] == list(map(plain.cost, plain.assignments()))
    assert len(wcsp.tables.costs) < len(plain.compiled().tables.costs) - 16


@pytest.mark.parametrize(
    "save",
    [
        lambda t: t.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda t: t.replace(" ", "\t").encode("utf-16"),
        lambda t: " ".join(t.split()).encode(),
        lambda t: "\n".join(t.split()).encode(),
        lambda t: b"# a remark\n\n" + t.encode() + b"\x1a",
        lambda t: t.replace("celar", "r\xe9seau").replace("50", "5e1").encode("latin-1"),
        lambda t: t.replace("celar", "404").encode(),
        lambda t: t.replace("celar", "c").encode(),
        lambda t: lzma.compress(t.encode()),
    ],
    ids=range(9),
)
def test_a_wcsp_file_is_known_however_it_was_saved_and_named(save):
    assert load(save(CLEAN)).checksum == load(CLEAN).checksum


@pytest.mark.parametrize(
    "content", ["c 1 2 3 4\np cnf 1 1\n1 0\n", "5 1 2 3 0\n4 1 0\n", "h 1 2 3 4 0"]
)
@pytest.mark.parametrize("name", ["f.txt", "f.wcsp"])
def test_a_formula_is_not_taken_for_one(content, name):
    assert isinstance(load(content, name), Formula)


@pytest.mark.parametrize("rest", ["p cnf 1 1\n1 0\n", "c more\n\nh 1 0\n", "3 1 2 0\n"])
def test_nor_is_one_whose_comment_reads_like_a_header(rest):
    assert isinstance(load(f"costs 2 2 1 9 2\n{rest}"), Formula)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" 50\n2 3 2", " x\n2 3 2", ':1: the header needs a number for the upper bound, not "x"'),
        ("2 3 2\n", "2 0 2\n", ':2: a domain size is .*, not "0"'),
        ("2 3 2\n", "2 9999999 2\n", ":2: .* the limit of 1,000,000"),
        ("2 3 2\n", "2 -3 2\n", ':5: the variable "1" has an interval'),
        ("2 1 0 5", "2 1 3 5", ':5: "3" is not a variable: they are numbered from 0 to 2'),
        ("2 1 0 5", "2 1 1 5", ':5: the variable "1" stands twice'),
        ("2 1 50", "2 2 50", ':7: "2" is not a value of its variable'),
        ("1 7", "1 -7", ':4: the cost "-7" is negative'),
        ("1 7", "1 7.5", ':4: "7.5" is not a whole number'),
        ("5 2\n", "-1 sregular var 1\n", ':5: .* function "sregular" is not supported'),
        ("5 2\n", "-1\nclique 1\n", ':5: .* function "clique" is not supported'),
        ("5 2\n", "-1 >= 1 0\n", ':5: .* function ">=" is not supported'),
        ("5 2\n", "5 -1\n", ':5: "-1" names a shared table that no earlier'),
        ("1 0 0 1\n1 7\n2 1 0 5 2", "-1 0 0 1\n1 7\n1 1 0 -1", ":5: .* other domain sizes"),
        ("50\n0 4 0\n", "", ":7: the file ends after 1 of the 3 cost functions"),
        ("0 4 0\n", "0 4 0\n0 1 0\n", ':9: "0" stands after the 3 cost functions'),
        ("celar 3", "celar 30", ":3: a domain size"),
        ("celar 3", "celar 1000000000", ":1: the header declares 1,000,000,000 variables"),
        ("3 3 50", f"3 {2**70} 50", ":8: the file ends after 3 of the"),
    ],
)
@pytest.mark.parametrize("chunk", [7, text.CHUNK])
def test_faults_in_a_wcsp_file_are_named(old, new, message, chunk, monkeypatch):
    monkeypatch.setattr(text, "CHUNK", chunk)
    with pytest.raises(InputError) as caught:
        load(CLEAN.replace(old, new), "f.wcsp")
    assert re.match(rf"f\.wcsp{message}", str(caught.value))


@pytest.mark.parametrize("content", ["c-----\n5 1 2 0\n3 -1 0\n", "cmade\n2 2\n2 5 1 2\n1 4 2\n"])
def test_nor_is_one_under_a_comment_of_one_word(content):
    assert isinstance(load(content), Formula)


def test_a_file_named_wcsp_is_one_whatever_its_problem_is_called():
    assert load("404 2 2 2 0\n2 2\n1 0 3 0\n1 1 2 0\n", "f.wcsp").contradictory
    with pytest.raises(InputError, match=":2: a domain size"):
        load("404 2 2 1 9\n0 2\n1 0 0 0\n", "f.wcsp")


def test_soft_costs_that_sum_past_the_limit_are_refused_and_not_called_infeasible():
    with pytest.raises(InputError, match=r":4: .* past the limit"):
        load(f"heavy 2 1 2 {10**23}\n1 1\n1 0 {6 * 10**18} 0\n1 1 {6 * 10**18} 0\n")
    with pytest.raises(InputError, match="past the limit"):
        load_problem(folder({"cst.txt": f"a1 = {2**62 - 1} a2 = {2**62 - 1} b2 = 0"}), print)


def test_the_coefficients_are_found_in_any_prose():
    clean = load_problem(folder(), pytest.fail).checksum
    prose = "where a1 = cost of class 1 (a1=100,a2=10).\nb1 =\nb2 = 3.\n"
    assert load_problem(folder({"cst.txt": prose}), pytest.fail).checksum == clean


def test_a_table_too_large_to_hold_is_refused_at_its_line():
    with pytest.raises(InputError, match=r"misleading\.txt:4: .* needs about .* GB"):
        load(f"big 2 {limits.DOMAIN} 2 9\n{limits.DOMAIN} {limits.DOMAIN}\n1 0 0 0\n2 0 1 1 0\n")


def test_celar_links_are_merged_and_given_back_as_frequencies():
    wcsp = load_problem(folder(), pytest.fail)
    assert wcsp.domains.tolist() == [4, 3, 3, 1]
    ours = {tuple(wcsp.assignment(s)): s.cost for s in solutions(wcsp) if not s.broken}
    everything = product(*[(10, 20, 30, 40)] * 2, *[(10, 20, 30)] * 3)
    costs = {each: celar_cost(Path("links"), each) for each in everything}
    assert ours == {each: cost for each, cost in costs.items() if cost is not None}
    assert ours[20, 40, 20, 30, 20] == 10 + 3


@pytest.mark.parametrize(
    ("ties", "size", "feasible"),
    [("7 9 D = 20\n9 3 D = 10\n3 7 D = 10\n", 3, True), ("7 9 D = 7\n", 5, False)],
)
def test_ties_may_form_cycles_or_be_impossible(ties, size, feasible):
    wcsp = load_problem(folder({"ctr.txt": ties}), pytest.fail)
    assert (wcsp.size, wcsp.contradictory) == (size, not feasible)
    for solution in solutions(wcsp):
        assert solution.feasible_cost == celar_cost(Path("links"), wcsp.assignment(solution))


@pytest.mark.parametrize(
    ("save", "case"),
    [
        (lambda t: t.replace("\n", "\r\n").encode() + b"\x1a\0", str.upper),
        (lambda t: t.upper().replace("A1 = ", "A1=").encode("utf-16"), str.capitalize),
        (lambda t: gzip.compress(t.replace("20 30 40", "20\n30 40").encode()), "{}.gz".format),
    ],
    ids=range(3),
)
def test_a_celar_folder_however_it_was_saved(save, case):
    clean = load_problem(folder(), pytest.fail).checksum
    Path("links").rename("clean")
    assert load_problem(folder(save=save, case=case), pytest.fail).checksum == clean


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("ctr.txt", None, ": .* lacks ctr.txt"),
        ("var.txt", "", "/var.txt: the file holds no links"),
        ("var.txt", "7 1\n7 2\n", "/var.txt:2: the link 7 is defined twice"),
        ("var.txt", "7 3\n", "/var.txt:1: .* the domain 3, which is not defined"),
        ("var.txt", "7 1 10 4\n", "/var.txt:1: the class 4 needs a cost b4 in cst.txt"),
        ("dom.txt", "1 4 10 20 30\n2 1 10\n", "/dom.txt:1: .* the 4 frequencies declared"),
        ("dom.txt", "1 1 10\n2 1 ten\n", '/dom.txt:2: a frequency must be .*, not "ten"'),
        ("ctr.txt", "\n7 8 C > 1 1\n", "/ctr.txt:2: the link 8 is not defined"),
        ("ctr.txt", "7 9 C < 1 1\n", '/ctr.txt:1: the operator must be > or =, not "<"'),
        ("ctr.txt", "7 9 C >\n", "/ctr.txt:1: expected two links"),
        ("cst.txt", "a1 = 1,000\n", '/cst.txt:1: the cost a1 must be .*, not "1,000"'),
        ("cst.txt", "a1 = 1 000\n", '/cst.txt:1: the cost a1 must be .*, not "1 000"'),
    ],
)
def test_faults_in_a_celar_folder_are_named(name, content, message):
    with pytest.raises(InputError) as caught:
        load_problem(folder({name: content}), pytest.fail)
    assert re.match(f"links{message}", str(caught.value))


def test_a_solution_file_holds_frequencies():
    wcsp = load_problem(folder(), pytest.fail)
    Path("s.txt").write_text("s SATISFIABLE\no 13\nv 20 40 20 30 20\n")
    assert wcsp.assignment(wcsp.read_solution(solution_lines(Path("s.txt")))) == [
        20,
        40,
        20,
        30,
        20,
    ]
    faults = {
        "20 40": "2 values",
        "20 30 20 30 20": "9, breaks a hard tie",
        "5 4 3 2 1": "7, is no",
    }
    for values, message in faults.items():
        Path("s.txt").write_text(values)
        with pytest.raises(InputError, match=rf"s\.txt:1: .*{message}"):
            wcsp.read_solution(solution_lines(Path("s.txt")))


def test_a_generated_instance_follows_its_seed_and_crosses_the_wire():
    first, again, other = (load_problem(Celar(links=20, seed=seed), print) for seed in (1, 1, 2))
    assert (first.size, len(first.labels.names)) == (10, 20)
    assert from_wire(to_wire(first)).checksum == again.checksum != other.checksum


def test_distance_counts_variables_and_not_bits():
    wcsp = PlainWcsp([40] * 5, 1, []).compiled()
    one, other = (wcsp.evaluate(np.array(each)) for each in ([31, 0, 7, 9, 39], [32, 0, 7, 8, 0]))
    assert one.distance(other) == 3


def test_public_instances_cost_what_toulbar2_says(instances):
    for path in sorted([*(instances / "wcsp").iterdir(), *(instances / "celar").iterdir()]):
        wcsp = load_problem(path, pytest.fail)
        searcher = VnsLds().create(wcsp, np.random.SeedSequence(1))
        assert any(iterate(searcher).best.broken == 0 for _ in range(1000)), path
        best = searcher.best
        if path.is_dir():
            assert celar_cost(path, wcsp.assignment(best)) == best.cost
        else:
            Path("plain.wcsp").write_bytes(b"".join(text.read_chunks(path)))
            assert toulbar2_cost("plain.wcsp", wcsp.assignment(best)) == best.cost, path
