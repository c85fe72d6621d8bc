"""`solve`, held to the rules of the MaxSAT Evaluation."""

import os
import re
import shutil
import signal
import time
from itertools import combinations
from pathlib import Path

import psutil
import pytest

from core.compiling import cache
from core.maxsat.clause_list import formula
from core.maxsat.generators import KSat
from tests.support import commands
from tests.support.commands import INPUTS, command, execute, started
from tests.support.oracles import as_plain

HEAVY = f"h 1 2 0\n{2**63 - 1} -1 0\n{2**63 - 2} -2 0\n"
HARD_ENOUGH = KSat(variables=400, clauses=2000, hard=400).generate()


def written(clauses):
    Path("f.wcnf").write_text("".join(clauses.wcnf_lines()))
    return "f.wcnf"


def without_bounds(output):
    return re.sub(r"c lower bound \d+\n", "", output)


def check_lines(output, clauses):
    *improvements, status, values = without_bounds(output).splitlines()
    costs = [int(line.removeprefix("o ")) for line in improvements]
    assert costs == sorted(set(costs), reverse=True)
    assert status == "s SATISFIABLE"
    assert as_plain(clauses).rank(values.removeprefix("v ")) == (0, costs[-1])


@pytest.mark.parametrize(
    ("content", "ending", "code"),
    [
        ("", "o 0\ns OPTIMUM FOUND\nv \n", 30),
        ("h 0\n1 1 0\n", "s UNSATISFIABLE\n", 20),
        ("7 0\n1 1 0\n", "o 7\ns OPTIMUM FOUND\nv 1\n", 30),
        ("0 1 0\nh -1 0\n0 2 0\n", "o 0\ns OPTIMUM FOUND\nv 00\n", 30),
        ("2 1 0\n3 -1 0\n", "o 2\ns OPTIMUM FOUND\nv 0\n", 30),
        (HEAVY, f"o {2**63 - 2}\ns OPTIMUM FOUND\nv 01\n", 30),
        ((INPUTS / "contradiction.wcnf").read_text(), "s UNSATISFIABLE\n", 20),
    ],
    ids=range(7),
)
@pytest.mark.parametrize("cores", [1, 2])
def test_corners(content, ending, code, cores):
    Path("f.wcnf").write_text(content)
    process = execute("solve", "f.wcnf", "--cores", cores)
    assert process.returncode == code
    assert without_bounds(process.stdout).endswith(ending)
    assert code == 30 or process.stdout == ending


@pytest.mark.parametrize("cores", [1, 2])
def test_the_lower_bound_rises_to_the_optimum(cores):
    clauses = KSat(variables=30, clauses=180, hard=20).generate()
    output = execute("solve", written(clauses), "--cores", cores).stdout
    bounds = [int(each) for each in re.findall(r"^c lower bound (\d+)$", output, re.MULTILINE)]
    assert bounds == sorted(set(bounds))
    assert bounds[-1] == as_plain(clauses).rc2()


@pytest.mark.quick
def test_the_time_limit_gives_the_best_so_far():
    process = execute("solve", written(HARD_ENOUGH), "--time", 4)
    assert process.returncode == 10
    check_lines(process.stdout, HARD_ENOUGH)


@pytest.mark.parametrize(("cores", "number"), [(1, signal.SIGTERM), (2, signal.SIGINT)])
def test_a_signal_gives_the_best_so_far_and_leaves_no_process(cores, number):
    with started(command("solve", written(HARD_ENOUGH), "--cores", cores)) as process:
        first = process.stdout.readline()
        colonies = psutil.Process(process.pid).children()
        os.killpg(process.pid, number)
        output = first + process.stdout.read()
        assert process.wait(timeout=30) == 10
    check_lines(output, HARD_ENOUGH)
    assert len(colonies) == (0 if cores == 1 else cores)
    commands.wait_for(lambda: not any(commands.alive(each.pid) for each in colonies), 30)


def ends_unknown(process):
    process.terminate()
    return (process.communicate(timeout=30)[0], process.returncode) == ("s UNKNOWN\n", 0)


def test_sigterm_while_compiling(tmp_path):
    fresh = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    with started(command("solve", INPUTS / "clean.wcnf"), env=fresh) as process:
        assert process.stderr.readline().startswith("compiling")
        assert ends_unknown(process)


def test_sigterm_while_loading():
    os.mkfifo("slow.wcnf")
    with started(command("solve", "slow.wcnf")) as process, Path("slow.wcnf").open("w"):
        assert ends_unknown(process)


def test_sigterm_in_a_sat_call():
    nests = [[14 * pigeon + hole for hole in range(1, 15)] for pigeon in range(15)]
    apart = [[-a, -b] for hole in zip(*nests, strict=True) for a, b in combinations(hole, 2)]
    with started(command("solve", written(formula(hard=nests + apart)), "--cores", 1)) as process:
        maps = psutil.Process(process.pid).memory_maps
        commands.wait_for(lambda: any("pysolvers" in each.path for each in maps()))
        time.sleep(0.3)
        assert ends_unknown(process)


def test_after_one_use_nothing_is_left_to_compile():
    Path("empty.wcnf").touch()
    execute("solve", "empty.wcnf")
    process = execute("solve", INPUTS / "clean.wcnf", env=os.environ | {"NUMBA_DEBUG_CACHE": "1"})
    assert (process.returncode, "data loaded" in process.stdout) == (30, True)
    assert "saved" not in process.stdout


def test_a_compile_is_announced_and_not_charged_whatever_the_cache_lacks():
    execute("solve", INPUTS / "clean.wcnf")
    shutil.copytree(cache.folders()[0], copy := Path("antsat", cache.fingerprint()))
    for entry in [*copy.glob("*.improve-*"), *copy.glob("*.parse-*")]:  # they take many seconds
        entry.unlink()
    Path("f.wcnf").write_text("h 1 2 0\n3 -1 0\n2 -2 0\n")
    process = execute("solve", "f.wcnf", "--time", 3, env=os.environ | {"NUMBA_CACHE_DIR": "."})
    assert without_bounds(process.stdout).splitlines()[-3] == "o 2"
    assert process.stderr.startswith("compiling")


def test_bad_input_is_code_2():
    process = execute("solve", INPUTS / "cut_off.wcnf")
    assert (process.returncode, process.stdout) == (2, "")
    assert "cut_off.wcnf:31" in process.stderr
