"""Whether a clause's reading rests on words that are all understood. If not, the owner confirms it first."""

import re

from analytics.text import fold
from bot.questions.cash.clauses import Clause
from bot.questions.cash.direction import direction
from bot.questions.cash.request import Fact, Lateness, Payment, Resize
from bot.questions.days import MARK
from bot.questions.sentence import read_sentence
from bot.questions.stance import is_past_tense
from bot.questions.word_lists import word_lists

_MOST_STRANGE_WORDS = 2


def is_unsure(clause: Clause, fact: Fact, *, is_tentative: bool) -> bool:
    core = [clause.piece_with("xamount"), clause.piece_with(MARK)]
    if isinstance(fact, Payment):
        is_from_afar = not any(map(direction, core)) and bool(direction(clause))
        is_pieced = not fact.planned.period and len({each.has_month for each in clause.times}) > 1
        is_pieced = is_pieced or (fact.is_day_assumed and bool(re.search(rf"\w+(?:eho|iho|th) {MARK}", clause.text)))
        known = fold(fact.planned.label)
    else:
        is_from_afar, is_pieced = False, isinstance(fact, Lateness) and len(clause.times) > 1
        known = fold(" ".join(fact.names)) if isinstance(fact, Lateness) else ""
    is_shifted = bool(clause.times) and core[1].says("shifts_a_day")
    strange = {word for piece in core for word in _strange_words(piece) if word[:4] not in known}
    if isinstance(fact, Lateness | Resize) and not is_tentative:  # it overrides the files, and one word can limit it
        return is_pieced or is_shifted or bool(strange) or is_past_tense(core[1 if clause.times else 0].text)
    return is_from_afar or is_pieced or is_shifted or len(strange) > _MOST_STRANGE_WORDS


def _strange_words(piece: Clause) -> list[str]:
    text = piece.text
    for table in word_lists("cash_words").values():
        for pattern in table.values():
            text = re.sub(rf"{pattern.pattern}\w*", " ", text)
    text = re.sub(r"\bx[a-z]+|\b(?:plusvat|invoice|newlevel)\w*", " ", text)
    return [word.text for word in read_sentence(text).words if word.is_strange and len(word.text) > 2]
