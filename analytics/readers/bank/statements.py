"""What the readers of bank statements share."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from analytics.cash.movements import BankStatement, Movement
from analytics.cash.parties import account_number, masked
from analytics.problems import Problem, Refusal
from analytics.readers.limits import require_within
from analytics.readers.reading import Reading

_LARGEST_HELLERS = 10**15
_YEARS = range(1990, 2101)


def hellers(amount: Decimal | float | str) -> int:
    return round(100 * Decimal(str(amount)))


def statement(
    account: str,
    currency: str,
    days: Sequence[date | None],
    movements: Sequence[Movement],
    balances: tuple[int | None, int | None] = (None, None),
    fees: int = 0,
) -> BankStatement:
    """`days` are those that the file names as its first and last."""
    if not (known := [*filter(None, days), *(each.day for each in movements)]):
        raise Refusal("bank_no_movements")
    amounts = (*filter(None, balances), *(each.hellers for each in movements))
    if (
        min(known).year not in _YEARS
        or max(known).year not in _YEARS
        or any(abs(a) > _LARGEST_HELLERS for a in amounts)
    ):
        raise Refusal("bank_damaged")
    opening, closing = balances
    moved = sum(each.hellers for each in movements)
    return BankStatement(
        account_number(account).number or account.strip()[:34],
        currency.upper()[:3] or "CZK",
        min(known),
        max(known),
        tuple(sorted(movements, key=lambda each: each.day)),
        closing - moved if opening is None and closing is not None else opening,
        opening + moved if closing is None and opening is not None else closing,
        fees,
        is_checked=None not in balances,
    )


def bank_reading(source: str, statements: Sequence[BankStatement]) -> Reading:
    if not statements:
        raise Refusal("bank_no_movements")
    require_within("movements", sum(len(each.movements) for each in statements))
    problems = (
        Problem(
            "bank_unreconciled",
            None,
            {"source": source, "account": masked(each.account), "difference": abs(each.discrepancy) / 100},
        )
        for each in statements
        if each.discrepancy
    )
    return Reading(source, bank=tuple(statements), problems=(*problems, *assumed_balances(statements)))


def assumed_balances(statements: Sequence[BankStatement]) -> list[Problem]:
    assumed = (each for each in statements if each.is_balance_assumed)
    return [Problem("bank_balance_undated", None, {"balance": (each.closing or 0) / 100}) for each in assumed]
