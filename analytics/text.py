"""Text, numbers and dates as people write them."""

import calendar
import math
import re
import unicodedata
from datetime import date, timedelta
from functools import lru_cache

LEGAL_FORM = r"(?:spol\.? ?s ?r\.? ?o|s\. ?r\. ?o|sro|a\. ?s|k\. ?s|v\. ?o\. ?s|s\. ?p|ltd|gmbh|plc)\b\.?"
_MINUSES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-"))
_CURRENCY = re.compile(r"(?i)k[čc]|czk|eur|usd|gbp|[€$£]|[,.]-+$")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_FILLERS = "\u115f\u1160\u2800\u3164\uffa0"  # letters and signs that print as nothing
_DAYS_A_MONTH = 30.4375
_MONTHS = (
    "led unor brez dub kvet cervn cervenc srp zari rij listop prosin",
    "jan feb mar apr may jun jul aug sep oct nov dec",
)
_DATE = re.compile(
    r"(?<!\d)(?:(?P<iso>(?:19|20)\d\d)[-/](?P<im>\d\d?)[-/](?P<id>\d\d?)"
    r"|(?P<d>\d\d?) ?(?P<mark>[./-]) ?(?P<m>\d\d?) ?(?P=mark) ?(?P<y>(?:19|20)\d\d|\d\d(?![\d.]))"
    r"|(?P<wd>\d\d?)(?:\.|st|th)?[ -]?(?P<word>[a-z]{3,9})\.?[ -](?P<wy>(?:19|20)\d\d)"
    r"|(?P<us>[a-z]{3,9})\.? (?P<ud>\d\d?), (?P<uy>(?:19|20)\d\d))(?!\d)"
)


@lru_cache(maxsize=20_000)
def fold(text: str) -> str:
    """Lower case without accents, with plain spaces and hyphens."""
    letters = unicodedata.normalize("NFKD", text.translate(_MINUSES))
    kept = "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return " ".join(kept.lower().split())


def parse_number(cell: str | float, *, decimal_mark: str = "") -> float | None:
    """The amount in a cell, or None. A lone dash is zero; 1.234 is a grouped integer unless decimal_mark says not."""
    if not isinstance(cell, str):
        return float(cell) if math.isfinite(cell) else None
    text = fold(cell)
    if text in ("-", "--", "---", "- kc"):
        return 0.0
    text = _CURRENCY.sub("", text).strip(" '=\"")
    if not re.fullmatch(r"[-+(]? ?\d[\d .,'’]*(e[-+]?\d\d?)?[-)]?", text) or text.endswith("."):
        return None
    negative = text[0] in "-(" or text.endswith("-")
    if (text[0] == "(") != text.endswith(")"):
        return None
    digits = text.strip("-+() ")
    if re.search(r"[ '’]", digits):
        if not re.fullmatch(r"\d{1,3}([ '’]\d{3})+([.,]\d+)?", digits):
            return None
        digits = re.sub(r"[ '’]", "", digits).replace(",", ".")
    elif "," in digits and "." in digits:
        whole, fraction = digits[: (cut := max(digits.rfind(","), digits.rfind(".")))], digits[cut + 1 :]
        if not _GROUPED.fullmatch(whole):
            return None
        digits = f"{re.sub('[.,]', '', whole)}.{fraction}"
    elif (grouped := _GROUPED.fullmatch(digits)) and (grouped[1] != decimal_mark or grouped[2]):
        digits = digits.replace(grouped[1], "")
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        return None
    return (-value if negative else value) + 0.0 if value < 1e18 else None


def find_dates(text: str) -> list[date]:
    """Every date in the text, day first unless only month first makes sense."""
    found = []
    for match in _DATE.finditer(fold(text)):
        if match["iso"]:
            year, month, day = int(match["iso"]), int(match["im"]), int(match["id"])
        elif match["d"]:
            year, month, day = int(match["y"]), int(match["m"]), int(match["d"])
            year += 2000 if year < 100 else 0
            if month > 12 and "/" in match[0]:
                month, day = day, month
        else:
            year, day = int(match["wy"] or match["uy"]), int(match["wd"] or match["ud"])
            month = month_named(match["word"] or match["us"])
        if 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]:
            found.append(date(year, month, day))
    return found


def month_named(word: str) -> int:
    if word.startswith("cerven"):
        return 7 if len(word) > 6 else 6
    stems = (enumerate(language.split(), 1) for language in _MONTHS)
    return next((number for language in stems for number, stem in language if word.startswith(stem)), 0)


def month_end(year: int, month: int) -> date:
    """The last day of a month; the month may run outside 1 to 12."""
    year, index = divmod(year * 12 + month - 1, 12)
    return date(year, index + 1, calendar.monthrange(year, index + 1)[1])


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day."""
    last = month_end(day.year, day.month + months)
    return last.replace(day=min(day.day, last.day))


def add_years(day: date, years: int) -> date:
    moved = add_months(day, 12 * years)
    return month_end(moved.year, moved.month) if day == month_end(day.year, day.month) else moved


def months_between(start: date, end: date) -> float:
    """Both days count. Within three days of whole months it is those months, and else it has a fraction."""
    months = ((end - start).days + 1) / _DAYS_A_MONTH
    return round(months) if round(months) and abs(months - round(months)) < 0.1 else round(months, 2)


def opening_day(end: date, months: float) -> date:
    """The day before a period began."""
    if months != int(months):
        return end - timedelta(round(months * _DAYS_A_MONTH))
    before = add_months(end, -int(months))
    return month_end(before.year, before.month) if end == month_end(end.year, end.month) else before


def unit_named(text: str) -> int | None:
    """The multiplier that a word such as "tisíce", or a number, stands for."""
    plain = fold(text).replace(" ", "")
    exact = {"1": 1, "1000": 1000, "1000000": 1_000_000, "k": 1000, "t": 1000, "m": 1_000_000}
    marks = {1_000_000: "mil", 1000: "tis|thous", 1: "kc|korun|czk|crown|jednot|unit|ones"}
    return exact.get(plain) or next((unit for unit, pattern in marks.items() if re.search(pattern, plain)), None)


def storable(text: str) -> str:
    """Without the stray surrogates of a name that was not UTF-8, which no file or database accepts."""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)


def clean_name(name: str) -> str:
    """Empty when nothing of the name can be seen."""
    shown = "".join(letter if letter.isprintable() and letter not in _FILLERS else " " for letter in name)
    visible = any(unicodedata.category(letter)[0] in "LNPS" for letter in shown)
    return " ".join(shown.split())[:80] if visible else ""


def is_ico(text: str) -> bool:
    """Eight digits, the last of which checks the others."""
    if len(text) != 8 or not text.isascii() or not text.isdecimal():
        return False
    return (11 - sum(int(digit) * (8 - at) for at, digit in enumerate(text[:7])) % 11) % 10 == int(text[7])


def bare_name(name: str) -> str:
    return re.sub(r"\W", "", re.sub(rf"\b{LEGAL_FORM}|^(spolecnost|firma) ", "", fold(name)))
