"""Groups runs that differ only in their seed, and sums up each group."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from actors.lab.folders import Run
from actors.output.listing import inline_yaml
from actors.output.run_directory import VIOLATIONS
from actors.output.terminal import printable
from actors.output.violations_file import read_violations
from core.errors import InputError, listing

DIFFERENCES = 3  # that a group's label names
LEAST_SATISFIED = 3  # constraints that are named


class Group(NamedTuple):
    label: str  # what sets it apart from the other groups
    runs: list[Run]


class Satisfaction(NamedTuple):
    """How often each constraint was satisfied, in the sampled solutions of some runs."""

    constraints: int
    solutions: int
    steps: list[tuple[int, float]]  # sorted: from this many constraints on, the share is this
    least: list[tuple[str, float]]  # the names and shares of the least satisfied


def settings_of(run: Run) -> dict[str, str]:
    """Return a run's values by dotted key, less its seed."""
    return {key: value for key, value in _flat(run.scenario, "") if key != "seed"}


def grouped(runs: Sequence[Run]) -> list[Group]:
    groups: dict[tuple[tuple[str, str], ...], list[Run]] = {}
    for run in runs:
        groups.setdefault(tuple(sorted(settings_of(run).items())), []).append(run)
    settings = [settings_of(members[0]) for members in groups.values()]
    return [
        Group(_label(own, settings) or title_of(members[0].scenario), members)
        for own, members in zip(settings, groups.values(), strict=True)
    ]


def title_of(scenario: Mapping[str, Any]) -> str:
    """Say in a few words what a stored scenario runs."""
    if not (values := dict(_flat(scenario, ""))):
        return ""
    keys = (each for each in values if each.startswith("algorithm.") and each.endswith(".name"))
    algorithms = listing(dict.fromkeys(values[key] for key in keys if "local_search" not in key))
    instance = values.get("instance.generate") or values.get("instance", "").rpartition("/")[2]
    count = values.get("colonies")
    colonies = "1 colony" if count == "1" else f"{count} colonies"
    return f"{colonies} of {algorithms}, {values.get('topology.name')}, on {instance}"


def satisfaction(runs: Sequence[Run]) -> Satisfaction | None:
    """Runs have no counts until they end, nor if they are of release 0.2 or have no constraints."""
    stored = []
    for run in runs:
        with suppress(InputError):
            stored.append(read_violations(run.folder / VIOLATIONS))
    if not (stored := [each for each in stored if each.constraints == stored[0].constraints]):
        return None
    places, counts = map(np.concatenate, zip(*(each.by_place() for each in stored), strict=True))
    violated, position = np.unique(places, return_inverse=True)
    solutions, constraints = sum(each.solutions for each in stored), stored[0].constraints
    shares = 1 - np.bincount(position, counts) / solutions
    order = np.argsort(shares, kind="stable")
    levels, starts = np.unique(shares[order].round(3), return_index=True)
    steps = list(zip(starts.tolist(), levels.tolist(), strict=True))
    steps += [(len(shares), 1.0)] * (len(shares) < constraints)
    names = {place: name for each in stored for place, name in each.names.items()}
    named = (each for each in order if violated[each] in names)
    least = [
        (printable(names[violated[n]]), float(shares[n]))
        for n, _ in zip(named, range(LEAST_SATISFIED), strict=False)
    ]
    return Satisfaction(constraints, solutions, steps, least)


def _label(own: dict[str, str], everyones: list[dict[str, str]]) -> str:
    """Name the values that another group has otherwise. A key that only some have follows from a
    choice of theirs, so it comes last."""
    keys = [key for key in own if any(each.get(key, own[key]) != own[key] for each in everyones)]
    keys = keys or [key for key in own if any(key not in each for each in everyones)]
    keys.sort(key=lambda each: each.removesuffix(".name").removesuffix(".generate").count("."))
    words = [f"{key.removesuffix('.name')}: {own[key]}" for key in keys[:DIFFERENCES]]
    return ", ".join(words + ["…"] * (len(keys) > DIFFERENCES))


def _flat(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, list) and value and all(isinstance(each, Mapping) for each in value):
        value = dict(enumerate(value))
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _flat(inner, f"{key}.{name}" if key else str(name))
    else:
        yield printable(key), printable(inline_yaml(value))
