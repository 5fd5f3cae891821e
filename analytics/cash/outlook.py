"""A finished forecast, and what can be read off it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from analytics.cash.invoiced import Expected
from analytics.cash.items import HORIZON, WEEKS, Item
from analytics.cash.said import Said
from analytics.problems import Problem

_BEFORE_THE_LOW = timedelta(14)
_CAUSES, _TRIFLE = 3, 0.1


class Week(NamedTuple):
    end: date
    inflow: float
    outflow: float  # positive
    closing: float
    low: float | None  # a rough outlook has no band
    high: float | None
    lowest: float


class Point(NamedTuple):
    day: date
    balance: float


@dataclass(frozen=True)
class Shortfall:
    """From the first day under the floor to the last."""

    start: date
    end: date
    deepest: date
    amount: float
    is_open_ended: bool  # it lasts beyond the 13 weeks

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1


class Cover(NamedTuple):
    day: date
    amount: float  # positive
    balance: float  # at the end of that day
    verdict: str  # covered, tight, overdraft or short


@dataclass(frozen=True, eq=False)
class Outlook:
    day: date
    opening: float
    currency: str
    items: Sequence[Item]  # by day; ordinary trade as one sum in and one out for each week
    daily: pd.DataFrame  # by day ahead: inflow, outflow, closing and spread
    said: Said
    is_rough: bool = False  # no statement stands behind it
    receivables: Sequence[Expected] = ()
    bills: Sequence[Expected] = ()
    removed: Sequence[Item] = ()  # by the owner
    lost_to_pauses: float = 0
    trade_by_month: Mapping[str, float] = field(default_factory=dict)  # by key, before invoices and pauses
    problems: Sequence[Problem] = ()

    @property
    def last_day(self) -> date:
        return self.day + timedelta(HORIZON)

    def at(self, day: date, column: str = "closing") -> float:
        return float(self.daily[column].iloc[(day - self.day).days - 1])

    @cached_property
    def weeks(self) -> list[Week]:
        how = {"inflow": "sum", "outflow": "sum", "closing": "last", "spread": "last", "lowest": "min"}
        table = self.daily.assign(lowest=self.daily["closing"]).groupby([at // 7 for at in range(HORIZON)]).agg(how)
        found = []
        for week, (inflow, outflow, closing, spread, lowest) in zip(
            range(WEEKS), table.to_numpy().tolist(), strict=True
        ):
            low, high = (None, None) if self.is_rough else (closing - spread, closing + spread)
            found.append(Week(self.day + timedelta(7 * week + 7), inflow, outflow, closing, low, high, lowest))
        return found

    def lowest_between(self, start: date, end: date) -> Point:
        closing = self.daily["closing"].loc[start:end].round(2)
        return Point(closing.index[int(closing.argmin())], float(closing.min()))

    @cached_property
    def lowest(self) -> Point:
        return self.lowest_between(self.day, self.last_day)

    @cached_property
    def shortfall(self) -> Shortfall | None:
        under = self.daily.index[self.daily["closing"] < self.said.floor - 0.5]
        if under.empty:
            return None
        missing = self.said.floor - self.lowest.balance
        return Shortfall(under[0], under[-1], self.lowest.day, missing, under[-1] == self.last_day)

    @property
    def causes(self) -> list[Item]:
        """The largest payments on the way down to the lowest point."""
        since = (self.shortfall.start if self.shortfall else self.lowest.day) - _BEFORE_THE_LOW
        outlays = (each for each in self.items if each.amount < 0 and each.kind != "trade")
        ranked = sorted(joined(each for each in outlays if since < each.day <= self.lowest.day), key=_amount)
        return [each for each in ranked[:_CAUSES] if each.amount <= _TRIFLE * ranked[0].amount]

    def covers(self, kind: str) -> list[Cover]:
        found = []
        for item in joined(each for each in self.items if each.kind == kind and each.amount < 0):
            balance = self.at(item.day)
            if balance < 0:
                verdict = "overdraft" if balance + (self.said.overdraft or 0) >= 0 else "short"
            else:
                verdict = "tight" if balance + (self.said.overdraft or 0) < self.at(item.day, "spread") else "covered"
            found.append(Cover(item.day, -item.amount, balance, verdict))
        return found


def _amount(item: Item) -> float:
    return item.amount


def joined(items: Iterable[Item]) -> list[Item]:
    found: dict[tuple[date, str, str], Item] = {}
    for each in items:
        same = found.get(key := (each.day, each.kind, each.label))
        found[key] = (
            Item(each.day, each.amount + same.amount, each.kind, each.source, each.key, each.label) if same else each
        )
    return list(found.values())
