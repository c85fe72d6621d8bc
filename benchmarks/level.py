"""How often a study gives a verdict on two variants, on simulated gaps of several shapes.

Each cell has the percentage of studies with a verdict, on their instances or on their family.
In brackets is the percentage with a verdict and no warning about it.
"""

import numpy as np

from actors.studies.analysis.comparisons import SAME, compare
from benchmarks.coverage import SHAPES, Draw
from benchmarks.measuring import show

# Each size is a number of instances, and of seeds.
SIZES = ((1, 10), (1, 30), (1, 100), (4, 3), (4, 10), (14, 1), (14, 3), (14, 10))
STUDIES = 1000
GAPS: dict[str, Draw] = SHAPES | {  # each has the mean 1
    "constant": lambda rng, size: np.ones(size),
    "narrow": lambda rng, size: rng.normal(1, 0.02, size),
    "wide": lambda rng, size: rng.uniform(0, 2, size),
    "long-tailed": lambda rng, size: rng.lognormal(-(1.5**2) / 2, 1.5, size),
    "20% zeros": lambda rng, size: 1.25 * (rng.random(size) < 0.8),
}
UNLIKE = [
    *(("80% zeros", each) for each in ("narrow", "exponential")),
    *(("exponential", each) for each in ("constant", "wide")),
    *(("log-normal", each) for each in ("normal", "wide")),
    ("long-tailed", "normal"),
    ("20% zeros", "narrow"),
]
SHIFTS = {"normal": 0.4, "exponential": 2.0}  # two standard deviations


def simulate(
    ours: str, theirs: str, size: tuple[int, int], studies: int, shift: float = 0.0
) -> tuple[float, float]:
    """Return the shares of studies with a verdict, and with one that has no warning."""
    rng, verdicts, unwarned = np.random.default_rng(size), 0, 0
    for _ in range(studies):
        gaps = np.array([GAPS[ours](rng, size), GAPS[theirs](rng, size) + shift])
        (found,) = compare(gaps, [(0, 1)])
        if any(each and each.verdict != SAME for each in (found.own, found.family)):
            verdicts, unwarned = verdicts + 1, unwarned + (found.doubt is None)
    return verdicts / studies, unwarned / studies


def main() -> None:
    cases = [(f"{a} against {b}", a, b, 0.0) for a, b in UNLIKE]
    cases += [(f"both {each}", each, each, 0.0) for each in SHIFTS]
    cases += [(f"{each}, shifted", each, each, shift) for each, shift in SHIFTS.items()]
    rows = [["gaps", *(f"{instances} × {seeds}" for instances, seeds in SIZES)]]
    for title, ours, theirs, shift in cases:
        shares = (simulate(ours, theirs, size, STUDIES, shift) for size in SIZES)
        rows.append([title, *(f"{100 * every:.0f} ({100 * bare:.0f})" for every, bare in shares)])
    show(rows)


if __name__ == "__main__":
    main()
