"""A what-if is read by the lexicon, and by the gist learnt from examples. Where they differ, the owner is asked."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import prod

from analytics.problems import Refusal
from analytics.whatif.lever import Books
from bot.questions.changes import OTHER_WAY, read_scenario, scenario_of
from bot.questions.gist import (
    SEVERAL,
    SOLVE,
    chance_of_a_change,
    chances,
    chances_of_changes,
    gist_of,
    gists,
    is_learnt,
)
from bot.questions.inverse import read_unknown
from bot.questions.parts import ACTIONS, Part, parts_of
from bot.questions.pricing import size
from bot.questions.request import ENDING, Doubt, Scenario, Told
from bot.questions.sentence import Sentence
from bot.questions.sizing import Sized
from bot.questions.subjects import is_named, subjects

GIST = "gist"  # the key of the owner's choice
# Chances, set on held-out examples so that a wrong price is far rarer than a question.
SURE = 0.85  # the gist needs no word of the lexicon behind it
_CERTAIN = 0.9  # it prevails over the lexicon
_LIKELY = 0.4  # it counts where the lexicon names the same subject
_OUTWEIGHED, _BY_ANOTHER_CHANGE = 4, 2  # so many times likelier than the lexicon's reading, it brings a question
_OFFERED = 0.04
_MOST_OFFERED, _MOST_CUTS = 4, 5
_NO_MATTER_OF_GIST = ("too_many", "alternative", "which_change", "customers_costs", "contribution_back")
_ANSWERS_ON_THE_WAY = (".begins", ".direction", ".sort", ".party", ".side", ".exposure", ".prices", ".ending")
_BEGUN = ("grant", "customer", "volume", "income", "loan", "contribution")
Chances = Mapping[str, float]


def agreed_scenario(sentence: Sentence, told: Told, books: Books | None) -> Scenario | None:
    """None when the message supposes nothing."""
    reader = _Reader(sentence, told, books)
    if told.get(GIST) in gists():
        unknown, goal = read_unknown(sentence)
        return scenario_of(sentence, [reader.part(told[GIST], reader.clauses_but(goal))], told, unknown)
    if {"subject", "alternative", OTHER_WAY, GIST} & told.keys() or "pass_on" in sentence.meanings():
        return read_scenario(sentence, told)
    try:
        scenario = read_scenario(sentence, told)
        steps = [size(change, books) for change in scenario.changes] if scenario else []
    except (Doubt, Refusal) as raised:
        return reader.in_place_of(raised)
    return reader.checked(scenario, steps) if scenario else reader.by_gist()


def which_change(sentence: Sentence) -> Doubt:
    found = chances_of_changes(sentence, sentence.clauses)
    return Doubt(GIST, "subject", [name for name, chance in found.items() if chance > _OFFERED][:_MOST_OFFERED])


@dataclass(frozen=True)
class _Reader:
    sentence: Sentence
    told: Told
    books: Books | None

    @cached_property
    def found(self) -> Chances:
        return chances(self.sentence)

    def clauses_but(self, others: Sequence[int]) -> list[int]:
        return [each for each in self.sentence.clauses if each not in others]

    def checked(self, scenario: Scenario, steps: Sequence[Sized]) -> Scenario:
        """The lexicon's reading, if the gist has nothing against it. A lever without a gist is not checked."""
        names = [gist_of(each.lever, each.options) for each in steps]
        is_settled = any(key.endswith(_ANSWERS_ON_THE_WAY) for key in self.told)
        if is_settled or not all(names) or not (scenario.unknown or any(change.numbers for change in scenario.changes)):
            return scenario
        own = SOLVE if scenario.unknown else SEVERAL if len(names) > 1 else names[0]
        rival = _rival(own, self.found, _BY_ANOTHER_CHANGE)
        said = self.sentence.meanings()
        is_a_project = said & {"equipment", "payback"} and not {"dismiss", "gross"} <= said
        if own in gists() and rival in gists()[own].includes and is_a_project:
            return scenario
        is_its_opposite = own in gists() and rival in gists() and _share_a_subject(own, str(rival))
        if is_its_opposite and self._is_reversed(self.part(str(rival), self.sentence.clauses)):
            return scenario
        if own in (SOLVE, SEVERAL):
            alone = (chances_of_changes(self.sentence, change.clauses) for change in scenario.changes)
            rival = rival or next(filter(None, map(_rival, names, alone)), None)
        if rival is None:
            return scenario
        is_another = own in gists() and rival in gists()
        if own in gists() and (not is_another or self.found[rival] > _CERTAIN):  # it never drops a second change
            with suppress(Doubt, Refusal):
                if other := self.by_gist():
                    return other
        if is_another:
            raise Doubt(GIST, "gist", [rival, own])
        raise Doubt(GIST, "part_only", ["as_read"])

    def in_place_of(self, trouble: Doubt | Refusal) -> Scenario:
        """The gist's reading, where the lexicon has none. A question about a subject that it doubts would mislead."""
        question = trouble.question if isinstance(trouble, Doubt) else ""
        if question not in _NO_MATTER_OF_GIST and (scenario := self.by_gist()):
            return scenario
        if question == "subject":
            raise which_change(self.sentence)
        raise trouble

    def by_gist(self) -> Scenario | None:
        """None unless it is sure."""
        sentence, best = self.sentence, next(iter(self.found))
        if self.found[best] < _LIKELY or chance_of_a_change(self.found) < _LIKELY:
            return None
        unknown, goal = read_unknown(sentence, is_sure=True) if best == SOLVE else (None, [])
        clauses = self.clauses_but(goal)
        if best == SOLVE and (unknown is None or not sentence.sizes(clauses)):
            return Scenario([], unknown) if unknown else None
        if best in (SOLVE, SEVERAL):
            runs = self._halves(clauses) if best == SEVERAL else [clauses]
            sought = unknown.subject if unknown else ""  # which cannot also be the change that is stated
            parts = [self._sure_part(each, chances_of_changes(sentence, each, but=sought)) for each in runs]
        elif "also" in sentence.meanings() and len(parts_of(sentence, clauses)) != 1:
            return None
        else:
            parts = [self._sure_part(clauses, self.found)]
        sure = [each for each in parts if each]
        return scenario_of(sentence, sure, self.told, unknown) if sure and len(sure) == len(parts) else None

    def _halves(self, clauses: list[int]) -> list[list[int]]:
        """Each with a size, cut where the two are clearest."""
        cuts = [[clauses[:at], clauses[at:]] for at in range(1, len(clauses))]
        sized = [halves for halves in cuts if all(map(self.sentence.sizes, halves))][:_MOST_CUTS]

        def clearness(halves: list[list[int]]) -> float:
            return prod(max(chances_of_changes(self.sentence, each).values()) for each in halves)

        return max(sized, key=clearness, default=[])

    def _sure_part(self, clauses: list[int], found: Chances) -> Part | None:
        """Numbers that run "from 30 to 60" rule out the gist that runs the other way."""
        offered = [name for name in found if name in gists() and found[name] > _OFFERED][:_MOST_OFFERED]
        parts = {name: self.part(name, clauses) for name in offered}
        ruled_out = {name for name, part in parts.items() if self._is_reversed(part)}
        left = {name: chance for name, chance in found.items() if name not in ruled_out}
        best, total = max(left, key=left.__getitem__), sum(left.values())
        if best not in parts or self._is_gainsaid(parts[best]) or self._is_unread(parts[best]):
            return None
        alike = sum(chance for name, chance in left.items() if name in gists() and _share_a_subject(name, best))
        is_backed = is_named(parts[best].subject, self.sentence.meanings(clauses)) and left[best] > SURE * alike
        return parts[best] if left[best] > max(total, _LIKELY) * (_LIKELY if is_backed else SURE) else None

    def _is_gainsaid(self, part: Part) -> bool:
        """A word of loss or a negation is not accounted for by something that begins, nor a currency by interest."""
        if part.subject.name == "interest_rate" and {"euro", "money"} <= self.sentence.meanings(part.clauses):
            return True
        is_begun = part.gist is not None and part.gist.way > 0 and part.subject.name in _BEGUN
        against = {*ENDING, "lose", "negated", *["repay"] * (part.subject.name == "contribution")}
        return is_begun and bool(self.sentence.meanings(part.clauses) & against)

    def _is_unread(self, part: Part) -> bool:
        """A verb that neither reader has seen, and no word of direction: the way would be the commoner one, a guess."""
        has_way = part.gist is not None and part.gist.way != 0
        is_new = not all(map(is_learnt, self.sentence.unread_verbs(part.clauses[:1])))
        return has_way and is_new and not self.sentence.meanings(part.clauses) & {*ACTIONS, *ENDING, "range", "instead"}

    def _trouble(self, part: Part) -> Doubt | Refusal | None:
        try:
            size(scenario_of(self.sentence, [part], self.told, None).changes[0], self.books)
        except (Doubt, Refusal) as raised:
            return raised
        return None

    def _is_reversed(self, part: Part) -> bool:
        return isinstance(trouble := self._trouble(part), Refusal) and trouble.code == "level_reversed"

    def part(self, name: str, clauses: list[int]) -> Part:
        """With the first of the gist's subjects that has a place for every number. Those that are named go first."""
        gist, said = gists()[name], self.sentence.meanings(clauses)
        named = [
            each for each in subjects() if each in (*gist.if_named, *gist.subjects) and is_named(subjects()[each], said)
        ]
        parts = [Part(subjects()[each], clauses, gist) for each in dict.fromkeys((*named, *gist.subjects))]
        for part in parts if len(parts) > 1 else ():
            if not isinstance(trouble := self._trouble(part), Doubt) or trouble.question not in ("role", "unused"):
                return part
        return parts[0]


def _rival(own: str, found: Chances, by_another: int = _OUTWEIGHED) -> str | None:
    best = next(name for name in found if name in gists() or name in (SEVERAL, SOLVE))
    times = by_another if best in gists() and own in gists() else _OUTWEIGHED
    return best if found[best] > max(times * found[own], _LIKELY / 2) else None


def _share_a_subject(one: str, other: str) -> bool:
    return not {*gists()[one].subjects}.isdisjoint(gists()[other].subjects)
