"""Putting a doubt about a message to its sender, and reading a typed answer to it."""

from dataclasses import replace

from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text.outcome import ASKS, Outcome
from bot.locales import Words
from bot.questions.quantities import read_value
from bot.questions.request import Doubt, Told
from bot.questions.sentence import Number, read_sentence
from bot.questions.understanding import LONGEST_QUESTION
from bot.records.state import LastQuestion

_UNITS_SHOWN = {
    "money": "exact",
    "percent": "rate",
    "points": "rate",
    "years": "years",
    "number": "plain",
    "units": "plain",
}


def number_text(words: Words, number: Number) -> str:
    return words.number(number.value, _UNITS_SHOWN.get(number.unit, "days"))


def ask(turn: Turn, text: str, told: Told, doubt: Doubt) -> Outcome:
    """All that was said is kept, and read again with the answer."""
    words, token, text = turn.words, turn.next_number(), text[:LONGEST_QUESTION]
    topics = turn.state.last.topics if turn.state.last and turn.state.last.said == text else ()
    turn.state = replace(turn.state, last=LastQuestion("whatif", topics, said=text, told=told, token=token))
    values = {
        name: number_text(words, value) if isinstance(value, Number) else value for name, value in doubt.values.items()
    }
    prompt = words(f"chat.doubt.{doubt.question}", **values)
    if doubt.key:
        choices = (
            turn.link(words(f"chat.choice.{each}"), to.pick_reading(token, doubt.key, each)) for each in doubt.choices
        )
        turn.ask(prompt, to.type_detail(doubt.key, doubt.unit, doubt.choices), *choices)
    else:
        turn.show(prompt, turn.button(to.pick_driver() if doubt.question.startswith("plan_") else to.levers()))
    return Outcome("whatif", topics, ASKS)


def typed_detail(text: str, unit: str, key: str) -> str | None:
    """Pay and instalments are asked by the month, and other amounts by the year."""
    sentence = read_sentence(text)
    if len(sentence.numbers) == 1 and len(sentence.words) <= 4 and not sentence.meanings() & {"suppose", "move"}:
        number, is_monthly = sentence.numbers[0], key.partition(".")[2] in ("wage", "gross", "monthly")
        if number.quantity.kind == unit and number.per in ("monthly", "yearly") and unit == "amount":
            scale = {("monthly", False): 12, ("yearly", True): 1 / 12}.get((number.per, is_monthly), 1)
            return str(round(abs(float(number.value)) * scale, 2))
        if number.quantity.kind == unit or (unit == "num" and number.unit == "money" and number.value < 1000):
            return str(abs(number.value)) if number.value else None
    value = read_value(text, unit)
    return str(abs(value)) if value else None
