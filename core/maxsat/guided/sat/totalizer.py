"""The incremental totalizer (Martins, Joshi, Manquinho and Lynce 2014), which counts true literals.

PySAT has one too, but that takes over SIGINT while it runs, even in a process that ignores it.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple


class Node(NamedTuple):
    inputs: int
    outputs: list[int]  # `outputs[k]` is implied once more than k of the inputs are true
    children: tuple["Node", ...] = ()


class Totalizer:
    """A tree that counts only as far as it has been asked to. Literals are as in `Clauses`."""

    def __init__(self, literals: Sequence[int]) -> None:
        self._inner: list[Node] = []  # each after its children
        waiting = deque(Node(1, [each]) for each in literals)
        while len(waiting) > 1:
            left, right = waiting.popleft(), waiting.popleft()
            self._inner.append(Node(left.inputs + right.inputs, [], (left, right)))
            waiting.append(self._inner[-1])
        self._root = waiting[0]
        self.inputs, self.outputs = self._root.inputs, self._root.outputs

    def extend(self, width: int, variables: int) -> tuple[list[list[int]], int]:
        """Make `width` outputs, given a solver's number of variables.

        Returns the clauses that it must add, and how many new variables those have.
        """
        clauses: list[list[int]] = []
        fresh = variables
        for node in _narrower(self._root, width) if self.outputs else self._inner:
            known = len(node.outputs)
            added = min(width, node.inputs) - known
            node.outputs.extend(range(2 * fresh + 1, 2 * (fresh + added), 2))
            fresh += added
            clauses += _sums(node, known)
        return clauses, fresh - variables


def _narrower(node: Node, width: int) -> list[Node]:
    """The nodes that lack outputs for this width, each after its children."""
    if len(node.outputs) >= min(width, node.inputs):
        return []
    return [*_narrower(node.children[0], width), *_narrower(node.children[1], width), node]


def _sums(node: Node, known: int) -> list[list[int]]:
    """The clauses that imply a node's outputs after the first `known`, from its children's."""
    left, right, sums = node.children[0].outputs, node.children[1].outputs, node.outputs
    clauses = [
        [side[k] ^ 1, sums[k]]
        for side in (right, left)
        for k in range(known, min(len(sums), len(side)))
    ]
    for i, literal in enumerate(left):
        for j in range(max(known - i - 1, 0), min(len(sums) - i - 1, len(right))):
            clauses.append([literal ^ 1, right[j] ^ 1, sums[i + j + 1]])
    return clauses
