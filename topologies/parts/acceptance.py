"""Acceptance rules: what a colony keeps of the parcels that have arrived."""

from collections.abc import Iterable

import numpy as np

from core.solution import Solution
from topologies.parts.parcels import Arrivals, Home, Intake, Migrant, with_table


def migrants_in(arrivals: Arrivals) -> list[Migrant]:
    return [Migrant(sender, each) for sender in arrivals for each in arrivals[sender].solutions]


def ranked(migrants: Iterable[Migrant]) -> tuple[Migrant, ...]:
    """Sort migrants, best first. Ties break by colony number."""
    return tuple(sorted(migrants, key=lambda each: (each[1].broken, each[1].cost, each[0])))


def always(arrivals: Arrivals, count: int = 1) -> Intake:
    """Accept the best `count` solutions that arrived, however poor."""
    return Intake(ranked(migrants_in(arrivals))[:count])


def if_better(home: Home, arrivals: Arrivals, count: int = 1) -> Intake:
    """Accept the best `count` solutions that arrived, if they beat the colony's best so far."""
    best = always(arrivals, count).migrants
    return Intake(tuple(each for each in best if each.solution.beats(home.searcher.best)))


def best_of_both(home: Home, own: Iterable[Solution], arrivals: Arrivals, count: int = 1) -> Intake:
    """Accept the best `count` among the colony's `own` solutions and those that arrived."""
    own_migrants = [Migrant(home.number, each) for each in own]
    return Intake(ranked(own_migrants + migrants_in(arrivals))[:count])


def if_different(home: Home, arrivals: Arrivals, distance: float, count: int = 1) -> Intake:
    """Accept the best `count` among the arrivals that differ from the colony's best so far in at
    least the share `distance` of the variables."""
    own, least = home.searcher.best, max(distance * home.size, 1)
    far = (
        m for m in migrants_in(arrivals) if own is None or home.distance(m.solution, own) >= least
    )
    return Intake(ranked(far)[:count])


def blended(home: Home, arrivals: Arrivals, blend: float) -> Intake:
    """Move the colony's table by the share `blend` towards the mean of the tables that arrived."""
    if not arrivals:
        return Intake()
    theirs = np.mean([parcel.pheromone() for parcel in arrivals.values()], axis=0)
    table = (1 - blend) * with_table(home.searcher).table.ravel() + blend * theirs
    return Intake(table=table, table_from=tuple(arrivals))
