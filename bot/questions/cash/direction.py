"""Whether money comes in or goes out: by who does the paying, and failing that by what is paid for."""

import re
from functools import cache

from bot.questions.cash.clauses import Clause
from bot.questions.word_lists import listed_words, word_lists

IN, OUT = 1, -1
# Endings of the first and the third person, by the vowel that ends a Czech verb's stem.
_ENDINGS = {"i": ("ime?", "i|ej[i]?"), "e": ("u|eme?", "e|ou"), "a": ("ame?", "a|aji?")}
_WE_IN_ENGLISH = r"\b(?:we|i)\b(?:'\w+)?(?: (?!they|he\b|she)[\w']+){0,3}? "


def direction(clause: Clause) -> int:
    """IN, OUT, or 0 when the words do not settle it. Those beside the amount count first."""
    for part in (clause.piece_with("xamount"), clause):
        if signs := _by_verbs(part):
            is_contradicted = signs == {IN} and clause.says("owed_by_us") and not clause.says("receipt")
            return signs.pop() if len(signs) == 1 and not is_contradicted else 0
    signs = {sign for sign, meaning in ((IN, "receipt"), (OUT, "outlay")) if clause.says(meaning)}
    signs |= {OUT} if clause.kinds and IN not in signs else set()
    return signs.pop() if len(signs) == 1 else 0


def _by_verbs(part: Clause) -> set[int]:
    signs = set()
    for sign, meaning in ((OUT, "costs_us"), (IN, "in"), (OUT, "out")):  # a phrase silences those after it
        signs |= {sign} if part.says(meaning) else set()
        part = part.without(meaning)
    for verbs, sign in (("give", OUT), ("get", IN)):
        for is_ours in _persons(part, verbs):
            signs.add(sign if is_ours else -sign)
            if not is_ours and verbs == "give" and not part.says("to_us") and (part.kinds or part.says("our_side")):
                signs.add(OUT)  # "the accountant sends the VAT"
    return signs


@cache
def _forms(verbs: str) -> tuple[re.Pattern[str], ...]:
    """The first person, the third, and the infinitive or participle, which has none of its own."""
    stems = [(each[:-1], _ENDINGS[each[-1]]) for each in listed_words("cash_words", "verbs", verbs)]
    forms = [[f"{stem}(?:{endings[person]})" for stem, endings in stems] for person in (0, 1)]
    forms.append([f"{stem.removesuffix('an')}[aei](?:t|l[aio]?)" for stem, _ in stems])
    return tuple(re.compile(rf"\b(?:{'|'.join(each)})\b") for each in forms)


def _persons(part: Clause, verbs: str) -> set[bool]:
    """For each such verb, whether the firm is its subject."""
    first, third, impersonal = (each.search(part.text) for each in _forms(verbs))
    found = {True} if first else set()
    if third:
        found.add(bool(re.search(r"\bse\b", part.text)) and not part.says("to_us"))  # "platí se"
    if impersonal:
        found.add(part.says("we_will") or (impersonal[0].endswith("t") and not part.says("they_will")))
    for verb in word_lists("cash_words")["verbs"][f"{verbs}_in_english"].finditer(part.text):
        before = part.text[: verb.start()]
        is_passive = re.search(r"\b(?:be|is|are|gets?) $", before) and not verb[0].endswith("ing")
        is_bare = not re.search(r"\b(?!xtime|on\b|must|to\b|have|need)[a-z]", before)
        found.add(not part.says("to_us") and bool(is_passive or is_bare or re.search(f"{_WE_IN_ENGLISH}$", before)))
    return found
