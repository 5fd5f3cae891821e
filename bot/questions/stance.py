"""Whose event a message tells of, and whether it is still to come. Only the owner's own proposals are priced."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from analytics.text import fold
from bot.questions.days import without_days
from bot.questions.sentence import Number, read_sentence
from bot.questions.subjects import is_named, subjects
from bot.questions.word_lists import word_lists

_SENTENCE_END = re.compile(r"(?<=[!?;\n])|(?<=[^\d\s]\.)(?<!\bmil\.)(?<!\btis\.)(?= )|(?<=\.)(?= [A-ZÁ-Ž])")
_CLAUSE_END = re.compile(r"(?<=[,:])(?= )|(?= (?:ale|but|takže|takze|so|jenže|jenze|[-–—]|a te[ďd]|a letos|and now) )")
_CZECH_PAST = re.compile(r"\w+[aeiyudhkstz]l[aoiy]?")
_FIRST_PERSON = re.compile(r"\w{2,}(?:[aei]me|uj[ui]|[^ns]im)")
_AUXILIARY = re.compile(r"\b(?:j?sem|j?sme|we|i|we've|i've)\b")
_REQUESTS = frozenset({"suppose", "afford", "worth", "how_much", "payback", "what", "wish", "demands", "advice"})
_MOST_STRANGE_WORDS = 2
_WAYS = frozenset({"up", "down"})
_SUBJECTS = _WAYS | {"own_price", "pay", "cost_name", "sales"}
_BASES = frozenset({"cost_name", "we_pay", "pay", "sales", "buying", "exporting", "customer", "terms"})
_OWN_DECISIONS = frozenset({"loan", "grant", "payout", "hire", "dismiss", "lease", "invest", "contribute"})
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
    def sizes(self) -> list[Number]:
        return [each for each in read_sentence(without_days(self.text)).numbers if each.unit not in ("year", "years")]


@dataclass(frozen=True)
class Stance:
    proposal: str  # the message without the sizes that are only remarked on
    remark: str = ""  # when it proposes nothing: past, others, hearsay, rejected, meaning or story
    background: tuple[Number, ...] = ()  # the sizes that the proposal lacks
    is_of_the_past: bool = False  # the background is


def read_stance(text: str, this_year: int) -> Stance:
    clauses = _with_remarks(list(_clauses(text)), this_year)
    sized = [each for each in clauses if each.sizes]
    remarks = [each for each in sized if each.remark]
    if not remarks:
        return Stance(text)
    if len(remarks) < len(sized):
        apart = [each for each in clauses if each.remark and not _is_needed(each, clauses)]
        background = tuple(size for each in apart for size in each.sizes)
        return Stance(_without(apart, clauses), "", background, any(each.remark == "past" for each in apart))
    own = [each for each in clauses if not each.remark]
    is_adopted = any(map(_adopts, own)) and remarks[0].remark != "meaning"
    return Stance(text, "" if is_adopted else remarks[0].remark)


def _clauses(text: str) -> Iterator[_Clause]:
    for number, sentence in enumerate(_SENTENCE_END.split(text)):
        yield from (_Clause(each, number) for each in _CLAUSE_END.split(sentence) if each.strip())


def _adopts(clause: _Clause) -> bool:
    """As in "what if we did the same?"."""
    is_asked = clause.says("request", "suppose", "ahead") or ("?" in clause.text and not is_past_tense(clause.text))
    return clause.says("what_if") or (clause.says("likewise") and is_asked)


def _without(apart: Sequence[_Clause], clauses: Sequence[_Clause]) -> str:
    """A proposal with no subject of its own takes the remark's, and its direction only if it says "again"."""
    kept = [each for each in clauses if each not in apart]
    proposal = "".join(each.text for each in kept).strip()
    if not apart or names_a_subject(proposal):
        return proposal
    words = (word for each in apart for word in read_sentence(each.text).words)
    is_again = any(each.says("again") for each in kept if each.sizes)
    lent = [word.text for word in words if word.meanings & _SUBJECTS and (is_again or not word.meanings & _WAYS)]
    return f"{' '.join(lent)} {proposal}".strip()


def _is_needed(remark: _Clause, clauses: Sequence[_Clause]) -> bool:
    """As the base of a change is in "last year power cost 400k", and the denial in "not by 10 %, but by 5 %"."""
    around = [each for each in clauses if each.sentence == remark.sentence]
    if remark.remark == "rejected":
        return any(each.sizes and not each.remark for each in around)
    told = {meaning for each in around if each.remark for meaning in each.meanings}
    is_recent = not any(each.says("past", "long_past") or "year" in each.meanings for each in around)
    return remark.remark == "past" and (is_recent or (bool(told & _BASES) and not told & _EVENTS))


