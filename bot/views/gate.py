"""Objections to a what-if, the three maxima, and how a bank will see the firm."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.whatif.engine import WhatIf
from bot.views.case import Case, lines, paragraphs
from bot.views.figures import reasons_text, written
from bot.views.findings import message, title
from bot.views.lender.yardsticks import yardsticks
from bot.views.standing import is_in_trouble
from rules.advice import assess
from rules.gate import Maximum, Objection, OverMaximum, SpendsReserve


def objection_text(case: Case, run: WhatIf) -> str | None:
    return _worded(case, case.gate.objection(run))


def step_objections(case: Case, runs: Sequence[WhatIf]) -> list[str | None]:
    """A ban stands through a scenario, but each step's size is judged on the firm as the steps before it left it."""
    texts = []
    for run in runs:
        gate = case.gate
        if run.before and run.before.result != case.result:
            later = assess(replace(case.gate.situation, result=run.before.result, zone=None), case.rules).gate
            gate = replace(later, forbidden=gate.forbidden)
        texts.append(_worded(case, gate.objection(run)))
    return texts


def _worded(case: Case, objection: Objection | None) -> str | None:
    words = case.words
    if isinstance(objection, OverMaximum):
        most = objection.maximum
        return words("view.advice.over_maximum", maximum=most.value, limit=_limit(case, most))
    if isinstance(objection, SpendsReserve):
        return words("view.advice.spends_reserve", free=objection.free)
    if objection is None:
        return None
    return words("view.advice.ruled_out", title=title(words, objection), text=message(case, objection))


def _limit(case: Case, most: Maximum) -> str:
    words, key = case.words, f"view.ceiling.{most.limited_by}"
    if most.ban:
        return f"{title(words, most.ban)}. {message(case, most.ban)}"
    if not words.has(key):
        return words("view.ceiling.other", id=most.limited_by)
    names = ("distributable_profit", "payroll_reserve", "trade_capital", "self_funding", "free_cash")
    return words(key, **{name: case.result[name] for name in names})


def maximum_text(case: Case, of: str) -> str | None:
    if (most := case.gate.maximum(of)) is None:
        return None
    words = case.words
    unlimited = most.limited_by == "growth_beyond_cash"
    head = words(f"view.maximum.{'unlimited' if unlimited else of if most.value else f'no_{of}'}", value=most.value)
    lawful = case.result["distributable_profit"]
    law = (
        of == "dividend"
        and lawful
        and most.limited_by not in ("dividend_law", "dividend_development")
        and not is_in_trouble(case)
    )
    return lines(head, _limit(case, most), words("view.maximum.lawful", value=lawful) if law else None)


def bank_view(case: Case) -> str:
    words, result, most = case.words, case.result, case.gate.maximum("loan")
    rows, passed = [], []
    for each in yardsticks(case):
        if (is_met := each.is_met(result)) is None:
            continue
        figure, note = each.figure, result.note(each.figure)
        key = "view.advice.bank_at_most" if each.is_ceiling else "view.advice.bank_at_least"
        value = f"{written(words, figure, result[figure])} ({words(key, limit=written(words, figure, each.limit))})"
        shown = reasons_text(words, note) if note and not note.defined else value
        rows.append(f"{'✅' if is_met else '❌'} {words.name(figure)}: {shown}")
        passed.append(is_met)
    outlook = _outlook(most, all(passed)) if most else "unknown"
    head = lines(words("view.advice.bank", period=case.period), words(f"view.advice.bank_{outlook}"))
    return paragraphs(head, maximum_text(case, "loan"), lines(*rows), words("view.advice.bank_caveat"))


def _outlook(most: Maximum, meets_yardsticks: bool) -> str:
    return "poor" if most.ban else "good" if most.value and meets_yardsticks else "mixed"
