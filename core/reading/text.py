"""Reads text however it was saved: compressed or not, in any Unicode encoding or in Latin-1."""

import bz2
import codecs
import gzip
import io
import lzma
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import Any

from core import limits
from core.errors import InputError

Pieces = Iterator[tuple[int, bytes]]  # of a file, each with the number of its first line

CHUNK = 2**18
OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    b"BZh": bz2.open,
}
ARCHIVES = {b"PK\x03\x04": "a zip archive", b"\x28\xb5\x2f\xfd": "compressed with zstd"}
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def wide_encoding(head: bytes) -> str | None:
    """The UTF-16 or UTF-32 encoding that a byte-order mark or zero bytes reveal, or None."""
    for mark, encoding in MARKS.items():
        if head.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in head[:4])
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get(zeros)  # type: ignore[arg-type]


def read_text(path: Path, limit: int) -> str:
    """All of a small file, with `\\n` for line ends."""
    data = bytearray()
    for chunk in read_chunks(path):
        data += chunk
        if len(data) > limit:
            raise InputError(f"{path}: the file is larger than the limit of {limit:,} bytes")
    try:
        return data.decode("utf-8").replace("\ufeff", "")
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def read_chunks(path: Path) -> Iterator[bytes]:
    """A file in pieces, unpacked, with ASCII as single bytes and `\\n` for line ends."""
    held = b""  # a last \r may be half of a \r\n
    for chunk in _from_wide_encoding(_unpacked(path)):
        chunk, held = held + chunk, b""
        if b"\r" in chunk:
            body = chunk.rstrip(b"\r")
            held = chunk[len(body) :][-2:]
            chunk = body.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield chunk


def _from_wide_encoding(chunks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(chunks, b"")
    encoding = wide_encoding(first)
    decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
    for chunk in chain([first], chunks):
        yield decoder.decode(chunk).encode() if decoder else chunk


def _unpacked(path: Path) -> Iterator[bytes]:
    with ExitStack() as files:
        try:
            stream: io.BufferedReader = files.enter_context(path.open("rb"))
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{path}: cannot read the file: {str(cause).lower()}") from None
        try:
            packed = stream
            for _ in range(2):  # a download is sometimes compressed once more on its way
                for magic, opener in OPENERS.items():
                    if stream.peek(8).startswith(magic):
                        stream = files.enter_context(opener(stream))
                        break
            total = 0
            while chunk := stream.read(CHUNK):
                if total == 0:
                    _refuse_archive(path, chunk)
                total += len(chunk)
                if total > limits.UNPACKED_BYTES:
                    limit = f"{limits.UNPACKED_BYTES:,}"
                    raise InputError(f"{path}: the file unpacks to more than {limit} bytes")
                if total > limits.ANY_RATIO_BYTES and packed.seekable():
                    _refuse_bomb(path, total / packed.tell())
                yield chunk
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            raise InputError(f"{path}: the file is damaged or cut off: {error}") from None


def _refuse_bomb(path: Path, ratio: float) -> None:
    if ratio > limits.UNPACKED_RATIO:
        limit = f"{limits.UNPACKED_RATIO} times its size"
        raise InputError(f"{path}: the file unpacks to more than the limit of {limit}")


def _refuse_archive(path: Path, head: bytes) -> None:
    kinds = [kind for magic, kind in ARCHIVES.items() if head.startswith(magic)]
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        kinds.append("a tar archive")
    if kinds:
        raise InputError(f"{path}: this is {kinds[0]}; unpack it first (gzip, xz and bzip2 work)")


def lines_of(pieces: Pieces) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank, each with its number. A very long one comes in parts."""
    for first, text in pieces:
        lines = text.decode(errors="replace").replace("\x1a", "").split("\n")
        yield from (each for each in enumerate(lines, first) if each[1].strip())
