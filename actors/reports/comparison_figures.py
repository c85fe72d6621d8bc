"""The figures of a study that have a row for each configuration."""

from collections.abc import Iterator
from functools import partial
from math import isfinite, isnan
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from actors.reports import style
from actors.reports.looks import Looks
from actors.reports.plots import Plot, single
from actors.reports.style import AS_TEXT, GREY, NARROW, SMALL_TYPE
from actors.studies.analysis.comparisons import BETTER, SAME, WORSE
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import Analysis, Line, Pair

CLIQUE_STEP = 0.45  # rows between two bars of a critical-difference diagram


def differences(ax: Axes, sample: Sample, looks: Looks, lines: list[Line]) -> None:
    tested = [n for n in looks.shown if lines[n].difference is not None]
    for row, (n, line) in enumerate((n, lines[n]) for n in tested):
        hollow = {} if line.verdict in (BETTER, WORSE) else {"markerfacecolor": "white"}
        _bar(ax, row, line.difference_low, line.difference_high, looks.point(n)["color"])
        ax.plot(line.difference or 0, row, **looks.point(n, markersize=6, **hollow))
    ax.axvline(0, color=GREY, linewidth=1, zorder=1)
    style.rows(ax, [looks.labels[n] for n in tested])
    style.scale(ax, "x", difference_label(sample), 0, 0)


def difference_label(sample: Sample) -> str:
    return "difference in mean gap" + "\n(percentage points)" * sample.in_percent


def gaps(ax: Axes, sample: Sample, looks: Looks, lines: list[Line]) -> None:
    for row, n in enumerate(looks.shown):
        _bar(ax, row, lines[n].gap_low, lines[n].gap_high, looks.point(n)["color"])
        ax.plot(lines[n].mean_gap, row, **looks.point(n))
    style.rows(ax, [looks.labels[n] for n in looks.shown])
    style.scale(ax, "x", sample.with_unit("mean gap"), 0, 0)


def _bar(ax: Axes, row: int, low: float | None, high: float | None, colour: str) -> None:
    if low is not None and high is not None and isfinite(high - low):
        ax.plot([low, high], [row, row], color=colour, marker="|")


def boxes(ax: Axes, sample: Sample, looks: Looks) -> None:
    drawn = ax.boxplot(
        [sample.gap[n][sample.done[n]] for n in looks.shown],
        positions=range(len(looks.shown)),
        orientation="horizontal",
        widths=0.6,
        patch_artist=True,
        medianprops={"color": "white", "linewidth": 1.5},
        flierprops={"markersize": 2.5, "markeredgecolor": "#666666"},
    )
    for n, box in zip(looks.shown, drawn["boxes"], strict=True):
        box.set_color(looks.point(n)["color"])
    style.rows(ax, [looks.labels[n] for n in looks.shown])
    style.scale(ax, "x", sample.with_unit("gap"), 0, 0)


def critical_difference(looks: Looks, analysis: Analysis) -> Iterator[Plot]:
    """Yield Demšar's diagram, with bars from the pairwise tests, as Benavoli and others advise."""
    ranked = sorted((analysis.lines[n].mean_rank, n) for n in looks.shown)
    if analysis.pairs and not any(isnan(rank) for rank, _ in ranked):
        groups = cliques([looks.labels[n] for _, n in ranked], analysis.pairs)
        caption = (
            "Variants are ranked on each instance with each seed, and 1 is the best. A bar joins "
            "variants among which no pair differs detectably, corrected over all pairs."
        )

        def height(width: float) -> float:
            _, step, rows = _names(looks, ranked, width)
            return 0.9 + 0.19 * (CLIQUE_STEP * len(groups) + rows * step)

        draw = partial(_diagram, looks=looks, ranked=ranked, groups=groups)
        yield single("critical_difference", "Critical-difference diagram", caption, draw, height)


def cliques(order: list[str], pairs: list[Pair]) -> list[tuple[int, int]]:
    """Return the first and last place of each longest run in which no two differ."""
    differing = {frozenset((each.a, each.b)) for each in pairs if each.verdict != SAME}
    runs, last = [], 0
    for first in range(len(order)):
        end = max(last, first)
        while end + 1 < len(order) and not any(
            frozenset((each, order[end + 1])) in differing for each in order[first : end + 1]
        ):
            end += 1
        if end > max(last, first):
            runs.append((first, end))
        last = end
    return runs


def _names(
    looks: Looks, ranked: list[tuple[float, int]], width: float
) -> tuple[list[str], float, int]:
    """Return the diagram's labels, the rows that each takes, and how many stand on its left.
    A narrow diagram has all of them there."""
    wide = width >= NARROW
    labels = [f"{looks.labels[n]} ({rank:.1f})" for rank, n in ranked]
    names = [style.row_name(each, 0.65 * width if wide else width) for each in labels]
    step = 0.25 + 0.75 * max(each.count("\n") + 1 for each in names)
    return names, step, (len(ranked) + 1) // 2 if wide else len(ranked)


def _diagram(
    ax: Axes, looks: Looks, ranked: list[tuple[float, int]], groups: list[tuple[int, int]]
) -> None:
    names, step, rows = _names(looks, ranked, style.room(ax))
    low, high = int(ranked[0][0]), -int(-ranked[-1][0] // 1)
    high, top = max(high, low + 1), CLIQUE_STEP * (len(groups) + 2)
    margin = 0.02 * (high - low)
    for place, ((rank, n), name) in enumerate(zip(ranked, names, strict=True)):
        left = place < rows
        edge, row = (low - margin, place) if left else (high + margin, len(ranked) - 1 - place)
        depth, colour = top + step * row, looks.point(n)["color"]
        ax.plot([rank, rank, edge], [0, depth, depth], color=colour, linewidth=1, clip_on=False)
        side: Any = {"xytext": (-3, 0), "ha": "right"} if left else {"xytext": (3, 0), "ha": "left"}
        side |= {"textcoords": "offset points", "va": "center", "annotation_clip": False}
        ax.annotate(name, (edge, depth), size=SMALL_TYPE, **side, **AS_TEXT)
    for row, (first, last) in enumerate(groups, 1):
        ends = [ranked[first][0] - margin / 3, ranked[last][0] + margin / 3]
        ax.plot(ends, [CLIQUE_STEP * row] * 2, color="black", linewidth=2.5, clip_on=False)
    ax.set(xlim=(low, high), ylim=(top + step * (rows - 0.5), 0), yticks=[], xlabel="mean rank")
    ax.xaxis.set_major_locator(MaxNLocator(min(int(1.5 * style.room(ax)), 10), integer=True))
    ax.xaxis.set(ticks_position="top", label_position="top")
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set_visible(True)
    ax.grid(False)
