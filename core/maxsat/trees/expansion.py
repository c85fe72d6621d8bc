"""The generic graph search of Benhaddad and Bourahla (2018, section 2.2), as a kernel."""

from typing import NamedTuple

from core.ants.pool import copy, precedes
from core.arrays import INT64_MAX, Bytes, Floats, Indices, Literals, Record, Rng
from core.compiling.jit import inline, kernel
from core.compiling.rng import below
from core.maxsat.clauses import Clauses
from core.maxsat.kernels.partial import FREE, Partial, assign, clear, retract
from core.maxsat.trees.frontier import NONE, Frontier, pop, push, release
from core.work import SLICE

PAUSED, DONE, EMPTY, FULL = range(4)  # why `expand` returned
UNLIMITED = INT64_MAX


class Order(NamedTuple):
    """The order of expansion: a node's key is its depth, g and h, weighted by these and summed."""

    depth: float = 0.0
    overlap: float = 0.0  # g: the weight that its literals satisfy once more, after their parents
    open: float = 0.0  # h: the weight that it does not yet satisfy


class Tree(NamedTuple):
    order: Order
    prunes: bool
    formula: Clauses
    partial: Partial  # of the node `now.at`
    frontier: Frontier
    variables: Indices  # in the order in which they are decided
    root_make: Floats  # each literal's, under the empty assignment
    path: Literals  # scratch space
    completion: Bytes  # the assignment that satisfied most, with its free variables filled greedily
    leaf: Bytes  # the best complete one
    now: Record


@kernel
def start_at_root(tree: Tree) -> None:
    """Begin a search from the empty assignment. The frontier must be empty."""
    clear(tree.formula, tree.partial)
    for literal in range(len(tree.root_make)):
        tree.root_make[literal] = tree.partial.make[literal]
    release(tree.frontier, tree.now.at)
    tree.now.at, tree.now.least_cut, tree.now.has_cut = NONE, UNLIMITED, False
    push(tree.frontier, NONE, NONE, 0.0, 0.0)


@kernel
def expand(tree: Tree, rng: Rng, until: int) -> int:
    """Expand nodes until `now.expanded` reaches `until`, or the slice or the frontier ends."""
    now, partial, frontier = tree.now, tree.partial, tree.frontier
    partial.now.work = 0
    while frontier.now.open:
        if now.expanded >= until or partial.now.work >= SLICE:
            return DONE if now.expanded >= until else PAUSED
        if frontier.now.spare < 2:
            return FULL
        move(tree, pop(frontier))
        now.expanded += 1
        observe(tree)
        node = frontier.nodes[now.at]
        if node.depth < len(tree.variables) and is_promising(tree):
            first = 2 * tree.variables[node.depth] + below(rng, 2)
            for literal in (first, first ^ 1):
                overlap = node.overlap + tree.root_make[literal] - partial.make[literal]
                unsatisfied = partial.now.open - partial.make[literal]
                key = tree.order.depth * (node.depth + 1) + tree.order.overlap * overlap
                push(frontier, now.at, literal, key + tree.order.open * unsatisfied, overlap)
    return EMPTY


@inline
def move(tree: Tree, target: int) -> None:
    """Make the partial assignment a node's, by way of the nearest ancestor that the two share."""
    nodes, here, there, steps = tree.frontier.nodes, tree.now.at, target, 0
    while here != NONE and here != there:
        if nodes[here].depth >= nodes[there].depth:
            retract(tree.formula, tree.partial, nodes[here].literal)
            here = nodes[here].parent
        else:
            tree.path[steps], there, steps = nodes[there].literal, nodes[there].parent, steps + 1
    for step in range(steps - 1, -1, -1):
        assign(tree.formula, tree.partial, tree.path[step])
    release(tree.frontier, tree.now.at)
    tree.now.at = target


@inline
def observe(tree: Tree) -> None:
    """Record the present node if it satisfies the most so far, or is the best complete one."""
    now, partial, seen = tree.now, tree.partial, tree.partial.now
    now.satisfied = max(now.satisfied, seen.satisfied)
    if seen.open < now.least_open:
        now.least_open, now.has_completion = seen.open, True
        for variable in range(len(partial.values)):
            greedy = partial.make[2 * variable + 1] > partial.make[2 * variable]
            value = partial.values[variable]
            tree.completion[variable] = greedy if value == FREE else value
        seen.work += len(partial.values) // 8
    complete = tree.frontier.nodes[now.at].depth == len(tree.variables)
    if complete and precedes(seen.broken, seen.cost, now.best_broken, now.best_cost):
        now.best_broken, now.best_cost, now.has_leaf = seen.broken, seen.cost, True
        copy(partial.values, tree.leaf)


@inline
def is_promising(tree: Tree) -> bool:
    """Whether to go below a node: it must be able to beat the best, and be within the allowance."""
    now, seen = tree.now, tree.partial.now
    if tree.prunes and not precedes(seen.broken, seen.cost, now.best_broken, now.best_cost):
        return False
    if now.allowance == UNLIMITED or (seen.broken == 0 and seen.cost <= now.allowance):
        return True
    if seen.broken == 0:
        now.least_cut, now.has_cut = min(now.least_cut, seen.cost), True
    return False
