"""What a study stores: one manifest, and a record for each trial."""

from collections.abc import Callable, Iterable, Sequence
from numbers import Real
from typing import Any

import msgspec

from actors.colony.sketches import Diversity
from actors.master.accounts import NewBest
from actors.result import Result
from core.errors import InputError, excerpt
from core.problem import Assignment

FORMAT = 1
NOT_COLUMNS = ("assignment", "colonies", "seed", "history")
RESULT_COLUMNS = [field for field in Result.__struct_fields__ if field not in NOT_COLUMNS]

TIME_USES = ("computing", "handling messages", "waiting")
ABSOLUTE, PERCENT = GAPS = ("absolute", "percent")
MOST_TARGETS = 100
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
    kind: str | None = None  # not stored before release 0.3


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
    gap: str = ABSOLUTE  # the unit of its statistics and figures
    targets: list[float] = []  # the gaps that count as reached; by default the report chooses
    format: int = FORMAT

    def trial_order(self) -> Callable[["Record"], tuple[int, ...]]:
        """Return the key that sorts trials by instance, then by seed, then by configuration."""
        labels = [each.label for each in self.configurations]
        axes: list[Sequence[Any]] = [[each.name for each in self.instances], self.seeds, labels]
        instances, seeds, points = ({key: n for n, key in enumerate(axis)} for axis in axes)
        return lambda record: (instances[record.instance], seeds[record.seed], points[record.label])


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
    work: int | None = None  # a colony's mean, in the units of core/work.py
    # Digests of what it ran, by which a resumed or merged study knows it. None before release 0.3.
    settings: str | None = None  # of its scenario, instance and warm start
    code: str | None = None  # of the plugins that it used; empty if there were none

    @property
    def key(self) -> Key:
        return self.label, self.instance, self.seed

    @property
    def scenario_file(self) -> str:
        return f"scenarios/{self.fingerprint}.yaml"


def checked_targets(given: Any) -> list[float]:
    """Return a user's targets from easy to hard, or raise `InputError`."""
    many = isinstance(given, Iterable) and not isinstance(given, str | dict)
    listed = list(given) if many else [given]
    if not 0 < len(listed) <= MOST_TARGETS or not all(map(_is_gap, listed)):
        wanted = f"a list of up to {MOST_TARGETS} gaps, such as [0, 1, 5]"
        raise InputError(f"targets must be {wanted}, not {excerpt(given)}")
    return sorted(set(map(float, listed)), reverse=True)


def _is_gap(value: Any) -> bool:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return is_number and abs(value) < 2**65  # which NaN is not


def short_names(keys: Iterable[str]) -> dict[str, str]:
    """Return the name of each varied key in a label: its last part, unless another has that too."""
    last = {key: key.removesuffix(".name").rsplit(".")[-1] for key in keys}
    return {
        key: name if list(last.values()).count(name) == 1 else key for key, name in last.items()
    }
