"""Where one `guided` colony spends its time, and what each kind of operator gains there.

    python -m benchmarks.operators FOLDER [--time SECONDS]

A cell gives an operator's share of the time, and in brackets its share of the fall in cost after
the first feasible solution. Simplifying is charged to the operator that first needs it.
"""

import argparse
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import files_in, show
from core.instances import load_problem
from core.maxsat.formula import Formula
from core.maxsat.guided.colony import Guided, GuidedColony
from core.maxsat.guided.portfolio import OPERATORS

# Variants of one operator share a column, and `walksat` only seeks a first model.
COLUMNS = {name: name.rpartition("_")[2] for name in OPERATORS}
COLUMNS |= dict.fromkeys(("first_model", "walksat"), "first model")
HEADINGS = list(dict.fromkeys(COLUMNS.values()))


class ProfiledColony(GuidedColony):
    def __init__(self, formula: Formula) -> None:
        super().__init__(formula, np.random.SeedSequence(1), Guided())
        self.seconds: dict[str, float] = dict.fromkeys(HEADINGS, 0.0)
        self.gains: Counter[str] = Counter()

    def _run_ant(self, chosen: int) -> Iterator[None]:
        column = COLUMNS[self._entries[chosen].name]
        began, before = time.process_time(), self.best
        for _ in super()._run_ant(chosen):
            self.seconds[column] += time.process_time() - began
            if before and self.best and not before.broken:
                self.gains[column] += before.cost - self.best.cost
            began, before = time.process_time(), self.best
            yield

    def row(self) -> list[object]:
        seconds, gain = sum(self.seconds.values()), max(self.gains.total(), 1)
        cells = (
            f"{spent / seconds:.0%} ({self.gains[column] / gain:.0%})" if spent else ""
            for column, spent in self.seconds.items()
        )
        cost = self.best and self.best.feasible_cost
        return [cost, *cells, round(self._context.sat_calls / seconds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="instance files or folders")
    parser.add_argument("--time", type=float, default=10.0, metavar="SECONDS")
    options = parser.parse_args()
    rows: list[list[object]] = [["instance", "cost", *HEADINGS, "SAT calls/s"]]
    for path in files_in(options.paths):
        formula = load_problem(path, lambda _: None)
        assert isinstance(formula, Formula)
        colony = ProfiledColony(formula)
        while sum(colony.seconds.values()) < options.time and not colony.proved:
            list(colony.explore())
        rows.append([path.name[:30], *colony.row()])
    show(rows)


if __name__ == "__main__":
    main()
