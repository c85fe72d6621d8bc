"""Real processes, killed, frozen and starved."""

import json
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import psutil
import pytest

from tests.support import commands
from tests.support.commands import command, events, execute, settings, started
from tests.support.scenarios import DISAGREEING, ENDLESS, PLAIN, QUICK, SLOWED, run_here, small

RUN = ["ring_migrants", *ENDLESS, "--out", "out", "--json", "--quiet"]


def faulty(fault, **changes):
    algorithm = {"name": "slowed", "ants": 3, "pause": 0.001, "fails_at": 15, "fault": fault}
    return (
        small(algorithm=algorithm, transport="pipes", timeout=1, stop={"iterations": 60}) | changes
    )


def statuses(result):
    return [colony["status"] for colony in result["colonies"]]


def is_whole(folder):
    lines = commands.solution(folder)
    return PLAIN.rank(lines["v"]) == (0, int(lines["o"]))


def all_end(pids):
    return commands.wait_for(lambda: not any(map(commands.alive, pids.values())), 20)


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("raise", "ArithmeticError: on purpose"),
        ("exit", "exited with code 3"),
        ("block", "stopped answering"),
        ("garbage", "broken frame"),
        ("half a frame", "stopped answering"),
        ("bad message", "broken frame"),
    ],
)
def test_a_colony_that_fails_is_lost_and_the_run_goes_on(fault, reason):
    Path("s.json").write_text(json.dumps(faulty(fault, stop={"iterations": 5000})))
    process = execute("run", "s.json", "--plugin", SLOWED, "--json", "--quiet")
    result = json.loads(process.stdout)
    assert (process.returncode, statuses(result)) == (0, ["done", "lost", "done"])
    assert reason in result["colonies"][1]["reason"]
    assert process.stderr.startswith("warning: colony 1 was lost: ")
    assert (result["stopped_by"], result["iterations"]) == ("iterations", 5000)


@pytest.mark.parametrize("transport", ["inline", "pipes"])
@pytest.mark.parametrize(
    ("topology", "edges"),
    [
        ({"name": "ring_best", "every": 2, "lag": 3}, {(0, 2), (2, 3), (3, 0)}),
        ({"name": "islands", "every": 2, "graph": [[0, 1], [1, 3], [2, 0]]}, {(0, 3), (2, 0)}),
        ({"name": "synchronous"}, {e for n in (0, 2, 3) for e in [(n, "hub"), ("hub", n)]}),
    ],
    ids=["ring", "edges", "hub"],
)
def test_the_topology_closes_around_the_gap(topology, edges, transport, tmp_path):
    scenario = faulty("raise", topology=topology, colonies=4, transport=transport)
    result = run_here(scenario | {"stop": {"iterations": 4200}}, SLOWED, out=tmp_path)
    sent = [event for event in events(tmp_path, "sent") if event["iteration"] > 4150]
    assert {(event["colony"], event["to"]) for event in sent} == edges
    assert result.cost <= result.colonies[1].cost


@pytest.mark.parametrize("transport", ["inline", "pipes"])
def test_colonies_that_set_their_own_rounds_close_the_ring_too(transport, tmp_path):
    topology = {"name": "adaptive", "price": 0}
    scenario = faulty("raise", topology=topology, colonies=4, transport=transport)
    result = run_here(scenario | {"stop": {"iterations": 4200}}, SLOWED, out=tmp_path)
    last_source = {event["colony"]: event["from"] for event in events(tmp_path, "received")}
    assert (last_source[0], last_source[2], last_source[3], result.iterations) == (3, 0, 2, 4200)


@pytest.mark.parametrize("fault", ["spin", "print"])
def test_a_busy_or_chatty_colony_is_not_lost(fault):
    assert statuses(run_here(faulty(fault), SLOWED)) == ["done"] * 3


@pytest.mark.parametrize("transport", ["inline", "pipes"])
@pytest.mark.parametrize("lag", [0, 4])
def test_a_run_whose_colonies_all_wait_fails_with_the_reason(transport, lag):
    topology = {"name": "disagreeing", "every": 2, "lag": lag}
    Path("s.json").write_text(json.dumps(small(topology=topology, transport=transport)))
    process = execute("run", "s.json", "--plugin", DISAGREEING, "--json", "--quiet")
    result = json.loads(process.stdout)
    assert (process.returncode, result["stopped_by"]) == (1, "failure")
    assert "colony 1 waits for colony 0 in round 3" in process.stderr
    assert "must compute the same graph" in process.stderr
    assert PLAIN.rank(result["assignment"]) == (0, result["cost"])


def test_abort_stops_at_the_first_loss():
    result = run_here(faulty("exit", on_failure="abort", stop={"iterations": 10**9}), SLOWED)
    assert (result.stopped_by, statuses(result)) == ("failure", ["done", "lost", "done"])


