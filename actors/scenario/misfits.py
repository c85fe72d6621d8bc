"""Refuses a scenario whose methods cannot search its instance, and names those that can."""

from pathlib import Path
from typing import Any

from actors.scenario.catalog import FAMILIES, load_catalog
from actors.scenario.model import Scenario
from core.errors import InputError
from core.members import version_for
from core.parameters import Choice
from core.problem import Problem
from core.problems import kind_named
from core.searcher import Algorithm


def refuse_misfits(scenario: Scenario, problem: Problem) -> None:
    """Raise `InputError` if an algorithm, or a part of it, does not solve this kind of problem."""
    algorithms = [version_for(each, problem.kind) for each in scenario.algorithms]
    name = scenario.instance if isinstance(scenario.instance, Path) else "the instance"
    if (goal := scenario.stop.cost or 0) < 0 <= problem.floor:
        raise InputError(f"{name}: stop.cost is {goal}, and no cost of this instance is below 0")
    for misfit in filter(None, (each.misfit(problem.kind) for each in algorithms)):
        key, family = next(each for each in FAMILIES.items() if isinstance(misfit, each[1]))
        key = key if misfit in algorithms else f"algorithm.{key}"
        fitting = [each.name for each in _fitting(family, problem.kind)]
        own = f"a plugin's, with {problem.kind} in its solves"
        raise InputError(
            f"{name}: the {misfit.noun} {misfit.name} does not apply to a {problem.kind} instance; "
            f"set {key} to one that does: {', '.join(fitting) or own}"
        )
    kind = kind_named(problem.kind)
    for misfit in algorithms:
        if obstacle := kind.obstacle(misfit, problem):
            others = _fitting(Algorithm, problem.kind)
            able = (each.name for each in others if not kind.obstacle(each(), problem))
            raise InputError(
                f"{name}: the algorithm {misfit.name} cannot take {obstacle}; "
                f"set algorithm to one that can: {', '.join(able)}"
            )


def _fitting(family: type[Choice], kind: str) -> list[Any]:
    return list(load_catalog()[family].fitting(kind).values())
