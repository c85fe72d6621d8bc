"""Writes the generated pages of docs/reference from the parameters' declarations: `make docs`."""

from pathlib import Path

from actors.output.listing import parameter_rows, rows_by_kind, summary
from actors.scenario.catalog import FAMILIES, FamilyMembers, load_catalog
from actors.scenario.cluster import Cluster
from actors.scenario.model import Scenario, Stops
from core.parameters import Parameters

REFERENCE = Path(__file__).parent / "reference"
NOTICE = "*`make docs` generates this page from the code. Do not edit it by hand.*"

SCENARIO = """\
These are the top-level keys of a [scenario](../scenarios.md). A default of `null` means that the
key is left out."""
BLOCKS = """\
- `instance` is a path, or a mapping that names a [generator](generators.md).
- `algorithm` is one [algorithm](algorithms.md), or a list of them.
- `topology` is one [topology](topologies.md).
- `stop` and `cluster` are mappings with some of the keys below."""
CLUSTER = """\
[The guide](../simulation.md) explains these. The defaults are the preset `one_machine`."""

# For the scenario key of each family: its page's title, and what the page opens with.
FAMILY_PAGES = {
    "algorithm": (
        "Algorithms",
        "Choose one with `algorithm: {name: acs_flip, ants: 5}`. [The guide](../algorithms.md)\n"
        "introduces them, and [methods](methods.md) gives their rules and the symbols used here.",
    ),
    "local_search": (
        "Local searches",
        "Choose one inside an algorithm, with `local_search: {name: tabu, steps: 100}`.\n"
        "[The guide](../algorithms.md#local-searches) introduces them.",
    ),
    "topology": (
        "Topologies",
        "Choose one with `topology: {name: ring_best, every: 5}`. [The guide](../topologies.md)\n"
        "introduces them, and [the exchange](exchange.md) gives their rules.",
    ),
    "instance": (
        "Generators",
        "A generator makes a random instance, so that a scenario needs no instance file. Choose\n"
        "one with `instance: {generate: ksat, variables: 300}`.",
    ),
}


def table(owner: type[Parameters]) -> str:
    return table_of(parameter_rows(owner))


def section(members: FamilyMembers, name: str) -> str:
    tables = (
        each for h, rows in rows_by_kind(members, name).items() for each in (h, table_of(rows))
    )
    return "\n\n".join(filter(None, [f"## `{name}`", summary(members[name]), *tables]))


def table_of(parameters: list[list[str]]) -> str:
    rows = [
        f"| `{key}` | `{default}` | {values} | {meaning} |"
        for key, default, values, meaning in parameters
    ]
    heading = ["| Key | Default | Values | Meaning |", "|---|---|---|---|"]
    return "\n".join(heading + rows) if rows else "It has no parameters."


def page(title: str, *paragraphs: str) -> str:
    return "\n\n".join([f"# {title}", NOTICE, *paragraphs]) + "\n"


def generated_pages() -> dict[Path, str]:
    """The whole text of each generated page."""
    keys = page("Scenario keys", SCENARIO, table(Scenario), BLOCKS, "## Stops", table(Stops))
    keys += "\n" + "\n\n".join(["## Cluster", CLUSTER, table(Cluster)]) + "\n"
    pages = {REFERENCE / "scenario.md": keys}
    for key, (title, opening) in FAMILY_PAGES.items():
        members = load_catalog()[FAMILIES[key]]
        index = ", ".join(f"[`{name}`](#{name})" for name in sorted(members))
        sections = [section(members, name) for name in sorted(members)]
        path = REFERENCE / f"{title.lower().replace(' ', '_')}.md"
        pages[path] = page(title, opening, index, *sections)
    return pages


if __name__ == "__main__":
    for path, text in generated_pages().items():
        path.write_text(text, "utf-8")
