"""The analysis of one firm over all its periods."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING

import numpy as np

from analytics.catalogue import CATALOGUE, SCORES
from analytics.indicators.formula import Formula, Item, Table
from analytics.indicators.settings import DEFAULTS, Settings
from analytics.indicators.table import make_table
from analytics.indicators.trace import Tracer
from analytics.problems import Problem
from analytics.reference.rates import BOND_YIELD
from analytics.statements.checks import check_period
from analytics.statements.items import FLOWS, ITEM_IDS, Items, line_items
from analytics.statements.layouts import ASSETS, FIGURES, INCOME, LIABILITIES
from analytics.statements.model import Period, Statement
from analytics.text import opening_day

if TYPE_CHECKING:
    import pandas as pd

_UNIT_JUMP = (500, 2000)  # assets that change so many times over are likelier in another unit
_ITEMS = {item: Item(item) for item in ITEM_IDS}


@dataclass(frozen=True)
class Note:
    """Why a value is undefined or approximate."""

    defined: bool
    reasons: tuple[str, ...]
    missing: tuple[str, ...] = ()


class Analysis:
    def __init__(self, statement: Statement, settings: Settings = DEFAULTS, items: Sequence[Items] = ()) -> None:
        self.statement, self.settings = statement, settings
        self.items = list(items) or [line_items(period) for period in statement.periods]
        ends = {period.end: position for position, period in enumerate(statement.periods)}
        starts = (opening_day(period.end, period.months) for period in statement.periods)
        amounts = [[*map(each.amounts.get, ITEM_IDS, repeat(math.nan))] for each in self.items]
        self.table: Table = make_table(
            dict(zip(ITEM_IDS, np.array(amounts, float).reshape(-1, len(ITEM_IDS)).T.copy(), strict=True)),
            np.array([period.end.year for period in statement.periods]),
            np.array([period.months for period in statement.periods]),
            np.array([ends.get(start, -1) for start in starts], np.intp),
            settings,
            in_crowns=statement.currency == "CZK",
        )
        self._tracer = Tracer(self.table)
        self._series: dict[str, list[float | None]] = {}

    @cached_property
    def latest(self) -> "Result":
        """The last period with a balance sheet; a lone cash-flow statement of a later year does not displace it."""
        results = self.results
        return next((result for result in reversed(results) if result["total_assets"] is not None), results[-1])

    @cached_property
    def results(self) -> list["Result"]:
        return [Result(self, position) for position in range(len(self.items))]

    def in_year(self, year: int) -> "Result | None":
        return next((result for result in reversed(self.results) if result.period.end.year == year), None)

    def series(self, figure: str) -> list[float | None]:
        """An indicator or a line item over the periods."""
        if (found := self._series.get(figure)) is None:
            column = self.table.column(formula_of(figure)).tolist()
            found = self._series[figure] = [value + 0.0 if math.isfinite(value) else None for value in column]
        return found

    def frame(self) -> "pd.DataFrame":
        """Every indicator, one row for each period."""
        import pandas as pd

        ends = pd.Index([period.end for period in self.statement.periods], name="end")
        return pd.DataFrame({name: self.table.column(indicator) for name, indicator in CATALOGUE.items()}, index=ends)

    @cached_property
    def problems(self) -> list[Problem]:
        found = list(self.statement.problems)
        for result in self.results:
            period = result.period
            found += check_period(period, result.items)
            if self.settings["revenues"] == "net" and (amount := result["pass_through_revenue"]):
                found.append(Problem("pass_through_revenue", period.end, {"amount": amount}))
            old, new = result.previous and result.previous["total_assets"], result["total_assets"]
            if old and new and _UNIT_JUMP[0] < max(old / new, new / old) < _UNIT_JUMP[1]:
                found.append(Problem("unit_jump", period.end, {"old": old, "new": new}))
            if period.months != 12:
                found.append(Problem("part_year", period.end, {"months": period.months}))
        parts = self.latest.period.parts
        absent = [] if FIGURES in parts else [kind for kind in (ASSETS, LIABILITIES, INCOME) if kind not in parts]
        return found + [Problem("statement_missing", self.latest.period.end, {"kind": kind}) for kind in absent]


def formula_of(figure: str) -> Formula:
    return CATALOGUE.get(figure) or _ITEMS[figure]


@dataclass(frozen=True)
class Result:
    """One period of an analysis."""

    analysis: Analysis
    position: int

    @property
    def period(self) -> Period:
        return self.analysis.statement.periods[self.position]

    @property
    def items(self) -> Items:
        return self.analysis.items[self.position]

    @property
    def previous(self) -> "Result | None":
        """The period reported before this one, whatever its length."""
        return self.analysis.results[self.position - 1] if self.position else None

    @property
    def opening(self) -> "Result | None":
        """The period that ended when this one began."""
        position = int(self.analysis.table.opening[self.position])
        return self.analysis.results[position] if position >= 0 else None

    def __getitem__(self, figure: str) -> float | None:
        return self.analysis.series(figure)[self.position]

    def values(self) -> dict[str, float | None]:
        series, position = self.analysis.series, self.position
        return {name: series(name)[position] for name in CATALOGUE}

    def zone(self, score: str) -> str | None:
        value = self[score]
        return None if value is None else SCORES[score].zones(self.analysis.settings).zone(value)

    def zones(self) -> dict[str, str]:
        return {score: zone for score in SCORES if (zone := self.zone(score))}

    def items_behind(self, figure: str) -> list[str]:
        return [item for item in self.analysis._tracer.trace(formula_of(figure), self.position).items if item in _ITEMS]

    def note(self, figure: str) -> Note | None:
        trace = self.analysis._tracer.trace(formula_of(figure), self.position)
        if self[figure] is None:
            return Note(False, trace.reasons, trace.items)
        reasons = [*trace.reasons, *(self.items.approximate.get(item, "") for item in trace.items)]
        if self.period.months != 12 and FLOWS & set(trace.items) and "months" not in trace.items:
            reasons.append("annualised")
        if "bond_yield" in trace.items:
            reasons += [f"yield_of:{each.details['as_of']}" for each in BOND_YIELD.caveats(self.period.end)]
        return Note(True, found) if (found := tuple(dict.fromkeys(filter(None, reasons)))) else None

    def with_amounts(self, amounts: Mapping[str, float]) -> "Result":
        """The ordinary analysis of a copy of this period that has other line items."""
        items = list(self.analysis.items)
        items[self.position] = replace(self.items, amounts=amounts)
        return Analysis(self.analysis.statement, self.analysis.settings, items).results[self.position]
