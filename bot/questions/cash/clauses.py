"""A message about coming cash, cut into clauses that each hold at most one amount."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from analytics.text import fold
from bot.questions.days import MARK, WEEKDAY, Time, find_times
from bot.questions.quantities import Quantity, find_quantities
from bot.questions.word_lists import word_lists

SIZE = re.compile(r"\bx(?:amount|pct|days|years?|num)\b")
_BREAK = re.compile(
    r"[;.!?,:\n]| - | (?:a|and|ale|but|plus|pak|then|aniz|without|takze|so) (?!month|week|year|quarter)"
)
_ENGLISH = re.compile(r"\b(?:the|we|of|for|will|and|pay|our|my|is|have)\b")
_LARGEST = 10**12
# Reworded before times and sizes are looked for, in the order of trying.
_REWORDED = {
    r"s\. ?r\. ?o\.?|\ba\. ?s\.": "",
    r"\b(?:tel\w*|phone|mobil\w*|cisl\w+|number|volej\w*)\b\D{0,12}(?:420 ?)?\d{3} ?\d{3} ?\d{3}\b": "",
    r"\b\d\d?:\d\d\b": "",
    r"\bdan[ei]? z prijm[uy]\b": "income tax",  # or "přijmu" would be heard
    r"\b(?:kazd\w+|every|jednou za|po) (?:(?:2|dva|two|druhy|other|second) (?:tydn\w+|tyden|weeks?)"
    r"|(?:14|ctrnact\w*) d\w+)|\bob tyden|\bbi-?weekly|\bevery fortnight": "fortnightly",
    r"\b(?:kazd\w+|every|jednou za) (?:3|tri|three) (?:mesice|months)": "quarterly",
    rf"\b(?:kazd\w+ druh\w+|every (?:other|second)) (?={WEEKDAY})": "fortnightly ",
    rf"\b(?:kazd\w+|every|each|vzdy\w* ve?) (?={WEEKDAY})": "weekly ",
    rf"\b(?:on )?({WEEKDAY})s\b": r"weekly \1",
    r"\b(?<=tech )(?:dvou|tri|trech|ctyr) (?=faktur)": "",
    r"\b((?:zved|zvys|zdraz|sniz)\w* (?:\w+ )?naj[em]\w* )na (?=\d)": r"\1newlevel ",
    r"\b(naj[em]\w* (?:\w+ ){0,3}(?:zved|zvys|zdraz|sniz|stoup|kles|vzrost)\w* )na (?=\d)": r"\1newlevel ",
    r"\b(rent (?:\w+ ){0,2}(?:up|down|rises|drops|falls|increases) )to (?=\d)": r"\1newlevel ",
    r"\bmesicni\w* (?=zpozd|skluz)|\ba month (?=late\b)": "30 dni ",
    r"\ba week (?=late\b)": "7 dni ",
    r"\bby (?:\w+ )?mel[aoiy]?\b|\bmel[aoiy]? by\b": "",  # "it should come" is no past
    r"\b(?:uz )?neni \d+(?: tis\w*)?,": ",",
    r"(?:\+|\bplus\b) ?(\d\d) ?% ?(?:dph|vat)\b|(?:\+|\bplus\b) ?(?:dph|vat) (\d\d) ?%": r" plusvat\1\2",
    r"(?:\+|\b(?:plus|bez|ex|excl\w*\.?|before|without)\b) ?(?:dph|vat)\b": " plusvat",
    r"\b(?:vcetne|vc\.|i s|s|incl\w*\.?|inc\.?|with) (?:dph|vat|dani|dane)\b|\bvat included": "",
}


@dataclass(frozen=True)
class Clause:
    text: str  # folded, with marks for its times and sizes, and " , " between its pieces
    times: tuple[Time, ...]
    sizes: tuple[Quantity, ...]

    def says(self, *meanings: str) -> bool:
        return any(word_lists("cash_words")["words"][each].search(self.text) for each in meanings)

    def without(self, meaning: str) -> "Clause":
        return replace(self, text=word_lists("cash_words")["words"][meaning].sub("", self.text))

    def says_before_time(self, meaning: str, at: int) -> bool:
        before = " ".join(self.text.split(MARK)[at].rpartition(",")[2].split()[-3:])
        return bool(word_lists("cash_words")["words"][meaning].search(before))

    def piece_with(self, mark: str) -> "Clause":
        return next((each for each in pieces(self) if mark in each.text), self)

    def amounts(self, currency: str) -> list[float]:
        """Only those in this currency, and of a size that money can have."""
        own = (each for each in self.sizes if each.unit == "money" and each.currency in ("", currency))
        return [float(each.value) for each in own if abs(each.value) <= _LARGEST]

    def amount(self, currency: str) -> float | None:
        """When it is the only size."""
        return next(iter(self.amounts(currency)), None) if len(self.sizes) == 1 else None

    @property
    def kinds(self) -> list[str]:
        return [kind for kind, pattern in word_lists("cash_words")["kinds"].items() if pattern.search(self.text)]

    @property
    def time(self) -> Time | None:
        """From the first to the last."""
        return (
            Time(min(each.start for each in self.times), max(each.end for each in self.times)) if self.times else None
        )

    def __add__(self, other: "Clause") -> "Clause":
        return Clause(f"{self.text} , {other.text}", self.times + other.times, self.sizes + other.sizes)


def whole(text: str, today: date) -> Clause:
    text = fold(text.replace("’", "'"))
    for pattern, reworded in _REWORDED.items():
        text = re.sub(pattern, reworded, text)
    marked, times = find_times(text, today)
    marked, sizes = find_quantities(marked)
    # "a" and "to" are words of both languages.
    if _ENGLISH.search(marked):
        marked = re.sub(r" a (?!month|week|year|quarter)", " an ", marked)
    else:
        marked = re.sub(rf"(?<!{MARK})(?<! ) +to\b", "", marked)
    return _as_new_level(Clause(" ".join(marked.split()), tuple(times), tuple(sizes)))


def _as_new_level(message: Clause) -> Clause:
    """Of "from 58 to 64 thousand", or of "66, sorry, 68 thousand", only the new amount matters."""
    size = r"x(?:amount|num)"
    ways: tuple[str, ...] = (
        rf"\b(?:z|ze|from) ({size}) (?:na|to) ({size})",
        rf"\b(?:misto|instead of) ({size})\b.*?({size})",
    )
    corrects = word_lists("cash_words")["words"]["corrects"].pattern
    ways += (rf"\b({size})\W+(?:(?:{corrects}|ne)\W+)*{corrects}\W+(?:ne\W+)?({size})",)
    found = next((each for way in ways if (each := re.search(way, message.text))), None)
    if reverse := not found and re.search(rf"({size})\b[^.]*?\b(?:misto|instead of) ({size})", message.text):
        found = reverse
    if not found:
        return message
    old_mark, new_mark = (2, 1) if reverse else (1, 2)
    old, new = (len(SIZE.findall(message.text[: found.start(each)])) for each in (old_mark, new_mark))
    sizes = list(message.sizes)
    sizes[new] = sizes[new].like(sizes[old]) if sizes[new].unit == "number" else sizes[new]
    if sizes[new].unit != "money":
        return message
    words = {old_mark: "" if re.search(corrects, found[0]) else "newlevel", new_mark: "xamount"}
    text = message.text
    for mark in (2, 1):
        text = text[: found.start(mark)] + words[mark] + text[found.end(mark) :]
    return Clause(text, message.times, (*sizes[:old], *sizes[old + 1 :]))


def clauses(message: Clause) -> list[Clause]:
    """A piece without a size belongs to the one before it, unless it is only a time or stands by itself."""
    found: list[Clause] = []
    for piece in pieces(message):
        last = found[-1] if found else None
        is_next = last and last.sizes and last.times and piece.times and not piece.says("first", "last", "since")
        is_other = last and last.says("never_pays") and piece.sizes and (piece.times or piece.says("late"))
        if last and not (is_other or (_is_complete(last) and (_is_complete(piece) or is_next))):
            found[-1] += piece
        else:
            found.append(piece)
    if len(found) > 1 and not _is_complete(found[-1]) and not found[-1].says("back"):
        found[-2:] = [found[-2] + found[-1]]
    return found


def _is_complete(clause: Clause) -> bool:
    is_question = clause.says("enough", "has_for", "runs_out", "outlook") and (
        clause.kinds or clause.says("cash", "outlook", "runs_out", "question")
    )
    is_count = all(
        each.unit == "number" or (each.kind == "days" and not clause.says("late", "sooner")) for each in clause.sizes
    )
    return bool(is_question) or not is_count or clause.says("nothing_invoiced", "sole_trader")


def pieces(message: Clause) -> Iterator[Clause]:
    times, sizes = iter(message.times), iter(message.sizes)
    for text in filter(str.strip, _BREAK.split(f" {message.text} ")):
        own_times = tuple(next(times) for _ in range(text.count(MARK)))
        yield Clause(text.strip(), own_times, tuple(next(sizes) for _ in SIZE.findall(text)))
