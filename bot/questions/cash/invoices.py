"""Open invoices that a clause says will be paid at another time, or never."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import isclose

from analytics.invoices.invoice import Invoice
from analytics.text import LEGAL_FORM, fold
from bot.questions.cash.clauses import Clause
from bot.questions.cash.direction import IN, OUT, direction
from bot.questions.cash.request import Context, Fact, Lateness
from bot.questions.request import Doubt

_LONGEST_DELAY, _ROUNDING, _MOST_NAMED = 3650, 0.01, 6


def with_numbers_marked(text: str, context: Context) -> str:
    """So that an invoice's number is not taken for an amount."""
    places = {each.number: at for at, each in enumerate((*context.invoices, *context.bills)) if len(each.number) > 3}

    def marked(found: re.Match[str]) -> str:
        if found[2] in places:
            return f"{found[1]}invoice{places[found[2]]}x"
        return found[1] if re.fullmatch(r"2\d{5,}(?<!00)", found[2]) else found[0]

    return re.sub(
        r"(?i)\b((?:faktur\w*|invoice|fa\b\.?|vs) ?)(?:(?:č|c|no)\. ?|číslo |cislo |#)?(\w*\d[\w/-]*)", marked, text
    )


def lateness(clause: Clause, earlier: Fact | None, place: int, context: Context) -> Lateness | None:
    is_of_a_delay = context.has_outlook and clause.says("late", "never_pays", "not_until") and not clause.says("terms")
    if is_of_a_delay and not names_in(clause, (*context.invoices, *context.bills)):
        receipts = context.regular_receipts()
        if names_in(clause, receipts) or (receipts and not context.invoices and clause.says("a_customer", "largest")):
            found = _of_invoices(clause, earlier, place, replace(context, invoices=receipts))
            return found and replace(found, is_regular=True)
    return _of_invoices(clause, earlier, place, context)


def _of_invoices(clause: Clause, earlier: Fact | None, place: int, context: Context) -> Lateness | None:
    are_bills = direction(clause) == OUT and not clause.says("never_pays")
    is_a_suppliers = names_in(clause, context.bills) and not names_in(clause, context.invoices)
    are_bills = are_bills or bool(is_a_suppliers and direction(clause) != IN and not clause.amounts(context.currency))
    if not context.has_outlook or not (meant := _meant(clause, context, are_bills=are_bills)):
        if context.is_at_hand and context.invoices and not clause.amounts(context.currency) and not are_bills:
            if clause.says("late", "never_pays") and clause.says("a_customer"):
                raise Doubt("", "which_customer", names=", ".join(list(_owed(context.invoices))[:_MOST_NAMED]))
        return None
    if not (meant := _narrowed(meant, clause, place, context)):
        return None
    delays = [each for each in clause.sizes if each.kind == "days"]
    if len(delays) + len(clause.amounts(context.currency)) < len(clause.sizes) or len(delays) > 1:
        return None
    if delays:
        sign = -1 if clause.says("sooner") else 1 if clause.says("late") or isinstance(earlier, Lateness) else 0
        return replace(meant, days=sign * min(abs(int(delays[0].value)), _LONGEST_DELAY)) if sign else None
    times = [each for at, each in enumerate(clause.times) if not clause.says_before_time("replaced", at)]
    if times and (clause.sizes or clause.says("not_until", "late", "sooner", "pays")):
        stressed = [each for at, each in enumerate(clause.times) if clause.says_before_time("not_until", at)]
        is_outdone = any(each.start > stressed[0].end for each in times) if stressed else False
        if is_outdone or len(times := stressed or times) > 1 or times[0].end <= context.today:
            raise Doubt("", "cash_unclear")
        is_earliest = clause.says("not_until", "late") and not meant.numbers and not clause.says("sooner")
        return replace(meant, day=times[0].start if are_bills else times[0].end, is_earliest=is_earliest)
    if clause.says("late"):
        if (days := context.told.get("days_late")) is None:
            raise Doubt("days_late", "days_late", unit="days")
        return replace(meant, days=min(int(float(days)), _LONGEST_DELAY))
    return meant if clause.says("never_pays") and not clause.times else None


def _owed(invoices: Sequence[Invoice]) -> dict[str, float]:
    """By name, the largest first."""
    owed = Counter[str]()
    for each in invoices:
        owed[each.customer] += round(each.amount)
    return dict(owed.most_common())


