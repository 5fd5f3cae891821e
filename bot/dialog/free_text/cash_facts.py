"""Laying what the owner said of coming cash over the outlook, and saying it back."""

from dataclasses import replace
from datetime import date, timedelta
from typing import TYPE_CHECKING

from analytics.cash.items import Item
from analytics.cash.said import PLANNED, Balance, Edit, Pause, Planned, Said
from analytics.problems import Refusal
from bot.dialog.core.turn import Turn
from bot.locales import Words
from bot.questions.cash.request import Fact, Lateness, Payment, Resize, Setting
from bot.questions.request import Doubt, Told

if TYPE_CHECKING:
    from analytics.cash.outlook import Outlook

STALE = timedelta(60)
_MOST_PLANNED, _MOST_NAMED = 200, 3
_NEAR_THE_ESTIMATE = 0.4
_WITH_WAGES = ("social_insurance", "health_insurance", "wage_tax")
Laid = Setting | Payment | Pause | Lateness


def beside_estimates(fact: Fact, place: int, told: Told, before: "Outlook | None") -> list[Laid]:
    if isinstance(fact, Resize):
        return _resized(fact, before)
    if isinstance(fact, Payment) and fact.planned.kind != PLANNED and before:
        return [_in_place_of_estimate(fact, place, told, before)]
    return [fact]


def _resized(fact: Resize, before: "Outlook | None") -> list[Laid]:
    """As payments that replace the estimates. A change of wages in percent moves the levies of the same month too."""
    is_of_all_pay = fact.kind == "wages" and not fact.step and fact.factor > 0
    found: list[Laid] = []
    for kind in (fact.kind, *(_WITH_WAGES if is_of_all_pay else ())):
        covers = [each for each in before.covers(kind) if each.day >= fact.time.start] if before else []
        own = [each for each in covers if each.day.month == covers[0].day.month]
        is_monthly = len(own) == 1 and before is not None and len(before.covers(kind)) > 1
        if is_monthly and (fact.is_lasting or own[0].day <= fact.time.end):
            amount = max(0, own[0].amount * fact.factor + fact.step)
            found.append(Payment(Planned(0, own[0].day, -round(amount, 2), kind=kind, is_monthly=fact.is_lasting)))
        elif kind == fact.kind:
            raise Doubt("", "cash_no_such_item")
    return found


def _in_place_of_estimate(fact: Payment, place: int, told: Told, before: "Outlook") -> Payment:
    """A month's rent or wages take the estimate's place and day. One that is far from it may be another payment."""
    planned, usual = fact.planned, before.covers(fact.planned.kind)
    same = [each for each in usual if each.day.month == planned.day.month]
    estimate = sum(each.amount for each in same or usual[-1:])
    if planned.other_period in ("week", "fortnight"):
        return replace(fact, planned=replace(planned, kind=PLANNED))
    if (
        estimate
        and planned.kind not in ("vat", "income_tax")
        and abs(planned.amount + estimate) > _NEAR_THE_ESTIMATE * estimate
    ):
        if (answer := told.get(key := f"{place}.estimate")) not in ("instead", "extra"):
            raise Doubt(key, "cash_estimate", ("instead", "extra"), amount=-planned.amount, estimate=estimate)
        if answer == "extra":
            return replace(fact, planned=replace(planned, kind=PLANNED))
    return Payment(replace(planned, day=same[0].day)) if same and fact.is_day_assumed else fact


def with_fact(turn: Turn, said: Said, fact: Laid, before: "Outlook | None") -> Said:
    if isinstance(fact, Setting):
        if fact.name == "balance":
            return replace(said, balance=Balance(max(turn.today, turn.firm.history.end or date.min), fact.amount))
        return replace(said, overdraft=fact.amount) if fact.name == "overdraft" else replace(said, floor=fact.amount)
    if isinstance(fact, Payment):
        if fact.is_moved:
            edits = {key: each for key, each in said.edits.items() if key != fact.planned.key or not each.day}
            planned = (fact.planned if each.key == fact.planned.key else each for each in said.planned)
            return replace(said, planned=tuple(planned), edits=edits)
        return _with_payment(turn, said, fact.planned, before.day if before else turn.today)
    if isinstance(fact, Pause):
        pause = fact._replace(start=turn.today - STALE) if fact.start == date.min else fact
        return replace(said, pauses=tuple(dict.fromkeys((*said.pauses, pause))))
    if fact.days > 0 and not (fact.numbers or fact.are_bills or fact.is_regular):
        return replace(said, delays={**said.delays, **dict.fromkeys(fact.names, fact.days)})
    return replace(said, edits={**said.edits, **_edits(fact, said, before)}) if before else said


