"""Notes, receivers and series together, on every transport and in a replay."""

import json
from pathlib import Path

import pytest

from actors.output.series_file import read_series
from actors.runs.replay import replay
from actors.runs.signals import Interrupt
from actors.transport import TRANSPORTS
from tests.actors.transports.test_mpi import finished, run_job
from tests.support.commands import ROOT, events, execute, settings, timeless
from tests.support.scenarios import QUICK, run_here, small

PLUGIN = ROOT / "tests" / "support" / "talkative.py"
NAMES = ["talkative", "talkative_hub"]


def outcome(scenario, transport):
    """Return a run's result without its timings, and its series."""
    if TRANSPORTS[transport].launcher:
        code, stdout, stderr = finished(
            run_job(3, scenario, "--plugin", PLUGIN, "--out", transport)
        )
        assert (code, stderr) == (0, "")
        result = json.loads(stdout)
    else:
        result = run_here(scenario | {"transport": transport}, PLUGIN, out=Path(transport))
    return timeless(result), read_series(Path(transport, "series.json"))


def differences_in_replay(folder):
    return replay(Path(folder), None, [PLUGIN], pytest.fail, Interrupt(), False)[1]


def assert_counts_what_was_sent(result, series):
    for colony in result["colonies"]:
        assert colony["status"] == "done"
        for counter in ("messages", "bytes"):
            assert colony[counter] == series[counter][colony["id"]][-1][1] > 0


@pytest.mark.parametrize(("name", "lag"), [("talkative", 3), ("talkative_hub", 0)])
def test_all_transports_and_a_replay_agree(name, lag):
    scenario = small(topology={"name": name, "lag": lag}, stop={"evaluations": 300})
    first, *others = (outcome(scenario, each) for each in TRANSPORTS)
    assert all(each == first for each in others)
    assert_counts_what_was_sent(*first)
    assert first[0]["migrants_accepted"] > 0
    assert any(each["cost"] is None and not each["broken"] for each in events("pipes", "received"))
    assert differences_in_replay("pipes") == []


@pytest.mark.parametrize("transport", ["pipes", "simulated"])
@pytest.mark.parametrize("name", NAMES)
def test_a_free_run_is_replayed(name, transport):
    assert_counts_what_was_sent(*outcome(small(topology={"name": name, "lag": "free"}), transport))
    assert differences_in_replay(transport) == []


def test_a_note_takes_simulated_bandwidth():
    Path("long.py").write_text(PLUGIN.read_text().replace('b"\\0"', "bytes(10_000)"))
    scenario = small(topology="talkative", transport="simulated", cluster={"bandwidth": 1e6})
    short, long = run_here(scenario, PLUGIN), run_here(scenario, "long.py")
    assert long.bytes == short.bytes + short.messages * 10_000
    assert long.seconds > short.seconds + 0.05


@pytest.mark.parametrize(
    ("right", "wrong", "line", "words"),
    [
        ('"from": home.number', '"from": home', "parcel = Parcel.of(", "a note must be plain data"),
        ("return chosen", "return [home.number]", "def receivers", "only some of its targets"),
        ('("heard", heard)', '("heard", None)', 'record("heard"', "takes a number, not nothing"),
        ("return {colony: ", "return {-1: ", "def answer", "from colonies' numbers to parcels"),
    ],
    ids=["note", "receivers", "record", "answer"],
)
def test_a_mistake_is_blamed_on_its_line(right, wrong, line, words):
    Path("wrong.py").write_text(text := PLUGIN.read_text().replace(right, wrong))
    number = text[: text.index(line)].count("\n") + 1
    name = NAMES["answer" in line]
    flags = settings(topology=name, on_failure="abort")  # a last colony has no targets
    process = execute("run", "ring_best", *QUICK, "--plugin", "wrong.py", *flags)
    assert process.returncode == 1
    assert f"wrong.py:{number}" in process.stderr
    assert words in process.stderr
    assert "Traceback" not in process.stderr
