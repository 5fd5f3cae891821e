"""From a question's intent to the screen that answers it."""

import re
from collections.abc import Callable
from dataclasses import replace

from analytics.catalogue import CATALOGUE, SCORES
from analytics.problems import Refusal
from analytics.whatif.levers import LEVERS
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text import periods, targets
from bot.dialog.free_text.outcome import ANSWERED, ASKS, DECLINED, Outcome
from bot.dialog.free_text.query_text import results_for
from bot.dialog.whatifs.drafts import new_draft, open_draft
from bot.questions.understanding import LEVER_FIGURES, Question, figure_named
from bot.records.state import LastQuestion
from bot.reports import FORMATS
from bot.views.case import lines
from bot.views.figures import FIGURE_IDS
from bot.views.gate import bank_view

_MOST_SUGGESTIONS = 4
_WORTH_A_DEFAULT = ("skonto", "factoring", "collection", "inventory", "refinance", "repay", "dividend")
_CHARTED = {"sales", "costs", "net_income", "cash"}
_TRUER = {
    "operating_cash_flow": "cash_from_operations",
    "derived_operating_cash_flow": "cash_from_operations",
    "payable_days": "supplier_days",
    "inventory_days": "stock_days",
    "receivable_days": "customer_days",
}


def answer_question(turn: Turn, question: Question) -> Outcome:
    if question.intent == "alert" and not (question.says("alert") or question.follows):
        question = replace(question, intent="unknown", near=question.topics, topics=[])  # none is set on a guess
    if question.intent != "unknown":
        _remember(turn, question)
    turn.extend_trail(to.menu().button_data(0))
    if turn.current and question.intent != "unknown":
        currencies = {quantity.currency for quantity in question.quantities}
        if currencies - {"", turn.firm.statement.currency}:
            raise Refusal("foreign_amount")
    _ANSWERS[question.intent](turn, question)
    asks = turn.replies[-1].asks or question.doubtful or (question.intent == "unknown" and question.near)
    return Outcome(
        question.intent, question.topics, ASKS if asks else DECLINED if question.intent == "unknown" else ANSWERED
    )


def _remember(turn: Turn, question: Question) -> None:
    """What was said about a subject carries over while the subject stays."""
    last, topics = turn.state.last, tuple(question.topics)
    if last and last.topics[:1] == topics[:1]:
        last = replace(last, intent=question.intent, topics=topics)
    else:
        last = LastQuestion(question.intent, topics)
    turn.state = replace(turn.state, last=last)


def explain_named(turn: Turn, text: str) -> None:
    if figure := figure_named(text):
        turn.open(to.explain(figure))
    else:
        turn.show(turn.words("chat.explain_what"), turn.button(to.details()))


def _overview(turn: Turn, question: Question) -> None:
    if period := periods.asked_about(turn, question):
        turn.open(to.verdict(period.end))


def _about_figure(turn: Turn, question: Question) -> None:
    figure = truer(question, LEVER_FIGURES.get(question.topics[0], question.topics[0]))
    if figure not in FIGURE_IDS:
        _define(turn, question)
    elif period := periods.asked_about(turn, question):
        if question.intent == "value":
            show_value(turn, figure, period.end.year if period.end else None)
        else:
            turn.open(to.cause(figure, period.end))


def truer(question: Question, figure: str) -> str:
    """An owner who asks in everyday words wants the truer figure; one who names the textbook ratio gets that."""
    names_the_ratio = re.search(
        r"obrat|turnover|dob\w* (splac|inkas)|(payable|receivable|inventory) days|odvoz|derived", question.text
    )
    return figure if names_the_ratio else _TRUER.get(figure, figure)


def show_value(turn: Turn, figure: str, year: int | None) -> None:
    case = turn.case()
    end = results_for(case, [year])[0].period.end if year else None
    if figure == "payroll_cover" and turn.case(end).result[figure] is None:
        turn.say(turn.words("problem.figure_missing", item="personnel_costs"))
        figure = "cash"
    turn.open(to.value(figure, end))


