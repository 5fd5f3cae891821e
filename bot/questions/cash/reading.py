"""From a message to its facts and its question. One that is not all understood is asked about, or left alone."""

import re
from dataclasses import replace
from datetime import date, timedelta

from analytics.cash.said import Pause
from analytics.text import fold
from bot.questions.cash.certainty import is_unsure
from bot.questions.cash.clauses import Clause, clauses, pieces, whole
from bot.questions.cash.invoices import lateness, names_in, with_numbers_marked
from bot.questions.cash.payments import Reader
from bot.questions.cash.questions import is_the_horizon, question, sized_question
from bot.questions.cash.regular import moved, resize
from bot.questions.cash.request import CashQuestion, CashRequest, Context, Fact, Lateness, Payment, Setting
from bot.questions.cash.settings import ROLES, setting
from bot.questions.days import MARK
from bot.questions.request import Doubt
from bot.questions.stance import names_a_subject

_LEAD_UP = timedelta(14)  # in which the causes of a day's fall lie


def read_cash(text: str, context: Context) -> CashRequest | None:
    """None for a message that is about something else."""
    try:
        message = whole(with_numbers_marked(text, context), context.today)
    except ValueError:
        if re.search(r"\d{3}|tis|mil|\dk\b", fold(text)) and context.has_outlook:
            raise Doubt("", "no_such_day") from None
        return None
    is_a_watch = message.says("watch") and message.says("floor", "runs_out")
    is_supposed = message.says("suppose") and not is_a_watch
    is_asked = ("?" in text or _opens_a_question(message)) and not (is_a_watch or message.says("record"))
    if context.is_at_hand and message.says("why") and message.says("runs_out", "falls"):
        if (time := message.time) is None:
            return CashRequest(question=CashQuestion("outlook"))
        lead_up = replace(time, start=time.start - _LEAD_UP) if time.is_day else time
        return CashRequest(question=CashQuestion("listed", time=lead_up))
    if context.is_at_hand and is_asked and message.says("holds_out"):  # its amount only names the receipt to wait for
        return CashRequest(question=CashQuestion("outlook", time=message.time))
    if message.says("pays_off") or (_is_past(message) and not message.says("suppose")):
        return None
    if message.says("agrees") and context.is_at_hand and not is_asked:
        return CashRequest(question=CashQuestion("outlook"))
    facts: list[Fact] = []
    asked, is_doubtful = None, False
    for place, clause in enumerate(clauses(message)):
        if is_asked and not (is_supposed and not facts) and (of_a_level := sized_question(clause, context)):
            asked = asked or of_a_level
            continue
        is_a_listing = context.is_at_hand and clause.says("items") and not is_supposed
        if is_a_listing and (is_asked or _opens_a_question(clause)) and not facts:
            if listing := question(clause, context, is_asked=True):
                asked = asked or listing
                continue
        found = _facts(Reader(text, clause, place, context), facts, is_tentative=is_supposed or is_asked)
        own = None if found and not is_asked else question(clause, context, is_asked=is_asked)
        if not found and clause.sizes and not (own and is_the_horizon(clause)):
            return _not_understood(text, message, context)
        facts += found
        is_doubtful = is_doubtful or any(
            is_unsure(clause, each, is_tentative=is_supposed or is_asked) for each in found[:1]
        )
        if not found or clause.says("enough", "runs_out") or (clause.kinds and isinstance(found[0], Lateness)):
            asked = asked or own
    if facts and (is_supposed or is_asked) and not context.has_outlook and not any(map(_is_balance, facts)):
        return None
    is_tried = is_asked and not all(map(_is_balance, facts)) and (asked is None or message.says("afford", "would"))
    is_supposed = (is_supposed or is_tried) and not any(_is_setting(each, "floor") for each in facts)
    if is_supposed and not facts and not (asked and asked.about == "bridge"):
        return _not_understood(text, message, context)
    request = CashRequest(tuple(facts), asked, is_supposed, message.says("sole_trader"), is_doubtful)
    return request if facts or asked or request.is_sole_trader else _not_understood(text, message, context)


def is_of_a_sole_trader(text: str) -> bool:
    return Clause(fold(text), (), ()).says("sole_trader")


def _opens_a_question(message: Clause) -> bool:
    """ "Co" also opens a relative clause, as in "všechno, co dluží"."""
    first, *others = [*pieces(message), message]
    is_first = Clause(" ".join(first.text.split()[:3]), (), ()).says("question", "relative")
    return is_first or any(each.says("question") for each in others)


def _is_past(message: Clause) -> bool:
    """By the words beside its day, or else beside its amount."""
    return message.piece_with(MARK if message.times else "xamount" if message.sizes else "").says("past")


def _not_understood(text: str, message: Clause, context: Context) -> CashRequest | None:
    """Beside the outlook, a day, a customer or a lone amount is most likely meant for it."""
    if message.says("sole_trader"):
        return CashRequest(is_sole_trader=True)
    is_for_the_levers = message.says("lever", "decision", "profit", "terms") or "xpct" in message.text
    if not context.is_at_hand or is_for_the_levers:
        return None
    if names := [name for each in names_in(message, context.invoices) for name in each]:
        raise Doubt("", "cash_customer", name=names[0])
    if message.says("unpaid") and message.times and not message.sizes and "?" not in text:
        raise Doubt("", "cash_no_such_item")
    if message.says("overdraft") and not message.sizes and "?" not in text:
        raise Doubt("", "overdraft_limit")
    is_lone = (amount := message.amount(context.currency)) is not None and "?" not in text and not names_a_subject(text)
    if is_lone and all(each.start == context.today for each in message.times):
        raise Doubt("role", "cash_role", [*ROLES, "money_out", "money_in"], amount=amount)
    if "xamount" in message.text and any(each.is_day for each in message.times):
        raise Doubt("", "cash_unclear")
    return None


def _facts(reader: Reader, before: list[Fact], *, is_tentative: bool) -> list[Fact]:
    clause, context, earlier = reader.clause, reader.context, before[-1] if before else None
    if (
        fact := setting(clause, context)
        or _pause(clause)
        or moved(clause, context)
        or resize(clause, context)
        or lateness(clause, earlier, reader.place, context)
    ):
        return [fact]
    reader = replace(reader, earlier=earlier if isinstance(earlier, Payment) else None)
    return list(reader.payments(is_tentative=is_tentative))


def _is_setting(fact: Fact, name: str) -> bool:
    return isinstance(fact, Setting) and fact.name == name


def _is_balance(fact: Fact) -> bool:
    return _is_setting(fact, "balance")


def _pause(clause: Clause) -> Pause | None:
    says_none = clause.says("nothing_invoiced") or (clause.says("invoicing") and clause.says("nothing"))
    if clause.sizes or not says_none or not 0 < len(times := clause.times) <= 3:
        return None
    is_until = len(times) == 1 and clause.says_before_time("until", 0)
    if len(times) == 1 and not is_until and (times[0].is_day or clause.says_before_time("since", 0)):
        raise Doubt("", "pause_end")
    return Pause(date.min if is_until else min(each.start for each in times), max(each.end for each in times))
