"""A study's instances: files, folders, globs and generators, each with a short name of its own."""

import glob
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from actors.failures import Warn
from actors.output.files import as_text
from actors.scenario.catalog import Catalog
from actors.scenario.document import Document, Place
from actors.scenario.reader import Builder, file_in
from core.errors import InputError, excerpt, listing
from core.instances import read_instance
from core.maxsat.clause_list import ClauseList
from core.parameters import declarations
from core.plugins.user_problem import recognised
from core.problem import Generator
from core.problems import KINDS
from core.reading.formats import celar_parts, suffix_of, uncompressed

INSTANCE_SUFFIXES = [suffix for kind in KINDS for suffix in kind.suffixes]
COMPANION_SUFFIXES: tuple[str, ...] = (
    ".sol",
    ".ub",
    ".lb",
    ".opt",
    ".best",
    ".log",
    ".out",
    ".err",
    ".res",
    ".bak",
)
COMPANION_SUFFIXES += (".tour", ".sln")
DOCUMENT_SUFFIXES = (".csv", ".md", ".json", ".yaml", ".yml", ".html", ".pdf", ".py", ".ini", ".db")
Test = Callable[[Path], bool]


def find_instances(
    listed: Document, folder: Path, catalog: Catalog, warn: Warn
) -> dict[str, Path | Generator]:
    entries = listed.data if isinstance(listed.data, list) else [listed.data]
    if not entries:
        raise listed.error((), "the list of instances is empty")

    def is_users(path: Path) -> bool:
        with suppress(InputError):  # it cannot be read, so it is nobody's
            return recognised(path, catalog.problems) is not None
        return False

    files: dict[Path, Path] = {}
    named: set[Path] = set()  # one by one, and not by a folder or a glob
    found: dict[str, Path | Generator] = {}
    for position, entry in enumerate(entries):
        place: Place = (position,) if entries is listed.data else ()
        if isinstance(entry, dict):
            found |= {_generator_name(g): g for g in _generators(listed, catalog, entry, place)}
        elif not isinstance(entry, str) or not entry:
            raise listed.error(place, f"an instance is a path or a generator, not {excerpt(entry)}")
        elif matches := _files(entry, folder, is_users):
            files |= {match.resolve(): match for match in matches}
            named.add(file_in(folder, entry))
        else:
            raise listed.error(place, f"no instance file matches {file_in(folder, entry)}")

    left_out = _not_instances(list(files.values()), named, is_users)
    kept = [file for file in files.values() if file not in left_out]
    if not kept and not found:
        raise listed.error((), f"none of the files is an instance: {listing(left_out.values())}")
    if left_out:
        warn(f"left out what is not an instance: {listing(left_out.values())}")
    return _by_name(kept) | found


def stem(name: str) -> str:
    """Return a file's name without its folders, its compression and its extension."""
    return uncompressed(Path(name)).stem


def _files(entry: str, folder: Path, is_users: Test) -> list[Path]:
    def wanted(path: Path) -> bool:
        return _may_be_instance(path) or is_users(path)

    path = file_in(folder, entry)
    matches = [path]
    if not path.exists():
        pattern = str(file_in(Path(), entry))
        matches = [folder / m for m in glob.glob(pattern, root_dir=folder, recursive=True)]  # noqa: PTH207
        matches = [m for m in matches if m.is_dir() or wanted(m)] or matches
    files: list[Path] = []
    for match in matches:
        is_collection = match.is_dir() and not celar_parts(match)
        files += filter(wanted, match.iterdir()) if is_collection else [match]
    return sorted(files, key=_natural)


def _may_be_instance(path: Path) -> bool:
    name = path.name.lower()
    noise = name.startswith((".", "readme", "license")) or name.endswith(DOCUMENT_SUFFIXES)
    return not noise and (path.is_file() or bool(celar_parts(path)))


def _not_instances(files: list[Path], named: set[Path], is_users: Test) -> dict[Path, str]:
    """Return the files that only accompany the instances, each with its name and the reason.

    A solution or a bound can read as a small formula, so names decide first. A file that the user
    named is left out only if it is plainly another's companion, as after a shell's `*`.
    """
    owners: dict[Path, Path] = {}  # by their path, with and without the extension
    for file in sorted(files, key=lambda each: suffix_of(each) in INSTANCE_SUFFIXES):
        if suffix_of(file) not in COMPANION_SUFFIXES:
            owners[file.parent / stem(file.name)] = owners[uncompressed(file)] = file
    left_out = {}
    for file in files:
        suffix, name = suffix_of(file), stem(file.name)
        owner = owners.get(file.parent / name.removesuffix(".opt" * (suffix == ".tour")))
        if suffix in INSTANCE_SUFFIXES or file.is_dir() or is_users(file):
            continue
        if owner and suffix in COMPANION_SUFFIXES:
            left_out[file] = f"{file.name} (beside {owner.name})"
        elif file not in named and (fault := _fault_of(file)):
            left_out[file] = fault
        elif file not in named and owner and suffix_of(owner) in INSTANCE_SUFFIXES:
            left_out[file] = f"{file.name} (beside {owner.name})"
    return left_out


def _fault_of(file: Path) -> str | None:
    try:
        given = read_instance(file, warn=lambda _: None)
    except InputError as error:
        return f"{file.name} (it does not load: {error})"
    empty = isinstance(given, ClauseList) and len(given.literals) == 0
    return f"{file.name} (it has no variables)" if empty else None


def _natural(path: Path) -> list[str]:
    """Return a sort key that compares numbers by value: jnh2 comes before jnh10."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", str(path))]


def _by_name(files: list[Path]) -> dict[str, Path | Generator]:
    """Name each file, with as many of its folders as it takes to tell it from the others."""
    depths = dict.fromkeys(files, 1)
    while True:
        names = {f: "/".join(f.absolute().parts[-depth:]) for f, depth in depths.items()}
        counts = Counter(names.values())
        if len(counts) == len(files):
            return {as_text(name): file for file, name in names.items()}
        depths = {f: depth + (counts[names[f]] > 1) for f, depth in depths.items()}


def _generators(
    listed: Document, catalog: Catalog, entry: dict[str, Any], place: Place
) -> list[Generator]:
    """Return an entry's generator, or one for each of its seeds if it lists several."""
    seeds = entry.get("seed")
    if seeds == []:
        raise listed.error((*place, "seed"), "the list of the generator's seeds is empty")
    blocks = [entry | {"seed": seed} for seed in seeds] if isinstance(seeds, list) else [entry]
    return [Builder(listed, catalog).choice(Generator, block, place, None) for block in blocks]


def _generator_name(generator: Generator) -> str:
    declared = declarations(type(generator))
    values = {key: getattr(generator, key) for key in declared}
    given = [f"{key}={value}" for key, value in values.items() if value != declared[key].default]
    return " ".join([generator.name, *given])
