"""The payments that a forecast is made of, and the past that they are drawn from."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from analytics.cash.history import History
from analytics.cash.movements import Movement

WEEKS = 13
HORIZON = 7 * WEEKS
REMEMBERED_DAYS = 2 * 365
SAME_PAYMENT = 15  # days that may lie between two sightings of one payment
TRADE_IN, TRADE_OUT = "trade.in", "trade.out"


@dataclass(frozen=True)
class Item:
    day: date
    amount: float  # negative for money out
    kind: str  # one of parties.KINDS, or recurring, invoice, bill, trade or planned
    source: str  # how it is known; a key of the wording
    key: str  # what an edit names; all the payments of one series share it
    label: str = ""
    seen: int = 0  # how many past payments, or days of delay, the source speaks of


@dataclass(frozen=True)
class Past:
    """What was known at the end of `day`."""

    history: History
    day: date

    @property
    def last_day(self) -> date:
        return self.day + timedelta(HORIZON)

    @cached_property
    def covered(self) -> set[date]:
        return self.history.covered_days(self.day - timedelta(REMEMBERED_DAYS - 1), self.day)

    @cached_property
    def seen_until(self) -> date:
        return max(self.covered, default=self.day)

    @cached_property
    def movements(self) -> list[Movement]:
        since = self.day - timedelta(REMEMBERED_DAYS)
        return [each for each in self.history.movements(self.day) if each.day > since and each.hellers]
