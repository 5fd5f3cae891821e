"""A firm's statements as they were read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from analytics.problems import Problem
from analytics.statements.layouts import CASH_FLOW, FIGURES, INCOME, NEW, form
from analytics.statements.sums import Resolution, resolve


@dataclass(frozen=True)
class Figure:
    """One number as printed, and where it stood."""

    value: float
    page: str = ""  # a sheet's name or a page's number
    line: int = 0
    how: str = "read"  # read, scanned, unconfirmed, repaired, typed or accounts


@dataclass(frozen=True)
class Part:
    """One column of one statement: assets, liabilities, income, cash flow or typed figures."""

    kind: str
    figures: Mapping[str, Figure]
    source: str = ""
    layout: str = NEW
    unit: int = 1
    filed: date = date.min  # the latest period of the table that it came from
    blank: frozenset[str] = frozenset()  # rows printed without a figure
    complete: frozenset[str] = frozenset()  # sums that the table's other columns show to drop no row
    unplaced: tuple[str, ...] = ()  # labels that had a figure and matched no row

    @property
    def is_money(self) -> bool:
        return self.kind != FIGURES

    @cached_property
    def resolution(self) -> Resolution:
        printed = {row: figure.value for row, figure in self.figures.items()}
        if self.kind == FIGURES:
            return Resolution(printed, (), frozenset())
        return resolve(form(self.layout, self.kind), printed, self.blank, self.complete, lenient=not self.unplaced)

    @cached_property
    def unconfirmed(self) -> frozenset[str]:
        """Scanned rows still in doubt. Correcting one figure can make a sum hold, which clears the others in it."""
        doubted = (row for row, figure in self.figures.items() if figure.how == "unconfirmed")
        return frozenset(doubted) - self.resolution.confirmed

    def printed_rows(self, row: str) -> list[str]:
        """The row itself, or the printed rows from which it was added up."""
        if row in self.figures:
            return [row] if row in self.amounts else []
        return [each for term in form(self.layout, self.kind).terms[row] for each in self.printed_rows(term.id)]

    @cached_property
    def amounts(self) -> dict[str, float]:
        """Every known row in whole currency units; a row that is absent here is unknown."""
        return {row: round(value * self.unit, 2) for row, value in self.resolution.values.items()}


@dataclass(frozen=True)
class Period:
    end: date
    months: float = 12  # with a fraction when the period starts or ends in mid-month
    parts: Mapping[str, Part] = field(default_factory=dict)
    is_stated: bool = field(default=False, compare=False)  # a file or the user gave its length

    @property
    def has_flows(self) -> bool:
        return INCOME in self.parts or CASH_FLOW in self.parts

    def with_figure(self, kind: str, row: str, amount: float) -> "Period":
        """A copy with one figure typed in, in whole currency units."""
        part = self.parts.get(kind) or Part(kind, {}, filed=self.end)
        figures = {**part.figures, row: Figure(amount / part.unit, how="typed")}
        return replace(self, parts={**self.parts, kind: replace(part, figures=figures)})


@dataclass(frozen=True)
class Statement:
    """All periods of one firm, oldest first."""

    name: str | None = None
    ico: str | None = None
    currency: str = "CZK"
    periods: tuple[Period, ...] = ()
    problems: tuple[Problem, ...] = ()  # met while reading; those of the sums are found anew each time
    is_personal: bool = False  # a sole trader's, who has no balance sheet and pays no corporate tax

    def period(self, end: date) -> Period | None:
        return next((period for period in self.periods if period.end == end), None)

    def with_period(self, period: Period) -> "Statement":
        others = [other for other in self.periods if other.end != period.end]
        return replace(self, periods=tuple(sorted([*others, period], key=lambda each: each.end)))
