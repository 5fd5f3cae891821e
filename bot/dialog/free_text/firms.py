"""Which firm a message is about, for an owner who has several."""

import re
from dataclasses import replace

from analytics.text import LEGAL_FORM, fold
from bot.dialog.core.turn import Turn
from bot.dialog.free_text.outcome import DECLINED, Outcome
from bot.locales import bold
from bot.questions.lexicon import meanings_of
from bot.records.firm import Firm
from bot.views.case import firm_name, lines


def _stems(firm: Firm) -> set[str]:
    """The words of its name that mean nothing else, without the ending that Czech changes."""
    words = re.findall(r"[a-z]{3,}", re.sub(LEGAL_FORM, "", fold(firm.name or "")))
    return {
        word[: max(4, len(word) - 1)] for word in words if not meanings_of([word])[0] and not word.startswith("firm")
    }


def select_named(turn: Turn, text: str) -> None:
    """A firm that the message names becomes the one in view. A comparison is with it, not about it."""
    firms, words = [firm for firm in turn.firms if firm.has_figures], re.findall(r"[a-z]+", fold(text))
    hits = {
        firm.number: sum(
            any(0 <= len(word) - len(stem) <= 4 and word.startswith(stem) for word in words) for stem in _stems(firm)
        )
        for firm in firms
    }
    best = [number for number, count in hits.items() if count and count == max(hits.values())]
    is_comparison = (
        turn.account.firms[best[0]].role == "competitor" and re.search("srovn|porovn|proti|compar|against", fold(text))
        if best
        else False
    )
    if len(firms) > 1 and len(best) == 1 and not is_comparison:
        turn.select(best[0])


def name_the_firm(turn: Turn, first_reply: int, outcome: Outcome) -> None:
    if sum(firm.has_figures for firm in turn.firms) < 2 or not turn.has_figures or not turn.attended:
        return
    name, replies = firm_name(turn.words, turn.firm), turn.replies[first_reply:]
    if replies and outcome.status != DECLINED and not any(name in reply.text for reply in replies):
        turn.replies[first_reply] = replace(replies[0], text=lines(replies[0].text, bold(f"🏢 {name}")))
