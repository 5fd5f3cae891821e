"""Cutting grids into blocks: the rows of one statement under one set of column headings."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from analytics.readers.evidence import kind as document
from analytics.readers.evidence.period import statement_period
from analytics.readers.evidence.spans import Span
from analytics.readers.evidence.unit import unit_in
from analytics.readers.reading import Grid, row_texts
from analytics.readers.tables.align import statement_kinds
from analytics.readers.tables.columns import Role, heads_columns
from analytics.readers.tables.lines import Line, lines_of
from analytics.statements.layouts import CASH_FLOW

_OTHER_STATEMENTS = (CASH_FLOW, document.EQUITY_CHANGES)
MOST_ROWS = 400  # no form is longer; a longer run of rows is a ledger or a price list


@dataclass
class Block:
    """Rows of one statement under one set of column headings."""

    grid: Grid
    kind: str
    rows: list[Line]
    above: list[Line]
    roles: list[Role] = field(default_factory=list)
    span: Span | None = None
    unit: int = 0


def texts_of(lines: Sequence[Line]) -> list[str]:
    return [text for line in lines for text in row_texts(line.cells)]


def find_blocks(grids: Sequence[Grid]) -> tuple[list[Block], list[Line]]:
    """And all the lines that are no row of a statement."""
    runs: list[tuple[Grid, list[Line], list[Line]]] = []
    outside: list[Line] = []
    above: list[Line] = []
    for grid in grids:
        fresh = True
        if not grid.paged:
            above = [Line(0, [grid.page], grid.page)] if grid.page else []
            outside += above
        for line in lines_of(grid):
            if not line.is_row:
                above.append(line)
                outside.append(line)
                continue
            texts = [each.text for each in above]
            if (
                fresh
                or any(map(heads_columns, above))
                or statement_period(texts)
                or unit_in(texts)
                or document.announced(texts) in _OTHER_STATEMENTS
            ):
                runs.append((grid, above, []))
            runs[-1][2].append(line)
            above, fresh = [], False
        # Text under one page's table is kept as the next table's title, but its cells head no column there.
        above = [replace(line, cells=[line.text]) for line in above]
    runs = [run for run in runs if len(run[2]) <= 3 * MOST_ROWS]
    titled = [(run, document.announced([line.text for line in run[1]])) for run in runs]
    titled = [(run, title) for run, title in titled if title != document.EQUITY_CHANGES]
    runs = [run for run, _ in titled]
    kinds = iter(statement_kinds([(run[2], title) for run, title in titled]))
    blocks = []
    for grid, titles, rows in runs:
        for kind, group in groupby([(next(kinds), row) for row in rows], key=lambda pair: pair[0]):
            blocks.append(Block(grid, kind, [row for _, row in group], titles))
    return blocks, outside
