"""The daemon actions of Benhaddad and Bourahla (2018, section 8.3)."""

from typing import NamedTuple

from core.arrays import Rng
from core.compiling.jit import implements, inline, span
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import GAINS, State, flip
from core.maxsat.local_searches import search, tabu
from core.methods.local_searches import steps
from core.parameters import borrowed
from core.searcher import LocalSearch


class DaemonsState(NamedTuple):
    steps: int
    tabu_state: tabu.TabuState


class Daemons(LocalSearch):
    """Runs a short tabu search. Then, from its best solution, flips any variable of a falsified
    clause if that lowers the cost."""

    name = "daemons"
    steps: int = steps(30)
    tenure: int = borrowed(tabu.Tabu, "tenure")

    def prepare(self, formula: Formula) -> DaemonsState:
        return DaemonsState(self.steps + 1, tabu.Tabu(tenure=self.tenure).prepare(formula))


@implements(search.start, DaemonsState)
def start(daemons: DaemonsState, formula: Clauses, state: State) -> None:
    search.start(daemons.tabu_state, formula, state)


@implements(search.step, DaemonsState)
def step(daemons: DaemonsState, formula: Clauses, state: State, rng: Rng) -> None:
    if state.now.steps < daemons.steps - 1:
        search.step(daemons.tabu_state, formula, state, rng)
    else:
        improve_solution(formula, state)


@inline
def improve_solution(formula: Clauses, state: State) -> None:
    """Return to the best assignment, and make each flip in a falsified clause that gains."""
    for variable in range(len(state.values)):
        if state.values[variable] != state.best[variable]:
            flip(formula, state, variable, GAINS)
    for index in range(len(state.clauses)):
        for position in span(formula.starts, index):
            if state.clauses[index].true:
                break
            if state.gain[formula.literals[position] >> 1] > 0:
                flip(formula, state, formula.literals[position] >> 1, GAINS)
