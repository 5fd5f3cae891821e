"""Messages about the coming weeks' cash: facts to keep, suppositions to draw, and questions to answer."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from typing import TYPE_CHECKING

from analytics.cash.said import Balance, Edit, Pause, Said
from analytics.problems import Refusal
from bot.dialog.cash import watching
from bot.dialog.cash.outlook import outlook_or_ask, show
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text.outcome import ASKS, Outcome
from bot.questions.cash import CashQuestion, CashRequest, Context, Fact, Lateness, Payment, Setting
from bot.questions.request import Told
from bot.records.firm import Firm
from bot.records.state import LastQuestion
from bot.views.case import lines, paragraphs
from bot.views.problems import warnings_text

if TYPE_CHECKING:
    from analytics.cash.outlook import Outlook

TOPIC, KEEP = "cash_forecast", "keep"
_STALE = timedelta(60)
_MOST_PLANNED = 200


def context_of(turn: Turn, told: Told) -> Context:
    """Beside a statement that is long past, "in March" is the March that follows it."""
    firm, owed = turn.current or Firm(0), Counter[str]()
    for invoice in firm.invoices:
        owed[invoice.customer] += round(invoice.amount)
    end = firm.history.end if not turn.attended else None
    today = end if end and turn.today - end > _STALE else turn.today
    return Context(today, firm.has_outlook, owed, told, firm.history.currency if end else "CZK")


def answer(turn: Turn, text: str, told: Told, request: CashRequest) -> Outcome:
    is_kept = not request.is_supposed or KEEP in told
    if request.facts and not (turn.current and (turn.firm.is_own or turn.firm.has_outlook)):
        turn.select_own_firm()
    if not request.facts:
        return _answer_question(turn, request.question or CashQuestion("outlook"))
    firm, before = turn.firm, _outlook_if_any(turn)
    said = firm.cash.said
    for fact in request.facts:
        said = _with_fact(turn, said, fact, before)
    turn.firm = replace(firm, cash=replace(firm.cash, said=said))
    words = turn.case_of(turn.firm).cash_words
    heard = lines(
        words("cash.noted" if is_kept else "cash.supposing"), *(f"• {_fact_text(turn, f)}" for f in request.facts)
    )
    if (after := outlook_or_ask(turn, heard)) is None:
        turn.firm = turn.firm if is_kept else firm
        return Outcome("whatif", [TOPIC], ASKS)
    from bot.views.cash import caveats, change_text, headline, outlook_text

    comparable = before if before and before.day == after.day and not before.daily.equals(after.daily) else None
    asked = request.question and request.question.about != "outlook" and _answer_text(turn, after, request.question)
    if before is None:
        reply = paragraphs(asked or None, outlook_text(words, after, caveats(after, turn.today)), heard)
    else:
        change = change_text(words, comparable, after) if comparable else None
        reply = paragraphs(
            lines(asked or headline(words, after), change), heard, words("cash.is_rough") if after.is_rough else None
        )
    show(turn, after, reply, comparable)
    if is_kept:
        watching.review(turn, is_told=True)
    else:
        turn.firm, token = firm, turn.next_number()
        turn.state = replace(turn.state, last=LastQuestion("whatif", (), said=text, told=told, token=token))
        keep = turn.link(words(f"chat.choice.{KEEP}"), to.pick_reading(token, KEEP, KEEP))
        others = turn.buttons(to.cash(), to.menu())
        turn.replies[-1] = replace(turn.replies[-1], buttons=[keep, *others])
    return Outcome("whatif", [TOPIC])


def _outlook_if_any(turn: Turn) -> "Outlook | None":
    try:
        return turn.case_of(turn.firm).outlook if turn.firm.has_outlook else None
    except Refusal:
        return None


def _with_fact(turn: Turn, said: Said, fact: Fact, before: "Outlook | None") -> Said:
    if isinstance(fact, Setting):
        if fact.name == "balance":
            return replace(said, balance=Balance(max(turn.today, turn.firm.history.end or date.min), fact.amount))
        return replace(said, overdraft=fact.amount) if fact.name == "overdraft" else replace(said, floor=fact.amount)
    if isinstance(fact, Payment):
        # A balance that is given today is from before what is still to be paid today.
        first = max(fact.planned.day, (before.day if before else turn.today) + timedelta(1))
        new = replace(fact.planned, day=first if not fact.planned.is_monthly else fact.planned.day)
        others = [
            each
            for each in said.planned
            if replace(each, number=0) != new
            and (each.is_monthly or each.day + _STALE > turn.today or not turn.attended)
        ]
        if len(others) >= _MOST_PLANNED:
            raise Refusal("limit_planned", limit=_MOST_PLANNED)
        return replace(said, planned=(*others, replace(new, number=turn.next_number())))
    if isinstance(fact, Pause):
        return replace(
            said,
            pauses=tuple(
                dict.fromkeys(
                    (
                        *said.pauses,
                        fact._replace(
                            start=max(fact.start, turn.today - _STALE if fact.start == date.min else fact.start)
                        ),
                    )
                )
            ),
        )
    if fact.days:
        return replace(said, delays={**said.delays, **dict.fromkeys(fact.customers, fact.days)})
    own = [each.item for each in before.receivables if each.invoice.customer in fact.customers] if before else []
    edits = {each.key: Edit(day=max(fact.until, each.day)) if fact.until else Edit(amount=0) for each in own}
    return replace(said, edits={**said.edits, **edits})


def _fact_text(turn: Turn, fact: Fact) -> str:
    words = turn.case_of(turn.firm).cash_words
    if isinstance(fact, Setting):
        return words(f"cash.fact.{fact.name}", amount=fact.amount)
    if isinstance(fact, Pause):
        return words("cash.fact.pause", start=turn.today if fact.start == date.min else fact.start, end=fact.end)
    if isinstance(fact, Lateness):
        names = words.listed(list(fact.customers)) if len(fact.customers) < 4 else words("cash.fact.everyone")
        return words(
            f"cash.fact.{'late' if fact.days else 'until' if fact.until else 'never'}",
            names=names,
            days=fact.days,
            day=fact.until,
        )
    from analytics.cash.items import Item
    from bot.views.cash import item_name

    planned = fact.planned
    name = item_name(words, Item(planned.day, planned.amount, planned.kind, "said", "", planned.label))
    key = "monthly_until" if planned.until else "monthly" if planned.is_monthly else "once"
    text = words(
        f"cash.fact.{key}",
        name=name,
        amount=words.signed(planned.amount, "whole"),
        day=planned.day,
        until=planned.until,
    )
    return f"{text} {words('cash.fact.day_assumed')}" if fact.is_day_assumed else text


def _answer_question(turn: Turn, question: CashQuestion) -> Outcome:
    if (outlook := outlook_or_ask(turn)) is None:
        return Outcome("value", [TOPIC], ASKS)
    from bot.views.cash import basis, caveats

    if question.about == "bridge":
        turn.open(to.cash_bridge())
    elif question.about == "outlook" and not question.time:
        turn.open(to.cash())
    else:
        words = turn.case_of(turn.firm).cash_words
        warnings = warnings_text(words, caveats(outlook, turn.today))
        show(turn, outlook, paragraphs(_answer_text(turn, outlook, question), basis(words, outlook), warnings))
    return Outcome("advice" if question.about == "bridge" else "value", [TOPIC])


def _answer_text(turn: Turn, outlook: "Outlook", question: CashQuestion) -> str:
    from bot.views.cash import balance_answer, cover_answer, headline

    words, first = turn.case_of(turn.firm).cash_words, outlook.day + timedelta(1)
    start, end = (question.time.start, question.time.end) if question.time else (first, outlook.last_day)
    if question.about == "outlook" and question.time and question.time.is_day:
        start = first
    if start > outlook.last_day or end < first:
        key = "cash.beyond" if start > outlook.last_day else "cash.balance_known"
        return lines(
            words(key, last=outlook.last_day, day=outlook.day, opening=outlook.opening), headline(words, outlook)
        )
    partial = words("cash.partly_beyond", last=outlook.last_day) if end > outlook.last_day else None
    start, end = max(start, first), min(end, outlook.last_day)
    if question.about == "cover":
        return lines(
            cover_answer(words, outlook, question.kinds, start, end), partial, _earlier_gap(turn, outlook, start)
        )
    if question.about == "balance":
        return lines(balance_answer(words, outlook, end), partial, _earlier_gap(turn, outlook, end))
    day, balance = outlook.lowest_between(start, end)
    lead = "short" if balance + (outlook.said.overdraft or 0) < 0 else "overdraft" if balance < 0 else "enough"
    then = words(f"cash.then.{lead}", start=start, end=end, day=day, balance=balance)
    return lines(then, partial, _earlier_gap(turn, outlook, start))


def _earlier_gap(turn: Turn, outlook: "Outlook", day: date) -> str | None:
    """A yes for March must not hide a shortfall in February."""
    from bot.views.cash import headline

    is_earlier = outlook.shortfall and outlook.shortfall.start < day
    words = turn.case_of(turn.firm).cash_words
    return words("cash.but_earlier", headline=headline(words, outlook)) if is_earlier else None
