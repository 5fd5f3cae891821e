"""From a change that was read to the lever and options that price it. What is missing or contradictory is asked."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from analytics.problems import Refusal
from analytics.whatif.lever import Books
from bot.questions.request import Change
from bot.questions.sentence import TIMES_A_YEAR

UP, DOWN = "up", "down"


@dataclass(frozen=True)
class Sized:
    lever: str
    options: dict[str, Any]
    working: str = ""  # a key of the wording that shows how the size was reached
    values: dict[str, Any] = field(default_factory=dict)


Sizer = Callable[[Change, "Books | None"], Sized]


def firm(books: Books | None) -> Books:
    if books is None:
        raise Refusal("statements_needed")
    return books


def given(change: Change, **slots: str) -> dict[str, Any]:
    """The options whose slots were filled."""
    return {option: value for option, slot in slots.items() if (value := change.get(slot)) is not None}


def direction(change: Change, by_numbers: Decimal | None = None, *, up: str = UP, down: str = DOWN) -> int:
    """1 or -1. The words, a sign and two levels must agree."""
    heard = {sign for sign, meaning in ((1, up), (-1, down)) if change.says(meaning)}
    if any(number.value < 0 for number in change.numbers.values()):
        heard.add(-1)
    heard = {change.way} if change.way else heard
    if by_numbers and not heard - {1 if by_numbers > 0 else -1}:
        return 1 if by_numbers > 0 else -1
    if by_numbers:
        raise Refusal("level_reversed")
    return heard.pop() if len(heard) == 1 else 1 if change.choose("direction", (up, down)) == up else -1


def times_a_year(change: Change, *slots: str, usual: str = "") -> int:
    """How often the amounts in these slots fall due; `usual` stands where owners seldom say."""
    said = {change.numbers[slot].per for slot in slots if slot in change.numbers} - {""}
    if len(said) == 1 and "hourly" not in said:
        return TIMES_A_YEAR[said.pop()]
    return TIMES_A_YEAR[usual if usual and not said else change.choose("period", ("monthly", "yearly"))]


def yearly(change: Change, slot: str, question: str, *, usual: str = "yearly") -> Decimal:
    """An amount that the owner is asked for is a year's."""
    amount = change.need(slot, question)
    return amount * times_a_year(change, slot, usual=usual) if slot in change.numbers else amount


def of_all(change: Change, amount: Decimal) -> Decimal:
    """An amount that is said of each one, times their number."""
    return amount * (change.need("count", "count", "num") if change.says("apiece") else 1)


def percent_of(change: Change, slot: str) -> Decimal | None:
    """A rate may be said without its sign, as in "at 5.5"."""
    value = change.get(slot)
    return (
        value / 100 if value is not None and slot in change.numbers and change.numbers[slot].unit == "number" else value
    )


def term_in_years(change: Change) -> dict[str, Decimal]:
    if (term := change.get("years")) is None:
        return {}
    return {"years": term / 360 if change.numbers["years"].unit == "months" else term}
