"""Refuses a scenario whose methods cannot search its instance, and names those that can."""

from pathlib import Path

from actors.scenario.catalog import FAMILIES, applies, implementation, load_catalog
from actors.scenario.model import Scenario
from core.errors import InputError
from core.problem import Problem
from core.searcher import Algorithm, LocalSearch


def refuse_misfits(scenario: Scenario, problem: Problem) -> None:
    """Raise `InputError` if an algorithm, or a part of it, does not solve this kind of problem."""
    algorithms = [implementation(each, problem.kind) for each in scenario.algorithms]
    name = scenario.instance if isinstance(scenario.instance, Path) else "the instance"
    if (goal := scenario.stop.cost or 0) < 0 <= problem.floor:
        raise InputError(f"{name}: stop.cost is {goal}, and no cost of this instance is below 0")
    for misfit in filter(None, (each.misfit(problem.kind) for each in algorithms)):
        key, family = next(each for each in FAMILIES.items() if isinstance(misfit, each[1]))
        key = key if misfit in algorithms else f"algorithm.{key}"
        members = load_catalog()[family]
        fitting = sorted(name for name, each in members.items() if applies(each, problem.kind))
        own = "none" if family is LocalSearch else f"a plugin's, with {problem.kind} in its solves"
        raise InputError(
            f"{name}: the {misfit.noun} {misfit.name} does not apply to a {problem.kind} instance; "
            f"set {key} to one that does: {', '.join(fitting) or own}"
        )
    for misfit in algorithms if problem.knapsack_count else ():
        if not misfit.takes_knapsacks:
            raise InputError(
                f"{name}: the algorithm {misfit.name} cannot take knapsack constraints; "
                f"set algorithm to one that can: {', '.join(_taking_knapsacks(problem.kind))}"
            )


def _taking_knapsacks(kind: str) -> list[str]:
    members = (each() for each in load_catalog()[Algorithm].values())
    algorithms = (implementation(each, kind) for each in members if isinstance(each, Algorithm))
    return sorted(each.name for each in algorithms if each.takes(kind) and each.takes_knapsacks)
