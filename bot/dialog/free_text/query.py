"""Answering a query about the firm's figures."""

from dataclasses import replace
from decimal import Decimal

from analytics.catalogue import CATALOGUE
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text import answers
from bot.dialog.free_text.outcome import Outcome
from bot.dialog.free_text.query_text import query_text, results_for
from bot.questions.queries import figures_in, read_query
from bot.questions.request import Doubt, Query, Told
from bot.questions.sentence import Sentence
from bot.questions.understanding import Question, technical_figures
from bot.records.state import LastQuestion
from bot.views.figures import FIGURE_IDS

_TRUER_IN_EVERYDAY_WORDS = {"invested", "net_debt", "prior_years_result", "interest_rate"}


def answer_query(turn: Turn, sentence: Sentence, question: Question, told: Told) -> Outcome | None:
    """None when the message is no query, or asks for a cause, a definition or advice."""
    meanings = sentence.meanings()
    explains = (
        question.intent in ("why", "define", "advice")
        and not meanings & {"compare", "above", "below"}
        and not ("how_much" in meanings and "why" not in meanings)
    )
    explains = explains or (
        question.intent in ("define", "advice")
        and question.says(question.intent)
        and not meanings & {"how_much", "size", "year"}
    )
    with_peers = "year" not in meanings and (question.says("compare") or "peers" in meanings)
    with_peers = with_peers and (question.intent != "value" or bool(meanings & {"peers", "competitor"}))
    if (
        not turn.has_figures
        or explains
        or with_peers
        or meanings & {"why", "worry"}
        or (question.says("off_topic") and question.intent == "unknown")
    ):
        return None
    case, everyday = turn.case(), figures_in(sentence)
    technical = [answers.truer(question, each) for each in technical_figures(question, everyday)]
    technical = (
        []
        if (len(everyday) > 1 and set(technical) <= set(everyday)) or _TRUER_IN_EVERYDAY_WORDS & {*everyday}
        else technical
    )
    if technical == ["cash_change"] and "cash" in everyday:  # "did cash fall or rise?" is about the balance
        technical = []
    years = [period.end.year for period in case.analysis.statement.periods if period.end <= case.result.period.end]
    query = read_query(sentence, technical, years, turn.today.year)
    if query is None or (question.intent in ("unknown", "overview", "whatif") and not _surely_asks(query, meanings)):
        return None
    if query.years and min(query.years) > years[-1] and min(query.years) >= turn.today.year and not turn.is_sole_trader:
        turn.open(to.forecast())
        return Outcome("plan", ["forecast"])
    if query.operation == "per_head" and not results_for(case, query.years)[-1]["employees"]:
        if "employees" not in told:
            raise Doubt("employees", "headcount", unit="num")
        query = replace(query, people=Decimal(told["employees"]))
    topics = tuple(figure for figure in query.figures if figure in FIGURE_IDS)
    intent = "compare" if query.operation == "years" else "value"
    year = query.years[-1] if len(query.years) == 1 else None
    turn.state = replace(turn.state, last=LastQuestion("value", topics, year=year) if topics else None)
    turn.extend_trail(to.menu().button_data(0))
    if (
        query == Query("value", list(topics[:1]), query.years)
        and len(query.years) <= 1
        and topics[0] in CATALOGUE
        and technical
    ):
        answers.show_value(turn, topics[0], year)
    else:
        explain = turn.button(to.cause(topics[0])) if topics and not query.years else None
        turn.show(query_text(case, query), explain)
    return Outcome(intent, topics)


def _surely_asks(query: Query, meanings: set[str]) -> bool:
    asks = meanings & {"how_much", "how_long"} or ("what" in meanings and "must" not in meanings)
    return query.operation != "value" or bool(query.limit or query.years or query.per or asks)
