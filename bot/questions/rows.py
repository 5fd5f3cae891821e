"""Rows of the statutory statements, named in a question by their printed words."""

import re
from collections.abc import Sequence
from functools import cache

from analytics.statements.layouts import ASSETS, INCOME, LIABILITIES, NEW, form, row_name
from analytics.text import fold
from bot.locales import LANGUAGES

ROW = "row:"
_STEM = 5


def _stems(words: Sequence[str]) -> frozenset[str]:
    return frozenset(word[: max(4, min(_STEM, len(word) - 1))] for word in words if len(word) > 3)


@cache
def _rows() -> list[tuple[frozenset[str], str]]:
    """Long-term rows come after the short-term ones of the same name."""
    rows = [(kind, row) for kind in (INCOME, ASSETS, LIABILITIES) for row in form(NEW, kind).rows if "." not in row]
    return [
        (stems, f"{ROW}{kind}:{row}")
        for kind, row in rows
        for language in LANGUAGES
        if (stems := _stems(re.findall("[a-z]+", fold(re.sub(r"\(.*", "", row_name(row, language))))))
    ]


def row_named(words: Sequence[str]) -> tuple[str, set[int]] | None:
    """The row with the longest name that is wholly in the question, and the places of its words."""
    found = []
    first = {word[:size]: at for at, word in reversed(list(enumerate(words))) for size in (_STEM - 1, _STEM)}
    for stems, row in _rows():
        places = [first.get(stem, -1) for stem in stems]
        if min(places) >= 0 and max(places) - min(places) < 2 * len(stems):
            found.append((row, set(places)))
    return max(found, key=lambda each: len(each[1]), default=None)
