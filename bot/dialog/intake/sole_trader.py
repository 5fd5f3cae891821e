"""A sole trader's own firm, and the four figures that its health is judged by."""

import re
from dataclasses import replace
from datetime import date
from itertools import takewhile

from analytics.statements.layouts import FIGURES
from analytics.statements.model import Figure, Part, Period, Statement
from analytics.statements.personal import trade_figures
from analytics.text import fold
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.core.typed_values import typed_total
from bot.dialog.intake import queue
from bot.questions.cash.clauses import clauses, whole
from bot.records.firm import figures_text
from bot.records.state import PendingStatement
from bot.views.case import paragraphs

_ASKED = ("sales", "expenses", "cash", "liabilities")
_NAMED = {
    "sales": r"prij[em]|trzb|obrat|income|revenue|sales|turnover",
    "expenses": r"vydaj|naklad|expens|costs",
    "cash": r"na uct|penize|hotovost|cash|in the bank",
    "liabilities": r"dluh|dluzim|debt",
}
_FLOWS, _UNKNOWN = _ASKED[:2], "?"


def declare(turn: Turn) -> None:
    """A firm that has a company's statements stays as it is, and the trade becomes another."""
    own = [each for each in (turn.current, *turn.firms) if each and each.is_own]
    firm = next((each for each in own if each.is_sole_trader or not each.has_figures), None) or turn.new_firm()
    figures = figures_text(replace(firm.statement, is_personal=True))
    turn.firm = replace(firm, name=firm.name or turn.words("cash.trader.name"), figures=figures)


def stated(turn: Turn, text: str) -> tuple[str, ...]:
    """The first answers, where a message names them: income, and then as many as follow without a gap."""
    amounts = {
        item: str(clause.sizes[0].value * (12 if clause.says("monthly") and item in _FLOWS else 1))
        for clause in clauses(whole(re.sub(r"\b20\d\d\b", "", text), turn.today))
        for item, named in _NAMED.items()
        if re.search(named, clause.text) and [each.unit for each in clause.sizes] == ["money"] and not clause.times
    }
    return tuple(amounts[each] for each in takewhile(amounts.__contains__, _ASKED))


def welcome(turn: Turn, text: str = "") -> None:
    declare(turn)
    if turn.attended and (answers := stated(turn, text)):
        turn.say(turn.words("cash.trader.welcome"))
        ask_year(turn, answers)
    else:
        greeting = paragraphs(turn.words("cash.trader.welcome"), turn.words("cash.trader.no_scores"))
        turn.show(greeting, *turn.buttons(to.type_trade(), to.cash(), to.receivables(), to.levers()))


def type_trade(turn: Turn) -> None:
    declare(turn)
    ask_year(turn, ())


def ask_year(turn: Turn, answers: tuple[str, ...]) -> None:
    turn.ask(turn.words("cash.trader.ask_year"), to.type_trade_figure(0, answers))


def type_figure(turn: Turn, text: str, year: int, answers: tuple[str, ...]) -> None:
    if not answers and len(several := stated(turn, text)) > 1:
        answers = several
        if not year:
            ask_year(turn, answers)
            return
    elif not year:
        plain = fold(text).strip(" .")
        year = {"loni": turn.today.year - 1, "last year": turn.today.year - 1, "letos": turn.today.year}.get(plain, 0)
        if not 2000 <= (year := int(plain) if re.fullmatch(r"\d{4}", plain) else year) <= turn.today.year:
            raise turn.unreadable(text, "year")
    elif answers and re.fullmatch(r"nevim|unknown|(i )?don'?t know|\?", fold(text).strip(" .")):
        answers = (*answers, _UNKNOWN)
    else:
        answers = (*answers, str(typed_total(turn, text)))
    if len(answers) < len(_ASKED):
        prompt = turn.words(f"cash.trader.ask_{_ASKED[len(answers)]}", year=str(year))
        turn.ask(prompt, to.type_trade_figure(year, answers))
        return
    known = {item: float(each) for item, each in zip(_ASKED, answers, strict=True) if each != _UNKNOWN}
    figures, end = trade_figures(known.pop("sales"), known.pop("expenses", None)) | known, date(year, 12, 31)
    part = Part(FIGURES, {item: Figure(value, how="typed") for item, value in figures.items()}, filed=end)
    statement = Statement(periods=(Period(end, 12, {FIGURES: part}, is_stated=True),), is_personal=True)
    queue.add(turn, PendingStatement(turn.next_number(), statement, turn.firm.number))
