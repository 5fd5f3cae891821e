"""Inviting the owner to give a figure that no statement shows. They are as free to ask something else."""

from dataclasses import replace

from analytics.text import fold, is_ico
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.questions.quantities import read_value
from bot.records.messages import Button
from bot.records.state import OpenQuestion
from bot.views.case import Case
from bot.views.standing import question_text

NONE_AT_ALL = ("ne", "nic", "zadne", "zadny", "zadna", "nemame", "nemam", "nula", "no", "none", "nothing")
DO_NOT_KNOW = ("nevim", "netusim", "preskocit", "skip", "i do not know", "i don't know", "don't know")
_SELDOM_ZERO = ("overdraft_rate", "instalments")


def invite(turn: Turn, case: Case, item: str) -> tuple[str, list[Button]]:
    """The question, and the buttons to show under it."""
    end, text = case.result.period.end, f"❓ {question_text(case, item)}"
    buttons = [] if item in _SELDOM_ZERO else [turn.button(to.pick_unseen(end, item, True), "none_at_all")]
    buttons.append(turn.button(to.pick_unseen(end, item, False), "do_not_know"))
    awaited = to.type_unseen(end, item)
    turn.state = replace(
        turn.state, asking=OpenQuestion(awaited.name, awaited.arguments, case.firm.number, text, tuple(buttons))
    )
    return text, buttons


def is_invitation(question: OpenQuestion) -> bool:
    return question.route == to.type_unseen.name


def is_only_a_figure(text: str) -> bool:
    plain = fold(text).strip(" .!")
    if plain in NONE_AT_ALL + DO_NOT_KNOW:
        return True
    return not is_ico(plain) and any(read_value(text, kind) is not None for kind in ("amount", "pct"))
