"""The disk cache of compiled kernels.

numba's own cache goes stale when a kernel in another file changes, needs a lock for its index, and
runs whatever bytes it finds. Here each entry is one file, named after all that its code depends on
and checked before it is loaded. A file is replaced in one step, so no lock is needed.
"""

import hashlib
import os
import pickle
import sys
import tempfile
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy
from numba.core import compiler, event, serialize
from numba.core.caching import NullCache

from core import limits
from core.compiling.dependencies import described

SAVING = "antsat:save"  # the kind of numba event that surrounds the saving of an entry
DIGEST_BYTES = 32
COMPILER_BYTES = 160 * 2**20  # the first compile takes about 140 MB of addresses, and others less


@cache
def fingerprint() -> str:
    """A digest of the compiler, this package included. Equal installs in two folders share it."""
    settings = (numba.config.BOUNDSCHECK, numba.config.OPT, sys.implementation.cache_tag)
    versions = [each.__version__ for each in (numba, llvmlite, numpy)]
    digest = hashlib.sha256(str((versions, settings)).encode())
    for file in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def folders() -> list[Path]:
    """Where the cache may be, the preferred place first. None of them need exist."""
    home = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    temporary = tempfile.tempdir or os.environ.get("TMPDIR") or "/tmp"  # gettempdir would write
    roots = [Path(os.path.expanduser(home), "antsat"), Path(temporary, f"antsat-{os.getuid()}")]  # noqa: PTH111
    return [root / fingerprint() for root in roots if root.parts[0] != "~"]


def _is_trusted(folder: Path) -> bool:
    """The cache holds code, so it must be this user's or the administrator's."""
    return folder.parent.stat().st_uid in (os.getuid(), 0)


class KernelCache(NullCache):  # type: ignore[misc]
    """One kernel's entries. If one is missing or damaged, the kernel is compiled again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._name = f"{function.__module__}.{function.__qualname__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba's own cache first imports all that it can compile, SciPy included. Finished code
        # that has no runtime needs none of it, which saves a third of a warm start.
        name = self._file_name(signature, context.codegen())
        for folder in folders():
            with suppress(Exception):
                data = (folder / name).read_bytes() if _is_trusted(folder) else b""
                if data[:DIGEST_BYTES] == _digest(name, payload := data[DIGEST_BYTES:]):
                    compiled = compiler.CompileResult._rebuild(context, *pickle.loads(payload))
                    _debug(f"data loaded from {folder / name}")
                    return compiled
        # LLVM aborts the process when an allocation fails, so refuse before it starts.
        limits.require_address_space(COMPILER_BYTES, "compiling a kernel that is not in the cache")
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses that only this process has
            return
        with event.trigger_event(SAVING):
            name = self._file_name(signature, compiled.codegen)
            payload = serialize.dumps(compiled._reduce())
            for folder in folders():
                if _write(folder / name, _digest(name, payload) + payload):
                    _debug(f"data saved to {folder / name}")
                    return

    def _file_name(self, signature: Any, codegen: Any) -> str:
        """Name an entry by its code, its argument types, and the processor that it is for."""
        classes: list[type] = []
        arguments = [_in_full(each, classes) for each in getattr(signature, "args", signature)]
        code = described(self._function, classes)
        key = hashlib.sha256(str((code, arguments, codegen.magic_tuple())).encode())
        return f"{self._name}-{key.hexdigest()[:16]}.nbc"


def _in_full(kind: Any, classes: list[type]) -> object:
    """Spell out a numba type, and collect the classes of its tuples, which its name leaves out."""
    if isinstance(kind, numba.types.BaseTuple):
        classes.append(getattr(kind, "instance_class", tuple))
        return [_in_full(each, classes) for each in kind]
    return str(kind)


def _digest(name: str, payload: bytes) -> bytes:
    return hashlib.sha256(name.encode() + payload).digest()


def _write(path: Path, data: bytes) -> bool:
    """Replace a file in one step. Return whether that worked."""
    draft = path.with_name(f".{uuid.uuid4().hex}")  # process ids repeat across machines
    try:
        path.parent.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not _is_trusted(path.parent):
            return False
        path.parent.mkdir(exist_ok=True)
        draft.write_bytes(data)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    return True


def _debug(text: str) -> None:
    if numba.config.DEBUG_CACHE:
        print(f"[cache] {text}")
