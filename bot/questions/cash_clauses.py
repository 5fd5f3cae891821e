"""A message about coming cash, cut into clauses that each hold at most one size."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from bot.questions.days import MARK, Time, find_times
from bot.questions.quantities import Quantity, find_quantities
from bot.questions.word_lists import word_lists

_SIZE = re.compile(r"\bx(?:amount|pct|days|years?|num)\b")
_BREAK = re.compile(r"[;.!?,:\n]| - | (?:a|and|ale|but|plus|pak|then) (?!month|week|year)")
_ENGLISH = re.compile(r"\b(?:the|we|of|for|will|and|pay|our|my|is|have)\b")


@dataclass(frozen=True)
class Clause:
    text: str  # folded, with marks for its times and sizes
    times: tuple[Time, ...]
    sizes: tuple[Quantity, ...]

    def says(self, *meanings: str) -> bool:
        return any(word_lists("cash_words")["words"][each].search(self.text) for each in meanings)

    def without(self, meaning: str) -> "Clause":
        return Clause(word_lists("cash_words")["words"][meaning].sub("", self.text), self.times, self.sizes)

    def says_before_time(self, meaning: str, at: int) -> bool:
        before = self.text.split(MARK)[at].split()[-2:]
        return any(word_lists("cash_words")["words"][meaning].fullmatch(word) for word in before)

    @property
    def kinds(self) -> list[str]:
        return [kind for kind, pattern in word_lists("cash_words")["kinds"].items() if pattern.search(self.text)]

    def __add__(self, other: "Clause") -> "Clause":
        return Clause(f"{self.text} , {other.text}", self.times + other.times, self.sizes + other.sizes)


def whole(text: str, today: date) -> Clause:
    marked, times = find_times(re.sub(r"(?i)s\. ?r\. ?o\.?|a\. ?s\.", "", text.replace("’", "'")), today)
    marked, sizes = find_quantities(marked)
    # "a" and "to" are words of both languages.
    if _ENGLISH.search(marked):
        marked = re.sub(r" a (?!month|week|year)", " an ", marked)
    elif marked.count(MARK) > 1:
        marked = re.sub(rf"(?<!{MARK})(?<! ) +to\b", "", marked)
    return Clause(" ".join(marked.split()), tuple(times), tuple(sizes))


def clauses(message: Clause) -> list[Clause]:
    """A piece without a size belongs to the one before it, unless it is only a time or stands by itself."""
    found: list[Clause] = []
    for piece in _pieces(message):
        last = found[-1] if found else None
        if last and not (_is_complete(last) and (_is_complete(piece) or (last.sizes and last.times and piece.times))):
            found[-1] += piece
        else:
            found.append(piece)
    if len(found) > 1 and not _is_complete(found[-1]):
        found[-2:] = [found[-2] + found[-1]]
    return found


def _is_complete(clause: Clause) -> bool:
    is_question = clause.says("enough", "has_for", "runs_out", "outlook") and (
        clause.kinds or clause.says("cash", "outlook", "runs_out", "question")
    )
    return bool(clause.sizes or is_question) or clause.says("nothing_invoiced", "sole_trader")


def _pieces(message: Clause) -> Iterator[Clause]:
    times, sizes = iter(message.times), iter(message.sizes)
    for text in filter(str.strip, _BREAK.split(f" {message.text} ")):
        own_times = tuple(next(times) for _ in range(text.count(MARK)))
        yield Clause(text.strip(), own_times, tuple(next(sizes) for _ in _SIZE.findall(text)))
