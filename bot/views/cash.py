"""The cash forecast in words: the answer first, then what it rests on."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from analytics.cash.items import Item
from analytics.cash.outlook import Cover, Outlook
from analytics.problems import Problem
from bot.locales import Words, lower_first
from bot.views.case import lines, paragraphs
from bot.views.problems import warnings_text

_FRESH_DAYS = 14
_WATCHED = ("wages", "vat")
_GRAVEST_FIRST = ("short", "overdraft", "tight", "covered")


def item_name(words: Words, item: Item) -> str:
    if item.kind == "trade":
        return words("cash.kind.trade_in" if item.amount > 0 else "cash.kind.trade_out")
    is_plain = item.kind in ("recurring", "planned")
    kind = words(f"cash.kind.{item.kind}{('_in' if item.amount > 0 else '_out') if is_plain else ''}")
    return f"{kind}: {item.label}" if item.label else kind


def item_source(words: Words, item: Item) -> str:
    source = "usual_early" if item.source == "usual_delay" and item.seen < 0 else item.source
    return words(
        f"cash.source.{'on_time' if source == 'usual_delay' and not item.seen else source}", seen=abs(item.seen)
    )


def headline(words: Words, outlook: Outlook) -> str:
    (day, balance), gap, said = outlook.lowest, outlook.shortfall, outlook.said
    if balance < -0.5:
        first = outlook.daily.index[outlook.daily["closing"] < -0.5][0]
        case = "runs_out" if not said.overdraft else "overdraft" if balance + said.overdraft >= 0 else "past_overdraft"
        case += "_already" if outlook.opening < -0.5 and first == outlook.daily.index[0] else ""
        lead = words(f"cash.lead.{case}", day=first, limit=said.overdraft, beyond=-balance - (said.overdraft or 0))
    elif gap:
        lead = words("cash.lead.under_floor", day=gap.start, floor=said.floor)
    else:
        is_tight = (outlook.daily["closing"] + (said.overdraft or 0) < outlook.daily["spread"]).any()
        lead = words("cash.lead.rough" if outlook.is_rough else "cash.lead.tight" if is_tight else "cash.lead.enough")
    return f"{lead} {words('cash.lowest', day=day, balance=balance)}"


def _causes(words: Words, outlook: Outlook) -> str:
    named = [
        words("cash.cause", name=_in_a_sentence(item_name(words, each)), amount=-each.amount, day=each.day)
        for each in outlook.causes
    ]
    paused = words("cash.paused", amount=outlook.lost_to_pauses) if outlook.lost_to_pauses >= 1 else None
    return lines(words("cash.causes", causes=words.listed(named)) if named else None, paused)


def _in_a_sentence(name: str) -> str:
    return lower_first(name).replace(": ", " ")


def cover_line(words: Words, outlook: Outlook, kind: str, covers: Sequence[Cover]) -> str:
    name = words(f"cash.kind.{kind}")
    if not covers:
        return words("cash.cover.unsaid" if outlook.is_rough else "cash.cover.unseen", name=name)
    worst = gravest(covers)
    return words(f"cash.cover.{worst.verdict}", name=name, day=worst.day, amount=worst.amount)


def gravest(covers: Sequence[Cover]) -> Cover:
    return min(covers, key=lambda each: (_GRAVEST_FIRST.index(each.verdict), each.day))


def basis(words: Words, outlook: Outlook) -> str:
    span = words("cash.span", day=outlook.day, last=outlook.last_day, opening=outlook.opening)
    counts = {"invoices": len(outlook.receivables), "bills": len(outlook.bills)}
    listed = words("cash.listed", **counts) if any(counts.values()) else words("cash.no_invoices")
    return f"{span} {words('cash.is_rough') if outlook.is_rough else listed}"


def caveats(outlook: Outlook, today: date) -> list[Problem]:
    age = (today - outlook.day).days
    old = [Problem("outlook_old", None, {"day": outlook.day, "days": age})] if age > _FRESH_DAYS else []
    return [*old, *outlook.problems]


def _ending(words: Words, outlook: Outlook) -> str:
    gap, last = outlook.shortfall, outlook.last_day
    recovery = words("cash.recovers", day=gap.end + timedelta(1)) if gap and not gap.is_open_ended else None
    return " ".join(filter(None, (recovery, words("cash.ends_with", day=last, balance=outlook.at(last)))))


def outlook_text(words: Words, outlook: Outlook, warnings: Sequence[Problem] = ()) -> str:
    covers = (cover_line(words, outlook, kind, outlook.covers(kind)) for kind in _WATCHED)
    return paragraphs(
        lines(headline(words, outlook), _causes(words, outlook), *covers, _ending(words, outlook)),
        basis(words, outlook),
        warnings_text(words, warnings),
    )


def cover_answer(words: Words, outlook: Outlook, kinds: Sequence[str], start: date, end: date) -> str:
    """A payment that the forecast does not hold is unknown, so it never counts as covered."""
    found = {kind: [each for each in outlook.covers(kind) if start <= each.day <= end] for kind in kinds}
    covers = [each for own in found.values() for each in own]
    verdict = gravest(covers).verdict if covers else "unknown"
    verdict = "partly" if verdict in ("covered", "tight") and not all(found.values()) else verdict
    rows = [
        words("cash.cover.row", name=words(f"cash.kind.{kind}"), day=each.day, amount=each.amount, balance=each.balance)
        for kind, own in found.items()
        for each in own
    ]
    missing = (_not_then(words, outlook, kind, end) for kind, own in found.items() if not own)
    return lines(words(f"cash.answer.{verdict}"), *rows, *missing)


def _not_then(words: Words, outlook: Outlook, kind: str, end: date) -> str:
    if not (covers := outlook.covers(kind)):
        return cover_line(words, outlook, kind, [])
    name, last = words(f"cash.kind.{kind}"), outlook.last_day
    if end < last:
        return words("cash.cover.none_then", name=name)
    return words("cash.cover.after_the_end", name=name, last=last, balance=outlook.at(last), amount=covers[-1].amount)


def balance_answer(words: Words, outlook: Outlook, day: date, compared: str | None = None) -> str:
    balance, spread = outlook.at(day), outlook.at(day, "spread")
    band = None if outlook.is_rough else words("cash.band", low=balance - spread, high=balance + spread)
    return lines(words("cash.balance_on", day=day, balance=balance), compared, band)


def change_text(words: Words, before: Outlook, after: Outlook) -> str:
    is_same = abs(before.lowest.balance - after.lowest.balance) < 1
    apart = np.abs(after.daily["closing"].to_numpy() - before.daily["closing"].to_numpy())
    day = after.daily.index[int(apart.round().argmax())] if is_same and before.day == after.day else before.last_day
    lows = {"old": before.lowest.balance, "new": after.lowest.balance}
    key = "cash.change_later" if is_same else "cash.change"
    return words(key, day=day, before=before.at(day), after=after.at(day), **lows)


def weeks_text(words: Words, outlook: Outlook) -> str:
    return lines(*(words("cash.week", **week._asdict()) for week in outlook.weeks))
