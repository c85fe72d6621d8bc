import csv
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_itemcollected(item):
    """Mark the kernels' tests, but for those that whole runs or large files make slow."""
    whole_runs = ("compiling", "plugins", "test_kinds", "every_stop", "public_instances")
    of_kernels = item.nodeid.startswith(("tests/core", "tests/test_fuzz"))
    if of_kernels and not any(word in item.nodeid for word in whole_runs):
        item.add_marker("bounds")


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


FOLDER = os.environ.get("ANTSAT_INSTANCES")
INSTANCES = Path(FOLDER).absolute() if FOLDER else None


@pytest.fixture(scope="session")
def instances():
    if INSTANCES is None:
        pytest.skip("set ANTSAT_INSTANCES to the folder of public instances")
    return INSTANCES


@pytest.fixture(scope="session")
def best_known(instances):
    with (instances / "best_known.csv").open() as table:
        return {instances / r["file"]: int(r["cost"]) for r in csv.DictReader(table) if r["cost"]}
