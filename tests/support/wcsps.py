"""Weighted CSPs as plain Python, with answers that owe nothing to the code under test."""

import subprocess
import sys
from importlib.util import find_spec
from itertools import chain, product
from math import inf
from pathlib import Path
from typing import NamedTuple

import pytest

from core.instances import load_problem
from tests.support.commands import TIMEOUT


class Function(NamedTuple):
    scope: tuple
    default: int
    tuples: dict

    def cost(self, values):
        return self.tuples.get(tuple(values[each] for each in self.scope), self.default)

    def lines(self):
        head = [len(self.scope), *self.scope, self.default, len(self.tuples)]
        return [head, *([*values, cost] for values, cost in self.tuples.items())]


class Knapsack(NamedTuple):
    """The weights of the values taken must sum to `least` or more."""

    keyword: str
    least: int
    weights: list  # for each variable of the scope: the variable, and its values with their weights

    def cost(self, values):
        total = sum(
            w for each, pairs in self.weights for value, w in pairs if values[each] == value
        )
        return 0 if total >= self.least else inf

    def lines(self):
        scope = [each for each, _ in self.weights]
        triples = [(each, *pair) for each, pairs in self.weights for pair in pairs]
        words = {
            "knapsack": [weight for _, _, weight in triples],
            "knapsackp": [n for _, pairs in self.weights for n in chain([len(pairs)], *pairs)],
            "knapsackv": chain([len(triples)], *triples),
        }[self.keyword]
        return [[len(scope), *scope, -1, self.keyword, self.least, *words]]


class PlainWcsp(NamedTuple):
    domains: list
    top: int
    functions: list

    def text(self):
        header = ["plain", len(self.domains), max(self.domains, default=0), len(self.functions)]
        lines = [[*header, self.top], self.domains]
        lines += [line for each in self.functions for line in each.lines()]
        return "".join(" ".join(map(str, line)) + "\n" for line in lines)

    def saved(self, name="plain.wcsp"):
        Path(name).write_text(self.text())
        return Path(name)

    def compiled(self):
        return load_problem(self.saved(), print)

    def cost(self, values):
        """None if the assignment is forbidden."""
        total = sum(each.cost(values) for each in self.functions)
        return total if total < self.top else None

    def rank(self, values):
        """For an assignment that is not forbidden."""
        return 0, self.cost(values)

    def assignments(self):
        return product(*map(range, self.domains))

    def brute_force(self):
        costs = map(self.cost, self.assignments())
        return min((cost for cost in costs if cost is not None), default=None)


def random_wcsp(rng, variables=6, functions=14, largest=4, hard=0.05, max_cost=20, widest=6):
    """Some functions have a cost for every tuple, so that the bounds' counts are not all 0."""
    domains = [rng.randint(1, largest) for _ in range(variables)]
    top = max_cost * rng.choice([functions // 3, functions, functions]) + 1

    def cost():
        return top + rng.randrange(2) if rng.random() < hard else rng.randint(0, max_cost)

    def function():
        arity = min(rng.choice([0, 1, 2, 2, 2, 2, 2, 2, 3, widest]), variables, widest)
        scope = tuple(rng.sample(range(variables), arity))
        count = rng.choice([1, 3, 30]) if scope else 0
        listed = (tuple(rng.randrange(domains[each]) for each in scope) for _ in range(count))
        return Function(scope, rng.choice([0, 0, cost()]), {each: cost() for each in listed})

    return PlainWcsp(domains, top, [function() for _ in range(functions)])


def with_knapsacks(rng, count=3, **options):
    """A random weighted CSP with knapsacks of every form among its functions, some hard to meet."""
    plain = random_wcsp(rng, hard=0, **options)._replace(top=10**6)
    for _ in range(count):
        keyword = rng.choice(["knapsack", "knapsackp", "knapsackv"])
        weights, size = [], len(plain.domains)
        for each in rng.sample(range(size), rng.randint(min(4, size), size)):
            values = rng.choices(range(plain.domains[each]), k=rng.randint(1, 3))
            values = [1] if keyword == "knapsack" else values
            weights.append((each, [(value, rng.randint(-9, 9)) for value in values]))
        knapsack = Knapsack(keyword, rng.randint(-6, 8), weights)
        plain.functions.insert(rng.randint(0, len(plain.functions)), knapsack)
    return plain


def celar_cost(folder, frequencies):
    """From the four files, link by link. None if the assignment is forbidden."""

    def rows(name):
        return [line.split() for line in (folder / name).read_text().splitlines() if line.strip()]

    costs = {row[0]: int(row[2]) for row in rows("cst.txt") if row[1:2] == ["="]}
    domains = {row[0]: list(map(int, row[2:])) for row in rows("dom.txt")}
    given = dict(zip((row[0] for row in rows("var.txt")), frequencies, strict=True))
    assert all(given[row[0]] in domains[row[1]] for row in rows("var.txt"))
    paid = [f"b{row[3]}" for row in rows("var.txt") if row[2:] and int(row[2]) != given[row[0]]]
    for one, other, _, operator, distance, *level in rows("ctr.txt"):
        apart = abs(given[one] - given[other])
        if not (apart > int(distance) if operator == ">" else apart == int(distance)):
            paid.append(f"a{level[0] if level else 0}")
    return None if {"a0", "b0"} & set(paid) else sum(costs[each] for each in paid)


def toulbar2_cost(path, values):
    fixed = "".join(f",{variable}={value}" for variable, value in enumerate(values))
    script = f"model.Read({str(path)!r}); model.Parse({fixed!r}); print(model.Solve()[1])"
    return float(in_toulbar2(script).stdout.split()[-1])


def toulbar2_optimum(path):
    script = f"model.Read({str(path)!r}); found = model.Solve(); print(found[1] if found else -1)"
    process = in_toulbar2(script)
    if "Contradiction" in process.stderr:  # it saw as much while reading
        return None
    return None if (cost := float(process.stdout.split()[-1])) < 0 else cost


def in_toulbar2(script, top=None):
    """Run lines on an empty `model`, in a process of their own: toulbar2 keeps global state."""
    if not find_spec("pytoulbar2"):
        pytest.skip("pytoulbar2 has no wheel for this Python")
    words = [sys.executable, "-c", f"import pytoulbar2\nmodel = pytoulbar2.CFN({top})\n{script}"]
    return subprocess.run(words, capture_output=True, text=True, timeout=TIMEOUT)
