"""Which sizer takes each subject of subjects.toml."""

from dataclasses import replace
from decimal import Decimal

from analytics.problems import Refusal
from analytics.whatif.lever import Books
from bot.questions import sizing_money as money
from bot.questions import sizing_trade as trade
from bot.questions.request import ENDING, Change, Doubt
from bot.questions.sizing import Sized, Sizer
from bot.questions.subjects import subjects

_ALL: tuple[Sizer, ...] = (
    *(trade.staff, trade.pay, trade.cost, trade.price, trade.customer, trade.income, trade.volume, trade.stock),
    *(money.terms, money.advances, money.skonto, money.factoring, money.penalty, money.late_interest),
    *(money.collection, money.bad_debt, money.order, money.loan, money.interest_rate, money.repayment),
    *(money.refinance, money.conversion, money.contribution, money.dividend, money.lease, money.lease_or_loan),
    *(money.investment, money.purchase, money.asset_sale, money.grant, money.exchange_rate),
)
SIZERS = {sizer.__name__: sizer for sizer in _ALL}
_NUDGE = Decimal("1.01")


def size(change: Change, books: Books | None) -> Sized:
    """A number, a period or an ending that makes no difference was not understood, so it is asked about."""
    sized = SIZERS[change.subject](change, books)
    if _ends_in_vain(change, sized, books):
        change.choose("ending", ["as_running"])
    for slot, number in change.numbers.items():
        subject = subjects()[change.subject]
        others = [replace(number, quantity=replace(number.quantity, value=number.value * _NUDGE or Decimal(1)))]
        if number.unit == "money" and number.per == "monthly" and "monthly" not in subject.slots[slot].cues:
            others.append(replace(number, per="yearly"))
        if slot not in subject.context and any(
            _if_sure(replace(change, numbers={**change.numbers, slot: each}), books) == sized for each in others
        ):
            raise Doubt(f"role.{number.at}", "unused", ["ignored"], number=number)
    return sized


def _ends_in_vain(change: Change, sized: Sized, books: Books | None) -> bool:
    """A word of ending that makes no difference would have the thing priced as if it began."""
    if (
        not subjects()[change.subject].begins
        or not change.says(*ENDING)
        or change.says("dismiss", "move")
        or change.way
    ):
        return False
    is_asked = any(key.endswith(".begins") for key in change.told)
    return not is_asked and _if_sure(replace(change, meanings=change.meanings - ENDING), books) == sized


def _if_sure(change: Change, books: Books | None) -> Sized | None:
    try:
        return SIZERS[change.subject](change, books)
    except (Doubt, Refusal):
        return None
