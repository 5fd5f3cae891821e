"""The meanings of words, from lexicon.toml. A phrase is heard unless it lies wholly inside a longer one."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

_SHORTEST_STEM = 4
Phrase = tuple[tuple[str, bool], ...]  # each word, and whether any ending may follow it


def _word(written: str) -> tuple[str, bool]:
    stem = written.rstrip("*.")
    return stem, written.endswith("*") or (len(stem) >= _SHORTEST_STEM and not written.endswith("."))


@cache
def _phrases() -> dict[str, dict[Phrase, set[str]]]:
    """By the phrase's first stem."""
    found: dict[str, dict[Phrase, set[str]]] = {}
    for table, entries in tomllib.loads(Path(__file__).with_name("lexicon.toml").read_text("utf-8")).items():
        for meanings, listed in entries.items():
            named = {f"{table}.{each}" if table != "words" else each for each in meanings.split("-")}
            for written in listed.split(","):
                phrase = tuple(map(_word, written.split()))
                found.setdefault(phrase[0][0], {}).setdefault(phrase, set()).update(named)
    return found


def _fits(phrase: Phrase, words: Sequence[str]) -> bool:
    pairs = zip(phrase, words, strict=False)
    return len(words) >= len(phrase) and all(w.startswith(stem) if free else w == stem for (stem, free), w in pairs)


def _longest(words: Sequence[str], *, of_figures: bool) -> tuple[int, set[str]]:
    best, found = (0, 0), set[str]()
    for size in range(1, len(words[0]) + 1):
        for phrase, all_meanings in _phrases().get(words[0][:size], {}).items():
            meanings = {each for each in all_meanings if each.startswith("figure.") == of_figures}
            if meanings and _fits(phrase, words):
                length = (len(phrase), sum(len(stem) for stem, _ in phrase))
                if length >= best:
                    best, found = length, meanings if length > best else found | meanings
    return best[0], found


def meanings_of(words: Sequence[str]) -> list[frozenset[str]]:
    """For each word. Names of figures are looked up apart, as the same word is often a thing to change too."""
    found = [set[str]() for _ in words]
    for of_figures in (False, True):
        reached = 0
        for at in range(len(words)):
            length, meanings = _longest(words[at : at + 6], of_figures=of_figures)
            if at + length > reached:
                reached = at + length
                for covered in range(at, reached):
                    found[covered] |= meanings
    return list(map(frozenset, found))


@cache
def _plain_words(*, with_endings: bool) -> re.Pattern[str]:
    listed = re.sub("#.*", "", Path(__file__).with_name("plain_words.txt").read_text("utf-8")).split()
    return re.compile("|".join(word.replace("*", ".*") for word in listed if with_endings or word[0] != "*"))


def is_plain(word: str, *, with_endings: bool = True) -> bool:
    """A verb that is known only by its ending narrows nothing, but may still reverse what is said."""
    return _plain_words(with_endings=with_endings).fullmatch(word) is not None
