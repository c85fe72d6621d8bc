"""A small study, and ways to plan and run it in the test's own process."""

import csv
from pathlib import Path

from actors.runs.signals import Interrupt
from actors.scenario.overrides import from_mapping
from actors.studies.running.planner import Planner
from actors.studies.running.runner import StudyRequest, run_study
from tests.support.scenarios import SMALL


def small_study(**changes):
    return {
        "scenario": {"colonies": 3, "algorithm": {"ants": 2}, "stop": {"iterations": 12}},
        "instances": [SMALL],
        "seeds": 3,
        "variants": {"ring": {"topology": "ring_migrants"}, "hub": {"topology": "synchronous"}},
        "vary": {"topology.every": [1, 4]},
    } | changes


def plan(study, overrides=None, instances=(), warn=print):
    return Planner(study, from_mapping(overrides or {}), instances, (), warn).plan()


def study_here(study, out="out", **options):
    return run_study(StudyRequest(study, out=Path(out), **options), print, Interrupt())


def table(path):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
