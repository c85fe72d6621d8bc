"""The timeline of a run, against a plain reading of its whole log."""

import gc
import json
import os
import shutil
import tracemalloc
from itertools import combinations
from pathlib import Path
from statistics import fmean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from actors.lab.folders import Run
from actors.lab.logs.curves import FallingCurve
from actors.lab.logs.timeline import Timeline
from actors.lab.playback import Playback
from core.solution import NEIGHBOURS, VALUES, Solution
from tests.support.commands import ROOT, events
from tests.support.scenarios import run_here, small

RUN = Path("run")
TOPOLOGIES = [
    {"name": "ring_migrants", "every": 3},
    {"name": "ring_best", "every": 4, "lag": 2},
    {"name": "ring_best", "every": 2, "lag": "free"},
    {"name": "islands", "graph": "complete", "every": 2, "schedule": "on_improvement"},
    {"name": "best_exchange", "every": 5},
    {"name": "matrix_exchange", "every": 5},
    {"name": "adaptive"},
    {"name": "independent"},
]


def read(folder, colonies=3):
    timeline = Timeline(folder, colonies)
    while timeline.read_on():
        pass
    return timeline


@pytest.mark.parametrize("topology", TOPOLOGIES, ids=str)
def test_every_moment_is_what_the_log_says_up_to_it(topology):
    result = run_here(small(topology=topology), out=RUN)
    timeline = read(RUN)
    for iteration in range(1, result.iterations + 1):
        moment = timeline.at(iteration)
        improved, sent, received = (
            [e for e in events(RUN, kind) if e["iteration"] <= iteration]
            for kind in ("improved", "sent", "received")
        )
        assert moment.ranks == {e["colony"]: (e["broken"], e["cost"] or 0) for e in improved}
        accepted = sum(e["accepted"] for e in received)
        totals = {"sent": len(sent), "accepted": accepted, "refused": len(received) - accepted}
        assert moment.totals == totals
        fates = {
            (e["from"], e["colony"], e["iteration"], "accepted" if e["accepted"] else "refused")
            for e in received
        } | {(e["colony"], e["to"], e["iteration"], "sent") for e in sent}
        assert {(*edge, *arrow) for edge, arrow in moment.arrows.items()} <= fates
        now = {(e["from"], e["colony"]) for e in received if e["iteration"] == iteration}
        assert all(moment.arrows[edge].fate != "sent" for edge in now)
    assert (min(moment.ranks.values()), totals["sent"]) == ((0, result.cost), result.messages)


def test_a_message_is_on_its_way_until_its_lag_is_over():
    run_here(small(topology={"name": "ring_best", "every": 5, "lag": 2}), out=RUN)
    timeline = read(RUN)
    fates = [[each.fate for each in timeline.at(n).arrows.values()] for n in (4, 5, 6, 7)]
    assert fates[:3] == [[], ["sent"] * 3, ["sent"] * 3]
    assert set(fates[3]) == {"accepted", "refused"}


@pytest.mark.parametrize("instance", [small()["instance"], {"generate": "cities", "cities": 300}])
def test_diversity_is_that_of_the_samples(instance):
    run_here(small(instance=instance, algorithm="max_min", stop={"iterations": 6}), out=RUN)
    samples, diversity = events(RUN, "sample"), read(RUN).diversity
    own = [(e["iteration"], e["entropy"]) for e in samples if e["colony"] == 1]
    assert diversity.entropies()[1] == own
    assert len(diversity.distances()) == 6
    for iteration, share in diversity.distances():
        sketches = [
            Solution(
                0,
                0,
                bytes.fromhex(e["sketch"]),
                e["width"],
                NEIGHBOURS if "paired" in e else VALUES,
            )
            for e in samples
            if e["iteration"] == iteration
        ]
        differing = fmean(a.distance(b) for a, b in combinations(sketches, 2))
        assert share == pytest.approx(differing / samples[0]["sketched"])


def test_a_log_is_followed_as_it_grows_by_half_lines():
    run_here(small(), out=RUN)
    whole, part = (RUN / "events.jsonl").read_bytes(), Path("part")
    part.mkdir()
    timeline = read(part)
    for start in range(0, len(whole), 97):
        with (part / "events.jsonl").open("ab") as log:
            log.write(whole[start : start + 97])
        timeline.read_on()
    assert timeline.at(20) == read(RUN).at(20)


