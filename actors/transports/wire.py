"""Encodes a problem for a machine that does not have its file.

The first piece is msgpack, and describes the problem. The others are its arrays, cut small enough
for MPI, which counts a message's bytes in 32 bits.
"""

from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Any

import msgspec
import numpy as np

from core.plugins.user_problem import UserProblem
from core.problem import Problem

PIECE_BYTES = 2**28
Piece = bytes | bytearray | memoryview


def to_wire(problem: Problem) -> list[Piece]:
    pieces: list[Piece] = []
    if isinstance(problem, UserProblem):  # its plugin reads it again
        text = _packed(np.frombuffer(problem.file_text.encode(), np.uint8), pieces)
        return [msgspec.msgpack.encode({"kind": problem.kind, "text": text}), *pieces]
    return [msgspec.msgpack.encode(_packed(problem, pieces)), *pieces]


def from_wire(pieces: Sequence[Piece], users_problems: Sequence[type[UserProblem]] = ()) -> Problem:
    described, arrays = msgspec.msgpack.decode(pieces[0]), iter(pieces[1:])
    if isinstance(described, dict):
        owner = next(each for each in users_problems if each.kind == described["kind"])
        return owner.from_text(_unpacked(described["text"], arrays).tobytes().decode())
    problem: Problem = _unpacked(described, arrays)
    return problem


def _packed(value: Any, pieces: list[Piece]) -> Any:
    """Make a value fit for msgpack. An array gets its dtype and shape, an object its class."""
    if isinstance(value, np.ndarray):
        data = np.ascontiguousarray(value).reshape(-1).view(np.uint8).data
        pieces += (data[start : start + PIECE_BYTES] for start in range(0, len(data), PIECE_BYTES))
        return value.dtype.str, value.shape
    if isinstance(value, Problem) or hasattr(value, "_asdict"):
        fields = vars(value) if isinstance(value, Problem) else value._asdict()
        kind = type(value).__module__.removeprefix("core."), type(value).__name__
        return kind, {k: _packed(each, pieces) for k, each in fields.items() if k != "_derived"}
    if isinstance(value, list | tuple):
        return None, [_packed(each, pieces) for each in value]
    return value.item() if isinstance(value, np.generic) else value


def _unpacked(value: Any, pieces: Iterator[Piece]) -> Any:
    if not isinstance(value, list):
        return value
    kind, content = value
    if kind is None:
        return [_unpacked(each, pieces) for each in content]
    if isinstance(kind, str):
        array = np.empty(content, kind)
        data = array.reshape(-1).view(np.uint8)
        for start in range(0, len(data), PIECE_BYTES):
            data[start : start + PIECE_BYTES] = np.frombuffer(next(pieces), np.uint8)
        return array
    owner = getattr(import_module(f"core.{kind[0]}"), kind[1])
    fields = {key: _unpacked(each, pieces) for key, each in content.items()}
    if issubclass(owner, tuple):
        return owner(**fields)
    vars(problem := object.__new__(owner)).update(fields)
    return problem
