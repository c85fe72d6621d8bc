"""The figures of a study's report, in their order."""

from collections.abc import Iterator
from functools import partial

from actors.reports import comparison_figures as compared
from actors.reports import style
from actors.reports.curve_figures import CurveFigures
from actors.reports.grid_figures import GridFigures
from actors.reports.histories import Histories
from actors.reports.looks import Looks
from actors.reports.style import Chart
from actors.reports.time_figures import time_charts
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import Analysis

INTERVALS = "Bars are 95% intervals of the mean gap. Lower is better."


def study_charts(sample: Sample, analysis: Analysis, histories: Histories) -> Iterator[Chart]:
    if not sample.done.any():
        return
    looks, lines = Looks(sample), analysis.lines
    grid, curves = GridFigures(looks, lines), CurveFigures(sample, looks, histories)
    tall = partial(style.chart, height=style.height_for([sample.labels[n] for n in looks.shown]))

    if analysis.tested:
        caption = (
            "Bars are simultaneous 95% intervals. A variant is better if its bar lies wholly left "
            "of 0, and worse if wholly right; those have filled marks."
        )
        draw = partial(compared.differences, looks=looks, lines=lines)
        yield tall("differences", "Difference from the baseline", caption, draw)
    yield from grid.heat_map(sample.manifest.varied)
    for number, key in enumerate(sample.manifest.varied, 1):
        name = "quality" + (f"_{number}" if number > 1 else "")
        yield from style.small_multiples(
            name, f"Quality against {key}", INTERVALS, grid.against(key)
        )
    yield from time_charts(sample, looks)
    yield from curves.profiles()
    yield from compared.critical_difference(looks, analysis)
    yield tall(
        "gaps",
        "Mean gap of each variant",
        INTERVALS,
        partial(compared.gaps, looks=looks, lines=lines),
    )
    caption = "Boxes hold the middle half of the trials, and the line is the median."
    yield tall(
        "boxes",
        "Gaps of single trials",
        caption,
        partial(compared.boxes, looks=looks, sample=sample),
    )
    yield from curves.charts()
    yield from style.small_multiples(
        "bytes", "Quality against bytes sent", INTERVALS, grid.traffic()
    )
