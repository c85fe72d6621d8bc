"""Groups runs that differ only in their seed, and sums up each group."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from actors.lab.folders import Run
from actors.output.listing import inline_yaml
from actors.output.run_directory import VIOLATIONS
from actors.output.terminal import printable
from actors.output.violations_file import read_violations
from core.errors import InputError, listing

ALGORITHM = re.compile(r"algorithm(\.\d+)?(\.name)?")  # the keys that name one
CHECKSUM_DIGITS = 8
LEAST_SATISFIED = 3  # constraints that are named


class Group(NamedTuple):
    label: str  # what sets it apart from the other groups
    runs: list[Run]


class Satisfaction(NamedTuple):
    """How often each constraint was satisfied, in the sampled solutions of some runs."""

    constraints: int
    steps: list[tuple[int, float]]  # sorted: from this many constraints on, the share is this
    least: list[tuple[str, float]]  # the names and shares of the least satisfied


def settings_of(run: Run) -> dict[str, str]:
    """Return a run's values by dotted key, less its seed."""
    return {key: value for key, value in _flat(run.scenario, "") if key != "seed"}


def grouped(checksums: Mapping[Run, str]) -> list[Group]:
    """Group runs, each given with its instance's checksum if that is known yet."""
    alike: dict[frozenset[tuple[str, str]], list[Run]] = {}
    for run in checksums:
        alike.setdefault(frozenset(settings_of(run).items()), []).append(run)
    groups: list[tuple[dict[str, str], list[Run]]] = []
    for runs in alike.values():
        contents = dict.fromkeys(checksums[run] for run in runs)
        if len(contents.keys() - {""}) < 2:
            groups.append((settings_of(runs[0]), runs))
            continue
        for content in contents:  # the instance's file has changed between the runs
            own = settings_of(runs[0]) | {"checksum": content[:CHECKSUM_DIGITS] or "not known"}
            groups.append((own, [run for run in runs if checksums[run] == content]))
    everyones = [settings for settings, _ in groups]
    return [
        Group(_label(own, everyones) or title_of(runs[0].scenario), runs) for own, runs in groups
    ]


def title_of(scenario: Mapping[str, Any], with_seed: bool = False) -> str:
    """Say in a few words what a stored scenario runs."""
    values = dict(_flat(scenario, ""))
    algorithms = listing(dict.fromkeys(values[key] for key in values if ALGORITHM.fullmatch(key)))
    instance = values.get("instance.generate") or values.get("instance", "").rpartition("/")[2]
    count, seed = values.get("colonies"), values.get("seed")
    colonies = "1 colony" if count == "1" else count and f"{count} colonies"
    parts = [
        " of ".join(filter(None, [colonies, algorithms])),
        values.get("topology.name", values.get("topology")),
        instance and f"on {instance}",
        seed and f"seed {seed}" * with_seed,
    ]
    return ", ".join(filter(None, parts))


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
    named = islice((each for each in order if violated[each] in names), LEAST_SATISFIED)
    least = [(printable(names[violated[n]]), float(shares[n])) for n in named]
    return Satisfaction(constraints, steps, least)


def _label(own: dict[str, str], everyones: list[dict[str, str]]) -> str:
    """Name values until they set a group apart from every other, the outermost keys first. An
    ellipsis stands for any further differences."""

    def depth(key: str) -> int:
        return key.removesuffix(".name").removesuffix(".generate").count(".")

    keys = sorted((k for k in own if any(e.get(k) != own[k] for e in everyones)), key=depth)
    named, alike = [], [each for each in everyones if each is not own]
    for key in keys:
        if any(each.get(key) != own[key] for each in alike):
            named.append(key)
            alike = [each for each in alike if each.get(key) == own[key]]
    has_more = any(e.get(k, own[k]) != own[k] for k in keys if k not in named for e in everyones)
    return ", ".join(
        [f"{key.removesuffix('.name')}: {own[key]}" for key in named] + ["…"] * has_more
    )


def _flat(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, list) and value and all(isinstance(each, Mapping) for each in value):
        value = dict(enumerate(value))
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _flat(inner, f"{key}.{name}" if key else str(name))
    else:
        yield printable(key), printable(inline_yaml(value))
