"""Asking for the unit, the year or the length of period that a file does not state."""

from datetime import date

from analytics.readers.evidence.spans import span_in
from analytics.readers.reading import Reading
from analytics.text import months_between, parse_number, unit_named
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale
from bot.dialog.core.turn import Turn
from bot.dialog.intake.pending import bring_forward, replace_first
from bot.records.state import PendingFiles

UNITS = (1, 1000, 1_000_000)
_LONGEST_PERIOD = 24


def ask_about(turn: Turn, item: PendingFiles) -> bool:
    """False when the files leave nothing unsaid."""
    reading = _first_unclear(item)
    if reading is None or reading.unsaid is None:
        return False
    buttons = [
        turn.link(label, to.pick_unsaid(item.token, reading.unsaid, str(value)))
        for value, label in _choices(turn, reading).items()
    ]
    largest = max(abs(figure.value) for column in reading.columns for figure in column.part.figures.values())
    prompt = turn.words(f"chat.ask.{reading.unsaid}", source=reading.source, example=largest)
    if conflict := reading.conflict:
        prompt = turn.words(f"chat.ask.{conflict.code}", source=reading.source, example=largest, **conflict.details)
    turn.ask(prompt, to.type_unsaid(item.token), *buttons)
    return True


def _first_unclear(item: PendingFiles) -> Reading | None:
    return next((reading for reading in item.readings if reading.unsaid), None)


def _choices(turn: Turn, reading: Reading) -> dict[float, str]:
    if reading.unsaid == "unit":
        return {unit: turn.words(f"chat.unit.{unit}") for unit in UNITS}
    if reading.unsaid == "year":
        return {year: str(year) for year in range(turn.today.year - 1, turn.today.year - 4, -1)}
    ends = [column.end for column in reading.columns if column.end and column.months is None]
    lengths = {12, *(months_between(date(end.year, 1, 1), end) for end in ends)}
    return {months: turn.words("chat.months_choice", months=months) for months in sorted(lengths)}


def pick_unsaid(turn: Turn, token: int, what: str, value: str) -> None:
    reading = _first_unclear(bring_forward(turn, token, PendingFiles))
    if reading is None or reading.unsaid != what:
        raise Stale
    type_unsaid(turn, value, token)


def type_unsaid(turn: Turn, text: str, token: int) -> None:
    item = bring_forward(turn, token, PendingFiles)
    if (unclear := _first_unclear(item)) is None:
        raise Stale
    readings = tuple(_told(turn, reading, text) if reading is unclear else reading for reading in item.readings)
    # With a new token, so that a second tap cannot answer the next question.
    replace_first(turn, PendingFiles(turn.next_number(), readings, item.firm))
    turn.open(to.resume_intake())


def _told(turn: Turn, reading: Reading, text: str) -> Reading:
    months = parse_number(next(iter(text.split()), ""), decimal_mark="," if "," in text else ".")
    if reading.unsaid == "unit" and (unit := unit_named(text)):
        return reading.told(unit=unit)
    if reading.unsaid == "year" and (span := span_in(text)) and span.end.year <= turn.today.year + 1:
        return reading.told(end=span.end, months=span.months if span.start else None)
    if reading.unsaid == "months" and months and 0 < months <= _LONGEST_PERIOD:
        return reading.told(months=int(months) if months.is_integer() else months)
    raise turn.unreadable(text, reading.unsaid or "year")
