"""A study's trials and their improvements as tidy rows, each with its gap to the best cost."""

from collections.abc import Iterable, Iterator
from typing import Any

from actors.studies.records import RESULT_COLUMNS, Manifest, Record

Row = dict[str, Any]


def best_costs(manifest: Manifest, records: Iterable[Record]) -> dict[str, int]:
    """Return each instance's best known cost, or else the best seen, if any trial was feasible."""
    seen: dict[str, int] = {}
    for record in records:
        if (cost := record.result.get("cost")) is not None:
            seen[record.instance] = min(cost, seen.get(record.instance, cost))
    known = {each.name: each.best_known for each in manifest.instances}
    return seen | {name: cost for name, cost in known.items() if cost is not None}


class Rows:
    """Makes the rows. Gaps are to the best costs among `records`."""

    def __init__(self, manifest: Manifest, records: Iterable[Record]) -> None:
        self._manifest, self._best = manifest, best_costs(manifest, records)
        self._configurations = {each.label: each for each in manifest.configurations}

    @property
    def trial_columns(self) -> list[str]:
        return list(self.trial(Record(self._manifest.configurations[0].label, "", 0, "", "", 0)))

    def trials(self, records: Iterable[Record]) -> list[Row]:
        """Return the rows of `trials.csv`, in its order."""
        place = self._manifest.trial_order()
        rows = {place(record): self.trial(record) for record in records}
        return [rows[each] for each in sorted(rows)]

    def trial(self, record: Record) -> Row:
        result = {column: record.result.get(column) for column in RESULT_COLUMNS}
        bound = result.pop("lower_bound")  # it comes last, so that older columns keep their places
        return {
            **self._identity(record),
            **result,
            "transport": record.transport,
            "scenario": record.scenario_file,
            "error": record.error,
            "label": record.label,
            **self._gaps(record.instance, record.result.get("cost")),
            "lower_bound": bound,
        }

    def improvements(self, record: Record) -> Iterator[Row]:
        """Yield a row for each new best feasible solution of a trial."""
        trial = {"label": record.label, **self._identity(record)}
        for iteration, evaluations, seconds, broken, cost in record.improvements:
            if not broken:
                step = {"iteration": iteration, "evaluations": evaluations, "seconds": seconds}
                yield {**trial, **step, "cost": cost, **self._gaps(record.instance, cost)}

    def _identity(self, record: Record) -> Row:
        configuration = self._configurations[record.label]
        return {
            "variant": configuration.variant,
            "instance": record.instance,
            "seed": record.seed,
            **{key: configuration.values.get(key) for key in self._manifest.varied},
        }

    def _gaps(self, instance: str, cost: int | None) -> Row:
        if cost is None or (best := self._best.get(instance)) is None:
            return {"gap": None, "percent_gap": None}
        gap = cost - best
        return {"gap": gap, "percent_gap": 100 * gap / abs(best) if best else None}
