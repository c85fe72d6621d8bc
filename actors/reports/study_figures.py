"""The figures of a study's report, in their order."""

from collections.abc import Iterator
from functools import partial

from actors.reports import comparison_figures as compared
from actors.reports import style
from actors.reports.curve_figures import CurveFigures
from actors.reports.grid_figures import GridFigures
from actors.reports.histories import Histories
from actors.reports.looks import Looks
from actors.reports.plots import Plot, single, small_multiples
from actors.reports.time_figures import time_plots
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import Analysis

INTERVALS = "Bars are 95% intervals of the mean gap. Lower is better."
# All that a report can hold, so that none replaces a user's own file.
NAMES = (
    *("differences", "heat_map", "quality", "quality_[0-9]*", "speed_up", "time", "profile_[0-9]*"),
    *("critical_difference", "gaps", "boxes", "convergence_evaluations", "convergence_time"),
    *("entropy", "distance", "series_[0-9]*", "evaluations_to_target", "time_to_target", "bytes"),
)


def study_plots(sample: Sample, analysis: Analysis, histories: Histories) -> Iterator[Plot]:
    if not sample.done.any():
        return
    looks, lines = Looks(sample), analysis.lines
    grid, curves = GridFigures(sample, looks, lines), CurveFigures(sample, looks, histories)
    height = partial(style.height_for, [sample.labels[n] for n in looks.shown])

    if analysis.tested:
        caption = (
            "Bars are simultaneous 95% intervals. A variant is better if its bar lies wholly left "
            "of 0, and worse if wholly right; those have filled marks."
        )
        draw = partial(compared.differences, sample=sample, looks=looks, lines=lines)
        yield single("differences", "Difference from the baseline", caption, draw, height)
    yield from grid.heat_map()
    for number, key in enumerate(sample.manifest.varied, 1):
        name = "quality" + (f"_{number}" if number > 1 else "")
        yield from small_multiples(name, f"Quality against {key}", INTERVALS, *grid.against(key))
    yield from time_plots(sample, looks)
    yield from curves.profiles()
    yield from compared.critical_difference(looks, analysis)
    draw = partial(compared.gaps, sample=sample, looks=looks, lines=lines)
    yield single("gaps", "Mean gap of each variant", INTERVALS, draw, height)
    caption = "Boxes hold the middle half of the trials, and the line is the median."
    draw = partial(compared.boxes, sample=sample, looks=looks)
    yield single("boxes", "Gaps of single trials", caption, draw, height)
    yield from curves.plots()
    yield from small_multiples("bytes", "Quality against bytes sent", INTERVALS, *grid.traffic())
