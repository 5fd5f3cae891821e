"""What the owner said, laid over what the files suggest."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np

from analytics.cash.invoiced import Expected
from analytics.cash.items import SAME_PAYMENT, Item, Past
from analytics.cash.recurring import MONTH
from analytics.cash.said import PLANNED, Edit, Said
from analytics.cash.trade import Days

_SAME_AMOUNT = 0.02


def planned_items(past: Past, said: Said) -> list[Item]:
    """Without one that the statement shows to have been paid a little early."""
    recent = {m.hellers for m in past.movements if (past.day - m.day).days < SAME_PAYMENT and not m.kind}
    soon = past.day + timedelta(SAME_PAYMENT)
    waiting = (each for each in said.planned if each.period or each.day > soon or each.paid_as not in recent)
    items = [item for each in waiting for item in each.items(past.day, past.last_day)]
    usual = [item for item in items if item.kind != PLANNED]
    corrected = {item for at, item in enumerate(usual) if any(_corrects(later, item) for later in usual[at + 1 :])}
    return [item for item in items if item not in corrected]


def _corrects(later: Item, item: Item) -> bool:
    """The last word on a month's rent or wages is the one that counts."""
    is_same_kind = later.kind == item.kind and later.key != item.key
    return is_same_kind and later.day.month == item.day.month and abs((later.day - item.day).days) <= 7


def not_said_otherwise(estimated: Sequence[Item], planned: Sequence[Item]) -> list[Item]:
    """The owner's word for a month's wages or VAT replaces the estimate, as does their word for the same payment."""

    def replaces(told: Item, item: Item) -> bool:
        if told.kind != PLANNED:
            return (told.kind, told.day.month, told.amount <= 0) == (item.kind, item.day.month, item.amount < 0)
        is_same_amount = abs(told.amount - item.amount) <= _SAME_AMOUNT * abs(item.amount)
        return item.kind == "recurring" and is_same_amount and abs((told.day - item.day).days) <= 3

    return [item for item in estimated if not any(replaces(told, item) for told in planned)]


def as_told(expected: Expected, said: Said) -> Expected:
    item = expected.item
    if item.kind == "invoice" and item.source != "paid_since" and (later := said.delays.get(expected.invoice.customer)):
        item = replace(item, day=item.day + timedelta(later), source="delayed", seen=later)
    edit = said.edits.get(item.key, Edit())
    return Expected(expected.invoice, next(edited([item], said.edits)), expected.is_doubtful and not edit.day)


def edited(items: Sequence[Item], edits: Mapping[str, Edit]) -> Iterator[Item]:
    """A new amount holds for a whole series, and a new day for one payment of it."""
    for item in items:
        if (edit := edits.get(item.key)) is None:
            yield item
            continue
        amount = item.amount if edit.amount is None else float(np.copysign(edit.amount, item.amount))
        is_moved = edit.day and (item.kind in ("invoice", "bill") or item.day == edit.instead_of)
        day = edit.day if edit.day and is_moved else item.day
        yield (
            replace(item, amount=amount, day=day, source="edited") if (amount, day) != (item.amount, item.day) else item
        )


def is_removed(item: Item, said: Said) -> bool:
    return said.edits.get(item.key, Edit()).amount == 0


def after_pauses(items: Sequence[Item], past: Past, said: Said, lost: Days) -> list[Item]:
    """Regular receipts come from invoices too."""
    repeating = {each.key for each in said.planned if each.period}

    def kept(item: Item) -> float:
        is_regular = item.amount > 0 and (item.kind == "recurring" or item.key in repeating)
        return 1 - lost[(item.day - past.day).days - 1] if is_regular and past.day < item.day <= past.last_day else 1

    return [replace(each, amount=round(each.amount * kept(each), 2)) for each in items]


def rescaled(flow: Days, edit: Edit | None) -> Days:
    """To the monthly amount that the owner gave."""
    if edit is None or edit.amount is None or not flow.any():
        return flow
    return np.asarray(flow * edit.amount / abs(flow.mean() * MONTH))
