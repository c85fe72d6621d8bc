"""Classes as plugins, callbacks, and results that outlive a cancel."""

import asyncio
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from actors.runs.replay import replay
from actors.runs.signals import Interrupt
from antsat import InputError, InputWarning, Periodic, declared_parameters, run, run_async, study
from tests.support.commands import TIMEOUT, timeless
from tests.support.examples import saved
from tests.support.scenarios import PLAIN, small
from topologies.ring_best import RingBest

TRANSPORTS = ["inline", "pipes"]
MINE = small(algorithm="best_worst", topology={"name": "restless", "every": 2})
SCRIPT = """
from antsat import run, study
plugins = [Restless, BestWorst]
rows = study({{"scenario": {0}, "seeds": [7]}}, plugins=plugins, out="out", resume=True)
print(run({0} | {{"transport": "pipes"}}, plugins=plugins).flips, rows[0]["flips"])
"""


def test_classes_of_a_script_work_like_files_and_a_study_knows_them_again():
    files = [saved("restless.py"), saved("best_worst.py")]
    source, flips = (
        "".join(Path(each).read_text() for each in files),
        run(MINE, plugins=files).flips,
    )

    def execute(text):
        words = [sys.executable, "-c", text + SCRIPT.format(MINE)]
        return subprocess.run(words, capture_output=True, text=True, timeout=TIMEOUT)

    assert execute(source).stdout == execute("\n\n" + source).stdout == f"{flips} {flips}\n"
    assert (
        "had another instance, plugin or scenario" in execute(source.replace("0.01", "0.02")).stderr
    )


def test_a_class_that_cannot_travel_or_is_no_plugin_is_bad_input():
    lock = threading.Lock()
    locked = type("Locked", (Periodic,), {"name": "locked", "offer": lambda *_: lock})
    for plugin, message in [
        (locked, "cannot pickle Locked"),
        (int, "defines no topology"),
        (3, "not 3"),
    ]:
        with pytest.raises(InputError, match=message):
            study({}, plugins=[plugin])


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_the_callback_hears_the_history_in_this_process(transport):
    heard = []
    result = run(
        small(transport=transport), on_improvement=lambda *each: heard.append((*each, os.getpid()))
    )
    assert [(cost, pid) for cost, _, pid in heard] == [
        (s.cost, os.getpid()) for s in result.history
    ]
    # A colony that runs ahead can lower a time after the callback has heard it.
    assert all(told >= s["seconds"] for (_, told, _), s in zip(heard, result.history, strict=True))
    last = result.history[-1]
    assert (last.cost, last.iteration, last.evaluations) == (
        result.cost,
        result.best_iteration,
        result.best_evaluations,
    )
    assert len(heard) > 1


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_a_true_value_ends_the_run_at_that_improvement_and_it_is_replayed(transport):
    second = run(small()).history[1]
    result = run(
        small(transport=transport), on_improvement=lambda cost, _: cost <= second.cost, out="out"
    )
    assert (result.stopped_by, result.cost, result.iterations) == (
        "callback",
        second.cost,
        second.iteration,
    )
    assert timeless(replay(Path("out"), None, [], print, Interrupt(), False)[0]) == timeless(result)


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_an_exception_in_the_callback_ends_the_run_and_is_raised(transport):
    endless = small(transport=transport, stop={"iterations": 10**9})
    with pytest.raises(ZeroDivisionError) as caught:
        run(endless, on_improvement=lambda *_: 1 / 0)
    assert caught.value.result.stopped_by == "callback"


@pytest.mark.parametrize("transport", TRANSPORTS)
async def test_a_cancelled_run_leaves_its_best(transport):
    found, endless = threading.Event(), small(transport=transport, stop={"iterations": 10**9})
    task = asyncio.create_task(run_async(endless, on_improvement=lambda *_: found.set()))
    await asyncio.to_thread(found.wait, TIMEOUT)
    task.cancel()
    with pytest.raises(asyncio.CancelledError) as caught:
        await task
    assert PLAIN.rank(caught.value.result.assignment) == (0, caught.value.result.cost)


def test_a_tuner_gets_the_declared_ranges():
    rho = declared_parameters("algorithm", "max_min")["rho"]
    assert (rho.kind, rho.default, rho.low, rho.high) == (float, 0.2, 0, 1)
    with pytest.raises(InputError, match='did you mean "max_min"'):
        declared_parameters("algorithm", "maxmin")


def test_a_class_that_has_travelled_is_still_blamed_on_its_own_file():
    silent = type("Silent", (RingBest,), {"name": "silent", "offer": lambda *_: None})
    with pytest.warns(InputWarning, match=r"test_notebooks\.py:\d+: .* must return a Parcel"):
        run(small(topology="silent", transport="pipes"), plugins=[silent])
