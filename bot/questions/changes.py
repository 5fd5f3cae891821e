"""From a sentence to the changes that it supposes. Every number must find its place, or the owner is asked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import accumulate, groupby, pairwise

from bot.questions.inverse import read_unknown
from bot.questions.request import Change, Doubt, Scenario, Told
from bot.questions.sentence import Number, Sentence
from bot.questions.subjects import Subject, any_within, best_dealings, subjects

MOST_NUMBERS = 8
_DIRECTIONS = frozenset({"up", "down", "hire", "dismiss", "lose", "win", "longer", "sooner"})
_ACTIONS = frozenset(
    {"move", "longer", "sooner", "hire", "dismiss", "lose", "win", "take", "stop", "not_pay", "stronger", "weaker"}
)
_SUPPOSING = frozenset({"suppose", "afford", "worth", "payback", "doubled", "lose", "hire", "dismiss"})
_THINGS = frozenset({"own_price", "dearer", "cheaper", "discount", "pay", "add", "sales", "sell", "cost_name"})
_LINKS = frozenset({"by", "to", "from", "at", "of", "within", "filler", "up", "down", "echo"})
# Words that would be left unaccounted for in a change of any other subject.
_TELLS_OF = {"hire": "staff", "dismiss": "staff", "not_pay": "bad_debt", "lease": "lease"}


@dataclass
class _Part:
    """The clauses that speak of one change."""

    subject: Subject
    clauses: list[int]


def read_scenario(sentence: Sentence, told: Told) -> Scenario | None:
    """None when the message supposes nothing."""
    unknown, goal_clauses = read_unknown(sentence)
    clauses = [clause for clause in sentence.clauses if clause not in goal_clauses]
    parts = [_Part(subjects()[told["subject"]], clauses)] if "subject" in told else _parts(sentence, clauses)
    meanings, sizes = sentence.meanings(), sentence.sizes(clauses)
    if not parts and (sizes or not unknown):
        return None
    if not unknown and not _has_size(sizes) and not meanings & _SUPPOSING and not {"future", "move"} <= meanings:
        return None
    if any("not" in word.meanings and after.meanings & _DIRECTIONS for word, after in pairwise(sentence.words)):
        raise Doubt("", "negated")
    if len(sizes) > MOST_NUMBERS:
        raise Doubt("", "too_many")
    parts = _one_of_alternatives(sentence, parts, told)
    changes = [_change(sentence, part, place, told) for place, part in enumerate(parts)]
    changes = [replace(each, covers_a_cost=bool(unknown)) for each in accumulate(changes, _carrying_direction)]
    return Scenario(
        _with_customers_costs(changes),
        unknown,
        next((each for each in ("worth", "afford", "interest_only") if each in meanings), ""),
    )


def _with_customers_costs(changes: list[Change]) -> list[Change]:
    """A customer won or lost brings its own purchases, so a sum that is named for them is no second change."""
    costs = [
        each for each in changes if each.subject == "cost" and not ("percent" in each.numbers and each.says("move"))
    ]
    if not costs or not any(each.subject == "customer" for each in changes):
        return changes
    customer, cost = changes[0], changes[-1]
    if len(changes) == 2 and costs == [cost] and customer.numbers.keys() == {"amount"} and len(cost.numbers) == 1:
        (size,) = cost.numbers.values()
        is_theirs = cost.says("materials", "services", "inputs") and not cost.says("move")
        if is_theirs and size.unit in ("money", "percent") and size.per in ("", customer.numbers["amount"].per):
            return [replace(customer, numbers={**customer.numbers, "costs": size})]
    raise Doubt("", "customers_costs")


def _one_of_alternatives(sentence: Sentence, parts: list[_Part], told: Told) -> list[_Part]:
    """Changes with an "or" between them are never added up."""
    openings = (next(word for word in sentence.words if word.clause == part.clauses[0]) for part in parts[1:])
    cut = next((at for at, word in enumerate(openings, 1) if "or" in word.meanings), None)
    if cut is None:
        return parts
    if "alternative" not in told:
        raise Doubt("alternative", "alternative", ("first", "second"))
    return parts[:cut] if told["alternative"] == "first" else parts[cut:]


def _carrying_direction(before: Change, change: Change) -> Change:
    """In "materials up by 6 % and wages by 5 %", the one word is meant for both."""
    follows = change.says("also") or any(
        number.relation == "by" or (number.unit == "percent" and not number.relation)
        for number in change.numbers.values()
    )
    is_bare = follows and not change.meanings & {*_ACTIONS, "discount", "demands"}
    return replace(change, meanings=change.meanings | before.meanings & {"up", "down", "move"}) if is_bare else change


def _has_size(sizes: Sequence[Number]) -> bool:
    """A count of years belongs to a question about the past."""
    return any(number.unit != "years" for number in sizes)


def _parts(sentence: Sentence, clauses: Sequence[int]) -> list[_Part]:
    everywhere = sentence.meanings(clauses)
    named = {each: None if _only_asks(sentence, each) else _subject_of(sentence, each) for each in clauses}
    if whole := next((each for each in subjects().values() if any_within(each.anywhere, everywhere)), None):
        is_bonus = whole.name == "pay"  # "gross" speaks of it, and not of a hire
        named = {
            at: each if each and not whole.swallows(each.name) and not (is_bonus and each.name == "staff") else whole
            for at, each in named.items()
        }
    elif not any(named.values()):
        spare = next((each for each in subjects().values() if any_within(each.fallback, everywhere)), None)
        joined = next((each for each in subjects().values() if any_within(each.when, everywhere)), None)
        named = dict.fromkeys(clauses, joined or spare)
    present = [each for each in named.values() if each]
    parts: list[_Part] = []
    waiting: list[int] = []
    for clause, subject in named.items():
        subject = subject and next((other for other in present if other.swallows(subject.name)), subject)
        if subject and parts and _says_how_the_cost_moves(sentence, parts[-1], subject, clause):
            subject = None
        same = next((part for part in reversed(parts) if part.subject == subject), None)
        if subject and (same is None or _is_another(sentence, same, clause)):
            parts.append(_Part(subject, [*waiting, clause]))
            waiting = []
        else:
            (same.clauses if same else parts[-1].clauses if parts else waiting).append(clause)
    return _without_mere_mentions(sentence, parts)


def _says_how_the_cost_moves(sentence: Sentence, part: _Part, subject: Subject, clause: int) -> bool:
    """In "cement costs us 5m and the price is going up", the price is not the firm's own."""
    is_unmoved_cost = part.subject.name == "cost" and not sentence.meanings(part.clauses) & {"move", "spend"}
    return is_unmoved_cost and subject.name == "price" and "ours" not in sentence.meanings([clause])


