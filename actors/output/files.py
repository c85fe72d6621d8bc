"""Creates folders and files for results, safely against races and half-finished writes."""

import io
import json
import os
import platform
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib import metadata
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from ruamel.yaml import YAML

from actors.scenario.document import SPACES
from core.errors import InputError

T = TypeVar("T", bound=Any)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Blame a failure in this block on `path`. The system names no file when a write fails."""
    try:
        yield
    except OSError as error:
        error.filename = str(path)
        raise


def replace(path: Path, text: str | bytes) -> None:
    """Write a file atomically: a reader sees the old one or the new one."""
    draft = path.with_name(f".{path.name}.new")
    try:
        data = text.encode(errors="backslashreplace") if isinstance(text, str) else text
        with writing(path):
            draft.write_bytes(data)
            draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def append(path: Path, data: bytes) -> None:
    """Add whole records to a file. If the disk fills up, it is left as it was."""
    with writing(path), path.open("ab", buffering=0) as file:
        size, rest = file.tell(), memoryview(data)
        try:
            while rest:
                rest = rest[file.write(rest) :]
        except OSError:
            file.truncate(size)
            raise


def read_stored(path: Path, kind: type[T], what: str, newest: int) -> T:
    """Read the JSON file that describes a folder of results, if its `format` is one we know."""
    try:
        stored: T = msgspec.json.decode(path.read_bytes(), type=kind)
    except (OSError, msgspec.DecodeError) as error:
        raise InputError(f"{path}: cannot read the {what}: {error}") from None
    if stored.format > newest:
        raise InputError(f"{path.parent}: format {stored.format} needs a newer antsat")
    return stored


def as_text(name: object) -> str:
    """A path may hold bytes that are no text, which JSON cannot. Escape those."""
    return str(name).encode(errors="backslashreplace").decode()


def refuse_if_taken(folder: Path, names: Iterable[str], advice: str) -> None:
    """Raise `InputError` if `folder` is a file, or already holds one of these names."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"{folder}: this is a file, and results need a folder")
    for name in names:
        if os.path.lexists(folder / name):
            raise InputError(f"{folder}: the folder already holds a {name}; {advice}")


def claim(folder: Path, name: str) -> bool:
    """Create a folder and its first file. Returns False if another process was there first."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot create the folder: {error.strerror}") from None
    try:
        (folder / name).touch(exist_ok=False)
    except FileExistsError:
        return False
    except OSError as error:
        raise InputError(f"{folder}: cannot write to the folder: {error.strerror}") from None
    return True


def claim_new(parent: Path, stem: str, name: str) -> Path:
    """Create a new folder that is named after `stem` and the time, with the file `name` in it."""
    stamp = f"{stem}-{time.strftime('%Y%m%d-%H%M%S')}"
    folders = (parent / (stamp if n == 1 else f"{stamp}-{n}") for n in count(1))
    return next(folder for folder in folders if claim(folder, name))


def as_yaml(data: Any) -> str:
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style, yaml.width = False, 10**6
    yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    words = json.dumps(data, ensure_ascii=False, default=str)
    yaml.allow_unicode = words == words.translate(SPACES)  # unescaped, they would be read as plain
    yaml.dump(data, text)
    return text.getvalue()


def versions() -> dict[str, str]:
    found = {"python": platform.python_version()}
    for package in ("antsat", "numba", "numpy", "python-sat"):
        try:
            found[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            found[package] = "not installed"
    return found


def changed_method(stored: dict[str, str], revisions: Mapping[str, str]) -> str | None:
    """Say which method gives other results now than under these stored versions, if any does."""
    for name, revision in revisions.items():
        if (then := stored.get(name, "1")) != revision:
            release = f"antsat {stored.get('antsat', '?')} had revision {then}"
            return f"{name} has changed: {release}, and this one has {revision}"
    return None
