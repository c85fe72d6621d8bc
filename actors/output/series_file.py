"""The file `series.json`, which holds what a topology recorded with `home.record`."""

from pathlib import Path
from typing import Annotated

import msgspec

from core.errors import InputError

Curve = list[tuple[int, float]]  # iterations, in rising order, with their values
Series = dict[str, dict[int, Curve]]  # by name, and then by colony
Stored = dict[str, dict[int, Annotated[Curve, msgspec.Meta(min_length=1)]]]


def packed(series: Series) -> bytes:
    return msgspec.json.encode(series) + b"\n"


def read_series(path: Path) -> Series:
    """Return a run's series. If its topology recorded none, there is no file."""
    try:
        return msgspec.json.decode(path.read_bytes(), type=Stored)
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise InputError(f"{path}: the file is damaged: {error}") from None
