"""Turns what the kernels of local search count into work, the unit of all searchers.

The kernels count one for each clause or literal that they visit. The weights here were fitted with
`benchmarks.work`: a pass in order is cheaper than that, and a jump into a large array dearer.
"""

from core.maxsat.formula import Formula
from core.searcher import LocalSearch
from core.work import cache_misses


def added_by_a_start(formula: Formula, search: LocalSearch) -> int:
    """Return what to add to the count of the pass with which a local search starts."""
    per_clause = 4 + 2 * cache_misses(formula.clause_count) if search.tracks_gains else 1
    return round(per_clause * formula.clause_count - 0.75 * len(formula.clauses.literals))


def added_by_a_flip(formula: Formula, visits: float = 2) -> int:
    """Return what to add to a flip's count. `visits` is how often it misses each of its clauses."""
    clauses = len(formula.clauses.literals) / max(formula.size, 1)
    misses = visits * (8 + clauses) * cache_misses(formula.clause_count)
    return round(max(20 - 0.6 * clauses, -8) + misses)


def of_a_tournament(leaves: int) -> int:
    """Return the work of drawing one leaf and changing it."""
    return round(leaves.bit_length() * (3 + 4 * cache_misses(leaves)))


def of_a_greedy_construction(formula: Formula) -> int:
    misses = 1 + cache_misses(formula.clause_count)
    return round(len(formula.clauses.literals) * (4 + formula.size.bit_length()) * misses)
