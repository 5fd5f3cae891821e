"""Which sizer takes each subject of subjects.toml."""

from dataclasses import replace
from decimal import Decimal

from analytics.problems import Refusal
from analytics.whatif.lever import Books
from bot.questions import sizing_money as money
from bot.questions import sizing_trade as trade
from bot.questions.request import Change, Doubt
from bot.questions.sizing import Sized, Sizer
from bot.questions.subjects import subjects

_ALL: tuple[Sizer, ...] = (
    *(trade.staff, trade.pay, trade.cost, trade.price, trade.customer, trade.volume, trade.stock),
    *(money.terms, money.advances, money.skonto, money.factoring, money.penalty, money.late_interest),
    *(money.collection, money.bad_debt, money.order, money.loan, money.interest_rate, money.repayment),
    *(money.refinance, money.conversion, money.contribution, money.dividend, money.lease, money.lease_or_loan),
    *(money.investment, money.purchase, money.asset_sale, money.grant, money.exchange_rate),
)
SIZERS = {sizer.__name__: sizer for sizer in _ALL}


def size(change: Change, books: Books | None) -> Sized:
    """A number that makes no difference to the result was not understood, so it is asked about."""
    sized = SIZERS[change.subject](change, books)
    for slot, number in change.numbers.items():
        if slot not in subjects()[change.subject].context and _with_other_value(change, slot, books) == sized:
            raise Doubt(f"role.{number.at}", "unused", ["ignored"], number=number)
    return sized


def _with_other_value(change: Change, slot: str, books: Books | None) -> Sized | None:
    number = change.numbers[slot]
    other = replace(number, quantity=replace(number.quantity, value=number.value * Decimal("1.01") or Decimal(1)))
    try:
        return SIZERS[change.subject](replace(change, numbers={**change.numbers, slot: other}), books)
    except (Doubt, Refusal):
        return None
