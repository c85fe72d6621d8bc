"""Runs the studies behind docs/results/findings.md, prints its tables, and draws its figures.

    python -m benchmarks.talking results

Each study gets a folder in `results`, and the same command goes on after an interruption. The rows
of public instances need ANTSAT_INSTANCES.
"""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from actors.studies.analysis.comparisons import BETTER, WORSE
from benchmarks.measuring import instances, show
from benchmarks.talking import figures
from benchmarks.talking.samples import parts, sample
from benchmarks.talking.settings import FIXED, TUNED, Setting, settings

GAIN, HARM = 2 / 3, 1 / 3  # the least and the most that adaptive should have of each


def show_choices(everywhere: Sequence[Setting]) -> None:
    heading = ["setting", "best in exploring", "confirmed", "cost, %", "A12"]
    rows: list[list[object]] = [[*heading, "adaptive's share of the gain", "and of the harm"]]
    for each in everywhere:
        best, shares = each.row[each.chosen], (each.share_of_gain, each.share_of_harm)
        found = [best.verdict, 100 * best.relative_difference, best.a12]
        known = ["" if share is None else share for share in shares]
        rows.append([f"{each.part} {each.name}", each.chosen, *found, *known])
    show(rows)


def show_counts(everywhere: Sequence[Setting]) -> None:
    fresh = [each for each in everywhere if each.part not in TUNED]
    rows: list[list[object]] = [["settings", "all", "not tuned on"]]
    for name, counts in {
        "in all": lambda each: True,
        "the best of exploring is better": lambda each: each.share_of_gain is not None,
        "  with an A12 of 0.8 or more": lambda each: (
            each.share_of_gain is not None and each.row[each.chosen].a12 >= 0.8
        ),
        "  and adaptive gets two thirds of that": lambda each: (each.share_of_gain or 0) >= GAIN,
        "broadcast 1 is worse": lambda each: each.share_of_harm is not None,
        "  and adaptive suffers at most a third": lambda each: (
            each.share_of_harm is not None and each.share_of_harm <= HARM
        ),
        "some fixed topology is worse": lambda each: any(
            each.row[column].verdict == WORSE for column in FIXED
        ),
        "adaptive is better": lambda each: each.row["adaptive"].verdict == BETTER,
        "adaptive is worse": lambda each: each.row["adaptive"].verdict == WORSE,
        "one colony is better": lambda each: each.row["one_colony"].verdict == BETTER,
        "one colony is worse": lambda each: each.row["one_colony"].verdict == WORSE,
    }.items():
        rows.append([name, sum(map(counts, everywhere)), sum(map(counts, fresh))])
    show(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("out", type=Path, help="the folder for the studies and the figures")
    out = parser.parse_args().out
    public = instances() if "ANTSAT_INSTANCES" in os.environ else None

    everywhere = [each for part in parts(out, public) for each in settings(part)]
    names = ("when_talking_pays", "map_latency", "map_speed_up")
    signs, latencies, speeds = (sample(name, out / name) for name in names)
    show_choices(everywhere)
    show_counts(everywhere)
    figures.save(out / "when_talking_pays.svg", figures.both_signs, signs)
    figures.save(out / "diversity.svg", figures.diversity, signs, out / names[0])
    figures.save(out / "map.svg", figures.whole_map, everywhere)
    figures.save(out / "latency.svg", figures.latency, latencies)
    figures.save(out / "speed_up.svg", figures.scaling, speeds)


if __name__ == "__main__":
    main()
