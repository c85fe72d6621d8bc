"""A plugin that sends pheromone tables."""

from pathlib import Path

import pytest

from core.errors import InputError
from tests.support.commands import timeless
from tests.support.examples import saved
from tests.support.scenarios import run_here, small

STRONGEST = small(topology={"name": "strongest", "every": 2})
NO_NEED = {"return True": "return False"}


def test_the_guides_tables_are_counted_and_steer_the_search():
    result = run_here(STRONGEST, plugin := saved("strongest.py"))
    assert (result.messages, result.bytes) == (30, 30 * 80 * 2 * 8)
    assert result.flips != run_here(small(topology="independent")).flips
    assert timeless(run_here(STRONGEST | {"transport": "pipes"}, plugin)) == timeless(result)
    with pytest.raises(InputError, match="random has none"):
        run_here(STRONGEST | {"algorithm": "random"}, plugin)


@pytest.mark.parametrize(
    ("changes", "algorithm", "words"),
    [
        ({"=table,": "=table[1:],"}, "acs_flip", "of shape (80, 2), not one of shape (159,)"),
        ({"=table,": "=list(table),"}, "acs_flip", "of shape (80, 2), not list"),
        ({"=table,": "=table * np.nan,"}, "acs_flip", "finite, and not below 0"),
        ({"=table,": "=-table,"}, "acs_flip", "finite, and not below 0"),
        (NO_NEED, "random", "needs_table"),
        (
            NO_NEED | {"of_table(home.searcher)": "of()", "home.searcher.table": "np.ones(2)"},
            "random",
            "needs_table",
        ),
    ],
    ids=range(6),
)
def test_a_mistake_is_blamed_on_the_plugin(changes, algorithm, words):
    text = Path(saved("strongest.py")).read_text()
    for right, wrong in changes.items():
        text = text.replace(right, wrong)
    Path("wrong.py").write_text(text)
    result = run_here(STRONGEST | {"algorithm": algorithm, "colonies": 1}, "wrong.py")
    assert words in result.colonies[0].reason
    assert "wrong.py:" in result.colonies[0].reason
