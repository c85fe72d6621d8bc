"""An ant algorithm in plain NumPy: the user's two rules, and the colony that runs them."""

from collections.abc import Generator, Sequence
from copy import copy
from dataclasses import Field, FrozenInstanceError
from inspect import get_annotations
from typing import Any, ClassVar, NamedTuple

import numpy as np

from core.ants.counts import WithAnts
from core.arrays import Floats, Integers
from core.errors import excerpt
from core.parameters import declarations, parameter
from core.plain_problem import checked_values
from core.plugins.contracts import COUNT, broken_contract, is_count
from core.problem import BOTH, Problem, domains_of
from core.problems import kind_named
from core.searcher import LocalSearch, PheromoneSearcher, Seed, Slices
from core.solution import Solution
from core.work import PER_CALL


class Ant(NamedTuple):
    """A solution, as an ant rule sees it."""

    values: Integers
    cost: int
    broken: int  # the hard constraints that it violates


class AntRule(WithAnts):
    """The base of a user's ant algorithm. Each colony has a copy, with `problem` and `memory`."""

    solves = BOTH
    problem: ClassVar[Any]
    memory: ClassVar[dict[Any, Any]]
    work: ClassVar[Any] = 0  # a rule may add to its copy's; see `core.work`
    local_search: LocalSearch = parameter("none", "the search that improves each solution")

    def __init_subclass__(cls) -> None:
        """Let `ants = 20` change an inherited default, as a reader would expect it to."""
        annotations = get_annotations(cls)
        for base in (each for each in cls.__bases__ if issubclass(each, AntRule)):
            for key, declared in declarations(base).items():
                if key in vars(cls) and not isinstance(value := vars(cls)[key], Field):
                    annotations[key] = declared.kind
                    setattr(cls, key, parameter(value, *declared[3:]))
        cls.__annotations__ = annotations
        super().__init_subclass__()
        cls.__setattr__ = _set_work  # type: ignore[method-assign, assignment]

    def construct(self, table: Floats, rng: np.random.Generator) -> Any:
        """Return one ant's values, one for each variable."""
        raise NotImplementedError(f"the ant rule {self.name} must define construct")

    def update(self, table: Floats, ants: list[Ant], best: Ant) -> None:
        """Change the table in place. `ants` are this iteration's, best first, with any accepted
        migrants in place of the best. `best` is the colony's best so far."""
        raise NotImplementedError(f"the ant rule {self.name} must define update")

    def first_table(self) -> Floats:
        """Return the pheromone at the start: 1 for each value of each variable."""
        domains = domains_of(self.problem)
        return (np.arange(domains.max(initial=2)) < domains[:, None]).astype(float)

    def create(self, problem: Problem, seed: Seed) -> "RuleColony":
        own = copy(self)
        vars(own).update(problem=problem, memory={})
        return RuleColony(own, problem, seed)

    def footprint(self, problem: Problem) -> int:
        return super().footprint(problem) + 24 * problem.size * int(
            domains_of(problem).max(initial=2)
        )


def _set_work(rule: AntRule, name: str, value: Any) -> None:
    """Set the one attribute of a rule that may change."""
    if name != "work" or name in declarations(type(rule)):
        raise FrozenInstanceError(f"cannot set self.{name}; keep what changes in self.memory")
    if not is_count(value):
        raise ValueError(f"work must be {COUNT}, not {excerpt(value)}")
    vars(rule)["work"] = value


class RuleColony(PheromoneSearcher):
    def __init__(self, rule: AntRule, problem: Problem, seed: Seed) -> None:
        self._rule, self._problem, self._domains = rule, problem, domains_of(problem)
        self._rng = np.random.default_rng(seed)
        search, kind = rule.local_search, kind_named(problem.kind)
        self._local_search = None if search.name == "none" else kind.improver(problem, seed, search)
        self._ants: list[Solution] = []
        self._start: Solution | None = None
        self.table = np.array(rule.first_table(), float, order="C")
        if self.table.ndim != 2:
            raise broken_contract(rule.first_table, "must return an array with rows and columns")

    @property
    def work(self) -> int:  # type: ignore[override]
        searching = self._local_search.work if self._local_search else 0
        evaluating = self.evaluations * (self._problem.evaluation_work + 10 * PER_CALL)
        return searching + evaluating + (int(self._rule.work) if self.counts_work() else 0)

    def counts_work(self) -> bool:
        return "work" in vars(self._rule) and "work" not in declarations(type(self._rule))

    def explore(self) -> Slices:
        self._ants, construct = [], self._rule.construct
        for _ in range(self._rule.ants):
            start, self._start = self._start, None
            made = self._problem.unpack(start) if start else construct(self.table, self._rng)
            try:
                values = checked_values(made, self._domains)
            except ValueError as error:
                raise broken_contract(construct, f"must return {error}") from None
            self.evaluations += 1
            self._ants.append((yield from self._improved(values)))
            self.note(self._ants[-1])
            yield

    def _improved(self, values: Integers) -> Generator[None, None, Solution]:
        if (search := self._local_search) is None:
            return self._problem.evaluate(values)
        for _ in search.improve_one(values):
            self.flips = search.flips
            self.note(search.best)
            yield
        self.flips = search.flips
        solution: Solution = search.elite(1)[0]
        return solution

    def learn(self, arrivals: Sequence[Solution]) -> Slices:
        own = self.elite(len(self._ants))
        ants = [*arrivals, *(each for each in own[1:] if each not in arrivals)] if arrivals else own
        for each in ants:
            self.adopt(each)
        assert self.best is not None
        update: Any = self._rule.update
        value = update(self.table, list(map(self._as_ant, ants)), self._as_ant(self.best))
        if isinstance(value, np.ndarray) and value is not self.table:
            raise broken_contract(update, "must change the table in place, and not return another")
        if not 0 <= self.table.min(initial=0) <= self.table.max(initial=0) < np.inf:
            raise broken_contract(update, "must leave the pheromone finite, and not below 0")
        yield from ()

    def start_from(self, solution: Solution) -> None:
        """Give the next ant this solution, instead of letting it construct one."""
        self._start = solution

    def elite(self, count: int) -> list[Solution]:
        return sorted(self._ants, key=lambda each: each.rank)[:count]

    def ants(self) -> list[Solution]:
        return self._ants

    def absorb(self, ants: Sequence[Solution]) -> None:
        self._ants = list(ants)

    def _as_ant(self, solution: Solution) -> Ant:
        return Ant(self._problem.unpack(solution).astype(np.int64), solution.cost, solution.broken)
