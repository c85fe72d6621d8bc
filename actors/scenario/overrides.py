"""Changes to a scenario by dotted key: `--set`, `overrides`, and a study's variants and grid."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from actors.failures import Warn
from actors.scenario.catalog import FAMILIES, Catalog
from actors.scenario.cluster import PRESETS
from actors.scenario.document import Document, Place, from_python
from actors.scenario.model import Scenario
from core.errors import InputError, spelled
from core.parameters import Choice, Parameters, declarations

NAMED_BY_A_WORD = ("topology", "algorithm", "local_search")  # `topology: independent` will do


class Override(NamedTuple):
    key: str
    value: Document


def from_mapping(changes: Mapping[str, Any]) -> list[Override]:
    return [Override(key, from_python(changes[key], f"overrides[{key!r}]")) for key in changes]


class Editor:
    """Applies overrides to a scenario's document, and records where each new value came from."""

    def __init__(self, document: Document, catalog: Catalog, warn: Warn) -> None:
        self._document, self._catalog, self._warn = document, catalog, warn

    def apply(self, override: Override, if_known: bool = False) -> bool:
        """Set a dotted key, and return whether it was set. `if_known` skips choices without it."""
        self._value, self._if_known = override.value, if_known
        keys = override.key.split(".")
        if not all(keys):
            raise self._error(f'"{override.key}" is not a dotted key like topology.every')
        if keys[-1] in NAMED_BY_A_WORD and isinstance(override.value.data, str):
            keys.append("name")
        return self._set(self._document.data, (), keys, Scenario)

    def _set(self, block: Any, place: Place, keys: list[str], default: Any) -> bool:
        """Set `keys` inside a block, whose class is `default` unless the block names another."""
        if isinstance(block, list):
            return self._set_in_list(block, place, keys, default)
        if not isinstance(block, dict):
            raise self._error(f"{place[-1]} is a plain value, with no {keys[0]} inside it")
        family, key = FAMILIES.get(_key_of(place)), keys[0]
        owner = self._member(family, block.get(family.selector, default)) if family else default
        declared = declarations(owner).get(key) if isinstance(owner, type) else None
        if self._if_known and family and owner and not declared and key != family.selector:
            return False
        if family and not keys[1:]:
            self._drop_keys(family, owner, block, key)
        block.setdefault(key, None)
        inner = declared.default if declared else None
        inner = type(inner) if isinstance(inner, Parameters) else inner
        inner = inner.get("name") if isinstance(inner, dict) else inner
        return self._descend(block, (*place, key), keys[1:], inner)

    def _set_in_list(self, entries: list[Any], place: Place, keys: list[str], default: Any) -> bool:
        """Set `keys` inside a list: in one entry if the first key is a number, and else in all."""
        if not keys[0].isdecimal():
            places = [(*place, position) for position in range(len(entries))]
            taken = [self._descend(entries, each, keys, default) for each in places]
            return any(taken)
        if int(keys[0]) >= len(entries):
            last = len(entries) - 1
            raise self._error(f"{place[-1]} has the entries 0 to {last}, and no {keys[0]}")
        return self._descend(entries, (*place, int(keys[0])), keys[1:], default)

    def _descend(self, block: Any, place: Place, keys: list[str], default: Any) -> bool:
        slot = place[-1]
        if not keys:
            self._document.put(place, self._value)
            return True
        if block[slot] is None:
            block[slot] = {}
        elif isinstance(block[slot], str) and _key_of(place) in NAMED_BY_A_WORD:
            block[slot] = {"name": block[slot]}
        elif place == ("cluster",) and (preset := spelled(str(block[slot]), PRESETS)) in PRESETS:
            block[slot] = dict(PRESETS[preset])
        return self._set(block[slot], place, keys, default)

    def _member(self, family: type[Choice], name: object) -> type | None:
        members = self._catalog[family]
        return name if isinstance(name, type) else members.get(spelled(str(name), members))

    def _keeps(self, family: type[Choice], old: Any, new: Any, key: str) -> bool:
        """Return whether a key stays when a name changes. One that neither has on a formula may be
        another kind's, and only then are the other kinds imported."""
        if key in declarations(new) or (old and key in declarations(old)):
            return key in declarations(new)
        return any(key in declarations(each) for each in self._catalog[family].namesakes(new.name))

    def _drop_keys(self, family: type[Choice], owner: Any, block: dict[str, Any], key: str) -> None:
        """Drop the keys that the new value excludes, and those that a newly named choice lacks."""
        if owner and key in owner.exclusive and self._value.data is not None:
            for other in owner.exclusive:
                block.pop(other, None)
        if key == family.selector and (chosen := self._member(family, self._value.data)):
            lacking = [k for k in block if k != key and not self._keeps(family, owner, chosen, k)]
            dropped = list(filter(self._catalog[family].have_key, lacking))
            for each in dropped:
                del block[each]
            if dropped:
                origin, keys = self._value.origin(()), ", ".join(dropped)
                self._warn(f"{origin}: dropped {keys}, which {self._value.data} lacks")

    def _error(self, message: str) -> InputError:
        return self._value.error((), message)


def _key_of(place: Place) -> str:
    """Return the last key on the way to a block, skipping positions in lists."""
    return next((key for key in reversed(place) if isinstance(key, str)), "")
