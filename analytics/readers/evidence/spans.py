"""The period that one cell or one line names, in any of the ways that people write it."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from analytics.text import add_years, find_dates, fold, month_end, month_named, months_between

_DAY = r"\d\d?\. ?(?:\d\d?\.|[a-z]{4,9}) ?\d{4}"
_NOT_THE_PERIOD = re.compile(
    r"(sestav(?!a\b|y\b|\w* za )|zostav|schval|podpis|tisk|vytist|zapis|vznik|zalozen|prepared|printed|signed"
    r"|export|vyhlas"
    r"|decree|vygenerov|vytvoren|zpracovan(?!\w* za )|\bdne:).*"
)
# Whatever words stand around "from" a day "to" a day, it is the period.
_RANGE = re.compile(rf"(?:\bod\b|>=)\D{{0,50}}({_DAY})\D{{0,50}}?(?:\bdo\b|<=)\D{{0,50}}({_DAY})")
_START_WITHOUT_YEAR = re.compile(r"(?<![\d.])(\d\d?\. ?\d\d?\.) ?(?=(?:-|az|do) ?\d\d?\. ?\d\d?\. ?(\d{4}))")
_MONTH_RUN = re.compile(
    r"(?<![\d.])(?:(?P<first>\d\d?)(?: ?/ ?(?P<since>\d{4}))? ?(?:-|az"
    r"|do) ?)?(?P<last>\d\d?) ?/ ?(?P<year>(?:19|20)\d\d)"
    r"(?!\d| ?sb)"
)
_YEAR_THEN_MONTHS = re.compile(
    r"\b(20\d\d)\W+(?:mesic\w*|obdobi)\W+(?:od )?(?:(\d\d?) ?(?:-|az|do) ?)?(\d\d?)(?![\d./])"
)
_MONTHS_THEN_YEAR = re.compile(r"\b(?:mesic\w*|obdobi)\W+(?:od )?(\d\d?) ?(?:-|az|do) ?(\d\d?)\W+(?:roku?\W+)?(20\d\d)")
_NAMED_MONTHS = re.compile(r"\b(?:([a-z]{3,9})(?: (20\d\d))? ?(?:-|az|do|to) ?)?([a-z]{3,9}) (20\d\d)\b")
_MONTH_NAME = re.compile(
    r"led(en|na)|unora?|brez(en|na)|dub(en|na)|kvet(en|na)|cerv(en|na|enec|ence)|srp(en|na)|zari|rij(en|na)|listopadu?"
    r"|prosin(ec|ce)|(jan|febr)uary|march|april|may|june|july|august|(septem|octo|novem|decem)ber"
)
_PART_OF_YEAR = re.compile(
    r"\b(?:(?:([1-4])\.? ?(?:-|az) ?)?([1-4])\.? ?(ctvrtlet|kvartal|q\b|pololet)\w*|([qh])([1-4]))\W+(?:roku )?(20\d\d)"
)
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_YEAR = re.compile(r"(?<![\d/])((?:199|20\d)\d)(?:[/-](\d\d)(?![\d.]))?(?!\d)|(?<=\d{4}/)(20\d\d)")
_AS_AT = re.compile(r"\b(?:k|ke dni|k datu|ku dnu|do|as at|as of|to|ended)\b:? ?\d")


@dataclass(frozen=True)
class Span:
    end: date
    start: date | None = None  # only when the text gives it
    year_only: bool = False

    @property
    def months(self) -> float | None:
        """A period that ends with the calendar year is taken to be that year."""
        if self.start:
            return months_between(self.start, self.end)
        return 12 if (self.end.month, self.end.day) == (12, 31) else None

    @property
    def ends_a_month(self) -> bool:
        return is_month_end(self.end)


def is_month_end(day: date) -> bool:
    return (day + timedelta(1)).day == 1


def span_in(text: str) -> Span | None:
    days = _RANGE.search(text := fold(text))
    text = f"od {days[1]} do {days[2]}" if days and len(find_dates(text)) == 2 else _NOT_THE_PERIOD.sub("", text)
    text = re.sub(r"(?<![\d.])\d(?: [\d.])+(?![\d.])", lambda spaced: spaced[0].replace(" ", ""), text)
    text = _START_WITHOUT_YEAR.sub(r"\1\2 ", text)
    text = re.sub(r"(?<![\d.])(?<!\d\. )(\d\d)\.(20\d\d)\b", r"\1/\2", text)
    text = re.sub(r"\b(od|do)(?: obdobi| mesice)?:? ", r"\1 ", text)
    text = re.sub(r"(?<![\d/.])(\d\d)/(\d\d) ?- ?(\d\d)/(\d\d)(?![\d/])", r"\1/20\2 - \3/20\4", text)
    if dates := find_dates(text):
        span = _of_dates(dates, text)
        is_a_year = span and not span.start and re.search(r"rok (?:u?koncen|koncici)|year end(?:ed|ing)", text)
        return Span(span.end, add_years(span.end, -1) + timedelta(1)) if span and is_a_year else span
    if span := _of_months(text) or _of_month_names(text) or _of_quarters(text):
        return span
    years = [int(m[3] or m[1]) + (bool(m[2]) and int(m[2]) == (int(m[1]) + 1) % 100) for m in _YEAR.finditer(text)]
    return Span(date(max(years), 12, 31), year_only=True) if years else None


def _of_dates(dates: list[date], text: str) -> Span | None:
    ranges = [
        Span(end, start) for start, end in pairwise(dates) if 5 < (end - start).days < 740 and not is_month_end(start)
    ]
    ends = [day for day in dates if is_month_end(day)]
    if ranges and (not ends or max(each.end for each in ranges) >= max(ends)):
        return max(ranges, key=lambda each: (each.ends_a_month, each.end if each.ends_a_month else date.min))
    if dates[0].day != 1 and _AS_AT.search(text) and (not ends or dates[0] > max(ends)):
        return Span(dates[0])
    if ends and re.search("mezitim|interim|pololet|ctvrtlet", text):
        return Span(max(ends), date(max(ends).year, 1, 1) if max(ends).month != 12 else None)
    return Span(max(ends)) if ends else None


def _run(first: int | None, last: int, year: int, since: int | None = None) -> Span | None:
    if not 1 <= last <= 12 or not 1 <= (first or 1) <= 12:
        return None
    return Span(month_end(year, last), date(since or year - (first > last), first, 1) if first else None)


def _of_months(text: str) -> Span | None:
    if match := _MONTH_RUN.search(text):
        first, since = (int(match[name]) if match[name] else None for name in ("first", "since"))
        return _run(first, int(match["last"]), int(match["year"]), since)
    if match := _YEAR_THEN_MONTHS.search(text):
        return _run(int(match[2]) if match[2] else None, int(match[3]), int(match[1]))
    match = _MONTHS_THEN_YEAR.search(text)
    return _run(int(match[1]), int(match[2]), int(match[3])) if match else None


def _of_month_names(text: str) -> Span | None:
    for first, since, last, year in _NAMED_MONTHS.findall(text):
        if _MONTH_NAME.fullmatch(last):
            start = month_named(first) if _MONTH_NAME.fullmatch(first) else None
            return _run(start, month_named(last), int(year), int(since) if since else None)
    return None


def _of_quarters(text: str) -> Span | None:
    if not (match := _PART_OF_YEAR.search(re.sub(r"\b(i{1,3}|iv)\.", lambda roman: f"{_ROMAN[roman[1]]}.", text))):
        return None
    size, last = 6 if match[3] == "pololet" or match[4] == "h" else 3, int(match[2] or match[5])
    return _run(size * (int(match[1] or last) - 1) + 1, size * last, int(match[6]))