def _only_asks(sentence: Sentence, clause: int) -> bool:
    meanings = sentence.meanings([clause])
    return bool(meanings & {"how_much", "where"}) and not meanings & {"size", "number"}


def _subject_of(sentence: Sentence, clause: int) -> Subject | None:
    meanings = sentence.meanings([clause])
    return next((each for each in subjects().values() if any_within(each.when, meanings)), None)


def _is_another(sentence: Sentence, part: _Part, clause: int) -> bool:
    """Two costs, or a hire and a dismissal, rather than more about the one."""
    before, now = sentence.meanings(part.clauses), sentence.meanings([clause])
    if part.subject.name == "staff":
        return "size" in before and all(said & {"hire", "dismiss"} for said in (before, now))
    has_own_step = any(number.relation == "by" for number in sentence.sizes([clause]))
    return (
        part.subject.name == "cost" and {"move", "size"} <= before and "size" in now and ("move" in now or has_own_step)
    )


def _without_mere_mentions(sentence: Sentence, parts: list[_Part]) -> list[_Part]:
    """In "what does it do to my costs?" the costs are no change, unless nothing else is."""

    def is_change(part: _Part) -> bool:
        stating = [clause for clause in part.clauses if not _only_asks(sentence, clause)]
        said = sentence.meanings(stating)
        follows_sales = part.subject.name == "cost" and "in_step" in said
        return bool(sentence.sizes(part.clauses) or (said & {*_ACTIONS, "also"} and not follows_sales))

    return [part for part in parts if is_change(part)] or parts[:1]