def test_damaged_lines_are_skipped():
    run_here(small(), out=RUN)
    expected, log = read(RUN).at(20), RUN / "events.jsonl"
    odd = [
        {"event": "sent", "colony": -4, "to": 1, "iteration": 3},
        {"event": "improved", "colony": 1, "cost": "low", "iteration": 3},
        {"event": "sample", "colony": 0, "sketch": "xyz", "iteration": 3},
        {"event": "sent", "colony": 0, "to": 1, "iteration": 2**70},
        {"event": "new"},
        [],
    ]
    lines = [b"\xff\x00", b"", b"[" * 10**5, *(json.dumps(each).encode() for each in odd)]
    log.write_bytes(b"\n".join([*lines, log.read_bytes(), b'{"event": "se']))
    timeline = read(RUN)
    assert timeline.at(20) == expected
    assert len(timeline.diversity.distances()) >= 19


def test_a_cost_past_63_bits_is_exact():
    RUN.mkdir()
    event = {"event": "improved", "colony": 0, "iteration": 1, "cost": 2**64 - 3, "broken": 0}
    (RUN / "events.jsonl").write_text(json.dumps(event))
    assert read(RUN).at(1).ranks == {0: (0, 2**64 - 3)}


@given(st.lists(st.tuples(st.integers(0, 10**4), st.integers(0, 100)), min_size=1))
def test_a_thinned_curve_keeps_its_best_and_lags_by_little(points):
    curve = FallingCurve(8)
    for time, cost in points:
        curve.add(time, (0, cost))
    steps, slack = curve.steps(), 2 * (max(points)[0] // 8 + 1)
    assert len(steps) <= 8 and {(time, cost) for time, (_, cost) in steps} <= set(points)
    for time, cost in points:
        assert curve.steps(time + slack)[-1][1] <= (0, cost)


def test_memory_does_not_grow_with_the_log():
    def kept(iterations):
        (folder := Path(str(iterations))).mkdir()
        with (folder / "events.jsonl").open("w") as log:
            for n in range(iterations):
                own = {"colony": n % 2, "iteration": n, "to": 0, "from": 1, "cost": 10**6 - n}
                log.writelines(
                    json.dumps(own | {"event": e}) + "\n" for e in ("sent", "received", "improved")
                )
        tracemalloc.start()
        timeline = read(folder, 2)
        assert timeline.at(iterations - 2).totals["sent"] == iterations - 1
        gc.collect()
        size, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return size

    assert kept(64_000) - kept(4000) < 60_000 * 8  # less than a pointer for each iteration


@pytest.mark.parametrize(
    "folder",
    sorted((ROOT / "tests/released").glob("0.*/run-*")),
    ids=lambda f: f"{f.parent.name}/{f.name}",
)
def test_the_runs_of_earlier_releases_are_played(folder):
    playback = Playback(Run(folder))
    playback.read_on(launched=False)
    assert playback.status.state == "finished"
    assert min(playback.timeline.at(playback.end).ranks.values()) == (
        0,
        playback.status.result.cost,
    )


@pytest.mark.parametrize(
    ("name", "damage", "warning"),
    [
        ("events.jsonl", lambda text: text[: len(text) // 2], "log is missing or incomplete"),
        ("events.jsonl", lambda text: "", "log is missing or incomplete"),
        ("scenario.yaml", lambda text: "[", "scenario.yaml is missing or damaged"),
        ("scenario.yaml", lambda text: "topology: ring_best", ""),
    ],
)
def test_a_damaged_folder_is_shown_with_a_warning(name, damage, warning):
    run_here(small(), out=RUN)
    (RUN / name).write_text(damage((RUN / name).read_text()))
    os.utime(RUN / "result.json", (10, 10))  # so the monitor has had its time to end the log
    playback = Playback(Run(RUN))
    playback.read_on(launched=False)
    assert (playback.status.state, playback.timeline.colonies) == ("finished", 3)
    assert [warning in each for each in playback.warnings()] == [True] * bool(warning)
    shutil.rmtree(RUN)
    playback.read_on(launched=False)
    assert (playback.status.state, playback.timeline.last, playback.warnings()) == (
        "deleted",
        0,
        [],
    )


def test_a_folder_that_is_used_anew_is_read_anew():
    run_here(small(), out=RUN)
    playback = Playback(Run(RUN))
    playback.read_on(launched=False)
    shutil.rmtree(RUN)
    result = run_here(small(colonies=2, stop={"iterations": 7}), out=RUN)
    playback.read_on(launched=False)
    assert playback.timeline.at(playback.end).totals["sent"] == result.messages == 4


def test_a_tour_that_is_too_long_for_the_log_comes_from_the_solution():
    algorithm = {"ants": 1, "local_search": "none"}
    cities = {"generate": "cities", "cities": 5001}
    result = run_here(small(instance=cities, algorithm=algorithm, stop={"iterations": 1}), out=RUN)
    playback = Playback(Run(RUN))
    playback.read_on(launched=False)
    assert not events(RUN, "tour")
    assert (playback.latest_tour.cost, playback.latest_tour.cities) == (
        result.cost,
        result.assignment,
    )
