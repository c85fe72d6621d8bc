"""Small scenarios, and ways to run them that spare a test the start of an interpreter."""

from actors.runs.launch import RunRequest, launch
from actors.runs.signals import Interrupt
from actors.scenario.catalog import load_catalog
from actors.scenario.overrides import from_mapping
from actors.scenario.plugins import read_plugins
from actors.scenario.reader import open_scenario, read_scenario
from core.maxsat.generators import KSat
from tests.support.commands import ROOT, settings
from tests.support.oracles import as_plain

SLOWED = ROOT / "tests" / "support" / "slowed.py"
DISAGREEING = ROOT / "tests" / "support" / "disagreeing.py"
SMALL = {"generate": "ksat", "variables": 80, "clauses": 700, "hard": 40}
QUICK = settings(instance=SMALL, stop={"iterations": 20}, algorithm__local_search__steps=200)
ENDLESS = [*QUICK, *settings(stop={"iterations": 10**9})]
PLAIN = as_plain(KSat(**{k: v for k, v in SMALL.items() if k != "generate"}).generate())


def small(**changes):
    return {
        "instance": SMALL,
        "seed": 7,
        "colonies": 3,
        "algorithm": {"name": "acs_flip", "ants": 3},
        "topology": {"name": "ring_migrants", "every": 3},
        "stop": {"iterations": 20},
        "transport": "inline",
    } | changes


def run_here(scenario, *plugins, out=None):
    """As the command runs it: this process is the master, on any transport."""
    return launch(RunRequest(open_scenario(scenario), plugins=plugins, out=out), print, Interrupt())


def read(source, overrides=None, warn=print, plugins=()):
    changes = from_mapping(overrides or {})
    return read_scenario(open_scenario(source), changes, load_catalog(read_plugins(plugins)), warn)


def outcome(steps):
    """What a generator returns."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def finish(slices):
    """Run a searcher's phase to its end. Returns how often it paused."""
    return sum(1 for _ in slices)


def iterate(searcher, iterations=1):
    for _ in range(iterations):
        finish(searcher.explore())
        finish(searcher.learn(()))
    return searcher
