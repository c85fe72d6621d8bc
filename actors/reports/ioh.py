"""Exports a study in IOHprofiler's format, which IOHanalyzer and iohinspector read.

A configuration is an *algorithm* there, an instance is a *function*, and a trial is a *run*.
"""

import json
import re
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

from actors.output import files
from actors.studies.records import Record
from actors.studies.stored import StoredStudy

VERSION = "0.3.5"  # of the format's own logger, by which its readers choose how to read
HEADING = "evaluations raw_y\n"
LARGEST_DIMENSION = 2**16 - 1  # iohinspector keeps it in 16 bits
OURS = ("*/data_f*/IOHprofiler_f*.dat", "*/IOHprofiler_f*.json")


def export_ioh(study: StoredStudy, folder: Path) -> None:
    manifest = study.manifest
    trials: dict[tuple[str, str], list[Record]] = defaultdict(list)
    highest: dict[str, int] = {}
    for record in (each for each in study.records if each.error is None):
        trials[record.label, record.instance].append(record)
        for cost in (each.cost for each in record.improvements if not each.broken):
            highest[record.instance] = max(cost, highest.get(record.instance, cost))
    files.refuse_if_taken(folder, (), "")
    _remove_earlier(folder)
    for number, configuration in enumerate(manifest.configurations, 1):
        words = re.findall("[A-Za-z0-9]+", configuration.label)
        own = folder / "_".join([str(number), *words])[:80]
        for function, instance in enumerate(manifest.instances, 1):
            if runs := trials.get((configuration.label, instance.name)):
                no_solution = highest.get(instance.name, instance.soft_weight) + 1
                dimension = min(study.variables.get(instance.name) or 1, LARGEST_DIMENSION)
                _write(own, runs, function, dimension, no_solution)


def _write(
    folder: Path, trials: list[Record], function: int, dimension: int, no_solution: int
) -> None:
    """Write one configuration's trials on one instance."""
    path = f"data_f{function}/IOHprofiler_f{function}_DIM{dimension}.dat"
    curves = [_curve(each, no_solution) for each in trials]
    lines = (HEADING + "".join(f"{x} {y}\n" for x, y in each.items()) for each in curves)
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    files.replace(folder / path, "".join(lines))
    index = {
        "version": VERSION,
        "suite": "antsat",
        "function_id": function,
        "function_name": trials[0].instance,
        "maximization": False,
        "algorithm": {"name": trials[0].label, "info": "antsat"},
        "attributes": HEADING.split(),
        "scenarios": [{"dimension": dimension, "path": path, "runs": list(map(_run, curves))}],
    }
    files.replace(folder / f"IOHprofiler_f{function}.json", json.dumps(index) + "\n")


def _curve(trial: Record, no_solution: int) -> dict[int, int]:
    """Return the best cost by evaluations, from the first to the last.

    The readers find a run's start by its row for evaluation 1, but a trial knows its costs only at
    the ends of iterations. Until the first, it has a cost that no solution of the study has.
    """
    curve = {1: no_solution}
    curve |= {max(each.evaluations, 1): each.cost for each in trial.improvements if not each.broken}
    return curve | {max(trial.result["evaluations"], *curve): min(curve.values())}


def _run(curve: dict[int, int]) -> dict[str, Any]:
    found = min(curve, key=curve.__getitem__)
    return {
        "instance": 1,
        "evals": max(curve),
        "best": {"evals": found, "y": curve[found], "x": []},
    }


def _remove_earlier(folder: Path) -> None:
    """Readers take every file that they find, so none of an earlier export may stay."""
    for path in [each for pattern in OURS for each in folder.glob(pattern)]:
        path.unlink()
        with suppress(OSError):  # until it is empty
            path.parent.rmdir()
