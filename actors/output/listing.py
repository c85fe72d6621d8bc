"""The text of `--list` and of the docs' reference tables, made from parameter declarations."""

from textwrap import wrap
from typing import Any

from actors.output.terminal import printable
from actors.scenario.catalog import FAMILIES, Catalog
from core.errors import InputError, excerpt, nearest, spelled
from core.members import class_for
from core.parameters import Parameters, declarations
from core.problem import WEIGHTED_CSP, Method

WIDTH = 80
TITLES = {
    "topology": "Topologies",
    "algorithm": "Algorithms",
    "local_search": "Local searches",
    "instance": "Generators",
}


def parameter_rows(owner: type[Parameters]) -> list[list[str]]:
    """Return the key, default, allowed values and help of each parameter."""
    declared = declarations(owner).values()
    return [[each.key, inline_yaml(each.default), each.allowed(), each.help] for each in declared]


def summary(member: Any) -> str:
    both = issubclass(member, Method) and class_for(member, WEIGHTED_CSP).takes(WEIGHTED_CSP)
    return str(member.summary()) + (" Also for weighted CSPs." if both else "")


def inline_yaml(value: object) -> str:
    """Format a value as one line of YAML."""
    if isinstance(value, Parameters):
        value = value.resolved()
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {inline_yaml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline_yaml, value)) + "]"
    return "null" if value is None else str(value).lower() if type(value) is bool else str(value)


def overview(catalog: Catalog, shipped: dict[str, list[str]]) -> str:
    """Return all names, by family."""
    groups = {
        f"{TITLES[key]}, as in {key}: {{{family.selector}: ...}}": sorted(catalog[family])
        for key, family in FAMILIES.items()
    }
    blocks = [
        [title, *_wrapped(", ".join(names), 2)] for title, names in (groups | shipped).items()
    ]
    advice = "--list NAME shows what a name means, with its parameters. NAME may also be a family, "
    return _text([*blocks, _wrapped(f"{advice}such as topologies, or all.", 0)])


def details(catalog: Catalog, wanted: str) -> str:
    """Return the meaning and the parameters of one name, of a family's names, or of all."""
    blocks = []
    for key, family in FAMILIES.items():
        members = catalog[family]
        whole = wanted.lower() in ("all", key, family.noun, _word(TITLES[key]))
        for name in sorted(members if whole else {spelled(wanted, members)} & members.keys()):
            blocks.append([f"{name} ({family.noun})", *_wrapped(summary(members[name]), 2)])
            for parameter, default, allowed, help in parameter_rows(members[name]):
                blocks[-1] += _wrapped(f"{parameter}: {default}", 2)
                blocks[-1] += _wrapped(f"{help} ({allowed})".strip(), 6)
    if not blocks:
        names = [*map(_word, TITLES.values()), *(n for each in catalog.values() for n in each)]
        meant = nearest(wanted, names)
        advice = f'did you mean "{meant}"?' if meant else "--list alone gives all names"
        raise InputError(f"there is nothing called {excerpt(wanted)} to list; {advice}")
    return _text(blocks)


def _word(title: str) -> str:
    return title.lower().replace(" ", "_")


def _wrapped(text: str, indent: int) -> list[str]:
    margin = " " * indent
    return wrap(
        text, WIDTH, initial_indent=margin, subsequent_indent=margin, break_on_hyphens=False
    )


def _text(blocks: list[list[str]]) -> str:
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks)
