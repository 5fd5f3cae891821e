"""What is owed on a given day: lists joined without repeats, and credit notes set off against their own customer."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from analytics.invoices.invoice import UNKNOWN_DAY, Invoice
from analytics.problems import Problem
from analytics.text import bare_name


@dataclass(frozen=True)
class Ledger:
    owed: list[Invoice]  # after credit notes
    unused_credits: list[Invoice]  # what the firm owes its customers


def joined(lists: Sequence[Sequence[Invoice]]) -> tuple[list[Invoice], list[Problem]]:
    """A row that is repeated counts once. Of two lists with one invoice, the one with more of it paid wins."""
    names: dict[str, str] = {}
    versions: dict[tuple[str, str, date], list[list[Invoice]]] = defaultdict(list)
    repeated = []
    for invoices in lists:
        own: dict[tuple[str, str, date], list[Invoice]] = defaultdict(list)
        for invoice in invoices:
            invoice = replace(invoice, customer=names.setdefault(bare_name(invoice.customer), invoice.customer))
            rows = own[invoice.number, invoice.customer, invoice.due]
            repeated += [invoice.number] if invoice.is_open and any(each.is_open for each in rows) else []
            rows += [] if invoice in rows else [invoice]
        for key, rows in own.items():
            repeated += [key[0]] if versions[key] and any(each.is_open for each in (*rows, *versions[key][0])) else []
            versions[key].append(rows)
    kept = (
        min(found, key=lambda rows: sum(abs(each.amount) for each in rows if each.is_open))
        for found in versions.values()
    )
    notice = Problem("invoices_repeated", None, {"numbers": ", ".join(list(dict.fromkeys(repeated))[:20])})
    return [invoice for rows in kept for invoice in rows], [notice] if repeated else []


def ledger_on(invoices: Sequence[Invoice], day: date) -> Ledger:
    by_customer: dict[str, dict[tuple[str, date, bool], Invoice]] = defaultdict(dict)
    for each in invoices:
        if (each.issued or day) <= day and (each.paid_on is None or each.paid_on > day):
            own, key = by_customer[each.customer], (each.number, each.due, each.amount > 0)
            own[key] = own[key].part(own[key].amount + each.amount) if key in own else replace(each, paid_on=None)
    ledgers = [_set_off(list(own.values()), day) for own in by_customer.values()]
    return Ledger([i for each in ledgers for i in each.owed], [i for each in ledgers for i in each.unused_credits])


def _set_off(documents: Sequence[Invoice], day: date) -> Ledger:
    """A credit note goes to an invoice of the same amount, else to the oldest that is as overdue or not as itself."""
    owed, unused = [each for each in documents if each.amount > 0], []
    for credit in (each for each in documents if each.amount < 0):
        left = -credit.amount
        order = sorted(
            (
                invoice.currency != credit.currency,
                invoice.amount != left,
                (invoice.due < day) != (credit.due < day),
                invoice.due,
                at,
            )
            for at, invoice in enumerate(owed)
        )
        for *_, at in order:
            if used := min(left, owed[at].amount):
                credits = (*owed[at].credits, credit.part(-used))
                owed[at], left = replace(owed[at].part(owed[at].amount - used), credits=credits), left - used
        unused += [credit.part(-left)] if left else []
    return Ledger([each for each in owed if each.amount], unused)


def doubts_on(invoices: Sequence[Invoice], day: date) -> list[Problem]:
    """A list that was made after the day shows what was open then only if it dates its payments."""
    is_later = any(max(each.issued or day, each.paid_on or day) > day for each in invoices)
    paid = [each for each in invoices if not each.is_open and (each.issued or day) <= day]
    is_dated = bool(paid) and all(each.paid_on != UNKNOWN_DAY for each in paid)
    return [Problem("past_day_uncertain", None, {"day": day})] if is_later and not is_dated else []
