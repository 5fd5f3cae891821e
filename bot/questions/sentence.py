"""A message as words with meanings, in clauses, and its numbers with what the words around them say."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import groupby, pairwise

from bot.questions.lexicon import is_plain, meanings_of
from bot.questions.quantities import Quantity, find_quantities
from bot.questions.vocabulary import mend

_RELATIONS = ("by", "to", "from", "instead", "each", "at", "within", "of")
TIMES_A_YEAR = {"yearly": 1, "quarterly": 4, "monthly": 12, "weekly": 52, "daily": 365, "hourly": 2000}
_PAIRED = ("from", "to", "instead")
_REACH_AHEAD, _REACH_OF_PER = 3, 4
_NUMBER = re.compile("x(amount|pct|days|years?|num)")
_CZECH = frozenset("se si na o za je jak kolik co z v mi nam bude kdyz bych".split())
_CZECH_VERB = re.compile(r"\w{2,}(?:[aei]m|[eiu]|[aeiu]t|l[ay]?|[vz]a)")
_NEGATED_VERB = re.compile(r"ne(?!j|m[aeo]|k[dt]|c[hoe]|n[ai]|v[iy])\w{2,}(?:[aei]me?|u|e|i|l[aiy]?)")
_BEFORE_A_NOUN = frozenset("na za pro od do u v ve z ze s k a an the our my for of on from".split())
_ENGLISH = frozenset("the what how we our is are can would if should does for of with and".split())


@dataclass(frozen=True)
class Word:
    text: str
    meanings: frozenset[str]
    clause: int
    quantity: Quantity | None = None

    @property
    def is_strange(self) -> bool:
        """It may narrow or reverse what is said, for all that the lexicon knows."""
        return not (self.meanings or self.quantity or is_plain(self.text))


@dataclass(frozen=True)
class Number:
    quantity: Quantity
    at: int  # its place among the words
    clause: int
    relation: str = ""  # one of _RELATIONS
    per: str = ""  # one of TIMES_A_YEAR

    @property
    def value(self) -> Decimal:
        return self.quantity.value

    @property
    def unit(self) -> str:
        return self.quantity.unit


@dataclass(frozen=True, eq=False)
class Sentence:
    words: Sequence[Word]

    @cached_property
    def numbers(self) -> list[Number]:
        found = [
            Number(word.quantity, at, word.clause, self._relation(at))
            for at, word in enumerate(self.words)
            if word.quantity
        ]
        found = [replace(number, per=self._per(number, found)) for number in found]
        found = [replace(number, quantity=_in_context(number, found, self._is_pay(number))) for number in found]
        return [replace(each, quantity=self._in_thousands(each, found) or each.quantity) for each in found]

    @cached_property
    def clauses(self) -> list[int]:
        return sorted({word.clause for word in self.words})

    @property
    def is_english(self) -> bool:
        return any(word.text in _ENGLISH for word in self.words)

    def meanings(self, clauses: Collection[int] | None = None) -> set[str]:
        """Of the words, and the units of the numbers."""
        found = {each for word in self.words if clauses is None or word.clause in clauses for each in word.meanings}
        found |= {number.unit for number in self.numbers if clauses is None or number.clause in clauses}
        own = (word for word in self.words if clauses is None or word.clause in clauses)
        found |= {"negated"} if any(_NEGATED_VERB.fullmatch(word.text) for word in own) else set()
        found |= {"move"} if found & {"up", "down"} else set()
        relations = {number.relation for number in self.numbers if clauses is None or number.clause in clauses}
        found |= {"range"} if {"from", "to"} <= relations else set()
        return found | ({"size"} if found & {"money", "percent", "points", "days", "weeks", "months"} else set())

    def sizes(self, clauses: Collection[int]) -> list[Number]:
        """The numbers other than calendar years, and other than one that is denied, as in "not by 10 %"."""
        return [
            number
            for number in self.numbers
            if number.clause in clauses
            and number.unit != "year"
            and not (number.at and "denied" in self.words[number.at - 1].meanings)
        ]

    def around(self, number: Number) -> list[tuple[int, float]]:
        """The words that may speak of a number, by place, with their distances: none beyond another number."""
        found = []
        for step, reach, handicap in ((-1, len(self.words), 0), (1, _REACH_AHEAD, 0.2)):
            for distance in range(1, reach + 1):
                at = number.at + step * distance
                if not 0 <= at < len(self.words) or self.words[at].clause != number.clause or self.words[at].quantity:
                    break
                found.append((at, distance + handicap))
        return found

    def unread_verbs(self, clauses: Collection[int]) -> list[str]:
        """Unknown words that may be verbs: by their ending in Czech, and after no preposition or article."""
        return [
            word.text
            for before, word in pairwise([Word("", frozenset(), -1), *self.words])
            if word.clause in clauses
            and not (word.quantity or is_plain(word.text, with_endings=False))
            and all(each.startswith("figure.") and not self.is_english for each in word.meanings)
            and (self.is_english or _CZECH_VERB.fullmatch(word.text))
            and not (before.clause == word.clause and before.text in _BEFORE_A_NOUN)
        ]

    def _in_thousands(self, number: Number, numbers: Sequence[Number]) -> Quantity | None:
        """As owners say "38 gross", and "for 850" after "500 thousand"."""
        after = next(iter(self.words[number.at + 1 : number.at + 2]), None)
        if number.unit != "number" or not 15 <= number.value < 1000 or number.value % 1:
            return None
        is_pay = after is not None and "gross" in after.meanings and number.value < 200 and not number.per
        is_last = after is None or after.clause != number.clause or bool(after.meanings & {"payout", "loan", "echo"})
        has_model = any(each.quantity.scale == 1000 and each.at < number.at for each in numbers)
        is_like_it = is_last and has_model and (number.value >= 100 or number.relation == "at")
        is_like_it = is_like_it and not any(each.unit == "days" or each.quantity.currency for each in numbers)
        return Quantity(number.value * 1000, "money", "", 1000) if is_pay or is_like_it else None

    def _is_pay(self, number: Number) -> bool:
        is_dated = any(word.text in ("roce", "roku", "rok", "in") for word in self.words[number.at - 1 : number.at])
        after = self.words[number.at + 1 : number.at + 2]
        return not is_dated and any(word.meanings & {"monthly", "gross"} for word in after)

    def _relation(self, at: int) -> str:
        """Of several in a row, as in "instead of within 60 days", the first."""
        found = ""
        for word in reversed(self.words[max(0, at - 3) : at]):
            named = [each for each in _RELATIONS if each in word.meanings]
            if named and (not found or named[0] == "instead"):
                found = named[0]
            elif "filler" not in word.meanings:
                break
        return found

    def _per(self, number: Number, numbers: Sequence[Number]) -> str:
        """A word such as "monthly" belongs to the number before it, or else to the one after."""
        around = sorted(self.around(number), key=lambda each: (each[0] < number.at, each[1]))
        for at, distance in around:
            has_owner = any(at - _REACH_AHEAD <= other.at < at and other.clause == number.clause for other in numbers)
            has_owner = has_owner or any("loan" in word.meanings for word in self.words[at : number.at])
            is_owned = has_owner and not self._leads_on(at, numbers) if at < number.at else self._leads_on(at, numbers)
            if distance <= _REACH_OF_PER and not is_owned and not (at < number.at and self._is_asked_for(at)):
                if named := self.words[at].meanings & TIMES_A_YEAR.keys():
                    return min(named)
        for at, word in enumerate(
            self.words[number.at + 1 :], number.at + 1
        ):  # as in "6 million of our invoices a year"
            if word.clause != number.clause or word.quantity or word.is_strange:
                break
            if named := word.meanings & TIMES_A_YEAR.keys():
                return min(named) if number.unit == "money" and not self._leads_on(at, numbers) else ""
            if word.meanings and not word.meanings & {"of", "from", "filler", "invoice", "sales"}:
                break
        return ""

    def _is_asked_for(self, at: int) -> bool:
        """As the period is in "how much a year would a bricklayer on 38k cost?"."""
        before = (word for word in self.words[:at] if word.clause == self.words[at].clause)
        return any("how_much" in word.meanings for word in before)

    def _leads_on(self, at: int, numbers: Sequence[Number]) -> bool:
        """In "a machine for 7m would yearly save 2m", the period belongs to the verb after it, and to its number."""
        follows = any(0 < other.at - at <= _REACH_OF_PER and other.clause == self.words[at].clause for other in numbers)
        is_beside = at > 0 and bool(
            self.words[at - 1].quantity or self.words[at - 1].meanings == self.words[at].meanings
        )
        is_an_adjective = self.words[at].text.endswith(("niho", "nim", "nich")) or self.words[at].text == "annual"
        if follows and is_an_adjective:  # "1.5 % of a yearly volume of 10m"
            return True
        return follows and not is_beside and bool(self.words[at + 1].meanings & {"save", "brings", "full_cost"})


def _in_context(number: Number, numbers: Sequence[Number], is_followed_by_period: bool) -> Quantity:
    """A number without a unit takes its partner's, and one that looks like a year may be money."""
    quantity = number.quantity
    others = sorted(
        (each for each in numbers if each.at != number.at),
        key=lambda each: (each.clause != number.clause, abs(each.at - number.at)),
    )
    partner = next((each for each in others if {each.relation, number.relation} & set(_PAIRED)), None)
    if quantity.unit == "year":
        paired_with_money = partner and number.relation in _PAIRED and partner.unit == "money" and partner.value < 10**4
        is_money = number.relation in ("by", "each") or is_followed_by_period or paired_with_money
        return replace(quantity, unit="money") if is_money else quantity
    if quantity.unit == "number" and partner and partner.unit not in ("number", "year", "years"):
        is_pair = {number.relation, partner.relation} in ({"from", "to"}, {"instead", "to"}, {"instead", "from"})
        adjoins = "instead" in (number.relation, partner.relation) and abs(partner.at - number.at) <= 5
        if (is_pair and abs(partner.at - number.at) <= 4) or adjoins:
            return quantity.like(partner.quantity)
    if quantity.unit == "number" and number.relation == "by":  # "10 days later, and we by 10 too"
        alike = [each for each in others if each.relation == "by" and each.unit in ("days", "percent")]
        return quantity.like(alike[0].quantity) if len(alike) == len(others) == 1 else quantity
    return quantity


