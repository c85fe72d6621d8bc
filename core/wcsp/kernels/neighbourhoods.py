"""Which variables a move frees. Each choice lists them in `freed`, and returns how many."""

from core.arrays import Bytes, Integers, Rng
from core.compiling.jit import inline, signed, span
from core.compiling.rng import below
from core.wcsp.kernels.loads import has_knapsacks, items_of
from core.wcsp.kernels.margins import Margins, draw_in_conflict, own_margin
from core.wcsp.tables import Tables, domain, pair_cost, wide_cost
from core.work import CELLS_PER_ITEM, CELLS_PER_ROW

NEIGHBOURHOODS = ("conflicts", "connected")
CONFLICTS, CONNECTED = range(2)
MAX_MISSES = 50  # in a row, before a connected neighbourhood grows from another conflict


@inline
def in_conflict(tables: Tables, state: Margins, size: int, freed: Integers, rng: Rng) -> int:
    """Choose variables at random among those of the violated constraints, as the paper does."""
    place = -1
    for count in range(size):
        place = draw_in_conflict(tables, state, place + 1, rng)
        if place == len(freed):
            return count
        freed[count] = state.order[place]
    return size


@inline
def connected(
    tables: Tables, state: Margins, size: int, freed: Integers, taken: Bytes, rng: Rng
) -> int:
    """Choose a variable in conflict, and then neighbours that constrain those already chosen."""
    count, place, misses = 0, -1, MAX_MISSES
    while count < size:
        if misses < MAX_MISSES:
            variable = _conflicting_neighbour(tables, state, freed[below(rng, count)], rng)
            state.now.work += 3 * CELLS_PER_ROW
        else:
            place = draw_in_conflict(tables, state, place + 1, rng)
            if place == len(freed):
                break
            variable = state.order[place]
        misses += 1
        if not taken[variable]:
            freed[count], taken[variable], count, misses = variable, True, count + 1, 0
    for variable in freed[:count]:
        taken[variable] = False
    return count


@inline
def _conflicting_neighbour(tables: Tables, state: Margins, variable: int, rng: Rng) -> int:
    """A random neighbour, if the function that they share would cost something after a random
    change of value. Otherwise, the variable itself."""
    arcs, wide = tables.arcs, tables.wide
    pairs = arcs.starts[variable + 1] - arcs.starts[variable]
    uses = wide.use_starts[variable + 1] - wide.use_starts[variable]
    items = len(items_of(tables, variable)) if has_knapsacks(tables) else 0
    if pairs + uses + items == 0:
        return variable
    drawn = below(rng, pairs + uses + items)
    if drawn >= pairs + uses:
        first = tables.knapsacks.item_starts[tables.starts[variable]]
        return _competitor(tables, state, first + drawn - pairs - uses, rng)
    if drawn >= pairs:
        function = wide.uses[wide.use_starts[variable] + drawn - pairs]
        first, last = wide.scope_starts[function], wide.scope_starts[function + 1]
        present = state.values[variable]
        paid = wide_cost(tables, function, state.values)
        state.values[variable] = below(rng, domain(tables, variable))
        paid += wide_cost(tables, function, state.values)
        state.values[variable] = present
        state.now.work += 2 * (last - first)
        return signed(wide.scopes[first + below(rng, last - first)]) if paid > 0 else variable
    arc = arcs.starts[variable] + drawn
    other: int = arcs.others[arc]
    ours = pair_cost(tables, arc, below(rng, domain(tables, variable)), state.values[other])
    theirs = pair_cost(tables, arc, state.values[variable], below(rng, domain(tables, other)))
    return other if ours + theirs > 0 else variable


@inline
def _competitor(tables: Tables, state: Margins, item: int, rng: Rng) -> int:
    """A variable that competes with an item's for room, or that variable itself if none is found.

    If the item's value does not fit a knapsack, that is one of those which fill it. If its value is
    the present one and fits, it is one which pays a cost, and might use the room.
    """
    knapsacks = tables.knapsacks
    variable, cell = knapsacks.variables[item], knapsacks.cells[item]
    is_present, lacking = _is_present(tables, state, item), 0
    for each in span(knapsacks.item_starts, cell):
        if state.rooms[knapsacks.holders[each]] < (0 if is_present else knapsacks.weights[each]):
            lacking += 1
            item = signed(each) if below(rng, lacking) == 0 else item
        state.now.work += CELLS_PER_ITEM
    if not lacking and (state.now.excess or not is_present):
        return signed(variable)
    first = knapsacks.member_starts[knapsacks.holders[item]]
    count = knapsacks.member_starts[knapsacks.holders[item] + 1] - first
    for _ in range(MAX_MISSES):
        member = knapsacks.members[first + below(rng, count)]
        other = knapsacks.variables[member]
        state.now.work += 2 * CELLS_PER_ITEM
        if _is_present(tables, state, member) if lacking else own_margin(tables, state, other) > 0:
            return signed(other)
    return signed(variable)


@inline
def _is_present(tables: Tables, state: Margins, item: int) -> bool:
    variable = tables.knapsacks.variables[item]
    return bool(tables.knapsacks.cells[item] == tables.starts[variable] + state.values[variable])
