"""A study's figures say the same in their marks, their legends and their axes."""

from functools import partial
from pathlib import Path

import pytest
from matplotlib.colors import to_hex

from actors.reports import plots, style
from actors.reports.analysed import Analysed
from actors.reports.study_figures import study_plots
from actors.studies.analysis.findings import number
from actors.studies.stored import read_study
from tests.support.studies import small_study, study_here


@pytest.fixture
def latencies():
    """The analysis and the figures of a study of two latencies by three frequencies."""
    vary = {"cluster.latency": [0.0001, 0.001], "topology.every": [1, 3, 6]}
    variants = {"ring": {"topology": "ring_best"}}
    study_here(small_study(scenario={"transport": "simulated"}, variants=variants, vary=vary))
    study = Analysed(read_study(Path("out")))
    drawn = study_plots(study.sample, study.analysis, study.histories)
    wanted = (each for each in drawn if each.name in ("quality", "heat_map"))
    return study.analysis, {each.name: each.figure(style.WIDTH) for each in wanted}


def test_a_legend_has_the_colours_of_its_points_and_they_stand_near_their_ticks(latencies):
    (ax,) = latencies[1]["quality"].axes
    points = [each.lines[0] for each in ax.containers]
    marks = ax.get_legend().findobj(lambda each: hasattr(each, "get_marker"))
    assert len(points) == 8
    assert {to_hex(each.get_color()) for each in points if each.get_marker() != "x"} <= {
        to_hex(each.get_color()) for each in marks
    }
    assert max(abs(x - round(x)) for each in points for x in each.get_xdata()) < 0.06


def test_the_heat_map_prints_what_its_colours_show(latencies):
    analysis, figures = latencies
    printed = [each.get_text().rstrip(" ▼▲") for each in figures["heat_map"].axes[0].texts]
    assert printed == [number(line.difference, "+") for line in analysis.tested]


def test_sibling_panels_have_one_kind_of_axis():
    def draw(ax, values):
        ax.plot(values, values)
        style.scale(ax, "x", "time", *values)
        style.scale(ax, "y", "gap", *values)

    draws = [partial(draw, values=each) for each in ([1, 1000], [2, 3], [0, 5])]
    (plot,) = plots.small_multiples("name", "title", "caption", draws[0], draws)
    axes = {
        (a.get_xscale(), a.get_yscale(), a.get_xlabel(), a.get_xlim()) for a in plot.figure(8).axes
    }
    ((*kinds, (low, high)),) = axes
    assert kinds == ["log", "log", "time, log scale"]
    assert 0 < low < 1 < 1000 < high