def _unsized_whatif(turn: Turn, question: Question) -> None:
    """For a lever named without a size: one that is only guessed at is offered, and a size that matters is asked."""
    lever, words = question.topics[0], turn.words
    if lever not in LEVERS and question.doubtful:
        turn.state = replace(turn.state, last=None)
        turn.show(words("chat.doubt.subject"), turn.button(to.levers()), turn.button(to.stress()))
    elif lever not in LEVERS:
        turn.open(to.stress())
    elif question.doubtful:
        turn.state = replace(turn.state, last=None)
        offer = turn.link(words(f"lever.{lever}.name"), to.lever(lever))
        turn.show(lines(words("chat.is_it_this"), words(f"chat.about.{lever}")), offer, turn.button(to.levers()))
    elif lever in _WORTH_A_DEFAULT:
        open_draft(turn, lever, {})
    else:
        turn.open(to.ask_option(new_draft(turn, lever, {}), next(iter(LEVERS[lever].options))))


def _define(turn: Turn, question: Question) -> None:
    topic = question.topics[0]
    if topic in SCORES and question.says("reliability"):
        turn.open(to.reliability(topic))
    elif topic in FIGURE_IDS:
        turn.open(to.explain(topic))
    else:
        calculate = turn.button(to.lever(topic) if topic in LEVERS else to.stress(), "calculate")
        turn.show(turn.words(f"chat.about.{topic}"), calculate)


def _advice(turn: Turn, question: Question) -> None:
    topic, years = next(iter(question.topics), None), question.all_of("year")
    if topic == "cash" and question.says("cash_need"):
        turn.open(to.financing(int(abs(question.all_of("amount")[0]))))
    elif question.says("insolvency"):
        turn.open(to.solvency())
    elif topic is None and years and max(years) < turn.today.year:
        _overview(turn, question)
    elif topic == "loan":
        loan = turn.link(turn.words("lever.loan.name"), to.lever("loan"))
        turn.show(bank_view(turn.case()), loan, turn.button(to.pack()))
    elif topic in LEVERS and topic not in LEVER_FIGURES:
        open_draft(turn, topic, {})
    elif topic and topic != "stress":
        turn.open(to.improve(LEVER_FIGURES.get(topic, topic)))
    else:
        turn.open(to.advice())


def _report(turn: Turn, question: Question) -> None:
    kind = next((kind for kind in FORMATS if question.says(kind)), None)
    if kind and turn.attended:
        turn.open(to.report(kind))
    elif question.says("picture") and turn.attended and _CHARTED & set(question.topics):
        turn.open(to.chart("business"))
    else:
        turn.open(to.charts() if question.says("picture") else to.reports())


def _compare(turn: Turn, question: Question) -> None:
    turn.open(to.compare(next((topic for topic in question.topics if topic in CATALOGUE), None)))


def _unknown(turn: Turn, question: Question) -> None:
    words, near = turn.words, []
    for topic in question.near[:_MOST_SUGGESTIONS]:
        if topic in LEVERS:
            near.append(turn.link(words(f"lever.{topic}.name"), to.lever(topic)))
        elif topic != "stress":
            near.append(turn.link(words.name(topic), to.value(topic)))
    usual = [
        turn.button(to.verdict(), "ask_verdict"),
        turn.button(to.advice(), "ask_advice"),
        turn.button(to.levers(), "ask_levers"),
    ]
    turn.say(words("chat.unsure" if near else "chat.unknown"), *(near or usual), turn.button(to.help()))


_ANSWERS: dict[str, Callable[[Turn, Question], None]] = {
    "overview": _overview,
    "value": _about_figure,
    "why": _about_figure,
    "define": _define,
    "advice": _advice,
    "whatif": _unsized_whatif,
    "plan": targets.plan,
    "compare": _compare,
    "report": _report,
    "alert": targets.alert,
    "unknown": _unknown,
}
