"""The firm as a lender sees it: postings on a copy of the statement, like any what-if."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from analytics.analysis import Result
from analytics.indicators.lender import LEASE_YEARS, USUAL_INTEREST
from analytics.statements.items import ITEM_IDS
from analytics.whatif.lever import ZERO, Books, take_from
from analytics.whatif.postings import Posting, post

_LOWEST_TAX = Decimal("0.19")  # crediting a gain with more tax than it bore would flatter the year without it


@dataclass(frozen=True)
class Adjustment:
    figure: str  # the one that gives its amount
    amount: Decimal
    postings: Sequence[Posting]


def adjustments(result: Result) -> list[Adjustment]:
    """Only what can be seen, or what the owner has told."""
    books, found = Books(result), []
    for figure, postings_for in _ADJUSTMENTS.items():
        if (amount := _held(books, figure)) > 0:
            found.append(Adjustment(figure, amount, list(postings_for(books, amount))))
    return found


def underlying(result: Result, made: Sequence[Adjustment]) -> Result:
    if not made:
        return result
    postings = [posting for adjustment in made for posting in adjustment.postings]
    return _posted(result, postings, [adjustment.figure for adjustment in made])


def _posted(result: Result, postings: Sequence[Posting], settled: Sequence[str]) -> Result:
    amounts = post(result.items.amounts, postings, result.period.months)
    amounts |= {figure: 0.0 for figure in settled if figure in ITEM_IDS}
    if "operating_cash_flow" in amounts:  # a cash-flow statement has already left the gains out
        amounts["operating_cash_flow"] = result.items.amounts["operating_cash_flow"]
    return result.with_amounts(amounts)


def without_gains(result: Result) -> Result:
    """As if the one-off gains had never been made, so that their cash and equity are gone too."""
    books = Books(result)
    gain = _held(books, "one_off_gains")
    kept = (gain - _tax_on_gain(books, gain)) * Decimal(result.period.months) / 12
    from_cash = min(kept, _held(books, "cash"))
    postings = [*_one_off_gains(books, gain), Posting("retained", "cash", from_cash)]
    postings.append(Posting("retained", "long_payables", kept - from_cash))
    return _posted(result, postings, ["one_off_gains"])


def _held(books: Books, figure: str) -> Decimal:
    return max(ZERO, books.known(figure) or ZERO)


def _tax_on_gain(books: Books, gain: Decimal) -> Decimal:
    profit = _held(books, "ebt")
    its_share = _held(books, "income_tax") * min(Decimal(1), gain / profit) if profit else ZERO
    return min(its_share, gain * _LOWEST_TAX)


def _one_off_gains(books: Books, gain: Decimal) -> Iterator[Posting]:
    """Out of the year's profit, with their tax. What they added to equity stays there."""
    revenues_beyond_sales = max(ZERO, _held(books, "revenues") - _held(books, "sales"))
    booked_as_revenue = min(max(gain, _held(books, "fixed_asset_sales")), revenues_beyond_sales)
    yield Posting("other_revenues", "retained", booked_as_revenue)
    yield Posting("other_costs", "retained", gain - booked_as_revenue)
    yield Posting("retained", "tax", _tax_on_gain(books, gain))


def owed_to_owners(books: Books) -> dict[str, Decimal]:
    """By account. A total that the owner gave is taken to be long-term as far as it can be."""
    long = books.known("long_owner_loans")
    most = {"long_owner_loans": max(ZERO, _held(books, "long_term_debt") if long is None else long)}
    most["short_owner_loans"] = _held(books, "short_term_debt")
    return take_from(_held(books, "owner_loans"), most)


def _owner_loans(books: Books, amount: Decimal) -> Iterator[Posting]:
    return (Posting(account, "capital", part) for account, part in owed_to_owners(books).items())


def _loans_to_owners(books: Books, amount: Decimal) -> Iterator[Posting]:
    most = {"other_receivables": _held(books, "short_term_receivables") + _held(books, "long_term_receivables")}
    most["financial_assets"] = _held(books, "financial_assets")
    return (Posting("retained", account, part) for account, part in take_from(amount, most).items())


def _advances(books: Books, amount: Decimal) -> Iterator[Posting]:
    """Set against the cash that they brought; any that has been spent stays a debt."""
    yield Posting("other_payables", "cash", min(amount, _held(books, "cash"), _held(books, "short_term_debt")))


def _retentions(books: Books, amount: Decimal) -> Iterator[Posting]:
    yield Posting("other_receivables", "retentions", amount)


def _leases(books: Books, amount: Decimal) -> Iterator[Posting]:
    """The rent becomes depreciation and interest, so profit stays and the debt shows."""
    yield Posting("fixed_assets", "long_loans", amount)
    yield Posting("interest", "consumption", amount * Decimal(str(USUAL_INTEREST)))
    yield Posting("depreciation", "consumption", amount / LEASE_YEARS)


_ADJUSTMENTS = {
    "one_off_gains": _one_off_gains,
    "owner_loans": _owner_loans,
    "loans_to_owners": _loans_to_owners,
    "advances_received": _advances,
    "retentions": _retentions,
    "leases": _leases,
}
