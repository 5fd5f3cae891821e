"""What the owner knows of the coming weeks and no file shows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import count
from typing import NamedTuple

from analytics.cash.items import Item
from analytics.text import add_months

PLANNED = "planned"


@dataclass(frozen=True)
class Planned:
    number: int
    day: date  # the first, of a monthly one
    amount: float  # negative for money out
    label: str = ""
    kind: str = PLANNED  # one of parties.KINDS takes the place of that month's estimate
    is_monthly: bool = False
    until: date | None = None

    @property
    def key(self) -> str:
        return f"{PLANNED}.{self.number}"

    @property
    def paid_as(self) -> int:
        return round(100 * self.amount)

    def items(self, after: date, until: date) -> Iterator[Item]:
        for months in count() if self.is_monthly else [0]:
            if (day := add_months(self.day, months)) > min(until, self.until or until):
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
