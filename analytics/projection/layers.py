"""Scenarios, the planner's steps and a requested loan, laid on a plan from a chosen year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from analytics.whatif.engine import WhatIf
from analytics.whatif.lever import ZERO
from analytics.whatif.levers.assets import annuity_factor
from analytics.whatif.postings import Posting

_USUAL_TERM, _USUAL_LIFE = 5, 10  # years
_WRITTEN_OFF = ("fixed_assets", "other_receivables")


@dataclass(frozen=True)
class Layer:
    """It acts from the first day of its first year, and its amounts do not grow."""

    postings: Sequence[Posting]
    first_year: int
    years: Decimal | None = None  # of its loan, and of what it writes off
    rate: Decimal | None = None  # of its loan

    @classmethod
    def of(cls, run: WhatIf, first_year: int) -> "Layer":
        """Tax is the plan's own. `lease` only shows a lease that is already paid, so it changes nothing."""
        postings = [each for each in run.postings if each.debit != "tax" and run.lever != "lease"]
        rate = run.result.get("loan_rate") or run.result.get("effective_rate") or run.assumptions.get("rate")
        return cls(postings, first_year, run.assumptions.get("years"), rate)

    def _moved(self, account: str) -> Decimal:
        once = (each for each in self.postings if not each.recurring)
        return sum((each.amount * ((each.debit == account) - (each.credit == account)) for each in once), ZERO)

    def _owed_after(self, years: int) -> Decimal:
        """The share of its loan, under equal monthly payments."""
        months, monthly = round(12 * (self.years or _USUAL_TERM)), (self.rate or ZERO) / 12
        return annuity_factor(monthly, max(0, months - 12 * years)) / annuity_factor(monthly, months)

    def _interest_share(self, age: int) -> Decimal:
        """Of a year's interest on the whole loan."""
        if not self.rate:
            return (self._owed_after(age) + self._owed_after(age + 1)) / 2
        months = round(12 * (self.years or _USUAL_TERM))
        paid = max(0, min(12, months - 12 * age)) / annuity_factor(self.rate / 12, months)
        return (paid - self._owed_after(age) + self._owed_after(age + 1)) / self.rate

    def repaid_early(self, year: int) -> Decimal:
        """Of the firm's own long-term loans, so far."""
        return sum((e.amount for e in self.postings if e.debit == "long_loans"), ZERO) * (year >= self.first_year)

    def instalments(self, year: int) -> Decimal:
        loan, age = sum((e.amount for e in self.postings if e.credit == "long_loans"), ZERO), year - self.first_year
        return loan * (self._owed_after(age) - self._owed_after(age + 1)) if loan and age >= 0 else ZERO

    def postings_in(self, year: int) -> list[Posting]:
        if (age := year - self.first_year) < 0:
            return []
        has_loan = any(each.credit == "long_loans" and each.amount for each in self.postings)
        found = [Posting("long_loans", "cash", self.instalments(year))]
        for each in (each for each in self.postings if each.recurring or not age):
            if each.recurring and each.debit == "interest" and has_loan:
                found.append(replace(each, amount=each.amount * self._interest_share(age)))
            elif each.credit == "accruals" and age:  # last year's is paid as this year's arises
                found.append(replace(each, credit="cash"))
            elif not (each.recurring and each.credit in _WRITTEN_OFF and age >= (self.years or _USUAL_TERM)):
                found.append(each)
        if not any(each.debit == "depreciation" for each in self.postings):
            found.append(Posting("depreciation", "fixed_assets", max(ZERO, self._moved("fixed_assets")) / _USUAL_LIFE))
        return found
