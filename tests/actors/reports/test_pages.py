import re
import shutil
import xml.etree.ElementTree as ET
from html.parser import HTMLParser
from itertools import combinations
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

import antsat
from actors.output.files import as_yaml
from actors.reports.comparison_figures import cliques
from actors.reports.looks import Looks
from actors.reports.run_log import RunLog
from actors.reports.run_report import report_run
from actors.reports.study_report import report_study
from actors.studies.analysis.findings import number
from actors.studies.analysis.sample import Sample
from actors.studies.directory import read_manifest, read_records
from tests.support.commands import INPUTS, events, execute
from tests.support.scenarios import SMALL, run_here, small
from tests.support.studies import small_study, study_here, table


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text, self.sources = set(), "", []
        self.feed(Path(path).read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name == "src"]

    def handle_data(self, data):
        self.text += data


def test_the_report_is_whole_and_names_stay_text():
    names = ["=1+1", "<script>$\\frac{&_%$", "_蟻"]
    shutil.copy(INPUTS / "contradiction.wcnf", "@<b>.wcnf")
    variants = dict.fromkeys(names, {"topology": "ring_best"})  # noqa: RUF024 (never changed)
    instances = [*small_study()["instances"], "@<b>.wcnf"]
    Path("s.yaml").write_text(as_yaml(small_study(variants=variants, instances=instances)))
    process = execute("study", "s.yaml", "--out", "out")
    assert process.returncode == 0, process.stderr
    assert "warning: 21 trials found nothing feasible" in process.stderr

    page = Page("out/report.html")
    assert not page.tags & {"script", "b", "link"}
    assert all(source.startswith("data:") for source in page.sources)
    assert len(page.sources) == len(list(Path("out/figures").glob("*.pdf"))) == 13
    drawn = "".join(ET.parse("out/figures/quality.svg").getroot().itertext())
    assert all(name in page.text and name in drawn for name in names)
    assert {"'=1+1", "'@<b>.wcnf"} < {
        cell for row in table("out/trials.csv") for cell in row.values()
    }
    assert table("out/summary.csv")[0]["variant"] == "'=1+1"
    assert r"\$\textbackslash{}frac\{\&\_\%\$" in Path("out/summary.tex").read_text()


@pytest.mark.parametrize(
    ("changes", "figures"),
    [
        ({"topology": "best_exchange"}, 6),
        ({"colonies": 1, "instance": str(INPUTS / "empty_hard.wcnf")}, 3),
    ],
    ids=str,
)
def test_a_runs_report(changes, figures):
    run_here(small(**changes), out=Path("out"))
    process = execute("report", "out")
    assert (process.returncode, process.stderr) == (0, "")
    assert len(Page("out/report.html").sources) == figures


def test_a_report_needs_a_run_or_a_study():
    process = execute("report", ".")
    assert (process.returncode, "not a run or a study" in process.stderr) == (2, True)


def test_costs_that_need_all_64_bits_are_stored_and_reported():
    Path("f.wcnf").write_text("".join(f"{2**62 - 1} {x} 0\n" for x in (1, 1, 1, 2)) + "h -1 0\n")
    result = run_here(small(instance="f.wcnf", transport="pipes"), out=Path("run"))
    study_here(small_study(instances=["f.wcnf"], vary=None))
    assert {int(row["cost"]) for row in table("out/trials.csv")} == {result.cost} == {3 * 2**62 - 3}
    assert f"{result.cost:,}" in report_run(Path("run")).finding[0]
    report_study(Path("out"))
    assert {row["success_rate"] for row in table("out/summary.csv")} == {"1.0"}


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    """A study of two graphs by three frequencies, as the command leaves it."""
    folder = tmp_path_factory.mktemp("grid")
    vary = {"topology.graph": ["two_way_ring", "star"], "topology.every": [1, 3, 6]}
    instances = [SMALL, SMALL | {"seed": 2}]
    mine = small_study(
        variants={"islands": {"topology": "islands"}}, vary=vary, instances=instances
    )
    (folder / "s.yaml").write_text(as_yaml(mine))
    process = execute("study", "s.yaml", "--set", "seeds=6", "--out", "out", cwd=folder)
    assert process.returncode == 0, process.stderr
    return folder / "out"


