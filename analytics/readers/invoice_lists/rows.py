"""One row of a list as an invoice, or the reason why it is none."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from analytics.invoices.invoice import UNKNOWN_DAY, Invoice
from analytics.readers.conventions import date_of
from analytics.readers.invoice_lists.amounts import AmountColumns, Row, Sums, Unreadable
from analytics.readers.invoice_lists.currencies import HOME, currency_named, money_in, unit_rate
from analytics.readers.invoice_lists.headings import Heading
from analytics.readers.invoice_lists.standing import (
    CREDIT_NOTE,
    NO_RECEIVABLE,
    PAID,
    PART_PAID,
    UNPAID,
    hints_at_no_debt,
    is_understood,
    is_yes,
    standing_of,
)
from analytics.readers.invoice_lists.tally import Tally
from analytics.readers.reading import Cell, cell_text
from analytics.text import clean_name, fold

_BLANKS = ("", "-", ". .", "..")  # the last two are an empty date
_CENT = Decimal("0.01")


@dataclass(frozen=True)
class Layout:
    """All that was decided for a table as a whole."""

    headings: Sequence[Heading]
    amounts: AmountColumns
    month_first: bool
    currency: str  # of amounts that name none
    unit: int
    rates: Mapping[str, Decimal]

    def cells(self, row: Row) -> dict[str, Cell]:
        """By meaning; of several columns, the likeliest that is filled."""
        filled = (
            each for each in reversed(self.headings) if each.column < len(row) and row[each.column] not in _BLANKS
        )
        return {each.meaning: row[each.column] for each in filled}

    @property
    def names_only_customers(self) -> bool:
        return any(
            each.meaning == "customer" and not re.search("text|popis", fold(each.text)) for each in self.headings
        )

    def with_number_apart(self, row: Row) -> Row:
        """In print, a number that nearly touches the name beside it comes in one cell with it."""
        at = {each.meaning: each.column for each in reversed(self.headings)}
        cells = self.cells(row)
        for own, other in (("customer", "number"), ("number", "customer")):
            both = re.fullmatch(r"(\S*\d{3}\S*) (.*[^\W\d]{3}.*)", cell_text(cells.get(own, "")))
            if both and other in at and other not in cells:
                apart = {at["number"]: both[1], at["customer"]: both[2]}
                return [apart.get(column, cell) for column, cell in enumerate(row)]
        return row

    def day(self, cells: Mapping[str, Cell], meaning: str) -> date | None:
        return date_of(cells.get(meaning, ""), month_first=self.month_first)

    def due(self, cells: Mapping[str, Cell]) -> date | None:
        issued, term = self.day(cells, "issued"), money_in(cells.get("term", ""))[0]
        return self.day(cells, "due") or (
            issued + timedelta(int(term)) if issued and term is not None and 0 <= term < 1000 else None
        )


def read_row(tally: Tally, layout: Layout, row: Row, *, line: int, customer: str, section: str | None) -> None:
    cells = layout.cells(row)
    texts = {meaning: cell_text(cell) for meaning, cell in cells.items()}
    number = clean_name(texts.get("number") or texts.get("symbol") or str(line))
    standing = standing_of(texts) | ({section} if section else set())
    if reason := next((each for each in NO_RECEIVABLE if each in standing), None):
        tally.named[reason].append(number)
        if reason != "received" or "written_off" in standing:
            return
        tally, customer = tally.received, clean_name(texts.get("supplier", "")) or customer
    try:
        currency = _currency(layout, row, texts)
        home, foreign = layout.amounts.sums(row, currency)
    except Unreadable:
        home = foreign = Sums(None, None, shows_payments=False)
    own, due = foreign if foreign.owed is not None else home, layout.due(cells)
    if (
        own.owed is None
        or (due is None and own.owed and PAID not in standing)
        or (not own.owed and UNPAID in standing and own.total and not own.shows_payments)
    ):
        tally.named[PAID if PAID in standing else "invoices_skipped"].append(number if PAID in standing else str(line))
        return
    if own.owed and PAID not in standing and _has_rate_of_no_currency(layout, row, cells):
        tally.named["invoices_without_currency"].append(number)
        return
    paid_on = layout.day(cells, "paid_on")
    if doubt := _doubt(standing, own, texts, row, has_payment_day=paid_on is not None):
        tally.named[doubt].append(number)
        if doubt != "status_unknown":
            return
    is_paid = not own.owed or PAID in standing or (paid_on is not None and not own.shows_payments)
    rate = Decimal(1) if own is home else _rate(layout, cells, currency, home, foreign)
    if is_paid:
        tally.named[PAID].append(number)
    elif rate is None:
        tally.named["invoices_without_rate"].append(f"{number} ({own.owed:,.2f} {currency})".replace(",", " "))
    if rate is None or due is None:
        return
    sign = -1 if CREDIT_NOTE in standing and (own.total or own.owed) > 0 else 1
    invoice = Invoice(
        number, customer, due, Decimal(0), currency, not is_yes(texts.get("barred", "")), layout.day(cells, "issued")
    )
    billed = (own.total * sign * layout.unit * rate).quantize(_CENT) if own.total else None
    invoice = replace(invoice, symbol=texts.get("symbol", "")[:20], billed=billed)
    owed = Decimal(0) if is_paid else own.owed
    for amount, day in ((owed, None), ((own.total or own.owed) - owed, paid_on or UNKNOWN_DAY)):
        if amount := amount * sign * layout.unit:
            crowns = home.owed * sign * layout.unit if day is None and home.owed else (amount * rate).quantize(_CENT)
            tally.invoices.append(replace(invoice, amount=crowns, foreign=None if own is home else amount, paid_on=day))


def _currency(layout: Layout, row: Row, texts: Mapping[str, str]) -> str:
    named = fold(texts.get("currency", "")).removeprefix("code:")
    return currency_named(named) or named.upper()[:3] or layout.amounts.currency_of(row) or layout.currency


def _has_rate_of_no_currency(layout: Layout, row: Row, cells: Mapping[str, Cell]) -> bool:
    """Its amount may be in crowns already, or in whatever the rate is for."""
    is_named = "currency" in cells or layout.amounts.currency_of(row) or layout.currency != HOME
    return not is_named and unit_rate("", cells.get("rate", ""), None) is not None


def _doubt(standing: set[str], sums: Sums, texts: Mapping[str, str], row: Row, *, has_payment_day: bool) -> str | None:
    """The code of a warning. A row whose debt is in doubt is left out, so that no one is asked for it."""
    if not sums.owed:
        return None
    if PAID in standing and sums.shows_payments and abs(sums.owed) >= 1:
        return "invoices_contradictory"
    if has_payment_day and UNPAID in standing and not sums.shows_payments:
        return "invoices_contradictory"
    if PART_PAID in standing and not sums.shows_payments:
        return "invoices_part_paid"
    deciding = ("status", "type", "paid_flag", "cancelled", *([] if has_payment_day else ["paid_on"]))
    is_unknown = not all(is_understood(meaning, texts.get(meaning, "")) for meaning in deciding)
    words = (cell for cell in row if isinstance(cell, str) and not has_payment_day)
    is_hinted = any(hints_at_no_debt(text, shows_payments=sums.shows_payments) for text in words)
    return "status_unknown" if (is_unknown or is_hinted) and PAID not in standing else None


def _rate(layout: Layout, cells: Mapping[str, Cell], currency: str, home: Sums, foreign: Sums) -> Decimal | None:
    """The list's own amount in crowns shows the rate best."""
    for crowns, units in ((home.owed, foreign.owed), (home.total, foreign.total)):
        if crowns and units:
            return abs(crowns / units)
    return unit_rate(currency, cells.get("rate", ""), money_in(cells.get("quantity", ""))[0]) or layout.rates.get(
        currency
    )