def _with_payment(turn: Turn, said: Said, planned: Planned, known_until: date) -> Said:
    # A balance that is given today is from before what is still to be paid today.
    new = planned if planned.period else replace(planned, day=max(planned.day, known_until + timedelta(1)))
    others = [
        each
        for each in said.planned
        if replace(each, number=0) != new and (each.period or each.day + STALE > turn.today or not turn.attended)
    ]
    if len(others) >= _MOST_PLANNED:
        raise Refusal("limit_planned", limit=_MOST_PLANNED)
    return replace(said, planned=(*others, replace(new, number=turn.next_number())))


def _edits(fact: Lateness, said: Said, before: "Outlook") -> dict[str, Edit]:
    def edit(item: Item) -> Edit:
        if not (fact.days or fact.day):
            return Edit(amount=0)
        day = fact.day or item.day + timedelta(fact.days)
        day = max(day, item.day if fact.is_earliest else before.day + timedelta(1))
        return Edit(said.edits.get(item.key, Edit()).amount or None, day, unmoved(item) if fact.is_regular else None)

    def unmoved(item: Item) -> date:
        earlier = said.edits.get(item.key, Edit())
        return earlier.instead_of if earlier.instead_of and earlier.day == item.day else item.day

    if fact.is_regular:
        return {item.key: edit(item) for name, item in next_receipts(before).items() if name in fact.names}
    return {
        each.item.key: edit(each.item)
        for each in (before.bills if fact.are_bills else before.receivables)
        if each.invoice.customer in fact.names and (not fact.numbers or each.invoice.number in fact.numbers)
    }


def next_receipts(outlook: "Outlook") -> dict[str, Item]:
    """Of each payer that the statement names."""
    regular = (each for each in reversed(outlook.items) if each.kind == "recurring" and each.amount > 0)
    return {each.label: each for each in regular if each.label[:1] not in ("", "…")}


def fact_text(turn: Turn, fact: Laid) -> str:
    words = turn.case_of(turn.firm).cash_words
    if isinstance(fact, Setting):
        return words(f"cash.fact.{fact.name}", amount=fact.amount)
    if isinstance(fact, Pause):
        return words("cash.fact.pause", start=turn.today if fact.start == date.min else fact.start, end=fact.end)
    return _lateness_text(words, fact) if isinstance(fact, Lateness) else _payment_text(words, fact)


def _lateness_text(words: Words, fact: Lateness) -> str:
    names = words.listed(list(fact.names)) if len(fact.names) <= _MOST_NAMED else words("cash.fact.everyone")
    which = words("cash.fact.invoice", number=fact.numbers[0]) if fact.numbers else words("cash.fact.open_invoices")
    if fact.is_regular:
        which = words("cash.fact.next_payment" if fact.days or fact.day else "cash.fact.all_payments")
    when = (
        "late"
        if fact.days > 0
        else "sooner"
        if fact.days
        else "until"
        if fact.is_earliest
        else "on"
        if fact.day
        else "never"
    )
    return words(f"cash.fact.{when}", names=names, which=which, days=abs(fact.days), day=fact.day)


def _payment_text(words: Words, fact: Payment) -> str:
    from bot.views.cash import item_name

    planned = fact.planned
    text = words(
        f"cash.fact.{'once' if not planned.period else 'repeats_until' if planned.until else 'repeats'}",
        name=item_name(words, Item(planned.day, planned.amount, planned.kind, "said", "", planned.label)),
        amount=words.signed(planned.amount or 0, "whole"),
        period=words(f"cash.fact.{planned.period}ly") if planned.period else "",
        day=planned.day,
        until=planned.until,
    )
    return f"{text} {words('cash.fact.day_assumed')}" if fact.is_day_assumed else text
