"""Which period a table covers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from analytics.problems import Problem
from analytics.readers.evidence.kind import TITLE
from analytics.readers.evidence.spans import Span, span_in
from analytics.text import add_years, find_dates, fold, months_between

_NAMES_A_YEAR = re.compile(rf"{TITLE}|\b(?:rok|roku|year|obdobi|zaverka|aktiva|pasiva|vzz)\b|^\W*(?:19|20)\d\d\b")
_FISCAL = re.compile(r"hospodarsk\w+ rok|fiskaln|fiscal|\b20\d\d ?/ ?(?:20)?\d\d\b(?!/)")
_BEGINNING = re.compile(
    r"(?:ucetni obdobi\W+(?:od|zacina|zacalo)|(?:datum|den|od) vzniku|(?:spolecnost|firma) vznikla)"
    r"(?: spolecnosti| firmy)?\W+(?:dne )?(\d.{7,20})"
)
_PRINTED = re.compile(r"(?:tisk(?! vybran)|vytist|printed|vygenerov|sestaveno(?! za )|\bdne:).*")


def _spans(texts: Sequence[str]) -> list[tuple[Span, str]]:
    """A bare number may be a house number or a postcode, so it is a year only beside a word that says so."""
    joined = " ".join(text for text in dict.fromkeys(texts) if re.search(r"\b(od|do|from|to)\b", fold(text)))
    clauses = (clause for text in texts for clause in dict.fromkeys((text, *re.split(r"[,;|] | \(", text))))
    captioned = " ".join(
        text for text in texts if re.fullmatch(r"(?:ucetni )?(rok|mesic|obdobi)\W+[\d -]+\w*", fold(text))
    )
    found = [(span, fold(text)) for text in (*clauses, captioned) if (span := span_in(text))]
    found += [(span, "") for span in [span_in(joined)] if span and span.start]
    # A bare cell may be one end of the range that its line gives.
    ranges = [text for span, text in found if span.start]
    found = [
        (span, text)
        for span, text in found
        if re.search("[a-z]", text) or span.start or not any(text in each for each in ranges)
    ]
    return [(span, text) for span, text in found if not span.year_only or _NAMES_A_YEAR.search(text)]


def statement_period(texts: Sequence[str]) -> Span | None:
    """The latest and most exact period named. A lone day in mid-month counts only in a title, as prose has many."""

    def rank(span: Span, text: str) -> tuple[bool, bool, date, bool]:
        is_aside = not (span.ends_a_month or span.start or re.search(rf"{TITLE}|^\W*(k|ke|stav|as) ", text))
        return not is_aside, not span.year_only, span.end, span.start is not None

    return max(_spans(texts), key=lambda each: rank(*each), default=(None, ""))[0]


def with_late_start(span: Span, texts: Sequence[str]) -> Span:
    """A first period's opening day often stands apart from its last, and no period begins before the firm did."""
    days = (day for text in texts for said in _BEGINNING.findall(fold(text)) for day in find_dates(said)[:1])
    start = max((day for day in days if add_years(span.end, -1) + timedelta(1) < day < span.end), default=None)
    return Span(span.end, start) if start and not span.start else span


@dataclass(frozen=True)
class BooksPeriod:
    """What a trial balance's closing balances cover. None is a question for the user."""

    end: date | None
    months: float | None = 12
    is_stated: bool = False
    likely_months: float = 12  # for the command line, which cannot ask
    problem: Problem | None = None


def books_period(texts: Sequence[str], *, has_earlier_flows: bool | None) -> BooksPeriod:
    """Revenues and costs add up from the first day of the firm's year, whatever months the report was asked for.

    `has_earlier_flows` is what the accounts themselves show: whether they held anything before those months.
    """
    spans = [span for span, _ in _spans(texts)]
    if not spans:
        return BooksPeriod(None)
    outer = max(spans, key=lambda each: (each.start is not None, not each.year_only, each.end, each.months or 0))
    inner = [each for each in spans if _lies_within(each, outer)]
    later = [each for each in spans if each.end > outer.end and each.ends_a_month and not each.year_only]
    ends = sorted({each.end for each in inner} or {outer.end})
    if rival := ends[1:] or [each.end for each in later] or _printed_before(texts, ends[0]):
        return BooksPeriod(None, problem=Problem("period_conflict", None, {"days": _days(ends[0], rival[0])}))
    end, is_fiscal = ends[0], any(_FISCAL.search(fold(text)) for text in texts)
    since_january = months_between(date(end.year, 1, 1), end)
    if outer.start is None and (late := with_late_start(Span(end), texts)).start and late.start.year == end.year:
        return BooksPeriod(end, None, likely_months=months_between(late.start, end))
    if outer.start is None:
        is_calendar_year = outer.months == 12 and not is_fiscal
        return BooksPeriod(end, 12 if is_calendar_year else None, likely_months=12 if is_fiscal else since_january)
    months = months_between(outer.start, end)
    starts_the_year = bool(inner) or months >= 12 or (months == since_january and not is_fiscal)
    if (inner and any(each.start != outer.start for each in inner)) or has_earlier_flows is False:
        return BooksPeriod(end, months, is_stated=True)
    if starts_the_year:
        return BooksPeriod(end, None if has_earlier_flows else months, is_stated=True, likely_months=months)
    if has_earlier_flows and not is_fiscal:
        return BooksPeriod(end, since_january, problem=Problem("year_to_date", end, {"months": since_january}))
    return BooksPeriod(end, None, likely_months=months if has_earlier_flows is None and is_fiscal else since_january)


def _lies_within(span: Span, outer: Span) -> bool:
    if outer.start is None or span.year_only or (span.end, span.start or outer.start) == (outer.end, outer.start):
        return False
    return outer.start <= (span.start or span.end) and span.end <= outer.end


def _printed_before(texts: Sequence[str], end: date) -> list[date]:
    """Books that were printed before the period's last day do not hold all of it."""
    lines = (find_dates(said) for text in texts for said in _PRINTED.findall(fold(text)))
    printed = (days[0] for days in lines if days and not (days[0].day == 1 and days[1:2] == [end]))  # not the period
    return [day for day in printed if 7 < (end - day).days < 365]


def _days(*days: date) -> str:
    return ", ".join(f"{day.day}. {day.month}. {day.year}" for day in days)
