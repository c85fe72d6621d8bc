"""The figures of a study that have a row for each configuration."""

from collections.abc import Iterator
from functools import partial
from math import isfinite, isnan
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from actors.reports import style
from actors.reports.looks import Looks
from actors.reports.style import GREY, Chart
from actors.studies.analysis.comparisons import BETTER, SAME, WORSE
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import Analysis, Line, Pair

GAP = "mean gap (units of weight)"
CLIQUE_STEP = 0.45  # rows between two bars of a critical-difference diagram


def differences(ax: Axes, looks: Looks, lines: list[Line]) -> None:
    tested = [n for n in looks.shown if lines[n].difference is not None]
    for row, (n, line) in enumerate((n, lines[n]) for n in tested):
        hollow = {} if line.verdict in (BETTER, WORSE) else {"markerfacecolor": "white"}
        _bar(ax, row, line.difference_low, line.difference_high, looks.point(n)["color"])
        ax.plot(line.difference or 0, row, **looks.point(n, markersize=6, **hollow))
    ax.axvline(0, color=GREY, linewidth=1, zorder=1)
    style.rows(ax, [looks.labels[n] for n in tested])
    style.scale(ax, "x", "difference in mean gap (units of weight; lower is better)", 0, 0)


def gaps(ax: Axes, looks: Looks, lines: list[Line]) -> None:
    for row, n in enumerate(looks.shown):
        _bar(ax, row, lines[n].gap_low, lines[n].gap_high, looks.point(n)["color"])
        ax.plot(lines[n].mean_gap, row, **looks.point(n))
    style.rows(ax, [looks.labels[n] for n in looks.shown])
    style.scale(ax, "x", GAP, 0, 0)


def _bar(ax: Axes, row: int, low: float | None, high: float | None, colour: str) -> None:
    if low is not None and high is not None and isfinite(high - low):
        ax.plot([low, high], [row, row], color=colour, marker="|")


def boxes(ax: Axes, looks: Looks, sample: Sample) -> None:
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
    style.scale(ax, "x", "gap (units of weight)", 0, 0)


def critical_difference(looks: Looks, analysis: Analysis) -> Iterator[Chart]:
    """Yield Demšar's diagram, with bars from the pairwise tests, as Benavoli and others advise."""
    ranked = sorted((analysis.lines[n].mean_rank, n) for n in looks.shown)
    if analysis.pairs and not any(isnan(rank) for rank, _ in ranked):
        groups = cliques([looks.labels[n] for _, n in ranked], analysis.pairs)
        caption = (
            "Variants are ranked on each instance with each seed, and 1 is the best. A bar joins "
            "variants among which no pair differs detectably, corrected over all pairs."
        )
        lines = max(style.text(looks.labels[n], 30).count("\n") + 1 for _, n in ranked)
        height = 0.9 + 0.19 * (
            CLIQUE_STEP * len(groups) + (len(ranked) + 1) // 2 * (0.25 + 0.75 * lines)
        )
        draw = partial(
            _diagram, looks=looks, ranked=ranked, groups=groups, step=0.25 + 0.75 * lines
        )
        yield style.chart(
            "critical_difference", "Critical-difference diagram", caption, draw, height
        )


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


def _diagram(
    ax: Axes,
    looks: Looks,
    ranked: list[tuple[float, int]],
    groups: list[tuple[int, int]],
    step: float,
) -> None:
    low, high, half = int(ranked[0][0]), -int(-ranked[-1][0] // 1), (len(ranked) + 1) // 2
    high, top = max(high, low + 1), CLIQUE_STEP * (len(groups) + 2)
    margin = 0.02 * (high - low)
    for place, (rank, n) in enumerate(ranked):
        left = place < half
        edge, row = (low - margin, place) if left else (high + margin, len(ranked) - 1 - place)
        depth, colour = top + step * row, looks.point(n)["color"]
        ax.plot([rank, rank, edge], [0, depth, depth], color=colour, linewidth=1, clip_on=False)
        label = f"{style.text(looks.labels[n], 30)} ({rank:.1f})"
        side: Any = {"xytext": (-3, 0), "ha": "right"} if left else {"xytext": (3, 0), "ha": "left"}
        ax.annotate(
            label,
            (edge, depth),
            textcoords="offset points",
            va="center",
            size=8,
            annotation_clip=False,
            **side,
        )
    for row, (first, last) in enumerate(groups, 1):
        ends = [ranked[first][0] - margin / 3, ranked[last][0] + margin / 3]
        ax.plot(ends, [CLIQUE_STEP * row] * 2, color="black", linewidth=2.5, clip_on=False)
    ax.set(xlim=(low, high), ylim=(top + step * (half - 0.5), 0), yticks=[], xlabel="mean rank")
    ax.xaxis.set_major_locator(MaxNLocator(10, integer=True))
    ax.xaxis.set(ticks_position="top", label_position="top")
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set_visible(True)
    ax.grid(False)
