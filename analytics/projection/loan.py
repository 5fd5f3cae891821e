"""The loan that the firm asks a bank for: its terms, its layer on the plan, and the firm just after it."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from analytics.analysis import Result
from analytics.problems import Refusal
from analytics.projection.layers import Layer
from analytics.whatif.engine import WhatIf, run_lever
from analytics.whatif.lever import ZERO, Books, take_from
from analytics.whatif.levers.assets import annuity_factor
from analytics.whatif.postings import Posting, post

INVESTMENT, OPERATIONS, REFINANCING = USES = ("investment", "operations", "refinancing")
SAME, EXTRA = "same", "extra"
LONGEST_TERM = 30


class LoanRequest(NamedTuple):
    amount: Decimal
    years: Decimal
    use: str  # one of USES; when empty it is reckoned as an investment, which leaves the firm no cash from it
    rate: Decimal | None = None  # None for the usual one
    purpose: str = ""  # in the owner's words
    in_plan: str = ""  # SAME as a purchase or loan that the owner has put in the plan, or EXTRA; empty until asked


@dataclass(frozen=True)
class Loan:
    request: LoanRequest
    books: Books

    def __post_init__(self) -> None:
        amount, years, use, *_ = self.request
        if amount <= 0 or not 1 <= years <= LONGEST_TERM:
            raise Refusal("loan_request_absurd", most=LONGEST_TERM)
        if use == REFINANCING and amount > (owed := sum(self._old_loans.values(), ZERO)):
            raise Refusal("refinancing_beyond_loans", amount=amount, loans=owed)

    @cached_property
    def run(self) -> WhatIf:
        amount, years, use, rate, *_ = self.request
        options = {"amount": amount, "years": years, "purchase": use in (INVESTMENT, "")}
        return run_lever("loan", options | ({} if rate is None else {"rate": rate}), self.books)

    @property
    def rate(self) -> Decimal:
        return Decimal(self.run.result["effective_rate"])

    @property
    def monthly_payment(self) -> Decimal:
        return self.request.amount / annuity_factor(self.rate / 12, round(12 * self.request.years))

    @property
    def _old_loans(self) -> dict[str, Decimal]:
        known = {"short_loans": "short_term_loans", "long_loans": "long_term_loans"}
        return {account: max(ZERO, self.books.known(item) or ZERO) for account, item in known.items()}

    @property
    def _replaced(self) -> dict[str, Decimal]:
        return take_from(self.request.amount if self.request.use == REFINANCING else ZERO, self._old_loans)

    def layer(self, first_year: int) -> Layer:
        postings = [each for each in self.run.postings if each.debit != "tax"]
        if self.request.use == REFINANCING:
            share = self.request.amount / sum(self._old_loans.values(), ZERO)
            saved = min(share * (self.books.known("interest_expense") or ZERO), self.request.amount * self.rate * 2)
            postings += [Posting(account, "cash", part) for account, part in self._replaced.items()]
            postings.append(Posting("cash", "interest", saved, recurring=True))
        return Layer(postings, first_year, self.request.years, self.rate)

    @cached_property
    def after(self) -> Result:
        """All of it drawn and spent, with a full year's interest and instalments, and nothing earned by it."""
        layer, before = self.layer(0), self.books.result
        spent = [Posting("inventories", "cash", self.request.amount)] if self.request.use == OPERATIONS else []
        # The interest is a measure of the year to come, so it has not left the account yet.
        accrued = [_unpaid(each) if each.recurring else each for each in layer.postings]
        amounts = post(before.items.amounts, [*accrued, *spent], before.period.months)
        if before["loans"] is None:  # an abridged form would work the loans out from the interest again
            amounts["loans"] = (before["borrowings"] or 0) - (before["leases"] or 0) + float(self.request.amount)
        old = before["instalments"] or 0
        if replaced := self._replaced["long_loans"]:
            old = min(old, float(self._old_loans["long_loans"] - replaced))
        return before.with_amounts(amounts | {"instalments": old + float(layer.instalments(0))})


def _unpaid(interest: Posting) -> Posting:
    debit, credit = ("retained" if each == "cash" else each for each in (interest.debit, interest.credit))
    return Posting(debit, credit, interest.amount)
