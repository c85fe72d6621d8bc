"""The result of a run."""

from typing import Any

import msgspec

from core.problem import Assignment


class Fields(msgspec.Struct, frozen=True, kw_only=True):
    """A record whose fields can be read as attributes, or by key as in the JSON."""

    def __getitem__(self, key: str) -> Any:
        if key not in self.__struct_fields__:
            raise KeyError(key)
        return getattr(self, key)

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = msgspec.to_builtins(self)
        return fields


class ColonyResult(Fields, frozen=True, kw_only=True):
    id: int
    status: str
    reason: str | None  # why it was lost
    cost: int | None
    iterations: int
    evaluations: int
    flips: int
    messages: int
    bytes: int
    migrants_sent: int
    migrants_accepted: int
    partial_weight: int | None
    finished: str | None
    compute_seconds: float
    wait_seconds: float
    messages_lost: int = 0


class Step(Fields, frozen=True, kw_only=True):
    """An improvement of the run's best feasible solution."""

    iteration: int
    evaluations: int
    seconds: float
    cost: int


class Result(Fields, frozen=True, kw_only=True):
    status: str
    stopped_by: str
    cost: int | None
    satisfied_weight: int | None
    partial_weight: int | None
    assignment: Assignment | None
    seed: int
    iterations: int
    evaluations: int
    flips: int
    best_iteration: int | None
    best_evaluations: int | None
    best_seconds: float | None
    messages: int
    bytes: int
    migrants_accepted: int
    seconds: float
    startup_seconds: float
    colonies: list[ColonyResult]
    out: str | None
    messages_lost: int = 0
    wall_seconds: float | None = None  # release 0.1 did not store it
    lower_bound: int | None = None  # nor did 0.2 store this
    history: list[Step] = []

    def to_dict(self) -> dict[str, Any]:
        """Return the fields of `result.json`. The history, which is full of timings, is not one."""
        fields = super().to_dict()
        del fields["history"]
        return fields
