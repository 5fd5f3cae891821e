""" "And what about 3 %?": the last what-if again, with one size or its direction changed."""

import re
from typing import Any

from analytics.text import fold
from analytics.whatif.levers import LEVERS
from bot.questions.changes import DIRECTIONS, OTHER_WAY
from bot.questions.lexicon import is_plain
from bot.questions.parts import THINGS
from bot.questions.quantities import written_sizes
from bot.questions.queries import figures_in
from bot.questions.request import Told
from bot.questions.sentence import Sentence, read_sentence
from bot.questions.stance import names_a_subject
from bot.questions.understanding import LONGEST_QUESTION
from bot.records.state import LastQuestion

_LONGEST = 7
_QUANTITIES = {"money": "amount", "percent": "pct", "change": "pct", "days": "days", "years": "years"}
_SHARE_OF_SALES = re.compile(r"(?:\w+ )?\S+ ?(?:%|procent\w*)? (?:z |ze |of )?(?:\w+ )?(?:trzeb|obratu|sales|revenue)")
_IDLE = frozenset({"joint", "filler", "suppose", "echo", "by", "to", "at", "within", "each", "now"})


def changed_options(last: LastQuestion, sentence: Sentence) -> dict[str, Any] | None:
    """For a what-if that was opened by a button: its first option that the one size fits."""
    if last.intent != "whatif" or not last.topics or last.topics[0] not in LEVERS or not _is_only_a_size(sentence):
        return None
    lever, (number,) = LEVERS[last.topics[0]], sentence.numbers
    option = next((name for name, kind in lever.options.items() if _QUANTITIES.get(kind) == number.quantity.kind), None)
    sign = -1 if option and last.options.get(option, 0) < 0 < number.value else 1
    return lever.changed(last.options, {option: sign * number.value}) if option else None


def _is_only_a_size(sentence: Sentence) -> bool:
    is_idle = all(word.quantity or word.meanings & _IDLE for word in sentence.words)
    return (
        is_idle
        and len(sentence.numbers) == 1
        and len(sentence.words) <= _LONGEST
        and sentence.numbers[0].unit != "year"
    )


def _only_a_way(sentence: Sentence, earlier: Sentence) -> str:
    """The direction of "and if they rise?", when the message before moved the same thing by a step."""
    said, before = sentence.meanings(), earlier.meanings()
    is_idle = all(word.meanings & (_IDLE | DIRECTIONS) or is_plain(word.text) for word in sentence.words)
    is_same_thing = not said & (THINGS - {"dearer", "cheaper"}) - before
    is_step = before & DIRECTIONS and not before & {"range", "instead"}
    return " ".join(sorted(said & DIRECTIONS)) if is_idle and is_same_thing and is_step and not sentence.numbers else ""


def adds_a_size(text: str) -> bool:
    """As "by 8 %" does where crowns were asked for. It names nothing of its own, so it continues the message."""
    sentence = read_sentence(text)
    is_a_share = _SHARE_OF_SALES.fullmatch(fold(text).strip(" ."))
    is_asking = not is_a_share and ("?" in text or figures_in(sentence) or names_a_subject(text))
    return bool(sentence.sizes(sentence.clauses)) and not is_asking and not any(w.is_strange for w in sentence.words)


def completed(last: LastQuestion | None, text: str) -> tuple[str, Told]:
    """The message to read, and the answers that still hold for it. One size must replace exactly one of its unit."""
    if last is None or not last.said or len(text.split()) > _LONGEST:
        return text, {}
    sentence = read_sentence(text[:LONGEST_QUESTION])
    if way := _only_a_way(sentence, read_sentence(last.said)):
        return last.said, {**last.told, OTHER_WAY: way}
    if not _is_only_a_size(sentence):
        return text, {}
    (number,), (earlier, old_sizes), (typed, new_sizes) = (
        sentence.numbers,
        written_sizes(last.said),
        written_sizes(text),
    )
    alike = [span for span, quantity in old_sizes if quantity.kind == number.quantity.kind]
    if not alike and number.unit == "number" and "hire" in read_sentence(last.said).meanings():
        return f"{last.said.rstrip('?. ')}, {number.value} people", last.told
    if len(alike) != 1:
        return text, {}
    (start, end), (new_start, new_end) = alike[0], new_sizes[0][0]
    return f"{earlier[:start]}{typed[new_start:new_end]} {earlier[end:]}", last.told
