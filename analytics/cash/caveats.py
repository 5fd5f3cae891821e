"""What a forecast must say of its own limits."""

from collections.abc import Iterator
from datetime import timedelta

from analytics.cash.items import Past
from analytics.cash.outlook import Outlook
from analytics.cash.recurring import MONTH
from analytics.cash.trade import AHEAD
from analytics.problems import Problem

_THIN_HISTORY, _HALF_A_YEAR = 85, 182  # days


def caveats(outlook: Outlook, past: Past) -> Iterator[Problem]:
    if outlook.is_rough and past.history.accounts:
        yield Problem("history_unused", None, {"days": len(past.covered)})
    elif not outlook.is_rough and len(past.covered) < _THIN_HISTORY:
        yield Problem("history_thin", None, {"days": len(past.covered)})
    if (past.day - past.seen_until).days > 7:
        yield Problem("statement_behind", None, {"day": past.seen_until})
    if doubtful := [each.item.amount for each in outlook.receivables if each.is_doubtful and each.item.amount]:
        yield Problem("invoices_doubtful", None, {"count": len(doubtful), "amount": sum(doubtful)})
    since = past.day - timedelta(_HALF_A_YEAR)
    if (days := sum(day > since for day in past.covered)) >= _THIN_HISTORY and not outlook.shortfall:
        fall = -sum(each.hellers for each in past.movements if each.day > since) / 100 / days
        under = outlook.daily.index[outlook.daily["closing"] - fall * AHEAD < outlook.said.floor]
        if not under.empty:
            yield Problem("balance_falling", None, {"monthly": fall * MONTH, "day": under[0]})
