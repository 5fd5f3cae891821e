"""Invoices as Money S3 and Fakturoid export them, and single ones in ISDOC."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import Element

from analytics.cash.parties import account_number, fingerprint
from analytics.invoices.invoice import UNKNOWN_DAY, Document, Invoice
from analytics.problems import Refusal
from analytics.readers.invoice_lists.currencies import HOME
from analytics.readers.invoice_lists.standing import PAID
from analytics.readers.invoice_lists.tally import Tally
from analytics.readers.markup import children, text_at
from analytics.readers.reading import Reading
from analytics.text import clean_name

_CENT = Decimal("0.01")
_FAKTUROID_LEFT_OUT = {
    "cancelled": "cancelled",
    "uncollectible": "written_off",
    "proforma": "proforma",
    "partial_proforma": "proforma",
    "tax_document": "proforma",
}


def _amount(text: object) -> Decimal:
    return Decimal(str(text or 0)).quantize(_CENT)


def _day(text: str | None) -> date | None:
    return date.fromisoformat(text[:10]) if text else None


def _add(tally: Tally, whole: Invoice, owed: Decimal, paid_on: date | None) -> None:
    if not owed:
        tally.named[PAID].append(whole.number)
    for amount, day in ((owed, None), (whole.amount - owed, paid_on or UNKNOWN_DAY)):
        if amount and whole.amount:
            tally.invoices.append(replace(whole.part(amount), paid_on=day, billed=whole.amount))


def read_money(root: Element, source: str) -> Reading:
    tally = Tally()
    for path, own in (("SeznamFaktVyd/FaktVyd", tally), ("SeznamFaktPrij/FaktPrij", tally.received)):
        for document in children(root, path):
            number, due = clean_name(text_at(document, "Doklad")), _day(text_at(document, "Splatno"))
            if (kind := text_at(document, "Druh") or "N") != "N" or due is None:
                own.named["invoices_skipped" if kind == "N" else "proforma"].append(number)
                continue
            total, paid_on = _amount(text_at(document, "Celkem")), _day(text_at(document, "Uhrazeno"))
            owed = _amount(text_at(document, "Proplatit") or (0 if paid_on else total))
            sign = -1 if text_at(document, "Dobropis") in ("1", "true") or total < 0 else 1
            currency = text_at(document, "Valuty/Mena/Kod")[:3] or HOME
            whole = Invoice(
                number,
                clean_name(text_at(document, "DodOdb/FaktNazev", "DodOdb/ObchNazev", "DodOdb/Nazev")) or "?",
                due,
                sign * abs(total),
                currency,
                issued=_day(text_at(document, "Vystaveno")),
                foreign=sign * abs(_amount(text_at(document, "Valuty/Celkem"))) if currency != HOME else None,
                symbol=text_at(document, "VarSymbol")[:10],
            )
            _add(own, whole, sign * abs(owed), paid_on)
    return tally.reading(source)


def read_fakturoid(documents: Sequence[dict[str, Any]], source: str) -> Reading:
    """Its "remaining" amount is net of advances only, and does not fall when the invoice is paid."""
    tally = Tally()
    for each in documents:
        own = tally.received if "supplier_name" in each else tally
        number, due = clean_name(str(each.get("number") or "")), _day(each.get("due_on"))
        reasons = (_FAKTUROID_LEFT_OUT.get(each.get(key) or "") for key in ("status", "document_type"))
        if (reason := next(filter(None, reasons), None)) or due is None:
            own.named[reason or "invoices_skipped"].append(number)
            continue
        units = _amount(each.get("remaining_amount", each["total"]))
        crowns = _amount(each.get("remaining_native_amount", each.get("native_total", units)))
        payments, currency = each.get("payments") or [], each.get("currency") or HOME
        left = 0 if each.get("status") == "paid" else units - sum(_amount(payment["amount"]) for payment in payments)
        whole = Invoice(
            number,
            clean_name(each.get("client_name") or each.get("supplier_name") or "") or "?",
            due,
            crowns,
            currency,
            issued=_day(each.get("issued_on")),
            foreign=units if currency != HOME else None,
            symbol=str(each.get("variable_symbol") or "")[:10],
        )
        paid_on = _day(each.get("paid_on") or max((payment.get("paid_on") or "" for payment in payments), default=""))
        _add(own, whole, _amount(crowns * left / units) if left * units > 0 else Decimal(0), paid_on)
    return tally.reading(source)


def read_isdoc(root: Element, source: str) -> Reading:
    """It knows no later payment, nor which of its two parties the user is."""
    kind, number = text_at(root, "DocumentType"), clean_name(text_at(root, "ID"))
    amount = abs(_amount(text_at(root, "LegalMonetaryTotal/PayableAmount")))
    if kind in ("5", "6") or not amount:
        raise Refusal("invoice_nothing_to_pay", number=number)
    if kind == "4":
        raise Refusal("invoice_is_proforma", number=number)
    if text_at(root, "LocalCurrencyCode") not in ("", HOME):
        raise Refusal("invoices_without_rate", numbers=number)
    details = "PaymentMeans/Payment/Details"
    issued, currency = _day(text_at(root, "IssueDate")), text_at(root, "ForeignCurrencyCode")[:3] or HOME
    sign, foreign = -1 if kind == "2" else 1, abs(_amount(text_at(root, "LegalMonetaryTotal/PayableAmountCurr")))
    payments = [
        (due, abs(_amount(text_at(each, "PaidAmount"))))
        for each in children(root, "PaymentMeans/Payment")
        if (due := _day(text_at(each, "Details/PaymentDueDate")))
    ]
    if not payments:
        raise Refusal("invoice_without_due_date", number=number)
    instalments = payments if sum(part for _, part in payments) == amount else [(min(payments)[0], amount)]
    parties = [f"Accounting{side}Party/Party" for side in ("Supplier", "Customer")]
    supplier, customer = (clean_name(text_at(root, f"{party}/PartyName/Name")) or "?" for party in parties)
    icos = tuple(text_at(root, f"{party}/PartyIdentification/ID").zfill(8)[:8] for party in parties)
    account = fingerprint(account_number(text_at(root, f"{details}/IBAN", f"{details}/ID")).number)
    whole = Invoice(
        number,
        customer,
        payments[0][0],
        sign * amount,
        currency,
        issued=issued,
        foreign=sign * foreign if currency != HOME and foreign else None,
        symbol=text_at(root, f"{details}/VariableSymbol")[:10],
    )
    parts = (replace(whole.part(sign * part), due=due, billed=sign * part) for due, part in instalments if part)
    return Reading(source, documents=tuple(Document(each, supplier, icos[0], icos[1], account) for each in parts))
