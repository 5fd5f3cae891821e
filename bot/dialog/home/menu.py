"""The welcome, the menu, help and cancelling."""

from dataclasses import replace

from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.records.messages import Button
from bot.views.case import firm_name, paragraphs


def ways_in(turn: Turn) -> list[Button]:
    typing = to.type_trade() if turn.is_sole_trader else to.type_figures()
    return turn.buttons(to.sample(), to.cash_sample(), to.how_to_upload(), typing)


def start(turn: Turn) -> None:
    resume = turn.button(to.verdict()) if turn.has_figures else None
    text = paragraphs(turn.words("chat.welcome"), turn.privacy_notice)
    turn.say(text, resume, *ways_in(turn), turn.button(to.language()))


def menu(turn: Turn) -> None:
    resume = turn.button(to.resume_intake()) if turn.state.pending else None
    if not turn.has_figures:
        firms = turn.button(to.firms()) if turn.firms else None
        others = turn.buttons(to.cash(), to.levers(), to.receivables(), to.settings(), to.help())
        turn.say(turn.words("chat.menu_empty"), resume, *ways_in(turn), firms, *others)
        return
    places = (
        *(to.verdict(), to.advice(), to.cash(), to.forecast(), to.levers(), to.plan(), to.receivables(), to.compare()),
        *(to.details(), to.charts(), to.reports(), to.alerts()),
        *(to.how_to_upload(), to.firms(), to.settings(), to.help()),
    )
    offered = (each for each in places if not (turn.is_sole_trader and each.screen in to.FOR_COMPANIES))
    turn.say(turn.words("chat.menu", name=firm_name(turn.words, turn.firm)), resume, *turn.buttons(*offered))


def help(turn: Turn) -> None:
    turn.show(turn.words("chat.help"))


def cancel(turn: Turn) -> None:
    turn.state = replace(turn.state, pending=(), paste=None, typing=None, confirming=None, waiting=None)
    turn.say(turn.words("chat.cancelled"), turn.button(to.menu()))