def test_a_studys_report_stands_alone(grid):
    text = Page(grid / "report.html").text
    facts = ["ksat variables=80", "acs_flip (ants 2", "graph two_way_ring / star", "iterations 12"]
    facts += [f"antsat {antsat.__version__}", "python -m actors.study s.yaml --set seeds=6"]
    assert [each for each in facts if each not in text] == []
    figures = {each.stem for each in (grid / "figures").iterdir()}
    assert {"heat_map", "critical_difference", "differences", "entropy", "distance"} <= figures


def test_all_pairs_and_all_instances_have_their_rows(grid):
    labels = [row["label"] for row in table(grid / "summary.csv")]
    pairs = table(grid / "comparisons.csv")
    assert [(row["a"], row["b"]) for row in pairs] == list(combinations(labels, 2))
    assert list(pairs[0])[:5] == ["a", "b", "a12", "p_holm", "verdict"]
    trials = pd.read_csv(grid / "trials.csv").query("variant == 'independent'")
    means = pd.read_csv(grid / "by_instance.csv").query("label == 'independent'")
    costs = trials.groupby("instance", sort=False)["cost"].mean()
    assert list(means["best_cost"] + means["mean_gap"]) == pytest.approx(list(costs))


def test_expected_evaluations_are_all_that_were_spent_over_the_successes(grid):
    trials = pd.read_csv(grid / "trials.csv")
    trials["hit"] = trials["cost"] == trials.groupby("instance")["cost"].transform("min")
    trials["spent"] = trials["best_evaluations"].where(trials["hit"], trials["evaluations"])
    sums = trials.groupby(["topology.graph", "topology.every"], sort=False, dropna=False)[
        ["spent", "hit"]
    ].sum()
    stored = pd.read_csv(grid / "targets.csv").query("target == 'best cost'")
    assert list(stored["expected_evaluations"]) == pytest.approx(list(sums["spent"] / sums["hit"]))


def test_each_configuration_has_a_colour_of_its_own_in_every_figure(grid):
    looks = Looks(Sample(read_manifest(grid), read_records(grid)))
    colours = {looks.line(n)["color"] for n in looks.shown}
    assert len(colours) == 7
    for name in ("quality", "quality_2", "gaps", "boxes", "critical_difference", "entropy"):
        assert colours <= set(
            re.findall("#[0-9a-f]{6}", (grid / f"figures/{name}.svg").read_text())
        )


def test_the_latex_has_words_a_caption_and_the_best_in_bold(grid):
    tex = (grid / "summary.tex").read_text()
    best = min(table(grid / "summary.csv"), key=lambda row: float(row["mean_gap"]))
    assert re.findall(r"textbf{(.*?)}", tex) == [number(float(best["mean_gap"]))]
    assert (r"\caption{" in tex, "islands, two way ring, 3" in tex, "=" in tex) == (
        True,
        True,
        False,
    )


def test_a_bar_joins_only_variants_of_which_no_two_differ():
    pairs = [
        SimpleNamespace(a=a, b=b, verdict="better") for a, b in ("ac", "ad", "ae", "be", "ce", "de")
    ]
    assert cliques(list("abcde"), pairs) == [(0, 1), (1, 3)]


def test_a_large_inline_run_shows_its_winner_and_claims_no_waiting():
    topology = {"name": "islands", "graph": "torus", "every": 2}
    result = run_here(
        small(colonies=48, topology=topology, stop={"iterations": 6}), out=Path("out")
    )
    content = report_run(Path("out"))
    (winner,) = re.findall(
        r"colony (\d+) \(winner", Path("out/figures/convergence.svg").read_text()
    )
    assert result.colonies[int(winner)].cost == result.cost
    assert "wait" not in Page("out/report.html").text
    assert content.facts["Topology"][0].startswith("islands (every 2, lag 0, graph torus")
    assert content.command == "python -m actors.run out/scenario.yaml"


def test_a_broadcast_lets_one_colonys_solution_take_over():
    result = run_here(
        small(colonies=5, topology={"name": "best_exchange", "every": 4}), out=Path("out")
    )
    founders = RunLog(Path("out"), result).founders
    first_round = next(e for e in events("out", "received") if e["from"] == "hub")
    assert founders[:, 2].tolist() == [0, 1, 2, 3, 4]
    assert founders[:, 3].tolist() == [first_round["found_by"]] * 5
    assert len(set(founders[:, -1])) == 1
