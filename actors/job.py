"""A `Job` is a run that is ready to start. It holds everything that the actors are made from."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from time import monotonic
from typing import NamedTuple

from actors.failures import Warn
from actors.output.replay_file import Recording
from actors.output.run_directory import RunDirectory
from actors.output.warm_start import WarmStart
from actors.scenario.model import Scenario
from actors.scenario.plugins import Plugins
from core.problem import Problem
from core.solution import Solution
from topologies.topology import HubTopology

Clock = Callable[[], float]  # seconds, from any origin
OnImprovement = Callable[[int, float], object]  # of the cost and the seconds


class TimeUse(NamedTuple):
    compute_seconds: float
    handling_seconds: float  # of those, what went to messages
    wait_seconds: float


class Clocks:
    """Where actors get the time from. These are the real clocks; a simulation has its own."""

    def clock_of(self, address: int) -> Clock:
        return monotonic

    def stop(self, iteration: int | None) -> list[TimeUse]:
        """End the run at an iteration, or at once. Return each colony's use of its time, if that
        is known here better than by the colonies."""
        return []


@dataclass(frozen=True)
class Job:
    scenario: Scenario
    problem: Problem
    warn: Warn
    initial: WarmStart | None = None
    interrupted: Callable[[], bool] = lambda: False  # whether the user has asked for a stop
    _: KW_ONLY
    directory: RunDirectory | None = None
    show_progress: bool = False
    quiet: bool = False  # whether an MPI rank that has to compile says nothing of it
    launched: float = field(default_factory=monotonic)  # start-up is counted from here
    plugins: Plugins = field(default_factory=Plugins)
    logs_elsewhere: bool = False  # the run has a directory, but on another machine
    sketching: bool = False  # whether colonies keep what a study needs to plot their diversity
    recording: Recording | None = None  # in a replay, what the clock decided the first time
    on_best: Callable[[Solution], None] | None = None  # called at once with each new overall best
    on_bound: Callable[[int], None] | None = None  # and with each greater lower bound
    clocks: Clocks = field(default_factory=Clocks)
    on_improvement: OnImprovement | None = None  # called in logical time; a true value ends the run

    @property
    def has_hub(self) -> bool:
        return isinstance(self.scenario.topology, HubTopology)

    @cached_property
    def has_plugin(self) -> bool:
        """Whether any of the search is a user's code."""
        parts = (self.problem, self.scenario.topology, *self.scenario.algorithms)
        return not all(type(each).__module__.startswith(("core.", "topologies.")) for each in parts)

    @property
    def sums_times(self) -> bool:
        """Whether an improvement's time is the computing of all colonies up to its iteration.

        In one process they take turns, and one may be many iterations ahead of the others. So the
        wall clock would put improvements out of their order.
        """
        scenario = self.scenario
        return scenario.runs_on.takes_turns and scenario.colonies > 1 and not scenario.free

    @property
    def logging(self) -> bool:
        return self.directory is not None or self.logs_elsewhere

    @property
    def monitored(self) -> bool:
        return self.logging or self.show_progress
