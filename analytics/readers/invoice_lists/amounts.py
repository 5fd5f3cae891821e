"""What is still owed on a row, with VAT, in crowns and in the invoice's own currency."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from analytics.problems import Problem
from analytics.readers.conventions import decimal_mark_of
from analytics.readers.invoice_lists.currencies import HOME, money_in
from analytics.readers.invoice_lists.headings import AGED, AMOUNTS, ANY_FOREIGN, UNKNOWN_AMOUNT, Heading
from analytics.readers.reading import Cell, cell_at, cell_text

Row = Sequence[Cell]
_VAT_RATES = tuple(map(Decimal, ("0.21", "0.12", "0.15", "0.10", "0.23", "0.20")))
_ZERO = Decimal(0)


class Unreadable(Exception):
    """A cell that should hold an amount holds something else."""


@dataclass(frozen=True)
class Sums:
    """A row's amounts in one currency; None where the list does not give one."""

    total: Decimal | None
    owed: Decimal | None
    shows_payments: bool  # `owed` is after part payments, and not merely the total


@dataclass(frozen=True)
class AmountColumns:
    headings: Sequence[Heading]  # with `payable` and a bare amount settled
    marks: Mapping[int, str]  # decimal marks, by column
    problems: Sequence[Problem]
    vat_rate: int | None = None  # its column, where nothing else gives the tax
    by_band: frozenset[str] = frozenset()  # meanings given only for each rate of VAT or each age, which add up

    def cells(self, row: Row) -> list[tuple[Heading, Decimal, str]]:
        """Each filled cell's column, amount, and the currency that the cell or its heading names."""
        found = []
        for heading in self.headings:
            if heading.column < len(row) and row[heading.column] != "":
                value, currency = money_in(row[heading.column], self.marks[heading.column])
                if value is None:
                    raise Unreadable
                found.append((heading, value * self._with_vat(row, heading), currency or heading.currency))
        return found

    def _with_vat(self, row: Row, heading: Heading) -> Decimal:
        if self.vat_rate is None or heading.meaning != "net" or self.vat_rate >= len(row):
            return Decimal(1)
        rate = money_in(cell_text(row[self.vat_rate]).rstrip("% "), ",")[0] or _ZERO
        return 1 + (rate / 100 if rate >= 1 else rate)

    def currency_of(self, row: Row) -> str:
        named = [currency for _, value, currency in self.cells(row) if value and currency not in ("", ANY_FOREIGN)]
        return next((each for each in named if each != HOME), named[0] if named else "")

    def sums(self, row: Row, currency: str) -> tuple[Sums, Sums]:
        """In crowns, and in the row's currency."""
        cells = self.cells(row)
        home: dict[str, Decimal] = {}
        foreign: dict[str, Decimal] = {}
        said = [value for _, value, named in cells if value and named not in ("", HOME)]
        has_home = any(named == HOME for _, _, named in cells)
        for heading, value, named in cells:
            # An unmarked amount is in crowns if the foreign one has a column of its own, unless it is as small as that.
            is_home = named == HOME or (
                not named and bool(said) and not (has_home and abs(value) <= max(map(abs, said)))
            )
            if currency == HOME and named not in ("", HOME) and not value:
                continue
            own = home if is_home or currency == HOME else foreign
            if heading.meaning in self.by_band:
                own[heading.meaning] = own.get(heading.meaning, _ZERO) + value
            own.setdefault(heading.meaning, value)
        meanings = {heading.meaning for heading in self.headings}
        is_paid_in = {name for name in ("open", "paid") if home.get(name) or foreign.get(name)}
        is_paid_in |= self.by_band & {"open"}  # an ageing report lists debts, so a row without an age is unknown
        return _sums(home, meanings, is_paid_in), _sums(foreign, meanings, is_paid_in)


def _sums(values: Mapping[str, Decimal], columns: set[str], filled: set[str]) -> Sums:
    """`filled` are the row's remainder and payment in either currency: one given only in the other is unknown here."""
    total = values.get("payable", values.get("total"))
    if total is None and "net" in values:
        total = values["net"] + values.get("vat", _ZERO)
    if "open" in values:
        return Sums(total, values["open"], shows_payments=True)
    if total is None or "open" in filled or ("paid" in filled and "paid" not in values):
        return Sums(total, None, shows_payments=True)
    if "open" in columns:  # lists leave the remainder blank when nothing remains
        return Sums(total, _ZERO, shows_payments=False)
    paid = abs(values.get("paid", _ZERO)).copy_sign(total)
    return Sums(total, total - paid if abs(paid) < abs(total) else _ZERO, shows_payments=bool(paid))


