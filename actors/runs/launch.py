"""From a request to a result: read, check and compile everything, and only then start actors."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic

import numpy as np
from msgspec.structs import replace

from actors.failures import Warn
from actors.job import Job, OnImprovement
from actors.master.master import Master
from actors.output import run_directory
from actors.output.compiles import announcing_compiles
from actors.output.run_directory import RunDirectory
from actors.output.warm_start import Saved, WarmStart
from actors.result import Result
from actors.runs.signals import Interrupt
from actors.scenario import cautions
from actors.scenario.catalog import load_catalog
from actors.scenario.document import Document
from actors.scenario.misfits import refuse_misfits
from actors.scenario.model import Instance, Scenario
from actors.scenario.overrides import Override
from actors.scenario.plugins import Plugin, Plugins, read_plugins
from actors.scenario.reader import Builder, read_scenario
from core import limits
from core.errors import InputError
from core.instances import load_problem
from core.members import version_for
from core.problem import BOTH, Problem
from core.problems import likely_kind

PROCESS_BYTES = 8 * 2**20
INTERPRETER_BYTES = 150 * 2**20  # Python, its libraries and the kernels, which all processes share
RUNNING_BYTES = 2**25  # what a process allocates beside its searchers: kernels, messages, output


@dataclass(frozen=True)
class RunRequest:
    document: Document
    overrides: Sequence[Override] = ()
    instance: Instance | None = None
    plugins: Sequence[Plugin] = ()
    out: Path | None = None
    new_folder: str | None = None  # without `out`: the stem of a new folder under runs/
    show_progress: bool = False
    quiet: bool = False  # whether even a compile goes unannounced
    launched: float = field(default_factory=monotonic)
    on_improvement: OnImprovement | None = None


def launch(request: RunRequest, warn: Warn, interrupt: Interrupt) -> Result:
    """Carry out a run. The result's `out` is None if its directory could not be written in full."""
    scenario, problem, plugins = load(request, warn)
    with announcing_compiles(not request.quiet):
        initial = load_initial(scenario, problem, warn)
        warm_up(scenario, problem)
    for caution in cautions.idle_settings(scenario):
        warn(caution)
    timed = scenario.colonies if scenario.stop.seconds is not None else 0
    if crowded := cautions.too_few_cores(timed, cores_for(scenario)):
        warn(crowded)

    with interrupt.listening():
        directory = _claim_directory(request, warn)
        if directory:
            directory.write_scenario(scenario, problem, initial)
            directory.write_picture(scenario, problem)
        job = Job(
            scenario,
            problem,
            warn,
            initial,
            interrupt.requested,
            directory=directory,
            show_progress=request.show_progress,
            quiet=request.quiet,
            launched=request.launched,
            plugins=plugins,
            on_improvement=request.on_improvement,
        )
        master = run_job(job)
    result = master.result
    assert result is not None
    for caution in cautions.after_a_run(scenario, result, master.accounts.uncounted):
        warn(caution)
    return replace(result, out=None) if directory and directory.failed else result


def load(request: RunRequest, warn: Warn) -> tuple[Scenario, Problem, Plugins]:
    """Read what a request names. A fault in the scenario shows before the instance is loaded."""
    catalog = load_catalog(plugins := read_plugins(request.plugins))
    scenario = read_scenario(request.document, request.overrides, catalog, warn, request.instance)
    if request.out:
        run_directory.refuse_if_taken(request.out)
    with announcing_compiles(not request.quiet):
        problem = load_problem(scenario.instance, warn, catalog.problems)
    if problem.kind != likely_kind(scenario.instance):
        scenario = Builder(request.document, catalog).scenario(scenario.instance, problem.kind)
    return scenario, problem, plugins


def run_job(job: Job) -> Master:
    """Run a job on its transport, and return its master once that is done."""
    master: Master = job.scenario.runs_on.module.run_job(job)
    return master


def cores_for(scenario: Scenario) -> int:
    """Return how many of a scenario's colonies can compute at once."""
    cores: int = scenario.runs_on.module.cores(scenario.colonies)
    return min(cores, scenario.colonies)


def load_initial(scenario: Scenario, problem: Problem, warn: Warn) -> WarmStart | None:
    if scenario.initial is None:
        return None
    if not isinstance(scenario.initial, str):
        if not scenario.initial and problem.size:
            raise InputError("initial: the assignment is empty")
        return WarmStart(
            [Saved(problem.read_solution([("initial", [*map(str, scenario.initial)])]))]
        )
    start = run_directory.read_warm_start(Path(scenario.initial), problem)
    pairs = ((start.of(n), each.name) for n, each in enumerate(scenario.colony_algorithms))
    changed = {(old.algorithm, new): None for old, new in pairs if old.pheromone}
    for old, new in (pair for pair in changed if pair[0] != pair[1]):
        warn(f"{scenario.initial}: {new} takes the solutions of {old}, but not its pheromone")
    return start


def memory_needed(scenario: Scenario, problem: Problem) -> int:
    """Estimate the bytes that all processes of a run use together."""
    overhead = PROCESS_BYTES if scenario.runs_on.forks else 0
    searchers = sum(each + overhead for each in _footprints(scenario, problem))
    return INTERPRETER_BYTES + problem.footprint() + searchers


def _footprints(scenario: Scenario, problem: Problem) -> list[int]:
    algorithms = (version_for(each, problem.kind) for each in scenario.colony_algorithms)
    return [each.footprint(problem) for each in algorithms]


def warm_up(scenario: Scenario, problem: Problem) -> None:
    """Check that the run is possible, and load its kernels and arrays for colonies to inherit."""
    refuse_misfits(scenario, problem)
    what = f"a run of {scenario.title} on this instance"
    limits.require_memory(memory_needed(scenario, problem), what)
    footprints = _footprints(scenario, problem)
    in_one_process = max(footprints) if scenario.runs_on.has_processes else sum(footprints)
    limits.require_address_space(RUNNING_BYTES + in_one_process, what)
    with limits.within_memory(what):
        for colony, footprint in enumerate(footprints[: len(scenario.algorithms)]):
            searcher = scenario.searcher(colony, problem)
            # While it exists, one searcher is measured and need not be estimated.
            limits.require_address_space(RUNNING_BYTES + in_one_process - footprint, what)
            del searcher
        if problem.kind in BOTH:
            problem.evaluate(np.zeros(problem.size, np.uint8))


def _claim_directory(request: RunRequest, warn: Warn) -> RunDirectory | None:
    if request.out:
        return RunDirectory.at(request.out, warn)
    return RunDirectory.new(request.new_folder, warn) if request.new_folder else None
