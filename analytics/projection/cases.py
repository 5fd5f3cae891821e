"""The bad case, and which driver matters most."""

from dataclasses import replace
from typing import NamedTuple

from analytics.projection.drivers import DRIVERS, Setting
from analytics.projection.projection import Projection

# Judgements. Sales are lost once and not won back, and wages are not cut.
BAD_SALES, BAD_DAYS, BAD_RATE = 0.1, 15, 0.02


class Effect(NamedTuple):
    driver: str
    step: float
    profit: float  # before tax, over all the years
    money: float  # at the end: cash and payouts, less the financing needed


def _with(plan: Projection, changed: dict[str, list[float]]) -> Projection:
    """Wages stay as they were planned."""
    settings = (
        Setting(driver, max(DRIVERS[driver].lowest, min(value, DRIVERS[driver].highest)), year, year)
        for driver, values in ({"wage_growth": plan.line("driver.wage_growth")} | changed).items()
        for year, value in zip(plan.years, values, strict=True)
        if driver not in plan.start.unknown
    )
    return replace(plan, settings=(*plan.settings, *settings))


def _shifted(plan: Projection, driver: str, step: float) -> list[float]:
    return [each + step for each in plan.line(f"driver.{driver}")]


def bad_case(plan: Projection) -> Projection:
    first, *later = plan.line("driver.growth")
    shifts = {"customer_days": BAD_DAYS, "interest_rate": BAD_RATE, "financing_rate": BAD_RATE}
    changed = {driver: _shifted(plan, driver, step) for driver, step in shifts.items()}
    return _with(plan, changed | {"growth": [(1 + first) * (1 - BAD_SALES) - 1, *later]})


def _outcome(plan: Projection) -> tuple[float, float]:
    return sum(plan.line("ebt")), plan.line("cash")[-1] + sum(plan.line("paid_out")) - plan.line("financing")[-1]


def effects(plan: Projection) -> list[Effect]:
    """Of a typical miss in each driver alone, the costliest first."""
    (profit, money), found = _outcome(plan), []
    for driver, step in ((name, each.typical_miss) for name, each in DRIVERS.items()):
        if step and driver not in plan.start.unknown:
            after = _outcome(_with(plan, {driver: _shifted(plan, driver, step)}))
            found.append(Effect(driver, step, after[0] - profit, after[1] - money))
    return sorted(found, key=lambda each: each.money)
