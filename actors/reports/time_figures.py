"""The figures of a study that show what more colonies gain in time, and where the time goes."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator, PercentFormatter

from actors.reports import style
from actors.reports.looks import Looks
from actors.reports.plots import Plot, grid, single
from actors.reports.style import FAINT, MARKERS
from actors.reports.ticks import FittingTicks, tick
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.speed_ups import SpeedUp, speed_ups
from actors.studies.records import TIME_USES

SHADES = ("#444444", "#999999", "#dddddd")


def time_plots(sample: Sample, looks: Looks) -> Iterator[Plot]:
    if series := speed_ups(sample):
        kinds = dict.fromkeys(sample.clocks[each[0].configuration] for each in series.values())
        clocks = " and ".join(kinds)
        draw = partial(speed_up, looks=looks, series=series)

        def upper(ax: Axes) -> None:
            draw(ax, per_colony=False)
            ax.set_title(style.text(f"in {clocks}", style.characters(ax)), loc="left")

        def figure(width: float) -> Figure:
            height = min(style.usual_height(width), 2.8)
            return grid([upper, partial(draw, per_colony=True)], width, height)

        caption = (
            f"The speed-up is evaluations a second over those of one colony, in {clocks}. The "
            "efficiency is that for each colony. Neither says whether the search got better."
        )
        yield Plot("speed_up", "Speed-up and efficiency", caption, upper, figure)
    if shown := [n for n in looks.shown if sample.time_uses[n].any()]:
        caption = "The mean over all colonies and trials, in simulated time."
        height = partial(style.height_for, [sample.labels[n] for n in shown])
        bars = partial(time_uses, sample=sample, shown=shown)
        yield single("time", "Where the time went", caption, bars, height)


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
    _ticks_at(ax.xaxis, counts)
    if per_colony:
        ax.set(ylabel="efficiency", ylim=(0, None))
        ax.yaxis.set_major_formatter(PercentFormatter(1))
    else:
        ax.set(yscale="log", ylabel="speed-up (times one colony)")
        _ticks_at(ax.yaxis, counts)
        style.legend(ax, handles, [*series, "ideal"])


def _ticks_at(axis: Axis, counts: list[int]) -> None:
    axis.set(major_formatter=FuncFormatter(tick), minor_locator=NullLocator())
    axis.set_major_locator(FittingTicks([FixedLocator(counts)]))


def time_uses(ax: Axes, sample: Sample, shown: list[int]) -> None:
    shares = sample.time_uses[shown] / sample.time_uses[shown].sum(axis=1, keepdims=True)
    starts = shares.cumsum(axis=1) - shares
    bars = [
        ax.barh(range(len(shown)), shares[:, use], 0.7, starts[:, use], color=shade)
        for use, shade in enumerate(SHADES)
    ]
    style.rows(ax, [sample.labels[n] for n in shown])
    ax.set(xlabel="share of simulated time", xlim=(0, 1), xticks=[0, 0.5, 1])
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    style.legend(ax, bars, TIME_USES)
