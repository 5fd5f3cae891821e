"""The owner's answer to a doubt, with which the message is read again."""

import re

from analytics.problems import Refusal
from analytics.projection.drivers import DRIVERS
from analytics.text import fold
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.dialog.free_text import doubts, plan
from bot.dialog.free_text.follow_ups import adds_a_size
from bot.dialog.free_text.reading import read_again, reply_to
from bot.questions.days import day_in
from bot.questions.request import Doubt
from bot.questions.sentence import read_sentence
from bot.questions.understanding import LONGEST_QUESTION

_LONGEST_DETAIL = 100


def _read_with(turn: Turn, key: str, answer: str) -> None:
    if (last := turn.state.last) is None or not last.said:
        raise Stale
    read_again(turn, last.said, {**last.told, key: answer})


def pick_reading(turn: Turn, token: int, key: str, choice: str) -> None:
    last = turn.state.last
    if last is None or last.token != token or not turn.words.has(f"chat.choice.{choice}"):
        raise Stale
    _read_with(turn, key, choice)


def type_detail(turn: Turn, text: str, key: str, unit: str, choices: tuple[str, ...]) -> None:
    """Anything that is no answer is taken as a new message."""
    if len(text) > _LONGEST_DETAIL:
        reply_to(turn, text)
        return
    typed = fold(text).strip(" .!")
    named = [each for each in choices if len(typed) > 2 and typed in fold(turn.words(f"chat.choice.{each}"))]
    currencies = {number.quantity.currency for number in read_sentence(text).numbers}
    if len(typed.split()) <= 4 and currencies - {"", turn.firm.statement.currency if turn.current else "CZK"}:
        raise Refusal("foreign_amount")
    if len(named) == 1:
        _read_with(turn, key, named[0])
    elif unit == "day" and (day := day_in(text, turn.today)):
        _read_with(turn, key, day.isoformat())
    elif unit and unit != "day" and (value := doubts.typed_detail(text, unit, key)) is not None:
        _read_with(turn, key, value)
    elif unit and adds_a_size(text) and (last := turn.state.last) and last.said:
        read_again(turn, f"{last.said.rstrip(' ?.!')}, {text}", last.told)
    elif len(typed.split()) > 1:
        reply_to(turn, text)
    else:
        raise turn.unreadable(
            text,
            {"amount": "money", "pct": "percent", "days": "days", "day": "day"}.get(unit, "number")
            if unit
            else "choice",
        )


def type_driver(turn: Turn, text: str, driver: str) -> None:
    """Anything that is no value for it is taken as a new message."""
    if not re.search(r"\d", text) and len(text.split()) > 2:
        reply_to(turn, text)
        return
    told = {"plan.driver": one_of(driver, DRIVERS)}
    try:
        if plan.about_plan(turn, text[:LONGEST_QUESTION], told) is None:
            raise turn.unreadable(text, DRIVERS[driver].unit)
    except Doubt as doubt:
        if not doubt.key:
            raise turn.unreadable(text, DRIVERS[driver].unit) from None
        doubts.ask(turn, text, told, doubt)
