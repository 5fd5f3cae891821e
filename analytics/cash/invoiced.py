"""Open invoices in the forecast: a customer's on the day that they usually pay, and a supplier's when it falls due."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from statistics import median

from analytics.cash.deadlines import next_working_day
from analytics.cash.items import Item, Past
from analytics.cash.movements import Movement
from analytics.cash.parties import fingerprint
from analytics.cash.settlement import settled, symbol_of
from analytics.invoices.invoice import Invoice
from analytics.invoices.ledger import ledger_on
from analytics.text import bare_name

DOUBTFUL_AFTER = 60  # days beyond the day on which it was expected
_CHASED_IN = timedelta(14)
_USUAL_TERMS = (14, 21, 30)
_REMEMBERED = 12  # invoices of one customer


@dataclass(frozen=True)
class Listed:
    """Issued invoices, or received ones."""

    invoices: Sequence[Invoice] = ()
    day: date | None = None  # when they were the whole list; None for single documents


@dataclass(frozen=True)
class Expected:
    invoice: Invoice
    item: Item
    is_doubtful: bool = False  # so long overdue that the forecast does not count on it


@dataclass(frozen=True)
class Side:
    """What is to be collected, or with `are_bills` paid."""

    past: Past
    listed: Listed
    are_bills: bool = False

    @cached_property
    def invoices(self) -> list[Invoice]:
        return settled(self.listed.invoices, self.past.movements, are_bills=self.are_bills)

    @cached_property
    def known_until(self) -> date:
        return max(self.past.day, self.listed.day or self.past.day)

    @cached_property
    def delays(self) -> dict[str, list[int]]:
        """By customer, how many days after falling due their latest invoices were paid."""
        found: dict[str, dict[str, int]] = defaultdict(dict)
        for each in sorted(self._paid, key=lambda each: each.paid_on or date.min):
            found[each.customer][each.number] = ((each.paid_on or each.due) - each.due).days
        return {customer: list(days.values())[-_REMEMBERED:] for customer, days in found.items()}

    @cached_property
    def _paid(self) -> list[Invoice]:
        dated = (each for each in self.invoices if each.was_paid_on_a_known_day and each.amount > 0)
        return [each for each in dated if (each.paid_on or date.max) <= self.known_until]

    @cached_property
    def expected(self) -> list[Expected]:
        """Among them what the list shows as paid since the statement's last day."""
        found = [self._expect(each) for each in ledger_on(self.invoices, self.known_until).owed]
        since = (each for each in self._paid if each.paid_on and each.paid_on > self.past.day)
        return found + [Expected(each, self._item(each, each.paid_on or each.due, "paid_since")) for each in since]

    def _expect(self, invoice: Invoice) -> Expected:
        today, delays = self.known_until, [] if self.are_bills else self.delays.get(invoice.customer, [])
        usual = round(median(delays)) if delays else 0
        day, source = next_working_day(invoice.due + timedelta(usual)), "usual_delay" if delays else "due"
        if day > today:
            return Expected(invoice, self._item(invoice, day, source, usual))
        overdue = (today - invoice.due).days
        if overdue <= 0 and not self.are_bills:  # one who usually pays early has not
            return Expected(
                invoice, self._item(invoice, next_working_day(max(invoice.due, today + timedelta(1))), "due")
            )
        longer = [each for each in delays if each > overdue]
        day = invoice.due + timedelta(round(median(longer))) if longer else today + _CHASED_IN
        day = next_working_day(today + timedelta(1) if self.are_bills else day)
        source = "overdue_bill" if self.are_bills else "overdue"
        is_doubtful = not self.are_bills and overdue - usual > DOUBTFUL_AFTER
        return Expected(invoice, self._item(invoice, day, source, overdue), is_doubtful)

    def _item(self, invoice: Invoice, day: date, source: str, seen: int = 0) -> Item:
        kind, sign = ("bill", -1) if self.are_bills else ("invoice", 1)
        key = f"{kind}.{fingerprint(f'{invoice.number} {invoice.customer} {invoice.due}')}"
        return Item(
            day, sign * float(invoice.amount), kind, source, key, f"{invoice.customer} ({invoice.number})", seen
        )

    @cached_property
    def lags(self) -> list[int]:
        """Days from an invoice to its money."""
        pairs = [(each.issued, each.paid_on) for each in self._paid]
        pairs += [(each.invoice.issued, each.item.day) for each in self.expected if each.item.source != "overdue"]
        return [max(1, (paid - issued).days) for issued, paid in pairs if issued and paid] or list(_USUAL_TERMS)

    @cached_property
    def parties(self) -> dict[str, set[str]]:
        """For each name on the list, the parties in the statements that go by it or have used its symbols."""
        by_name = {bare_name(each.customer): each.customer for each in self.invoices}
        by_symbol = {symbol_of(each): each.customer for each in self.invoices}
        found = defaultdict(set)
        own = {(m.party, m.label, m.symbol) for m in self.past.movements if (m.hellers < 0) == self.are_bills}
        names = {label: by_name.get(bare_name(label)) for label in {label for _, label, _ in own if label}}
        for party, label, symbol in own if self.invoices else ():
            if party and (customer := names.get(label) or (symbol and by_symbol.get(symbol))):
                found[customer].add(party)
        return dict(found)

    def invoiced_share(self, ordinary: Sequence[Movement], by_day: float, open_amount: float) -> float:
        """How much of ordinary trade passes through invoices like these, and so is on the list until they run out.

        A list that is short for that share is bad news if it is a whole list of sales. Any other short list is taken
        to be incomplete, as taking it at its word would count on money that is not there.
        """
        own = [each for each in ordinary if (each.hellers < 0) == self.are_bills]
        if not self.invoices or not own or not by_day:
            return 0
        neutral = min(1.0, open_amount / (abs(by_day) * sum(self.lags) / len(self.lags)))
        parties = {party for found in self.parties.values() for party in found}
        series = {
            (len(symbol), symbol[:2]) for symbol in map(symbol_of, self.invoices) if symbol and not self.are_bills
        }
        invoiced = (each for each in own if each.party in parties or (len(each.symbol), each.symbol[:2]) in series)
        share = sum(each.hellers for each in invoiced) / sum(each.hellers for each in own)
        if not share:
            are_named = any(each.label[:1] not in ("", "…") for each in own)
            return 0 if self.are_bills and are_named else neutral
        has_any_not_due = any(each.due >= (self.listed.day or date.max) for each in self.listed.invoices)
        return share if has_any_not_due and not self.are_bills else min(share, neutral)
