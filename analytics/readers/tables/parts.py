"""Turning each period column of a table into a part of the statutory form."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from analytics.problems import Problem
from analytics.readers.reading import Column, cell_text
from analytics.readers.tables.align import Placement, place
from analytics.readers.tables.blocks import Block
from analytics.readers.tables.dating import When, when
from analytics.readers.tables.slovak import place_slovak
from analytics.statements.layouts import INCOME
from analytics.statements.model import Figure, Part
from analytics.statements.sums import sums
from analytics.text import fold

_HEADING = "ucetnim obdobi"  # repeated on a later page, it has the columns' numbers for amounts


def table_columns(table: Sequence[Block], source: str) -> Iterator[tuple[Column, dict[str, float]]]:
    """Each with the net figures that its Brutto and Korekce imply."""
    lines = [(block, row) for block in table for row in block.rows]
    printed: dict[tuple[date | None, int], dict[int, float]] = {}
    implied: dict[tuple[date | None, int], dict[int, float]] = {}
    times: dict[tuple[date | None, int], When] = {}
    for position, (block, row) in enumerate(lines):
        for role in block.roles:
            end, back, months, is_stated = time = when(block, role)
            if (end, back) not in times or is_stated or (months and not times[end, back].months):
                times[end, back] = time
            if role.column in row.numbers:
                printed.setdefault((end, back), {})[position] = row.numbers[role.column]
            if role.gross is not None and role.gross in row.numbers:
                less = abs(row.numbers.get(role.adjustment or -1, 0.0))
                implied.setdefault((end, back), {})[position] = row.numbers[role.gross] - less
    printed = {key: column for key, column in printed.items() if any(column.values())}
    rows = [row for _, row in lines]
    placement = (table[0].kind == INCOME and place_slovak(rows)) or place(rows, table[0].kind, list(printed.values()))
    if not _has_top_row(placement, paged=table[0].grid.paged):
        return
    columns = [placement.values(column) for column in printed.values()]
    complete = {c.row for values in columns for c in sums(placement.form, values) if c.holds(values) and values[c.row]}
    filed = max((end for end, _ in printed if end), default=date.min)
    for (key, column), values in zip(printed.items(), columns, strict=True):
        figures = {
            row: Figure(
                values[row],
                lines[at][0].grid.page,
                lines[at][1].number,
                "scanned" if lines[at][0].grid.scanned else "read",
            )
            for at, row in sorted(placement.rows.items())
            if row in values
        }
        inside = (at for at in column if at > min(placement.rows) and at not in {*placement.rows, *placement.repeats})
        stray = (at for at in inside if column[at] not in (0, column.get(at - 1)))
        part = Part(
            kind=table[0].kind,
            figures=figures,
            source=source,
            layout=placement.form.layout,
            unit=table[0].unit,
            filed=filed,
            blank=frozenset(placement.rows.values()) - values.keys(),
            complete=frozenset(complete),
            unplaced=tuple(label[:60] for at in stray if _HEADING not in fold(label := lines[at][1].label)),
        )
        if figures:
            end, back, months, is_stated = times[key]
            yield Column(part, end, months, back, is_stated), placement.values(implied.get(key, {}))


def _has_top_row(placement: Placement, *, paged: bool) -> bool:
    rows = [placement.form.rows[row] for row in placement.rows.values()]
    if paged and placement.form.kind == INCOME:
        return any(row.designation.startswith("*") for row in rows) or len(rows) >= 8
    return any(row.depth <= (0 if paged and len(rows) < 8 else 1) for row in rows)


def unreadable_cells(blocks: Sequence[Block]) -> Iterator[Problem]:
    for block in (block for block in blocks if not block.grid.paged):
        for row in block.rows:
            for role in block.roles:
                text = cell_text(row.cells[role.column]) if role.column < len(row.cells) else ""
                if (
                    role.column not in row.numbers
                    and role.column > row.label_column
                    and re.search(r"\d\D|\D\d|^#", text)
                ):
                    details = {"label": row.label[:60], "line": row.number, "text": text[:30]}
                    yield Problem("cell_unreadable", when(block, role).end, details)
