"""Giving each block its columns, its period and its unit, and each column its place in time."""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from analytics.problems import Problem, Refusal
from analytics.readers.evidence.period import statement_period, with_late_start
from analytics.readers.evidence.unit import table_unit, unit_in
from analytics.readers.reading import cell_text
from analytics.readers.tables.blocks import Block, texts_of
from analytics.readers.tables.columns import Role, dates_only_the_prior_column, find_roles, heads_columns, realign
from analytics.readers.tables.lines import Line
from analytics.text import add_years

_HEADING_LINES = 12


class When(NamedTuple):
    end: date | None
    years_back: int
    months: float | None
    is_stated: bool = False


def date_blocks(blocks: Sequence[Block], outside: Sequence[Line], cover: Sequence[str]) -> list[Problem]:
    _give_periods(blocks, outside)
    texts = [*texts_of(outside), *cover]
    opened = {span: with_late_start(span, texts) for span in {block.span for block in blocks} if span}
    for block in blocks:
        block.span = block.span and opened[block.span]
    return [*_give_units(blocks, outside), *_give_columns(blocks)]


def _give_periods(blocks: Sequence[Block], outside: Sequence[Line]) -> None:
    """A block that names no period, or names it less exactly, has the one of the block before."""
    own_spans = [statement_period(texts_of(block.above)) for block in blocks]
    span = next((each for each in own_spans if each), None) or statement_period(texts_of(outside))
    for block, own in zip(blocks, own_spans, strict=True):
        if own and span:
            is_vaguer = own.end.year == span.end.year and (own.year_only or (own.end == span.end and not own.start))
            # A year over one column of a repeated heading does not date the whole table.
            has_title = statement_period(texts_of([line for line in block.above if not heads_columns(line)]))
            is_of_a_column = not has_title and (block.grid.paged or dates_only_the_prior_column(block.above))
            span = span if is_vaguer or (own.end < span.end and is_of_a_column) else own
        block.span = span
    # The first day may stand over one statement only, or in a footer, and holds for all that end with it.
    footer = statement_period(texts_of(outside))
    starts = {each.end: each for each in (footer, *own_spans) if each and each.start}
    for block in (block for block in blocks if block.span and not block.span.start):
        block.span = starts.get(block.span.end, block.span) if block.span else None


def _give_units(blocks: Sequence[Block], outside: Sequence[Line]) -> list[Problem]:
    """A block that names no unit has the one of the block before, and the first has any that the file names."""
    cells = [cell_text(cell) for block in blocks for row in block.rows[:5] for cell in row.cells]
    unit = unit_in(texts_of(outside)) or unit_in(cells) or int(any(re.search(r"\d\s?Kč", cell) for cell in cells))
    conflicts = []
    for block in blocks:
        own, conflict = table_unit(texts_of(block.above[-_HEADING_LINES:]))
        unit = 0 if conflict else own or unit_in(texts_of(block.above)) or unit
        conflicts += [conflict] if conflict else []
        # The heading speaks of the figures as they are shown, and the cells hold them unscaled.
        block.unit = unit if block.grid.shown_scale == 1 else max(1, unit // block.grid.shown_scale)
    return conflicts[:1]


def _give_columns(blocks: Sequence[Block]) -> list[Problem]:
    previous: Block | None = None
    problems, refusal = [], None
    for block in blocks:
        realign(block.rows, block.above)
        continues = previous and (previous.kind == block.kind or not any(r.gross is not None for r in previous.roles))
        try:
            block.roles = find_roles(block.rows, block.above, previous.roles if previous and continues else [])
        except Refusal as error:
            refusal = error
            problems += [] if _is_a_note(block, blocks) else [Problem(error.code, None, error.details)]
            continue
        previous = block
    if refusal and not any(block.roles for block in blocks):
        raise refusal
    return problems


def _is_a_note(block: Block, blocks: Sequence[Block]) -> bool:
    """A table in an annual report that quotes rows of a statement which was read on an earlier page."""
    is_read = any(
        other.roles and other.kind == block.kind and int(block.grid.page) - int(other.grid.page) > 1
        for other in blocks
        if block.grid.paged
    )
    return block.grid.paged and (len(block.rows) < 8 or is_read)


def when(block: Block, role: Role) -> When:
    table, own = block.span, role.span
    if own and own.year_only and table and not table.year_only:
        latest = max(other.span.end.year for other in block.roles if other.span)
        if latest == table.end.year and (table.end.month != 12 or own.end.year == latest):
            return when(block, Role(role.column, None, latest - own.end.year))
    if own and table and not own.start and own.end == table.end:
        own = table if table.start else own
    if own:
        is_same_season = table and (table.end.month, table.end.day) == (own.end.month, own.end.day)
        return When(own.end, 0, own.months or (table.months if table and is_same_season else None), bool(own.start))
    if table is None:
        return When(None, role.years_back, 12)
    if role.years_back:
        return When(add_years(table.end, -role.years_back), role.years_back, table.months and 12)
    return When(table.end, 0, table.months, bool(table.start))
