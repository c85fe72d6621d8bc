"""The cache is never trusted blindly. `johnson` compiles little, so each test has its own cache."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.commands import ROOT, TIMEOUT, execute
from tests.support.scenarios import QUICK

SCRIPT = """
{before}
from antsat import formula, run
scenario = {{"algorithm": "johnson", "colonies": 1, "transport": "inline"}}
print(run(scenario, instance=formula([[1], [-1]], [2, 3])).cost)
"""


def compiles(before="", **variables):
    """Whether a run says that it compiles. Its answer must be right either way."""
    environment = os.environ | {"NUMBA_CACHE_DIR": "cache", "TMPDIR": "temporary"} | variables
    words = [sys.executable, "-c", SCRIPT.format(before=before)]
    process = subprocess.run(words, env=environment, capture_output=True, timeout=TIMEOUT)
    assert (process.returncode, json.loads(process.stdout)) == (0, 2), process.stderr
    return b"compiling" in process.stderr


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    """A cache that was filled where the file system has no locks."""
    folder = tmp_path_factory.mktemp("cache")
    no_locks = "import fcntl\ndef fail(*_): raise OSError(37, 'no locks')\nfcntl.flock = fail"
    assert compiles(no_locks, NUMBA_CACHE_DIR=str(folder))
    return folder


def install():
    for package in ("actors", "core", "topologies", "scenarios"):
        shutil.copytree(ROOT / package, Path("install", package))
    shutil.copy(ROOT / "antsat.py", "install")


def edit(name, old, new):
    path = Path("install", name)
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    shutil.rmtree(path.with_name("__pycache__"), ignore_errors=True)  # it goes by whole seconds


def entries():
    return {path: path.stat().st_mtime_ns for path in Path("cache").rglob("*")}


def test_kernels_are_saved_without_locks_and_a_warm_run_writes_nothing(filled):
    shutil.copytree(filled, "cache")
    before = entries()
    assert not compiles()
    assert (entries(), Path("temporary").exists()) == (before, False)


@pytest.mark.parametrize(
    "damage",
    [lambda data: data[:2048] + bytes(4096) + data[6144:], lambda data: data[:-1]],
    ids=["zeros", "cut off"],
)
def test_a_damaged_entry_is_compiled_again(filled, damage):
    shutil.copytree(filled, "cache")
    (entry,) = Path("cache").rglob("*.evaluate-*.nbc")
    entry.write_bytes(damage(entry.read_bytes()))
    assert (compiles(), compiles()) == (True, False)


def test_a_second_install_shares_the_entries_and_another_processor_has_its_own(filled):
    shutil.copytree(filled, "cache")
    install()
    assert not compiles(PYTHONPATH="install")
    assert compiles(NUMBA_CPU_NAME="generic")
    assert not compiles()


def test_without_a_home_the_temporary_folder_serves(filled):
    Path("cache").touch()
    shutil.copytree(filled / "antsat", f"temporary/antsat-{os.getuid()}")
    assert not compiles()


def test_with_no_writable_folder_every_run_compiles():
    Path("cache").touch()
    Path("temporary").touch()
    assert compiles()


def test_after_an_edit_to_the_readers_the_demo_compiles_nothing():
    demo = ["run", "ring_migrants", *QUICK]
    execute(*demo)
    install()
    for name in ("reading/tables", "maxsat/readers/assignments"):
        edit(f"core/{name}.py", "\ndef ", "\nEDITED = 1\ndef ")
    edit("core/maxsat/kernels/flips.py", "\nNEVER =", "\n# A comment moves every line.\nNEVER =")
    process = execute(*demo, env=os.environ | {"PYTHONPATH": "install", "NUMBA_DEBUG_CACHE": "1"})
    assert (process.returncode, "data loaded" in process.stderr) == (0, True)
    assert "saved" not in process.stderr


CALLEE = """
from typing import NamedTuple
import numpy as np
from core.compiling.jit import implements, inline, interface, kernel

CONSTANT, OF_THE_MODULE, TABLE = 10, 20, np.array([30])

class Given(NamedTuple):
    number: int

class Made(NamedTuple):
    number: int

@inline
def helper(default=50):
    return CONSTANT + TABLE[0] + default

@kernel
def other_kernel():
    return 60

@interface
def hook(owner): ...

implements(hook, Given)(lambda owner: 70 + (lambda: 40)())
implements(hook, Made)(lambda owner: 80)
"""
CALLER = """
from core import callee
from core.callee import Given, Made, helper, hook, other_kernel
from core.compiling.jit import kernel

@kernel
def total(given):
    return helper() + callee.OF_THE_MODULE + other_kernel() + hook(given) + hook(Made(0))
"""


def test_after_an_edit_to_anything_that_a_kernel_calls_it_is_compiled_again():
    install()
    Path("install/core/callee.py").write_text(CALLEE)
    Path("install/core/caller.py").write_text(CALLER)

    def outcome():
        words = [sys.executable, "-c", "from core.caller import *; print(total(Given(0)))"]
        variables = {"PYTHONPATH": "install", "NUMBA_CACHE_DIR": "cache", "NUMBA_DEBUG_CACHE": "1"}
        variables["PYTHONDONTWRITEBYTECODE"] = "1"  # Python misses an edit within a second
        output = subprocess.check_output(words, env=os.environ | variables, timeout=TIMEOUT)
        return int(output.split()[-1]), b"saved" in output

    assert (outcome(), outcome()) == ((360, True), (360, False))
    for edits in range(1, 9):
        edit("core/callee.py", f"{edits}0", f"{edits}1")
        assert outcome() == (360 + edits, True)
