import csv
import json
import os
import pty
import signal
import subprocess
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import pytest

import antsat
from actors.scenario import shipped
from tests.support import commands
from tests.support.commands import INPUTS, command, events, execute, settings, started, timeless
from tests.support.scenarios import ENDLESS, PLAIN, QUICK, SLOWED

EXPECTED = list(csv.DictReader((INPUTS / "expected.csv").read_text().splitlines()))


def run_json(*arguments):
    process = execute("run", *arguments, "--json")
    assert process.returncode == 0, process.stderr
    return json.loads(process.stdout)


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_awkward_files(row):
    process = execute("run", "ring_migrants", *QUICK, "--instance", INPUTS / row["file"], "--json")
    complaints = [
        line for line in process.stderr.splitlines() if line.startswith(("warn", "error"))
    ]
    assert "Traceback" not in process.stderr
    if row["outcome"] in ("refuses", "warns"):
        (complaint,) = complaints
        assert row["message_has"] in complaint.split(row["file"])[1]
    else:
        assert not complaints
    if row["outcome"] == "refuses":
        assert (process.returncode, process.stdout, Path("runs").exists()) == (2, "", False)
        return
    result = json.loads(process.stdout)
    if row["outcome"] == "infeasible":
        assert result["status"] in ("infeasible", "unknown")
        assert result["cost"] is result["assignment"] is result["satisfied_weight"] is None
    else:
        assert (result["cost"], len(result["assignment"])) == (
            int(row["cost"]),
            int(row["variables"]),
        )
        assert result["cost"] + result["satisfied_weight"] == int(row["soft_weight"])


def test_the_run_directory_holds_the_run_and_repeats_it():
    result = run_json("ring_migrants", *QUICK, *settings(seed=None))
    (folder,) = Path("runs").iterdir()
    stored = json.loads((folder / "result.json").read_text())
    assert stored | result == stored
    assert (stored["format"], len(stored["checksum"]), result["out"]) == (
        1,
        64,
        str(folder.absolute()),
    )
    assert stored["versions"]["python-sat"] == metadata.version("python-sat")
    assert PLAIN.rank(result["assignment"]) == (0, result["cost"])
    lines = {"s": "SATISFIABLE", "o": str(result["cost"]), "v": result["assignment"]}
    assert commands.solution(folder) == lines

    kinds = {event["event"] for event in events(folder)}
    assert kinds == {"started", "improved", "sent", "received", "sample", "stopped"}
    assert len({event["pid"] for event in events(folder, "started")}) == 6
    assert timeless(run_json(folder / "scenario.yaml")) == timeless(result)

    again = execute("run", "ring_migrants", "--out", folder)
    assert (again.returncode, "already holds" in again.stderr) == (2, True)
    assert json.loads((folder / "result.json").read_text()) == stored


@pytest.mark.parametrize("name", shipped.names(shipped.SCENARIOS))
def test_shipped_scenarios_run(name):
    process = execute("run", name, *settings(stop={"iterations": 2}), "--quiet", "--out", "here")
    others = [line for line in process.stderr.splitlines() if "never sends" not in line]
    assert (process.returncode, others) == (0, [])
    assert "here/solution.txt" in process.stdout
    assert len(process.stdout.splitlines()) <= 24


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ring_migrant"], 'did you mean "ring_migrants"'),
        (["gone/s.yaml"], "gone/s.yaml: cannot read the file: no such file"),
        (["independent", "--instance", "gone\x1b[2J.cnf"], r"gone\x1b[2J.cnf: cannot read"),
        (["independent", "--set", "colonies"], "KEY=VALUE"),
        (["independent", "--set", "colonies=many"], "--set colonies: colonies must be"),
        (["independent", "--plugin", INPUTS / "clean.wcnf"], "the plugin failed to load"),
        (["--frobnicate"], "unrecognized arguments"),
        ([], "name a scenario"),
    ],
)
def test_bad_input_is_one_line_and_code_2(arguments, message):
    process = execute("run", *arguments, "--quiet")
    (line,) = process.stderr.splitlines()
    assert (process.returncode, line.startswith("error: "), message in line) == (2, True, True)


def test_the_list_fits_a_screen_and_a_name_gives_its_parameters():
    listed = execute("run", "--list", "--plugin", SLOWED).stdout
    assert all(word in listed for word in ("ring_migrants", "slowed", "maxcut", "speed_up"))
    assert len(listed.splitlines()) <= 40
    assert max(map(len, listed.splitlines())) <= 80
    tabu = execute("run", "--list", "tabu").stdout
    assert all(word in tabu for word in ("tabu (algorithm)", "tabu (local search)", "tenure: "))
    assert "ring_best (topology)" in execute("run", "--list", "topologies").stdout
    assert 'did you mean "islands"' in execute("run", "--list", "island").stderr


def test_seed_is_short_for_setting_it():
    assert run_json("ring_migrants", *QUICK, "--seed", 77)["seed"] == 77


@pytest.mark.quick
@pytest.mark.parametrize("module", ["__main__", "run", "study", "report", "solve", "admit"])
def test_every_command_tells_the_version(module):
    process = execute(module, "--version")
    assert (process.returncode, process.stdout.split()[:2]) == (0, ["antsat", antsat.__version__])


@pytest.mark.parametrize("transport", ["pipes", "inline"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_signals_to_the_group_leave_a_result_and_no_process(number, transport):
    words = command("run", "ring_migrants", *ENDLESS, *settings(transport=transport), "--json")
    with started([*words, "--out", "out"]) as process:
        pids = commands.searching("out")
        os.killpg(process.pid, number)
        os.killpg(process.pid, number)
        stdout, stderr = process.communicate(timeout=30)
    result = json.loads(stdout)
    assert (process.returncode, result["stopped_by"]) == (128 + number, "signal")
    assert PLAIN.rank(commands.solution("out")["v"]) == (0, result["cost"])
    assert not any(map(commands.alive, pids.values()))
    assert "Traceback" not in stderr


def test_the_first_run_says_that_it_compiles_and_can_be_interrupted(tmp_path):
    fresh = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    with started(command("run", "ring_migrants"), env=fresh) as process:
        assert process.stderr.readline().startswith("compiling")
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60) == ("", "")
    assert process.returncode == 130


def test_a_terminal_gets_the_live_table():
    ours, theirs = pty.openpty()
    words = command("run", "ring_migrants", *QUICK, *settings(stop={"seconds": 1}))
    terminal = os.environ | {"TERM": "xterm", "COLUMNS": "80", "LINES": "24"}
    with started(words, stderr=theirs, stdout=subprocess.DEVNULL, env=terminal) as process:
        os.close(theirs)
        screen = b""
        with suppress(OSError):  # how Linux ends a terminal
            while chunk := os.read(ours, 4096):
                screen += chunk
        assert process.wait(timeout=30) == 0
    os.close(ours)
    for word in (
        b"iteration",
        b"best cost",
        b"migrants sent",
        b"accepted",
        b"waiting",
        b"progress",
    ):
        assert word in screen
