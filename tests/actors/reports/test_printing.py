"""Figures and tables fit a paper's column, and need no colour."""

import re
import shutil
import subprocess
from fnmatch import fnmatch
from itertools import combinations
from pathlib import Path

import matplotlib as mpl
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from actors.reports.analysed import Analysed
from actors.reports.latex import by_instance_tex, summary_tex
from actors.reports.latex_layout import Page
from actors.reports.page import our_style
from actors.reports.study_figures import NAMES, study_plots
from actors.studies.analysis.findings import number
from actors.studies.stored import read_study
from antsat import load_study
from tests.support.commands import INPUTS, ROOT, TIMEOUT
from tests.support.scenarios import SMALL
from tests.support.studies import small_study, study_here

WIDTH = 3.15
AWKWARD = "a $\\frac{_ α≥1 with_a_long_name"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A study that has every kind of figure."""
    folder = tmp_path_factory.mktemp("printing")
    file = shutil.copy(INPUTS / "clean.wcnf", folder / f"{'Collection-0123456789.' * 3}wcnf")
    variants = {AWKWARD: {"topology": "ring_best"}, "talkative": {"topology": "talkative"}}
    mine = small_study(
        scenario=small_study()["scenario"] | {"transport": "simulated"},
        instances=[SMALL, {"generate": "jnh", "clauses": 950}, str(file)],
        variants=variants,
        vary={"colonies": [1, 3], "topology.every": [1, 4]},
        profiles={"both": ["talkative"]},
    )
    return study_here(mine, folder / "out", plugins=[ROOT / "tests/support/talkative.py"]).folder


def plots_of(folder):
    study = Analysed(read_study(folder))
    return list(study_plots(study.sample, study.analysis, study.histories))


def drawn_texts(figure, monkeypatch):
    texts, draw = set(), Text.draw
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    with monkeypatch.context() as patched:
        patched.setattr(
            Text, "draw", lambda text, renderer: (texts.add(text), draw(text, renderer))
        )
        figure.draw_without_rendering()
    return [each for each in texts if each.get_visible() and each.get_text().strip()]


def test_no_text_is_small_cut_off_or_covered_at_a_columns_width(folder, monkeypatch):
    plots = plots_of(folder)
    assert [name for name in NAMES if not any(fnmatch(p.name, name) for p in plots)] == []
    for plot in plots:
        with our_style(WIDTH):
            figure = plot.chart(WIDTH).figure
            texts = drawn_texts(figure, monkeypatch)
        boxes = {text: text.get_window_extent() for text in texts}
        page = figure.bbox.padded(1)
        assert min(each.get_size() for each in texts) >= 7
        assert [
            t for t, b in boxes.items() if not all(page.contains(*p) for p in (b.p0, b.p1))
        ] == []
        assert [
            (a, b) for a, b in combinations(texts, 2) if boxes[a].padded(-1).overlaps(boxes[b])
        ] == []
        assert figure.axes[0].bbox.width > 0.35 * figure.bbox.width, plot.name


def test_every_figure_goes_on_the_users_axes_and_leaves_the_rest_alone(folder):
    results, settings = load_study(folder), dict(mpl.rcParams)
    for plot in plots_of(folder):
        mine, other = (figure := Figure()).subplots(1, 2)
        assert results.plot(plot.name, ax=mine) is mine
        assert (mine.has_data(), other.has_data()) == (True, False)
        figure.draw_without_rendering()  # which fails if a name is read as mathematics
    assert dict(mpl.rcParams) == settings


def test_rivals_share_their_axes_and_differ_without_colour(folder):
    results = load_study(folder).select(["talkative", f"{AWKWARD} colonies=3 every=1"])
    ax = results.plot("convergence_evaluations", Figure().add_subplot())
    looks = {(line.get_marker(), str(line._unscaled_dash_pattern)) for line in ax.lines}
    assert len(looks) == len(ax.lines) == len(ax.get_legend().get_texts()) == 5


def test_too_many_curves_are_split_by_value_and_not_by_variant():
    variants = {name: {"topology": name} for name in ("ring_best", "ring_migrants", "asynchronous")}
    study_here(small_study(variants=variants, vary={"topology.every": [1, 2, 3]}, seeds=1))
    (plot,) = (each for each in plots_of(Path("out")) if each.name == "convergence_evaluations")
    axes = plot.figure(8).axes
    assert [ax.get_title() for ax in axes] == ["every=1", "every=2", "every=3"]
    for ax in axes:
        assert [each.get_text() for each in ax.get_legend().get_texts()] == [
            *variants,
            "independent",
        ]


def test_the_table_by_instance_marks_the_best_and_each_table_has_its_label(folder):
    study = Analysed(read_study(folder).selected(["talkative colonies=3 every=1", "independent"]))
    tex = by_instance_tex(study.sample, Page("my paper"))
    means = pd.DataFrame(study.by_instance()).groupby("instance", sort=False)["mean_gap"]
    best = [number(gap) for _, gaps in means for gap in gaps if gap == gaps.min()]
    assert re.findall(r"textbf{(.*?)}", tex) == best
    tex += summary_tex(study.sample, study.analysis, Page("my paper"))
    assert re.findall(r"label{(.*?)}", tex) == ["tab:my-paper-by-instance", "tab:my-paper-summary"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="install LaTeX, with booktabs")
@pytest.mark.parametrize("options", ["twocolumn", "twocolumn,11pt", "onecolumn"])
def test_the_tables_compile_and_overflow_nowhere(folder, options):
    tables = ""
    for variants in (None, ["talkative", "independent"]):
        study, page = Analysed(read_study(folder).selected(variants)), Page(str(variants))
        tables += summary_tex(study.sample, study.analysis, page) + by_instance_tex(
            study.sample, page
        )
    start = rf"\documentclass[{options}]{{article}}\usepackage{{booktabs}}\begin{{document}}Text."
    Path("paper.tex").write_text(start + tables + r"\end{document}")
    words = ["pdflatex", "-interaction=nonstopmode", "paper.tex"]
    log = subprocess.run(words, capture_output=True, text=True, timeout=TIMEOUT, check=True).stdout
    assert re.findall("Overfull.*|.*too large.*", log) == []
