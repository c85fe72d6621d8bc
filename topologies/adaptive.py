"""Our own topology: a ring on which colonies talk as often as is worth its price.

docs/reference/exchange.md gives the rule, and the settings on which its numbers were chosen.
"""

from dataclasses import dataclass
from math import ceil, log
from typing import Literal

from core.parameters import parameter
from core.searcher import PheromoneSearcher
from core.solution import Solution
from core.work import RATE
from topologies.parts.acceptance import if_better, migrants_in
from topologies.parts.parcels import Arrivals, Home, Intake, Parcel
from topologies.topology import Periodic, SelfPacedTopology, lag

HIGHEST_PRICE = 10**4  # seconds; it keeps the announced work within 64 bits

# A colony that moves in a few large steps is one try of several, and is best left alone.
LARGE_STEP = 0.1  # of its cost, in the mean over its gains: iterations that improved its best
LEAST_GAINS, MANY_GAINS = 4, 24  # too few to judge by; and more than a lucky search has
OVER_LUCK = 3.5  # by luck alone, the best of n tries improves about ln n times
STEP_PER_GAIN = 0.007  # the smaller its steps, the less is at stake, and the fewer gains it needs

SHARE = 0.25  # the most of its time for messages
LEAST_PAUSE, UNDECIDED_PAUSE = 2, 3  # iterations, in which its own ants can build on a migrant
SETTLING = 8  # iterations without a gain that lengthen its pause by one
SOON = 4  # iterations; a colony that may take part within so many already keeps its news fresh
RECENT = 0.3  # the weight of the latest round in its averages
# Colonies drift apart as the root of the pause. So a shorter pause stops paying where a message
# gains twice what it costs.
BREAK_EVEN = 2
PATIENCE = 0.04  # the share of its time that a colony would rather wait than take in stale news

UNDECIDED = 0.3  # above this entropy, a migrant alone would only unsettle the receiver's pheromone
BYTES_PER_PRICE = 20_000  # what Gigabit Ethernet carries in the time of one message
LARGEST_TABLE = 2**24  # bytes; a larger one would take more memory in transit than it is worth


@dataclass
class Account:
    """What a colony knows of the gain and the cost of talking."""

    iteration: int = 0  # these three are as of its last round
    work: int = 0
    best: Solution | None = None
    lead: float | None = None  # the mean difference in cost between its best and a migrant
    progress: float | None = None  # the mean fall of its cost, for each unit of work
    first: Solution | None = None  # its best in its first round, or the first feasible one
    first_gains: int = 0

    def mean_step(self, home: Home) -> float | None:
        """Return the share of its cost that a gain has saved, in the mean since `first`."""
        best, first = home.searcher.best, self.first
        if best is None or first is None or (first.broken and not best.broken):
            self.first, self.first_gains = best, home.gains
            return None
        steps = home.gains - self.first_gains
        before, now = (each.broken or abs(each.cost) for each in (first, best))
        return abs(log((before + 1) / (now + 1))) / steps if steps else None

    def enter_round(self, home: Home, work: int) -> tuple[int, float]:
        """Return the iterations since the last round, and the work of one."""
        iterations, spent = home.iteration - self.iteration, max(work - self.work, 1)
        if (fall := _difference(self.best, home.searcher.best)) is not None:
            self.progress = _averaged(self.progress, fall / spent)
        self.iteration, self.work, self.best = home.iteration, work, home.searcher.best
        return iterations, spent / iterations

    def enter_migrant(self, own: Solution | None, migrant: Solution) -> None:
        if (lead := _difference(own, migrant)) is not None:
            self.lead = _averaged(self.lead, lead)

    def pays(self, price: float) -> bool:
        """Return whether a migrant gains more than the search would with the work `price`."""
        return self.lead is None or self.lead > BREAK_EVEN * price * (self.progress or 0)


class Adaptive(SelfPacedTopology):
    """Each colony sends its best so far to the next on a ring, as often as that is worth the
    `price` of a message. It adopts nothing until its search has shown many small steps."""

    name = "adaptive"
    results_revision = 3
    lag: int | Literal["free"] = lag()
    price: float | None = parameter(
        None,
        "seconds that a message costs; by default the cluster's, or else that of one_machine",
        0,
        HIGHEST_PRICE,
    )
    delay = Periodic.delay

    def offer(self, home: Home) -> Parcel:
        best = Parcel.of(home.searcher.best)
        if _takes_part(home) and not home.offered.table and _is_undecided(home):
            return Parcel(best.solutions, Parcel.of_table(home.searcher).table)
        return best

    def take_in(self, home: Home, arrivals: Arrivals) -> Intake:
        for migrant in migrants_in(arrivals):
            _account(home).enter_migrant(home.searcher.best, migrant.solution)
        intake = if_better(home, arrivals) if _takes_part(home) else Intake()
        for sender, _ in intake.migrants:
            if arrivals[sender].table:
                return intake._replace(table=arrivals[sender].pheromone(), table_from=(sender,))
        return intake

    def next_round(self, home: Home, work: int) -> tuple[int, int]:
        account, price = _account(home), self._work_of(home.offered.size)
        last_pause, iteration_work = account.enter_round(home, work)
        pause = max(LEAST_PAUSE, ceil(price / (SHARE * iteration_work)))
        if (lacking := _gains_lacking(home)) > 0:
            pause = max(pause, int(lacking * home.iteration / max(home.gains, 1)), home.stagnation)
        else:
            backed_off = 0 if account.pays(price) else 2 * last_pause
            learning = UNDECIDED_PAUSE if _is_undecided(home) else 0
            pause = max(pause, backed_off, learning, home.stagnation // SETTLING)
        arrival = work + pause * iteration_work + price
        if lacking > 0 and pause > SOON:
            arrival += PATIENCE * arrival  # so late that nobody waits for it
        else:
            arrival -= max(PATIENCE * arrival, iteration_work / 2)
        return pause, round(arrival) if price else 0

    def first_arrival(self, work: int, iteration: int) -> int:
        """Allow for a sender that is one iteration behind."""
        return round(work + work / iteration + self._work_of(0)) if self.price else 0

    def _work_of(self, size: int) -> float:
        """Return the price of a message of so many bytes, in units of work."""
        return (self.price or 0) * RATE * (1 + size / BYTES_PER_PRICE)


def _takes_part(home: Home) -> bool:
    return _gains_lacking(home) <= 0


def _gains_lacking(home: Home) -> float:
    if (step := _account(home).mean_step(home)) is None:
        return max(LEAST_GAINS - home.gains, 1)
    steady = min(OVER_LUCK * log(home.iteration), 1 + step / STEP_PER_GAIN)
    until_small = min(home.gains * step / LARGE_STEP, MANY_GAINS)
    return max(LEAST_GAINS, steady, until_small) - home.gains


def _is_undecided(home: Home) -> bool:
    searcher = home.searcher
    fits = isinstance(searcher, PheromoneSearcher) and searcher.table.nbytes <= LARGEST_TABLE
    return fits and (home.entropy or 0) > UNDECIDED


def _account(home: Home) -> Account:
    account: Account = home.memory.setdefault("account", Account())
    return account


def _difference(one: Solution | None, other: Solution | None) -> int | None:
    """Return how far apart two costs are, unless hard constraints decide between the two."""
    return abs(one.cost - other.cost) if one and other and one.broken == other.broken else None


def _averaged(mean: float | None, latest: float) -> float:
    return latest if mean is None else mean + RECENT * (latest - mean)
