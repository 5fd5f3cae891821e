"""The subjects of subjects.toml, and the dealing of a message's numbers into their slots."""

import tomllib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

from bot.questions.sentence import Number, Sentence

# What a reading costs: a number's own relation is the best cue, then the nearest word, then none at all.
_OWN_CUE, _NO_CUE, _UNPLACED = 0.5, 20.0, 100.0


@dataclass(frozen=True)
class Slot:
    units: frozenset[str]
    cues: frozenset[str]
    least: Decimal
    most: Decimal

    def admits(self, number: Number) -> bool:
        is_barred = ("once" if number.per else "recurring") in self.units
        return not is_barred and number.unit in self.units and self.least <= abs(number.value) <= self.most


@dataclass(frozen=True)
class Subject:
    name: str
    when: Sequence[frozenset[str]]
    anywhere: Sequence[frozenset[str]]
    fallback: Sequence[frozenset[str]]  # as `when`, for a message that has no other subject
    complete: Sequence[frozenset[str]]  # as `when`, for a clause that no other subject absorbs
    absorbs: Sequence[str]
    keeps: Sequence[str]  # absorbed even so
    rivals: Mapping[str, str]  # by a meaning, the subject that it suggests instead
    slots: Mapping[str, Slot]
    context: Sequence[str]  # slots that may go unused
    begins: bool  # it is priced as beginning, unless its sizer heeds a word of ending

    def swallows(self, other: str) -> bool:
        return other != self.name and ("*" in self.absorbs or other in self.absorbs)


def any_within(sets: Sequence[frozenset[str]], meanings: Collection[str]) -> bool:
    return any(each.issubset(meanings) for each in sets)


def is_named(subject: Subject, meanings: Collection[str]) -> bool:
    return any_within([*subject.when, *subject.anywhere], meanings)


def _slot(written: str) -> Slot:
    units, _, rest = written.partition(":")
    cues = rest.split()
    least, most = (cues.pop() if ".." in cues[-1] else "0..1e15").split("..")
    return Slot(frozenset(units.split()), frozenset(cues), Decimal(least), Decimal(most))


@cache
def subjects() -> dict[str, Subject]:
    found = {}
    for name, entry in tomllib.loads(Path(__file__).with_name("subjects.toml").read_text("utf-8")).items():
        when, anywhere, fallback, complete = (
            [frozenset(each.split()) for each in entry.get(key, [])]
            for key in ("when", "anywhere", "fallback", "complete")
        )
        slots = {slot: _slot(written) for slot, written in entry["slots"].items()}
        absorbs, keeps, context = (entry.get(key, "").split() for key in ("absorbs", "keeps", "context"))
        rivals, begins = entry.get("rivals", {}), entry.get("begins", False)
        found[name] = Subject(name, when, anywhere, fallback, complete, absorbs, keeps, rivals, slots, context, begins)
    return found


Dealing = tuple[str | None, ...]  # a slot for each number, or None for one that has no place


def best_dealings(
    subject: Subject, sentence: Sentence, numbers: Sequence[Number], told: Mapping[int, str]
) -> set[Dealing]:
    """The readings that the words support best. `told` has the slots that the owner chose, by the numbers' places."""
    options = [
        [(told[number.at], None, 0.0)] if number.at in told else list(_options(subject, sentence, number))
        for number in numbers
    ]
    best, found = float("inf"), set[Dealing]()

    def deal(slots: Dealing, used_words: frozenset[int], cost: float) -> None:
        nonlocal best, found
        if cost > best:
            return
        if len(slots) == len(numbers):
            best, found = cost, {slots} | (found if cost == best else set())
            return
        for slot, word, price in options[len(slots)]:
            if slot is None or (slot not in slots and word not in used_words):
                deal((*slots, slot), used_words | {word} if word is not None else used_words, round(cost + price, 3))

    deal((), frozenset(), 0)
    return found


def _options(subject: Subject, sentence: Sentence, number: Number) -> Iterator[tuple[str | None, int | None, float]]:
    """Each slot that the number could fill, the word that would say so, and the cost; the cheapest first."""
    found: list[tuple[str | None, int | None, float]] = [(None, None, _UNPLACED)]
    slots = {name: slot for name, slot in subject.slots.items() if slot.admits(number)}
    if number.relation == "by":  # a step is never a share or a level
        steps = {name: slot for name, slot in slots.items() if "by" in slot.cues}
        slots = steps if steps or number.quantity.kind == "days" else slots
    for name, slot in slots.items():
        found += [(name, None, _OWN_CUE)] if {number.relation, number.per} & slot.cues else []
        found += [(name, None, _NO_CUE)] if "plain" in slot.cues else []
        nearby = [each for each in sentence.around(number) if _speaks_for(sentence, each[0], number, slot)]
        found += [(name, at, min(distance, _NO_CUE - 1)) for at, distance in nearby[:2]]
    return iter(sorted(found, key=lambda each: each[2]))


def _speaks_for(sentence: Sentence, at: int, number: Number, slot: Slot) -> bool:
    """A preposition or a period is a cue only to its own number."""
    meanings = sentence.words[at].meanings
    meanings |= {"move"} if meanings & {"up", "down"} else set()
    is_next = at == number.at + 1 or (at == number.at + 2 and sentence.words[at - 1].text in ("more", "dalsi", "nove"))
    meanings |= {"strange"} if is_next and sentence.words[at].is_strange else set()
    return bool(meanings & slot.cues - _OWN_ONLY)


_OWN_ONLY = frozenset({"by", "to", "from", "instead", "at", "within", "monthly", "yearly"})
