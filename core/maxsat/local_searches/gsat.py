"""GSAT (Ibri 2003, chapter 1): tabu search with no memory."""

from core.maxsat.formula import Formula
from core.maxsat.local_searches.tabu import Tabu, TabuState
from core.methods.local_searches import steps
from core.searcher import LocalSearch


class Gsat(LocalSearch):
    """Flips the variable with the best gain, even if that is a loss."""

    name = "gsat"
    steps: int = steps(1000)

    def prepare(self, formula: Formula) -> TabuState:
        return Tabu(steps=self.steps, tenure=0).prepare(formula)
