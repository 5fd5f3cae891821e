"""An open invoice and a regular payment that are the same money."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from analytics.cash.invoiced import Expected, Side
from analytics.cash.items import SAME_PAYMENT, Item
from analytics.cash.recurring import Series

_EARLY, _LATE = 7, 31  # days from falling due to the regular payment that settles an invoice
_MOST_OF_IT, _ALL_OF_IT = 0.5, 0.8


class Overlap(NamedTuple):
    regular: list[Item]  # less what the invoices stand for
    expected: list[Expected]
    apart: float  # the sum of the invoices that are no regular payment


def without_overlap(regular: Sequence[Item], series: Sequence[Series], side: Side) -> Overlap:
    """Invoices take the place of a payment when they make up most of it. Smaller ones are only a part of it."""
    parties = {each.key: each.members[0].party for each in series}
    by_party, by_amount = defaultdict(list), defaultdict(list)
    for item in (each for each in regular if (each.amount < 0) == side.are_bills):
        by_party[parties[item.key]].append(item)
        by_amount[round(item.amount)].append(item)
    share: dict[Item, float] = defaultdict(float)
    expected, apart = [], 0.0
    for each in side.expected:
        own = [item for party in side.parties.get(each.invoice.customer, ()) for item in by_party[party]]
        unfilled = [item for item in own or by_amount[round(each.item.amount)] if share[item] < _ALL_OF_IT]
        next_of_theirs = _next_of_theirs(each, unfilled) if own else None
        same = None if each.is_doubtful or _is_a_remainder(each, side) else next_of_theirs or _nearest(each, unfilled)
        if same:
            share[same] += each.item.amount / same.amount
        elif not each.is_doubtful:
            apart += abs(each.item.amount)
        is_on_their_day = same and next_of_theirs and not side.are_bills
        item = replace(each.item, day=same.day, source="usual_day", seen=0) if same and is_on_their_day else each.item
        expected.append(replace(each, item=item))
    left = (each for each in regular if share[each] < _MOST_OF_IT)
    rest = [replace(each, amount=round(each.amount * (1 - max(0, share[each])), 2)) for each in left]
    return Overlap(rest, expected, apart)


def _next_of_theirs(expected: Expected, items: Sequence[Item]) -> Item | None:
    """Where no paid invoice shows a party's delay, their rhythm does."""
    is_guessed = expected.item.source in ("due", "overdue")
    ahead = (each for each in items if is_guessed and -_EARLY <= (each.day - expected.invoice.due).days <= _LATE)
    return min(ahead, key=lambda each: each.day, default=None)


def _nearest(expected: Expected, items: Sequence[Item]) -> Item | None:
    apart = {each: abs((each.day - expected.item.day).days) for each in items}
    return min((each for each in items if apart[each] <= SAME_PAYMENT), key=apart.__getitem__, default=None)


def _is_a_remainder(expected: Expected, side: Side) -> bool:
    """The regular payment that it belongs to has been made, in part."""
    invoice = expected.invoice
    return invoice.due <= side.known_until and bool(invoice.billed and invoice.billed > invoice.amount)
