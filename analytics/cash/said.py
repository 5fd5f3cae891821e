"""What the owner knows of the coming weeks and no file shows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import count
from typing import NamedTuple

from analytics.cash.items import Item
from analytics.text import add_months

PLANNED = "planned"
PERIODS = {"week": (0, 7), "fortnight": (0, 14), "month": (1, 0), "quarter": (3, 0), "year": (12, 0)}  # months, days


@dataclass(frozen=True)
class Planned:
    number: int
    day: date  # the first, of one that repeats
    amount: float  # negative for money out; nil for a regular payment that is skipped
    label: str = ""
    kind: str = PLANNED  # one of parties.KINDS takes the place of that month's estimate
    is_monthly: bool = False
    until: date | None = None
    other_period: str = ""  # one of PERIODS, for one that repeats and is not monthly

    @property
    def period(self) -> str:
        return "month" if self.is_monthly else self.other_period

    def repeated(self, period: str) -> "Planned":
        return replace(self, is_monthly=period == "month", other_period="" if period == "month" else period)

    def day_of(self, repetition: int) -> date:
        months, days = PERIODS.get(self.period, (0, 0))
        return add_months(self.day, months * repetition) + timedelta(days * repetition)

    @property
    def key(self) -> str:
        return f"{PLANNED}.{self.number}"

    @property
    def paid_as(self) -> int:
        return round(100 * self.amount)

    def items(self, after: date, until: date) -> Iterator[Item]:
        for day in map(self.day_of, count() if self.period else [0]):
            if day > min(until, self.until or until):
                return
            if day > after:
                yield Item(day, self.amount, self.kind, "said", self.key, self.label)


class Pause(NamedTuple):
    """Days on which nothing is invoiced."""

    start: date
    end: date


class Edit(NamedTuple):
    amount: float | None = None  # unsigned; zero removes the item
    day: date | None = None  # of one payment
    instead_of: date | None = None  # which one, of a series


class Balance(NamedTuple):
    day: date
    amount: float


@dataclass(frozen=True)
class Said:
    balance: Balance | None = None  # of all the accounts together
    overdraft: float | None = None  # its limit
    floor: float = 0  # the balance below which the owner wants to be told
    planned: tuple[Planned, ...] = ()
    pauses: tuple[Pause, ...] = ()
    delays: Mapping[str, int] = field(default_factory=dict)  # days later than usual, by customer
    edits: Mapping[str, Edit] = field(default_factory=dict)  # by the item's key
