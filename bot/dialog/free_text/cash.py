"""Messages about the coming weeks' cash: facts to keep, suppositions to draw, and questions to answer."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

from analytics.invoices.invoice import Invoice
from analytics.problems import Refusal
from bot.dialog.cash import watching
from bot.dialog.cash.outlook import outlook_or_ask, show
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text.cash_facts import STALE, beside_estimates, fact_text, next_receipts, with_fact
from bot.dialog.free_text.outcome import ASKS, Outcome
from bot.questions.cash.reading import read_cash
from bot.questions.cash.request import CashQuestion, CashRequest, Context, Payment
from bot.questions.request import Doubt, Told
from bot.questions.understanding import LONGEST_QUESTION
from bot.records.firm import Firm
from bot.records.state import LastQuestion
from bot.views.case import lines, paragraphs
from bot.views.problems import warnings_text

if TYPE_CHECKING:
    from analytics.cash.outlook import Outlook

TOPIC, KEEP = "cash_forecast", "keep"
_SURE, _MOST_LISTED = "sure", 8
_DAYS_OFF = timedelta(3)  # by which a payment may move to a working day


def context_of(turn: Turn, told: Told) -> Context:
    """Beside a statement that is long past, "in March" is the March that follows it."""
    firm = turn.current or Firm(0)
    end = firm.history.end if not turn.attended else None
    today = end if end and turn.today - end > STALE else turn.today
    invoices, bills = ([each for each in listed if each.is_open] for listed in (firm.invoices, firm.cash.bills))
    is_shown = bool(turn.state.trail) and turn.state.trail[-1].startswith(to.cash.name)
    is_at_hand = firm.has_outlook and (is_shown or not firm.has_figures)
    currency, planned = firm.history.currency if end else "CZK", firm.cash.said.planned
    receipts = partial(_regular_receipts, turn)
    return Context(today, firm.has_outlook, told, currency, invoices, bills, is_at_hand, planned, receipts)


def _regular_receipts(turn: Turn) -> list[Invoice]:
    outlook = _outlook_if_any(turn)
    firsts = next_receipts(outlook) if outlook else {}
    return [
        Invoice(number="", customer=name, due=each.day, amount=Decimal(round(each.amount)))
        for name, each in firsts.items()
    ]


def tells_of_a_payment(turn: Turn, text: str) -> bool:
    """A tax advance or a refund has its place in the outlook, though questions on such matters are declined."""
    if "?" in text or not (turn.current and turn.firm.has_outlook):
        return False
    try:
        request = read_cash(text[:LONGEST_QUESTION], context_of(turn, {}))
    except Doubt as doubt:
        return doubt.question not in ("cash_day", "amount")
    return bool(request and request.facts)


def answer(turn: Turn, text: str, told: Told, request: CashRequest) -> Outcome:
    is_kept = not request.is_supposed or KEEP in told
    if request.facts and not (turn.current and (turn.firm.is_own or turn.firm.has_outlook)):
        turn.select_own_firm()
    if not request.facts:
        return _answer_question(turn, request.question or CashQuestion("outlook"))
    firm, before = turn.firm, _outlook_if_any(turn)
    said = firm.cash.said
    facts = [fact for at, each in enumerate(request.facts) for fact in beside_estimates(each, at, told, before)]
    reading = lines(*(f"• {fact_text(turn, each)}" for each in facts))
    if told.get(_SURE) == "plan_no":
        raise Doubt("", "cash_unclear")
    if request.is_unsure and _SURE not in told:
        raise Doubt(_SURE, "cash_reading", ("plan_yes", "plan_no"), reading=reading)
    for fact in facts:
        said = with_fact(turn, said, fact, before)
    turn.firm = replace(firm, cash=replace(firm.cash, said=said))
    words = turn.case_of(turn.firm).cash_words
    heard = lines(words("cash.noted" if is_kept else "cash.supposing"), reading)
    if (after := outlook_or_ask(turn, heard)) is None:
        turn.firm = turn.firm if is_kept else firm
        return Outcome("whatif", [TOPIC], ASKS)
    if any(isinstance(each, Payment) and each.planned.day > after.last_day for each in facts):
        heard = lines(heard, words("cash.paid_beyond", last=after.last_day))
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


def _answer_question(turn: Turn, question: CashQuestion) -> Outcome:
    if (outlook := outlook_or_ask(turn)) is None:
        return Outcome("value", [TOPIC], ASKS)
    from bot.views.cash import basis, caveats

    screens = {"bridge": to.cash_bridge(), "items": to.cash_items(), "overdue": to.receivables()}
    if question.about in screens:
        turn.open(screens[question.about])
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
    if question.about in ("outlook", "below") and question.time and question.time.is_day:
        start = first
    if question.about == "cover" and start == end:
        end += _DAYS_OFF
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
    if question.about == "listed":
        return lines(_listed(turn, outlook, question, (start, end)), partial)
    if question.about == "balance":
        gap = outlook.at(end) - question.level
        level = words(f"cash.then.on_the_day_{'under' if gap < 0 else 'over'}", gap=abs(gap), level=question.level)
        answer = balance_answer(words, outlook, end, level if question.level else None)
        return lines(answer, partial, _earlier_gap(turn, outlook, end))
    if question.about == "spare":
        spare = (outlook.daily["closing"] - outlook.daily["spread"]).min() - outlook.said.floor
        lead = words("cash.then.spare", amount=spare) if spare >= 1 and not outlook.is_rough else None
        return lines(lead or (None if outlook.is_rough else words("cash.then.nothing_spare")), headline(words, outlook))
    day, balance = outlook.lowest_between(start, end)
    if question.about == "below":
        days = outlook.daily.loc[start:end].index[outlook.daily["closing"].loc[start:end] < question.level]
        lead, first = ("under", days[0]) if len(days) else ("not_under", start)
        values = {"start": start, "end": end, "day": day, "balance": balance, "level": question.level, "first": first}
        return lines(words(f"cash.then.{lead}", **values), partial, _earlier_gap(turn, outlook, start))
    lead = "short" if balance + (outlook.said.overdraft or 0) < 0 else "overdraft" if balance < 0 else "enough"
    then = words(f"cash.then.{lead}", start=start, end=end, day=day, balance=balance)
    return lines(then, partial, _earlier_gap(turn, outlook, start))


def _listed(turn: Turn, outlook: "Outlook", question: CashQuestion, days: tuple[date, date]) -> str:
    """The largest of the payments that were asked about, by day."""
    from analytics.cash.outlook import joined
    from bot.views.cash import item_name

    words = turn.case_of(turn.firm).cash_words
    theirs = [each.item for each in outlook.receivables if each.invoice.customer in question.names]
    own = (each for each in outlook.items if each.kind in (question.kinds or (each.kind,)) and each.kind != "trade")
    found = joined(each for each in own if days[0] <= each.day <= days[1] and (each in theirs or not question.names))
    shown = sorted(sorted(found, key=lambda each: -abs(each.amount))[:_MOST_LISTED], key=lambda each: each.day)
    lead = "none" if not found else "all" if len(found) == len(shown) else "largest"
    rows = (
        words("cash.fact.once", name=item_name(words, each), amount=words.signed(each.amount, "whole"), day=each.day)
        for each in shown
    )
    flows = outlook.daily.loc[days[0] : days[1], ["inflow", "outflow"]].sum()
    totals = (
        None
        if question.kinds or question.names
        else words("cash.coming.totals", inflow=flows["inflow"], outflow=flows["outflow"])
    )
    return lines(words(f"cash.coming.{lead}", start=days[0], end=days[1]), *(f"• {each}" for each in rows), totals)


def _earlier_gap(turn: Turn, outlook: "Outlook", day: date) -> str | None:
    """A yes for March must not hide a shortfall in February."""
    from bot.views.cash import headline

    is_earlier = outlook.shortfall and outlook.shortfall.start < day
    words = turn.case_of(turn.firm).cash_words
    return words("cash.but_earlier", headline=headline(words, outlook)) if is_earlier else None
