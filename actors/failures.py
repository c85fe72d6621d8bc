"""How faults reach the user: as a warning, or as one line in place of a traceback."""

import os
import traceback
from collections.abc import Callable

from core.plugins.contracts import BrokenContract, users_frames, with_line

Warn = Callable[[str], None]  # gives the user a warning


class Overrun(BaseException):
    """Raised inside a plugin that holds up the end of a run. `except Exception` lets it pass."""


def describe(error: BaseException) -> str:
    """Return an exception as one line. If ANTSAT_TRACEBACK is set, also print its traceback."""
    if os.environ.get("ANTSAT_TRACEBACK"):
        traceback.print_exception(error)
    if isinstance(error, BrokenContract):
        return str(error)
    if isinstance(error, Overrun) and (frames := users_frames(error)):
        return f"its plugin did not return ({frames[-1].filename}:{frames[-1].lineno})"
    if isinstance(error, OSError) and error.strerror and not users_frames(error):  # no line's fault
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return with_line(error)
