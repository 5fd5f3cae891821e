"""Grids in, a reading out: find the statements' tables, date them, and say whose they are."""

from collections.abc import Sequence

from analytics.problems import Problem, Refusal
from analytics.readers.evidence import kind as document
from analytics.readers.evidence.identity import identity
from analytics.readers.evidence.unit import currency_in
from analytics.readers.reading import Cell, Grid, Reading, row_texts
from analytics.readers.tables.align import likeness
from analytics.readers.tables.blocks import Block, find_blocks, texts_of
from analytics.readers.tables.confirm import confirm_scan
from analytics.readers.tables.dating import date_blocks
from analytics.readers.tables.joining import joined_tables, main_tables
from analytics.readers.tables.labels import STRONG, match_label
from analytics.readers.tables.lines import Line, lines_of, separate_tables
from analytics.readers.tables.parts import table_columns, unreadable_cells
from analytics.statements.layouts import INCOME

_TITLE_ROWS = 12


def looks_like_statement(grid: Grid, *, continuing: bool = False) -> bool:
    """Whether a page's table is a statement, or the rest of the one on the page before."""
    rows = [line for line in lines_of(grid) if line.numbers and line.label]
    strong = {line.label for line in rows if max(match_label(line.label).values(), default=0) >= STRONG}
    return len(strong) >= (1 if continuing else 3) and len(strong) >= 0.3 * len(rows)


def row_kinds(grid: Grid) -> list[str]:
    """The statement of each row on a page."""
    return [block.kind for block in find_blocks([grid])[0] for row in block.rows if row.numbers]


def read_grids(grids: Sequence[Grid], source: str, cover: Sequence[Sequence[Cell]] = ()) -> Reading:
    """`cover` is a document's title page, which may be the only one to name the firm."""
    if any(map(document.has_a_firm_on_each_row, grids)):
        raise Refusal("firm_on_each_row")
    blocks, outside = find_blocks([table for grid in grids for table in separate_tables(grid)])
    blocks, left_out = _of_our_forms(blocks, outside)
    doubts = date_blocks(blocks, outside, [text for row in cover for text in row_texts(row)])
    problems = [*(problem for grid in grids for problem in grid.problems), *left_out, *doubts]
    roles = [(block, role) for block in blocks for role in block.roles]
    if all(role.years_back for _, role in roles):
        problems.append(Problem("only_prior_column"))
    if any(role.guessed and not block.grid.scanned for block, role in roles):
        problems.append(Problem("column_order_assumed"))
    tables = list(main_tables(joined_tables(blocks)))
    found = [each for table in tables for each in table_columns(table, source)]
    columns = [column for column, _ in found]
    if not any(figure.value for column in columns for figure in column.part.figures.values()):
        is_blank = not any(any(row.numbers.values()) and likeness(row, b.kind) for b in blocks for row in b.rows)
        raise Refusal("no_figures" if is_blank or columns else "not_a_statement")
    if any(grid.scanned for grid in grids):
        columns = confirm_scan(columns, [implied_net for _, implied_net in found])
    if all(column.part.unit for column in columns):
        problems = [each for each in problems if each.code != "unit_conflict"]
    name, ico = identity(
        [*_headings(tables, outside), cover, *(each.rows[:_TITLE_ROWS] for each in grids[:1] if not each.paged)]
    )
    currency = currency_in(texts_of([*(line for table in tables for line in table[0].above), *outside]))
    return Reading(source, tuple(columns), name, ico, currency, (*problems, *unreadable_cells(blocks)))


def _of_our_forms(blocks: Sequence[Block], outside: Sequence[Line]) -> tuple[list[Block], list[Problem]]:
    texts = [*texts_of(outside), *(row.label for block in blocks for row in block.rows)]
    if other := document.other_form(texts):
        raise Refusal(other)
    left_out = [Problem("income_by_function")] if document.is_by_function(texts) else []
    kept = [
        block
        for block in blocks
        if not (left_out and block.kind == INCOME)
        and any(row.numbers and likeness(row, block.kind) for row in block.rows)
    ]
    rows = [(row, block.kind) for block in kept for row in block.rows if row.numbers]
    strong = {row.label for row, kind in rows if likeness(row, kind) >= STRONG}
    if len(strong) < 3 or len(strong) < 0.15 * len({row.label for row, _ in rows}):
        raise Refusal("income_by_function" if left_out else "not_a_statement")
    return kept, left_out


def _headings(tables: Sequence[Sequence[Block]], outside: Sequence[Line]) -> list[list[Sequence[Cell]]]:
    """What stands over the statements themselves, then the file's other text. In a report, that ends with them."""
    own = [block.above for table in tables for block in table]
    last = next((lines[-1] for lines in reversed(own) if lines), None)
    cut = next((at + 1 for at, line in enumerate(outside) if line is last and tables[0][0].grid.paged), None)
    return [[line.cells for line in lines] for lines in (*own, outside[:cut])]
