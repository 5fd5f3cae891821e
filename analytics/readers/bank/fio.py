"""The JSON of Fio's API, whose columns go by numbers."""

from datetime import date
from typing import Any

from analytics.cash.movements import Movement
from analytics.cash.parties import movement
from analytics.readers.bank.statements import bank_reading, hellers, statement
from analytics.readers.reading import Reading


def read_fio(document: dict[str, Any], source: str) -> Reading:
    info, listed = document["accountStatement"]["info"], document["accountStatement"]["transactionList"] or {}
    days = [date.fromisoformat(str(info[key])[:10]) for key in ("dateStart", "dateEnd") if info.get(key)]
    opening, closing = (None if info.get(k) is None else hellers(info[k]) for k in ("openingBalance", "closingBalance"))
    movements = [_movement(each) for each in listed.get("transaction") or ()]
    account = str(info.get("accountId") or "")
    return bank_reading(source, [statement(account, info.get("currency") or "", days, movements, (opening, closing))])


def _movement(entry: dict[str, Any]) -> Movement:
    def column(number: int) -> str:
        value = (entry.get(f"column{number}") or {}).get("value")
        return "" if value is None else str(value)

    return movement(
        date.fromisoformat(column(0)[:10]),
        hellers(column(1)),
        account=column(2),
        bank=column(3),
        name=column(10),
        symbol=column(5),
        constant=column(4),
        message=" ".join(map(column, (7, 16, 25))),
    )
