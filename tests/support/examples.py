"""The examples of the manual, as files."""

import re
from pathlib import Path

from tests.support.commands import ROOT

BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.DOTALL | re.MULTILINE)


def blocks(page):
    """The language, title and text of each. A block with a title is a file to save."""
    return BLOCK.findall((ROOT / "docs" / f"{page}.md").read_text("utf-8"))


def saved(name):
    """Save a plugin of the manual. `salesman.py` is from that of release 0.2."""
    texts = {title: text for page in ("plugins", "tutorial") for _, title, text in blocks(page)}
    text = texts.get(name) or (ROOT / "tests/released/0.2" / name).read_text("utf-8")
    Path(name).write_text(text)
    return name


def grid_of_cities(side=8, name="grid.tsp", encoding="utf-8"):
    """A TSPLIB file. If `side` is even, its optimum is 100 for each city."""
    cities = [f"{n + 1} {n % side * 100} {n // side * 100}" for n in range(side**2)]
    head = [f"DIMENSION : {side**2}", "EDGE_WEIGHT_TYPE : EUC_2D", "NODE_COORD_SECTION"]
    Path(name).write_text("\r\n".join([*head, *cities, "EOF"]), encoding)
    return name
