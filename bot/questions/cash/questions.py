"""What a clause asks about coming cash."""

import re
from dataclasses import replace

from bot.questions.cash.clauses import Clause
from bot.questions.cash.invoices import names_in
from bot.questions.cash.request import CashQuestion, Context
from bot.questions.queries import figures_in
from bot.questions.sentence import read_sentence

_HORIZON = 93  # days


def sized_question(clause: Clause, context: Context) -> CashQuestion | None:
    """One whose amount is a level or a payment already known, and no new one."""
    if (amount := clause.amount(context.currency)) is None or not context.has_outlook or clause.says("watch", "profit"):
        return None
    if clause.says("counts") and context.is_at_hand:
        return CashQuestion("listed", tuple(clause.kinds), clause.time)
    is_of_the_bank = context.is_at_hand or clause.times or clause.says("account")
    if (
        clause.says("floor")
        and is_of_the_bank
        and not figures_in(read_sentence(clause.without("cash").without("account").text))
    ):
        is_on_a_day = any(each.is_day for each in clause.times) and not clause.says("until")
        return CashQuestion("balance" if is_on_a_day else "below", time=clause.time, level=amount)
    kinds = tuple(clause.kinds)
    return (
        CashQuestion("cover", kinds, clause.time)
        if kinds and re.search(r"\b(?:tech|tu|ten|the|those) (?:\w+ )?xamount", clause.text)
        else None
    )


def is_the_horizon(clause: Clause) -> bool:
    are_weeks = all(each.kind == "days" and each.value <= _HORIZON for each in clause.sizes)
    return are_weeks and not clause.says("lever", "decision", "late", "sooner", "terms")


def _kinds(clause: Clause) -> tuple[str, ...]:
    return tuple(each for each in clause.kinds if each != "loan")


def question(clause: Clause, context: Context, *, is_asked: bool) -> CashQuestion | None:
    """Without a statement, a question that names no time is left to the annual figures."""
    time, kinds, is_of_money = clause.time, _kinds(clause), clause.says("cash", "account")
    is_ahead = bool(time) or clause.says("coming") or context.has_outlook
    is_of_the_gap = is_asked and context.is_at_hand and clause.says("gap")
    if context.has_outlook and (clause.says("bridge") or (is_of_the_gap and not clause.says("runs_out"))):
        return CashQuestion("bridge")
    if context.is_at_hand and is_asked and not clause.sizes and clause.says("how_much") and clause.says("spare"):
        return CashQuestion("spare")
    if context.is_at_hand and clause.says("remove"):
        return CashQuestion("items")
    if context.is_at_hand and context.invoices and is_asked and clause.says("overdue"):
        return CashQuestion("overdue")
    names = tuple(name for each in names_in(clause, context.invoices) for name in each)
    if context.is_at_hand and is_asked and (clause.says("items", "counts") or (names and not is_of_money)):
        is_until = time is not None and clause.says_before_time("until", 0)
        span = replace(time, start=context.today) if time and is_until else time
        return CashQuestion("listed", tuple(clause.kinds), span, names=names)
    if clause.says("profit", "lever", "decision") and not clause.says("runs_out"):
        return None
    is_had = re.search(r"\b(?:mit|mam|mame)\b.* na ", clause.text)
    if kinds and is_ahead and (is_had or clause.says("enough", "has_for", "afford")):
        return CashQuestion("cover", kinds, time)
    if kinds and context.has_outlook and is_asked and (time or clause.says("coming") or context.is_at_hand):
        return CashQuestion("listed" if clause.says("how_much") and not is_of_money else "cover", kinds, time)
    is_level = (is_of_money or (context.is_at_hand and time and time.is_day)) and not clause.says("enough", "runs_out")
    if time and is_asked and (is_level or clause.says("left")):
        return CashQuestion("balance", time=time)
    is_coming = bool(time) or clause.says("coming") or bool(clause.sizes)
    is_worried = clause.says("enough", "runs_out") and (
        is_of_money or context.is_at_hand or (context.has_outlook and (time or clause.says("runs_out")))
    )
    is_named = clause.says("outlook") and (
        is_of_money or context.has_outlook or bool(clause.sizes) or len(clause.text.split()) < 3
    )
    is_coming_money = (is_of_money or clause.says("cash_flow") or (context.is_at_hand and time)) and is_coming
    if is_named or (is_worried and is_ahead) or (is_coming_money and is_asked):
        return CashQuestion("outlook", time=time)
    return None
