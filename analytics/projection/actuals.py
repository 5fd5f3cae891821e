"""Plan against actual, and what made the difference."""

from collections.abc import Mapping
from dataclasses import dataclass

from analytics.analysis import Result

KEPT = ("sales", "consumption", "personnel", "depreciation", "interest", "ebt", "cash", "receivables", "inventories")
_COSTS = {"personnel": "personnel_costs", "depreciation": "depreciation", "interest": "interest_expense"}
_BALANCES = {"receivables": "customer_invoices", "inventories": "inventories"}


@dataclass(frozen=True)
class Variance:
    """Over the actual period. A part-year is set against its share of the planned year."""

    planned: Mapping[str, float]
    actual: Mapping[str, float]
    causes: Mapping[str, float]  # they add up to the difference in profit before tax
    is_part_year: bool

    def miss(self, line: str) -> float:
        return self.actual[line] - self.planned[line]

    def facts(self) -> dict[str, float]:
        sales = self.planned["sales"]
        return {
            "plan.sales_miss": self.miss("sales") / sales,
            "plan.profit_miss": self.miss("ebt") / sales,
            "plan.margin": self.planned["ebt"] / sales,
        }


def variance(year: Mapping[str, float], result: Result) -> Variance | None:
    sales, ebt, share = result["sales"], result["ebt"], result.period.months / 12
    if sales is None or ebt is None or year["sales"] <= 0:
        return None
    margin = 1 - year["consumption"] / year["sales"]
    causes = {"volume": (sales - year["sales"]) * margin}
    if (value_added := result["value_added"]) is not None:
        causes["margin"] = value_added - sales * margin
    causes |= {line: year[line] - cost for line, item in _COSTS.items() if (cost := result[item]) is not None}
    causes["one_offs"] = result["one_off_gains"] or 0
    causes["other"] = ebt - year["ebt"] - sum(causes.values())
    planned, actual = (
        {line: year[line] * share for line in ("sales", "ebt")},
        {"sales": sales * share, "ebt": ebt * share},
    )
    is_part_year = share < 0.95
    cash = [("cash", "cash")] if year["cash"] >= 1 else []  # a plan with no cash left had a gap, which nil would hide
    balances = () if is_part_year else (*_BALANCES.items(), *cash)
    for line, held in ((line, held) for line, item in balances if (held := result[item]) is not None):
        planned[line], actual[line] = year[line], held
    return Variance(planned, actual, {cause: amount * share for cause, amount in causes.items()}, is_part_year)