def test_with_every_colony_killed_the_best_is_written_and_the_code_is_1():
    with started(command("run", *RUN)) as process:
        pids = commands.searching("out")
        for colony in range(4):
            os.kill(pids[colony], signal.SIGKILL)
        result = json.loads(process.communicate(timeout=30)[0])
    assert (process.returncode, result["stopped_by"], statuses(result)) == (
        1,
        "failure",
        ["lost"] * 4,
    )
    assert is_whole("out")
    assert int(commands.solution("out")["o"]) == result["cost"]


def test_a_frozen_colony_is_lost_but_a_suspended_run_loses_nothing():
    with started(command("run", *RUN, *settings(timeout=1))) as process:
        pids = commands.searching("out")
        os.killpg(process.pid, signal.SIGSTOP)
        time.sleep(2.5)
        os.killpg(process.pid, signal.SIGCONT)
        time.sleep(0.5)
        os.kill(pids[2], signal.SIGSTOP)
        commands.wait_for(lambda: events("out", "lost") and not commands.alive(pids[2]), 30)
        process.terminate()
        result = json.loads(process.communicate(timeout=30)[0])
    assert statuses(result) == ["done", "done", "lost", "done"]


def test_when_the_master_is_killed_all_end_even_the_frozen():
    with started(command("run", *RUN)) as process:
        pids = commands.searching("out")
        os.kill(pids[0], signal.SIGSTOP)
        process.kill()
        assert all_end(pids)
    assert is_whole("out")


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP])
def test_a_dead_or_frozen_monitor_costs_one_warning(number):
    with started(command("run", *RUN, *settings(stop={"seconds": 2}))) as process:
        pids = commands.searching("out")
        os.kill(pids["monitor"], number)
        stdout, stderr = process.communicate(timeout=60)
    (line,) = (each for each in stderr.splitlines() if "timed colonies share" not in each)
    assert line.startswith("warning: the monitor was lost")
    assert (process.returncode, statuses(json.loads(stdout))) == (0, ["done"] * 4)
    assert is_whole("out")
    assert all_end(pids)


def with_closed_stdout(*arguments, **options):
    reads, writes = os.pipe()
    os.close(reads)
    with os.fdopen(writes) as closed:
        streams = {"capture_output": False, "stdout": closed, "stderr": subprocess.PIPE}
        return execute("run", *arguments, **streams, **options)


def full_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))


def test_with_stdout_closed_the_solution_is_in_its_file():
    process = with_closed_stdout("ring_migrants", *QUICK, "--quiet", "--out", "out")
    (line,) = process.stderr.splitlines()
    assert (process.returncode, line.endswith("out/solution.txt")) == (0, True)
    assert is_whole("out")


def test_with_the_disk_full_the_solution_is_on_stdout_or_else_on_stderr():
    process = execute(
        "run", "ring_migrants", *QUICK, "--quiet", "--out", "out", preexec_fn=full_disk
    )
    (line,) = process.stderr.splitlines()
    assert (process.returncode, line.startswith("warning: cannot write")) == (1, True)
    cost, values = (line[2:] for line in process.stdout.splitlines()[-2:])
    assert PLAIN.rank(values) == (0, int(cost))
    assert not Path("out/solution.txt").exists()

    process = with_closed_stdout("ring_migrants", *QUICK, "--quiet", preexec_fn=full_disk)
    assert process.stderr.endswith(f"o {cost}\nv {values}\n")


def test_letters_for_a_frozen_colony_do_not_pile_up_under_a_free_lag():
    tables = {"name": "matrix_exchange", "every": 1, "lag": "free"}
    wide = {"generate": "ksat", "variables": 30_000, "clauses": 30_000, "k": 1}
    lean = {"name": "acs_flip", "ants": 1, "flips": 0, "local_search": "none"}
    with started(
        command("run", *RUN, *settings(topology=tables, instance=wide, algorithm=lean, timeout=999))
    ) as process:
        pids = commands.searching("out")
        os.kill(pids[1], signal.SIGSTOP)

        def memory_after(messages):
            start = len(events("out", "sent"))
            commands.wait_for(lambda: len(events("out", "sent")) > start + messages)
            return psutil.Process(process.pid).memory_info().rss

        before = memory_after(100)
        assert memory_after(1200) < before + 50 * 2**20  # 400 of them, 300 kB each, are for it


def test_16_mb_tables_at_every_iteration_do_not_deadlock():
    wide = {"generate": "maxcut", "variables": 1_100_000, "edges": 1_500_000}
    lean = {"name": "max_min", "ants": 1, "local_search": "none"}
    topology = {"name": "matrix_exchange", "every": 1}
    scenario = small(
        instance=wide, algorithm=lean, topology=topology, colonies=4, transport="pipes"
    )
    result = run_here(scenario | {"stop": {"iterations": 3}})
    assert (result.messages, result.bytes > 24 * 16 * 10**6) == (24, True)
