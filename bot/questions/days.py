"""Days and months to come, as a message names them."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta

from analytics.cash.deadlines import LAST_DAY, in_month
from analytics.text import fold

MARK = "xtime"
_MONTHS = (
    "led(?:en|n[au]|nem|nov\\w+)|jan(?:uary)?",
    "unor(?:a|u|em|ov\\w+)?|feb(?:ruary)?",
    "brez(?:en|n[au]|nem|nov\\w+)|mar(?:ch)?",
    "dub(?:en|n[au]|nem|nov\\w+)|apr(?:il)?",
    "kvet(?:en|n[au]|nem|nov\\w+)|(?:(?<=in |of |th |to |nd )|(?<=\\d )|(?<=from ))may|may(?= \\d)",
    "cerv(?:en|n[au]|nem|nov\\w+)|june?",
    "cerven(?:ec|c[ei]|cem|cov\\w+)|july?",
    "srp(?:en|n[au]|nem|nov\\w+)|aug(?:ust)?",
    "zari|sept?(?:ember)?",
    "rij(?:en|n[au]|nem|nov\\w+)|oct(?:ober)?",
    "listopad(?:u|em|ov\\w+)?|nov(?:ember)?",
    "prosin(?:ec|c[ei]|cem|cov\\w+)|dec(?:ember)?",
)
_WEEKDAYS = ("pondeli|monday", "utery|tuesday", "stred[uy]|wednesday", "ctvrt(?:ek|ka)|thursday", "pat(?:ek|ku)|friday")
WEEKDAY = "|".join(_WEEKDAYS)
_UNITS = "prvniho druheho tretiho ctvrteho pateho sesteho sedmeho osmeho devateho".split()
_TEENS = [f"{each}teho" for each in "desa jedenac dvanac trinac ctrnac patnac sestnac sedmnac osmnac devatenac".split()]
# The longer ones go first. Czech says both "twentieth fifth" and "five-and-twentieth".
_ORDINALS = {f"dvacateho {unit}": 21 + at for at, unit in enumerate(_UNITS)} | {"tricateho prvniho": 31}
_ORDINALS |= {
    f"{unit}advacateho": 21 + at for at, unit in enumerate("jedn dva tri ctyri pet sest sedm osm devet".split())
}
_ORDINALS |= {word: 1 + at for at, word in enumerate([*_UNITS, *_TEENS, "dvacateho"])} | {"tricateho": 30}
_NTH = {"prvni|first": 0, "druh\\w+|second": 1, "treti|third": 2, "posledni|last": -1}
_SOON = {"dnes": 0, "dneska": 0, "dnesni": 0, "this morning": 0, "today": 0, "zitra": 1, "tomorrow": 1, "pozitri": 2}
_FEASTS = {"silvestra?": "31. 12.", "stedr\\w+ dn?en?": "24. 12.", "tri kral\\w+": "6. 1.", "valentyna": "14. 2."}
_FEASTS |= {
    "vanoc(?:e|um|ich)?|christmas(?: eve)?(?! bonus| party)": "24. 12.",
    "nov(?:y|eho|em) ro[kc][ue]?|new year": "1. 1.",
}
_COUNTS = {"dva": 2, "tri": 3, "ctyri": 4, "two": 2, "three": 3, "four": 4, "a": 1, "ctrnact": 14}
_MONTH = (
    rf"(?P<month>{'|'.join(_MONTHS)}|(?:prist\w+|next) (?:mesic\w*|month)|(?:tento|tohoto|tenhle"
    rf"|this) (?:mesic\w*|month))"
)
_YEAR = r"(?:,? (?P<year>20\d\d)\b(?! ?(?:kc|czk|tis|k\b)))?"
_NO_AMOUNT = r"(?! ?(?:\d|tis|mil|k\b|m\b|kc|czk|%))"
_EDGES = {
    "kon[ce]\\w+|posledn\\w+|end of|last day of": LAST_DAY,
    "zacat\\w+|(?:start|beginning) of|early": 1,
    "pol\\w+|pulce|mid(?:dle of)?": 15,
}
_RANGE = re.compile(r"\b(?:od|from) \d\d?\.? ?(?:do|az|to|-) ?\d")  # its first day has no month of its own
_DATE = rf"\d\d?(?:\.|st|nd|rd|th| (?:{'|'.join(_MONTHS)})\b)|(?:{'|'.join(_MONTHS)}) \d"
_REWORDED = {
    r"\b(dne|od|do|k|ke|on|az|splatn\w+) (\d\d?\. ?(?:1[012]|\d))(?![\d.]| ?(?:%|mil|m\b|tis|k\b))": r"\1 \2.",
    r"\b(?<=of )(?:each|every) month": "the month monthly",
    r"\bdne (?=\d\d?\.)": "",
    r"\b(\w+ (?:weeks?|days)) from (?:today|now)": r"in \1",
    r"\bposledni den v (?=[a-z])": "konec ",
    r"(?<=[a-z])(at|ct)emu\b": r"\1eho",
    rf"\b(?:prist\w+ tyden|next week),? (?:ve? |on )?({WEEKDAY})": r"next \1",
    rf"\b(?:{WEEKDAY}),? (?:the )?(?={_DATE})": "",  # the date says it better
}
_DAY_IN_WORDS = re.compile(rf"\b({'|'.join(_ORDINALS)}) (?={'|'.join(_MONTHS[:4] + _MONTHS[5:])}|kvetna)")
_RECENT_PAST = timedelta(45)  # a day just gone is not taken for the same day next year


@dataclass(frozen=True)
class Time:
    start: date
    end: date
    has_month: bool = True  # "the 15th" and "Friday" have none, and stand for the next one
    is_weekday: bool = False

    @property
    def is_day(self) -> bool:
        return self.start == self.end


def _month(match: re.Match[str], today: date) -> tuple[int, int]:
    """Its year and its number, which may be 13."""
    name = match["month"]
    number = next((at for at, each in enumerate(_MONTHS, 1) if re.fullmatch(each, name) or (name, at) == ("may", 5)), 0)
    if not number:
        return today.year, today.month + name.startswith(("prist", "next"))
    return int(match["year"] or today.year + (number < today.month)), number


def _on(today: date, day: int, month: int, year: str | None) -> Time:
    years = [int(year) + 2000 * (len(year) == 2)] if year else range(today.year - 1, today.year + 2)
    found = next(
        each
        for each in (date(y, month, 1) for y in years)
        if year or in_month(each.year, month, day) >= today - _RECENT_PAST
    )
    return Time(found.replace(day=day), found.replace(day=day))


def _day_and_month(match: re.Match[str], today: date) -> Time:
    return _on(today, int(match["day"]), (_month(match, today)[1] - 1) % 12 + 1, match["year"])


def _edge(match: re.Match[str], today: date) -> Time:
    number = next(day for words, day in _EDGES.items() if re.fullmatch(words, match["edge"]))
    if not match["month"]:
        return (
            _next(today, number) if not match["of_year"] else Time(date(today.year, 12, 31), date(today.year, 12, 31))
        )
    return Time(day := in_month(*_month(match, today), number), day)


def _next(today: date, number: int) -> Time:
    if not 1 <= number <= LAST_DAY:
        raise ValueError(number)
    day = next(d for d in (in_month(today.year, today.month + ahead, number) for ahead in (0, 1)) if d > today)
    return Time(day, day, has_month=False)


def _in_days(today: date, days: int, length: int = 0) -> Time:
    return Time(today + timedelta(days), today + timedelta(days + length))


def _after(match: re.Match[str], today: date) -> Time:
    count = int(_COUNTS.get(match["count"]) or match["count"] or 1)
    return _in_days(today, count * {"d": 1, "t": 7, "w": 7, "m": 30}[match["unit"][0]])


def _weekday(match: re.Match[str], today: date) -> Time:
    number = next(at for at, each in enumerate(_WEEKDAYS) if re.fullmatch(each, match["weekday"]))
    day = today + timedelta(7 - today.weekday() + number if match["next"] else (number - today.weekday() - 1) % 7 + 1)
    return Time(day, day, has_month=bool(match["next"]), is_weekday=True)


def _nth_weekday(match: re.Match[str], today: date) -> Time:
    number = next(at for at, each in enumerate(_WEEKDAYS) if re.fullmatch(each, match["weekday"]))
    days = {in_month(*_month(match, today), day) for day in range(1, LAST_DAY + 1)}
    nth = next(place for words, place in _NTH.items() if re.fullmatch(words, match["nth"]))
    return Time(day := sorted(each for each in days if each.weekday() == number)[nth], day)


# In the order of trying.
_WAYS: dict[str, Callable[[re.Match[str], date], Time]] = {
    r"(20\d\d)-(\d\d)-(\d\d)": lambda m, today: _on(today, int(m[3]), int(m[2]), m[1]),
    r"(?<![.,\d])(\d\d?)\. ?(\d\d?)\.(?: ?(20\d\d)\b(?! ?(?:kc|tis))|(\d\d)\b)?": lambda m, today: _on(
        today, int(m[1]), int(m[2]), m[3] or m[4]
    ),
    rf"(?P<day>\d\d?)(?:\.|st|nd|rd|th)? ?(?:of )?{_MONTH}\b{_YEAR}": _day_and_month,
    rf"(?=[a-z]{{3}})(?:{_MONTH}) (?P<day>\d\d?)(?:st|nd|rd|th)?\b(?![.,]\d){_NO_AMOUNT}(?! lid"
    rf"| zam){_YEAR}": _day_and_month,
    rf"(?P<edge>{'|'.join(_EDGES)})[ -](?:{_MONTH}\b{_YEAR}|mesice|(?:the |each |every )?month|(?P<of_year>roku"
    rf"|the year))": _edge,
    rf"(?P<nth>{'|'.join(_NTH)}) (?P<weekday>{WEEKDAY}) (?:v|in|of) {_MONTH}\b{_YEAR}": _nth_weekday,
    rf"{_MONTH}\b{_YEAR}": lambda m, today: Time(in_month(*_month(m, today), 1), in_month(*_month(m, today), LAST_DAY)),
    r"(?:za|in) (?:(?P<count>\d{1,3}|dva|tri|ctyri|ctrnact|two|three|four|a) )?(?P<unit>dn[iyu]|days|tyd(?:en"
    r"|n[yu])|weeks?"
    r"|(?<=[\dai] )mesic[eu])\b": _after,
    rf"(?P<next>(?:prist\w+|next) )?(?P<weekday>{WEEKDAY})\b": _weekday,
    r"(?:tento|tenhle|tomto|this) (?:tyden|tejden|tydnu|week)\b": lambda m, today: _in_days(
        today, 0, 6 - today.weekday()
    ),
    r"(?:pristi|pristim|next) (?:tyden|tydnu|week)\b": lambda m, today: _in_days(today, 7 - today.weekday(), 4),
    rf"({'|'.join(_SOON)})\b": lambda m, today: _in_days(today, _SOON[m[1]]),
    rf"({'|'.join(_ORDINALS)})\b(?! (?:zak|odb|dod|stroj|clov|aut|rok|mes|tyd|[a-z]+ho\b))": lambda m, today: _next(
        today, _ORDINALS[m[1]]
    ),
    r"(?<![.,\d])(?<!\d )(\d\d?)(?:\.(?!\d)(?: (?:dne|dni|den)\b)?|st\b|nd\b|rd\b|th\b)": lambda m, today: _next(
        today, int(m[1])
    ),
}


def find_times(text: str, today: date) -> tuple[str, list[Time]]:
    """The folded text with a mark for each time, and the times in order. An impossible day raises ValueError."""
    text, found = fold(text).replace(MARK, ""), list[Time]()
    for pattern, reworded in _REWORDED.items():
        text = re.sub(pattern, reworded, text)
    for feast, day in _FEASTS.items():
        text = re.sub(rf"\b(?:{feast})\b", day, text)
    text = _DAY_IN_WORDS.sub(lambda found: f"{_ORDINALS[found[1]]}. ", text)
    text = (
        re.sub(rf"\b(\d\d?\.?) ?(do|az|to|-) ?(\d\d?\.? ?({'|'.join(_MONTHS)}|\d\d?\.))", r"\1 \4 \2 \3", text)
        if _RANGE.search(text)
        else text
    )
    for pattern, read in _WAYS.items():
        while match := re.search(rf"\b(?:{pattern})", text):
            found.append(read(match, today))
            text = f"{text[: match.start()]}{MARK}{chr(0xE000 + len(found))}{text[match.end() :]}"
    in_order = [found[ord(code) - 0xE001] for code in re.findall(f"{MARK}(.)", text)]
    return re.sub(f"{MARK}.", f" {MARK} ", text), in_order


def day_in(text: str, today: date) -> date | None:
    """Of a typed answer that is one day and little else."""
    try:
        rest, times = find_times(f"{text}." if text.strip().isdecimal() else text, today)
    except ValueError:
        return None
    return times[0].start if len(times) == 1 and times[0].is_day and len(rest.split()) <= 4 else None


def first_day(text: str, today: date) -> date:
    """The first that the text names, or else tomorrow."""
    with suppress(ValueError):
        return max(today + timedelta(1), *(each.start for each in find_times(text, today)[1][:1]), date.min)
    return today + timedelta(1)


def without_days(text: str) -> str:
    """Folded, and without "1." in "from 1. 2." or "from 1 February"."""
    return re.sub(
        rf"\b(?<![.,])\d\d?(?:\. ?\d\d?\.(?: ?20\d\d)?|(?:\.|st|nd|rd|th)? (?=(?:{'|'.join(_MONTHS)})\b))",
        "",
        fold(text),
    )
