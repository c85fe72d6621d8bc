import numpy as np

from core.maxsat.guided.context import SearchContext
from core.maxsat.guided.sat.first_model import FirstModel
from core.maxsat.guided.sat.reduction import Reduction
from tests.support.oracles import Plain
from tests.support.scenarios import outcome


def started(plain, colony=0):
    context = SearchContext(plain.compiled(), np.random.SeedSequence(1, spawn_key=(colony,)))
    return context, FirstModel(context, Reduction(context))


def exactly_one_of_each(groups, size):
    members = [range(group * size + 1, (group + 1) * size + 1) for group in range(groups)]
    at_most = [[-a, -b] for each in members for a in each for b in each if a < b]
    return Plain(groups * size, [], [], [*map(list, members), *at_most])


def pigeons(holes):
    plain = exactly_one_of_each(holes + 1, holes)
    every = range(1, (holes + 1) * holes + 1)
    apart = [[-a, -b] for a in every for b in every if a < b and (b - a) % holes == 0]
    return plain._replace(hard=plain.hard + apart)


def test_colonies_start_from_different_models():
    plain = exactly_one_of_each(10, 6)
    models = [outcome(started(plain, colony)[1].run(10**6)) for colony in range(4)]
    assert {each.broken for each in models} == {0}
    assert len({each.values.tobytes() for each in models}) == 4


def test_the_search_ends_when_a_migrant_brings_a_model():
    hard = pigeons(11)
    escape = 12 * 11 + 1
    plain = Plain(escape, [[-escape]], [1], [[*each, escape] for each in hard.hard])
    context, operator = started(plain, colony=1)
    step = operator.run(10**9)
    next(step), next(step)
    context.merge(context.evaluate(np.ones(escape, np.uint8)))
    assert context.feasible
    assert len(list(step)) <= 1