@lru_cache(maxsize=64)  # several readers look at one message
def read_sentence(text: str) -> Sentence:
    text = re.sub(r"(?i)\b(from|to) net (\d\d)\b(?![.,]\d| ?(?:%|days))", r"\1 \2 days terms", text)
    marked, quantities = find_quantities(re.sub(r"(?<![\d ]) ?%|(?<=\D )%", " procent", text))
    tokens = re.findall(
        r"[a-z0-9]+|[,;:.?!()+\n]| - ", re.sub("['’]|(?<=\\bp)\\. ?(?=a\\b)", "", marked.replace("/", " za "))
    )
    # "a" and "to" are words of both languages.
    lead = len(_ENGLISH & {*tokens}) - len(_CZECH & {*tokens})
    foreign = {"a": "joint"} if lead > 0 else {"to": "to"} if lead < 0 else {}
    words: list[Word] = []
    numbers, clause = iter(quantities), 0
    for is_words, run in groupby(tokens, key=str.isalnum):
        texts = list(run)
        if not is_words:
            clause += len(texts)
            continue
        # Away from the sizes, a word that is mended wrongly would bring in a subject of its own.
        found = _meanings(texts, with_mending=not quantities or any(map(_NUMBER.fullmatch, texts)))
        found = [each - {foreign.get(token, "")} for token, each in zip(texts, found, strict=True)]
        for token, meanings in zip(texts, _without_what_is_lacking(found, texts), strict=True):
            is_same_joint = words and words[-1].clause == clause and words[-1].meanings == meanings
            clause += "joint" in meanings and not is_same_joint
            words.append(Word(token, meanings, clause, next(numbers, None) if _NUMBER.fullmatch(token) else None))
    return Sentence(words)


def _meanings(texts: Sequence[str], *, with_mending: bool) -> list[frozenset[str]]:
    """A word that means nothing as typed gets a second look, with a slip of the finger undone."""
    as_typed = meanings_of(texts)
    if not with_mending:
        return as_typed
    pairs = zip(texts, as_typed, strict=True)
    return meanings_of([text if known or is_plain(text) else mend(text) for text, known in pairs])


def _without_what_is_lacking(meanings: Sequence[frozenset[str]], texts: Sequence[str]) -> Iterator[frozenset[str]]:
    """In "without any extra work", the work is no change."""
    silenced = 0
    for text, found in zip(texts, meanings, strict=True):
        silenced = 0 if text.startswith("x") or found & {"joint", *_RELATIONS} else silenced
        yield frozenset({"nothing"}) if silenced else found
        silenced = _REACH_AHEAD if "lacking" in found else max(0, silenced - 1)
