"""In what unit and currency a table's amounts are."""

import re
from collections.abc import Sequence

from analytics.problems import Problem
from analytics.text import fold

MONEY = r"(?:kc|czk|eur\w*|usd|gbp|€)"
_IN_WHOLE_UNITS = rf"\b(?:v|in)(?: celych| whole)? (?:{MONEY}|korun)"
_UNITS = (
    (1_000_000, rf"\bmil(?:\.|\b|ion\w*|lions?)\.? ?(?:of )?{MONEY}|\b(?:v|in)(?: celych)? mil(?:\b|ion|lion)|\bmczk"
     rf"|{MONEY} ?(?:mil|m\b)"),
    (1000, rf"\btis(?:\b|ic)|\bvtis|thousand|\b[tk](?:czk|eur|kc)\b|{MONEY} ?['’]? ?000|['’]000|\b1 ?000 {MONEY}"),
    (1, rf"{_IN_WHOLE_UNITS}|[(\[]{MONEY}[)\]]|(?:mena|jednotk\w+|currency|unit):? {MONEY}|(?:^|, |(?:19"
    rf"|20)\d\d ){MONEY}$"),
)  # fmt: skip
_AN_AMOUNT = re.compile(r"(?<![\d.])(?!(?:19|20)\d\d |1 ?000 )\d{1,3}(?: \d{3})*(?:,\d+)? (?:mil|tis)\S*(?: \S+)?")
_CURRENCIES = {
    "CZK": r"\b(?:kc|[tkm]?czk|korun)",
    "EUR": r"\b[tk]?eur(?:|o|ech|ach)\b|€",
    "USD": r"\busd\b",
    "GBP": r"\bgbp\b",
}
_LONGEST_CAPTION = 90


def _unit_named(text: str) -> int:
    """ "Sales rose by 12 mil. Kč" is an amount, and no unit."""
    plain = _AN_AMOUNT.sub("", fold(text))
    return next((unit for unit, pattern in _UNITS if re.search(pattern, plain)), 0)


def unit_in(texts: Sequence[str]) -> int:
    """0 when none is stated. A bare currency yields to a word for thousands or millions."""
    return max(map(_unit_named, texts), default=0)


def table_unit(heading: Sequence[str]) -> tuple[int, Problem | None]:
    """From the lines over one table: 0, with the reason, when they name two units."""
    captions = [text for text in heading if len(text) <= _LONGEST_CAPTION] or heading
    named = {
        unit: text
        for text in captions
        if (unit := _unit_named(text)) > 1 or (unit and re.search(_IN_WHOLE_UNITS, fold(text)))
    }
    if len(named) > 1:
        return 0, Problem("unit_conflict", None, {"texts": " × ".join(f"„{text[:40]}“" for text in named.values())})
    return unit_in(captions) or unit_in(heading), None


def currency_in(texts: Sequence[str]) -> str | None:
    with_unit = [fold(text) for text in texts if _unit_named(text)]
    return next((code for text in with_unit for code, pattern in _CURRENCIES.items() if re.search(pattern, text)), None)
