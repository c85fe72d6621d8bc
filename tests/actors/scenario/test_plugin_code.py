"""A plugin's class is known by what it does: not by its comments, its layout or its neighbours."""

import importlib
import sys
from pathlib import Path

import pytest

from actors.scenario.catalog import load_catalog
from actors.scenario.plugins import Plugins

SOURCE = """
from antsat import Parcel, Periodic

REACH = 2
TABLE = [1, 2]
OTHERS = 5


def far(colony, step=1):
    return [colony + REACH * step * each for each in TABLE]


class Base(Periodic):
    def offer(self, home):
        if home.stagnation > 3 and home.entropy:
            return Parcel()
        return Parcel.of(home.searcher.best)


class Mine(Base):
    name = "mine"

    def edges(self, colonies, round):
        return [far(each) for each in range(colonies)]


class Other(Base):
    name = "other"

    def edges(self, colonies, round):
        return OTHERS
"""
HARMLESS = {
    "comment": ("REACH = 2", "# why\nREACH = 2  # so"),
    "docstrings": ("round):\n", 'round):\n        """Said."""\n'),
    "a class's docstring": ("(Base):\n", '(Base):\n    """Said."""\n'),
    "quotes": ('"mine"', "'mine'"),
    "line breaks": (
        "home.stagnation > 3 and home.entropy",
        "(home.stagnation > 3\nand home.entropy)",
    ),
    "windows": ("\n", "\r\n"),
    "another class": ("return OTHERS", "return -OTHERS"),
    "its constant": ("OTHERS = 5", "OTHERS = abs(REACH - 7)"),
    "an import": ("import Parcel,", "import Graph, Parcel,"),
    "order": ("REACH = 2\nTABLE = [1, 2]", "TABLE = [1, 2]\nREACH = 2"),
    "a main block": ("OTHERS = 5", "OTHERS = 5\nif __name__ == '__main__':\n    print(Mine)"),
}
REAL = {
    "its method": ("range(colonies)", "range(1, colonies)"),
    "its base": ("> 3", ">= 3"),
    "a function": ("colony + REACH", "colony - REACH"),
    "a default": ("step=1", "step=2"),
    "a constant": ("REACH = 2", "REACH = 3"),
    "a list": ("[1, 2]", "[1, 3]"),
    "a later change": ("OTHERS = 5", "OTHERS = 5\nTABLE.append(3)"),
    "an item": ("OTHERS = 5", "OTHERS = 5\nTABLE[0] = 7"),
    "a call": ("OTHERS = 5", "def tune():\n    global REACH\n    REACH = 9\nOTHERS = tune()"),
    "a patch": ("class Other(", "Base.offer = far\nclass Other("),
    "reflection": ("OTHERS = 5", "OTHERS = 5\nglobals()['REACH'] = 4"),
    "a second meaning": ("class Base(", "def far(colony):\n    return 0\nclass Base("),
}


def in_a_file(source):
    plugins = Plugins({"mine.py": source.encode()})
    (mine,) = (each for each in load_catalog(plugins).plugin_classes() if each.name == "mine")
    return plugins.code_of(mine)


def in_a_notebook(source):
    exec(source, cell := {"__name__": "notebook"})
    return Plugins(classes=(cell["Mine"],)).code_of(cell["Mine"])


@pytest.mark.parametrize("code_of", [in_a_file, in_a_notebook])
@pytest.mark.parametrize("edit", [*HARMLESS, *REAL])
def test_only_a_real_change_counts(code_of, edit):
    edited = SOURCE.replace(*(HARMLESS | REAL)[edit])
    assert edited != SOURCE
    assert (code_of(edited) == code_of(SOURCE)) == (edit in HARMLESS)


@pytest.mark.parametrize(
    "code",
    [
        "def fill(t):\n    t[0] = {}\nN = fill(TABLE)",
        "import random\nSEED = {}\nrandom.seed(SEED)",
        "class Third:\n    TABLE[0] = {}",
        "far = functools.singledispatch(far)\n@far.register\ndef _(c: str):\n    return {}",
        "class Third(Base):\n    k = {}\nTABLE = Base.__subclasses__()",
    ],
)
def test_what_a_file_changes_while_it_loads_counts(code):
    one, other = (in_a_file(f"import functools{SOURCE}{code.format(n)}") for n in (5, 6))
    assert one != other


@pytest.mark.parametrize(
    ("old", "new"),
    [("REACH = 2", "{}"), ("    return [colony", "    {}\n    return [colony")],
    ids=["at the top", "in a function"],
)
def test_the_users_own_modules_are_followed(monkeypatch, old, new):
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def with_module(text):
        Path("my_constants.py").write_text(text)
        importlib.invalidate_caches()
        try:
            return in_a_file(SOURCE.replace(old, new.format("from my_constants import REACH")))
        finally:
            sys.modules.pop("my_constants", None)

    first = with_module("REACH = 2")
    assert with_module("UNUSED = 1\nREACH = 2  # far") == first != with_module("REACH = 3")
