"""Decides which of a folder's finished trials a resumed study may keep."""

import shlex
from collections.abc import Collection
from pathlib import Path

from msgspec.structs import replace

from actors.output import files
from actors.output.stored_scenarios import difference, stored_scenario
from actors.studies.plan import Cell, Plan, digest
from actors.studies.records import Manifest, Record
from core.errors import InputError, listing


class Resumption:
    """Checks stored trials against the plan, one by one, and then reports all that changed."""

    def __init__(self, path: Path, plan: Plan, stored: Manifest, redo: Collection[str]) -> None:
        self._path, self._plan, self._versions, self._redo = path, plan, stored.versions, redo
        self._seeds = set(plan.manifest.seeds)
        before = {each.name: each.checksum for each in stored.instances}
        self._other_instances = {
            each.name
            for each in plan.manifest.instances
            if before.get(each.name, each.checksum) != each.checksum
        }
        self._changes: dict[str, str] = {}  # by label
        self._recognised: dict[tuple[str, str, str], bool] = {}

    def checked(self, record: Record) -> Record:
        """Return a finished trial as it is to be stored, or raise `InputError`."""
        cell = self._plan.cell_of.get((record.label, record.instance))
        if cell is None or record.seed not in self._seeds:
            raise self._refusal(record, "is no longer in the study")
        if record.instance in self._other_instances:
            what = "the instance's content has changed; start a new study"
            raise self._refusal(record, f"had another instance, plugin or scenario: {what}")
        if change := files.changed_method(self._versions, cell.revisions):
            why = f"cannot be compared with new ones, since {change}; start a new study"
            raise self._refusal(record, why)
        if record.settings is None and self._recognises(record, cell):
            record = replace(record, settings=cell.settings, code=cell.code)
        if not cell.gave(record) and record.label not in {*self._redo, *self._changes}:
            self._changes[record.label] = self._change(record, cell)
        return record

    def refuse_changes(self) -> None:
        """Raise `InputError` if variants have changed that are not to be run again."""
        if not self._changes:
            return
        changed = self._names({*self._changes})
        needed = self._names({*self._changes, *self._redo})
        raise InputError(
            f"{self._path}: cannot resume: the finished trials of {listing(changed, len(changed))} "
            f"had another instance, plugin or scenario: "
            f"{listing(dict.fromkeys(self._changes.values()), 2)}. "
            f"To run them again and keep the others, use --redo {shlex.join(needed)}"
        )

    def _names(self, labels: set[str]) -> list[str]:
        """Name these points by their variant, unless some of its points are not among them."""
        everyone = self._plan.manifest.configurations
        partly = {each.variant for each in everyone if each.label not in labels}
        names = (
            c.label if c.variant in partly else c.variant for c in everyone if c.label in labels
        )
        return list(dict.fromkeys(names))

    def _recognises(self, record: Record, cell: Cell) -> bool:
        """Whether the cell gives a trial from before 0.3, whose fingerprint had all plugins."""
        key = record.label, record.instance, record.fingerprint
        if key not in self._recognised:
            earlier = (digest(cell.content, each) for each in self._plan.plugins.earlier_contents())
            shown_in_full = not cell.code and cell.initial is None  # by its stored scenario
            self._recognised[key] = record.fingerprint in earlier or (
                shown_in_full and self._other_setting(record, cell) is None
            )
        return self._recognised[key]

    def _change(self, record: Record, cell: Cell) -> str:
        if record.settings == cell.settings:
            return "the code of their plugin has changed"
        return self._other_setting(record, cell) or "their plugin or warm start has changed"

    def _other_setting(self, record: Record, cell: Cell) -> str | None:
        if not (stored := stored_scenario(self._path / record.scenario_file)):
            return f"{record.scenario_file} cannot be read"
        found = difference(stored, cell.scenario.resolved(), ignored=("instance", "seed"))
        return found and "{} was {}, and is now {}".format(*found)

    def _refusal(self, record: Record, why: str) -> InputError:
        trial = f"{record.label} on {record.instance} with seed {record.seed}"
        return InputError(f"{self._path}: cannot resume: the finished trial {trial} {why}")
