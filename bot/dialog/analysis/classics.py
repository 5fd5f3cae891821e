"""Beaver's profile, and Argenti's questionnaire. Its answers are not kept."""

import re

from analytics.classics import ARGENTI_ASKED
from analytics.text import fold
from bot.dialog.core import routes as to
from bot.dialog.core.route import Target
from bot.dialog.core.turn import Turn
from bot.views.classics import argenti_questions, argenti_text, beaver_text

_NAMES = {"beaver": to.beaver(), "argenti": to.argenti()}
_NONE = ("0", "nic", "zadne", "zadny", "zadna", "ne", "none", "no", "nothing")


def named_in(text: str) -> Target | None:
    return next((target for name, target in _NAMES.items() if re.search(rf"\b{name}", fold(text))), None)


def beaver(turn: Turn) -> None:
    turn.show(beaver_text(turn.case()), turn.button(to.argenti()))


def argenti(turn: Turn) -> None:
    turn.ask(argenti_questions(turn.case()), to.type_argenti(), turn.button(to.argenti_none()))


def argenti_none(turn: Turn) -> None:
    type_argenti(turn, _NONE[0])


def type_argenti(turn: Turn, text: str) -> None:
    by_number = {str(number): name for number, name in enumerate(ARGENTI_ASKED, 1)}
    typed = [] if fold(text).strip(" .") in _NONE else re.split(r"(?:[\s,;.]|\ba\b|\band\b)+", text.strip(" ."))
    if any(each not in by_number for each in typed):
        raise turn.unreadable(text, "numbers")
    turn.show(argenti_text(turn.case(), {by_number[each] for each in typed}), turn.button(to.argenti(), "again"))
