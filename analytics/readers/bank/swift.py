"""MT940, through the mt-940 library."""

import re
from datetime import date
from typing import Any

from analytics.cash.movements import BankStatement, Movement
from analytics.cash.parties import movement
from analytics.problems import Refusal
from analytics.readers.bank.statements import bank_reading, hellers, statement
from analytics.readers.reading import Reading

SIGNATURE = re.compile(r"(?ms)^:25:.*?^:60[FM]:")
_ACCOUNT = re.compile(r"(?<![\d/-])(?:\d{1,6}-)?\d{2,16}/\d{4}(?![\d/])|CZ\d{22}")
_SIGNS = {"C": 1, "D": -1, "RC": -1, "RD": 1}


def read_mt940(text: str, source: str) -> Reading:
    return bank_reading(
        source, [_statement(each) for each in re.split(r"(?m)^(?=:20:)", text) if SIGNATURE.search(each)]
    )


def _statement(text: str) -> BankStatement:
    import mt940

    # The library's own reading of field 86 is for German banks.
    parsed = mt940.models.Transactions(processors={"post_transaction_details": []})
    try:
        parsed.parse(text)
    except RuntimeError as error:
        raise Refusal("bank_damaged") from error
    opening, closing = (
        parsed.data.get(f"final_{edge}_balance") or parsed.data.get(f"intermediate_{edge}_balance")
        for edge in ("opening", "closing")
    )
    if opening is None or closing is None:
        raise Refusal("bank_damaged")
    account = re.sub(r"^(\d{4})/([\d-]{5,})", r"\2/\1", parsed.data["account_identification"])
    # Banks date the opening balance with the statement's first day, or with the day before it.
    days = (_day(closing.date), date.fromordinal(min(opening.date.toordinal() + 1, closing.date.toordinal())))
    balances = (hellers(opening.amount.amount), hellers(closing.amount.amount))
    return statement(account, opening.amount.currency, days, [_movement(each.data) for each in parsed], balances)


def _day(day: date) -> date:
    return date.fromordinal(day.toordinal())  # the library has a class of its own


def _movement(entry: dict[str, Any]) -> Movement:
    raw = entry.get("transaction_details", "").replace("\n", "")
    details = re.sub(r"\?\d\d", " ", raw)
    symbol, constant = (re.search(rf"{name}[:/ ]*(\d+)", details) for name in ("VS", "KS"))
    account, name = _ACCOUNT.search(details), re.search(r"\?32([^?]+)", raw) or re.search(r"\?00([^?]+)", raw)
    return movement(
        _day(entry.get("guessed_entry_date") or entry["date"]),
        _SIGNS[entry["status"]] * abs(hellers(entry["amount"].amount)),
        account=account[0] if account else "",
        name=name[1] if name else "",
        symbol=symbol[1] if symbol else "",
        constant=constant[1] if constant else "",
        message=details,
    )
