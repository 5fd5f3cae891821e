"""Deciding what a file's tables are: statements, trial balances, bank statements, invoices or sector values."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.problems import Problem, Refusal, distinct
from analytics.readers.bank.table import read_bank_table
from analytics.readers.invoice_lists.payments import with_payments_applied
from analytics.readers.invoice_lists.postings import paired
from analytics.readers.invoice_lists.table import read_invoice_table
from analytics.readers.reading import Cell, Grid, Reading
from analytics.readers.sector_table import read_sector_table
from analytics.readers.tables.assemble import read_grids
from analytics.readers.trial_balance.reader import read_trial_balance, with_books_joined

_LONGEST_COVER = 20


def read_sheets(grids: Sequence[Grid], source: str) -> Reading:
    """A hidden sheet is read only when no visible one holds anything."""
    visible, hidden = [each for each in grids if not each.is_hidden], [each for each in grids if each.is_hidden]
    names = {"sheets": ", ".join(each.page for each in hidden)}
    try:
        reading = _read(visible, source)
    except Refusal as refusal:
        if not hidden or refusal.code != "not_a_statement":
            raise
        reading = _read(hidden, source)
        return replace(reading, problems=(*reading.problems, Problem("hidden_sheets_read", None, names)))
    notice = [Problem("hidden_sheets_left_out", None, names)] if any(len(each.rows) > 2 for each in hidden) else []
    return replace(reading, problems=(*reading.problems, *notice))


def read_list(grid: Grid, source: str, cover: Sequence[Sequence[Cell]] = ()) -> Reading | None:
    """None for a table that is no bank statement, trial balance or list of invoices."""
    if bank := read_bank_table(grid, source, cover):
        return bank
    if ledger := paired(grid):
        return read_invoice_table(ledger, source)
    return read_trial_balance(grid, source, cover) or read_invoice_table(grid, source)


def _read(grids: Sequence[Grid], source: str) -> Reading:
    """Statements come before a trial balance, which only implies them. No other list is dropped in silence."""
    lists, plain, refusals, unread = [], [], [], []
    cover = [row for grid in grids if _is_cover(grid) for row in grid.rows]
    for grid in with_payments_applied(with_books_joined(grids)):
        try:
            reading = read_list(grid, source, cover) or read_sector_table(grid, source)
        except Refusal as refusal:
            refusals.append((grid, refusal))
            continue
        lists += [reading] if reading else []
        plain += (
            [grid] if not reading or reading.benchmarks else []
        )  # "indicator, value" also heads a home-made statement
    try:
        readings = [read_grids(plain, source), *(each for each in lists if each.invoices or each.bills or each.bank)]
    except Refusal as error:
        if not lists:
            raise (refusals[0][1] if refusals and error.code == "not_a_statement" else error) from None
        readings = lists
        unread = [each for each in plain if _holds_figures(each) and not read_sector_table(each, source)]
    skipped = [_left_out(grid, refusal) for grid, refusal in refusals]
    code = "sheet_beside_invoices" if any(each.invoices for each in readings) else "sheet_unreadable"
    return _as_one(readings, [*skipped, *(Problem(code, None, {"sheet": each.page}) for each in unread)])


def _holds_figures(grid: Grid) -> bool:
    return not _is_cover(grid) and any(isinstance(cell, float) for row in grid.rows for cell in row)


def _is_cover(grid: Grid) -> bool:
    return len(grid.rows) <= _LONGEST_COVER and all(sum(cell != "" for cell in row) <= 2 for row in grid.rows)


def _left_out(grid: Grid, refusal: Refusal) -> Problem:
    code = (
        "sheet_without_receivables" if refusal.code in ("received_invoices", "no_open_invoices") else "sheet_unreadable"
    )
    return Problem(code, None, {"sheet": grid.page})


def _as_one(readings: Sequence[Reading], skipped: Sequence[Problem]) -> Reading:
    first = next((each for each in readings if each.columns), readings[0])
    return replace(
        first,
        columns=tuple(column for each in readings for column in each.columns),
        name=next(filter(None, (each.name for each in readings)), None),
        ico=next(filter(None, (each.ico for each in readings)), None),
        problems=tuple(distinct([*(problem for each in readings for problem in each.problems), *skipped])),
        invoices=tuple(invoice for each in readings for invoice in each.invoices),
        bills=tuple(bill for each in readings for bill in each.bills),
        bank=tuple(statement for each in readings for statement in each.bank),
        notes=tuple(distinct(note for each in readings for note in each.notes)),
    )
