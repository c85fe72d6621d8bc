"""Each limit is met with exit code 2, under caps on memory and on processor time."""

import bz2
import json
import os
import random
import re
import resource
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from tests.actors.scenario.test_reader import BOMB
from tests.support.commands import INPUTS, TIMEOUT, execute, settings
from tests.support.oracles import random_circuit
from tests.support.scenarios import QUICK
from tests.support.studies import small_study


def caps():
    resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (90, 90))


def with_instance(content):
    return {"f": content}, ["run", "independent", "--instance", "f"]


CASES = {
    "100,000,000": with_instance(b"p cnf 100000001 1\n1 0\n"),
    "100,000,000 variables": with_instance(b"1 -100000001 0\n"),
    "2^64 - 1": with_instance(b"%d 1 0\n" % (2**63 - 1) * 2 + b"1 2 0\n"),
    "500 times its size": with_instance(bz2.compress(b"c padding\n" * 2**20) * 2000),
    "2,147,483,648 literals": ({}, ["run", "independent", *settings(instance__clauses=2**30)]),
    "this instance needs": ({}, ["run", "independent", *settings(instance__clauses=2**28)]),
    "GB of memory": ({}, ["run", "independent", *settings(colonies=200, algorithm__ants=10**5)]),
    "1,048,576 bytes": ({"s": b"#" * 2**21}, ["run", "s"]),
    "100,000 values": ({"s": BOMB.encode()}, ["run", "s"]),
    "nested too deeply": ({"s": b"[" * 5000}, ["run", "s"]),
    "on pipes is 256": ({}, ["run", "independent", *settings(colonies=257)]),
    "on inline is 4096": ({}, ["run", "independent", *settings(colonies=4097, transport="inline")]),
    "on mpi is 4096": ({}, ["run", "independent", *settings(colonies=4097, transport="mpi")]),
    "limit is 1,000,000": ({}, ["study", "topology_comparison", *settings(seeds=10**5)]),
}


@pytest.mark.parametrize("words", CASES)
def test_past_a_limit(words):
    files, arguments = CASES[words]
    for name, content in files.items():
        Path(name).write_bytes(content)
    process = execute(*arguments, preexec_fn=caps)
    assert (process.returncode, words in process.stderr) == (2, True), process.stderr


def test_at_the_limit_of_variables_only_those_that_occur_are_searched():
    Path("f").write_text("p cnf 100000000 2\n100000000 0\n-1 0\n")
    process = execute("run", "independent", *QUICK, "--instance", "f", "--json", preexec_fn=caps)
    result = json.loads(process.stdout)
    assert (result["cost"], result["assignment"].index("1")) == (0, 10**8 - 1)


@pytest.mark.parametrize("size", [300, 3000, 30_000])
@pytest.mark.parametrize(
    "words", [["study", "s.json"], ["admit", "--example", "--no-rerouting"]], ids=["study", "admit"]
)
def test_a_file_that_cannot_grow_is_named(words, size):
    Path("s.json").write_text(json.dumps(small_study()))
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (size, size))
    process = execute(*words, "--out", "out", preexec_fn=limit)
    assert process.returncode == 1
    assert re.search(r"error: out/\S+: File too large", process.stderr), process.stderr


def test_under_a_tight_ulimit_solve_refuses_at_once_or_leaves_out_what_does_not_fit():
    plain = random_circuit(random.Random(1), 50_000, 150_000, soft=30_000, hard=0)
    plain.wcnf().to_file("f")
    words = ["solve", "f", "--cores", 1, "--time"]
    execute("solve", INPUTS / "clean.wcnf", "--cores", 1)  # compiles, and ends with a proof
    for megabytes in range(450, 1500, 50):
        limit = partial(resource.setrlimit, resource.RLIMIT_AS, (megabytes * 2**20,) * 2)
        if (process := execute(*words, 6, preexec_fn=limit)).returncode != 2:
            break
        assert ("GB of memory" in process.stderr, process.stdout) == (True, "")
    assert process.returncode in (0, 10), process.stderr
    assert "guided leaves out" in process.stderr
    assert re.search("^s ", process.stdout, re.MULTILINE)


def test_a_ulimit_that_leaves_no_room_to_compile_is_refused():
    uncached = os.environ | {"NUMBA_CACHE_DIR": "empty", "TMPDIR": str(Path.cwd())}
    script = (
        "import resource, psutil, actors.runs.solver; from actors.commands import shell, solve;"
        "resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 2**26,) * 2);"
        f"shell.run_and_exit(solve.main, [{str(INPUTS / 'clean.wcnf')!r}, '--cores', '1'])"
    )
    options = {"capture_output": True, "text": True, "timeout": TIMEOUT, "env": uncached}
    process = subprocess.run([sys.executable, "-c", script], **options)
    assert (process.returncode, "compiling a kernel" in process.stderr) == (2, True), process.stderr
