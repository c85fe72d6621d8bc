"""The figures of a study that show what more colonies gain in time, and where the time goes."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullLocator, PercentFormatter

from actors.reports import style
from actors.reports.looks import Looks
from actors.reports.style import FAINT, MARKERS, Chart
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.speed_ups import SpeedUp, speed_ups
from actors.studies.records import TIME_USES

SHADES = ("#444444", "#999999", "#dddddd")


def time_charts(sample: Sample, looks: Looks) -> Iterator[Chart]:
    if series := speed_ups(sample):
        kinds = dict.fromkeys(sample.clocks[each[0].configuration] for each in series.values())
        clocks = " and ".join(kinds)
        figure, axes = style.panels(2, 2.8)
        for ax, per_colony in zip(axes, (False, True), strict=True):
            speed_up(ax, looks, series, per_colony)
        axes[0].set_title(f"in {clocks}", loc="left")
        caption = (
            f"The speed-up is evaluations a second over those of one colony, in {clocks}. The "
            "efficiency is that for each colony. Neither says whether the search got better."
        )
        yield Chart("speed_up", "Speed-up and efficiency", caption, figure)
    if shown := [n for n in looks.shown if sample.time_uses[n].any()]:
        caption = "The mean over all colonies and trials, in simulated time."
        draw = partial(time_uses, sample=sample, shown=shown)
        height = style.height_for([sample.labels[n] for n in shown])
        yield style.chart("time", "Where the time went", caption, draw, height)


def speed_up(ax: Axes, looks: Looks, series: dict[str, list[SpeedUp]], per_colony: bool) -> None:
    counts, handles = sorted({each.colonies for points in series.values() for each in points}), []
    for position, points in enumerate(series.values()):
        hues = {looks.hues[each.configuration] for each in points}
        hue, marker = hues.pop() if len(hues) == 1 else FAINT, MARKERS[position % len(MARKERS)]
        heights = [each.ratio / (each.colonies if per_colony else 1) for each in points]
        ax.plot([each.colonies for each in points], heights, color=hue, linewidth=1)
        for each, height in zip(points, heights, strict=True):
            ax.plot(each.colonies, height, **looks.point(each.configuration, marker=marker))
        handles.append(looks.legend_entry([each.configuration for each in points], marker, True))
    handles += ax.plot(
        counts, np.ones(len(counts)) if per_colony else counts, color=FAINT, zorder=1
    )
    ax.set(xscale="log", xlabel="colonies")
    ax.set_xticks(counts, map(str, counts))
    ax.xaxis.set_minor_locator(NullLocator())
    if per_colony:
        ax.set(ylabel="efficiency (%)", ylim=(0, None))
        ax.yaxis.set_major_formatter(PercentFormatter(1))
    else:
        ax.set(yscale="log", ylabel="speed-up (times one colony)", yticks=counts)
        ax.yaxis.set(major_formatter=FuncFormatter(style.tick), minor_locator=NullLocator())
        style.legend(ax, handles, [*series, "ideal"])


def time_uses(ax: Axes, sample: Sample, shown: list[int]) -> None:
    shares = sample.time_uses[shown] / sample.time_uses[shown].sum(axis=1, keepdims=True)
    starts = shares.cumsum(axis=1) - shares
    bars = [
        ax.barh(range(len(shown)), shares[:, use], 0.7, starts[:, use], color=shade)
        for use, shade in enumerate(SHADES)
    ]
    style.rows(ax, [sample.labels[n] for n in shown])
    ax.set(xlabel="share of a colony's simulated time (%)", xlim=(0, 1))
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    style.legend(ax, bars, TIME_USES)
