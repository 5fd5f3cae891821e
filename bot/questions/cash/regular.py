"""A payment in the outlook that a clause says will rise, fall, move, be skipped or end."""

import re
from dataclasses import replace

from analytics.cash.said import PLANNED
from analytics.text import fold
from bot.questions.cash.clauses import Clause
from bot.questions.cash.request import Context, Payment, Resize
from bot.questions.request import Doubt
from bot.questions.sentence import read_sentence


def moved(clause: Clause, context: Context) -> Payment | None:
    """A planned payment that is named by its label, with a new day and no new amount."""
    stems = {word[:5] for word in re.findall(r"[a-z]{4,}", clause.text)}
    once = (each for each in context.planned if each.kind == PLANNED and not each.period and each.day > context.today)
    named = [each for each in once if stems & {word[:5] for word in re.findall(r"[a-z]{4,}", fold(each.label))}]
    if len(named) != 1 or clause.sizes or not clause.times or not clause.says("not_until", "late", "sooner", "moves"):
        return None
    if len(clause.times) > 1 or not clause.times[0].is_day or clause.times[0].start <= context.today:
        raise Doubt("", "cash_unclear")
    return Payment(replace(named[0], day=clause.times[0].start), is_moved=True)


def resize(clause: Clause, context: Context) -> Resize | None:
    """It needs one kind and one time. A new level, as in "the rent goes up to 42,000", is a payment."""
    if not context.is_at_hand or len(clause.kinds) != 1 or len(clause.times) != 1 or len(clause.sizes) > 1:
        return None
    kind, time, is_lasting = clause.kinds[0], clause.times[0], clause.says_before_time("since", 0)
    if not clause.sizes:
        is_unpaid = clause.says("unpaid") and not clause.says("late", "not_until", "enough", "has_for")
        return Resize(kind, time, is_lasting, factor=0) if is_unpaid else None
    ways = read_sentence(clause.text).meanings() & {"up", "down"}
    is_step = re.search(r"\b(?:o|by|up|down) x(?:pct|amount)", clause.text) or clause.says("adds")
    if len(ways) != 1 or not is_step or clause.says("per_person"):
        return None
    return _by_a_step(clause, context, Resize(kind, time, is_lasting), 1 if "up" in ways else -1)


def _by_a_step(clause: Clause, context: Context, change: Resize, sign: int) -> Resize | None:
    (size,), amount = clause.sizes, clause.amount(context.currency)
    is_lasting = change.is_lasting or clause.says("monthly")
    if size.unit == "percent" and size.value < 1:
        return Resize(change.kind, change.time, is_lasting, factor=1 + sign * float(size.value))
    if amount is None or clause.says("yearly", "weekly", "quarterly"):
        return None
    return Resize(change.kind, change.time, is_lasting, step=sign * amount)
