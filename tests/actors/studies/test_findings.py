"""The studies behind docs/results/findings.md and docs/results/claims.md, each in a small form."""

import re
from pathlib import Path

import pandas as pd
import pytest
import yaml

from actors.scenario import shipped
from actors.scenario.overrides import from_mapping
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import analyse
from actors.studies.directory import read_manifest, read_records
from tests.support.commands import ROOT
from tests.support.studies import study_here

FILES = shipped.files(shipped.STUDIES)
IN_FOLDERS = sorted(name for name, file in FILES.items() if file.parent != shipped.STUDIES)
STUDIES = ["when_talking_pays", "talking_in_time", *IN_FOLDERS]
SMALLER = {
    **{name: {"stop.seconds": 0.005} for name in STUDIES if name.startswith("timed_")},
    "talking_in_time": {"stop.seconds": 0.005},
    "map_latency": {"stop.seconds": 0.012},
    "map_speed_up": {"stop.seconds": 0.012, "vary.colonies": [1, 16]},
    "map_colonies": {"stop.iterations": 26, "vary.colonies": [1, 32]},
    "claim_stutzle": {"stop.evaluations": 200},
    "claim_stutzle_tsp": {"stop.evaluations": 200},
    "claim_bullnheimer_tsp": {"stop.iterations": 26, "vary.colonies": [1, 4]},
}


def lines_of(name, generator_seeds, changes):
    (generator,) = yaml.safe_load(FILES[name].read_text())["instances"]
    sizes = {key: 15 for key in ("cities", "facilities") if key in generator}
    instances = [generator | sizes | {"seed": generator_seeds}]
    assert study_here(name, instances=instances, overrides=from_mapping(changes)).failures == 0
    sample = Sample(read_manifest(Path("out")), read_records(Path("out")))
    assert sample.done.all()
    return {line.label: line for line in analyse(sample).lines}


@pytest.mark.parametrize("name", STUDIES)
def test_every_point_runs_and_is_compared_with_its_like(name):
    lines = lines_of(name, 1, {"seeds": 1} | SMALLER.get(name, {"stop.iterations": 31}))
    tested = [line for line in lines.values() if line.reference]
    assert len(tested) >= len(lines) / 2
    for line in tested:
        ours, theirs = (dict(re.findall(r"(\w+)=(\S+)", s)) for s in (line.label, line.reference))
        assert all(ours[key] == theirs[key] for key in ours.keys() & theirs.keys())
        assert line.a12 is not None
    assert any(line.messages for line in tested) == ("stutzle" not in name)


def test_tiny_colonies_lose_by_a_broadcast_in_equal_time_and_not_by_adaptive():
    study_here("when_talking_costs")
    costs = pd.read_csv("out/trials.csv").groupby("variant")["cost"].mean()
    above = costs / costs["independent"] - 1
    assert above["broadcast"] > 0.5
    assert above["adaptive"] < 0.03
    assert f"{above['broadcast']:.0%}" in (ROOT / "docs/results/findings.md").read_text("utf-8")


def test_talking_pays_for_a_slow_learner_and_hurts_a_quick_one():
    changes = {"seeds": 8, "stop.iterations": 160, "topology.every": 1}
    lines = lines_of("when_talking_pays", [1, 2, 3], changes)
    helped, hurt = (lines[f"broadcast algorithm={n} every=1"] for n in ("max_min", "acs_build"))
    assert (helped.verdict, hurt.verdict) == ("better", "worse")
    assert lines["adaptive algorithm=acs_build"].difference < hurt.difference / 3
