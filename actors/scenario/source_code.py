"""The statements of a plugin's file that a class depends on, less comments and layout.

Where it is in doubt whether a statement matters, it counts: a needless rerun of a study's trials
does less harm than mixing the trials of two programs.
"""

import ast
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

from core.plugins.contracts import is_users

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
DEFINITIONS = (*FUNCTIONS, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
# Code with these can reach what it does not name, so then the whole file counts.
REFLECTION = re.compile(
    r"\b(globals\(|eval\(|exec\(|sys\.modules|__init_subclass__|__subclasses__|metaclass=)"
)


class Statement(NamedTuple):
    """One at the top of a file."""

    node: ast.stmt
    binds: set[str]
    mentions: set[str]
    runs: set[str]  # the names that it calls or changes while the file is loaded


def source_of(member: type, source: bytes) -> list[str]:
    """Return what decides how a class of this source behaves, also in the user's other modules."""
    module = sys.modules[member.__module__]
    names = {name for name, value in vars(module).items() if value is member}
    return list(_source_for(source, names, "", {str(module.__file__)}))


def _source_for(
    source: bytes, names: set[str] | None, package: str, importers: set[str]
) -> Iterator[str]:
    statements = _statements(source)
    needed = statements if names is None else _needed(statements, names)
    bindings = Counter(name for each in statements for name in each.binds)

    def place(each: Statement) -> list[str]:
        """A definition may move without effect, unless its name has another meaning too."""
        movable = isinstance(each.node, DEFINITIONS + IMPORTS) or not each.mentions
        return sorted(each.binds) if movable and all(bindings[n] == 1 for n in each.binds) else []

    for each in sorted(needed, key=place):
        yield ast.unparse(each.node)
        for module, wanted in _imported(each.node, package):
            file = _file_of(module)
            if file.endswith(".py") and is_users(file) and file not in importers:
                its_package = module if file.endswith("__init__.py") else module.rpartition(".")[0]
                text = Path(file).read_bytes()
                yield from _source_for(text, wanted, its_package, importers | {file})


def _needed(statements: list[Statement], roots: set[str]) -> list[Statement]:
    """Return the statements that bind these names or those behind them, or that may change them."""
    changeable = _changeable(statements)
    effects = [(each, _behind(statements, each.runs)) for each in statements]
    needed = [each for each in statements if not each.binds]  # such as `random.seed(1)`
    while True:
        names = _behind(statements, roots.union(*(each.mentions for each in needed)))
        found = [
            each
            for each, reached in effects
            if each in needed or each.binds & names or reached & names & changeable
        ]
        if len(found) == len(needed):
            break
        needed = found
    run = names.union(*(reached for _, reached in effects))
    active = (each for each in statements if each in needed or each.binds & run)
    reflects = any(REFLECTION.search(ast.unparse(each.node)) for each in active)
    return statements if reflects or not any(s.binds & roots for s in statements) else needed


def _changeable(statements: list[Statement]) -> set[str]:
    """Return the names whose values other statements can change: not constants, and functions
    only if they have attributes, as `f.register` of `singledispatch`."""
    nodes = [node for each in statements for node in ast.walk(each.node)]
    owners = (node.value for node in nodes if isinstance(node, ast.Attribute))
    with_attributes = {each.id for each in owners if isinstance(each, ast.Name)}
    names = {name for node in nodes if isinstance(node, ast.Global) for name in node.names}
    for node, binds, _, _ in statements:
        if isinstance(node, FUNCTIONS):
            names |= binds & with_attributes
        elif not isinstance(node, IMPORTS) and not _is_constant(node):
            names |= binds
    return names


def _is_constant(node: ast.stmt) -> bool:
    return isinstance(node, ast.Assign | ast.AnnAssign) and isinstance(node.value, ast.Constant)


def _behind(statements: list[Statement], names: set[str]) -> set[str]:
    """Return these names, with all that their definitions mention, and so on."""
    while more := {n for s in statements if s.binds & names for n in s.mentions} - names:
        names = names | more
    return names


@cache
def _statements(source: bytes) -> list[Statement]:
    tree = _WithoutDocstrings().visit(ast.parse(source))
    return [
        Statement(node, set(_bound(node)), _mentioned([node]), _mentioned(_run_on_loading(node)))
        for top in tree.body
        if not _is_main_block(top)
        for node in _one_by_one(top)
    ]


class _WithoutDocstrings(ast.NodeTransformer):
    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else node

    def visit_Pass(self, node: ast.Pass) -> None:
        return None  # a docstring may have taken its place


def _is_main_block(node: ast.stmt) -> bool:
    is_if = isinstance(node, ast.If) and not node.orelse
    return is_if and ast.unparse(node.test) == "__name__ == '__main__'"  # type: ignore[attr-defined]


def _one_by_one(node: ast.stmt) -> list[ast.stmt]:
    """Split an import of several names, so that one can be added for another class."""
    if isinstance(node, ast.Import):
        return [ast.Import([name]) for name in node.names]
    if isinstance(node, ast.ImportFrom):
        return [ast.ImportFrom(node.module, [name], node.level) for name in node.names]
    return [node]


def _bound(node: ast.AST) -> Iterator[str]:
    if isinstance(node, DEFINITIONS):
        yield node.name
    elif isinstance(node, ast.alias) and node.name != "*":
        yield node.asname or node.name.partition(".")[0]
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.comprehension):
        yield from (name for child in ast.iter_child_nodes(node) for name in _bound(child))


def _mentioned(nodes: Iterable[ast.AST]) -> set[str]:
    inner = [each for node in nodes for each in ast.walk(node)]
    read = {n.id for n in inner if isinstance(n, ast.Name) and not isinstance(n.ctx, ast.Store)}
    return read.union(*(each.names for each in inner if isinstance(each, ast.Global)))


def _run_on_loading(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the parts of a statement that can change something other than the names it binds."""
    if isinstance(node, DEFINITIONS):
        yield from node.decorator_list
        for inner in node.body if isinstance(node, ast.ClassDef) else ():
            yield from _run_on_loading(inner)
    elif isinstance(node, ast.Assign | ast.AnnAssign):
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        yield from (each for each in targets if not isinstance(each, ast.Name))
        yield from (each for each in ast.walk(node) if isinstance(each, ast.Call))
    else:
        yield node


def _imported(statement: ast.stmt, package: str) -> Iterator[tuple[str, set[str] | None]]:
    """Yield the modules that a statement may import, each with the names that it takes, or None."""
    for node in ast.walk(statement):
        if isinstance(node, ast.Import):
            yield from ((each.name, None) for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            with suppress(ImportError):  # a relative one that leads nowhere
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from ((module, {each.name}) for each in node.names)
                yield from ((f"{module}.{each.name}", None) for each in node.names)


def _file_of(module: str) -> str:
    """Find a module without running it, since a method may import it only later."""
    if module in sys.modules:
        return str(getattr(sys.modules[module], "__file__", None) or "")
    folders, file = sys.path, ""
    for part in module.split("."):
        if not (found := PathFinder.find_spec(part, folders)):
            return ""
        folders, file = list(found.submodule_search_locations or ()), found.origin or ""
    return file
