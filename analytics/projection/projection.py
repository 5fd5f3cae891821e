"""Running the model year by year, and handing its postings to the ordinary analysis."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.analysis import Analysis, Result
from analytics.indicators.formula import Table
from analytics.problems import Problem, Refusal
from analytics.projection.drivers import DRIVERS, MOST_YEARS, Setting, said_for
from analytics.projection.layers import Layer
from analytics.projection.model import ASSETS, COSTS, INCOMES, JOURNAL, ROWS, SOURCES, line_of
from analytics.projection.start import Start
from analytics.statements.items import FLOWS, Items
from analytics.statements.model import Period
from analytics.text import add_months
from analytics.whatif.postings import Posting, post

ADDED = (*(f"added.{line}" for line in (*INCOMES, *COSTS, *ASSETS, *SOURCES)), "added.repaid_early")
_BOLD_GROWTH = 0.3
_MUCH_OF_THE_CASH, _SPENT = 0.25, 0.9  # of the opening cash
# Line items that no posting reaches keep their share of another.
_IN_STEP = {
    **dict.fromkeys(("materials", "services", "cost_of_goods"), "consumption"),
    **dict.fromkeys(("goods_sales", "interest_income"), "sales"),
    "wages": "personnel",
}
_OF_ONE_DAY = ("share_price", "market_value", "undrawn_overdraft", "liabilities_due", "sundry_costs")
_CASH_FLOWS = {
    "operating": "operating_cash_flow",
    "investing": "investing_cash_flow",
    "from_financing": "financing_cash_flow",
}


@dataclass(frozen=True, eq=False)
class Projection:
    start: Start
    length: int
    settings: Sequence[Setting] = ()
    layers: Sequence[Layer] = ()

    def __post_init__(self) -> None:
        if not 1 <= self.length <= MOST_YEARS:
            raise Refusal("plan_years", most=MOST_YEARS)

    @cached_property
    def ends(self) -> list[date]:
        end = self.start.result.period.end
        following = end.toordinal() + 1  # counted from the first day, so that the end of February stays one
        return [
            date.fromordinal(add_months(date.fromordinal(following), 12 * n).toordinal() - 1)
            for n in range(1, self.length + 1)
        ]

    @property
    def years(self) -> list[int]:
        return [each.year for each in self.ends]

    def said(self, year: int) -> Mapping[str, float]:
        return {name: value for name, value in said_for(year, self.settings).items() if name not in self.start.unknown}

    @cached_property
    def drivers(self) -> pd.DataFrame:
        """A column for each year."""
        found = {year: self.start.drivers_in(step) | dict(self.said(year)) for step, year in enumerate(self.years)}
        return pd.DataFrame(
            {y: {"wage_growth": own["growth"]} | own for y, own in found.items()}, list(DRIVERS), dtype=float
        )

    def _laid_on(self, year: int) -> list[Posting]:
        return [posting for layer in self.layers for posting in layer.postings_in(year)]

    @cached_property
    def rows(self) -> pd.DataFrame:
        """Every row of the model and all that it reads, with a column for the base year and for each planned one."""
        last = self.start.rows
        given = {name: value for name, value in last.items() if name.startswith("given.")}
        columns = {self.years[0] - 1: last}
        for year in self.years:
            added = defaultdict(float, dict.fromkeys(ADDED, 0.0))
            for posting in self._laid_on(year):
                for (line, sign), side in ((line_of(posting.debit), 1), (line_of(posting.credit), -1)):
                    added[f"added.{line}"] += sign * side * float(posting.amount)
            added["added.repaid_early"] = float(sum(layer.repaid_early(year) for layer in self.layers))
            drivers = {f"driver.{name}": value for name, value in self.drivers[year].items()}
            last = columns[year] = _year_after(last, given | added | drivers)
        return pd.DataFrame(columns, list(last))

    def line(self, name: str) -> list[float]:
        """Over the planned years."""
        return [float(each) for each in self.rows.loc[name].to_numpy()[1:]]

    @property
    def gap_year(self) -> int | None:
        return next((year for year, gap in zip(self.years, self.line("financing"), strict=True) if gap >= 1), None)

    @cached_property
    def results(self) -> list[Result]:
        base = self.start.result
        analysis, known = base.analysis, base.position + 1
        items, amounts = analysis.items[:known], self._opening_amounts()
        for year in self.years:
            amounts = self._amounts_after(amounts, year)
            items.append(Items(amounts, {k: why for k, why in base.items.approximate.items() if why != "unconfirmed"}))
        periods = (*analysis.statement.periods[:known], *map(Period, self.ends))
        return Analysis(replace(analysis.statement, periods=periods), analysis.settings, items).results[known:]

    def _opening_amounts(self) -> dict[str, float]:
        base = self.start.result
        amounts = {item: value for item, value in base.items.amounts.items() if item not in _OF_ONE_DAY}
        return amounts | {"equity": self.start["equity"], "ebt": 0, "income_tax": 0, "one_off_gains": 0}

    def _amounts_after(self, before: Mapping[str, float], year: int) -> dict[str, float]:
        rows, start = self.rows[year].to_dict(), self.start
        opening = {item: 0.0 if item in FLOWS or item == "current_result" else value for item, value in before.items()}
        if "prior_years_result" in opening:
            opening["prior_years_result"] += before.get("current_result", before["net_income"])
        own = (Posting(debit, credit, Decimal(repr(rows[amount.id]))) for debit, credit, amount in JOURNAL)
        amounts = {
            item: round(value, 2) + 0.0 for item, value in post(opening, [*own, *self._laid_on(year)], 12).items()
        }
        sales_ratio = rows["sales"] / start.rows["sales"]
        details = {
            **{item: start[item] * rows[line] / (start.rows[line] or 1) for item, line in _IN_STEP.items()},
            **{item: rows[row] for row, item in _CASH_FLOWS.items()},
            "cash": max(0.0, round(rows["cash"], 2)),
            "sundry_revenues": start["regular_other_revenues"] * sales_ratio,
            # The postings have financial income and costs among the operating ones.
            "operating_result": rows["ebitda"]
            - rows["depreciation"]
            - (start.rows["ebt"] + start.rows["interest"] - start["operating_result"]) * sales_ratio,
        }
        due = rows["repaid"] + float(sum(layer.instalments(year) for layer in self.layers))
        told = {"instalments": due, "dividends": rows["paid_out"]}
        return amounts | {item: value for item, value in details.items() if item in amounts} | told

    @property
    def problems(self) -> list[Problem]:
        """What was assumed, less what the owner has since said."""
        said = {name for year in self.years for name in self.said(year)}
        settled = {"plan_one_year": "growth", "plan_growth_capped": "growth", "plan_instalments_assumed": "instalments"}
        found = [each for each in self.start.notes if settled.get(each.code) not in said]
        repaid = float(sum(e.amount for layer in self.layers for e in layer.postings if e.debit == "short_loans"))
        found = [each for each in found if each.code != "plan_loans_renewed" or each.details["amount"] > repaid + 1]
        idle = {each.driver for each in self.settings} & self.start.unknown
        found += [Problem("driver_idle", None, {"driver": each}) for each in sorted(idle)]
        if abs(boldest := max(self.line("driver.growth"), key=abs)) > _BOLD_GROWTH:
            found.append(Problem("plan_growth_bold", None, {"growth": boldest}))
        if max(self.line("driver.investment")) > self.start.rows["total_assets"] * 3:
            found.append(Problem("plan_investment_bold", None, {"amount": max(self.line("driver.investment"))}))
        return [*found, *self._about_cash]

    @property
    def _about_cash(self) -> Iterator[Problem]:
        """Payouts that the owner set and cannot have, and cash that is the customers'."""
        profits = [self.start.rows["net_income"], *self.line("net_income")]
        for year, paid, profit in zip(self.years, self.line("paid_out"), profits, strict=False):
            if paid + 1 < (wished := self.said(year).get("payout", 0) * profit):
                yield Problem("plan_payout_cut", None, {"year": year, "paid": paid, "wished": wished})
                break
        advances, cash = self.start.result["advances_received"] or 0, self.start.rows["cash"]
        if advances > _MUCH_OF_THE_CASH * cash > 0 and min(self.line("cash")) < min(advances, _SPENT * cash):
            yield Problem("plan_spends_advances", None, {"amount": advances})


def _year_after(last: Mapping[str, float], inputs: Mapping[str, float]) -> dict[str, float]:
    columns = {name: np.array([last.get(name, np.nan), inputs.get(name, np.nan)]) for name in (*inputs, *ROWS)}
    table = Table(2, columns, np.array([-1, 0]), keep_steps=False)
    for name, formula in ROWS.items():
        columns[name][1] = table.at(formula, 1)
    return {name: float(column[1]) for name, column in columns.items()}
