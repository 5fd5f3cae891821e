"""What comes from outside the firm: interest rates, exchange rates and grants."""

from analytics.whatif.lever import CHANGE, FLAG, MONEY, ZERO, Lever, Outcome, Terms
from analytics.whatif.postings import Posting


def _interest_rate(terms: Terms) -> Outcome:
    loans = terms.number("amount", lambda books: books["borrowings"])
    change = loans * terms.number("points", "0.01")
    result = {"cash_released": ZERO, "annual_cost" if change >= 0 else "annual_saving": abs(change)}
    return Outcome(result, [Posting("interest", "cash", change, recurring=True)])


def _exchange_rate(terms: Terms) -> Outcome:
    """`amount` is a year's sales in the currency, or with `purchases` a year's buying, in crowns at today's rate.

    With a `step` in crowns the rate itself cancels out, and the amount is given in the currency, as `foreign`.
    """
    if "step" in terms.given:
        change = terms.number("foreign") * terms.number("step") * (-1 if terms.flag("cheaper") else 1)
    else:
        change = terms.number("amount") * terms.number("percent", "-0.05")
    accounts = ("consumption", "cash") if terms.flag("purchases") else ("cash", "sales")
    return Outcome({"cash_released": ZERO}, [Posting(*accounts, change, recurring=True)], ["unhedged"])


def _grant(terms: Terms) -> Outcome:
    """Czech books take a grant for equipment off its cost, so that one is no income."""
    amount = terms.number("amount") * (-1 if terms.flag("returned") else 1)
    for_assets = terms.flag("for_assets")
    posting = Posting("cash", "fixed_assets" if for_assets else "other_revenues", amount)
    price = terms.number("price", "0")
    postings = [posting, Posting("fixed_assets", "cash", price)]
    return Outcome(
        {"cash_released": amount - price}, postings, ["grant_for_assets" if for_assets else "grant_as_income"]
    )


INTEREST_RATE = Lever("interest-rate", {"points": CHANGE, "amount": MONEY}, _interest_rate)
EXCHANGE_RATE = Lever(
    "exchange-rate",
    {"percent": CHANGE, "amount": MONEY, "purchases": FLAG, "step": MONEY, "foreign": MONEY, "cheaper": FLAG},
    _exchange_rate,
    either=("percent", "step"),
)
GRANT = Lever("grant", {"amount": MONEY, "price": MONEY, "for_assets": FLAG, "returned": FLAG}, _grant)
