"""Amounts, percents, days and years in a sentence."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from analytics.text import fold, parse_number
from bot.questions import numerals

_SCALES = (
    (r"mld\b\.?|miliard\w*|bn\b|billions?", 10**9),
    (r"mil\b\.?|mili?on\w*|millions?|meg[aou]\b|meloun\w*|mic(?:e|u)\b|mio\b|m\b", 10**6),
    (r"tis\b\.?|tisic\w*|thousands?|grand\b|k\b(?! [a-z]{3,}u\b)|tac\w*", 10**3),
)
_UNITS = {
    "points": r"procentn\w* bod\w*|p\. ?b\b\.?|pb\b|pp\b|bod[yu]?\b|(?:percentage )?points?\b",
    "percent": r"%|procent\w*|proc\b|percent\w*|per cent|pct\b",
    "days": r"dn\w*|den\b|denni\w*|days?\b|d\b",
    "weeks": r"tyd(?:en|n[yu]|nech)\b|weeks?\b",
    "months": r"mesic(?:[eu]|ich)?\b|months?\b",
    "years": r"lety?\b|letech|rok[uy]?\b|years?\b|yrs?\b",
    "units": r"litr[uy]|lit(?:re|er)s|l\b|tun[y]?\b|t\b|tonnes|tons|[km]wh\b|m3\b|kubik\w*|kg\b",
    "money": r"kc\b|czk\b|korun\w*|kacek|crowns?|,-|eur\w*|€|ecek|usd\b|doll?ar\w*|zlot\w+|pln\b|liber|gbp|chf|franku",
}
_KINDS = {
    "points": "pct",
    "percent": "pct",
    "weeks": "days",
    "months": "days",
    "money": "amount",
    "units": "num",
    "number": "num",
}
_IN_BASE_UNITS = {"points": Decimal("0.01"), "percent": Decimal("0.01"), "weeks": Decimal(7), "months": Decimal(30)}
_FOREIGN = {"eu": "EUR", "€": "EUR", "ec": "EUR", "us": "USD", "do": "USD", "zl": "PLN", "pl": "PLN", "li": "GBP"}
_FOREIGN |= {"gb": "GBP", "ch": "CHF", "fr": "CHF"}
_SIGNS = {"€": "eur", "$": "usd", "£": "gbp"}
_MILLION = r"(?:milion\w*|meg[aou]|melounu?)"
_YEARS_LONG = ("dvou", "tri", "ctyr", "peti", "sesti", "sedmi")
_ALONE = r"(?<!\d)(?<!\d )"
# Sizes said in words, in the order of trying.
_SPELLED: dict[str, str | Callable[[re.Match[str]], str]] = {
    rf"{_ALONE}{_MILLION} a pul": "1500000 kc",
    rf"(\d+) a pul (?={_MILLION}|procent|rok|mesic|bod)": r"\1,5 ",
    rf"puldruh\w+ {_MILLION}": "1500000 kc",
    rf"pul {_MILLION}|half a mill?ion": "500000 kc",
    rf"ctvrt {_MILLION}": "250000 kc",
    rf"{_ALONE}(?:a )?(?:mill?ion|mega|meloun)\b": "1000000 kc",
    r"(?:procento|bod) a pul": "1,5 %",
    r"\blet ((?:\w+ ){1,4})go\b": r"dismiss \1",
    r"(\d+) (?:mesicni\w+ |monthly )?(?:splat\w+|instal+ments|payments) (?:po|of)": r"\1 mesicu po",
    r"(24|36|48|60|72|84) ?(?:x|×|krat) ?(?=\d)": r"\1 mesicu po ",
    r"3d(?= [a-z])": "",
    r"(\d+(?:[.,]\d+)? ?(?:k|%|tis\.?|kc|dni|dnu|days)?(?:/mes)?) ?(?:→|-+>|=>) ?(?=\d)": r"from \1 onto ",
    r"(dvou|tri|ctyr|peti|sesti|sedmi)let\w+": lambda found: f"{_YEARS_LONG.index(found[1]) + 2} let",
    r"jednoprocentn\w+|procent(?:o|icko)(?= (?:dolu|nahoru|odpust|slev|pro|za))|(?<=skonto )procento": "1 %",
    r"one and a half": "1.5",
    r"a point and a half": "1.5 pp",
    r"3 ctvrt(?:e|iny) (?:procentniho )?(?:bodu|procenta)": "0,75 pb",
    r"ctvrt (?:procentniho )?(?:bodu|procenta)|a quarter (?:of a )?point": "0,25 pb",
    r"([\d.]+) of a (?:percentage )?point": r"\1 pp",
    r"(?:(?<=down )|(?<=up ))a (?:full |percentage )?point": "1 pp",
    r"milionov\w+": "1000000 kc",
    r"(?:oba|obe|obema)(?= (?!rok|let|zmen|procent|pripad|(?:\w+ )?faktur)[a-z]+)": "2",
    r"[23] (?=(?:\w+ )?(?:nabid[ek]|papir|variant|moznost|offers|options|quotes|together))": "",
    r"(max|min|cca|approx|napr|tzn|vc|resp|prum)\.": r"\1",
    # These describe, and size nothing.
    r"(?:(?:uz|jiz|after) \d+ (?:let|roky|years)|\d+(?: \d{3})? ?(?:m2|km)|(?:roku|roce|since) 19[0-8]\d)\b": "",
    r"(\d+) ?(?:bps|bp|basis points|bazickych bodu)\b": lambda found: f"{int(found[1]) / 100} pp",
    r"(\d+) and a half": r"\1.5",
    r"(\d+) more days": r"\1 days longer",
    r"pul roku|half a year": "6 mesicu",
    r"pul procent\w*(?: bodu)?|pul bodu|half a (?:percentage )?(?:point|percent)": "0,5 %",
    r"(?<=\bo )(?:procent(?:o|ni bod)|bod)\b|(?<=by )a (?:percentage )?point": "1 %",
    r"(?:one|1) (?:more|extra) (?:percentage )?point": "up 1 pp",
    r"(?<=\bo )tyden\b|(?<=do )tydne|(?<=by )a week|(?<=within )a week": "7 dni",
    r"a week(?= (?:later|earlier|sooner|longer))": "7 dni",
    r"(?<=\bo )mesic\b|(?<=by )a month|a month(?= (?:later|earlier|sooner|longer))": "1 mesic",
    r"(?<=\bna )rok\b(?! 20\d\d)": "1 rok",
    r"(?<=\bo )tisicovku": "1000 kc",
    r"(\d\d) hal(?:eru|iru)?\b": r"0,\1 kc",
    r"(?<=\bo )korunu (\d0)\b": r"1,\1 kc",
    r"(?<=\bo )korunu|(?<=by )(?:a|one) crown": "1 kc",
    r"(?:na )?(?:pul|polovicni) uvaz\w*|half.time": "castecny uvazek",
    r"jednonasob\w*": "1 nasobek",
    r"trojnasob\w*(?= ebitd)": "3",
    r"dvojnasob\w*(?= ebitd)": "2",
    r"ctyrnasob\w*(?= ebitd)": "4",
    r"2 (?:tretin\w+|thirds)": "66.667 %",
    r"3 (?:ctvrtin\w+|quarters)": "75 %",
    r"tretin\w+|(?:a|1) third": "33.333 %",
    r"polovin\w+|pulk\w+|half\b": "50 %",
    r"ctvrtin\w+|a quarter(?= of| back)|(?<=recover )a quarter|(?<=by )a quarter": "25 %",
    r"petin\w+|(?:a|1) fifth": "20 %",
    r"osmin[auy]": "12.5 %",
    r"dvacetin\w+": "5 %",
    r"desetin\w+|(?:a|1) tenth": "10 %",
    r"(\d(?:[.,]\d+)?) ?/ ?(\d+),? net ?(\d+)": r"skonto \1 % do \2 dni misto \3 dni",
}
_LIQUIDS = re.compile(r"\b(?:za litr\b|naft|benz|phm|paliv|litr\w* (?:mlek|piv|vin|olej|most))")
_DIGITS = r"\d{1,3}(?: \d{3})+(?:[.,]\d+)?(?!\d)|\d+(?:[.,]\d+)*"
_QUANTITY = re.compile(
    rf"(?<![\w.,])(?<!\bin )(?P<sign>(?<![\w%])-)?(?P<digits>{_DIGITS}) ?(?P<scale>{'|'.join(p for p, _ in _SCALES)})?"
    rf"[ -]?(?P<unit>{'|'.join(_UNITS.values())})?"
)


@dataclass(frozen=True)
class Quantity:
    value: Decimal  # a percent as a fraction, and weeks and months as days
    unit: str  # one of _UNITS, "year" of the calendar, or a bare "number"
    currency: str = ""  # of money, when it names a foreign one
    scale: int = 1  # of money said in thousands or millions

    @property
    def kind(self) -> str:
        """The coarser class that the classifier sees: amount, pct, days, year, years or num."""
        return _KINDS.get(self.unit, self.unit)

    def like(self, other: "Quantity") -> "Quantity":
        """A bare number in the unit of its partner, as the 25 in "from 25 to 32 thousand"."""
        scaled = self.value * other.scale
        scale = other.scale if scaled < 20 * other.value else 1
        return Quantity(self.value * scale * _IN_BASE_UNITS.get(other.unit, 1), other.unit, other.currency, scale)


def _in_digits(text: str) -> str:
    """Folded, and with every size in digits."""
    text = re.sub(r"\bin ?(0?5|01|9[59])\b(?! ?(?:%|d|y|w|m))", r"in\1", fold(text))
    text = re.sub(r"\b(?:czk|kc) ?(\d[\d.,]*(?:[km]| (?:million|thousand))?)\b", r"\1 kc", text)
    text = re.sub(r"\b\d\d?\. ?\d\d?\. ?((?:19|20)\d\d)", r"\1", re.sub(r"\bin (?=\d)", "in  ", text))
    before = r"(\b(?:eur|usd|gbp|pln|chf) |[€$£] ?)(\d[\d.,]*(?:[km]| million)\b|\d{1,3}(?:[ ,]\d{3})+)"
    text = re.sub(before, lambda found: f"{found[2]} {_SIGNS.get(found[1][0], found[1].strip())}", text)
    text = re.sub(r"(?<![-=])([<>])=? ?(?=\d)", lambda found: " below " if found[1] == "<" else " above ", text)
    text = re.sub(r"(?<![\d%] )(?<![\d%])\+ ?(?=\d)", " up ", text)
    text = re.sub(r"\bplus (?=\d[\d.,]* ?(?:%|proc|perc))", "up ", numerals.in_digits(text))
    if not _LIQUIDS.search(text):  # otherwise a litre is slang for a thousand crowns
        text = re.sub(r"(?<!\d \d{3})(?<=\d) ?litr\w*", " tisic", text)
    for pattern, digits in _SPELLED.items():
        text = re.sub(rf"\b(?:{pattern})", digits, text)
    return re.sub(r"\bx(?=amount|pct|days|year|num)", "", text)


def written_sizes(text: str) -> tuple[str, list[tuple[tuple[int, int], Quantity]]]:
    """The text in digits, and where each quantity stands in it."""
    text = _in_digits(text)
    return text, [(match.span(), quantity) for match in _QUANTITY.finditer(text) if (quantity := _quantity(match))]


def find_quantities(text: str) -> tuple[str, list[Quantity]]:
    """The folded text with each quantity replaced by x and its kind, and the quantities in order."""
    found: list[Quantity] = []

    def mark(match: re.Match[str]) -> str:
        if (quantity := _quantity(match)) is None:
            return match[0]
        found.append(quantity)
        is_rate = match["scale"] and match["unit"] and not re.fullmatch(_UNITS["money"], match["unit"])
        return f" x{quantity.kind} " + (f"za {match['unit']} " if is_rate else "")

    return _QUANTITY.sub(mark, _in_digits(text)), found


def _quantity(match: re.Match[str]) -> Quantity | None:
    unit = next((unit for unit, p in _UNITS.items() if match["unit"] and re.fullmatch(p, match["unit"])), None)
    # Before a scale or a percent sign, 1,250 is one and a quarter.
    fractional = bool(match["scale"]) or unit in ("percent", "points")
    number = parse_number(match["digits"], decimal_mark=("," if "," in match["digits"] else ".") if fractional else "")
    if number is None:
        return None
    value = Decimal(repr(number)) * (-1 if match["sign"] else 1)
    currency = _FOREIGN.get(match["unit"][:2], "") if unit == "money" else ""
    if match["scale"] or currency:
        scale = next((size for p, size in _SCALES if re.fullmatch(p, match["scale"] or "")), 1)
        return Quantity(value * scale, "money", currency, scale)
    if unit is None and re.fullmatch(r"(199|20[0-4])\d", match["digits"]):
        return Quantity(value, "year")
    return Quantity(value * _IN_BASE_UNITS.get(unit or "", 1), unit or ("money" if abs(value) >= 1000 else "number"))


def read_value(text: str, kind: str, unit: int = 1) -> Decimal | None:
    """One typed answer. A bare number is of the kind asked for, and a bare amount is in `unit`."""
    if (
        bare := parse_number(
            re.sub(r"(?i)k[čc]$|czk", "x", text),
            decimal_mark="" if kind == "amount" else "," if "," in text else ".",
        )
    ) is not None:
        if not re.search(r"\d", text):
            return None
        return Decimal(repr(bare)) * (Decimal("0.01") if kind == "pct" else unit)
    rest, found = find_quantities(re.sub(r"^[-−–] ", "-", text.strip()))
    if len(found) != 1 or found[0].kind != kind or re.sub(r"x[a-z]+|asi|cca|about|rocne|p\.? ?a|[\s.]", "", rest):
        return None
    return found[0].value
