"""What the messages of a study of equal iterations would have cost in time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from actors.scenario.cluster import ONE_MACHINE
from actors.studies.analysis.sample import Sample, mean


class MessageCost(NamedTuple):
    configuration: int
    seconds: float  # of a colony in a trial
    share: float  # of the time that it computes; NaN before release 0.3, which stored no work


def message_costs(sample: Sample) -> Iterator[MessageCost]:
    """Estimate the cost on `one_machine`, for each configuration that talks and is not timed.

    It is the time to send and take in a colony's share of the counted messages. Waiting, empty
    messages and a queue at a hub are not known from a trial's record, and would add to it.
    """
    machine = ONE_MACHINE
    counted = sample.spent_budget.any(axis=(1, 2)) & ~sample.timed.any(axis=(1, 2))
    for n in np.flatnonzero(counted).tolist():
        messages, size = (float(mean(sample.measures[each][n])) for each in ("messages", "bytes"))
        if messages > 0:
            handling = 2 * machine.overhead * messages + size / machine.bandwidth
            seconds = handling / int(sample.colonies[n])
            computing = float(mean(sample.work[n])) / machine.rate
            yield MessageCost(n, seconds, seconds / computing if computing else np.nan)
