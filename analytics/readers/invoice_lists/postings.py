"""A customers' ledger, in which an invoice and each of its payments have a row, as a list with one row an invoice."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from analytics.readers.conventions import date_of, decimal_mark_of
from analytics.readers.invoice_lists.currencies import money_in
from analytics.readers.invoice_lists.headings import LAST_HEADING_LINE, heading_meaning
from analytics.readers.reading import Cell, Grid, cell_text
from analytics.text import fold

_DEBIT = re.compile(r"(?:castka )?(?:md|ma dati|debit)(?: v)?(?: kc| czk)?")
_CREDIT = re.compile(r"(?:castka )?(?:dal|d|credit)(?: v)?(?: kc| czk)?")


def paired(grid: Grid) -> Grid | None:
    """None for a table of another sort. An emptied row keeps its place, so that line numbers stay true."""
    for top, heading in enumerate(grid.rows[:LAST_HEADING_LINE]):
        texts = [fold(cell_text(cell)) for cell in heading]
        sides = [next((at for at, text in enumerate(texts) if side.fullmatch(text)), -1) for side in (_DEBIT, _CREDIT)]
        if min(sides) < 0:
            continue
        columns = {heading_meaning(text): at for at, text in reversed(list(enumerate(texts)))}
        if "due" not in columns or "symbol" not in columns:
            continue
        rows = [[*row, *[""] * (len(heading) - len(row))] for row in grid.rows[top + 1 :]]
        # A balance that stands only on the customers' totals says nothing of one invoice.
        balance = columns.get("open")
        if balance is None or all(row[balance] == "" for row in rows if row[columns["symbol"]] != ""):
            names = {sides[0]: "Celkem", sides[1]: "Uhrazeno", balance: ""}
            renamed = [names.get(at, cell) for at, cell in enumerate(heading)]
            return replace(grid, rows=[*grid.rows[:top], renamed, *_merged(rows, columns, sides)])
    return None


def _merged(rows: list[list[Cell]], columns: dict[str, int], sides: Sequence[int]) -> list[list[Cell]]:
    mark = decimal_mark_of(row[at] for row in rows for at in sides)
    for case in _cases(rows, columns["symbol"], columns.get("customer")):
        amounts = [[money_in(row[at] or 0.0, mark)[0] for row in case] for at in sides]
        debits = (row for row, debit in zip(case, amounts[0], strict=True) if debit)
        invoice = next((row for row in debits if date_of(row[columns["due"]])), None)
        if any(None in each for each in amounts):
            continue
        if invoice is None:
            # A credit that settles no invoice, such as a credit note, lowers what the customer owes.
            for row, debit, credit in zip(case, *amounts, strict=True):
                row[sides[0]], row[sides[1]] = float((debit or 0) - (credit or 0)), ""
            continue
        for at, each in zip(sides, amounts, strict=True):
            invoice[at] = float(sum(filter(None, each)))
        for row in (row for row in case if row is not invoice):
            row.clear()
    return rows


def _cases(rows: list[list[Cell]], symbol: int, customer: int | None) -> list[list[list[Cell]]]:
    """The rows of each invoice. Those that name no customer get the one above, as theirs may be emptied."""
    entries = [row for row in rows if row[symbol] != ""]
    names: dict[Cell, set[Cell]] = defaultdict(set)
    if customer is not None:
        for row in entries:
            names[row[symbol]] |= {row[customer]} - {""}
        for above, row in pairwise(rows):
            if row[symbol] != "" and above[symbol] != "":
                row[customer] = row[customer] or above[customer]
    cases = defaultdict(list)
    for row in entries:
        is_shared = customer is not None and len(names[row[symbol]]) > 1
        cases[cell_text(row[symbol]), row[customer or 0] if is_shared else ""].append(row)
    return list(cases.values())
