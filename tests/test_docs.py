"""The docs are true: examples run, the reference is current, and links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from docs.tables import generated_pages
from tests.support.commands import ROOT, TIMEOUT
from tests.support.examples import blocks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize(
    ("page", "product"),
    [
        ("concepts", "runs"),
        ("tutorial", "answer/report.html"),
        ("python", None),
        ("plugins", "runs"),
        ("admission", "example/report.html"),
        ("salesman", "tour/report.html"),
        ("simulation", "latency/report.html"),
    ],
)
def test_the_examples_run(page, product):
    """A block with a title is a file to save, and a plain `text` block shows output."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for language, title, text in blocks(page):
        if title:
            Path(title).write_text(text)
        elif language != "text":
            words = {"sh": ["sh", "-ec", text], "python": [sys.executable, "-c", text]}[language]
            subprocess.run(words, env=os.environ | {"PATH": path}, timeout=TIMEOUT, check=True)
    assert Path(product).exists() if product else not list(Path().iterdir())


def test_the_generated_reference_is_current():
    for page, text in generated_pages().items():
        assert page.read_text("utf-8") == text, f"{page.name} is stale: run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