def _meant(clause: Clause, context: Context, *, are_bills: bool) -> Lateness | None:
    if found := re.search(r"\binvoice(\d+)x", clause.text):
        listed = (*context.invoices, *context.bills)
        for invoice in listed[(at := int(found[1])) : at + 1]:
            return Lateness((invoice.customer,), numbers=(invoice.number,), are_bills=at >= len(context.invoices))
    names = _names(clause, context.bills if are_bills else context.invoices, are_bills=are_bills)
    return Lateness(names, are_bills=are_bills) if names else None


def _narrowed(meant: Lateness, clause: Clause, place: int, context: Context) -> Lateness | None:
    """An amount names one invoice or all of them. Any other is new money only if the owner says so."""
    theirs = [each for each in (context.bills if meant.are_bills else context.invoices) if each.customer in meant.names]
    which = Doubt("", "which_invoice", invoices=", ".join(each.number for each in theirs[:_MOST_NAMED]))
    if not (amounts := clause.amounts(context.currency)) or meant.numbers:
        if not meant.numbers and len(theirs) > 1 and clause.says("one_of_them"):
            raise which
        return meant
    alike = [each for each in theirs if isclose(each.amount, amounts[0], rel_tol=_ROUNDING)]
    if len(amounts) == 1 and len(alike) == 1:
        return replace(meant, numbers=(alike[0].number,))
    if len(amounts) == 1 and isclose(sum(each.amount for each in theirs), amounts[0], rel_tol=_ROUNDING):
        return meant
    is_new = clause.says("additional", "deposit") or (
        meant.are_bills and not clause.says("invoice", "not_until", "late")
    )
    if is_new or len(meant.names) > 1 or clause.says("lever") or context.told.get(key := f"{place}.listed") == "extra":
        return None
    if context.told.get(key) == "listed":
        raise which
    raise Doubt(key, "cash_listed", ("listed", "extra"), amount=amounts[0], name=meant.names[0])


def names_in(clause: Clause, invoices: Sequence[Invoice]) -> list[tuple[str, ...]]:
    """For each mention, the names that fit it best, whatever their endings."""
    hits = {name: found for name in _owed(invoices) if (found := _words_of(name, clause))}
    best = [name for name, own in hits.items() if not any(own < other for other in hits.values())]
    return list(dict.fromkeys(tuple(other for other in best if hits[other] & hits[name]) for name in best))


def _words_of(name: str, clause: Clause) -> set[int]:
    """The places of the clause's words that are in the name. A short part counts only in its place."""
    words, parts = (re.findall(r"[a-z0-9]+", each) for each in (clause.text, re.sub(LEGAL_FORM, "", fold(name))))
    stems = [re.sub(r"(?<=...)(?:[aeiouy]|e[kc])$", "", each) for each in parts if len(each) > 2]
    found = {
        at
        for at, word in enumerate(words)
        if any(word.startswith(stem) and len(word) - len(stem) <= min(5, len(stem) - 1) for stem in stems)
    }
    return found | {at + 1 for at in found if len(parts[-1]) <= 2 and words[at + 1 : at + 2] == parts[-1:]}


def _are_listed_together(clause: Clause, mentions: Sequence[tuple[str, ...]]) -> bool:
    places = sorted(at for each in mentions for at in _words_of(each[0], clause))
    words = re.findall(r"[a-z0-9]+", clause.text)
    return all({*words[at + 1 : after]} <= {"i", "a", "and"} for at, after in pairwise(places))


def _names(clause: Clause, invoices: Sequence[Invoice], *, are_bills: bool) -> tuple[str, ...]:
    if invoices and clause.says("largest") and not are_bills:
        return (next(iter(_owed(invoices))),)
    mentions = names_in(clause, invoices)
    is_clear = bool(mentions) and all(len(each) == 1 for each in mentions)
    if not is_clear and clause.says("all_customers") and not are_bills:
        return tuple(_owed(invoices))
    is_of_a_delay = clause.says("late", "never_pays") and "xamount" not in clause.text and not clause.says("terms")
    if mentions and not is_clear and is_of_a_delay and not are_bills:
        raise Doubt("", "which_customer", names=", ".join(max(mentions, key=len)[:_MOST_NAMED]))
    if is_clear and len(mentions) > 1 and not _are_listed_together(clause, mentions):
        raise Doubt("", "cash_unclear")  # each may have a fate of their own
    return tuple(each[0] for each in mentions) if is_clear else ()
