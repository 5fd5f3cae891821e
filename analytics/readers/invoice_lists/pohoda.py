"""POHODA's XML list of invoices."""

import re
from dataclasses import replace
from decimal import Decimal
from xml.etree.ElementTree import Element

from analytics.invoices.invoice import Invoice
from analytics.readers.conventions import date_of
from analytics.readers.invoice_lists.currencies import HOME, money_in
from analytics.readers.invoice_lists.standing import PAID
from analytics.readers.invoice_lists.tally import Tally
from analytics.readers.reading import Reading
from analytics.readers.tax_return import elements
from analytics.text import clean_name

_RECEIVABLES = re.compile("issued(Invoice|CreditNotice|DebitNote|CorrectiveTax)|receivable|penalty")
_PAYABLES = re.compile("received(Invoice|CreditNotice|DebitNote|CorrectiveTax)|commitment")


def read_pohoda(root: Element, source: str) -> Reading:
    tally = Tally()
    for document in elements(root, "invoice"):
        _read_document(tally, document)
    return tally.reading(source)


def _read_document(tally: Tally, document: Element) -> None:
    kind = _text(document, "invoiceType")
    number = clean_name(_text(document, "number", "numberRequested") or _text(document, "symVar"))
    if not _RECEIVABLES.match(kind):
        tally.named["proforma" if kind.startswith("issued") else "received"].append(number)
        if not _PAYABLES.match(kind):
            return
        tally = tally.received
    # Both the cancelled invoice and the document that cancels it carry the mark.
    if _text(document, "storno") not in ("", "false"):
        tally.named["cancelled"].append(number)
        return
    settled = next(elements(document, "liquidation"), None)
    amount = _pohoda_total(document) if settled is None else _decimal(_text(settled, "amountHome") or "0")
    due = date_of(_text(document, "dateDue") or _text(document, "date"))
    if amount is None or due is None or not amount:
        tally.named[PAID if amount == 0 else "invoices_skipped"].append(number)
        return
    currency = _text(document, "invoiceSummary", "foreignCurrency", "ids")[:3] or HOME
    units = (
        _text(document, "invoiceSummary", "foreignCurrency", "priceSum")
        if settled is None
        else _text(settled, "amountForeign")
    )
    foreign = _decimal(units) if currency != HOME else None
    amount = -abs(amount) if kind.endswith("CreditNotice") else amount
    customer = clean_name(_text(document, "partnerIdentity", "company") or _text(document, "partnerIdentity", "name"))
    issued = next(
        (
            date_of(each.text or "")
            for header in elements(document, "invoiceHeader")
            for each in header
            if each.tag.endswith("}date")
        ),
        None,
    )
    foreign = foreign.copy_sign(amount) if foreign else None
    invoice = Invoice(number, customer or "?", due, amount, currency, True, issued, foreign)
    tally.invoices.append(replace(invoice, symbol=_text(document, "symVar")[:20], billed=_pohoda_total(document)))


def _decimal(text: str) -> Decimal | None:
    return money_in(text, ".")[0]


def _text(element: Element, *path: str) -> str:
    for name in path:
        if (found := next(elements(element, name), None)) is None:
            return ""
        element = found
    return (element.text or "").strip()


def _pohoda_total(document: Element) -> Decimal | None:
    """An invoice with no record of payment is open in full."""

    def summary(*path: str) -> Decimal:
        return _decimal(_text(document, "invoiceSummary", *path) or "0") or Decimal(0)

    if foreign := summary("foreignCurrency", "priceSum"):
        return foreign * summary("foreignCurrency", "rate") / (summary("foreignCurrency", "amount") or 1) or None
    total = summary("homeCurrency", "priceNone") + summary("homeCurrency", "priceRound")
    for band in ("priceLow", "priceHigh", "price3"):
        total += summary("homeCurrency", f"{band}Sum") or summary("homeCurrency", band) + summary(
            "homeCurrency", f"{band}VAT"
        )
    return total or None
