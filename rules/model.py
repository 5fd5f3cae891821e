"""Rules as data. docs/rules.md describes the format."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from analytics.whatif.engine import WhatIf
from rules.expressions import Expression

SEVERITIES = ("critical", "warning", "notice", "strength")
STEP = "step"  # a link in a chain of reasoning, not reported by itself
ALERT_SCOPES = ("score", "firm", "threshold", "plan")
ORDINARY = "ordinary"
KINDS = (ORDINARY, "cash_paid", "project", "landlord", "subsidised", "start_up", "holding", "dormant", "trader")
MAXIMA = ("dividend", "loan", "volume")  # each is named after the lever that it limits
BRIDGES = ("chase", "postpone", "overdraft", "factoring", "skonto", "new_overdraft", "term_loan")
CHECKS = ("loss", "thin_living", "heavy_debts", "no_reserve", "slow_customers")  # of a sole trader's health
# The facts that a lender is told. A warning that names none is stated by its title and its figures.
DISCLOSURES = (
    *("register", "arrears", "payroll", "taxes", "negative_equity", "thin_equity", "owner_loans", "loans_to_owners"),
    *("payouts", "loss", "operating_loss", "repeated_loss", "one_off", "slump", "swing", "sales_fell", "subsidies"),
    *("debt", "debt_service", "interest", "short_funding", "loan_due", "liquidity", "burn", "advances", "prepaid"),
    *("unsplit_debts", "suppliers", "receivables", "retentions", "overdue", "one_debtor", "stock", "cash_lags"),
    *("unconfirmed", "sums"),
)
NO_CREDIT = "no_credit"  # the rule under which money costs what capital does, as no bank would lend


@dataclass(frozen=True)
class Premise:
    """Another rule's conclusion. Negated, it holds only when that conclusion is known to be false."""

    rule: str
    negated: bool = False

    @property
    def text(self) -> str:
        return f"{'not ' * self.negated}finding.{self.rule}"


Condition = Expression | Premise


@dataclass(frozen=True)
class Advice:
    lever: str
    options: Mapping[str, Expression | bool] = field(default_factory=dict)


@dataclass(frozen=True)
class Rule:
    id: str
    when: tuple[Condition, ...]
    any: tuple[Condition, ...] = ()
    severity: str = STEP
    money: Expression | None = None
    evidence: tuple[str, ...] = ()
    recommend: tuple[Advice, ...] = ()
    forbid: tuple[str, ...] = ()
    message: Mapping[str, str] = field(default_factory=dict)  # by language; the bundled rules' are in bot/locales
    title: Mapping[str, str] = field(default_factory=dict)
    file: Path = Path()
    scope: str = ""
    priority: int = 0  # among findings of one severity it counts before the money at stake
    at_best: str = ""  # the best verdict while it holds; for a kind, the verdict when no score fits
    unless: tuple[str, ...] = ()  # rules that silence it
    avoid: tuple[str, ...] = ()  # levers that are never proposed, though the owner who asks meets no objection
    ask: tuple[str, ...] = ()  # line items that the owner is asked for
    unfit: tuple[str, ...] = ()  # of a kind: the scores that must not decide
    disclose: str = ""  # one of DISCLOSURES: how the lender's pack states it

    @property
    def topic(self) -> str:
        return self.file.stem

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return (*self.when, *self.any)

    @property
    def premises(self) -> list[Premise]:
        return [condition for condition in self.conditions if isinstance(condition, Premise)]


@dataclass(frozen=True)
class Ceiling:
    """One of the things that limit a maximum."""

    id: str
    of: str
    amount: Expression
    when: tuple[Expression, ...] = ()
    usual_multiple: Expression | None = None  # makes `amount` a year's instalments, and turns it into a loan


@dataclass(frozen=True)
class Finding:
    rule: Rule
    evidence: dict[str, float]
    money: float | None
    causes: tuple["Finding", ...]
    recommendations: tuple[WhatIf, ...] = ()

    def chain(self) -> list["Finding"]:
        """Every finding that led here, symptoms first and this one last."""
        links = [link for cause in self.causes for link in cause.chain()]
        return list({link.rule.id: link for link in (*links, self)}.values())


@dataclass(frozen=True, eq=False)
class RuleBase:
    rules: Mapping[str, Rule]
    alerts: Mapping[str, Rule] = field(default_factory=dict)
    conflicts: tuple[frozenset[str], ...] = ()  # levers that are never advised together
    kinds: Mapping[str, Rule] = field(default_factory=dict)
    ceilings: Mapping[str, Ceiling] = field(default_factory=dict)
    bridges: Mapping[str, Rule] = field(default_factory=dict)
    checks: Mapping[str, Rule] = field(default_factory=dict)
