"""Stored scenarios as plain data, which needs neither their plugins nor their instance."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from actors.output.listing import inline_yaml
from actors.scenario.document import from_file
from core.errors import InputError


def stored_scenario(path: Path) -> dict[str, Any]:
    """Return the scenario in a folder of results. It is empty if its file is lost or damaged."""
    try:
        data = from_file(path).data
    except InputError:
        return {}
    return data if isinstance(data, dict) else {}


def difference(
    one: Mapping[str, Any], other: Mapping[str, Any], ignored: Collection[str] = ()
) -> tuple[str, str, str] | None:
    """Return the first dotted key on which two scenarios differ, with its value in each."""
    for key in (each for each in {**one, **other} if each not in ignored):
        ours, theirs = one.get(key), other.get(key)
        if isinstance(ours, Mapping) and isinstance(theirs, Mapping):
            if inner := difference(ours, theirs):
                return f"{key}.{inner[0]}", inner[1], inner[2]
        elif _plain(ours) != _plain(theirs):
            return key, inline_yaml(ours), inline_yaml(theirs)
    return None


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value
