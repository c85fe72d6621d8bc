"""The statements of a plugin's file that a class depends on, less comments and layout.

Where it is in doubt whether a statement matters, it counts: a needless rerun of a study's trials
does less harm than mixing the trials of two programs.
"""

import ast
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from core.plugins.contracts import is_users

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
DEFINITIONS = (*FUNCTIONS, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
REFLECTION = {"globals", "eval", "exec"}  # these can reach any name of the file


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
    return list(_source_for(module, source, names, {module.__name__}))


def _source_for(
    module: ModuleType, source: bytes, names: set[str] | None, importers: set[str]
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
        for other, wanted in _users_modules(each.node, module):
            if other.__name__ not in importers:
                text = Path(str(other.__file__)).read_bytes()
                yield from _source_for(other, text, wanted, importers | {other.__name__})


def _needed(statements: list[Statement], roots: set[str]) -> list[Statement]:
    """Return the statements that bind these names or those behind them, or that may change them."""
    defined = {n for each in statements if not isinstance(each.node, IMPORTS) for n in each.binds}
    functions = {n for each in statements if isinstance(each.node, FUNCTIONS) for n in each.binds}
    changeable = defined - functions
    effects = [(each, _behind(statements, each.runs)) for each in statements]
    # A call such as `random.seed(1)` changes a library, and `import *` binds who knows what.
    needed = [each for each, reached in effects if not each.binds and not reached & changeable]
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
    reflects = run & REFLECTION or run >= {"sys", "__name__"}  # as in `sys.modules[__name__]`
    return statements if reflects or not roots & defined else needed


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
    elif isinstance(node, ast.Assign | ast.AnnAssign):
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        yield from (each for each in targets if not isinstance(each, ast.Name))
        yield from (each.func for each in ast.walk(node) if isinstance(each, ast.Call))
    else:
        yield node


def _users_modules(
    statement: ast.stmt, importer: ModuleType
) -> Iterator[tuple[ModuleType, set[str] | None]]:
    """Yield the user's modules that a statement imports, each with the names that it takes."""
    wanted: list[tuple[str, set[str] | None]] = []
    for node in ast.walk(statement):
        if isinstance(node, ast.Import):
            wanted += [(each.name, None) for each in node.names]
        elif isinstance(node, ast.ImportFrom) and (importer.__package__ or not node.level):
            name = resolve_name("." * node.level + (node.module or ""), importer.__package__)
            wanted += [(name, {each.name}) for each in node.names]
            wanted += [(f"{name}.{each.name}", None) for each in node.names]
    for name, names in wanted:
        file = getattr(sys.modules.get(name), "__file__", None) or ""
        if file.endswith(".py") and is_users(file):
            yield sys.modules[name], names
