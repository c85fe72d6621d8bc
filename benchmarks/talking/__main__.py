"""Runs the studies behind docs/results/findings.md, prints its tables, and draws its figures.

    python -m benchmarks.talking results

Each study gets a folder in `results`, and the same command goes on after an interruption. It needs
ANTSAT_INSTANCES, and two idle cores for its last study.
"""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from actors.studies.analysis.comparisons import BETTER, WORSE
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import analyse
from benchmarks.measuring import instances, show
from benchmarks.talking import figures
from benchmarks.talking.samples import finished, parts, sample_in
from benchmarks.talking.settings import ADAPTIVE, FIXED, Setting, settings, top_of_interval

GAIN = 2 / 3  # the least that adaptive should have of a fixed topology's
HARM, HARM_AT_WORST = 0.03, 0.1  # the most that it should lose, in the mean and within its interval
FURTHER = (
    "talking_in_time",
    "when_talking_costs",
    "when_talking_pays",
    "map_speed_up",
    "timed_real",
)

COUNTED: dict[str, Callable[[Setting], bool]] = {
    "in all": lambda s: True,
    "some fixed topology is better than silence": lambda s: s.row[s.best].verdict == BETTER,
    "  and adaptive gets two thirds of the best": lambda s: (s.share_of_gain(s.best) or 0) >= GAIN,
    "the best of exploring is better": lambda s: s.row[s.chosen].verdict == BETTER,
    "  than both controls, with a large effect": lambda s: s.beats_controls,
    "  and adaptive gets two thirds of it": lambda s: (s.share_of_gain(s.chosen) or 0) >= GAIN,
    "some fixed topology is worse": lambda s: any(s.row[each].verdict == WORSE for each in FIXED),
    "adaptive is better": lambda s: s.row[ADAPTIVE].verdict == BETTER,
    "adaptive is worse": lambda s: s.row[ADAPTIVE].verdict == WORSE,
    "adaptive loses at most 3% in the mean": lambda s: s.change(ADAPTIVE) <= HARM,
    "adaptive loses at most 10% in its interval": lambda s: s.adaptive_at_worst <= HARM_AT_WORST,
    "the rule is not worse than the best": lambda s: s.rule_holds,
}


def show_settings(everywhere: Sequence[Setting]) -> None:
    heading = ["setting", "best in exploring", "cost, %", "beats both", "adaptive, %", "at worst"]
    rows: list[list[object]] = [[*heading, "its share", "the rule", "holds"]]
    for each in everywhere:
        chosen = [each.chosen, 100 * each.change(each.chosen), each.beats_controls]
        adaptive = [100 * each.change(ADAPTIVE), 100 * each.adaptive_at_worst]
        share, rule = each.share_of_gain(each.chosen), [each.ruled, each.rule_holds]
        rows.append([f"{each.part} {each.name}", *chosen, *adaptive, share or "", *rule])
    show(rows)
    show([["settings", "count"], *([name, sum(map(f, everywhere))] for name, f in COUNTED.items())])


def show_lines(name: str, sample: Sample) -> None:
    rows: list[list[object]] = [[name, "cost, %", "at worst", "A12", "verdict"]]
    for line in analyse(sample).tested:
        changes = (line.relative_difference or 0, top_of_interval(sample, line))
        rows.append([line.label, *(100 * each for each in changes), line.a12, line.verdict])
    show(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("out", type=Path, help="the folder for the studies and the figures")
    out = parser.parse_args().out

    everywhere = [each for part in parts(out, instances()) for each in settings(part)]
    samples = {name: sample_in(finished(name, out / name)) for name in FURTHER}
    samples["pipes"] = sample_in(finished("timed_real", out / "pipes", (), {"transport": "pipes"}))
    show_settings(everywhere)
    for name in (
        "talking_in_time",
        "when_talking_costs",
        "when_talking_pays",
        "timed_real",
        "pipes",
    ):
        show_lines(name, samples[name])
    signs = "when_talking_pays"
    figures.save(out / "talking_in_time.svg", figures.in_time, samples["talking_in_time"])
    figures.save(out / "map.svg", figures.whole_map, everywhere)
    figures.save(out / "diversity.svg", figures.diversity, samples[signs], out / signs)
    figures.save(out / "speed_up.svg", figures.scaling, samples["map_speed_up"])


if __name__ == "__main__":
    main()
