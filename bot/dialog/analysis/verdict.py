"""The verdict, and the scores behind it."""

from datetime import date

from analytics.catalogue import HEADLINE_SCORES, SCORES
from bot.dialog.analysis.advice import lever_buttons
from bot.dialog.core import routes as to
from bot.dialog.core.route import one_of
from bot.dialog.core.turn import Turn
from bot.dialog.core.unseen import invite
from bot.views.case import lines, paragraphs
from bot.views.findings import SHOWN_LEVERS
from bot.views.sole_trader import health_text
from bot.views.standing import settings_note
from bot.views.verdict import (
    disagreement,
    meaning,
    missing_items,
    reliability_text,
    score_text,
    title_line,
    verdict_text,
)


def verdict(turn: Turn, end: date | None = None) -> None:
    case = turn.case(end)
    if case.firm.is_sole_trader:
        ways = (to.cash(), to.receivables(), to.levers(), to.type_trade(), to.scores(), to.menu())
        turn.say(health_text(case), *turn.buttons(*ways))
        return
    concerns = case.assessment.concerns
    can_ask = turn.attended and not end and not case.firm.is_sample
    item = next(iter(case.open_questions), None) if can_ask else None
    question, answers = invite(turn, case, item) if item else (None if turn.attended else settings_note(case), [])
    turn.say(
        paragraphs(verdict_text(case), question),
        *answers,
        turn.button(to.complete_figures()) if missing_items(case.analysis.latest) else None,
        *turn.buttons(to.advice(), to.scores()),
        *(lever_buttons(turn, concerns[0])[:SHOWN_LEVERS] if concerns and not end else ()),
        *turn.buttons(to.levers(), to.details(), to.reports()),
        turn.button(to.kinds()) if case.standing.kind else None,
        turn.button(to.menu()),
    )


def scores(turn: Turn) -> None:
    case = turn.case()
    words = case.words
    if case.firm.is_sole_trader:
        turn.show(words("cash.trader.no_scores"))
        return
    each_score = [score_text(case, score) for score in HEADLINE_SCORES]
    turn.show(
        paragraphs(lines(title_line(case), meaning(case)), disagreement(case), *each_score),
        turn.link(words("term.chart.scores"), to.chart("scores")),
        turn.link(words("term.chart.waterfall"), to.chart("waterfall")) if case.result.previous else None,
        *turn.buttons(to.reliability("in05"), to.plan()),
        turn.button(to.indicator_group("models"), "other_scores"),
    )


def reliability(turn: Turn, score: str) -> None:
    words = turn.words
    others = [turn.link(words.name(other), to.reliability(other)) for other in HEADLINE_SCORES if other != score]
    turn.show(lines(words.name(one_of(score, SCORES)), reliability_text(words, score)), *others)
