"""Receivables in words, and the reminder to a debtor."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal

from analytics.claims import Claim
from analytics.invoices.ageing import Ageing
from analytics.invoices.invoice import Invoice
from analytics.problems import Problem, distinct
from bot.locales import Words
from bot.views.case import Case, lines, paragraphs
from bot.views.problems import warnings_text

DAYS_TO_PAY = 7
_SHOWN_CUSTOMERS = 5


def ageing_text(case: Case, ageing: Ageing) -> str:
    words = Words(case.language)

    def row(name: str, amount: Decimal) -> str:
        share = words.number(amount / ageing.total if ageing.total > 0 else None, "percent")
        return f"• {name}: {words.number(amount, 'money')} ({share})"

    customers = [row(name, amount) for name, amount in ageing.customers[:_SHOWN_CUSTOMERS]]
    unused = [] if case.firm.typed_ageing else case.ledger.unused_credits
    names = ", ".join(list(dict.fromkeys(each.customer for each in unused))[:_SHOWN_CUSTOMERS])
    return paragraphs(
        lines(
            words("view.receivables.title", day=case.today, total=ageing.total, overdue=ageing.overdue),
            *(row(words(f"term.bucket.{bucket}"), amount) for bucket, amount in ageing.buckets.items()),
        ),
        lines(words("view.receivables.customers"), *customers) if customers else None,
        words("view.receivables.unused_credits", amount=-sum(each.amount for each in unused), names=names)
        if unused
        else None,
        lines(words("view.receivables.factorable", amount=ageing.factorable), *_legal_lines(words, case.claims or [])),
    )


def claim_caveats(claims: Sequence[Claim]) -> list[Problem]:
    return distinct(caveat for claim in claims for caveat in claim.caveats)


def _legal_lines(words: Words, claims: Sequence[Claim]) -> list[str]:
    live = [claim for claim in claims if claim.days_to_lapse >= 0]
    lapsing, found = [claim for claim in live if claim.lapsing], []
    if live:
        known = [claim.interest for claim in live if claim.interest is not None]
        key = "view.receivables.interest" if known else "view.receivables.costs"
        found.append(words(key, interest=sum(known), costs=sum(claim.costs for claim in live)))
        found.append(warnings_text(words, claim_caveats(live)))
    if unrated := sum(claim.interest is None for claim in live):
        found.append(words("view.receivables.no_rate", count=unrated))
    if lapsing:
        found.append(
            words("view.receivables.lapsing", amount=sum(c.invoice.amount for c in lapsing), day=lapsing[0].lapses)
        )
    if live:
        found.append(words("view.receivables.lapse_sooner"))
    if lapsed := sum(claim.invoice.amount for claim in claims if claim.days_to_lapse < 0):
        found.append(words("view.receivables.lapsed", amount=lapsed))
    if allowance := sum(claim.allowance for claim in claims):
        found.append(words("view.receivables.allowance", amount=allowance))
    return found


def claims_text(words: Words, claims: Sequence[Claim]) -> str:
    def claim_text(claim: Claim) -> str:
        invoice = claim.invoice
        values = {**vars(claim), **vars(invoice), "days": claim.days_late}
        extras = (
            words(f"view.receivables.claim_{extra}", **values) for extra in ("penalty", "allowance") if values[extra]
        )
        mark = words("view.receivables.claim_estimated") if claim.caveats else ""
        return words("view.receivables.claim", **values, mark=mark) + "".join(extras)

    if not claims:
        return words("view.receivables.none_overdue")
    return lines(*map(claim_text, claims), words("view.receivables.lapse_sooner"))


def reminder_text(case: Case, customer: str) -> str:
    words = Words(case.language)
    claims = [claim for claim in case.claims or [] if claim.invoice.customer == customer]
    invoices = [claim.invoice for claim in claims]
    totals: dict[str, Decimal] = {}
    for currency, amount in map(_as_invoiced, invoices):
        totals[currency] = totals.get(currency, 0) + amount
    # With a credit note, another currency or an unconfirmed rate, the interest is too uncertain to put to a customer.
    is_plain = all(not each.credits and each.currency == "CZK" for each in invoices)
    certain = is_plain and all(claim.interest is not None and not claim.caveats for claim in claims)
    interest = words("view.receivables.reminder_interest", interest=sum(claim.interest or 0 for claim in claims))
    return words(
        "view.receivables.reminder",
        day=case.today,
        invoices=lines(*(line for invoice in invoices for line in _reminder_lines(words, invoice))),
        total=" + ".join(_in_currency(words, *each) for each in totals.items()),
        deadline=case.today + timedelta(DAYS_TO_PAY),
        interest=interest if certain else words("view.receivables.reminder_reserved"),
        name=case.firm.name,
    ).rstrip()


def _as_invoiced(invoice: Invoice) -> tuple[str, Decimal]:
    return ("CZK", invoice.amount) if invoice.foreign is None else (invoice.currency, invoice.foreign)


def _in_currency(words: Words, currency: str, amount: Decimal) -> str:
    return Words(words.language, currency).number(amount, "exact")


def _reminder_lines(words: Words, invoice: Invoice) -> Iterator[str]:
    """The invoice as it stood, and under it each credit note that reduced it."""
    whole = invoice.part(invoice.amount - sum(credit.amount for credit in invoice.credits))
    for key, each in (("line", whole), *(("credit", credit) for credit in invoice.credits)):
        amount = _in_currency(words, *_as_invoiced(each))
        is_converted = each.currency != "CZK" and each.foreign is None
        converted = words("view.receivables.reminder_foreign", currency=each.currency) if is_converted else ""
        yield words(f"view.receivables.reminder_{key}", number=each.number, due=each.due, amount=amount) + converted
