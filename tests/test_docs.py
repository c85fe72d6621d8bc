"""The docs are true: examples run, the reference is current, and links lead somewhere."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from docs.tables import generated_pages
from tests.support.commands import INPUTS, ROOT, TIMEOUT, execute, settings
from tests.support.examples import BLOCK, blocks, saved
from tests.support.scenarios import QUICK, run_here, small

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def follow(page):
    """Do what a page's blocks show, and count them. One with a title is a file to save, a plain
    `yaml` block is part of a scenario, and a plain `text` block shows output."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for language, title, text in blocks(page):
        if title:
            Path(title).write_text(text)
        elif language == "yaml":
            Path("part.yaml").write_text(f"instance: my.wcnf\n{text}")
            execute("run", "part.yaml", *settings(stop__iterations=3)).check_returncode()
        elif language != "text":
            words = {"sh": ["sh", "-ec", text], "python": [sys.executable, "-c", text]}[language]
            subprocess.run(words, env=os.environ | {"PATH": path}, timeout=TIMEOUT, check=True)
    return len(blocks(page))


@pytest.mark.parametrize(
    ("page", "product"),
    [
        pytest.param("concepts", "runs", marks=pytest.mark.quick),
        pytest.param("python", None, marks=pytest.mark.quick),
        pytest.param("plugins", "runs", marks=pytest.mark.quick),
        pytest.param("reference/plugins", "runs", marks=pytest.mark.quick),
        pytest.param("admission", "example/report.html", marks=pytest.mark.quick),
        ("permutations", "tour/solution.tour"),
        pytest.param("simulation", "latency/report.html", marks=pytest.mark.quick),
        ("tutorial", "targets.pdf"),
    ],
)
def test_the_examples_run(page, product):
    follow(page)
    assert Path(product).exists() if product else not list(Path().iterdir())


@pytest.mark.parametrize("page", ["algorithms", "faults", "scenarios", "topologies"])
def test_the_examples_run_on_a_readers_own_files(page):
    Path("my.wcnf").write_text((INPUTS / "clean.wcnf").read_text())
    run_here(small(), out=Path("runs/my-run"))
    assert follow(page) > 1


@pytest.mark.quick
def test_the_tutorials_topology_runs():
    words = ["ring_best", *QUICK, "--plugin", saved("gossip.py"), "--json"]
    process = execute("run", *words, *settings(topology={"name": "gossip", "every": 1}))
    assert json.loads(process.stdout)["messages"] > 0


def test_the_guides_kind_of_problem_is_one_folder_and_one_line():
    for package in ("actors", "core", "topologies", "scenarios"):
        shutil.copytree(ROOT / package, package)
    (_, file, source), (_, _, line), (_, _, commands) = blocks("extending")
    Path(file).parent.mkdir()
    Path(file).with_name("__init__.py").touch()
    Path(file).write_text(source)
    kinds = Path("core/problems.py")
    kinds.write_text(kinds.read_text().replace(")\nFOLDERS", f"{line})\nFOLDERS"))
    script = commands.replace("python", sys.executable).rstrip() + " --json"
    process = subprocess.run(["sh", "-ec", script], timeout=TIMEOUT, stdout=subprocess.PIPE)
    assert json.loads(process.stdout)["cost"] == 48 / 3


def numbers_in(text):
    return set(re.findall(r"(?<![\w.])\d+(?:[.,]\d+)*%?", re.sub(r"\]\(.*?\)", "]", text)))


def test_the_readmes_figures_are_on_the_pages_that_it_links_to():
    items = re.findall(r"^- .*(?:\n  .*)*", PAGES[0].read_text("utf-8"), re.MULTILINE)
    assert items
    for item in items:
        pages = re.findall(r"\((docs/results/.*?\.md)", item)
        assert numbers_in(item) <= numbers_in(
            "".join((ROOT / each).read_text("utf-8") for each in pages)
        ), item


def test_the_guides_stay_short():
    guides = [PAGES[0], *(ROOT / "docs").glob("*.md")]
    assert sum(len(each.read_text("utf-8").split()) for each in guides) < 14_000


def test_the_generated_reference_is_current():
    for page, text in generated_pages().items():
        assert page.read_text("utf-8") == text, f"{page.name} is stale: run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text("utf-8"))
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
