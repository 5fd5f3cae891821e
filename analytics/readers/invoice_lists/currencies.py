"""Currencies in cells and headings, and the rates that turn them into crowns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from analytics.readers.reading import Cell, Grid, cell_text
from analytics.text import fold, parse_number

HOME = "CZK"
_CODES = "czk eur usd gbp chf pln huf jpy sek nok dkk ron bgn cny cad aud uah try inr isk krw thb".split()
_SIGNS = {
    "kc": HOME,
    "€": "EUR",
    "$": "USD",
    "£": "GBP",
    "zl": "PLN",
    "zł": "PLN",
    "ft": "HUF",
    "euro": "EUR",
    "¥": "JPY",
}
_NAMED = re.compile(rf"(?<![a-z])(?:{'|'.join(_CODES)}|kc|zl|zł|ft|euro)(?![a-z])|[€$£¥]")
# The Czech National Bank quotes these by the hundred. A unit of each is worth less than a crown.
_BY_THE_HUNDRED = ("HUF", "JPY", "INR", "ISK", "KRW", "THB", "TRY")
_QUOTED = re.compile(
    r"(?:(100) ?)?([a-z]{3})\W{1,4}(?:czk\W{1,3})?(\d{1,2}[.,]\d+)|(\d{1,2}[.,]\d+) ?(?:kc|czk) ?(?:/|za) ?(100"
    r"|1)? ?([a-z]{3})"
)


def currency_named(folded: str) -> str:
    match = _NAMED.search(folded)
    return _SIGNS.get(match[0], match[0].upper()) if match else ""


def with_currencies_written(grid: Grid) -> Grid:
    """Puts into each cell the foreign currency that only its number format shows."""

    def written(cell: Cell, currency: str | None) -> Cell:
        return f"{cell:.2f} {currency}" if currency and isinstance(cell, float) else cell

    if not grid.currencies:
        return grid
    rows = [
        [written(cell, grid.currencies.get((r, c))) for c, cell in enumerate(row)] for r, row in enumerate(grid.rows)
    ]
    return replace(grid, rows=rows)


def money_in(cell: Cell, mark: str = "") -> tuple[Decimal | None, str]:
    """A cell's amount, and the currency written beside it."""
    text = fold(cell) if isinstance(cell, str) else ""
    value = parse_number(_NAMED.sub("", text).strip() if text else cell, decimal_mark=mark)
    return None if value is None else Decimal(repr(value)), currency_named(text)


def unit_rate(currency: str, cell: Cell, quantity: Decimal | None) -> Decimal | None:
    """Crowns for one unit. A rate has no thousands, so 24,500 is a decimal. A rate of 1 is an unfilled default."""
    text = cell_text(cell)
    if not (match := re.search(r"\d+[.,]\d+|\d+", re.sub(r"^\s*100? ?[A-Za-z]{3}", "", text))):
        return None
    rate = Decimal(match[0].replace(",", "."))
    if quantity is None or quantity <= 1:
        quantity = Decimal(
            100 if (currency in _BY_THE_HUNDRED and rate > 1) or re.search(r"(?:/|za) ?100\b", text) else 1
        )
    return rate / quantity if rate not in (0, 1) else None


def rates_in(texts: Sequence[str]) -> dict[str, Decimal]:
    """The rates that a title or a footer quotes."""
    found = {}
    for text in (fold(text) for text in texts if re.search(r"(?i)kur[zs]|\brate|1 ?eur ?=", text)):
        for match in _QUOTED.finditer(text):
            code, quantity = (match[2] or match[6]).upper(), Decimal(match[1] or match[5] or 1)
            if code.lower() in _CODES and (rate := unit_rate(code, match[3] or match[4], quantity)):
                found[code] = rate
    return found
