"""Answers that owe nothing to the code under test."""

import lzma
from itertools import pairwise, product
from typing import NamedTuple

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from core.maxsat.clause_list import formula
from core.maxsat.formula import Formula


class Plain(NamedTuple):
    """A formula as lists."""

    variables: int
    soft: list
    weights: list
    hard: list

    def given(self):
        return formula(self.soft, self.weights, self.hard, self.variables)

    def compiled(self):
        return Formula(self.given())

    def rank(self, assignment):
        """The falsified hard clauses and the cost of a string of 0 and 1."""

        def fails(clause):
            return not any((assignment[abs(x) - 1] == "1") == (x > 0) for x in clause)

        cost = sum(w for clause, w in zip(self.soft, self.weights, strict=True) if fails(clause))
        return sum(map(fails, self.hard)), cost

    def brute_force(self):
        """The optimum, or None if there is no feasible assignment."""
        ranks = (self.rank(each) for each in product("01", repeat=self.variables))
        return min((cost for broken, cost in ranks if not broken), default=None)

    def wcnf(self):
        wcnf = WCNF()
        wcnf.extend(self.hard)
        wcnf.extend(self.soft, self.weights)
        return wcnf

    def rc2(self):
        with RC2(self.wcnf()) as solver:
            return None if solver.compute() is None else solver.cost


def random_formula(rng, variables=10, soft=50, hard=0, max_weight=50, longest=4):
    def clause(shortest):
        chosen = rng.sample(range(1, variables + 1), rng.randint(shortest, min(longest, variables)))
        return [rng.choice((x, -x)) for x in chosen]

    weights = [rng.randint(1, max_weight) for _ in range(soft)]
    hard_clauses = [clause(min(2, variables)) for _ in range(hard)]
    return Plain(variables, [clause(1) for _ in range(soft)], weights, hard_clauses)


def random_circuit(rng, inputs, gates, soft, hard, max_weight=9):
    """Like an encoding: most variables are conjunctions of earlier ones, or imply or follow one."""
    plain = random_formula(rng, inputs + gates, soft, hard, max_weight, longest=3)
    for gate in range(inputs + 1, inputs + gates + 1):
        output = rng.choice((gate, -gate))
        parts = [rng.choice((x, -x)) for x in rng.sample(range(1, gate), rng.randint(1, 3))]
        halves = [[-output, part] for part in parts], [[output, *(-part for part in parts)]]
        plain.hard.extend(rng.choice((*halves, *[halves[0] + halves[1]] * 3)))
    return plain


def as_plain(given):
    """The lists of a `ClauseList`."""
    starts = given.starts.tolist()
    clauses = [given.literals[a:b].tolist() for a, b in pairwise(starts)]
    pairs = list(zip(clauses, given.weights.tolist(), strict=True))
    soft = [(clause, weight) for clause, weight in pairs if weight >= 0]
    hard = [clause for clause, weight in pairs if weight < 0]
    variables = max([given.variables, *(abs(x) for clause in clauses for x in clause)])
    return Plain(variables, [c for c, _ in soft], [w for _, w in soft], hard)


def read_slowly(path):
    """A well-formed CNF, WCNF or jnh file, word by word."""
    text = (lzma.open if path.suffix == ".xz" else open)(path, "rt").read().split("\n%")[0]
    lines = [line.split() for line in text.splitlines() if line.strip()[:1] not in ("c", "")]
    header = lines.pop(0) if lines[0][0] == "p" else ["p", "wcnf", "0"]
    top = int(header[4]) if len(header) > 4 else None
    words = iter(word for line in lines for word in line)
    soft, weights, hard = [], [], []
    if path.suffix == ".sat":
        variables, _ = int(next(words)), next(words)
        for length in words:
            weights.append(int(next(words)))
            soft.append([int(next(words)) for _ in range(int(length))])
        return Plain(variables, soft, weights, hard)
    for first in words:
        clause = [int(word) for word in iter(words.__next__, "0")]
        if header[1] == "cnf":
            first, clause = "1", [int(first), *clause]
        if first == "h" or (top and int(first) >= top):
            hard.append(clause)
        else:
            soft.append(clause)
            weights.append(int(first))
    largest = max(abs(x) for clause in soft + hard for x in clause)
    return Plain(max(int(header[2]), largest), soft, weights, hard)
