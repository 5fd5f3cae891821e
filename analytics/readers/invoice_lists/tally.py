"""The invoices that were read, and an account of every document that was not counted."""

from collections import defaultdict
from dataclasses import dataclass, field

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
        if not any(each.is_open or each.was_paid_on_a_known_day for each in self.invoices):
            cause = next((each for each in problems if each.code in self.named), None)
            raise Refusal(cause.code, **cause.details) if cause else Refusal("no_open_invoices")
        return Reading(source, invoices=tuple(self.invoices), problems=tuple(problems), notes=tuple(notes))
