"""Whose event a message tells of, and whether it is still to come. Only the owner's own proposals are priced."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from analytics.text import fold
from bot.questions.sentence import read_sentence
from bot.questions.subjects import any_within, subjects
from bot.questions.word_lists import word_lists

_SENTENCE_END = re.compile(r"(?<=[!?;\n])|(?<=[^\d\s]\.)(?<!\bmil\.)(?<!\btis\.)(?= )|(?<=\.)(?= [A-ZÁ-Ž])")
_CLAUSE_END = re.compile(r"(?<=[,:])(?= )|(?= (?:ale|but|takže|takze|so|jenže|jenze|[-–—]|a te[ďd]|a letos|and now) )")
_CZECH_PAST = re.compile(r"\w+[aeiyudhkstz]l[aoiy]?")
_FIRST_PERSON = re.compile(r"\w{2,}(?:[aei]me|uj[ui]|[^ns]im)")
_AUXILIARY = re.compile(r"\b(?:j?sem|j?sme|we|i|we've|i've)\b")
_REPEATED = frozenset({"up", "down", "own_price", "pay", "cost_name", "sales", "loan"})
_EVENTS = frozenset(
    {"move", "hire", "dismiss", "lose", "win", "take", "buy", "invest", "loan", "repay", "payout", "contribute"}
    | {"not_pay", "stop", "discount", "grant", "lease", "longer", "sooner"}
)


@dataclass(frozen=True)
class _Clause:
    text: str  # as typed
    sentence: int
    remark: str = ""

    def says(self, *meanings: str) -> bool:
        return any(word_lists("stance_words")["words"][each].search(self.plain) for each in meanings)

    @property
    def plain(self) -> str:
        return fold(self.text).replace("’", "'")

    @property
    def meanings(self) -> set[str]:
        return read_sentence(self.text).meanings()

    @property
    def is_sized(self) -> bool:
        return any(number.unit not in ("year", "years") for number in read_sentence(self.text).numbers)


@dataclass(frozen=True)
class Stance:
    proposal: str  # the message without the sizes that are only remarked on
    remark: str = ""  # when it proposes nothing: past, others, hearsay, rejected, meaning or story


def read_stance(text: str, this_year: int) -> Stance:
    clauses = _with_remarks(list(_clauses(text)), this_year)
    sized = [each for each in clauses if each.is_sized]
    remarks = [each for each in sized if each.remark]
    if not remarks:
        return Stance(text)
    if len(remarks) < len(sized):
        return Stance(_without_remarks(clauses))
    own = [each for each in clauses if not each.remark]
    is_adopted = any(map(_adopts, own)) and remarks[0].remark != "meaning"
    return Stance(text, "" if is_adopted else remarks[0].remark)


def _clauses(text: str) -> Iterator[_Clause]:
    for number, sentence in enumerate(_SENTENCE_END.split(text)):
        yield from (_Clause(each, number) for each in _CLAUSE_END.split(sentence) if each.strip())


def _adopts(clause: _Clause) -> bool:
    """As in "what if we did the same?"."""
    is_asked = clause.says("request", "suppose", "ahead") or ("?" in clause.text and not _is_past_tense(clause))
    return clause.says("what_if") or (clause.says("likewise") and is_asked)


def _without_remarks(clauses: Sequence[_Clause]) -> str:
    """The firm's own past stays as the base of a change, as in "last year power cost 400k", unless it was a change."""
    events = {each.sentence for each in clauses if each.remark == "past" and each.meanings & _EVENTS}
    apart = [each for each in clauses if each.remark and (each.remark != "past" or each.sentence in events)]
    kept = [each for each in clauses if each not in apart]
    proposal = "".join(each.text for each in kept).strip()
    if any(each.says("again") for each in kept if each.is_sized) and not _names_a_subject(proposal):
        repeated = (word.text for each in apart for word in read_sentence(each.text).words if word.meanings & _REPEATED)
        return f"{' '.join(repeated)}, {proposal}"
    return proposal


def _names_a_subject(text: str) -> bool:
    meanings = read_sentence(text).meanings()
    return any(any_within([*each.when, *each.anywhere], meanings) for each in subjects().values())


def _with_remarks(clauses: Sequence[_Clause], this_year: int) -> list[_Clause]:
    """A remark runs on to its sentence's end, or until the owner turns to their own future."""
    found: list[_Clause] = []
    has_request = any(each.says("request", "suppose") for each in clauses)
    for clause in clauses:
        before = found[-1].remark if found and found[-1].sentence == clause.sentence else ""
        remark = _remark(clause, this_year, has_request=has_request) or ("" if _turns(clause, before) else before)
        if remark == "rejected" and not clause.is_sized and found and not has_request:  # "…, but we said no"
            found = [replace(each, remark=remark) if each.sentence == found[-1].sentence else each for each in found]
        found.append(replace(clause, remark=remark))
    return found


def _remark(clause: _Clause, this_year: int, *, has_request: bool) -> str:
    if clause.says("meaning") or re.search(r"\bwhat (?:does|do) (?!that|this|it).*\bmean\W*$", clause.plain):
        return "meaning"
    if clause.says("suppose"):
        return ""
    if clause.says("rejected"):
        return "rejected"
    if clause.says("others") and not _is_ours(clause):
        return "others"
    if clause.says("hearsay") and not has_request:
        return "hearsay"
    if clause.says("ahead") or not _is_past_tense(clause):
        return ""
    years = [int(number.value) for number in read_sentence(clause.text).numbers if number.unit == "year"]
    is_dated = clause.says("past") or any(year < this_year for year in years)
    return "past" if is_dated or (_AUXILIARY.search(clause.plain) and not has_request and clause.is_sized) else ""


def _turns(clause: _Clause, remark: str) -> bool:
    if clause.says("suppose", "request") and remark != "meaning":
        return True
    return _is_ours(clause) if remark in ("others", "hearsay") else clause.says("ahead") or remark == "rejected"


def _is_ours(clause: _Clause) -> bool:
    """ "Our competitor" and "told me" do not make it so."""
    others = word_lists("stance_words")["words"]["others"].pattern
    rest = re.sub(rf"\b(?:our|my|nas\w*|mam\w*) (?:\w+ )?(?={others})", "", clause.plain)
    rest = re.sub(
        r"\b(?:mi|nam|me|us) (?:rik|rek|vypr|tvrd|chlub)|(?:rik|rek|vypr)\w+ (?:mi|nam)|(?:told|tells) \w+", "", rest
    )
    return replace(clause, text=rest).says("us") or any(map(_FIRST_PERSON.fullmatch, re.findall(r"\w+", rest)))


def _is_past_tense(clause: _Clause) -> bool:
    tense = word_lists("stance_words")["tense"]
    words = [word for word in re.findall(r"[a-z]+", clause.plain) if not tense["not_past"].match(word)]
    if read_sentence(clause.text).is_english:
        return any(word.endswith("ed") or tense["past"].match(word) for word in words)
    return any(_CZECH_PAST.fullmatch(word) and not re.search("tel[iy]?$", word) for word in words)
