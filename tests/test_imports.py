"""What `antsat` offers, and what a run imports."""

import json
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import antsat
from tests.support.commands import INPUTS, ROOT, TIMEOUT


def modules_after(script):
    words = [sys.executable, "-c", f"{script}\nimport json, sys; print(json.dumps([*sys.modules]))"]
    return json.loads(subprocess.check_output(words, timeout=TIMEOUT))


def test_the_public_names_and_a_run_on_pipes_need_no_numba_in_the_caller():
    script = "from antsat import *; assert run({}, instance=formula([[1], [-1]])).cost == 1"
    assert "numba" not in modules_after(script)


def test_the_manual_lists_every_public_name_and_the_version_is_the_installed_one():
    listed = set(re.findall(r"`(\w+)", (ROOT / "docs" / "python.md").read_text("utf-8")))
    assert set(antsat.__all__) <= listed
    assert antsat.__version__ == metadata.version("antsat")


@pytest.mark.parametrize("algorithm", ["acs_flip", "guided", "max_min", "annealing"])
@pytest.mark.parametrize(
    "instance", [{"generate": "jnh"}, str(INPUTS / "clean.wcnf")], ids=range(2)
)
def test_a_run_on_a_formula_imports_nothing_of_the_weighted_csp(algorithm, instance):
    changes = {"instance": instance, "algorithm": algorithm, "stop.iterations": 1}
    changes["transport"] = "inline"
    modules = modules_after(f"import antsat; antsat.run('ring_best', overrides={changes})")
    assert "core.maxsat.formula" in modules
    assert not [each for each in modules if each.startswith(("core.wcsp", "core.tsp", "core.qap"))]


def test_a_salesmans_run_imports_no_method_of_another_kind():
    changes = {"stop.iterations": 1, "transport": "inline"}
    modules = modules_after(
        f"import antsat; antsat.run('travelling_salesman', overrides={changes})"
    )
    others = {
        each for each in modules if each.startswith(("core.maxsat.", "core.wcsp", "core.qap"))
    }
    assert others <= {"core.maxsat.clause_list"}  # for `antsat.formula`


@pytest.mark.parametrize(
    ("beside", "module"), [("core topologies", "actors.run"), ("core topologies actors", "antsat")]
)
def test_a_users_files_may_have_the_names_of_our_packages(beside, module):
    for name in beside.split():
        Path(f"{name}.py").write_text("raise SystemExit('the wrong one')")
    Path("script.py").write_text(
        f"from {module} import run\nprint(run({{}}, instance=[[1], [-1]]).cost)"
    )
    assert subprocess.check_output([sys.executable, "script.py"], timeout=TIMEOUT) == b"1\n"


def test_a_users_module_that_was_imported_first_is_named():
    Path("core.py").write_text("")
    words = [sys.executable, "-c", "import core, antsat"]
    process = subprocess.run(words, capture_output=True, text=True, timeout=TIMEOUT)
    assert "core.py has the name of antsat's package core" in process.stderr
