"""A new lease or rent, and a lease set against a loan."""

from decimal import Decimal

from analytics.whatif.lever import FLAG, LOAN_MARGIN, MONEY, PERCENT, YEARS, ZERO, Lever, Outcome, Terms
from analytics.whatif.levers.assets import instalment
from analytics.whatif.postings import Posting

LEASE_MARGIN = LOAN_MARGIN + Decimal("0.01")  # a judgement: a lessor asks a point more than a bank


def _lease_instalment(terms: Terms, rate_option: str) -> Decimal:
    if "monthly" in terms.given:
        return terms.number("monthly")
    financed = max(ZERO, terms.number("amount") - terms.number("down_payment", "0"))
    rate = terms.number(rate_option, None if rate_option in terms.given else str(terms.market_rate(LEASE_MARGIN)))
    return instalment(financed, rate, terms.number("years", "5"))


def _rent(terms: Terms) -> Outcome:
    """Czech books charge the payments to profit, and spread a down payment over the term."""
    monthly, down = _lease_instalment(terms, "rate"), terms.number("down_payment", "0")
    yearly = 12 * monthly * (-1 if terms.flag("ended") else 1)
    spread = down / terms.number("years", "5") if down else ZERO
    postings = [
        Posting("consumption", "cash", yearly, recurring=True),
        Posting("other_receivables", "cash", down),
        Posting("consumption", "other_receivables", spread, recurring=True),
    ]
    result = {"cash_released": -down, "instalment": monthly}
    return Outcome(result | {"annual_cost" if yearly >= 0 else "annual_saving": abs(yearly + spread)}, postings)


def _lease_or_loan(terms: Terms) -> Outcome:
    price, years, down = terms.number("amount"), terms.number("years", "5"), terms.number("down_payment", "0")
    on_loan = instalment(max(ZERO, price - down), terms.loan_rate(), years)
    on_lease = _lease_instalment(terms, "lease_rate")
    result = {"loan_instalment": on_loan, "lease_instalment": on_lease}
    result |= {"loan_total": down + 12 * years * on_loan, "lease_total": down + 12 * years * on_lease}
    result["difference"] = abs(result["loan_total"] - result["lease_total"])
    return Outcome(result, notes=["compare_offers"])


_TERMS = {"amount": MONEY, "monthly": MONEY, "years": YEARS, "rate": PERCENT, "down_payment": MONEY}
RENT = Lever("rent", {**_TERMS, "ended": FLAG}, _rent)
LEASE_OR_LOAN = Lever("lease-or-loan", {**_TERMS, "lease_rate": PERCENT}, _lease_or_loan)
