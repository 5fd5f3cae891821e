"""From a sentence to the changes that it supposes. Every number must find its place, or the owner is asked."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate, groupby, pairwise

from bot.questions.inverse import read_unknown
from bot.questions.parts import ACTIONS, THINGS, Part, only_asks, parts_of
from bot.questions.request import Change, Doubt, Scenario, Told, Unknown
from bot.questions.sentence import Number, Sentence
from bot.questions.subjects import Subject, best_dealings, subjects

MOST_NUMBERS = 8
OTHER_WAY = "way"  # told by a follow-up such as "and if they rise?"
DIRECTIONS = frozenset({"up", "down", "hire", "dismiss", "lose", "win", "longer", "sooner", "stronger", "weaker"})
_WAYS = DIRECTIONS | {"dearer", "cheaper", "save", "discount", "take"}
_SUPPOSING = frozenset({"suppose", "afford", "worth", "payback", "doubled", "lose", "hire", "dismiss"})
_ASKED = {each: each for each in ("worth", "zero", "afford", "interest_only")} | {"in_profit": "zero"}
_FIRST_PERSON = ("uju", "ujem", "ujeme")  # such a word is a verb, and narrows nothing
_SIZING = ("by", "to", "from", "within", "instead")
_LINKS = frozenset({"by", "to", "from", "at", "of", "within", "filler", "up", "down", "echo"})
# Words that would be left unaccounted for in a change of any other subject.
_TELLS_OF = {"hire": "staff", "dismiss": "staff", "not_pay": "bad_debt", "lease": "lease"}


def read_scenario(sentence: Sentence, told: Told) -> Scenario | None:
    """None when the message supposes nothing."""
    unknown, goal_clauses = read_unknown(sentence)
    clauses = [clause for clause in sentence.clauses if clause not in goal_clauses]
    parts = [Part(subjects()[told["subject"]], clauses)] if "subject" in told else parts_of(sentence, clauses)
    meanings, sizes = sentence.meanings(), sentence.sizes(clauses)
    if not parts and (sizes or not unknown):
        return None
    if not unknown and not _has_size(sizes) and not meanings & _SUPPOSING and not {"future", "move"} <= meanings:
        return None
    if any("not" in word.meanings and after.meanings & DIRECTIONS for word, after in pairwise(sentence.words)):
        raise Doubt("", "negated")
    return scenario_of(sentence, parts, told, unknown)


def scenario_of(sentence: Sentence, parts: list[Part], told: Told, unknown: Unknown | None) -> Scenario:
    meanings = sentence.meanings()
    if len(sentence.sizes(sentence.clauses)) > MOST_NUMBERS:
        raise Doubt("", "too_many")
    parts = _one_of_alternatives(sentence, parts, told)
    if OTHER_WAY in told and (len(parts) > 1 or unknown):
        raise Doubt("", "which_change")
    changes = [_change(sentence, part, place, told) for place, part in enumerate(parts)]
    changes = [replace(each, covers_a_cost=bool(unknown)) for each in accumulate(changes, _carrying_direction)]
    return Scenario(
        _with_customers_costs(changes),
        unknown,
        next((asked for meaning, asked in _ASKED.items() if meaning in meanings), ""),
    )


def _with_customers_costs(changes: list[Change]) -> list[Change]:
    """A customer won or lost brings its own purchases, so a sum that is named for them is no second change."""
    costs = [
        each
        for each in changes
        if each.subject == "cost" and not ("percent" in each.numbers and each.says("move")) and not each.says("rent")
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


def _one_of_alternatives(sentence: Sentence, parts: list[Part], told: Told) -> list[Part]:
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
    is_bare = follows and not change.meanings & {*ACTIONS, "discount", "demands"}
    return replace(change, meanings=change.meanings | before.meanings & {"up", "down", "move"}) if is_bare else change


def _has_size(sizes: Sequence[Number]) -> bool:
    """A count of years belongs to a question about the past."""
    return any(number.unit != "years" for number in sizes)


def _change(sentence: Sentence, part: Part, place: int, told: Told) -> Change:
    if "subject" not in told and not part.gist:
        _require_one_subject(sentence, part)
    numbers = sentence.sizes(part.clauses)
    numbers = [number for number in numbers if told.get(f"role.{number.at}") != "ignored"]
    background = tuple(number for number in numbers if _only_describes(sentence, number, part.subject))
    numbers = list({_term_or_place(each): each for each in numbers if each not in background}.values())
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
    if way := told.get(OTHER_WAY):
        meanings = meanings - _WAYS | set(way.split())
    strange = _strange_words(sentence, part, numbers)
    unread = tuple(sentence.unread_verbs([each for each in part.clauses if not only_asks(sentence, each)]))
    change = Change(
        part.subject.name,
        place,
        filled,
        meanings,
        told,
        strange,
        unread,
        background=background,
        clauses=tuple(part.clauses),
    )
    return replace(change, way=part.gist.way, party=part.gist.party) if part.gist else change


def _require_one_subject(sentence: Sentence, part: Part) -> None:
    subject, said = part.subject, sentence.meanings(part.clauses)
    others = {other for meaning, other in _TELLS_OF.items() if meaning in said and not subject.swallows(other)}
    others |= {other for meaning, other in subject.rivals.items() if meaning in said}
    if others - {subject.name}:
        raise Doubt("subject", "subject", [*sorted(others - {subject.name}), subject.name])


def _only_describes(sentence: Sentence, number: Number, subject: Subject) -> bool:
    """A count or a time for which the subject has no use, in a story that leads up to the change: "we run 2 shifts"."""
    sizes, after = sentence.sizes(sentence.clauses), sentence.words[number.at + 1 : number.at + 2]
    is_before = any(each.clause > number.clause and each.unit in ("money", "percent") for each in sizes)
    if not is_before or len(sentence.sizes([number.clause])) > 1 or number.relation in _SIZING:
        return False
    if number.unit == "number":
        is_count = any(each.is_strange or "equipment" in each.meanings for each in after)
        return is_count and "count" not in subject.slots and "each" not in sentence.meanings()
    is_unused = not any(number.unit in slot.units for slot in subject.slots.values())
    is_time = number.unit in ("days", "weeks", "months", "years")
    return is_time and is_unused and not sentence.meanings([number.clause]) & {*ACTIONS, "pays", "terms", "suppose"}


def _term_or_place(number: Number) -> tuple[str, Decimal | int]:
    """Two offers over the same term name it twice, and that is one number."""
    days = {"years": 360, "months": 1}.get(number.unit)
    return ("term", number.value * days) if days else ("place", number.at)


def _strange_words(sentence: Sentence, part: Part, numbers: Sequence[Number]) -> tuple[str, ...]:
    """Those that stand with the thing changed, in a clause that sizes or moves it. The others tell a story."""
    clauses = {number.clause for number in numbers} | {
        each for each in part.clauses if "move" in sentence.meanings([each])
    }
    words = (word for word in sentence.words if word.clause in clauses)
    runs = groupby(words, key=lambda word: (word.clause, not word.meanings or bool(word.meanings & (THINGS | _LINKS))))
    phrases = (list(run) for _, run in runs)
    return tuple(
        word.text
        for phrase in phrases
        if any(each.meanings & THINGS for each in phrase)
        for word in phrase
        if word.is_strange and not word.text.endswith(_FIRST_PERSON)
    )


def _own_meanings(sentence: Sentence, part: Part) -> set[str]:
    """A direction in a clause that only asks, as in "how much more will I have?", is not the change's."""
    stating = [clause for clause in part.clauses if not only_asks(sentence, clause)] or part.clauses
    sized = [clause for clause in stating if {"move", "size"} <= sentence.meanings([clause])]
    directions = sentence.meanings(sized or stating) & {"up", "down", "move"}
    of_profit = [each for each in part.clauses if {"what", "profit"} <= sentence.meanings([each])]
    others = [each for each in part.clauses if each not in of_profit or sentence.sizes([each])] or part.clauses
    said = sentence.meanings(others) | (sentence.meanings(of_profit) - ACTIONS)
    said -= {"win"} - sentence.meanings(stating)  # "what do I gain?" does not say that the thing begins
    if {"materials", "many"} <= (with_size := sentence.meanings(sized)) and "other_cost" not in with_size:
        said -= {"other_cost"}  # "timber, power, all of it: materials and energy rise by 9 %"
    return (said - {"up", "down", "move"}) | directions
