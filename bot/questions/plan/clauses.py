"""A message about the financial plan, cut into clauses that each say one thing of one driver."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from operator import add

from analytics.text import fold
from bot.questions.lexicon import is_plain
from bot.questions.plan.years import with_years_as_numbers
from bot.questions.quantities import Quantity, find_quantities
from bot.questions.word_lists import word_lists

_MARK = re.compile(r"\bx(?:amount|pct|days|years?|num)\b")
_SIZE = r"\bx(?:amount|pct|days|years|num)\b"
_BREAK = re.compile(r"[;.!?,\n]| (?:a|and|ale|but|pak|potom|then) (?!year|month)")
_BINDING = ("yearly", "since", "onward", "until", "excepts", "negation")
_REWORDED = {
    r"\b(?:cely|celej|vsechen|veskery) (?:lonsk\w+ )?zisk|(?:all|whole|entire) (?:of )?(?:the )?profit": "100 % zisku",
    r"\b(?:nebud\w+|ne|not|won't be) (\d[\d.,]*(?<![.,]) ?[^\s,]*),? (?:ale|but) ": r"misto \1 na ",
    r"(?<=[a-z] )(\d[\d.,]* ?%?) (?:je|is) (?:moc|prilis|malo|too)\b[^,.]*, (?=\D+\d)": r"misto \1 ",
    r"(?:,| a| and) (?:ne|not) (?:za |na |o |in |by )?(?=\d|two|three|four|five)": " misto ",
    r"\bif so\b|\bjak to je\b": "",
}
_LONG = {"trilet": 3, "ctyrlet": 4, "petilet": 5}


@dataclass(frozen=True)
class Clause:
    text: str  # folded, with a mark for each quantity
    quantities: tuple[Quantity, ...]

    def says(self, *meanings: str) -> bool:
        return any(word_lists("plan_words")["words"][each].search(self.text) for each in meanings)

    def named(self, table: str) -> list[str]:
        text, found = self.text, []
        for name, pattern in word_lists("plan_words")[table].items():
            text, count = pattern.subn(" ", text)
            found += [name.partition(".")[0]] * bool(count)
        return found

    @property
    def years(self) -> list[int]:
        return [int(each.value) for each in self.quantities if each.unit == "year"]

    @property
    def sizes(self) -> list[Quantity]:
        return [each for each in self.quantities if each.unit != "year"]

    @property
    def leads(self) -> list[str]:
        """The word before each size."""
        marks = zip(_MARK.finditer(self.text), self.quantities, strict=True)
        before = (self.text[: mark.start()] for mark, each in marks if each.unit != "year")
        return [(re.sub(r"\b(?:asi|cca|zhruba|about|around)\b", "", each).split() or [""])[-1] for each in before]

    @property
    def is_from_a_year(self) -> bool:
        since = word_lists("plan_words")["words"]["since"].pattern
        return self.says("onward") or bool(re.search(rf"{since}\w* (?:\w+ ){{0,2}}xyear", self.text))

    @property
    def is_a_list(self) -> bool:
        """Only in a plain list do the sizes stand for one year after another."""
        is_placed = bool({*self.leads[1:]} & {"v", "ve", "pro", "in", "for"})
        return not (is_placed or self.says("replaced", "negation", "objects")) and not any(
            Clause(between, ()).strange_words for between in _MARK.split(self.text)[1:-1]
        )

    @property
    def strange_words(self) -> list[str]:
        spans = [
            found.span()
            for table in word_lists("plan_words").values()
            for pattern in table.values()
            for found in pattern.finditer(self.text)
        ]
        words = (each for each in re.finditer(r"[\w']+", self.text) if not _MARK.fullmatch(each[0]))
        unlisted = (each[0] for each in words if not any(start <= each.start() < end for start, end in spans))
        return [each for each in unlisted if not is_plain(each)]

    @property
    def core(self) -> "Clause":
        """Without the pieces that only give a reason or a greeting."""
        own = [each for each in _pieces(self) if each.quantities or each.named("drivers") or each.says(*_BINDING)]
        return reduce(add, own) if own else self

    @property
    def beside_the_size(self) -> "Clause":
        """A direction counts only here, and not in "margin 35 %, as materials went up"."""
        own = [each for each in _pieces(self) if each.sizes or each.named("drivers")]
        return reduce(add, own) if own else self

    def __add__(self, other: "Clause") -> "Clause":
        return Clause(f"{self.text} , {other.text}", self.quantities + other.quantities)


def whole(text: str, this_year: int, next_year: int, plan_years: range) -> Clause:
    text = with_years_as_numbers(fold(text).replace("’", "'"), this_year, next_year, plan_years)
    for pattern, reworded in _REWORDED.items():
        text = re.sub(pattern, reworded, text)
    for word, length in _LONG.items():
        text = re.sub(rf"\b{word}\w+", f"{length} let", text)
    marked, quantities = find_quantities(text.replace("−", "-"))
    return _as_from_to(Clause(" ".join(marked.replace("_", " ").split()), tuple(quantities)))


def _as_from_to(message: Clause) -> Clause:
    """Rewords "50 days instead of 35" as "from 35 to 50 days"."""
    lead = word_lists("plan_words")["words"]["replaced"].pattern
    found = re.search(rf"{lead} (?:\w+ )?({_SIZE})", message.text)
    if found is None or len(message.sizes) != 2:
        return message
    place = len(_MARK.findall(message.text[: found.end()])) - 1
    rest = list(message.quantities)
    old = rest.pop(place)
    at = next(at for at, each in enumerate(rest) if each.unit != "year")
    rest[at : at + 1] = [old, rest[at].like(old) if rest[at].unit == "number" else rest[at]]
    text = message.text[: found.start()] + message.text[found.end() :]
    return Clause(re.sub(_SIZE, rf"from {found[1]} to \g<0>", text, count=1), tuple(rest))


def _pieces(message: Clause) -> Iterator[Clause]:
    quantities = iter(message.quantities)
    for text in filter(str.strip, _BREAK.split(f" {message.text} ")):
        yield Clause(text.strip(), tuple(next(quantities) for _ in _MARK.findall(text)))


def clauses(message: Clause) -> list[Clause]:
    """A piece with no size leads the next one, and a bare size carries on the list of the one before."""
    found: list[Clause] = []
    for piece in _pieces(message):
        last = found[-1] if found else None
        is_bare = not (piece.named("drivers") or piece.years or piece.says("up", "down"))
        is_bare = is_bare or (piece.text == "xyear" and last is not None and last.text.endswith("xyear"))
        is_open = last is not None and not (is_sized(last) or is_question(last))
        if last and not is_question(piece) and (is_open or (is_bare and not is_question(last))):
            found[-1] = last + piece
        else:
            found.append(piece)
    if len(found) > 1 and not is_sized(found[-1]) and not is_question(found[-1]):
        found[-2:] = [found[-2] + found[-1]]
    return [replace(each, text=each.text.strip()) for each in found]


def is_sized(clause: Clause) -> bool:
    return bool(clause.sizes) or (clause.says("nil", "same") and bool(clause.named("drivers")))


def is_question(clause: Clause) -> bool:
    return (
        not clause.sizes
        and bool(re.match(r"(?:a )?(?:jak|kolik|co to|what|how)", clause.text))
        and not clause.says("suppose")
    )


def pieces_with_sizes(clause: Clause) -> list[Clause]:
    return [each for each in _pieces(clause) if each.sizes]
