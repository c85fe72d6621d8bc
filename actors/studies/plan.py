"""A study that has been checked from end to end, and the trials that it consists of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple

from actors.output.warm_start import WarmStart
from actors.scenario.model import Scenario
from actors.scenario.plugins import Plugins
from actors.studies.records import Key, Manifest, Record
from core.plugins.user_problem import UserProblem


def digest(text: str, more: bytes = b"") -> str:
    return sha256(text.encode(errors="replace") + more).hexdigest()[:16]


class Cell(NamedTuple):
    """One configuration on one instance. Its trials differ only in the seed."""

    label: str
    instance: str
    scenario: Scenario
    initial: WarmStart | None
    fingerprint: str
    revisions: Mapping[str, str] = {}  # of its methods
    content: str = ""  # its scenario as JSON, with checksums for its instance and warm start
    code: str = ""  # a digest of the plugins that it uses, if any

    @property
    def settings(self) -> str:
        return digest(self.content)

    def gave(self, record: Record) -> bool:
        """Whether a stored trial ran with these settings and this code."""
        return (record.settings, record.code) == (self.settings, self.code)

    @property
    def runs_alone(self) -> bool:
        """Whether no other trial may run beside it, because the clock or real processes matter."""
        return self.scenario.runs_on.forks or self.scenario.depends_on_clock

    @property
    def timed(self) -> bool:
        """Whether its budget or its speed-up is measured by a clock."""
        return self.scenario.runs_on.forks or self.scenario.stop.seconds is not None


class Trial(NamedTuple):
    cell: int  # its place in `Plan.cells`
    seed: int


@dataclass(frozen=True)
class Plan:
    manifest: Manifest
    cells: list[Cell]  # instance after instance
    plugins: Plugins
    users_problems: list[type[UserProblem]]

    def __len__(self) -> int:
        return len(self.cells) * len(self.manifest.seeds)

    def trials(self) -> Iterator[Trial]:
        """Yield all trials. Configurations change fastest, so a study cut short is balanced."""
        width = len(self.manifest.configurations)
        for first in range(0, len(self.cells), width):
            for seed in self.manifest.seeds:
                yield from (Trial(cell, seed) for cell in range(first, first + width))

    def key(self, trial: Trial) -> Key:
        cell = self.cells[trial.cell]
        return cell.label, cell.instance, trial.seed

    @cached_property
    def cell_of(self) -> dict[tuple[str, str], Cell]:
        return {(cell.label, cell.instance): cell for cell in self.cells}
