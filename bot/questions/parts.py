"""Which clauses of a message speak of which change."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from bot.questions.gist import Gist
from bot.questions.sentence import Sentence
from bot.questions.subjects import Subject, any_within, subjects

ACTIONS = frozenset(
    {"move", "longer", "sooner", "hire", "dismiss", "lose", "win", "take", "stop", "not_pay", "stronger", "weaker"}
)
THINGS = frozenset({"own_price", "dearer", "cheaper", "discount", "pay", "add", "sales", "sell", "cost_name"})
_COSTS = frozenset({"materials", "services", "rent", "other_cost"})


@dataclass
class Part:
    """The clauses that speak of one change."""

    subject: Subject
    clauses: list[int]
    gist: Gist | None = None  # when it, and not the lexicon, says what changes and which way


def parts_of(sentence: Sentence, clauses: Sequence[int]) -> list[Part]:
    parts: list[Part] = []
    waiting: list[int] = []
    for clause, subject in _subjects(sentence, clauses).items():
        if subject and parts and _says_how_the_cost_moves(sentence, parts[-1], subject, clause):
            subject = None
        same = next((part for part in reversed(parts) if part.subject == subject), None)
        if subject and (same is None or _is_another(sentence, same, clause)):
            parts.append(Part(subject, [*waiting, clause]))
            waiting = []
        else:
            (same.clauses if same else parts[-1].clauses if parts else waiting).append(clause)
    return _without_mere_mentions(sentence, parts)


def _subjects(sentence: Sentence, clauses: Sequence[int]) -> dict[int, Subject | None]:
    """Of each clause: its own, or the one to which it only adds detail."""
    everywhere = sentence.meanings(clauses)
    named = {each: None if only_asks(sentence, each) else _subject_of(sentence, each) for each in clauses}
    apart = {at for at, each in named.items() if each and _is_complete(sentence, each, at)}

    def is_detail(at: int, of: Subject) -> bool:
        own = named[at]
        return own is None or (of.swallows(own.name) and (at not in apart or own.name in of.keeps))

    if whole := next((each for each in subjects().values() if any_within(each.anywhere, everywhere)), None):
        is_bonus = whole.name == "pay"  # "gross" speaks of it, and not of a hire
        named = {
            at: whole if is_detail(at, whole) or (is_bonus and each and each.name == "staff") else each
            for at, each in named.items()
        }
    elif not any(named.values()):
        spare = next((each for each in subjects().values() if any_within(each.fallback, everywhere)), None)
        joined = next((each for each in subjects().values() if any_within(each.when, everywhere)), None)
        named = dict.fromkeys(clauses, None if _moves_something_strange(sentence, clauses) else joined or spare)
    present = [each for each in named.values() if each]
    return {at: own and next((each for each in present if is_detail(at, each)), own) for at, own in named.items()}


def _is_complete(sentence: Sentence, subject: Subject, clause: int) -> bool:
    """With a size and an action of its own, a clause is a change, and no detail of another."""
    said = sentence.meanings([clause])
    return any_within(subject.complete, said) and bool(said & {"percent", "money"}) and not said & {"save", "brings"}


def _moves_something_strange(sentence: Sentence, clauses: Sequence[int]) -> bool:
    """In "our workload shrinks by 10 %, rates as before", the subject is not to be taken from the other clause."""
    words = [word for word in sentence.words if word.clause in clauses]
    return any(
        word.is_strange
        and word.clause == after.clause
        and after.meanings & {"up", "down"}
        and not after.meanings & THINGS
        for word, after in pairwise(words)
    )


def _says_how_the_cost_moves(sentence: Sentence, part: Part, subject: Subject, clause: int) -> bool:
    """In "cement costs us 5m and the price is going up", the price is not the firm's own."""
    is_unmoved_cost = part.subject.name == "cost" and not sentence.meanings(part.clauses) & {"move", "spend", "take"}
    return is_unmoved_cost and subject.name == "price" and "ours" not in sentence.meanings([clause])


def only_asks(sentence: Sentence, clause: int) -> bool:
    meanings = sentence.meanings([clause])
    is_last = clause == sentence.clauses[-1] != sentence.clauses[0]
    is_asking = meanings & {"how_much", "where"} or (is_last and "save" in meanings and "cost_name" not in meanings)
    return bool(is_asking) and not meanings & {"size", "number"}


def _subject_of(sentence: Sentence, clause: int) -> Subject | None:
    meanings = sentence.meanings([clause])
    return next((each for each in subjects().values() if any_within(each.when or each.complete, meanings)), None)


def _is_another(sentence: Sentence, part: Part, clause: int) -> bool:
    """Two costs, or a hire and a dismissal, rather than more about the one."""
    before, now = sentence.meanings(part.clauses), sentence.meanings([clause])
    if part.subject.name == "staff":
        return "size" in before and all(said & {"hire", "dismiss"} for said in (before, now))
    if part.subject.name == "terms":
        sides = [said & {"customer", "supplier"} for said in (before, now) if {"size", "by"} <= said]
        return len(sides) == 2 and all(len(each) == 1 for each in sides) and sides[0] != sides[1]
    has_own_step = "move" in now or any(number.relation == "by" for number in sentence.sizes([clause]))
    is_other_cost = bool(before & _COSTS and now & _COSTS) and not before & now & _COSTS
    is_other_cost = is_other_cost and ("percent" not in now or ("move" in now and "other_cost" not in now))
    is_sized_twice = part.subject.name == "cost" and "size" in before and "size" in now
    return is_sized_twice and (("move" in before and has_own_step) or is_other_cost)


def _without_mere_mentions(sentence: Sentence, parts: list[Part]) -> list[Part]:
    """In "what does it do to my costs?" the costs are no change, unless nothing else is."""

    def is_change(part: Part) -> bool:
        stating = [clause for clause in part.clauses if not only_asks(sentence, clause)]
        said = sentence.meanings(stating)
        follows_sales = part.subject.name == "cost" and "in_step" in said
        is_meant = said & {*ACTIONS, "also"} and not follows_sales and not said & {"unwanted", "wont"}
        return bool(sentence.sizes(part.clauses) or is_meant)

    return [part for part in parts if is_change(part)] or parts[:1]
