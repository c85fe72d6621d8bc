"""The rule of thumb of the findings: which topology to choose, after one run of silent colonies."""

from math import inf

from actors.studies.records import Record

SILENCE, RARE, FREQUENT = "independent", "ring_10", "ring_2"  # as the map's studies call them
CONVERGED = 0.25  # the entropy below which a colony's pheromone has made up its mind
CHEAP = 5  # messages in the time of an iteration


def choice(pilot: Record, price: float) -> str:
    """`price` is that of a message, in seconds."""
    seconds = pilot.result["seconds"]
    messages_an_iteration = seconds / max(pilot.result["iterations"], 1) / price
    entropies = [each.entropy for each in pilot.diversity if each.entropy is not None]
    if messages_an_iteration < 1 or min(entropies, default=-inf) > CONVERGED:
        return SILENCE
    still_improving = pilot.result["best_seconds"] > seconds / 2
    return FREQUENT if still_improving and messages_an_iteration >= CHEAP else RARE
