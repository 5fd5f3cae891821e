"""Adding bank statements and invoices to a firm, so that its lists stay current."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from analytics.cash.history import with_statements
from analytics.cash.items import REMEMBERED_DAYS
from analytics.cash.movements import BankStatement
from analytics.cash.settlement import settled
from analytics.invoices.invoice import Document, Invoice
from analytics.text import bare_name
from bot.records.cash_codec import history_text
from bot.records.firm import Firm

_MOST_PAID = 2000


def with_bank(firm: Firm, statements: Sequence[BankStatement], *, keep_all: bool = False) -> Firm:
    """What is older than a forecast looks back is dropped."""
    history, said = with_statements(firm.history, statements), firm.cash.said
    if history.end and not keep_all:
        history = history.since(history.end - timedelta(REMEMBERED_DAYS))
    if said.balance and history.end and said.balance.day <= history.end:
        said = replace(said, balance=None)
    return settle(replace(firm, bank=history_text(history), cash=replace(firm.cash, said=said)))


def settle(firm: Firm) -> Firm:
    """Paid invoices leave the list. The latest are kept apart, as they show when each customer pays."""
    movements = firm.history.movements(date.max)
    issued = settled([*firm.invoices, *firm.cash.paid], movements)
    bills = settled(firm.cash.bills, movements, are_bills=True)
    cash = replace(firm.cash, paid=_lately_paid(issued), bills=(*_open(bills), *_lately_paid(bills)))
    return replace(firm, invoices=_open(issued), cash=cash)


def _open(invoices: Sequence[Invoice]) -> tuple[Invoice, ...]:
    return tuple(each for each in invoices if each.is_open)


def _lately_paid(invoices: Sequence[Invoice]) -> tuple[Invoice, ...]:
    dated = (each for each in invoices if each.was_paid_on_a_known_day)
    return tuple(sorted(dated, key=lambda each: each.paid_on or date.min)[-_MOST_PAID:])


def paid_apart_from(earlier: Sequence[Invoice], listed: Sequence[Invoice]) -> tuple[Invoice, ...]:
    """A new list has the last word on the invoices that it holds."""
    named = {(each.number, each.due) for each in listed}
    return tuple(each for each in earlier if not each.is_open and (each.number, each.due) not in named)


def with_documents(firm: Firm, documents: Sequence[Document], *, are_issued: bool | None = None) -> Firm:
    """Single invoices add to the lists. Those whose side nothing shows wait for the owner's word."""
    for document in documents:
        is_issued, cash = _is_issued(firm, document, documents) if are_issued is None else are_issued, firm.cash
        cash = replace(cash, unsided=tuple(each for each in cash.unsided if each != document))
        if is_issued is None:
            firm = replace(firm, cash=replace(cash, unsided=(*cash.unsided, document)))
        elif is_issued:
            firm = replace(
                firm, cash=cash, invoices=_added(firm.invoices, document.invoice, cash.paid), typed_ageing=()
            )
        else:
            firm = replace(firm, cash=replace(cash, bills=_added(cash.bills, document.as_bill)))
    return firm


def _added(listed: tuple[Invoice, ...], new: Invoice, paid: Sequence[Invoice] = ()) -> tuple[Invoice, ...]:
    numbers = (new.number, new.symbol)
    is_known = any(
        each.due == new.due and {each.number, each.symbol} & set(numbers) - {""} for each in (*listed, *paid)
    )
    return listed if is_known else (*listed, new)


def _is_issued(firm: Firm, document: Document, together: Sequence[Document]) -> bool | None:
    if firm.ico in (document.supplier_ico, document.customer_ico):
        return firm.ico == document.supplier_ico
    names = [bare_name(each) for each in (document.supplier, document.invoice.customer)]
    if firm.name and bare_name(firm.name) in names:
        return bare_name(firm.name) == names[0]
    if document.account and any(each.key == document.account for each in firm.history.accounts):
        return True
    paid_to = {each.party for account in firm.history.accounts for each in account.movements if each.hellers < 0}
    if document.account and document.account in paid_to:
        return False
    suppliers, customers = {each.supplier_ico for each in together}, {each.customer_ico for each in together}
    return len(suppliers) == 1 if (len(suppliers) == 1) != (len(customers) == 1) else None
