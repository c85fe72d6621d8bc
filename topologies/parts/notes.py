"""Packs the note of a parcel as msgpack.

A note is packed at once, even for a receiver in the same process. So it has one size and one value
on every transport, and nobody can change it for anybody else.
"""

from collections.abc import Iterator
from typing import Any

import msgpack
import numpy as np

NOTE_BYTES = 2**16  # some 7,000 floats. It is no more, since thousands of notes may wait at once
NOTE_DEPTH = 32  # levels: more than anything real, and far from Python's limit on recursion
TUPLE = msgpack.ExtType(0, b"")  # msgpack has no tuples, so one is an array that begins with this
LONG_INTEGER = 1  # the extension that holds an integer of more than 64 bits
SURROGATES = "surrogatepass"  # a str may hold halves of characters, as a file's name can
PLAIN = "None, booleans, numbers, text and bytes, in lists, tuples and dictionaries"


def pack_note(note: Any) -> bytes:
    """Return a note's bytes. It stops at the limit, however much more the note would unfold to."""
    packed = bytearray()
    for piece in _pieces(note, msgpack.Packer(unicode_errors=SURROGATES), 0):
        packed += piece
        if len(packed) > NOTE_BYTES:
            raise ValueError(f"a note may take {NOTE_BYTES:,} bytes, and this one takes more")
    return bytes(packed)


def unpack_note(packed: bytes) -> Any:
    return msgpack.unpackb(
        packed,
        list_hook=_list_or_tuple,
        ext_hook=_extension,
        strict_map_key=False,
        unicode_errors=SURROGATES,
    )


def _pieces(value: Any, packer: msgpack.Packer, depth: int) -> Iterator[bytes]:
    if not isinstance(value, list | tuple | dict):
        yield packer.pack(_scalar(value))
        return
    if depth == NOTE_DEPTH:
        raise ValueError(f"a note may have {NOTE_DEPTH} levels; this one has more, or holds itself")
    if isinstance(value, dict):
        yield packer.pack_map_header(len(value))
        value = (each for pair in value.items() for each in pair)
    elif isinstance(value, tuple):
        yield packer.pack_array_header(len(value) + 1) + packer.pack(TUPLE)
    else:
        yield packer.pack_array_header(len(value))
    for each in value:
        yield from _pieces(each, packer, depth + 1)


def _scalar(value: Any) -> Any:
    if isinstance(value, np.generic) and value.dtype.kind in "biuf":
        return float(value) if isinstance(value, np.floating) else value.item()
    if isinstance(value, int) and not -(2**63) <= value < 2**64:
        digits = value.to_bytes(value.bit_length() // 8 + 1, signed=True)
        return msgpack.ExtType(LONG_INTEGER, digits)
    if value is None or isinstance(value, int | float | str | bytes):
        return value
    advice = "; for an array, write array.tolist()" if isinstance(value, np.ndarray) else ""
    raise TypeError(f"a note must be plain data ({PLAIN}), not {type(value).__name__}{advice}")


def _list_or_tuple(items: list[Any]) -> list[Any] | tuple[Any, ...]:
    return tuple(items[1:]) if items and items[0] is TUPLE else items


def _extension(code: int, data: bytes) -> Any:
    return int.from_bytes(data, signed=True) if code == LONG_INTEGER else TUPLE
