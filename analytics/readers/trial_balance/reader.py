"""From a grid to the statements that a trial balance holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from analytics.problems import Problem
from analytics.readers.evidence.identity import identity
from analytics.readers.evidence.period import books_period
from analytics.readers.evidence.unit import currency_in, table_unit
from analytics.readers.reading import Cell, Column, Grid, Reading, row_texts
from analytics.readers.trial_balance.balances import is_flow, read_books
from analytics.readers.trial_balance.mapping import map_accounts, part_of
from analytics.readers.trial_balance.table import read_table
from analytics.statements.layouts import ASSETS, INCOME, LIABILITIES
from analytics.text import fold


def read_trial_balance(grid: Grid, source: str, cover: Sequence[Sequence[Cell]] = ()) -> Reading | None:
    """None when the grid is something else. `cover` is what a workbook's title sheets say."""
    if (table := read_table(grid)) is None:
        return None
    table.titles += cover
    texts = [*([] if grid.paged else [grid.page]), *(text for row in table.titles for text in row_texts(row))]
    is_titled_half = any(re.search(r"rozvaha|balance sheet", fold(text)) for text in texts)
    books = read_books(table, is_titled_half=is_titled_half)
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
