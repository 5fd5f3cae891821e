"""The Czech calendar: working days, and the days on which taxes and insurance fall due."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

from analytics.text import month_end

LAST_DAY = 31
EVERY_MONTH = tuple(range(1, 13))


@cache
def _holidays(year: int) -> frozenset[date]:
    import holidays

    return frozenset(holidays.country_holidays("CZ", years=year))


def is_working_day(day: date) -> bool:
    return day.weekday() < 5 and day not in _holidays(day.year)


def next_working_day(day: date) -> date:
    """The day itself, if it is one."""
    while not is_working_day(day):
        day += timedelta(1)
    return day


def in_month(year: int, month: int, day: int) -> date:
    """The month may run outside 1 to 12, and a day that it lacks is its last."""
    end = month_end(year, month)
    return end.replace(day=min(day, end.day))


class Schedule(NamedTuple):
    day: int
    months: Sequence[int] = EVERY_MONTH

    def between(self, after: date, until: date) -> Iterator[date]:
        """A deadline on a weekend or a holiday moves to the next working day (§ 33 (4) of the tax code)."""
        for month in range(after.month - 1, 12 * (until.year - after.year) + until.month + 1):
            nominal = in_month(after.year, month, self.day)
            if nominal.month in self.months and after < (due := next_working_day(nominal)) <= until:
                yield due


MONTHLY_VAT, QUARTERLY_VAT = Schedule(25), Schedule(25, (1, 4, 7, 10))
QUARTERLY_ADVANCES, HALF_YEARLY_ADVANCES = Schedule(15, (3, 6, 9, 12)), Schedule(15, (6, 12))
TAX_RETURNS = (Schedule(1, (4,)), Schedule(1, (5,)), Schedule(1, (7,)))  # on paper, electronically, with an adviser
TRADERS_HEALTH_INSURANCE = Schedule(8)
SCHEDULES = {
    "social_insurance": Schedule(20),
    "health_insurance": Schedule(20),
    "wage_tax": Schedule(20),
    "flat_tax": Schedule(20),
    "pension_insurance": Schedule(LAST_DAY),
    "withholding_tax": Schedule(LAST_DAY),
    "road_tax": Schedule(LAST_DAY, (1,)),
    "property_tax": Schedule(LAST_DAY, (5, 11)),
}
