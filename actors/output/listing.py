"""The text of `--list` and of the docs' reference tables, made from parameter declarations."""

from textwrap import wrap
from typing import Any

from actors.output.terminal import printable
from actors.scenario.catalog import FAMILIES, Catalog, FamilyMembers
from core.errors import InputError, excerpt, listing, nearest, spelled
from core.members import class_for
from core.parameters import Parameters, declarations
from core.problem import MAX_SAT, WEIGHTED_CSP, Method
from core.problems import FOLDERS, kind_named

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


def rows_by_kind(members: FamilyMembers, name: str) -> dict[str, list[list[str]]]:
    """Return a name's parameters, and under further headings what other kinds have instead."""
    usual, sections = parameter_rows(members[name]), {}
    for kind in FOLDERS:
        member = members.on(kind)[name]
        if issubclass(member, Method) and member.takes(kind):
            own = parameter_rows(member)
            for row in own if name not in members.plugins else ():
                row[1] = inline_yaml(kind_named(kind).defaults(member).get(row[0], row[1]))
            lacking = ", ".join(row[0] for row in usual if row[0] not in declarations(member))
            if rows := [row for row in own if row not in usual]:
                without = f" there is no {lacking}, and" if lacking else ""
                sections[f"On a {kind} instance,{without} these differ:"] = rows
    return {"": usual} | sections


def summary(member: Any) -> str:
    kinds = [k for k in FOLDERS if issubclass(member, Method) and class_for(member, k).takes(k)]
    if kinds == [MAX_SAT, WEIGHTED_CSP]:
        return f"{member.summary()} Also for weighted CSPs."
    return str(member.summary()) + (f" For {listing(kinds)}." if set(kinds) - {MAX_SAT} else "")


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
    lines = []
    for title, names in (groups | shipped).items():
        lines += [title, *_wrapped(", ".join(names), 2)]
    advice = "--list NAME shows what a name means, with its parameters. NAME may also be a family, "
    return _text([lines, _wrapped(f"{advice}such as topologies, or all.", 0)])


def details(catalog: Catalog, wanted: str) -> str:
    """Return the meaning and the parameters of one name, of a family's names, or of all."""
    blocks = []
    for key, family in FAMILIES.items():
        members = catalog[family]
        whole = wanted.lower() in ("all", key, family.noun, _word(TITLES[key]))
        for name in sorted(members if whole else {spelled(wanted, members)} & members.keys()):
            blocks.append([f"{name} ({family.noun})", *_wrapped(summary(members[name]), 2)])
            for heading, rows in rows_by_kind(members, name).items():
                blocks[-1] += _wrapped(heading, 2)
                for parameter, default, allowed, help in rows:
                    blocks[-1] += _wrapped(f"{parameter}: {default}", 4 if heading else 2)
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
