from pathlib import Path

import numpy as np

from actors.lab.folders import Run
from actors.lab.repeats import grouped, satisfaction, title_of
from core.solution import Solution
from tests.support.commands import events
from tests.support.scenarios import run_here, small


def stored(name, **changes):
    run_here(small(**changes), out=Path(name))
    return Run(Path(name))


def test_runs_that_differ_only_in_their_seed_are_one_group():
    runs = [stored("a"), stored("b", topology="independent"), stored("c", seed=8)]
    assert grouped(dict.fromkeys(runs, "")) == [
        ("topology: ring_migrants", runs[::2]),
        ("topology: independent", runs[1:2]),
    ]
    assert (
        grouped(dict.fromkeys(runs[::2], ""))[0].label
        == "3 colonies of acs_flip, ring_migrants, on ksat"
    )


def test_every_group_has_a_label_of_its_own():
    runs = [stored(str(n), topology={"name": "ring_best", "every": n}) for n in (2, 5)]
    runs.append(stored("other", topology={"name": "ring_best", "every": 2}, algorithm="max_min"))
    assert [each.label for each in grouped(dict.fromkeys(runs, ""))] == [
        "algorithm: acs_flip, topology.every: 2, …",
        "algorithm: acs_flip, topology.every: 5, …",
        "algorithm: max_min, …",
    ]


def test_runs_on_a_file_that_has_changed_are_no_repeats():
    runs = []
    for seed, weight in enumerate([1, 1, 2]):
        Path("f.wcnf").write_text(f"{weight} 1 0\n3 -1 0\n")
        runs.append(stored(str(seed), instance="f.wcnf", seed=seed))
    groups = grouped({run: run.status(False).checksum for run in runs})
    assert [each.runs for each in groups] == [runs[:2], runs[2:]]
    assert groups[0].label != groups[1].label


def test_a_damaged_scenario_has_a_title_too():
    assert title_of({}) == ""
    assert "<b>" in title_of({"instance": "x/<b>\x1b", "algorithm": [3], "topology": None})


def test_satisfaction_is_counted_over_all_repeats():
    clauses = [[1, 2], [-1], [-2], [3, 1], [-3, 2], [1, 2, 3, 4], [4, -4]]
    Path("f.wcnf").write_text("".join(f"1 {' '.join(map(str, each))} 0\n" for each in clauses))
    runs = [stored(str(seed), instance="f.wcnf", algorithm="random", seed=seed) for seed in (1, 2)]
    sketches = [e["sketch"] for run in runs for e in events(run.folder, "sample")]
    solutions = [Solution(0, 0, bytes.fromhex(each)).values(4) for each in sketches]
    shares = [
        np.mean([any(each[abs(x) - 1] == (x > 0) for x in clause) for each in solutions])
        for clause in clauses
    ]
    found = satisfaction(runs)
    drawn = [max(step for step in found.steps if step[0] <= n)[1] for n in range(found.constraints)]
    assert drawn == sorted(np.round(shares, 3))[: found.constraints]
    assert found.least[0] == (f"clause {np.argmin(shares) + 1}", min(shares))


def test_a_salesman_has_no_constraints_to_count():
    run = stored("tour", instance={"generate": "cities", "cities": 9}, algorithm="max_min")
    assert satisfaction([run]) is None
