"""A message whose numbers propose nothing: it is priced only if the owner then says so."""

import re
from collections.abc import Sequence
from dataclasses import replace

from analytics.text import fold
from bot.dialog.core.turn import Turn
from bot.dialog.free_text import answers, doubts
from bot.dialog.free_text.message import Message
from bot.dialog.free_text.outcome import Outcome
from bot.dialog.intake import key_figures
from bot.questions.agreement import GIST
from bot.questions.gist import REMARK, SEVERAL, SOLVE, chances
from bot.questions.quantities import find_quantities
from bot.questions.request import Doubt, Told
from bot.questions.sentence import Number, read_sentence
from bot.questions.stance import Stance, is_a_story, read_stance
from bot.questions.stated import stated_figures
from bot.questions.understanding import LONGEST_QUESTION, understand
from bot.views.case import lines

_ADOPTED = "as_ours"
_MOSTLY = 0.5


def stance_of(turn: Turn, text: str, told: Told) -> Stance:
    if _ADOPTED in told or turn.state.typing or len(text) > LONGEST_QUESTION:
        return Stance(text)
    stance, found = read_stance(text, turn.today.year), chances(read_sentence(text))
    if stance.background and not stance.is_of_the_past and max(found[SEVERAL], found[SOLVE]) > _MOSTLY:
        return Stance(text)  # what was set aside is the other half
    return Stance(text) if stance.remark == "past" and _is_about_our_figures(text) else stance


def doubt(remark: str) -> Doubt:
    return Doubt(_ADOPTED, f"remark_{remark}", [_ADOPTED])


def require_no_story(text: str, told: Told) -> None:
    message = Message(text, told)
    is_story = chances(message.sentence)[REMARK] > _MOSTLY or (
        not message.is_no_remark and is_a_story(text[:LONGEST_QUESTION])
    )
    if is_story and not {_ADOPTED, GIST} & told.keys():
        raise doubt("story")


def answer(turn: Turn, text: str, told: Told, remark: str) -> Outcome:
    if remark == "meaning":
        question = understand(re.sub(r"\bx(?:amount|pct|days|years?|num)\b", "", find_quantities(text)[0]))
        if question.intent == "define":
            return answers.answer_question(turn, replace(question, quantities=[]))
    return doubts.ask(turn, text, told, doubt(remark))


def checks_the_past(text: str) -> bool:
    """ "Did wages really rise by 11 % in 2025?" asks for the real change, and supposes none."""
    meanings = read_sentence(text[:LONGEST_QUESTION]).meanings()
    is_recalled = re.search(r"^did\b|\b(?:vzrostl|klesl|stoupl|narostl|spadl|zvedl|rostl)[aoyi]?\b", fold(text))
    is_dated = "year" in meanings or re.search(r"\bv?loni\b|last year", fold(text))
    return (
        bool(is_recalled and is_dated)
        and "?" in text
        and "percent" in meanings
        and not meanings & {"suppose", "why", "above", "below"}
    )


def _is_about_our_figures(text: str) -> bool:
    """The statements hold the past, so it may be asked about, or typed in."""
    meanings = read_sentence(text).meanings()
    is_asked = "why" in meanings or ("?" in text and meanings & {"above", "below"} and "move" not in meanings)
    return bool(is_asked) or checks_the_past(text) or len(stated_figures(text, key_figures.KEY_FIGURES)) > 1


def name_the_base_year(turn: Turn, first_reply: int) -> None:
    """A what-if about next year is still priced on the last one."""
    _add_line(turn, first_reply, turn.words("chat.from_base_year", period=turn.case().period))


def name_background(turn: Turn, first_reply: int, numbers: Sequence[Number]) -> None:
    """No number is left out in silence."""
    if numbers and first_reply < len(turn.replies):
        shown = [doubts.number_text(turn.words, each) for each in numbers]
        _add_line(turn, first_reply, turn.words("chat.background", numbers=turn.words.listed(shown)))


def _add_line(turn: Turn, place: int, line: str) -> None:
    turn.replies[place] = replace(turn.replies[place], text=lines(turn.replies[place].text, line))
