"""The cash forecast's records as JSON. A key that is absent stands for the default."""

import json
from collections.abc import Iterable
from dataclasses import asdict, astuple
from datetime import date
from functools import lru_cache
from typing import Any

from analytics.cash.history import BankAccount, History, Stretch
from analytics.cash.movements import BankStatement, Movement
from analytics.cash.said import Balance, Edit, Pause, Planned, Said
from analytics.invoices.invoice import Document
from analytics.statements.codec import dump_date, load_date
from bot.records.cash import Cash, PastForecast, WaitingStatements
from bot.records.invoice_codec import dump_invoice, load_invoice

Json = dict[str, Any]
_day = date.fromisoformat


def _plain(value: object) -> Any:
    """With dates as text and tuples as lists."""
    return json.loads(json.dumps(value, default=date.isoformat))


def _movements(rows: Iterable[list[Any]]) -> tuple[Movement, ...]:
    return tuple(Movement(_day(day), *rest) for day, *rest in rows)


def history_text(history: History) -> str:
    data = {"currency": history.currency, "accounts": [vars(each) for each in history.accounts]}
    return (
        json.dumps(data, default=date.isoformat, ensure_ascii=False, separators=(",", ":")) if history.accounts else ""
    )


@lru_cache(maxsize=8)
def load_history(text: str) -> History:
    if not text:
        return History()
    data = json.loads(text)
    accounts = (
        BankAccount(
            each["key"],
            each["label"],
            tuple(Stretch(_day(start), _day(end), closing) for start, end, closing in each["stretches"]),
            _movements(each["movements"]),
        )
        for each in data["accounts"]
    )
    return History(data["currency"], tuple(accounts))


def dump_cash(cash: Cash) -> Json:
    said = {name: value for name, value in asdict(cash.said).items() if value != getattr(Said(), name)}
    data = {
        "said": _plain(said),
        "bills": list(map(dump_invoice, cash.bills)),
        "paid": list(map(dump_invoice, cash.paid)),
        "invoices_listed": dump_date(cash.invoices_listed),
        "bills_listed": dump_date(cash.bills_listed),
        "unsided": [vars(each) | {"invoice": dump_invoice(each.invoice)} for each in cash.unsided],
        "last": cash.last and _plain(astuple(cash.last)),
        "alerted": dump_date(cash.alerted),
        "remind_at": cash.remind_at,
    }
    return {name: value for name, value in data.items() if value}


def load_cash(data: Json) -> Cash:
    last = data.get("last")
    return Cash(
        said=_load_said(data.get("said", {})),
        bills=tuple(map(load_invoice, data.get("bills", ()))),
        paid=tuple(map(load_invoice, data.get("paid", ()))),
        invoices_listed=load_date(data.get("invoices_listed")),
        bills_listed=load_date(data.get("bills_listed")),
        unsided=tuple(
            Document(**each | {"invoice": load_invoice(each["invoice"])}) for each in data.get("unsided", ())
        ),
        last=last and PastForecast(_day(last[0]), last[1], tuple(last[2]), tuple(last[3])),
        alerted=load_date(data.get("alerted")),
        remind_at=data.get("remind_at"),
    )


def _load_said(data: Json) -> Said:
    balance = data.get("balance")
    planned = (each | {"day": _day(each["day"]), "until": load_date(each["until"])} for each in data.get("planned", ()))
    return Said(
        balance=balance and Balance(_day(balance[0]), balance[1]),
        overdraft=data.get("overdraft"),
        floor=data.get("floor", 0),
        planned=tuple(Planned(**each) for each in planned),
        pauses=tuple(Pause(*map(_day, days)) for days in data.get("pauses", ())),
        delays=data.get("delays", {}),
        edits={key: Edit(amount, *map(load_date, days)) for key, (amount, *days) in data.get("edits", {}).items()},
    )


def dump_waiting(waiting: WaitingStatements) -> Json:
    return {"token": waiting.token, "statements": _plain([vars(each) for each in waiting.statements])}


def load_waiting(data: Json) -> WaitingStatements:
    statements = (
        each | {"start": _day(each["start"]), "end": _day(each["end"]), "movements": _movements(each["movements"])}
        for each in data["statements"]
    )
    return WaitingStatements(data["token"], tuple(BankStatement(**each) for each in statements))
