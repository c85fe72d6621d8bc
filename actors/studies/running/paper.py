"""A study's `paper` block: the instances of a published table, and the figures given for them."""

from collections.abc import Iterable
from typing import Any

import msgspec

from actors.scenario.document import Document
from actors.scenario.overrides import Override
from actors.studies.records import Published
from actors.studies.running.instances import stem
from core.errors import excerpt, suggest


class PaperRow(msgspec.Struct, forbid_unknown_fields=True):
    weight: int  # of all soft clauses; it tells the paper's instance from a namesake
    means: list[float | None]  # of the satisfied weight, in the order of the columns
    instances: list[str] = []  # if the figures are means over several; else the row's own name
    optimum: int | None = None  # the least cost, if it is proved
    set: dict[str, Any] = {}  # overrides for this instance alone


class Table(msgspec.Struct, forbid_unknown_fields=True):
    source: str
    columns: list[str]
    rows: dict[str, PaperRow]
    best_of: list[str] = []  # the columns that give the best of all runs, and not their mean


class Paper:
    def __init__(self, block: Document, labels: Iterable[str] | None) -> None:
        """Read the block, and check its columns against `labels` if those are given."""
        try:
            self._table = msgspec.convert(block.data, Table)
        except msgspec.ValidationError as error:
            raise block.error((), f"in paper: {error}") from None
        self._block, self.source = block, self._table.source
        for column in self._table.columns if labels else ():
            if column not in (known := list(labels or ())):
                message = f"no variant is {excerpt(column)}; {suggest(column, known)}"
                raise block.error(("columns",), message)
        for name, row in self._table.rows.items():
            if len(row.means) != len(self._table.columns):
                raise block.error(("rows", name), f"{name} needs one mean for each column")

    @property
    def names(self) -> list[str]:
        """The names of all the paper's instances."""
        return [each for name, row in self._table.rows.items() for each in row.instances or [name]]

    def published(self, instance: str, soft_weight: int) -> Published | None:
        table = self._table
        for name, row in table.rows.items():
            if stem(instance) in (row.instances or [name]) and row.weight == soft_weight:
                figures = zip(table.columns, row.means, strict=True)
                given = {label: figure for label, figure in figures if figure is not None}
                return Published(name, given, table.best_of, row.optimum)
        return None

    def overrides(self, row: str) -> list[Override]:
        keys = self._table.rows[row].set
        return [Override(key, self._block.part("rows", row, "set", key)) for key in keys]
