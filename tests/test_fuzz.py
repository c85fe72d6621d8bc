"""Our parsers give a value or a clear error, whatever they are fed.

`make bounds` runs these with numba's bounds checks, and FUZZ_EXAMPLES sets how many are tried.
"""

import os
import random
from contextlib import suppress
from pathlib import Path

import numpy as np
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from actors.output.files import as_yaml
from actors.scenario import shipped
from actors.studies.running.best_known import BestKnown
from actors.transports.frames import BrokenFrame, Frame, FrameReader
from core.errors import InputError
from core.instances import load_problem, read_instance
from core.maxsat.ants.acs_flip import AcsFlip
from core.maxsat.clause_list import ClauseList
from core.maxsat.formula import Formula
from core.maxsat.guided.colony import Guided
from core.maxsat.readers.assignments import read_assignment
from core.members import version_for
from core.reading.solutions import solution_lines
from core.wcsp.methods.full_tree import BranchAndBound
from tests.actors.transports.test_frames import MESSAGES
from tests.core.wcsp.test_readers import CELAR, CLEAN, folder
from tests.support.commands import INPUTS
from tests.support.oracles import as_plain
from tests.support.scenarios import iterate, read, small
from tests.support.studies import plan, small_study
from tests.support.wcsps import random_wcsp

fuzz = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", "300")),
    suppress_health_check=list(HealthCheck),
)
WORDS = [
    *b"0 1 -1 -0 h c p % cnf wcnf 1e3 1e999 .5 99999 - + : , [ ] { } & * ! <<: ~ ' \" ? |".split(),
    *(
        b"\n",
        b" ",
        b"\r",
        b"\t",
        b"\0",
        b"\xff\xfe",
        b"\x1f\x8b",
        b"%d" % 2**63,
        b"%d" % (2**63 - 1),
    ),
]


@st.composite
def mutated(draw, samples):
    data = draw(st.sampled_from(samples))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        end = start + draw(st.sampled_from([0, 1, 3, 20, 10_000]))
        data = data[:start] + draw(st.sampled_from(WORDS) | st.binary(max_size=3)) + data[end:]
    return data


def saved(data):
    Path("fuzzed").write_bytes(data)
    return Path("fuzzed")


SOUP = st.lists(st.sampled_from(WORDS[:4] * 5 + [b"2", b"-2", b"3"] * 3 + WORDS)).map(b" ".join)


@fuzz
@given(mutated([each.read_bytes() for each in sorted(INPUTS.iterdir())]) | SOUP)
def test_formulas_and_the_search_on_what_is_read(data):
    with suppress(InputError):
        clauses = read_instance(saved(data), lambda _: None)
        assume(isinstance(clauses, ClauseList))
        plain, formula = as_plain(clauses), Formula(clauses)
        for algorithm in (AcsFlip(ants=2), Guided()):
            best = iterate(algorithm.create(formula, np.random.SeedSequence(1))).best
            broken, cost = plain.rank(formula.assignment(best))
            assert (broken - plain.hard.count([]), cost) == best.rank


def search_what_is_read(path):
    with suppress(InputError):
        problem = load_problem(path, lambda _: None)
        assume(problem.footprint() < 2**20)
        for algorithm in (BranchAndBound(bound="mrdac"), version_for(Guided(), problem.kind)):
            best = iterate(algorithm.create(problem, np.random.SeedSequence(1))).best
            assert problem.evaluate(problem.unpack(best)) == best


WCSPS = [CLEAN, "s 3 2 3 9 2 2 2 -3 0 1 2 1 1 0 0 0 4 3 2 1 0 1 -1 1 0 0 0"]
WCSPS += [random_wcsp(random.Random(seed), 7, 4).text() for seed in range(4)]


@fuzz
@given(mutated([each.encode() for each in WCSPS]))
def test_wcsp_files_and_the_search_on_what_is_read(data):
    search_what_is_read(saved(data).replace("fuzzed.wcsp"))


@fuzz
@given(st.data(), st.sampled_from(sorted(CELAR)))
def test_celar_folders_and_the_search_on_what_is_read(data, name):
    (folder() / name).write_bytes(data.draw(mutated([CELAR[name].encode()])))
    search_what_is_read(Path("links"))


@fuzz
@given(mutated([each.read_bytes() for each in sorted(shipped.SCENARIOS.glob("*.yaml"))]))
def test_scenario_files(data):
    with suppress(InputError):
        scenario = read(saved(data))
        assert read(saved(as_yaml(scenario.resolved()).encode())).resolved() == scenario.resolved()


NAMES = [
    "name",
    "every",
    "lag",
    "graph",
    "ants",
    "total_ants",
    "local_search",
    "steps",
    "generate",
    "0",
    "1",
    "iterations",
]
TOPS = ["instance", "initial", "seed", "colonies", "algorithm", "topology", "stop", "transport"]
WORDS_OF_YAML = st.sampled_from(["", "islands", "guided", "none", "ksat", "free"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 4) | st.floats() | WORDS_OF_YAML,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(NAMES), inner),
    max_leaves=5,
)


def changes(tops):
    keys = st.tuples(st.sampled_from(tops), st.lists(st.sampled_from(NAMES), max_size=2))
    return st.dictionaries(keys.map(lambda k: ".".join([k[0], *k[1]])), VALUES, max_size=3)


@fuzz
@given(changes(TOPS))
def test_overrides(overrides):
    with suppress(InputError):
        assert read(small(), overrides, lambda _: None).colony_algorithms


@fuzz
@given(changes([*TOPS, "scenario", "instances", "seeds", "variants", "vary", "baseline", "paper"]))
def test_studies(overrides):
    with suppress(InputError):
        assert len(plan(small_study(), overrides, warn=lambda _: None)) > 0


@fuzz
@given(mutated([Frame.of(1, [0], each).for_stream() * 2 for each in MESSAGES]))
def test_frames(data):
    with suppress(BrokenFrame):
        for frame in FrameReader().feed(data):
            assert Frame.of(0, [], frame.message()).body


@fuzz
@given(mutated([b"s SATISFIABLE\no 3\nv 0110\n", b"v 1 -2 3 -4 0\n", b"file,cost\na,1\n"]))
def test_solutions_and_best_known_costs(data):
    with suppress(InputError):
        assert len(read_assignment(solution_lines(saved(data)), 4)) == 4
    with suppress(InputError):
        assert (BestKnown(saved(data)).of("a", Path("a")) or 0) >= 0
