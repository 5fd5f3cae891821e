"""Ways to bridge a forecast's shortfall, each priced for that amount and those days."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from analytics.cash.items import Item
from analytics.cash.outlook import Outlook, Shortfall
from analytics.cash.said import PLANNED
from analytics.whatif.engine import run_lever
from analytics.whatif.lever import INTEREST_DAYS, LOAN_MARGIN, OVERDRAFT_MARGIN
from analytics.whatif.levers.factoring import ADVANCE

_AHEAD_OF_NEED, _TO_ARRANGE = timedelta(3), timedelta(21)
_MOST_ITEMS, _MONTH = 8, 28
Options = Mapping[str, Any]


@dataclass(frozen=True)
class Bridge:
    way: str
    amount: float  # what it brings
    cost: float
    missing: float  # of the shortfall, with it alone
    items: Sequence[Item] = ()  # the invoices or payments concerned
    rate: float | None = None

    @property
    def is_enough(self) -> bool:
        return self.missing < 1


@dataclass(frozen=True)
class Gap:
    outlook: Outlook
    shortfall: Shortfall
    today: date
    overdraft_rate: float

    @property
    def act_on(self) -> date:
        return max(self.today, self.shortfall.start - _AHEAD_OF_NEED)

    @cached_property
    def overdue(self) -> list[Item]:
        """What is owed already, and is not expected in time."""
        late = (each for each in self.outlook.receivables if each.invoice.due < self.today and each.item.amount > 0)
        return [each.item for each in late if each.is_doubtful or each.item.day > self.shortfall.start]

    @cached_property
    def later(self) -> list[Item]:
        """Invoices that are not yet due when the money is needed, and come only after its lowest point."""
        sound = (
            each for each in self.outlook.receivables if each.invoice.due > self.act_on and each.invoice.assignable
        )
        return [each.item for each in sound if each.item.day > self.shortfall.deepest and each.item.amount > 0]

    @cached_property
    def planned(self) -> list[Item]:
        once = {each.key for each in self.outlook.said.planned if not each.period and each.kind == PLANNED}
        own = (each for each in self.outlook.items if each.key in once and each.amount < 0)
        return [each for each in own if self.today < each.day <= self.shortfall.deepest]

    @property
    def lasts(self) -> bool:
        """For the whole last month, and by more than the invoices that are still to be paid after it."""
        owed = (e.item.amount for e in self.outlook.receivables if e.item.day > self.outlook.last_day)
        return bool(self.deficits[-_MONTH:].all() and self.deficits[-1] > sum(owed))

    def facts(self) -> dict[str, float]:
        return {
            "gap.amount": self.shortfall.amount,
            "gap.days": self.shortfall.days,
            "gap.notice": (self.shortfall.start - self.today).days,
            "gap.lasts": self.lasts,
            "gap.overdraft": self.outlook.said.overdraft or 0,
            "gap.overdue": sum(each.amount for each in self.overdue),
            "gap.later": sum(each.amount for each in self.later),
            "gap.planned": -sum(each.amount for each in self.planned),
        }

    @cached_property
    def deficits(self) -> "np.ndarray[Any, Any]":
        return np.asarray(np.maximum(0, self.outlook.said.floor - self.outlook.daily["closing"].to_numpy()))

    def missing_with(self, sums: Sequence[tuple[float, date, date]]) -> float:
        """Each sum is there from its first day until the day before its second."""
        days, left = self.outlook.daily.index.to_numpy(), self.deficits.copy()
        for amount, since, until in sums:
            left -= amount * ((days >= since) & (days < until))
        return float(max(0, left.max()))

    def fewest(
        self, items: Sequence[Item], brings: Callable[[Item], tuple[float, date, date]]
    ) -> tuple[list[Item], float]:
        """The smallest that is enough by itself, else the largest ones until they are; and what is then missing."""
        ranked = sorted(items, key=lambda each: abs(each.amount))
        large = [each for each in ranked if brings(each)[0] >= self.shortfall.amount - 1][:50]
        for chosen in (*([each] for each in large), *(ranked[-count:][::-1] for count in range(1, _MOST_ITEMS + 1))):
            if (missing := self.missing_with(list(map(brings, chosen)))) < 1:
                break
        return chosen, missing


def chase(gap: Gap, options: Options) -> Bridge:
    doubtful = {each.item.key for each in gap.outlook.receivables if each.is_doubtful}
    items, missing = gap.fewest(gap.overdue, lambda i: (i.amount, date.min, date.max if i.key in doubtful else i.day))
    return Bridge("chase", sum(each.amount for each in items), 0, missing, items)


def postpone(gap: Gap, options: Options) -> Bridge:
    items, missing = gap.fewest(gap.planned, lambda each: (-each.amount, each.day, date.max))
    return Bridge("postpone", -sum(each.amount for each in items), 0, missing, items)


def _borrowed(gap: Gap, way: str, limit: float) -> Bridge:
    drawn = np.minimum(gap.deficits, limit)
    cost = float(drawn.sum()) * gap.overdraft_rate / INTEREST_DAYS
    return Bridge(way, float(drawn.max()), cost, float((gap.deficits - drawn).max()), rate=gap.overdraft_rate)


def overdraft(gap: Gap, options: Options) -> Bridge:
    return _borrowed(gap, "overdraft", gap.outlook.said.overdraft or 0)


def new_overdraft(gap: Gap, options: Options) -> Bridge:
    """What is missing is what falls before the bank has arranged it."""
    missing = gap.missing_with([(gap.shortfall.amount, gap.today + _TO_ARRANGE, date.max)])
    return replace(_borrowed(gap, "new_overdraft", gap.shortfall.amount), missing=missing)


def term_loan(gap: Gap, options: Options) -> Bridge:
    """For the planned purchases, and whatever else is missing."""
    amount, rate = gap.shortfall.amount, gap.overdraft_rate - float(OVERDRAFT_MARGIN - LOAN_MARGIN)
    return Bridge("term_loan", amount, amount * rate * gap.shortfall.days / INTEREST_DAYS, 0, gap.planned, rate)


def factoring(gap: Gap, options: Options) -> Bridge:
    share = float(options.get("advance", ADVANCE))
    items, missing = gap.fewest(gap.later, lambda each: (share * each.amount, date.min, each.day))
    sizes = ({"amount": Decimal(str(each.amount)), "days": Decimal((each.day - gap.act_on).days)} for each in items)
    cost = sum(run_lever("factoring", {**options, **size}, None, gap.today).result["total_cost"] for size in sizes)
    return Bridge("factoring", share * sum(each.amount for each in items), float(cost), missing, items, share)


def skonto(gap: Gap, options: Options) -> Bridge:
    discount = float(options.get("discount", "0.02"))
    items, missing = gap.fewest(gap.later, lambda each: ((1 - discount) * each.amount, date.min, each.day))
    total = sum(each.amount for each in items)
    return Bridge("skonto", (1 - discount) * total, discount * total, missing, items, discount)


WAYS = {way.__name__: way for way in (chase, postpone, overdraft, factoring, skonto, new_overdraft, term_loan)}
