"""The material facts, in the third person. Every warning of the rule base is among them, whoever wrote the rule."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from analytics.problems import Refusal
from bot.locales import bold
from bot.views.case import Case, period_name
from bot.views.figures import written
from bot.views.findings import evidence_text, title
from bot.views.forecast.planned import Planned, against_plan
from bot.views.forecast.summary import gap_text
from bot.views.lender.pack import Pack
from bot.views.lender.yardsticks import yardsticks
from bot.views.standing import is_in_trouble
from rules.model import DISCLOSURES

_SIZED_BY = {
    "arrears": "overdue_liabilities debts_due cash",
    "payroll": "unpaid_payroll cash",
    "taxes": "tax_payables cash",
    "negative_equity": "equity liabilities",
    "thin_equity": "equity economic_equity_ratio",
    "owner_loans": "owner_loans equity",
    "loans_to_owners": "loans_to_owners equity",
    "payouts": "equity previous.equity net_income",
    "loss": "net_income",
    "operating_loss": "underlying_ebitda",
    "repeated_loss": "underlying_profit previous.underlying_profit",
    "one_off": "one_off_gains underlying_profit",
    "slump": "underlying_profit previous.underlying_profit",
    "swing": "underlying_profit previous.underlying_profit",
    "sales_fell": "sales previous.sales",
    "subsidies": "regular_other_revenues underlying_profit",
    "debt": "debt_ratio net_loans net_loans_to_ebitda",
    "debt_service": "debt_service cash_for_debt_service",
    "interest": "interest_expense underlying_profit",
    "short_funding": "short_term_loans cash",
    "loan_due": "short_term_debt previous.short_term_debt",
    "liquidity": "cash short_term_debt current_ratio",
    "burn": "free_cash months_of_cash",
    "advances": "advances_received cash",
    "prepaid": "accrued_liabilities cash",
    "unsplit_debts": "short_term_debt cash",
    "suppliers": "trade_payables supplier_days",
    "receivables": "customer_invoices customer_days",
    "retentions": "retentions",
    "overdue": "ageing.overdue ageing.over_90 ageing.total",
    "one_debtor": "ageing.largest ageing.total",
    "stock": "inventories stock_days",
    "cash_lags": "cash_from_operations net_income",
    "sums": "data.largest_mismatch",
}


class Fact(NamedTuple):
    subject: str  # under which its likely question is worded
    text: str


def material_facts(pack: Pack) -> list[Fact]:
    """The gravest first."""
    case, words = pack.case, pack.case.words
    trouble = [Fact("trouble", bold(words("pack.fact.trouble")))] if is_in_trouble(case) else []
    return [*trouble, *_from_rules(case), *_of_measures(pack), *_of_plan(case, pack.planned), *_of_cash(case)]


def _from_rules(case: Case) -> Iterator[Fact]:
    words, fired = case.words, case.assessment.fired.values()
    for subject in (each for each in DISCLOSURES if any(finding.rule.disclose == each for finding in fired)):
        values = {name: case.gate.situation(name) for name in _SIZED_BY.get(subject, "").split()}
        figures = "; ".join(
            f"{words.format_field(name, 'lname')} {written(words, name, value)}"
            for name, value in values.items()
            if value is not None
        )
        yield Fact(subject, bold(words(f"pack.fact.{subject}")) + (f" ({figures})." if figures else "."))
    for each in fired:
        if each.rule.severity in ("critical", "warning") and not each.rule.disclose:
            yield Fact("other", f"{bold(title(words, each))} ({evidence_text(words, each)}).".replace(" ()", ""))
    if "figures_old" in case.assessment.fired:
        yield Fact("old", words("pack.fact.old", day=case.result.period.end))


def _of_measures(pack: Pack) -> Iterator[Fact]:
    words, result = pack.case.words, pack.loan.after if pack.loan else pack.case.result
    missed = [
        words.format_field(each.figure, "lname") for each in yardsticks(pack.case) if each.is_met(result) is False
    ]
    if missed:
        yield Fact("limits", words(f"pack.fact.limits{'_after' * bool(pack.loan)}", measures=words.listed(missed)))


def _of_plan(case: Case, planned: Planned | None) -> Iterator[Fact]:
    words = case.words
    if planned is None:
        return
    if gap := gap_text(planned, planned.base, "pack.gap"):
        yield Fact("gap", gap)
    elif gap := gap_text(planned, planned.bad, "pack.bad_gap"):
        yield Fact("bad_gap", gap)
    so_far = against_plan(case) if case.result.period.end > planned.start.result.period.end else None
    if so_far and so_far.miss("ebt") < 0:
        period, actual, plan = period_name(words, case.result.period), so_far.actual["ebt"], so_far.planned["ebt"]
        yield Fact("behind", words("pack.fact.behind", period=period, actual=actual, planned=plan))


def _of_cash(case: Case) -> Iterator[Fact]:
    with suppress(Refusal):
        if case.firm.has_outlook and case.outlook.last_day >= case.today:
            day, balance = case.outlook.lowest
            if balance + (case.outlook.said.overdraft or 0) < -0.5:
                yield Fact("outlook", case.cash_words("pack.fact.outlook", day=day, balance=balance))
