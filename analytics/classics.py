"""Two classic methods that are no weighted sum of ratios. Neither has a part in the verdict."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from analytics.analysis import Result


class Profile(NamedTuple):
    """Beaver's means: of healthy firms, and of failed ones five years and one year before."""

    healthy: float
    five_years: float
    one_year: float

    def nearest(self, value: float) -> str:
        return min(self._fields, key=lambda group: abs(getattr(self, group) - value))


# Where the source gives a range for healthy firms, this is its middle.
BEAVER = {
    "cash_flow_to_liabilities": Profile(0.425, 0.17, -0.15),
    "roa": Profile(0.07, 0.04, -0.22),
    "debt_ratio": Profile(0.37, 0.5, 0.8),
    "current_ratio": Profile(3.2, 2, 1),
}

# Argenti's points, all or nothing: those that the owner is asked, and those that the statements answer.
ARGENTI_ASKED = {
    **{"autocrat": 8, "chairs_board": 4, "passive_board": 2, "one_sided_board": 2, "weak_finance": 2},
    **{"thin_management": 1, "no_budget": 3, "no_cash_plan": 3, "no_costing": 3, "slow_to_change": 15},
    **{"big_project": 15, "creative_accounting": 4, "other_signs": 4},
}
ARGENTI_FINANCIAL = {"leverage": 15, "overtrading": 15, "financial_signs": 4}
ARGENTI_WARNS_ABOVE = 25


def beaver_values(result: Result) -> dict[str, float | None]:
    """His return on assets is after tax, unlike the catalogue's."""
    profit, assets = result["net_income"], result["total_assets"]
    return {name: result[name] for name in BEAVER} | {"roa": profit / assets if profit is not None and assets else None}


def argenti_range(admitted: Collection[str], financial: Mapping[str, bool | None]) -> tuple[int, int]:
    """The lowest and the highest score, which differ by what the statements leave unknown."""
    least = sum(ARGENTI_ASKED[each] for each in admitted)
    least += sum(ARGENTI_FINANCIAL[each] for each, holds in financial.items() if holds)
    return least, least + sum(ARGENTI_FINANCIAL[each] for each, holds in financial.items() if holds is None)
