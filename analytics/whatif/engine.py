"""Running levers: terms, postings and tax, then the ordinary analysis of the copy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import Any

from analytics.problems import Problem, distinct
from analytics.whatif.lever import ZERO, Books, Terms
from analytics.whatif.levers import LEVERS
from analytics.whatif.postings import Posting, post

Step = tuple[str, Mapping[str, Any]]
# Results that are not money. Money is rounded to hundredths, once, on its way out.
RESULT_UNITS = {
    **dict.fromkeys(("max_discount", "effective_rate", "break_even_discount", "break_even_volume"), "percent"),
    **dict.fromkeys(
        ("irr", "rate", "discount", "uptake", "tax_rate", "loan_rate", "cost_of_capital", "covering_price_rise"),
        "percent",
    ),
    **{"days": "days", "within": "days", "payback_years": "years"},
}


@dataclass(frozen=True)
class WhatIf:
    lever: str
    result: dict[str, Any]
    assumptions: dict[str, Any]  # every option used, given or not
    assumed: tuple[str, ...]  # those that were not given
    postings: tuple[Posting, ...]
    notes: tuple[str, ...]
    before: Books | None
    given: Mapping[str, Any]
    caveats: tuple[Problem, ...] = ()

    def assuming(self, options: Sequence[str]) -> "WhatIf":
        """The same run, with options that Rozvaha chose counted among the assumed."""
        return replace(self, assumed=(*self.assumed, *options))

    @cached_property
    def after(self) -> Books | None:
        return self.before and posted(self.before, self.postings, self.lever)


def posted(books: Books, postings: Sequence[Posting], lever: str = "") -> Books:
    result = books.result
    ageing = books.ageing
    if ageing and lever == "factoring":
        ageing = replace(ageing, factorable=max(ZERO, ageing.factorable - postings[0].amount))
    amounts = post(result.items.amounts, postings, result.period.months)
    return replace(books, result=result.with_amounts(amounts), ageing=ageing)


def tax_on(profit: Decimal, rate: Decimal, books: Books | None) -> Decimal:
    """The tax on a change in profit. A loss earns no refund, so only the part above zero counts."""
    base = books.known("ebt") if books else None
    return rate * (profit if base is None else max(ZERO, base + profit) - max(ZERO, base))


def run_lever(
    name: str,
    given: Mapping[str, Any],
    books: Books | None = None,
    today: date | None = None,
    *,
    is_personal: bool = False,
) -> WhatIf:
    """`today` and `is_personal` are for a run without a firm, whose books would say both."""
    lever = LEVERS[name]
    lever.check(given)
    is_personal = books.result.analysis.statement.is_personal if books else is_personal
    terms = Terms(given, books, books.today if books else today or date.today(), is_personal=is_personal)
    outcome = lever.run(terms)
    result, postings, notes = dict(outcome.result), list(outcome.postings), list(outcome.notes)
    if postings:
        profit = sum((posting.profit for posting in postings), ZERO)
        recurring = sum((posting.profit for posting in postings if posting.recurring), ZERO)
        rate = terms.tax_rate() if profit or recurring else ZERO
        tax = tax_on(profit, rate, books)
        postings.append(Posting("tax", outcome.tax_account, tax))
        result |= {"profit_effect": profit - tax, "recurring_profit_effect": recurring - tax_on(recurring, rate, books)}
        notes += ["personal_tax" if is_personal else "untaxed_loss"] if profit and not tax else []
    assumed = tuple(option for option in terms.used if option not in given)
    acting_on = books if postings else None
    caveats = tuple(distinct(terms.caveats))
    return WhatIf(name, _rounded(result), terms.used, assumed, tuple(postings), tuple(notes), acting_on, given, caveats)


def run_steps(steps: Sequence[Step], books: Books) -> list[WhatIf]:
    """Each lever acts on the firm as the one before left it."""
    runs = []
    for name, given in steps:
        runs.append(run_lever(name, given, books))
        books = runs[-1].after or books
    return runs


def end_state(runs: Sequence[WhatIf], books: Books) -> Books:
    return next((run.after for run in reversed(runs) if run.after), books)


def cents(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP) + 0


def _rounded(result: Mapping[str, Any]) -> dict[str, Any]:
    def rounded(key: str, value: Any) -> Any:
        if isinstance(value, list):
            return [_rounded(row) for row in value]
        return cents(value) if isinstance(value, Decimal) and key not in RESULT_UNITS else value

    return {key: rounded(key, value) for key, value in result.items()}
