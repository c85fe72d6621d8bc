"""Plugins that exit, or that never return."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from antsat import InputError, run, study
from tests.support.commands import ROOT, TIMEOUT, command, execute, solution, started, wait_for
from tests.support.scenarios import small

UNRULY = ROOT / "tests" / "support" / "unruly.py"
RUN = ["run", "s.json", "--plugin", UNRULY, "--json", "--quiet", "--out", "out"]
TRANSPORTS = ["inline", "simulated", "pipes"]


def unruly(fault, place="update", **changes):
    algorithm = {"name": "unruly", "fault": fault, "place": place}
    scenario = small(instance={"generate": "ksat"}, algorithm=algorithm, **changes)
    Path("s.json").write_text(json.dumps(scenario))
    return scenario


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_a_plugin_that_exits_is_reported_and_its_best_is_kept(transport):
    unruly("exit", transport=transport)
    process = execute(*RUN)
    result = json.loads(process.stdout)
    assert (process.returncode, result["stopped_by"], result["status"]) == (
        1,
        "failure",
        "feasible",
    )
    assert f"colony 0 was lost: SystemExit: 0 ({UNRULY}:" in process.stderr


@pytest.mark.parametrize("transport", ["inline", "pipes"])
def test_an_exit_before_the_search_is_reported(transport):
    scenario = unruly("exit", "first_table", transport=transport)
    process = execute(*RUN)
    assert (process.returncode, "error: SystemExit: 0" in process.stderr) == (1, True)
    with pytest.raises(RuntimeError, match=r"SystemExit: 0 .*unruly\.py"):
        run(scenario, plugins=[UNRULY])


def test_an_exit_fails_its_trial():
    (row,) = study({"scenario": unruly("exit"), "seeds": 1}, plugins=[UNRULY])
    assert "SystemExit: 0" in row["error"]


def test_a_plugin_that_exits_as_it_loads_is_bad_input():
    Path("script.py").write_text("import sys\nsys.exit()")
    with pytest.raises(InputError, match=r"failed to load: SystemExit \(script\.py:2\)"):
        run(small(), plugins=["script.py"])


def test_the_callers_own_signal_handler_can_exit():
    script = f"""
import signal, sys, antsat
signal.signal(signal.SIGALRM, lambda *_: sys.exit(7))
antsat.run({small()})
signal.alarm(1)
antsat.run({small(stop={"iterations": 10**9})})"""
    assert subprocess.run([sys.executable, "-c", script], timeout=TIMEOUT).returncode == 7


def stopped(words, number=signal.SIGINT):
    with started(words) as process:
        wait_for(Path("misbehaving").exists)
        process.send_signal(number)
        return *process.communicate(timeout=25), process.returncode


@pytest.mark.parametrize(
    ("fault", "number", "changes"),
    [
        *(("loop", signal.SIGINT, {"transport": each, "colonies": 40}) for each in TRANSPORTS[:2]),
        ("loop", signal.SIGINT, {"transport": "pipes", "colonies": 1, "topology": "independent"}),
        ("loop", signal.SIGTERM, {"transport": "pipes", "topology": "synchronous"}),
        ("retry", signal.SIGTERM, {"transport": "inline"}),
    ],
    ids=str,
)
def test_a_signal_ends_a_plugin_that_never_returns(fault, number, changes):
    unruly(fault, **changes)
    stdout, stderr, code = stopped(command(*RUN), number)
    result = json.loads(stdout)
    assert (code, result["stopped_by"], result["status"]) == (128 + number, "signal", "feasible")
    assert solution("out")["o"] == str(result["cost"])
    if changes.get("colonies") != 1:  # that one is in a process of its own, which is just ended
        assert f"was lost: its plugin did not return ({UNRULY}:" in stderr


def test_a_signal_ends_a_run_that_has_no_solution_yet():
    unruly("loop", "construct")
    stdout, _, code = stopped(command(*RUN))
    assert (code, json.loads(stdout)["status"]) == (130, "unknown")


@pytest.mark.parametrize("transport", ["inline", "pipes"])
def test_the_seconds_end_a_plugin_that_never_returns(transport):
    unruly("loop", transport=transport, stop={"seconds": 0.5}, timeout=0.5)
    result = json.loads(execute(*RUN).stdout)
    assert (result["stopped_by"], result["status"]) == ("seconds", "feasible")


def test_cancelling_ends_a_plugin_that_never_returns():
    script = f"""
import asyncio, pathlib, antsat
async def main():
    task = asyncio.create_task(antsat.run_async({unruly("loop")}, plugins=[{str(UNRULY)!r}]))
    while not pathlib.Path("misbehaving").exists():
        await asyncio.sleep(0.05)
    task.cancel()
    try:
        await task
    except asyncio.CancelledError as cancelled:
        print(cancelled.result.status)
asyncio.run(main())"""
    assert subprocess.check_output([sys.executable, "-c", script], timeout=60) == b"feasible\n"
