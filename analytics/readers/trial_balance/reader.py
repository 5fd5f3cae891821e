"""From a grid to the statements that a trial balance holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from analytics.problems import Problem, Refusal
from analytics.readers.evidence.identity import identity
from analytics.readers.evidence.period import books_period
from analytics.readers.evidence.unit import currency_in, table_unit
from analytics.readers.reading import Cell, Column, Grid, Reading, row_texts
from analytics.readers.trial_balance.balances import Books, is_flow, read_books
from analytics.readers.trial_balance.mapping import map_accounts, part_of
from analytics.readers.trial_balance.table import Table, read_table
from analytics.statements.layouts import ASSETS, INCOME, LIABILITIES
from analytics.text import fold


def with_books_joined(sheets: Sequence[Grid]) -> list[Grid]:
    """Sheets of one period that share no account are parts of one trial balance, if one cannot be read alone."""
    parts = [(grid, table) for grid in sheets if (table := _table_of(grid))] if len(sheets) > 1 else []
    if len(parts) < 2:
        return list(sheets)
    codes = [code for _, table in parts for code in {each.code for each in table.accounts}]
    texts = [_texts(grid, table) for grid, table in parts]
    facts = (
        {books_period(own, has_earlier_flows=None).end for own in texts} - {None},
        {table_unit(own)[0] for own in texts} - {0},
        {identity([table.titles]) for _, table in parts} - {(None, None)},
        {grid.shown_scale for grid, _ in parts},
    )
    if len(codes) != len(set(codes)) or any(len(each) > 1 for each in facts):
        return list(sheets)
    if all(_stands_alone(table, own) for (_, table), own in zip(parts, texts, strict=True)):
        return list(sheets)
    joined = [grid for grid, _ in parts]
    whole = replace(joined[0], rows=[row for grid in joined for row in grid.rows])
    return [whole, *(grid for grid in sheets if grid not in joined)]


def _table_of(grid: Grid) -> Table | None:
    try:
        return read_table(grid)
    except Refusal:
        return None  # it is reported when the sheet is read on its own


def _stands_alone(table: Table, texts: Sequence[str]) -> bool:
    try:
        _books(table, texts)
    except Refusal:
        return False
    return True


def _books(table: Table, texts: Sequence[str]) -> Books:
    return read_books(table, is_titled_half=any(re.search(r"rozvaha|balance sheet", fold(text)) for text in texts))


def _texts(grid: Grid, table: Table) -> list[str]:
    return [*([] if grid.paged else [grid.page]), *(text for row in table.titles for text in row_texts(row))]


def read_trial_balance(grid: Grid, source: str, cover: Sequence[Sequence[Cell]] = ()) -> Reading | None:
    """None when the grid is something else. `cover` is what a workbook's title sheets say."""
    if (table := read_table(grid)) is None:
        return None
    table.titles += cover
    texts = _texts(grid, table)
    books = _books(table, texts)
    period = books_period(texts, has_earlier_flows=books.has_earlier_flows)
    amounts, notices = map_accounts(books.balances)
    unit, conflict = table_unit(texts)
    unit = unit if grid.shown_scale == 1 else max(1, unit // grid.shown_scale)
    if not (unit or conflict):
        unit, notices = 1, [*notices, Problem("unit_assumed")]
    has_flows = any(balance for code, balance in books.balances if is_flow(code))
    kinds = [*([ASSETS, LIABILITIES] if books.has_balance_sheet else []), *([INCOME] if has_flows else [])]
    parts = [part_of(kind, amounts, source, unit, period.end or date.min) for kind in kinds]
    name, ico = identity([table.titles])
    notices += [Problem("scanned_accounts")] if grid.scanned else []
    return Reading(
        source,
        tuple(Column(part, period.end, period.months, is_stated=period.is_stated) for part in parts),
        name,
        ico,
        currency_in(texts),
        (*(replace(each, period=period.end) for each in notices), *filter(None, (conflict, period.problem))),
        likely_months=period.likely_months,
    )
