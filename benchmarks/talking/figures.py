"""The figures of the findings."""

from collections.abc import Callable, Sequence
from itertools import groupby
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullLocator, PercentFormatter
from matplotlib.transforms import blended_transform_factory

from actors.reports import style
from actors.reports.grid_figures import MARKS
from actors.reports.histories import Histories
from actors.reports.looks import Looks
from actors.reports.style import COLOURS, GREY, MARKERS
from actors.reports.time_figures import speed_up
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.speed_ups import speed_ups
from actors.studies.analysis.statistics import analyse
from actors.studies.configurations import BASELINE, SINGLE
from actors.studies.directory import read_records
from benchmarks.talking.settings import ADAPTIVE, FIXED, Setting
from core.arrays import Floats

LEARNERS = {"max_min": "max_min learns slowly", "acs_build": "acs_build settles at once"}
SILENT = {"color": GREY, "linestyle": (0, (2, 2)), "label": "silent"}
BROADCAST = {"color": COLOURS[0], "marker": MARKERS[0], "label": "broadcast"}
RING = {"color": COLOURS[2], "marker": MARKERS[1], "label": "ring"}
SELF_PACED = {"color": COLOURS[1], "linestyle": (0, (5, 1.5)), "label": "adaptive"}
COLUMNS = [*FIXED, ADAPTIVE, SINGLE]


def save(file: Path, draw: Callable[..., Figure], *data: object) -> None:
    with rc_context(style.SETTINGS):
        draw(*data).savefig(file, metadata={"Date": None})


def in_time(sample: Sample) -> Figure:
    """Draw each topology's change in cost, with the study's simultaneous intervals."""
    figure, (ax,) = _figure(1, 1, 3.0)
    lines = {each.label: each for each in analyse(sample).lines}
    everys = Looks(sample).values("topology.every")
    cost = lines[BASELINE].mean_gap + np.mean(sample.best)

    def change(label: str) -> Floats:
        line = lines[label]
        return np.array([line.difference, line.difference_low, line.difference_high]) / cost

    for variant, look in (("ring", RING), ("broadcast", BROADCAST)):
        means, lows, highs = np.array([change(f"{variant} every={n}") for n in everys]).T
        ax.errorbar(everys, means, [means - lows, highs - means], capsize=2, **look)
    mean, low, high = change(ADAPTIVE)
    ax.axhline(mean, **SELF_PACED)
    ax.axhspan(low, high, color=SELF_PACED["color"], alpha=0.12, lw=0)
    ax.axhline(0, **SILENT)
    ax.set(xscale="log", xlabel="iterations between rounds", ylabel="cost, against silent colonies")
    ax.set_xticks(everys, map(str, everys))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.yaxis.set_major_formatter(
        FuncFormatter(lambda share, _: f"{share:+.0%}" if round(share, 3) else "0")
    )
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def diversity(sample: Sample, folder: Path) -> Figure:
    figure, axes = _figure(2, 2, 4.6)
    histories = Histories(sample, read_records(folder))
    curves = {
        "independent algorithm={}": SILENT,
        "broadcast algorithm={} every=1": {"color": COLOURS[0], "label": "broadcast, every 1"},
        "broadcast algorithm={} every=30": {"color": COLOURS[5], "label": "broadcast, every 30"},
    }
    for (name, title), above, below in zip(LEARNERS.items(), axes[:2], axes[2:], strict=True):
        for label, look in curves.items():
            point = sample.labels.index(label.format(name))
            above.plot(*histories.diversity("entropy", point), **look)
            below.plot(*histories.diversity("distance", point), **look)
        above.set(title=title, ylabel="entropy (bits a variable)", ylim=(0, 1.03))
        below.set(ylabel="distance between colonies", ylim=(0, 0.52))
        below.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        for ax in (above, below):
            style.scale(ax, "x", "iteration", *ax.dataLim.intervalx)
    axes[1].legend()
    return figure


def whole_map(settings: Sequence[Setting]) -> Figure:
    figure, (ax,) = _figure(1, 1, 1.2 + 0.19 * len(settings))
    cells = [[each.row[column] for column in COLUMNS] for each in settings]
    chances = np.array([[cell.a12 for cell in row] for row in cells])
    edges = np.arange(len(COLUMNS) + 1) - 0.5, np.arange(len(cells) + 1) - 0.5
    mesh = ax.pcolormesh(*edges, chances, cmap="PRGn", vmin=-0.2, vmax=1.2, ec="white", lw=0.3)
    for (row, column), chance in np.ndenumerate(chances):
        cell = cells[row][column]
        percent = 100 * cell.relative_difference
        decimals = 2 if abs(percent) < 0.995 else 1 if abs(percent) < 9.95 else 0
        text = f"{percent:+z.{decimals}f}{MARKS.get(cell.verdict, '')}"
        colour = "white" if abs(chance - 0.5) > 0.42 else "black"
        ax.text(column, row, text, ha="center", va="center", size=8, color=colour)
    figure.get_layout_engine().set(rect=(0.16, 0, 0.84, 1))  # room for the studies' names
    row, margin = 0, blended_transform_factory(figure.transFigure, ax.transData)
    for part, members in groupby(settings, lambda each: each.part):
        figure.add_artist(Line2D([0, 1], [row - 0.5] * 2, color=GREY, lw=0.6, transform=margin))
        figure.text(0.005, row, part, transform=margin, va="center", weight="bold", size=8)
        row += len(list(members))
    ax.set_yticks(range(len(settings)), [each.name for each in settings], size=8)
    heads = [each.replace("_", "\n", 1).replace("_", ", ") for each in COLUMNS]
    ax.set_xticks(range(len(COLUMNS)), heads, size=8)
    ax.set_ylim(len(settings) - 0.5, -0.5)
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.grid(False)
    ax.spines[:].set_visible(False)
    label = "A12, the chance of beating silent colonies"
    bar = figure.colorbar(mesh, location="bottom", label=label, aspect=40, pad=0.01)
    bar.ax.set_xlim(0, 1)
    return figure


def scaling(sample: Sample) -> Figure:
    figure, (ax,) = _figure(1, 1, 3.2)
    speed_up(ax, Looks(sample), speed_ups(sample), per_colony=False)
    return figure


def _figure(rows: int, columns: int, height: float) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(style.WIDTH, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)
