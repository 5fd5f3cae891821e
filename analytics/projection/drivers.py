"""What drives a plan, and what the owner has said of it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from analytics.problems import Refusal

MOST_YEARS, USUAL_YEARS = 5, 3


class Driver(NamedTuple):
    unit: str
    lowest: float
    highest: float
    typical_miss: float = 0  # for the worse; it ranks the drivers by how much they matter


_AMOUNT = Driver("money", 0, 1e15)
DRIVERS = {
    "growth": Driver("percent", -0.9, 3, -0.03),
    "margin": Driver("percent", -1, 1, -0.01),  # what purchases leave of sales
    "wage_growth": Driver("percent", -0.9, 3, 0.02),
    "other_income": Driver("percent", 0, 10),  # of sales, as are the other costs
    "other_costs": Driver("percent", -1, 10),
    "stock_days": Driver("days", 0, 1080, 10),
    "customer_days": Driver("days", 0, 720, 10),
    "supplier_days": Driver("days", 0, 720, -10),
    "investment": _AMOUNT,
    "depreciation_rate": Driver("percent", 0, 1),
    "instalments": _AMOUNT,
    "new_loans": _AMOUNT,
    "interest_rate": Driver("percent", 0, 0.5, 0.02),
    "tax_rate": Driver("percent", 0, 0.6),
    "payout": Driver("percent", 0, 1),
    "minimum_cash": _AMOUNT,
    "financing_rate": Driver("percent", 0, 0.5),
}


class Setting(NamedTuple):
    """A driver's value in a run of years, each named by the year in which it ends. A later one overrides."""

    driver: str
    value: float
    first: int = 0
    last: int = 9999


def checked(setting: Setting) -> Setting:
    if setting.driver not in DRIVERS:
        raise Refusal("unknown_setting", name=setting.driver, options=", ".join(DRIVERS))
    unit, lowest, highest, _ = DRIVERS[setting.driver]
    if not lowest <= setting.value <= highest:
        raise Refusal(f"driver_absurd_{unit}", driver=setting.driver, value=setting.value, low=lowest, high=highest)
    return setting


def said_for(year: int, settings: Sequence[Setting]) -> Mapping[str, float]:
    return {each.driver: each.value for each in map(checked, settings) if each.first <= year <= each.last}
