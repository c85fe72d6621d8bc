"""Building an assignment of a weighted CSP, variable by variable in a random order."""

from core.arrays import INT64_MAX, Floats, Rng
from core.compiling.jit import kernel, span, unsigned
from core.wcsp.kernels.loads import add_charges, has_knapsacks
from core.wcsp.kernels.local_search import roulette
from core.wcsp.kernels.margins import FREE, Margins, assign, cheapest, clear, draw
from core.wcsp.tables import Tables, domain
from core.work import CELLS_PER_ROW


@kernel
def greedily(tables: Tables, state: Margins, rng: Rng) -> None:
    """Build an assignment in which each variable takes its cheapest value, given those before."""
    clear(tables, state)
    for taken in range(len(state.values)):
        variable = draw(state, taken, rng)
        if has_knapsacks(tables):
            add_charges(tables, state.rooms, state.now, variable, 1, state.margins)
        value = cheapest(tables, state, variable, FREE, rng)
        if has_knapsacks(tables):
            add_charges(tables, state.rooms, state.now, variable, -1, state.margins)
        assign(tables, state, variable, value)


@kernel
def by_appeal(
    tables: Tables,
    state: Margins,
    table: Floats,
    sums: Floats,
    rng: Rng,
    alpha: float,
    beta: float,
    unit: float,
) -> None:
    """Build an assignment in which each variable draws a value in proportion to τ^α η^β.

    η is 1 / (1 + x), where x is what the value costs more than the cheapest, in `unit`s.
    """
    clear(tables, state)
    for taken in range(len(state.values)):
        variable, least, total = draw(state, taken, rng), INT64_MAX, 0.0
        for cell in span(tables.starts, variable):
            least = min(least, state.margins[cell])
        first, size = tables.starts[variable], domain(tables, variable)
        for value in range(size):
            tau, loss = table[variable, value], state.margins[unsigned(first + value)] - least
            total += (tau if alpha == 1 else tau**alpha) * (1 + loss / unit) ** -beta
            sums[value] = total
        state.now.work += 4 * CELLS_PER_ROW * size
        assign(tables, state, variable, roulette(sums, size, rng))
