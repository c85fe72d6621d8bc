"""The scenarios and studies that come with the package, found by bare name."""

import os
from pathlib import Path

from core.errors import InputError, excerpt, suggest

_IN_WHEEL = Path(__file__).parent.parent / "shipped"
SCENARIOS = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_WHEEL.parent.parent / "scenarios"
STUDIES = SCENARIOS / "studies"


def files(shipped: Path) -> dict[str, Path]:
    """Return the files by name. Studies that belong together have a folder of their own."""
    found = shipped.rglob("*.yaml") if shipped == STUDIES else shipped.glob("*.yaml")
    return {file.stem: file for file in found}


def names(shipped: Path) -> list[str]:
    return sorted(files(shipped))


def locate(source: object, folder: Path, shipped: Path, noun: str) -> Path:
    """Return the user's own file if there is one, and else the shipped one of that name."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a {noun} is a path, a name or a mapping, not {excerpt(source)}")
    name = os.fspath(source)
    path, stem = folder / name, name.removesuffix(".yaml")
    is_there = os.path.exists(path)  # noqa: PTH110 (Path's raises for a name that is too long)
    if is_there and not path.is_dir():
        return path
    if stem in names(shipped):
        return files(shipped)[stem]
    if is_there or os.sep in name:
        return path  # reading it will say what is wrong
    advice = suggest(stem, names(shipped))
    raise InputError(f"{path}: no such file, and no shipped {noun}; {advice}")
