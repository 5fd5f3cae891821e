"""How a column writes its numbers and its dates. One cell seldom shows it, so the whole column decides."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date, timedelta

from analytics.readers.reading import Cell
from analytics.text import find_dates, fold

_DECIMAL = re.compile(
    r"[-(]?(?:0([.,])\d+|[\d .,]*\d([.,])(?:\d\d?|\d{4,})|\d+(?: \d{3})+([.,])\d+|\d{4,}([.,])\d+)\)?"
)
_GROUPS = re.compile(r"[-(]?\d{1,3}([.,])\d{3}(?:\1\d{3})+\)?")
_SHORT_DATE = re.compile(r"(?<![\d/.-])(\d\d?)([/-])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_FIRST_SERIAL_DAY = date(1899, 12, 30)


def decimal_mark_of(cells: Iterable[Cell]) -> str:
    """The mark that some cell shows to be decimal, which settles what 1,234 means in the others. Empty if none does."""
    texts = [fold(cell) for cell in cells if isinstance(cell, str) and cell]
    texts = [
        re.sub(r" ?(?:[a-z]{2,3}|[€$£])$", "", text) for text in texts if not re.fullmatch(r"\d\d?\.\d\d?\.\d+", text)
    ]
    marks = Counter(mark for match in map(_DECIMAL.fullmatch, texts) if match for mark in match.groups() if mark)
    marks.update({".": ",", ",": "."}[match[1]] for match in map(_GROUPS.fullmatch, texts) if match)
    return marks.most_common(1)[0][0] if marks else ""


def is_month_first(cells: Iterable[Cell]) -> bool | None:
    """None when the cells could be read in both ways, or when they contradict each other."""
    pairs = [(int(m[1]), int(m[3])) for cell in cells if isinstance(cell, str) and (m := _SHORT_DATE.search(cell))]
    month_first, day_first = any(second > 12 for _, second in pairs), any(first > 12 for first, _ in pairs)
    if all(first == second for first, second in pairs):
        return False
    return None if month_first == day_first else month_first


def date_of(cell: Cell, *, month_first: bool = False) -> date | None:
    if isinstance(cell, float) or re.fullmatch(r"\d{5}", cell):  # a day count in a cell that lost its date format
        return _FIRST_SERIAL_DAY + timedelta(int(cell)) if 30_000 < int(cell) < 80_000 else None
    text = re.sub(r"^(20\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", cell)
    return next(iter(find_dates(_SHORT_DATE.sub(r"\3/\1/\4", text) if month_first else text)), None)
