"""An invoice as JSON. Released versions wrote the first six fields alone."""

from datetime import date
from decimal import Decimal
from typing import Any

from analytics.invoices.invoice import Invoice
from analytics.statements.codec import dump_date, load_date


def dump_invoice(invoice: Invoice) -> list[object]:
    optional = {
        "issued": dump_date(invoice.issued),
        "foreign": invoice.foreign and str(invoice.foreign),
        "paid": dump_date(invoice.paid_on),
        "symbol": invoice.symbol,
        "billed": invoice.billed and str(invoice.billed),
    }
    known = {name: value for name, value in optional.items() if value}
    due, amount = invoice.due.isoformat(), str(invoice.amount)
    return [invoice.number, invoice.customer, due, amount, invoice.currency, invoice.assignable, *filter(None, [known])]


def load_invoice(fields: list[Any]) -> Invoice:
    number, customer, due, amount, currency, assignable, known, *_ = (*fields, {})
    foreign, billed = (Decimal(known[name]) if name in known else None for name in ("foreign", "billed"))
    return Invoice(
        number,
        customer,
        date.fromisoformat(due),
        Decimal(amount),
        currency,
        assignable,
        issued=load_date(known.get("issued")),
        foreign=foreign,
        paid_on=load_date(known.get("paid")),
        symbol=known.get("symbol", ""),
        billed=billed,
    )
