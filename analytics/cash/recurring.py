"""Payments that repeat: every week, month or quarter, to or from the same party."""

from calendar import SATURDAY
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise
from statistics import median, median_low

from analytics.cash.deadlines import in_month, next_working_day
from analytics.cash.items import Item, Past
from analytics.cash.movements import Movement
from analytics.cash.parties import LEVIES

WEEK, MONTH, QUARTER = 7, 365.25 / 12, 365.25 / 4
_SLACK = {WEEK: 1.5, MONTH: 6, QUARTER: 10}  # days
_FEWEST = {WEEK: 6, MONTH: 3, QUARTER: 3}
_LOOKED_AT, _LATEST = 9, 3  # payments that show the rhythm, and those that give the amount and the day
_LOOK_BACK = timedelta(400)
_SHORT_HISTORY = 100  # days, in which three monthly payments may not fit
_LEAST_WAGE, _PAYDAY_SPREAD = 5000, 2
_BY_NATURE_MONTHLY = ("wages", "rent", "loan")


@dataclass(frozen=True)
class Series:
    key: str
    kind: str
    label: str
    period: float  # days
    amount: float
    days: tuple[date, ...]  # of the last few payments
    members: tuple[Movement, ...]

    @property
    def yearly(self) -> float:
        return self.amount * 365.25 / self.period

    @property
    def day_of_month(self) -> int:
        """The 30th and the 2nd are close, so the days are counted from the last one's."""
        last = self.days[-1].day
        return (last + median_low((each.day - last + 15) % 31 - 15 for each in self.days[-_LATEST:]) - 1) % 31 + 1

    def items(self, past: Past) -> Iterator[Item]:
        """One that is a few days overdue comes tomorrow."""
        source = {WEEK: "weekly", MONTH: "monthly", QUARTER: "quarterly"}[self.period]
        keeps_working_days = all(each.weekday() < SATURDAY for each in self.days)
        tomorrow = past.day + timedelta(1)
        for day in self._due_days(past.last_day):
            day = next_working_day(day) if keeps_working_days else day
            if past.seen_until == past.day and 0 <= (past.day - day).days <= _SLACK[self.period]:
                day = next_working_day(tomorrow) if keeps_working_days else tomorrow
            if past.day < day <= past.last_day:
                yield Item(day, self.amount, self.kind, source, self.key, self.label, len(self.days))

    def _due_days(self, until: date) -> Iterator[date]:
        last, usual = self.days[-1], self.day_of_month
        if self.period == WEEK:
            yield from (last + timedelta(days) for days in range(7, (until - last).days + 1, 7))
            return
        month = min(range(last.month - 1, last.month + 2), key=lambda m: abs(in_month(last.year, m, usual) - last))
        while (day := in_month(last.year, month := month + round(self.period / MONTH), usual)) <= until:
            yield day


def find_series(past: Past) -> list[Series]:
    """All that goes to one party is tried first, and then each amount by itself."""
    by_party = defaultdict(list)
    for each in past.movements:
        if each.kind not in LEVIES and each.day > past.seen_until - _LOOK_BACK:
            by_party[each.party or each.kind, each.hellers > 0].append(each)
    found = []
    for (party, is_in), members in by_party.items():
        key = f"{'in' if is_in else 'out'}.{party}"
        if party and (series := _series(past, key, members)):
            found.append(series)
        elif len(members) >= _FEWEST[MONTH]:
            by_amount = defaultdict(list)
            for each in members:
                by_amount[each.hellers].append(each)
            steady = (_series(past, f"{key}.{abs(size)}", own) for size, own in by_amount.items() if len(own) > 2)
            found += filter(None, steady)
    is_employer = any(each.kind in ("social_insurance", "wage_tax") for each in past.movements)
    return _with_wages_joined(_with_wages_named(found) if is_employer else found)


def _series(past: Past, key: str, members: Sequence[Movement]) -> Series | None:
    payments = _payments(members)[-_LOOKED_AT:]
    days, latest = [day for day, _ in payments], max(members, key=lambda each: each.day)
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    amount = median(amount for _, amount in payments[-_LATEST:])
    for period, slack in _SLACK.items():
        fewest = _FEWEST[period]
        if period == MONTH:
            fewest = 1 if latest.kind == "wages" else 2 if latest.kind or len(past.covered) < _SHORT_HISTORY else fewest
            fewest = 1 if latest.kind in _BY_NATURE_MONTHLY and len(past.covered) < 2 * MONTH else fewest
        steady = sum(
            abs(gap - period) <= slack or _is_unseen(past, day, period) for gap, day in zip(gaps, days, strict=False)
        )
        is_alive = (past.seen_until - days[-1]).days <= period + slack
        if len(days) >= fewest and is_alive and steady >= max(len(gaps) / 2, fewest - 1):
            return Series(key, latest.kind or "recurring", latest.label, period, amount, tuple(days), tuple(members))
    return None


def _is_unseen(past: Past, day: date, period: float) -> bool:
    """Whether the payment after this one fell into a gap in the statements."""
    return day + timedelta(period) not in past.covered and day + timedelta(period) < past.seen_until


def _payments(members: Iterable[Movement]) -> list[tuple[date, float]]:
    totals: dict[date, int] = defaultdict(int)
    for each in members:
        totals[each.day] += each.hellers
    return [(day, totals[day] / 100) for day in sorted(totals)]


def _with_wages_named(found: Sequence[Series]) -> list[Series]:
    """Wages without a message: monthly sums to several people on about the same day, with no invoice's symbol."""

    def may_be_wages(series: Series) -> bool:
        symbols = {each.symbol for each in series.members}
        is_to_a_person = series.label.startswith("…") or not series.label
        is_monthly_sum = series.period == MONTH and series.amount <= -_LEAST_WAGE and 3 <= series.day_of_month <= 22
        return series.kind in ("recurring", "wages") and is_monthly_sum and is_to_a_person and len(symbols) == 1

    paydays = {each.key: each.day_of_month for each in found if may_be_wages(each)}
    wages = {key for key, day in paydays.items() if sum(abs(day - o) <= _PAYDAY_SPREAD for o in paydays.values()) > 1}
    return [replace(each, kind="wages", label="") if each.key in wages else each for each in found]


def _with_wages_joined(found: Sequence[Series]) -> list[Series]:
    """One series for each payday, so that no item stands for one person."""
    paydays: dict[int, list[Series]] = defaultdict(list)
    for each in sorted(
        (each for each in found if each.kind == "wages" and each.period == MONTH), key=lambda s: s.amount
    ):
        day = next((day for day in paydays if abs(day - each.day_of_month) <= _PAYDAY_SPREAD), each.day_of_month)
        paydays[day].append(each)
    joined = []
    for number, own in enumerate(paydays.values()):
        members = tuple(member for each in own for member in each.members)
        joined.append(replace(own[0], key=f"wages.{number}", amount=sum(each.amount for each in own), members=members))
    return [*(each for each in found if each.kind != "wages" or each.period != MONTH), *joined]
