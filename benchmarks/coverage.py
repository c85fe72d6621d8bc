"""How often a study's 95% interval covers the true mean gap, on simulated gaps of several shapes.

Each cell has the coverage in percent and, in brackets, the share of reports that warn of it.
"""

from collections.abc import Callable

import numpy as np

from actors.studies.analysis.intervals import doubts, interval
from benchmarks.measuring import show
from core.arrays import Floats

SEEDS, INSTANCES, STUDIES = (2, 3, 5, 10, 30), (1, 4, 14), 2000
Draw = Callable[[np.random.Generator, tuple[int, ...]], Floats]
SHAPES: dict[str, Draw] = {  # each has the mean 1
    "normal": lambda rng, size: rng.normal(1, 0.2, size),
    "exponential": lambda rng, size: rng.exponential(1, size),
    "log-normal": lambda rng, size: rng.lognormal(-0.5, 1, size),
    "80% zeros": lambda rng, size: rng.exponential(5, size) * (rng.random(size) < 0.2),
}


def simulate(shape: str, scales: Floats, seeds: int, studies: int) -> tuple[float, float]:
    """Return the coverage and the share of warnings, in studies of two configurations."""
    size = (studies, 2, len(scales), seeds)
    covered = warned = 0
    for gaps in SHAPES[shape](np.random.default_rng(size), size) * scales[:, None]:
        low, high = interval(gaps[0])
        covered += low <= scales.mean() <= high
        warned += doubts(gaps)[0] is not None
    return covered / studies, warned / studies


def main() -> None:
    cases = [(shape, np.ones(count), "") for shape in SHAPES for count in INSTANCES]
    cases += [("normal", np.geomspace(1, 100, n), ", scales 1 to 100") for n in INSTANCES[1:]]
    rows = [["gaps", "instances", *(f"{seeds} seeds" for seeds in SEEDS)]]
    for shape, scales, remark in cases:
        shares = (simulate(shape, scales, seeds, STUDIES) for seeds in SEEDS)
        cells = (f"{100 * covered:.0f} ({100 * warned:.0f})" for covered, warned in shares)
        rows.append([shape + remark, str(len(scales)), *cells])
    show(rows)


if __name__ == "__main__":
    main()
