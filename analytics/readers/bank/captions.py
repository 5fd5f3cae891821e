"""What the lines above and below a bank's table say: the account, the period and the balances."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from analytics.readers.bank.headings import Row
from analytics.readers.bank.statements import hellers
from analytics.readers.invoice_lists.currencies import currency_named
from analytics.readers.reading import cell_text
from analytics.text import find_dates, fold, parse_number

_BALANCE = r" ?(?:ucetni )?(?:zustatek|stav|balance)"
_OPENING = re.compile(rf"(?:pocatecni|predchozi|stary|opening|initial|starting|previous){_BALANCE}|zustatek na zacatku")
_CLOSING = re.compile(rf"(?:konecny|koncovy|novy|closing|final|ending){_BALANCE}|zustatek na konci")
_CURRENT = re.compile(
    r"^\W*(?:(?:ucetni|aktualni|bezny|current|account|book|ledger) )*(?:zustatek|balance|stav uctu)\b"
)
_NOT_BOOKED = re.compile(r"disponib|available|zacatk|predchoz|minimal|prumer")
_MADE = re.compile("vytvoren|export|created|generated|vygenerov|tisk")
_PERIOD = re.compile(r"obdobi|period|\b(?:od|do|from|to)\b|date(?:start|end)")
_ACCOUNT = re.compile(
    r"(?:uctu|ucet|account(?:id| number| no\.?)?|iban)\W+(?:c\.\W*)?((?:cz)?\d[\d -]{3,}\d(?:/\d{4})?)"
)
_DAY = re.compile(r"\d\d?[./-] ?\d\d?[./-] ?\d{4}|\d{4}[./-]\d\d[./-]\d\d")
_AMOUNT = re.compile(r"[-+]?\d[\d .,]*(?:(?<=\d)-(?!\d))?")


@dataclass
class Captions:
    account: str = ""
    currency: str = ""
    opening: int | None = None
    closing: int | None = None
    days: list[date] = field(default_factory=list)
    current: int | None = None  # a balance that is not called the opening or the closing one
    current_day: date | None = None  # its own, or else the day on which the file was made


def read_captions(rows: Sequence[Row], mark: str) -> Captions:
    found, continues_period = Captions(), False
    lines = [fold(" | ".join(cell_text(cell) for cell in row if cell != "")) for row in rows]
    for row, line, below in zip(rows, lines, [*rows[1:], []], strict=False):
        if not found.account and (account := _ACCOUNT.search(line)):
            found.account = account[1]
        if re.search(r"\bmena\b|currency", line) or _ACCOUNT.search(line) or _CLOSING.search(line):
            found.currency = found.currency or currency_named(line)
        # The first opening balance and the last closing one, where monthly statements follow each other.
        if found.opening is None:
            found.opening = _balance(_OPENING, row, below, mark)
        if (closing := _balance(_CLOSING, row, below, mark)) is not None:
            found.closing = closing
        current = None if _OPENING.search(line) or closing is not None else _balance(_CURRENT, row, below, mark)
        if current is not None:
            found.current, found.current_day = current, next(iter(find_dates(line)), found.current_day)
        elif _MADE.search(line) and not _PERIOD.search(line):
            found.current_day = found.current_day or next(iter(find_dates(line)), None)
        is_period = bool(_PERIOD.search(line)) and "predchozi" not in line and not _MADE.search(line)
        if is_period or (continues_period and not re.search("[a-z]", line)):
            found.days += find_dates(line)
        continues_period = is_period
    return found


def _balance(caption: re.Pattern[str], row: Row, below: Row, mark: str) -> int | None:
    """In the caption's own cell, in the next one, or under it."""
    for at, cell in enumerate(row):
        if (named := caption.search(text := fold(cell_text(cell)))) and not (
            caption is _CURRENT and _NOT_BOOKED.search(text)
        ):
            beside = next((each for each in row[at + 1 :] if each != ""), "")
            for each in (text[named.end() :], beside, *below[at : at + 1]):
                number = None if isinstance(each, float) else _AMOUNT.search(_DAY.sub("", fold(each)))
                value = parse_number(number[0].strip(" .,"), decimal_mark=mark) if number else each
                if isinstance(value, float):
                    return hellers(value)
    return None
