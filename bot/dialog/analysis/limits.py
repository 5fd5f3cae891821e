"""How far the firm can go, and whether it can pay its debts."""

from bot.dialog.core import routes as to
from bot.dialog.core.route import one_of
from bot.dialog.core.turn import Turn
from bot.dialog.core.unseen import invite
from bot.views.case import paragraphs
from bot.views.gate import maximum_text
from bot.views.solvency import gap_by_the_bank, solvency_text
from rules.model import MAXIMA


def maxima(turn: Turn, of: str | None = None) -> None:
    case = turn.case()
    shown = [one_of(of, MAXIMA)] if of else MAXIMA
    texts = [maximum_text(case, each) or case.words(f"view.maximum.unknown_{each}") for each in shown]
    possible = [each for each in shown if (most := case.gate.maximum(each)) and most.value]
    levers = [turn.link(case.words(f"lever.{each}.name"), to.lever(each)) for each in possible]
    dated = case.words("view.maximum.dated", period=case.period)
    note = dated if of == "volume" else f"{dated} {case.words('view.maximum.approved')}"
    turn.show(paragraphs(*texts, note), *levers)


def solvency(turn: Turn) -> None:
    if turn.current and not turn.has_figures and (by_the_bank := gap_by_the_bank(turn.case_of(turn.firm))):
        turn.show(paragraphs(by_the_bank, turn.words("view.solvency.indication")), turn.button(to.cash()))
        return
    case = turn.case()
    wanted = "overdue_liabilities" if case.result["debts_due"] is None else None
    if case.result["coverage_gap"] and case.result["undrawn_overdraft"] is None:
        wanted = "overdraft_limit"
    question: str | None
    if wanted and turn.attended:
        question, answers = invite(turn, case, wanted)
    else:
        question, answers = wanted and case.words("view.standing.setting", item=wanted, flag=wanted), []
    turn.show(paragraphs(solvency_text(case), question), *answers, *turn.buttons(to.advice(), to.cash()))
