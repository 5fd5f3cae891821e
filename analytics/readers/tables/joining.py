"""Joining blocks into whole statements, and telling those from the summaries that quote them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from analytics.readers.tables.blocks import MOST_ROWS, Block
from analytics.readers.tables.dating import when
from analytics.readers.tables.labels import match_label
from analytics.statements.layouts import forms_of


@cache
def _unique_keys(kind: str) -> frozenset[str]:
    counts = [Counter(row.label_key for row in form.rows.values()) for form in forms_of(kind)]
    return frozenset(key for count in counts for key in count if all(other[key] <= 1 for other in counts))


def _landmarks(block: Block) -> set[str]:
    keys = ([key for key, score in match_label(row.label).items() if score >= 0.97] for row in block.rows)
    return {found[0] for found in keys if len(found) == 1} & _unique_keys(block.kind)


def joined_tables(blocks: Sequence[Block]) -> list[list[Block]]:
    """Join the blocks that continue one statement over pages or repeated headings."""
    tables: list[list[Block]] = []
    for block in (block for block in blocks if block.roles):
        table = next((table for table in reversed(tables) if table[0].kind == block.kind), None)
        if table and _continues(table, block):
            table.append(block)
        else:
            tables.append([block])
    return [table for table in tables if sum(len(block.rows) for block in table) <= MOST_ROWS]


def _continues(table: Sequence[Block], block: Block) -> bool:
    last = table[-1]
    if block.grid.paged and last.grid.page.isdigit() and int(block.grid.page) - int(last.grid.page) > 1:
        return False
    periods = {when(each, role)[:2] for each in table for role in each.roles}
    own = {when(block, role)[:2] for role in block.roles}
    landmarks = _landmarks(block)
    repeated = landmarks & {key for each in table for key in _landmarks(each)}
    return (own <= periods or periods <= own) and block.unit == last.unit and len(repeated) <= 0.3 * len(landmarks)


def main_tables(tables: Sequence[list[Block]]) -> Iterator[list[Block]]:
    """In an annual report, leave out the summaries and notes that quote a few rows of a statement."""
    sizes = [sum(len(block.rows) for block in table) for table in tables]
    for table, size in zip(tables, sizes, strict=True):
        largest = max(other for each, other in zip(tables, sizes, strict=True) if each[0].kind == table[0].kind)
        if not table[0].grid.paged or size >= max(2, 0.6 * largest):
            yield table