def _change(sentence: Sentence, part: _Part, place: int, told: Told) -> Change:
    stray = sentence.meanings(part.clauses) & _TELLS_OF.keys()
    if (others := {_TELLS_OF[each] for each in stray} - {part.subject.name}) and "subject" not in told:
        if not all(part.subject.swallows(other) for other in others):
            raise Doubt("subject", "subject", [*sorted(others), part.subject.name])
    if part.subject.name == "contribution" and "equipment" in sentence.meanings(part.clauses) and "subject" not in told:
        raise Doubt("subject", "subject", ["purchase", "contribution"])  # "put in 950k for a truck"
    numbers = sentence.sizes(part.clauses)
    numbers = [number for number in numbers if told.get(f"role.{number.at}") != "ignored"]
    numbers = list({_term_or_place(each): each for each in numbers}.values())
    chosen = {number.at: role for number in numbers if (role := told.get(f"role.{number.at}"))}
    dealings = best_dealings(part.subject, sentence, numbers, chosen)
    for position, number in enumerate(numbers):
        slots = sorted({dealing[position] or "" for dealing in dealings})
        if len(slots) > 1 or slots == [""]:
            fitting = [name for name, slot in part.subject.slots.items() if number.unit in slot.units]
            free = [name for name in (fitting if "" in slots else slots) if name not in chosen.values()]
            raise Doubt(f"role.{number.at}", "role", [*free, "ignored"], number=number, subject=part.subject.name)
    filled = {str(slot): number for slot, number in zip(dealings.pop(), numbers, strict=True)}
    meanings = frozenset(_own_meanings(sentence, part))
    meanings |= sentence.meanings() & {"yields"}  # asked last, and still about this change
    return Change(part.subject.name, place, filled, meanings, told, _strange_words(sentence, part, numbers))


def _term_or_place(number: Number) -> tuple[str, Decimal | int]:
    """Two offers over the same term name it twice, and that is one number."""
    days = {"years": 360, "months": 1}.get(number.unit)
    return ("term", number.value * days) if days else ("place", number.at)


def _strange_words(sentence: Sentence, part: _Part, numbers: Sequence[Number]) -> tuple[str, ...]:
    """Those that stand with the thing changed, in a clause that sizes or moves it. The others tell a story."""
    clauses = {number.clause for number in numbers} | {
        each for each in part.clauses if "move" in sentence.meanings([each])
    }
    words = (word for word in sentence.words if word.clause in clauses)
    runs = groupby(words, key=lambda word: (word.clause, not word.meanings or bool(word.meanings & (_THINGS | _LINKS))))
    phrases = (list(run) for _, run in runs)
    return tuple(
        word.text
        for phrase in phrases
        if any(each.meanings & _THINGS for each in phrase)
        for word in phrase
        if word.is_strange
    )


def _own_meanings(sentence: Sentence, part: _Part) -> set[str]:
    """A direction in a clause that only asks, as in "how much more will I have?", is not the change's."""
    stating = [clause for clause in part.clauses if not _only_asks(sentence, clause)] or part.clauses
    sized = [clause for clause in stating if {"move", "size"} <= sentence.meanings([clause])]
    directions = sentence.meanings(sized or stating) & {"up", "down", "move"}
    return (sentence.meanings(part.clauses) - {"up", "down", "move"}) | directions
