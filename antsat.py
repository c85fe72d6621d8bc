"""The public Python names of antsat, which docs/python.md describes. None imports numba."""

import sys
from importlib import import_module
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))  # a user's script may have an actors.py beside it
import_module("actors")
del sys.path[0]

from actors.admit import Admission, Decision
from actors.report import load_study
from actors.run import InputError, InputWarning, Result, formula, run, run_async
from actors.scenario.catalog import declared_parameters
from actors.study import study
from core.plugins.ant_rule import AntRule
from core.plugins.user_problem import UserProblem
from core.searcher import Algorithm, Searcher
from topologies import Graph, Home, Intake, Parcel, Periodic, parameter
from topologies.parts.acceptance import always, best_of_both, if_better

__version__ = "0.3.0"
__all__ = [
    "Admission", "Algorithm", "AntRule", "Decision", "Graph", "Home", "InputError", "InputWarning",
    "Intake", "Parcel", "Periodic", "Result", "Searcher", "UserProblem", "always", "best_of_both",
    "declared_parameters", "formula", "if_better", "load_study", "parameter", "run", "run_async",
    "study",
]  # fmt: skip
