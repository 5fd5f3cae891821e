"""A message about the financial plan, cut into clauses that each say one thing of one driver."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from analytics.text import fold
from bot.questions.quantities import Quantity, find_quantities
from bot.questions.word_lists import word_lists

_MARK = re.compile(r"\bx(?:amount|pct|days|years?|num)\b")
_SIZE = r"\bx(?:amount|pct|days|num)\b"
_BREAK = re.compile(r"[;.!?,\n]| (?:a|and|ale|but|pak|potom|then) (?!year|month)")
_THIS_YEAR = r"letos\w*(?: ro[kc]\w*)?|(?:tento|tenhle|tomto) ro[kc]\w*|this year(?:'s)?"
_NEXT_YEAR = r"(?:pristi|pristim|pristiho|dalsi|dalsim) ro[kc][eu]?\b|napresrok|next year(?:'s)?"
_YEAR_AFTER = r"prespristi\w* ro[kc]\w*|(?:the )?year after next"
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
    def is_a_list(self) -> bool:
        """Only in a plain list do the sizes stand for one year after another."""
        return not self.says("replaced", "negation", "objects") and not any(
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
        return [each[0] for each in words if not any(start <= each.start() < end for start, end in spans)]

    def __add__(self, other: "Clause") -> "Clause":
        return Clause(f"{self.text} , {other.text}", self.quantities + other.quantities)


def whole(text: str, this_year: int, next_year: int) -> Clause:
    text = fold(text).replace("’", "'")
    for pattern, year in ((_YEAR_AFTER, next_year + 1), (_NEXT_YEAR, next_year), (_THIS_YEAR, this_year)):
        text = re.sub(rf"\b(?:{pattern})", f"{year} _ ", text)
    for word, years in _LONG.items():
        text = re.sub(rf"\b{word}\w+", f"{years} let", text)
    marked, quantities = find_quantities(re.sub(r"(20\d\d) ?[-–] ?(?=20\d\d)", r"\1 az ", text).replace("−", "-"))
    return _as_from_to(Clause(" ".join(marked.replace(" _ ", " ").split()), tuple(quantities)))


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
