"""A topology's own series: what is kept, what is refused, and where it ends up."""

import xml.etree.ElementTree as ET
from fractions import Fraction
from html import unescape
from pathlib import Path

import numpy as np
import pytest

from actors.colony.series import TRIAL_POINTS, Recorded, Recorder, gathered, mean_curve, thinned
from actors.output.series_file import read_series
from actors.reports.run_report import report_run
from actors.studies.directory import read_records
from antsat import run
from core.limits import SERIES, SERIES_NAME
from tests.support.commands import timeless
from tests.support.scenarios import small
from tests.support.studies import study_here
from tests.topologies.test_decisions import home
from topologies.ring_best import RingBest

MARKUP = "<script>$\\frac{&_%$/../蟻"


def kept(iterations):
    recorder = Recorder()
    for iteration in iterations:
        recorder.record(iteration, "x", iteration)
    return [(point.iteration, point.value) for point in recorder.take()]


def test_a_long_series_is_thinned_and_no_point_is_taken_back():
    short, long = kept(range(1, 301)), kept(range(1, 2**17))
    assert short[:127] == [(n, n) for n in range(1, 128)]
    assert long[: len(short)] == short
    assert len(long) == 127 + 10 * 64


def test_a_rare_point_is_kept_at_any_iteration():
    assert kept([0, 10_007, 20_011]) == [(0, 0), (10_007, 10_007), (20_011, 20_011)]


def test_the_last_number_of_an_iteration_counts_even_after_a_report():
    recorder, recorded = Recorder(), Recorded()
    for iteration, number in [(1, 5), (1, np.True_), (2, Fraction(1, 2)), (3, np.float32(7))]:
        recorder.record(iteration, np.str_("x"), number)
        recorded.extend(recorder.take())
    assert gathered([Recorded(), recorded], last=2) == {"x": {1: [(1, 1.0), (2, 0.5)]}}


def test_trials_of_any_length_keep_few_points_and_share_them():
    short, long = (thinned(kept(range(3, last, 3))) for last in (2000, 100_000))
    assert all(TRIAL_POINTS / 2 < len(each) <= TRIAL_POINTS for each in (short, long))
    assert {each for each in long if each[0] < 2000} <= set(short)
    assert len(thinned([(round(1.1**n), 0.0) for n in range(30, 450)])) <= TRIAL_POINTS


def test_the_mean_is_over_the_colonies_that_recorded_then():
    assert mean_curve([[(2, 1.0)], [(1, 4.0), (2, 2.0)]]) == [(1, 4.0), (2, 1.5)]


@pytest.mark.parametrize("name", [None, 1, [], "", " ", "a\n", "\udc80", "x" * (SERIES_NAME + 1)])
def test_a_bad_name_is_refused(name):
    with pytest.raises((TypeError, ValueError), match="takes a name"):
        Recorder().record(1, name, 1)


@pytest.mark.parametrize(
    "number",
    [None, "1", 1j, np.ones(1), np.timedelta64(1, "s"), np.nan, -np.inf, 1e101, 10**5000],
    ids=range(9),
)
def test_a_bad_number_is_refused_even_where_it_would_not_be_kept(number):
    recorder = Recorder()
    recorder.record(1024, "x", 1)
    with pytest.raises((TypeError, ValueError), match='the series "x" takes'):
        recorder.record(1025, "x", number)


def test_the_names_are_limited():
    recorder = Recorder()
    for name in [*range(SERIES), 0]:
        recorder.record(1, str(name), 1)
    with pytest.raises(ValueError, match="may record 16 series"):
        recorder.record(1, "another", 1)


class Recording(RingBest):
    name = "recording"
    names: int = 0  # that each colony has to itself

    def offer(self, home):
        home.record(MARKUP, home.number + home.iteration)
        for each in range(self.names):
            home.record(f"{home.number} {each}", 0)
        return super().offer(home)


def test_a_home_that_a_test_has_made_records_nothing_and_does_not_fail():
    assert Recording().offer(home()) == RingBest().offer(home())


def test_a_run_keeps_and_draws_a_series_and_searches_as_without_it():
    result = run(small(topology="recording"), plugins=[Recording], out="out")
    assert timeless(result) == timeless(run(small(topology="ring_best"), out="plain"))
    assert not Path("plain/series.json").exists()
    curves = {colony: [(10, 10 + colony), (20, 20 + colony)] for colony in range(3)}
    assert read_series(Path("out/series.json")) == {MARKUP: curves}

    report_run(Path("out"))
    page = Path("out/report.html").read_text("utf-8")
    assert MARKUP in unescape(page)
    assert "<script" not in page
    assert MARKUP in "".join(ET.parse("out/figures/series_1.svg").getroot().itertext())


def test_a_damaged_file_leaves_the_rest_of_the_report(monkeypatch):
    monkeypatch.setattr("actors.reports.run_report.write_page", lambda *_: None)
    run(small(), out="out")
    Path("out/series.json").write_text('{"x": {"0": [[1, ')
    assert "series.json: the file is damaged" in report_run(Path("out")).cautions[0]


def test_a_trial_keeps_the_means_of_the_first_names():
    variants = {f"{n}": {"topology": {"name": "recording", "names": n}} for n in (0, 6)}
    study_here({"scenario": small(), "seeds": 1, "variants": variants}, plugins=[Recording], jobs=1)
    one, many, _ = sorted(read_records(Path("out")), key=lambda each: each.label)  # and the control
    assert (one.series, one.caution) == ({MARKUP: [(10, 11), (20, 21)]}, None)
    assert len(many.series) == SERIES
    assert "only the first 16" in many.caution
