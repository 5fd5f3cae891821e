"""Taxes and insurance: amounts from the firm's own payments, on their legal dates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from statistics import median

from analytics.cash import deadlines
from analytics.cash.deadlines import Schedule
from analytics.cash.items import REMEMBERED_DAYS, Item, Past
from analytics.cash.movements import Movement
from analytics.cash.parties import LEVIES
from analytics.problems import Problem

_LATE = timedelta(6)  # a payment later than this is taken for an early one of the next deadline
_EARLY_ADVANCE, _EARLY_RETURN = timedelta(20), timedelta(30)
_RECENT, _YEAR = 3, 365
Paid = dict[date, float]  # by deadline; negative


@dataclass
class Levies:
    items: list[Item] = field(default_factory=list)
    yearly: float = 0  # all of them over a whole year; negative
    problems: list[Problem] = field(default_factory=list)

    def add(self, past: Past, kind: str, schedule: Schedule, paid: Paid, amount: float, source: str) -> None:
        """What has been paid ahead of a deadline is taken off it. Most of the usual amount settles it."""
        self.yearly += amount * len(schedule.months)
        for due in schedule.between(past.day, past.last_day):
            if (left := amount - paid.get(due, 0)) < amount / 2 < 0:
                key = f"{kind}.return" if source == "last_return" else kind
                self.items.append(Item(due, round(left), kind, source, key, seen=min(len(paid), _RECENT)))


def expected_levies(past: Past) -> Levies:
    by_kind = defaultdict(list)
    for each in past.movements:
        if each.kind in LEVIES and each.hellers < 0:
            by_kind[each.kind].append(each)
    found = Levies()
    for kind, payments in by_kind.items():
        if kind == "income_tax":
            _income_tax(found, past, payments)
            continue
        schedule = _vat_schedule(found, past, payments) if kind == "vat" else _schedule(kind, by_kind)
        paid = _by_deadline(past, schedule, payments, within_month=schedule.day == deadlines.LAST_DAY)
        if len(schedule.months) <= 2:
            _as_last_year(found, past, kind, schedule, paid)
        elif amount := _usual(past, schedule, paid):
            found.add(past, kind, schedule, paid, amount, "legal_date")
    return found


def _schedule(kind: str, by_kind: Mapping[str, Sequence[Movement]]) -> Schedule:
    is_traders = "social_insurance" not in by_kind and (
        "pension_insurance" in by_kind or median(each.day.day for each in by_kind[kind]) <= 8
    )
    return (
        deadlines.TRADERS_HEALTH_INSURANCE if kind == "health_insurance" and is_traders else deadlines.SCHEDULES[kind]
    )


def _deadlines(past: Past, schedule: Schedule) -> list[date]:
    return list(schedule.between(past.day - timedelta(REMEMBERED_DAYS + 31), past.day + timedelta(_YEAR + 31)))


def _by_deadline(past: Past, schedule: Schedule, payments: Sequence[Movement], *, within_month: bool = False) -> Paid:
    days, paid = _deadlines(past, schedule), defaultdict[date, float](float)
    for each in payments:
        # One who pays on the 1st what is due on the last day pays early, not a day late.
        earliest = (
            each.day.replace(day=5) if within_month and each.day.day < 5 else each.day - _LATE * (not within_month)
        )
        paid[next(due for due in days if due >= earliest)] += each.hellers / 100
    return dict(paid)


def _witnessed(past: Past, schedule: Schedule, paid: Paid) -> Iterator[date]:
    """The deadlines of which the statements show whether they were paid, the latest first."""
    for due in reversed(_deadlines(past, schedule)):
        if due in paid or {due - timedelta(10), due + timedelta(2)} <= past.covered:
            yield due


def _usual(past: Past, schedule: Schedule, paid: Paid) -> float:
    """Zero for what is no longer paid."""
    recent = [paid.get(due, 0.0) for due in _witnessed(past, schedule, paid)][:_RECENT]
    made = [each for each in recent if each]
    return median(made) if made and (2 * len(made) > len(recent) or (recent[0] and len(recent) < _RECENT)) else 0


def _vat_schedule(found: Levies, past: Past, payments: Sequence[Movement]) -> Schedule:
    paid = _by_deadline(past, deadlines.MONTHLY_VAT, payments)
    recent = list(_witnessed(past, deadlines.MONTHLY_VAT, paid))[:6]
    between = [due for due in recent if due.month not in deadlines.QUARTERLY_VAT.months]
    if not between:
        found.problems.append(Problem("vat_period_assumed"))
    is_quarterly = between and sum(due in paid for due in between) < len(between) / 2
    return deadlines.QUARTERLY_VAT if is_quarterly else deadlines.MONTHLY_VAT


def _as_last_year(found: Levies, past: Past, kind: str, schedule: Schedule, paid: Paid) -> None:
    for month in schedule.months:
        own = Schedule(schedule.day, (month,))
        if amount := paid.get(next(own.between(past.day - timedelta(_YEAR), past.day), date.min)):
            found.add(past, kind, own, paid, amount, "last_year")


def _income_tax(found: Levies, past: Past, payments: Sequence[Movement]) -> None:
    """A payment around the 15th of a quarter's last month is an advance. Any other in spring settles the return."""
    days = _deadlines(past, deadlines.QUARTERLY_ADVANCES)
    advances = [each for each in payments if any(due - _EARLY_ADVANCE <= each.day <= due + _LATE for due in days)]
    paid = _by_deadline(past, deadlines.QUARTERLY_ADVANCES, advances)
    recent = list(_witnessed(past, deadlines.QUARTERLY_ADVANCES, paid))[:2]
    if made := [due for due in recent if due in paid]:
        skips_a_quarter = any(due not in paid and due.month in (3, 9) for due in recent)
        if skips_a_quarter or made[0] == recent[0]:
            schedule = deadlines.HALF_YEARLY_ADVANCES if skips_a_quarter else deadlines.QUARTERLY_ADVANCES
            found.add(past, "income_tax", schedule, paid, paid[made[0]], "last_advance")
    others = [each for each in payments if each not in advances and (past.day - each.day).days < _YEAR + 31]
    for schedule in deadlines.TAX_RETURNS:
        returns = _deadlines(past, schedule)
        own = [each for each in others if any(due - _EARLY_RETURN <= each.day <= due + _LATE for due in returns)]
        others, settled = [each for each in others if each not in own], _by_deadline(past, schedule, own)
        if settled:
            found.add(past, "income_tax", schedule, settled, settled[max(settled)], "last_return")
