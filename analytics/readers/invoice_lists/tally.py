"""The invoices that were read, and an account of every document that was not counted."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from analytics.invoices.invoice import Invoice
from analytics.problems import Problem, Refusal
from analytics.readers.invoice_lists.standing import NO_RECEIVABLE, PAID
from analytics.readers.reading import Reading

_MOST_NAMED = 20
_FIELDS = {"invoices_skipped": "lines"}


@dataclass
class Tally:
    invoices: list[Invoice] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    # Documents by what there is to say of them: why one is no receivable, or the code of a warning.
    named: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    @cached_property
    def received(self) -> "Tally":
        """The invoices that the firm is to pay, with an account of their own."""
        return Tally()

    def reading(self, source: str) -> Reading:
        problems, notes = list(self.problems), list(self.notes)
        for reason, numbers in self.named.items():
            listed = ", ".join(numbers[:_MOST_NAMED]) + ", …" * (len(numbers) > _MOST_NAMED)
            if reason in (PAID, *NO_RECEIVABLE):
                notes.append(
                    Problem("invoices_left_out", None, {"reason": reason, "count": len(numbers), "numbers": listed})
                )
            else:
                problems.append(Problem(reason, None, {_FIELDS.get(reason, "numbers"): listed}))
        bills = tuple(self.received.invoices) if any(each.is_open for each in self.received.invoices) else ()
        doubted = [n for why, found in self.received.named.items() if why not in (PAID, *NO_RECEIVABLE) for n in found]
        problems += [Problem("bills_in_doubt", None, {"numbers": ", ".join(doubted[:_MOST_NAMED])})] if doubted else []
        if not any(each.is_open or each.was_paid_on_a_known_day for each in self.invoices):
            if bills and not self.invoices:
                notes = [each for each in notes if each.details.get("reason") != "received"]
            if bills:
                return Reading(source, problems=tuple(problems), notes=tuple(notes), bills=bills)
            if self.named.keys() == {"received"}:
                raise Refusal("received_invoices")
            cause = next((each for each in problems if each.code in self.named), None)
            raise Refusal(cause.code, **cause.details) if cause else Refusal("no_open_invoices")
        return Reading(source, invoices=tuple(self.invoices), problems=tuple(problems), notes=tuple(notes), bills=bills)
