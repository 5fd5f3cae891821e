"""What a message asks for, as typed values, and the question to put when it cannot be read for sure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from bot.questions.sentence import Number

Told = Mapping[str, str]  # the owner's answers to earlier doubts about the same message, by the doubt's key
ENDING = frozenset({"stop", "give_back", "called_in"})
CASH_UNKNOWNS = ("inventories", "customer_days", "supplier_days")
_BEGINNING = frozenset({"begins", "take", "buy", "invest", "win", "afford", "offered", "considering"})


class Doubt(Exception):
    """One short question. It has `choices` for buttons, or else the `unit` of the figure to type."""

    def __init__(self, key: str, question: str, choices: Sequence[str] = (), unit: str = "", **values: object) -> None:
        super().__init__(key)
        self.key, self.question, self.choices, self.unit, self.values = key, question, tuple(choices), unit, values


@dataclass(frozen=True)
class Change:
    subject: str
    place: int  # among the message's changes
    numbers: Mapping[str, Number]  # by slot
    meanings: frozenset[str]
    told: Told = field(default_factory=dict)
    strange_words: tuple[str, ...] = ()  # beside which no default may stand for what the owner meant
    unread_verbs: tuple[str, ...] = ()  # beside which no default may say whether a thing begins or ends
    covers_a_cost: bool = False  # the message asks what would pay for this change
    background: tuple[Number, ...] = ()  # numbers that only describe, which the answer names
    clauses: tuple[int, ...] = ()
    way: int = 0  # as in gists.toml, when a gist settles it
    party: str = ""

    def says(self, *meanings: str) -> bool:
        return not self.meanings.isdisjoint(meanings)

    def get(self, slot: str) -> Decimal | None:
        if (answer := self.told.get(self._key(slot))) is not None:
            return Decimal(answer)
        return abs(self.numbers[slot].value) if slot in self.numbers else None

    def need(self, slot: str, question: str, unit: str = "amount") -> Decimal:
        if (value := self.get(slot)) is None:
            raise Doubt(self._key(slot), question, unit=unit)
        return value

    def choose(self, question: str, choices: Sequence[str], **values: object) -> str:
        if (answer := self.told.get(self._key(question))) not in choices:
            raise Doubt(self._key(question), question, choices, "", **values)
        return str(answer)

    def part_of(self, whole: str, percent: Decimal, *, is_narrowed: bool = False) -> Decimal | None:
        """The year's amount that the change concerns, or None for the whole. It is asked when a word may narrow it."""
        if not is_narrowed and not self.says("part") and (not self.strange_words or self.says("many")):
            return None
        if (answer := self.told.get(self._key("scope"))) is None:
            raise Doubt(self._key("scope"), f"scope_{whole}", ["whole"], "amount", percent=abs(percent))
        return None if answer == "whole" else Decimal(answer)

    def is_ending(self) -> bool:
        """Of a lease, a loan or the like. With no word either way it begins, if every verb was understood."""
        if self.way:
            return self.way < 0
        begins = self.says(*_BEGINNING) or bool({"years", "down_payment"} & self.numbers.keys())
        ends = self.says(*ENDING, "lose")
        if begins != ends or not (ends or self.unread_verbs or self.says("save", "better_off")):
            return ends
        return self.choose("begins", ("begins", "ends")) == "ends"

    def _key(self, name: str) -> str:
        return f"{self.place}.{name}"


@dataclass(frozen=True)
class Unknown:
    """The size that an inverse question leaves open, and the profit or the cash that it must bring."""

    subject: str  # price, volume, a cost of the statement or one of CASH_UNKNOWNS; loans stand for their interest rate
    goal: Decimal | None  # None to keep today's, or to return to `year`'s
    after_tax: bool = False
    monthly: bool = False
    is_step: bool = False  # the figure is to move by that much, and not to it
    year: int | None = None
    is_doubled: bool = False  # the goal is twice today's


@dataclass(frozen=True)
class Scenario:
    changes: Sequence[Change]
    unknown: Unknown | None = None
    asks: str = ""  # what the first line must say: worth, afford, zero (whether a profit is left) or interest_only


@dataclass(frozen=True)
class Limit:
    above: bool | None  # the side that makes a yes; None where a yes could mean either
    value: Decimal


@dataclass(frozen=True)
class Query:
    operation: str  # one of those that bot/dialog/free_text/query_text.py answers
    figures: Sequence[str]
    years: Sequence[int] = ()  # none for the latest period
    per: str = ""
    limit: Limit | None = None
    people: Decimal | None = None  # as the owner gave it, where the statements do not