def names_a_subject(text: str) -> bool:
    meanings = read_sentence(text).meanings()
    return any(is_named(each, meanings) for each in subjects().values())


def _with_remarks(clauses: Sequence[_Clause], this_year: int) -> list[_Clause]:
    """A remark runs on to its sentence's end, or until the owner turns to their own future."""
    found: list[_Clause] = []
    has_request = any(each.says("request", "suppose") or _is_still_due(each) for each in clauses)
    for clause in clauses:
        before = found[-1].remark if found and found[-1].sentence == clause.sentence else ""
        is_after_a_partner = any(each.sentence == clause.sentence and each.says("partner") for each in found)
        remark = _remark(clause, this_year, has_request=has_request, is_after_a_partner=is_after_a_partner)
        remark = remark or ("" if _turns(clause, before) else before)
        if remark in ("rejected", "hearsay") and not clause.sizes and not has_request:  # "…, but we said no"
            found = [replace(each, remark=remark) if each.sentence == found[-1].sentence else each for each in found]
        if clause.says("counters") and clause.sizes:  # "the union wanted 9 %, and we offer 5 %"
            found = [replace(each, remark="others") if each.sizes and each.says("demands") else each for each in found]
        found.append(replace(clause, remark=remark))
    return found


def _is_still_due(clause: _Clause) -> bool:
    """As in "we bought a saw for 300k, and pay on 15 January"."""
    return without_days(clause.text) != fold(clause.text) and not clause.sizes and not is_past_tense(clause.text)


def _remark(clause: _Clause, this_year: int, *, has_request: bool, is_after_a_partner: bool) -> str:
    if clause.says("meaning") or re.search(r"\bwhat (?:does|do) (?!that|this|it).*\bmean\W*$", clause.plain):
        return "meaning"
    if clause.says("suppose"):
        return ""
    if clause.says("rejected") and not (has_request and clause.says("nobody_else")):
        return "rejected"
    is_partners = (
        (is_after_a_partner or clause.says("partner")) and clause.meanings & _OWN_DECISIONS and not has_request
    )
    if (clause.says("others") or is_partners) and not _is_ours(clause):
        return "others"
    if clause.says("hearsay") and not has_request:
        return "hearsay"
    if clause.says("ahead") or not (clause.says("long_past") or is_past_tense(clause.text)):
        return ""
    years = [int(number.value) for number in read_sentence(clause.text).numbers if number.unit == "year"]
    is_dated = clause.says("past", "long_past") or any(year < this_year for year in years)
    return "past" if is_dated or (_AUXILIARY.search(clause.plain) and not has_request and clause.sizes) else ""


def _turns(clause: _Clause, remark: str) -> bool:
    if clause.says("suppose", "request") and remark != "meaning":
        return True
    return _is_ours(clause) if remark in ("others", "hearsay") else clause.says("ahead") or remark == "rejected"


def _is_ours(clause: _Clause) -> bool:
    """ "Our competitor" and "told me" do not make it so."""
    others = "|".join(word_lists("stance_words")["words"][each].pattern for each in ("others", "partner"))
    rest = re.sub(rf"\b(?:our|my|nas\w*|mam\w*) (?:\w+ )?(?={others})", "", clause.plain)
    rest = re.sub(
        r"\b(?:mi|nam|me|us) (?:rik|rek|vypr|tvrd|chlub)|(?:rik|rek|vypr)\w+ (?:mi|nam)|(?:told|tells) \w+", "", rest
    )
    rest = re.sub(r"\b(?:soused|kamarad|svagr|bratr|brach|znam)(?:ovi|emu)\b", "us", rest)  # we do it for them
    return replace(clause, text=rest).says("us") or any(map(_FIRST_PERSON.fullmatch, re.findall(r"\w+", rest)))


def is_past_tense(text: str) -> bool:
    tense = word_lists("stance_words")["tense"]
    words = [word for word in re.findall(r"[a-z]+", fold(text)) if not tense["not_past"].match(word)]
    if read_sentence(text).is_english:
        return any(word.endswith("ed") or tense["past"].match(word) for word in words)
    return "by" not in words and any(_CZECH_PAST.fullmatch(word) and not re.search("tel[iy]?$", word) for word in words)


def is_a_story(text: str) -> bool:
    """It asks for nothing, and much of it is not understood."""
    sentence = read_sentence(text)
    is_request = sentence.meanings() & _REQUESTS or _Clause(text, 0).says("request")
    return not is_request and sum(word.is_strange for word in sentence.words) > _MOST_STRANGE_WORDS * (
        1 + ("?" in text)
    )
