"""A sheet of payments beside a sheet of invoices, as one more column of the invoices."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import permutations

from analytics.readers.conventions import decimal_mark_of
from analytics.readers.evidence.unit import unit_in
from analytics.readers.invoice_lists.currencies import HOME, currency_named, money_in
from analytics.readers.invoice_lists.headings import LAST_HEADING_LINE, heading_meaning, heads_invoices, read_headings
from analytics.readers.invoice_lists.table import is_total_line
from analytics.readers.reading import Cell, Grid, cell_at, cell_text
from analytics.text import fold

_OF_PAYMENTS = re.compile(r"platb|plateb|uhrad|payment|receipts")
_MOST_SHEETS = 8


def with_payments_applied(sheets: Sequence[Grid]) -> list[Grid]:
    """Only when every payment names one invoice and all is in crowns. Otherwise the sheet is reported as unread."""
    for invoices, payments in permutations(sheets[:_MOST_SHEETS], 2):
        if _OF_PAYMENTS.search(fold(payments.page)) and (joined := _joined(invoices, payments)):
            return [joined if each is invoices else each for each in sheets if each is not payments]
    return list(sheets)


def _joined(invoices: Grid, payments: Grid) -> Grid | None:
    top = next((at for at, row in enumerate(invoices.rows[:LAST_HEADING_LINE]) if heads_invoices(row)), None)
    if top is None or not (paid := _paid_by_reference(payments)):
        return None
    meanings, rows = _meanings(invoices.rows[top]), invoices.rows[top + 1 :]
    if {"open", "paid", "payable"} & {*meanings} or not (_is_in_crowns(invoices) and _is_in_crowns(payments)):
        return None
    for column in (at for at, meaning in enumerate(meanings) if meaning in ("number", "symbol")):
        references = [cell_text(cell_at(row, column)) for row in rows]
        counts = Counter(references)
        if all(counts[reference] == 1 for reference in paid):
            width = max(map(len, invoices.rows))
            added: list[Cell] = [f"Uhrazeno ({payments.page})", *(float(paid.get(key, 0)) or "" for key in references)]
            wider = (
                [*row, *[""] * (width - len(row)), cell] for row, cell in zip(invoices.rows[top:], added, strict=True)
            )
            return replace(invoices, rows=[*invoices.rows[:top], *wider])
    return None


def _paid_by_reference(payments: Grid) -> dict[str, Decimal]:
    """Empty when a column or a row could be read in two ways."""
    for top, heading in enumerate(payments.rows[:LAST_HEADING_LINE]):
        if not {"number", "symbol"} & {*_meanings(heading)}:
            continue
        rows = payments.rows[top + 1 :]
        columns = read_headings([cell_text(cell) for cell in heading], rows)
        references = [each.column for each in columns if each.meaning in ("number", "symbol")]
        amounts = [each.column for each in columns if each.meaning in ("paid", "total")]
        has_standing = any(each.meaning in ("status", "type", "cancelled") for each in columns)
        if len(references) == len(amounts) == 1 and not has_standing:
            return _added_up(rows, references[0], amounts[0])
    return {}


def _added_up(rows: Sequence[Sequence[Cell]], reference: int, amount: int) -> dict[str, Decimal]:
    mark = decimal_mark_of(cell_at(row, amount) for row in rows)
    paid: dict[str, Decimal] = defaultdict(Decimal)
    for row in rows:
        key, value = cell_text(cell_at(row, reference)), money_in(cell_at(row, amount), mark)[0]
        is_total = not re.search(r"\d", key) and is_total_line(" ".join(map(cell_text, row)))
        if is_total or not (key or cell_at(row, amount)):
            continue
        if not key or value is None:
            return {}
        paid[key] += value
    return paid if all(value >= 0 for value in paid.values()) else {}


def _is_in_crowns(grid: Grid) -> bool:
    texts = [cell for row in grid.rows for cell in row if isinstance(cell, str) and cell]
    is_scaled = grid.shown_scale > 1 or unit_in(texts[:LAST_HEADING_LINE]) > 1
    return not (is_scaled or grid.currencies or {currency_named(fold(text)) for text in texts} - {"", HOME})


def _meanings(heading: Sequence[Cell]) -> list[str]:
    return [heading_meaning(fold(cell_text(cell))) for cell in heading]
