"""Whether the firm may be insolvent: the coverage gap, and over-indebtedness. Both only as an indication."""

from datetime import timedelta

from analytics.problems import Refusal
from bot.views.case import Case, lines, paragraphs
from bot.views.findings import brief
from bot.views.standing import duties, is_in_trouble

_PRESUMED_ABLE = 0.1
_OUTLOOK = timedelta(weeks=8)
_SIGNS = ("negative_equity", "owner_loans_unseen", "financed_by_owners", "debts_dwarf_cash", "payables_overdue")


def solvency_text(case: Case) -> str:
    words, fired = case.words, case.assessment.fired
    signs = [each for each in case.assessment.concerns if each.rule.severity == "critical" or each.rule.id in _SIGNS]
    if is_in_trouble(case):
        answer = "may_be"
    else:
        answer = "unclear" if signs or "arrears_possible" in fired or case.result["equity"] is None else "no_sign"
    shown = [brief(case, each) for each in signs[:3] if each.rule.id != "cannot_pay_debts"]
    return paragraphs(
        words(f"view.solvency.{answer}", period=case.period),
        _coverage_gap(case),
        gap_by_the_bank(case),
        *shown,
        duties(case),
        words("view.solvency.indication"),
    )


def _coverage_gap(case: Case) -> str:
    words, result = case.words, case.result
    due, ratio = result["debts_due"], result["coverage_gap_ratio"]
    if ratio is None:
        return words("view.solvency.nothing_due" if due == 0 else "view.solvency.due_unknown")
    undrawn = result["undrawn_overdraft"]
    return lines(
        words(
            "view.solvency.gap",
            due=due,
            cash=result["cash"],
            undrawn=undrawn or 0,
            gap=result["coverage_gap"],
            ratio=ratio,
        ),
        words("view.solvency.presumed" if ratio < _PRESUMED_ABLE else "view.solvency.not_presumed"),
        words("view.solvency.same_day", day=result.period.end),
    )


def gap_by_the_bank(case: Case) -> str | None:
    """Today's gap, and whether the cash forecast closes it. The forecast pays every received invoice that is due."""
    try:
        outlook, words = case.outlook if case.firm.has_outlook else None, case.cash_words
    except Refusal:
        return None
    if outlook is None:
        return None
    listed = -sum(each.item.amount for each in outlook.bills if each.invoice.due < outlook.day)
    is_recent = case.firm.has_figures and outlook.day - case.result.period.end <= _OUTLOOK + timedelta(weeks=5)
    due = max(listed, (case.result["debts_due"] or 0) if is_recent else 0)
    if not due:
        return words(
            "cash.solvency.nothing_due" if case.firm.cash.bills else "cash.solvency.due_unknown", day=outlook.day
        )
    limit, then = outlook.said.overdraft or 0, outlook.day + _OUTLOOK
    funds = max(0, outlook.opening + limit)
    gap, later = max(0, due - funds), max(0, due - listed - outlook.at(then) - limit)
    today = words("cash.solvency.today", day=outlook.day, due=due, funds=funds, gap=gap, ratio=gap / due)
    if gap < _PRESUMED_ABLE * due:
        return lines(today, words("view.solvency.presumed"))
    ahead = words(
        "cash.solvency.closes" if later < _PRESUMED_ABLE * due else "cash.solvency.stays", day=then, gap=later
    )
    return lines(today, ahead, words("cash.is_rough") if outlook.is_rough else None)
