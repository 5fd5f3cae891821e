"""Receivables by age, from invoices or from totals that the user types."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from analytics.invoices.invoice import Invoice

BUCKETS = {"not_due": 0, "to_30": 30, "to_90": 90, "to_365": 365, "older": 10**6}  # most days overdue
ZERO = Decimal(0)


@dataclass(frozen=True)
class Ageing:
    buckets: dict[str, Decimal]
    factorable: Decimal
    customers: tuple[tuple[str, Decimal], ...] = ()  # largest first

    @property
    def total(self) -> Decimal:
        return sum(self.buckets.values(), ZERO)

    @property
    def overdue(self) -> Decimal:
        return max(ZERO, self.total - self.buckets["not_due"])


def from_totals(totals: Sequence[Decimal]) -> Ageing:
    return Ageing(dict(zip(BUCKETS, totals, strict=True)), totals[0])


def from_invoices(invoices: Sequence[Invoice], today: date) -> Ageing:
    buckets = dict.fromkeys(BUCKETS, ZERO)
    owed: dict[str, Decimal] = {}
    for invoice in invoices:
        late = (today - invoice.due).days
        buckets[next(name for name, most in BUCKETS.items() if late <= most)] += invoice.amount
        owed[invoice.customer] = owed.get(invoice.customer, ZERO) + invoice.amount
    factorable = sum((each.amount for each in invoices if each.due >= today and each.assignable), ZERO)
    return Ageing(buckets, factorable, tuple(sorted(owed.items(), key=lambda customer: -customer[1])))
