"""An export is read by `iohinspector`, which finds our trials in it."""

from pathlib import Path

import pandas as pd
import pytest

from actors.reports.ioh import export_ioh
from actors.studies.stored import read_study
from antsat import load_study
from tests.support.commands import INPUTS
from tests.support.scenarios import SMALL
from tests.support.studies import small_study, study_here

iohinspector = pytest.importorskip("iohinspector")
CELL = ["algorithm_name", "function_name"]


def loaded(folder):
    manager = iohinspector.DataManager()
    manager.add_folder(folder)
    data = manager.load(monotonic=True, include_meta_data=True)
    return pd.DataFrame(manager.overview.to_dicts()), pd.DataFrame(data.to_dicts())


def test_its_best_values_and_curves_are_ours():
    variants = {'../a "ring".dat 蟻': {"topology": "ring_best"}, "hub": {"topology": "synchronous"}}
    instances = [SMALL, {"generate": "jnh", "clauses": 950}, str(INPUTS / "clean.wcnf")]
    study_here(small_study(variants=variants, instances=instances))
    export_ioh(read_study(Path("out")), Path("out/ioh"))
    (overview, data), results = loaded("out/ioh"), load_study("out")
    assert len(overview) == len(results.trials) == 36
    runs = overview.set_index([*CELL, "run_id"])
    curves = data.groupby([*CELL, "run_id"])
    steps = pd.DataFrame(results.improvements).groupby(["label", "instance", "seed"])
    for row in results.trials:
        key = row["label"], row["instance"], row["seed"]  # the seeds are 1, 2 and 3, as the runs
        assert (runs["best_y"][key], runs["evals"][key]) == (row["cost"], row["evaluations"])
        ours = steps.get_group(key)[["evaluations", "cost"]].to_numpy().tolist()
        theirs = curves.get_group(key)[["evaluations", "raw_y"]].to_numpy().tolist()
        assert theirs[1 : len(ours) + 1] == ours
        assert min(y for _, y in theirs) == row["cost"] < theirs[0][1]
    assert set(overview["dimension"]) == {SMALL["variables"], 100, 9}


def test_trials_that_found_nothing_are_kept_and_an_earlier_export_is_replaced():
    study_here(small_study(instances=[str(INPUTS / "contradiction.wcnf"), SMALL]))
    study = read_study(Path("out"))
    export_ioh(study, Path("ioh"))
    export_ioh(study.selected(["hub"], ["contradiction.wcnf"]), Path("ioh"))
    overview, _ = loaded("ioh")
    assert list(overview["best_y"]) == [study.manifest.instances[0].soft_weight + 1] * 3
