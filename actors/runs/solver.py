"""The search behind `actors.solve`: colonies, as many as there are cores."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from time import monotonic

from actors.job import Job
from actors.master import results
from actors.output import terminal
from actors.output.compiles import announcing_compiles
from actors.runs.launch import memory_needed, run_job, warm_up
from actors.runs.solver_output import Answer, SolverOutput
from actors.scenario.catalog import load_catalog
from actors.scenario.cautions import too_few_cores
from actors.scenario.document import from_python
from actors.scenario.model import Scenario
from actors.scenario.reader import Builder
from actors.transport import INLINE, PIPES
from core import machine
from core.compiling.jit import watching_compiles
from core.instances import load_problem
from core.parameters import LARGEST
from core.problem import Assignment, Problem, assignment_text
from core.problems import kind_named
from core.searcher import Algorithm
from core.solution import Solution


@contextmanager
def time_limit(deadline: float | None) -> Iterator[None]:
    """Raise SIGALRM at a time on the monotonic clock, which all compiling inside puts off."""
    left = 0.0

    def pause() -> None:
        nonlocal left
        left, _ = signal.setitimer(signal.ITIMER_REAL, 0)

    def resume() -> None:
        signal.setitimer(signal.ITIMER_REAL, left)  # 0 sets no alarm

    if deadline is not None:
        signal.setitimer(signal.ITIMER_REAL, max(deadline - monotonic(), 1e-6))
    with announcing_compiles(), watching_compiles(pause, resume):
        yield


def scenario_for(problem: Problem, cores: int, seed: int) -> Scenario:
    """The scenario that the problem's kind asks for."""
    blocks = kind_named(problem.kind).solver(problem) | {"seed": seed, "colonies": cores}
    blocks |= {} if cores > 1 else {"transport": INLINE.name, "topology": None}
    own = blocks.pop("algorithm") if isinstance(blocks["algorithm"], Algorithm) else None
    document = from_python(blocks | {"stop": {"iterations": LARGEST}}, "solve")
    scenario = Builder(document, load_catalog()).without_instance(problem.kind)
    return replace(scenario, algorithm=(own,)) if own else scenario


def search(file: Path, cores: int | None, seed: int, output: SolverOutput) -> None:
    """Search until a proof or a failure. On a signal or at the time limit, `output` exits."""
    problem = load_problem(file, terminal.warn)
    colonies = cores or min(machine.usable_cores(), PIPES.most_colonies)
    scenario = scenario_for(problem, colonies, seed)
    room = 0.8 * machine.usable_memory()
    while not cores and scenario.colonies > 1 and memory_needed(scenario, problem) > room:
        scenario = scenario_for(problem, scenario.colonies // 2, seed)
    if crowded := too_few_cores(scenario.colonies, machine.usable_cores()):
        terminal.warn(crowded)
    warm_up(scenario, problem)

    def on_best(best: Solution) -> None:
        output.announce(best.feasible_cost, lambda: _as_text(*results.answer(problem, best)))

    def on_bound(bound: int | None) -> None:
        if bound is not None and bound > problem.floor:
            output.announce_bound(bound)

    job = Job(scenario, problem, terminal.warn, on_best=on_best, on_bound=on_bound)
    result = run_job(job).result
    assert result is not None
    if result.stopped_by == "failure" and result.cost is None:
        raise RuntimeError("the search failed before it found a solution")
    on_bound(result.lower_bound)
    output.announce(result.cost, lambda: _as_text(result.status, result.cost, result.assignment))


def _as_text(status: str, cost: int | None, assignment: Assignment | None) -> Answer:
    return status, cost, assignment_text(assignment)
