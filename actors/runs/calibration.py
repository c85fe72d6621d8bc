"""Measures this machine for a scenario, as the numbers of a `cluster` block.

All is timed in real runs that keep an event log, as a user's do.
"""

from dataclasses import replace
from pathlib import Path
from statistics import fmean, median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any, NamedTuple

from actors.failures import Warn
from actors.job import Job
from actors.master.master import Master
from actors.output.compiles import announcing_compiles
from actors.output.run_directory import RunDirectory
from actors.runs.launch import RunRequest, load, run_job, warm_up
from actors.scenario.catalog import load_catalog
from actors.scenario.cluster import Cluster
from actors.scenario.document import from_python
from actors.scenario.model import Stops
from actors.scenario.plugins import read_plugins
from actors.scenario.reader import Builder
from actors.transport import PIPES, Transport
from core.errors import InputError
from core.instances import load_problem
from core.machine import usable_cores
from core.maxsat.clause_list import formula
from core.parameters import LARGEST
from core.problem import Problem
from core.searcher import PheromoneSearcher, Searcher
from topologies.adaptive import Adaptive
from topologies.independent import Independent

SECONDS = 2.0  # of searching, for the rate
ECHO = Path(__file__).with_name("echo.py")  # a plugin, so that it reaches other MPI ranks
ECHO_SECONDS, REPEATS = 0.3, 3  # of the runs that time messages
LEAST_ITERATIONS = 1000  # or starting and stopping would outweigh a small colony's search
MOST_BYTES = 2**22  # of the message that shows the bandwidth
NOISE = 0.05  # a smaller difference between two times cannot be measured


class Calibration(NamedTuple):
    cluster: dict[str, float]
    price: float  # of a message, as `adaptive` takes it
    topology: dict[str, Any] | None  # the scenario's with that price, if it has one


def calibrate(request: RunRequest, warn: Warn) -> Calibration:
    scenario, problem, plugins = load(request, warn)
    transport = scenario.runs_on if scenario.runs_on.has_processes else PIPES
    with announcing_compiles(not request.quiet):
        warm_up(scenario, problem)
    stop = Stops(iterations=max(scenario.stop.iterations or LARGEST, LEAST_ITERATIONS))
    job = Job(replace(scenario, stop=stop), problem, warn, plugins=plugins)
    searcher = scenario.searcher(0, problem)
    largest = searcher.table.nbytes if isinstance(searcher, PheromoneSearcher) else problem.size
    size = min(max(largest, transport.probe_bytes), MOST_BYTES)
    (small, busy), (large, _) = (_round_times(transport, each) for each in (1, size))
    measured = {
        "latency": max(small - busy, 0.0),
        "bandwidth": size / max(large - small, NOISE * small),
        "overhead": (busy + _choosing(searcher, problem)) / 2,  # a round has one message each way
        "rate": measured_rate(job, PIPES, SECONDS, min(scenario.colonies, usable_cores())),
    }
    cluster = {key: float(f"{value:.3g}") for key, value in measured.items()}
    price, topology = Cluster(**cluster).price(scenario.colonies), scenario.topology  # type: ignore[arg-type]
    priced = replace(topology, price=price).resolved() if isinstance(topology, Adaptive) else None
    return Calibration(cluster, price, priced)


def measured_rate(job: Job, transport: Transport, seconds: float, copies: int = 1) -> float:
    """Return the work a second of the first colony, talking to nobody. A short run is repeated.

    Many processors slow down when their other cores are busy. So several `copies` of the colony
    may run at once, and the slowest counts, since it would set the pace.
    """
    alone = replace(
        job.scenario,
        colonies=copies,
        algorithm=job.scenario.colony_algorithms[:1],
        topology=Independent(),
        stop=Stops(iterations=job.scenario.stop.iterations, seconds=seconds),
        transport=transport.name,
        cluster=None,
    )
    work = spent = 0.0
    for seed in range(20):
        master = _run(
            replace(job, scenario=replace(alone, seed=seed)), logged=transport.has_processes
        )
        colony = min(master.accounts.colonies, key=lambda each: each.work)
        if master.result is None or colony.compute_seconds == 0 or colony.lost:
            raise InputError("there is no rate to measure, since no search took place")
        work, spent = work + colony.work, spent + master.result.seconds
        if spent > 0.8 * seconds:
            break
    return work / spent


def _round_times(transport: Transport, size: int) -> tuple[float, float]:
    """Return the seconds of a round of echoes, and those of it that a colony is busy."""
    trial, _ = _echo(transport, size, 5)  # this also opens the connections
    rounds = min(max(round(ECHO_SECONDS / trial), 20), 2000)
    seconds, busy = zip(*(_echo(transport, size, rounds) for _ in range(REPEATS)), strict=True)
    return median(seconds), median(busy)


def _echo(transport: Transport, size: int, rounds: int) -> tuple[float, float]:
    """Run two colonies that only send each other `size` bytes, and wait for the other's."""
    plugins, topology = read_plugins([ECHO]), {"name": "echo", "every": 1, "size": size}
    values = {"colonies": 2, "algorithm": "idle", "topology": topology, "transport": transport.name}
    document = from_python(values | {"stop": {"iterations": rounds}}, "calibration")
    scenario = Builder(document, load_catalog(plugins)).scenario(clauses := formula([[1]]))
    job = Job(scenario, load_problem(clauses, print), print, plugins=plugins)
    colonies = _run(job, logged=True).accounts.colonies
    busy = fmean(each.compute_seconds for each in colonies) / rounds
    return busy + fmean(each.wait_seconds for each in colonies) / rounds, busy


def _choosing(searcher: Searcher, problem: Problem) -> float:
    """Return the seconds that a colony takes to choose and pack one migrant, and to unpack one."""
    began = perf_counter()
    times: list[float] = []
    while len(times) < 20 and perf_counter() < began + 1:
        list(searcher.explore())
        before = perf_counter()
        list(map(problem.unpack, searcher.elite(1)))
        times.append(perf_counter() - before)
        list(searcher.learn(()))
    return median(times)


def _run(job: Job, logged: bool) -> Master:
    with TemporaryDirectory() as folder:
        return run_job(
            replace(job, directory=RunDirectory(Path(folder), job.warn) if logged else None)
        )
