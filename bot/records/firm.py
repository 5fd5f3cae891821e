"""All that is kept about one firm."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache

from analytics.analysis import Analysis
from analytics.cash.history import History
from analytics.indicators.settings import Settings
from analytics.invoices.invoice import Invoice
from analytics.reference.rates import BOND_YIELD
from analytics.statements.codec import dump_statement, load_statement
from analytics.statements.model import Statement
from bot.records.cash import Cash
from bot.records.cash_codec import load_history
from bot.records.forecast import Forecast
from bot.records.scenario import Scenario
from rules.alerts import Threshold, Told

ROLES = ("mine", "customer", "supplier", "competitor")


def figures_text(statement: Statement) -> str:
    return json.dumps(dump_statement(statement), ensure_ascii=False, separators=(",", ":"))


@dataclass(frozen=True)
class PlanRequest:
    figure: str
    value: float
    limits: Mapping[str, Decimal] = field(default_factory=dict)  # by lever; zero leaves it out
    cash_floor: Decimal | None = None


@dataclass(frozen=True)
class Penalty:
    """What the firm's contracts charge for late payment."""

    daily: Decimal | None = None
    grace_days: int = 0


@dataclass(frozen=True)
class Registered:
    """What ARES said of the firm's IČO."""

    insolvency: bool | None = None
    due: float | None = None  # when to ask again; None is at once
    name: str | None = None  # the name and the sector that it filled in, if it did
    sector: str | None = None
    activity_seen: bool = False  # it gives the sector once only, as the user may go on to choose none


@dataclass(frozen=True)
class Firm:
    """Numbered within its user's account, so that no number can reach another user's firm."""

    number: int
    name: str = ""
    ico: str | None = None
    role: str = "mine"
    sector: str | None = None
    kind: str | None = None  # the owner's choice, over the one that the rule base derives
    is_sample: bool = False
    registered: Registered = field(default_factory=Registered)

    figures: str = figures_text(Statement())  # as JSON, parsed only when they are needed
    revision: int | None = None  # of the figures, so that an old "undo" button undoes nothing newer
    figures_before: str | None = None

    # By a period's last day, the line items that the owner has been asked for, whether or not they knew.
    asked: Mapping[date, tuple[str, ...]] = field(default_factory=dict)

    invoices: tuple[Invoice, ...] = ()
    typed_ageing: tuple[Decimal, ...] = ()  # totals by age, given in place of invoices
    penalty: Penalty = field(default_factory=Penalty)
    benchmarks: Mapping[str, float] = field(default_factory=dict)  # the user's own sector values, by indicator

    scenarios: Mapping[int, Scenario] = field(default_factory=dict)
    plan: PlanRequest | None = None  # for the planner
    forecast: Forecast = field(default_factory=Forecast)  # the financial plan

    thresholds: tuple[Threshold, ...] = ()
    told: Told = field(default_factory=Told)
    told_before: Told = field(default_factory=Told)  # goes with figures_before

    bank: str = ""  # the movements as JSON, parsed only when they are needed
    cash: Cash = field(default_factory=Cash)

    @property
    def statement(self) -> Statement:
        return _statement(self.figures)

    @property
    def identity(self) -> Statement:
        """Its name and IČO, in the form that files are compared in."""
        return Statement(self.name or None, self.ico)

    @property
    def has_figures(self) -> bool:
        return bool(self.statement.periods)

    @property
    def history(self) -> History:
        return load_history(self.bank)

    @property
    def has_outlook(self) -> bool:
        """Whether anything is known of its balance at the bank."""
        return bool(self.bank or self.cash.said.balance)

    @property
    def is_sole_trader(self) -> bool:
        return self.statement.is_personal

    @property
    def is_own(self) -> bool:
        return self.role == "mine" and not self.is_sample

    def analysis(self, variants: Mapping[str, str]) -> Analysis:
        return _analysis(self.figures, frozenset(variants.items()), BOND_YIELD.rows)


@lru_cache(maxsize=64)
def _statement(figures: str) -> Statement:
    return load_statement(json.loads(figures))


@lru_cache(maxsize=64)
def _analysis(figures: str, variants: frozenset[tuple[str, str]], yields: object) -> Analysis:
    """The bond yields are among the arguments only so that a changed table misses the cache."""
    return Analysis(_statement(figures), Settings(dict(variants)))
