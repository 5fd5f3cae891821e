"""The JSON of `rozvaha cash`."""

from collections.abc import Sequence
from typing import Any

from analytics.cash.bridges import Bridge
from analytics.cash.movements import BankStatement
from analytics.cash.outlook import Outlook
from analytics.cash.parties import masked
from bot.locales import Words
from bot.views.cash import item_name, item_source


def _crowns(hellers: int | None) -> float | None:
    return None if hellers is None else hellers / 100


def _cents(amount: float | None) -> float | None:
    return None if amount is None else round(amount, 2) + 0.0


def accounts_document(statements: Sequence[BankStatement]) -> list[dict[str, Any]]:
    return [
        {
            "account": masked(each.account),
            "currency": each.currency,
            "start": each.start.isoformat(),
            "end": each.end.isoformat(),
            "transactions": each.transactions,
            "sum_in": _crowns(each.money_in),
            "sum_out": _crowns(each.money_out),
            "opening": _crowns(each.opening),
            "closing": _crowns(each.closing),
        }
        for each in statements
    ]


def outlook_document(words: Words, outlook: Outlook, bridges: Sequence[Bridge]) -> dict[str, Any]:
    gap = outlook.shortfall
    return {
        "date": outlook.day.isoformat(),
        "opening": _cents(outlook.opening),
        "currency": outlook.currency,
        "rough": outlook.is_rough,
        "weeks": [
            {"end": end.isoformat(), **dict(zip(outlook.weeks[0]._fields[1:], map(_cents, amounts), strict=True))}
            for end, *amounts in outlook.weeks
        ],
        "lowest": {"date": outlook.lowest.day.isoformat(), "balance": _cents(outlook.lowest.balance)},
        "items": [
            {
                "date": each.day.isoformat(),
                "amount": _cents(each.amount),
                "kind": each.kind,
                "label": item_name(words, each),
                "source": item_source(words, each),
            }
            for each in outlook.items
        ],
        "shortfall": gap and {"start": gap.start.isoformat(), "end": gap.end.isoformat(), "amount": _cents(gap.amount)},
        "bridges": [
            {"way": each.way, "amount": _cents(each.amount), "cost": _cents(each.cost), "missing": _cents(each.missing)}
            for each in bridges
        ],
    }