def amount_columns(headings: Sequence[Heading], rows: Sequence[Row]) -> AmountColumns:
    vat_rate = next((each.column for each in headings if each.meaning == "vat_rate"), None)
    ages = _ages_of_the_remainder(headings, rows)
    unknown = [each for each in headings if each.meaning == UNKNOWN_AMOUNT or (each.meaning == AGED and not ages)]
    headings = [*(each for each in headings if each.meaning in AMOUNTS), *ages]
    cells = {each.column: [cell_at(row, each.column) for row in rows] for each in headings}
    shared = decimal_mark_of(cell for column in cells.values() for cell in column)
    marks = {column: decimal_mark_of(own) or shared for column, own in cells.items()}
    values = {column: [money_in(cell, marks[column])[0] or _ZERO for cell in own] for column, own in cells.items()}
    first = {each.meaning: values[each.column] for each in reversed(headings)}
    problems, settled = [], {}
    if "vat" in first and "net" not in first and "total" in first and _is_before_vat(first["total"], first["vat"]):
        settled["total"] = "net"
    if "payable" in first:
        is_remainder = _is_remainder(first)
        settled["payable"] = "payable" if is_remainder is False else "open"
        if is_remainder is None:
            column = next(each.text for each in headings if each.meaning == "payable")
            problems.append(Problem("remainder_assumed", None, {"column": column}))
    has_tax = bool(first.keys() & {"open", "payable", "total", "vat"})
    if not has_tax and vat_rate is None:
        problems.append(Problem("amounts_without_vat"))
    if ages or not first.keys() & {"open", "paid"}:
        problems += [
            Problem("column_unknown", None, {"column": each.text})
            for each in unknown
            if _may_be_payments(each, rows, first)
        ]
    return AmountColumns(
        [replace(each, meaning=settled.get(each.meaning, each.meaning)) for each in headings],
        marks,
        problems,
        None if has_tax else vat_rate,
        frozenset({"net", "vat"} - {each.meaning for each in headings if not each.is_one_band})
        | {each.meaning for each in ages},
    )


def _ages_of_the_remainder(headings: Sequence[Heading], rows: Sequence[Row]) -> list[Heading]:
    """Columns by age are what is owed if no other column says so, and they add up to some invoice and exceed none."""
    ages = [each for each in headings if each.meaning == AGED]
    total = next((each for each in headings if each.meaning in ("total", "payable")), None)
    as_open = [replace(each, meaning="open") for each in ages]
    if not any(each.meaning in AMOUNTS for each in headings):
        return as_open
    if total is None or any(each.meaning == "open" for each in headings):
        return []

    def size(row: Row, heading: Heading) -> Decimal:
        return abs(money_in(cell_at(row, heading.column))[0] or _ZERO)

    gaps = [size(row, total) - owed for row in rows if (owed := sum(size(row, each) for each in ages))]
    is_whole = {each.is_not_due for each in ages} == {True, False}
    return as_open if is_whole and gaps and abs(min(gaps)) <= 1 else []


def _may_be_payments(heading: Heading, rows: Sequence[Row], amounts: Mapping[str, Sequence[Decimal]]) -> bool:
    """A column that is empty for some invoices, and for others holds a fair part of their amount."""
    values = [money_in(cell_at(row, heading.column))[0] or _ZERO for row in rows]
    totals = [max(map(abs, row)) for row in zip(*amounts.values(), strict=True)]
    return not all(values) and any(
        total / 20 < value <= 2 * total for value, total in zip(values, totals, strict=False)
    )


def _is_before_vat(amounts: Sequence[Decimal], taxes: Sequence[Decimal]) -> bool:
    pairs = [(amount, tax) for amount, tax in zip(amounts, taxes, strict=True) if amount and tax]
    before = sum(any(abs(amount * rate - tax) <= 1 for rate in _VAT_RATES) for amount, tax in pairs)
    after = sum(any(abs((amount - tax) * rate - tax) <= 1 for rate in _VAT_RATES) for amount, tax in pairs)
    return before > after


def _is_remainder(columns: Mapping[str, Sequence[Decimal]]) -> bool | None:
    """Whether the amount "to pay" is what is left after payments. None when nothing shows it."""
    payable = columns["payable"]
    totals, paid = (columns.get(name, [_ZERO] * len(payable)) for name in ("total", "paid"))
    rows = list(zip(payable, totals, paid, strict=True))
    if "open" in columns:
        return False
    if not any(paid):
        return any(total and abs(due) < abs(total) - 1 for due, total, _ in rows)
    if "total" in columns:
        return any(payment and abs(total - payment - due) <= 1 for due, total, payment in rows)
    if any(payment and abs(due) < abs(payment) - 1 for due, _, payment in rows):
        return True
    return False if any(payment and due == payment for due, _, payment in rows) else None
