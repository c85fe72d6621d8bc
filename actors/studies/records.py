"""What a study stores: one manifest, and a record for each trial."""

from collections.abc import Iterable
from typing import Any

import msgspec

from actors.colony.sketches import Diversity
from actors.master.accounts import NewBest
from actors.result import Result
from core.problem import Assignment

FORMAT = 1
NOT_COLUMNS = ("assignment", "colonies", "seed", "history")
RESULT_COLUMNS = [field for field in Result.__struct_fields__ if field not in NOT_COLUMNS]

TIME_USES = ("computing", "handling messages", "waiting")
Key = tuple[str, str, int]  # a trial's configuration, instance and seed


class Configuration(msgspec.Struct, frozen=True):
    """A variant at one point of the grid."""

    label: str
    variant: str
    values: dict[str, Any]  # of the varied keys that it has
    reference: str | None = None  # the label of the configuration that it is tested against


class Published(msgspec.Struct, frozen=True):
    """What a paper gives for an instance, or for a family of them."""

    row: str
    weights: dict[str, float]  # satisfied, by label
    best_of: list[str]  # the labels for which that is the best of all runs, and not their mean
    optimum: int | None


class InstanceRecord(msgspec.Struct, frozen=True):
    """What the manifest stores about an instance."""

    name: str
    checksum: str
    soft_weight: int
    best_known: int | None = None
    published: Published | None = None
    caveat_at_zero: str | None = None  # see `Problem`
    weighted: bool = True


class Manifest(msgspec.Struct, frozen=True):
    title: str
    seeds: list[int]
    varied: list[str]
    configurations: list[Configuration]
    instances: list[InstanceRecord]
    best_known_from: str | None
    paper: str | None
    versions: dict[str, str]
    profiles: dict[str, list[str]] = {}  # the labels that each draws, by its title
    cautions: list[str] = []  # about its settings
    command: str | None = None  # that repeats it
    format: int = FORMAT


class Record(msgspec.Struct, frozen=True):
    label: str
    instance: str
    seed: int
    fingerprint: str  # names the file of its scenario
    transport: str
    colonies: int
    result: dict[str, Any] = {}  # its scalar fields; none if the trial failed
    error: str | None = None
    improvements: list[NewBest] = []
    assignment: Assignment | None = None
    caution: str | None = None
    cores: int | None = None  # how many of its colonies could compute at once
    diversity: list[Diversity] = []
    time: tuple[float, float, float] | None = None  # a simulated colony's mean; see TIME_USES
    series: dict[str, list[tuple[int, float]]] = {}  # a topology's own, by name and iteration
    # Digests of what it ran, by which a resumed or merged study knows it. None before release 0.3.
    settings: str | None = None  # of its scenario, instance and warm start
    code: str | None = None  # of the plugins that it used; empty if there were none

    @property
    def key(self) -> Key:
        return self.label, self.instance, self.seed

    @property
    def scenario_file(self) -> str:
        return f"scenarios/{self.fingerprint}.yaml"


def short_names(keys: Iterable[str]) -> dict[str, str]:
    """Return the name of each varied key in a label: its last part, unless another has that too."""
    last = {key: key.removesuffix(".name").rsplit(".")[-1] for key in keys}
    return {
        key: name if list(last.values()).count(name) == 1 else key for key, name in last.items()
    }
