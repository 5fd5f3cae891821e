"""A list of invoices whose columns are parted by spaces. The headings say what kind of value comes next."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from enum import Enum, auto
from itertools import islice, pairwise
from typing import NamedTuple

from analytics.problems import Problem, Refusal
from analytics.readers.invoice_lists.headings import AMOUNTS, heading_meaning
from analytics.readers.invoice_lists.table import is_total_line
from analytics.readers.reading import Grid
from analytics.readers.spaced.figures import Effort, Spelling, Word, figures_from, words_in
from analytics.text import LEGAL_FORM, find_dates, fold, parse_number

_MOST_WORDS, _MOST_READINGS = 60, 50  # of one line
_LONGEST_HEADING = 400
_STEPS_A_LINE = 20_000
_LARGEST_INVOICE = 1e9
# Two words that make one heading, whatever their letter case.
_JOINED = re.compile(
    r"(?:datum|dat\.|den) (?:splatnosti|vystaveni|uhrady|platby|prijeti|zd\S*|d?uzp)"
    r"|(?:cislo|c\.|nazev|jmeno) (?:faktury|dokladu|fa|firmy|odberatele|zakaznika)"
    r"|var\S* sym\S*|(?:k|po|v|bez|s|vc\.|in|of) \S+|\S+ (?:kc|czk|[(\[]\S*)"
    r"|(?:castka|celkem|cena|zbyva|uhradit|uhrade|amount|total) (?:v|bez|s|vc\.|in)"
    r"|zbyva (?:uhradit|zaplatit|k)|(?:dni|dnu|dny) po|(?:celkova|dluzna|neuhrazena|zbyvajici) castka"
    r"|castka (?:k|celkem)|zakaz postoupeni|(?:due|issue|invoice|payment|paid) (?:date|on|number|no\.?|#)"
    r"|(?:amount|date|balance) due|(?:total|open) amount|days overdue|(?:customer|client) name"
)
_DATED_TOTAL = re.compile(r"(?:celkem|soucet|total)(?: k| ke dni| as of| as at)?:? \d")


class Kind(Enum):
    NUMBER = auto()
    NAME = auto()
    DATE = auto()
    MONEY = auto()
    COUNT = auto()
    CURRENCY = auto()
    NOTE = auto()


class Heading(NamedTuple):
    text: str
    meaning: str
    kind: Kind


_KINDS = {"currency": Kind.CURRENCY} | dict.fromkeys(("term", "quantity"), Kind.COUNT)
_KINDS |= dict.fromkeys(("number", "symbol"), Kind.NUMBER) | dict.fromkeys(("customer", "name"), Kind.NAME)
_KINDS |= dict.fromkeys(("due", "paid_on", "issued"), Kind.DATE) | dict.fromkeys((*AMOUNTS, "rate"), Kind.MONEY)
_OTHER_KINDS = {
    Kind.COUNT: r"po splat|overdue|\bdn[iuy]\b|days",
    Kind.DATE: r"dat|vyst|issue|duzp",
    Kind.MONEY: r"zaklad|dph",
    Kind.NUMBER: r"^i[cd]o?$|^dic$",
}


def heads_invoices(line: str) -> bool:
    if len(line) > _LONGEST_HEADING or re.search(r"\d", line):
        return False
    meanings = {heading.meaning for heading in _headings(line)}
    return "due" in meanings and bool(meanings & {"open", "payable", "total"})


def invoice_grid(lines: Sequence[str]) -> Grid | None:
    """None when no line heads a list of invoices."""
    top = next((at for at, line in enumerate(lines[:30]) if heads_invoices(line)), None)
    if top is None:
        return None
    headings = _headings(lines[top])
    rows = list(_rows(lines[top + 1 :], headings))
    doubtful = [name for row in rows if (name := _name_that_may_hold_digits(row, headings))]
    problems = (Problem("paste_amounts_beside_names", None, {"rows": "; ".join(doubtful[:10])}),) if doubtful else ()
    titles = [[title.strip()] for title in lines[:top]]
    return Grid([*titles, [heading.text for heading in headings], *rows], problems=problems)


def _name_that_may_hold_digits(cells: Sequence[str], headings: Sequence[Heading]) -> str | None:
    """ "Husova 12 850" is read as 12 850 from Husova, though it may be 850 from Husova 12."""
    for (name, first), (amount, second) in pairwise(zip(cells, headings, strict=False)):
        if (first.kind, second.kind) == (Kind.NAME, Kind.MONEY) and re.match(r"\d{1,3} [1-9]", amount):
            return None if _after_legal_form(name.split()) else f"{name}: {amount}"
    return None


def _headings(line: str) -> list[Heading]:
    words = words_in(line)
    capitalised = bool(words) and words[0].text[0].isupper() and not line.isupper()
    texts: list[str] = []
    for before, word in zip([None, *words], words, strict=False):
        adjacent = before is not None and word.start == before.end + 1
        if before and adjacent and ((capitalised and word.text[0].islower()) or _joined(before, word)):
            texts[-1] += f" {word.text}"
        else:
            texts.append(word.text)
    return [_heading(text) for text in texts]


def _joined(first: Word, second: Word) -> bool:
    return bool(_JOINED.fullmatch(fold(f"{first.text} {second.text}")))


def _heading(text: str) -> Heading:
    meaning = heading_meaning(fold(text))
    other = next((kind for kind, pattern in _OTHER_KINDS.items() if re.search(pattern, fold(text))), Kind.NOTE)
    return Heading(text, meaning, _KINDS.get(meaning, other))


def _rows(lines: Sequence[str], headings: Sequence[Heading]) -> Iterator[list[str]]:
    spelling = Spelling(spaced_thousands=not any(re.search(r"\d[\u00a0\u202f]\d{3}", line) for line in lines))
    invoices = [line for line in lines if _has_date(line) and not _DATED_TOTAL.match(fold(line))]
    found = {line: _readings(line, headings, spelling) for line in invoices}
    _keep_as_spaced(found)
    _keep_one_day_of_counting(found, headings)
    for line in lines:
        readings = found.get(line, [])
        distinct = {tuple(cell for cell, h in zip(cells, headings, strict=True) if h.meaning) for cells in readings}
        undated = line not in found and re.search(r"\d", line) and not is_total_line(line)
        if undated or (line in found and len(distinct) != 1):
            raise Refusal("paste_ambiguous", label=line.strip()[:60])
        yield readings[0] if readings else []


def _keep_as_spaced(found: dict[str, list[list[str]]]) -> None:
    """Where each tab became a space, a wider gap shows which cell is blank, and no such gap that none is."""
    exact = {line: [row for row in rows if " ".join(row).strip() == line.strip()] for line, rows in found.items()}
    if all(exact.values()) and any("  " in line.strip() for line in found):
        found.update(exact)


def _keep_one_day_of_counting(found: dict[str, list[list[str]]], headings: Sequence[Heading]) -> None:
    """Days overdue are all counted up to one day, which tells them from the thousands of the amount beside them."""
    days = next((at for at, heading in enumerate(headings) if heading.kind is Kind.COUNT), None)
    due = next(at for at, heading in enumerate(headings) if heading.meaning == "due")
    if days is None:
        return

    def counted_to(cells: Sequence[str]) -> date:
        return find_dates(cells[due])[0] + timedelta(int(cells[days] or 0))

    votes: Counter[date] = Counter()
    for readings in found.values():
        votes.update({counted_to(cells): 1 + (len(readings) == 1) for cells in readings if cells[days].strip("0")})
    day, support = votes.most_common(1)[0] if votes else (date.min, 0)
    for line, readings in found.items() if support > 1 else ():
        overdue = [cells for cells in readings if counted_to(cells) == day]
        found[line] = overdue or [each for each in readings if not each[days].strip("0") and counted_to(each) >= day]


def _has_date(line: str) -> bool:
    words = line.split()[: _MOST_WORDS + 1]
    return any(_date_size(words[at : at + 3]) for at in range(len(words)))


def _readings(line: str, headings: Sequence[Heading], spelling: Spelling) -> list[list[str]]:
    words, effort = words_in(line), Effort(_STEPS_A_LINE)

    def read(column: int, start: int) -> Iterator[list[str]]:
        effort.spend(1)
        if column == len(headings):
            yield from [[]] if start == len(words) else []
            return
        for stop in _stops(words, start, headings[column], spelling):
            cell = " ".join(word.text for word in words[start:stop])
            yield from ([cell, *rest] for rest in read(column + 1, stop))

    if len(words) > _MOST_WORDS:
        return []
    readings = list(islice((cells for cells in read(0, 0) if _plausible(cells, headings)), _MOST_READINGS))
    # "850 850" under a total and what is open is one unpaid invoice, far likelier than a paid one of 850 850.
    return [cells for cells in readings if _is_wholly_unpaid(cells, headings)] or readings


def _amounts(cells: Sequence[str], headings: Sequence[Heading]) -> dict[str, float]:
    named = zip(cells, headings, strict=True)
    return {h.meaning: parse_number(cell) or 0.0 for cell, h in named if h.kind is Kind.MONEY and h.meaning}


def _is_wholly_unpaid(cells: Sequence[str], headings: Sequence[Heading]) -> bool:
    amounts = _amounts(cells, headings)
    return amounts.keys() == {"open", "total"} and amounts["open"] == amounts["total"]


def _stops(words: Sequence[Word], start: int, heading: Heading, spelling: Spelling) -> Iterator[int]:
    """Where a cell under that heading may end."""
    kind, rest = heading.kind, [word.text for word in words[start:]]
    if heading.meaning not in ("number", "customer", "due", "total"):
        yield start
    if not rest:
        return
    if kind is Kind.MONEY:
        yield from (cut.stop for cut in figures_from(words, start, spelling) if abs(cut.value) < _LARGEST_INVOICE)
    elif kind is Kind.DATE:
        yield from [start + size] if (size := _date_size(rest)) else []
    elif kind is Kind.NUMBER:
        prefixed = re.fullmatch("[A-Z]{1,4}", rest[0]) and rest[1:] and rest[1][0].isdigit()
        yield from [start + 2] if prefixed else [start + 1] if re.search(r"\d", rest[0]) else []
    elif kind in (Kind.COUNT, Kind.CURRENCY):
        pattern = r"-?\d{1,4}" if kind is Kind.COUNT else "[A-Z]{3}|Kč"
        yield from [start + 1] if re.fullmatch(pattern, rest[0]) else []
    else:
        for size in range(1, len(rest) + 1):
            if _date_size(rest[size - 1 :]):
                break
            if _may_be_text(rest[:size], rest[size:] if spelling.spaced_thousands else (), kind):
                yield start + size


def _date_size(words: Sequence[str]) -> int:
    """How many of the first words make a date: 15.1.2024, or 15. 1. 2024."""
    sizes = range(1, min(3, len(words)) + 1) if words[0][0].isdigit() else ()
    dated = (size for size in sizes if find_dates(" ".join(words[:size])))
    size = next(dated, 0)
    return size if size and not find_dates(" ".join(words[1:size])) else 0


def _may_be_text(words: Sequence[str], following: Sequence[str], kind: Kind) -> bool:
    """Digits that could begin the amount beside a name belong to the amount, unless a whole amount still follows."""
    if not re.search(r"[^\W\d]", words[0] if kind is Kind.NOTE else " ".join(words)):
        return False
    if parse_number(words[-1]) is None or not following or not re.fullmatch(r"\d{3}(,\d\d?)?", following[0]):
        return not (parse_number(words[-1]) is not None and _after_legal_form(words))
    thousands_follow = len(following) > 1 and re.fullmatch(r"\d{3}(,\d\d?)?", following[1])
    return bool(thousands_follow) and not _after_legal_form(words)


def _after_legal_form(words: Sequence[str]) -> bool:
    return bool(re.search(rf"\b{LEGAL_FORM}[-\d, ]*$", fold(" ".join(words))))


def _plausible(cells: Sequence[str], headings: Sequence[Heading]) -> bool:
    """What is paid and what is open make up the total, and a currency goes in its own column if there is one."""
    by_kind = list(zip(cells, (heading.kind for heading in headings), strict=True))
    if ("", Kind.CURRENCY) in by_kind and any(kind is Kind.MONEY and cell[-1:].isalpha() for cell, kind in by_kind):
        return False
    if not all(
        cell
        for cell, heading in zip(cells, headings, strict=True)
        if heading.kind is Kind.MONEY and not heading.meaning
    ):
        return False
    amounts = _amounts(cells, headings)
    if amounts.keys() == {"open"}:
        return any(cell for cell, heading in zip(cells, headings, strict=True) if heading.meaning == "open")
    if "total" not in amounts or "rate" in amounts:
        return True
    if {"paid", "open"} <= amounts.keys():
        return abs(amounts["total"] - amounts["paid"] - amounts["open"]) <= 1
    return abs(amounts.get("open", amounts.get("paid", 0.0))) <= abs(amounts["total"]) + 1
