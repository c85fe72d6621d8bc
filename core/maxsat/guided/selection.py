"""Adaptive operator selection: an operator's share of the work follows its recent gains."""

from collections.abc import Iterable, Sequence

DECAY = 0.5  # the share of a credit, or of the usual gain, that is kept from ant to ant
FIRST_CREDIT = 0.25  # half the reward of a usual gain, so that each gets a fair first trial


class OperatorSelection:
    def __init__(self, delays: Sequence[float]) -> None:
        """An operator's first turn comes when the others' clocks have passed its delay."""
        self._credits = [FIRST_CREDIT] * len(delays)
        self._clocks = list(delays)  # the work that each has had, over its share
        self._now = 0.0
        self._rate = 0.0  # the recent gain for each unit of work

    def choose(self, candidates: Iterable[int]) -> int:
        """The operator furthest behind its share. Time in which it did not apply is lost."""
        chosen = min(candidates, key=self._clocks.__getitem__)
        self._now = self._clocks[chosen] = max(self._clocks[chosen], self._now)
        return chosen

    def reward(self, gain: float, work: int) -> float:
        """Rate a gain from 0 to 1, by its gain per unit of work against that of earlier ones."""
        rate = gain / max(work, 1)
        reward = rate / (rate + (self._rate or rate)) if rate else 0.0
        self._rate = DECAY * self._rate + (1 - DECAY) * rate if rate < self._rate else rate
        return reward

    def account(self, operator: int, work: int, reward: float, min_share: float) -> None:
        """Update an operator's credit after one of its ants, and charge it for the work.

        It gets at least its `min_share`, however little it gains.
        """
        self._credits[operator] = DECAY * self._credits[operator] + (1 - DECAY) * reward
        share = min_share + self._credits[operator] ** 2
        self._clocks[operator] += work / share
