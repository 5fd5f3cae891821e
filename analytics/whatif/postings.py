"""Balanced postings on a copy of a period's line items."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from analytics.statements.items import FLOWS

_CURRENT = "current_assets total_assets"
_AFTER_TAX = "-net_income -current_result -retained_earnings -equity"
_BEFORE_TAX = f"-ebt {_AFTER_TAX}"
_OPERATING = f"-operating_result -ebit -operating_cash_flow {_BEFORE_TAX}"
# The line items that a debit to each account raises, or with "-" lowers. A credit does the opposite.
ACCOUNTS = {
    "cash": f"cash {_CURRENT}",
    "receivables": f"trade_receivables short_term_receivables {_CURRENT}",
    "retentions": f"trade_receivables long_trade_receivables {_CURRENT}",
    "other_receivables": _CURRENT,
    "financial_assets": "financial_assets fixed_assets total_assets",
    "inventories": f"inventories {_CURRENT}",
    "fixed_assets": "tangible_assets fixed_assets total_assets",
    "payables": "-trade_payables -short_term_debt -liabilities",
    "other_payables": "-short_term_debt -liabilities",
    "short_loans": "-loans -short_term_loans -short_term_debt -liabilities",
    "financing": "-loans -short_term_loans -short_term_debt -liabilities",  # what a plan finds it must borrow
    "long_loans": "-loans -long_term_loans -long_term_debt -liabilities",
    "long_payables": "-long_term_debt -liabilities",
    "long_owner_loans": "-long_owner_loans -owner_loans -long_term_debt -liabilities",
    "short_owner_loans": "-short_owner_loans -owner_loans -short_term_debt -liabilities",
    "accruals": "-accrued_liabilities",
    "capital": "-equity",
    "retained": "-prior_years_result -retained_earnings -equity",
    "sales": f"-sales -revenues -output {_OPERATING}",
    "consumption": f"consumption {_OPERATING}",
    "personnel": f"personnel_costs {_OPERATING}",
    "other_costs": _OPERATING,
    "other_revenues": f"-revenues {_OPERATING}",
    "depreciation": f"depreciation -operating_result -ebit {_BEFORE_TAX}",
    "interest": f"interest_expense -operating_cash_flow {_BEFORE_TAX}",
    "tax": f"income_tax -operating_cash_flow {_AFTER_TAX}",
}
PROFIT_ACCOUNTS = frozenset(account for account, items in ACCOUNTS.items() if "-net_income" in items)


@dataclass(frozen=True)
class Posting:
    debit: str
    credit: str
    amount: Decimal
    recurring: bool = False

    @property
    def profit(self) -> Decimal:
        return self.amount * ((self.credit in PROFIT_ACCOUNTS) - (self.debit in PROFIT_ACCOUNTS))


def changes(postings: Iterable[Posting]) -> dict[str, Decimal]:
    """The change in each line item, flows for a whole year."""
    totals: dict[str, Decimal] = {}
    for posting in postings:
        for account, amount in ((posting.debit, posting.amount), (posting.credit, -posting.amount)):
            for term in ACCOUNTS[account].split():
                item = term.lstrip("-")
                totals[item] = totals.get(item, Decimal(0)) + (-amount if term[0] == "-" else amount)
    return totals


def post(amounts: Mapping[str, float], postings: Iterable[Posting], months: float) -> dict[str, float]:
    """New amounts. An unknown item stays unknown; a part-year's flows take their share of a year's change."""
    after = dict(amounts)
    for item, change in changes(postings).items():
        if item in after and change:
            after[item] = float(Decimal(after[item]) + (change * Decimal(months) / 12 if item in FLOWS else change))
    return after
