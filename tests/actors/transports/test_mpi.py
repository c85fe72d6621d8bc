"""Real `mpiexec` jobs, on loopback."""

import json
import os
import signal
import sys
import time
from pathlib import Path

import psutil
import pytest

from actors.output.files import as_yaml
from actors.runs.replay import replay
from actors.runs.signals import Interrupt
from tests.support import commands
from tests.support.commands import TIMEOUT, command, settings, started, timeless
from tests.support.examples import grid_of_cities, saved
from tests.support.scenarios import DISAGREEING, SLOWED, run_here, small
from tests.support.studies import small_study, study_here, table
from tests.topologies.test_delivery import TOPOLOGIES, block

MPIEXEC = [str(Path(sys.executable).with_name("mpiexec"))]
MPIEXEC += ["-launcher", "fork", "-hosts", "127.0.0.1", "-localhost", "127.0.0.1"]


def job(ranks, module, *arguments):
    """Only rank 0 starts in the folder that has the files."""
    Path("elsewhere").mkdir(exist_ok=True)
    words = command(module, *arguments)
    others = [":", "-n", str(ranks - 1), "-wdir", str(Path("elsewhere").absolute()), *words]
    return [*MPIEXEC, "-n", "1", *words, *(others if ranks > 1 else [])]


def run_job(ranks, scenario, *arguments):
    Path("s.yaml").write_text(as_yaml(scenario))
    return job(ranks, "run", "s.yaml", *settings(transport="mpi"), "--json", "--quiet", *arguments)


def finished(words):
    with started(words) as process:
        stdout, stderr = process.communicate(timeout=TIMEOUT)
    return process.returncode, stdout, stderr


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_mpi_equals_inline(name):
    scenario = small(topology=block(name, lag=len(name) % 3))
    code, stdout, stderr = finished(run_job(3, scenario))
    assert (code, stderr) == (0, "")
    assert timeless(json.loads(stdout)) == timeless(run_here(scenario))


@pytest.mark.parametrize("generator", ["celar", "cities", "facilities"])
def test_other_problems_reach_the_other_ranks(generator):
    size = {"links" if generator == "celar" else generator: 40}
    algorithms = ["max_min", "vns_lds" if generator == "celar" else "acs"]
    scenario = small(instance={"generate": generator, **size}, algorithm=algorithms)
    _, stdout, _ = finished(run_job(3, scenario))
    assert timeless(json.loads(stdout)) == timeless(run_here(scenario))


@pytest.mark.parametrize("ranks", [1, 5])
def test_any_number_of_ranks_with_files_that_only_rank_0_has(ranks):
    Path("f.wcnf").write_text((commands.INPUTS / "odd_clauses.wcnf").read_text())
    Path("plugin.py").write_text(SLOWED.read_text())
    scenario = small(instance="f.wcnf", algorithm=["slowed", "guided"])
    _, stdout, _ = finished(run_job(ranks, scenario, "--plugin", "plugin.py"))
    assert timeless(json.loads(stdout)) == timeless(run_here(scenario, SLOWED))


def test_bad_input_is_told_once():
    code, _, stderr = finished(run_job(3, small(instance="gone.wcnf")))
    assert (code, stderr.count("error: ")) == (2, 1)


def test_a_free_run_is_interrupted_and_replayed():
    topology = {"name": "asynchronous", "every": 2, "lag": "free"}
    words = run_job(3, small(topology=topology, stop={"iterations": 10**9}), "--out", "out")
    with started(words) as process:
        pids = commands.searching("out")
        for pid in set(pids.values()):
            psutil.Process(pid).send_signal(signal.SIGTERM)
        result = json.loads(process.communicate(timeout=60)[0].splitlines()[0])
    assert result["stopped_by"] == "signal"
    assert replay(Path("out"), None, [], print, Interrupt(), False)[1] == []


def test_waiting_ranks_sleep():
    scenario = small(algorithm={"name": "slowed", "pause": 0.5}, stop={"iterations": 10**9})
    with started(run_job(4, scenario, "--out", "out", "--plugin", SLOWED)):
        waiting = psutil.Process(commands.searching("out")[2])
        looks = []
        for _ in range(100):
            looks.append(waiting.status())
            time.sleep(0.01)
    assert looks.count(psutil.STATUS_SLEEPING) > 30  # a rank that spins is never seen asleep


def test_a_study_spreads_its_trials():
    Path("s.yaml").write_text(as_yaml(small_study()))
    code, _, stderr = finished(job(3, "study", "s.yaml", "--out", "spread"))
    assert code == 0, stderr
    study_here("s.yaml")
    spread, alone = (list(map(timeless, table(f"{each}/trials.csv"))) for each in ("spread", "out"))
    assert spread == alone


def test_timed_colonies_that_share_a_rank_get_a_warning():
    _, _, stderr = finished(run_job(2, small(topology="independent", stop={"seconds": 0.1})))
    assert "3 timed colonies share one core" in stderr


def test_a_deadlock_is_found_across_ranks():
    scenario = small(topology={"name": "disagreeing", "every": 2})
    code, _, stderr = finished(run_job(3, scenario, "--plugin", DISAGREEING))
    assert (code, "colony 1 waits for colony 0" in stderr) == (1, True)


@pytest.mark.parametrize(
    "words", [["run", "ring_best", "--set", "transport=mpi"], ["study", "speed_up"]], ids=str
)
def test_ranks_that_another_mpi_started_alone_are_refused(words):
    foreign = os.environ | {"OMPI_COMM_WORLD_RANK": "0", "OMPI_COMM_WORLD_SIZE": "4"}
    process = commands.execute(*words, env=foreign)
    assert (process.returncode, "another MPI" in process.stderr) == (2, True)


@pytest.mark.parametrize("problem", ["formula", "salesman"])
def test_a_topology_with_memory_and_chance_on_any_problem(problem):
    scenario = small(colonies=5, topology={"name": "restless", "every": 2}, stop={"iterations": 8})
    if problem == "salesman":
        scenario |= {"instance": grid_of_cities(), "algorithm": "tsp_ants"}
    plugins = [saved("restless.py"), saved("salesman.py")]
    _, stdout, _ = finished(run_job(3, scenario, *(w for p in plugins for w in ("--plugin", p))))
    assert timeless(json.loads(stdout)) == timeless(run_here(scenario, *plugins))


def test_a_run_goes_on_from_one_on_other_ranks():
    finished(run_job(3, small(), "--out", "first"))
    run_here(small(), out=Path("alone"))
    assert (
        Path("first/colonies.msgpack").read_bytes() == Path("alone/colonies.msgpack").read_bytes()
    )
    _, stdout, _ = finished(run_job(3, small(initial="first")))
    assert timeless(json.loads(stdout)) == timeless(run_here(small(initial="first")))
