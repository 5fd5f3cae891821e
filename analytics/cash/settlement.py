"""A payment with an invoice's variable symbol settles it. Doing so twice changes nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from analytics.cash.movements import Movement
from analytics.cash.parties import bare_symbol
from analytics.invoices.invoice import UNKNOWN_DAY, Invoice

_ROUNDING, _EXCHANGE_DIFFERENCE = Decimal(2), Decimal("0.03")
_LONGEST_TERM = timedelta(180)
_SHORTEST_SYMBOL = 3  # a list without numbers has its line numbers in their place


def symbol_of(invoice: Invoice) -> str:
    symbol = bare_symbol(invoice.symbol or invoice.number)
    return symbol if len(symbol) >= _SHORTEST_SYMBOL else ""


def settled(invoices: Sequence[Invoice], movements: Sequence[Movement], *, are_bills: bool = False) -> list[Invoice]:
    """The invoices with what the bank shows as paid split off, and dated."""
    sign = -1 if are_bills else 1
    by_symbol: dict[str, list[Invoice]] = defaultdict(list)
    for each in invoices:
        by_symbol[symbol_of(each) if each.amount > 0 else ""].append(each)
    payments = defaultdict(list)
    for moved in movements:
        if moved.symbol and moved.symbol in by_symbol and sign * moved.hellers > 0:
            payments[moved.symbol].append((moved.day, Decimal(abs(moved.hellers)) / 100))
    listed_until = max((day for each in invoices for day in (each.issued, each.paid_on) if day), default=date.max)
    found = []
    for symbol, sharing in by_symbol.items():
        left = sorted(payments.get(symbol, ()))
        documents = defaultdict(list)
        for each in sorted(sharing, key=lambda each: each.due) if left else ():
            documents[each.number, each.customer, each.due].append(each)
        found += [part for parts in documents.values() for part in _settle(parts, left, listed_until)] or sharing
    return found


def _settle(parts: Sequence[Invoice], left: list[tuple[date, Decimal]], listed_until: date) -> Iterator[Invoice]:
    """`parts` are one invoice's open and paid amounts. The payments that it takes are removed from `left`."""
    first = next((each for each in parts if each.is_open), parts[0])
    owed = sum((each.amount for each in parts if each.is_open), Decimal(0))
    listed = sum((each.amount for each in parts), Decimal(0))
    slack = _ROUNDING if first.currency == "CZK" else listed * _EXCHANGE_DIFFERENCE
    billed = first.billed or (listed if listed != owed else None)
    own: list[tuple[date, Decimal]] = []
    for payment in [each for each in left if each[0] >= (first.issued or first.due - _LONGEST_TERM)]:
        if billed is None or sum(amount for _, amount in own) < billed - slack:
            own.append(payment)
    if billed is None:
        # The list gives only what remains, so a smaller payment from before it was made is already off that.
        exact = next((at for at, (_, amount) in enumerate(own) if abs(amount - owed) <= slack), None)
        own = own if exact is None else own[: exact + 1]
        earlier = own[:-1] if exact is not None else [each for each in own if each[0] <= listed_until]
        billed = owed + sum((amount for _, amount in earlier), Decimal(0))
    for payment in own:
        left.remove(payment)
    remaining = min(owed, billed - sum(amount for _, amount in own))
    remaining = remaining if remaining > slack else Decimal(0)
    last_day = own[-1][0] if own else UNKNOWN_DAY
    for each in (each for each in parts if not each.is_open):
        yield replace(each, paid_on=last_day) if each.paid_on == UNKNOWN_DAY else each
    if owed > remaining:
        yield replace(first.part(owed - remaining), paid_on=last_day, billed=billed)
    if remaining:
        yield replace(first.part(remaining), billed=billed)
