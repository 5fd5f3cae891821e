"""Pieces of text with positions, from a PDF or a scan, laid into grids."""

import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from analytics.readers.reading import Grid
from analytics.readers.tables.labels import LIKELY, STRONG, best_score, words_of
from analytics.text import fold, parse_number

_COLUMN_HEADING = re.compile(
    r"brutto|netto|korekce|(bezn|minul|sledovan)\w*( uc\w*\.?)*( obdob\w| rok)?$|^oznac|radku?$"
)
_OVER_ONE_COLUMN = re.compile(
    r"brutto|korekce|netto|gross|adjustments?|net|(?:netto )?(?:bezn|minul|sledovan)\w* .{0,22}"
)
_FORMULA = re.compile(r"^\W*uct?y? ?\d|^[^+]*\w\W*\+\W*\w+\.")


@dataclass(frozen=True)
class Box:
    text: str
    left: float
    right: float
    top: float
    bottom: float

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def is_number(self) -> bool:
        return parse_number(self.text) is not None


Line = list[Box]


def page_grids(boxes: Sequence[Box], page: int, *, scanned: bool = False) -> list[Grid]:
    """One grid for each table on the page; the text above a table is in its grid."""
    boxes = [box for box in boxes if box.text.strip() and not _is_formula(box)]
    if not boxes:
        return []
    grids: list[Grid] = []
    for half in _halves(boxes):
        first_line = 1
        for lines in _tables(_lines(half)):
            grids.append(Grid(_cells(lines), str(page), first_line, paged=True, scanned=scanned))
            first_line += len(lines)
    return grids


def _is_formula(box: Box) -> bool:
    """The small print that forms put beside a label: account numbers and sum formulas."""
    text = fold(box.text)
    return bool(_FORMULA.search(text)) and len(words_of(text)) <= text.startswith("u") and len(text) > 7


def _halves(boxes: Sequence[Box]) -> list[list[Box]]:
    """Cut a page whose two sides of the balance sheet stand next to each other."""
    edges, tops = [], []
    for line in _lines(boxes):
        labels = [box for box in line if not box.is_number and best_score(box.text) >= STRONG]
        between = [box for box in line if len(labels) > 1 and labels[0].x < box.x < labels[1].x and box.is_number]
        if between:
            following = min(box.left for box in line if box.left > between[-1].right)
            edges.append((between[-1].right + following) / 2)
            tops.append(line[0].top - 5 * (line[0].bottom - line[0].top))
    if len(edges) < 2:
        return [list(boxes)]
    edge, top = statistics.median(edges), min(tops)
    right = [box for box in boxes if box.x > edge and box.y > top]
    return [[box for box in boxes if box not in right], right]


def _lines(boxes: Sequence[Box]) -> list[Line]:
    """Group boxes into lines around the figures, so that a label set a little high or low finds its row."""
    height = statistics.median(box.bottom - box.top for box in boxes)
    lines = stacked([box for box in boxes if box.is_number], 0.55 * height)
    levels = [statistics.fmean(box.y for box in line) for line in lines]
    loose = []
    for box in (box for box in boxes if not box.is_number):
        nearest = min(range(len(levels)), key=lambda at: abs(levels[at] - box.y), default=None)
        if nearest is not None and abs(levels[nearest] - box.y) <= 0.72 * height:
            lines[nearest].append(box)
        else:
            loose.append(box)
    lines += stacked(loose, 0.5 * height)
    lines.sort(key=lambda line: statistics.fmean(box.y for box in line))
    for above, line in pairwise(lines):
        for tail in _tails_from_above(line):
            line.remove(tail)
            above.append(tail)
    return [sorted(line, key=lambda box: box.left) for line in lines]


def _tails_from_above(line: Line) -> list[Box]:
    """A label too long for its row runs into the next, whose own label starts with a capital and no higher."""
    labels = [box for box in line if re.match(r"[^\W\d]{2}", box.text) and len(box.text) > 3]
    starts = [box for box in labels if box.text[0].isupper()]
    return [
        box
        for box in labels
        if box.text[0].islower()
        and any(box.y <= own.y and own.left < box.right and box.left < own.right for own in starts)
    ]


def stacked(boxes: Sequence[Box], tolerance: float) -> list[Line]:
    lines: list[Line] = []
    for box in sorted(boxes, key=lambda each: each.y):
        if lines and box.y - statistics.fmean(other.y for other in lines[-1]) <= tolerance:
            lines[-1].append(box)
        else:
            lines.append([box])
    return lines


def _figures(line: Line) -> list[Box]:
    """The numbers to the right of the label, if the line is a row of a statement."""
    label = next((box for box in line if not box.is_number and best_score(box.text) >= LIKELY), None)
    if label is None or _is_heading(line):
        return []
    return [box for box in line if box.is_number and box.left > label.left]


def _is_heading(line: Line) -> bool:
    numbers = [box.text for box in line if box.is_number]
    words = [fold(box.text) for box in line if not box.is_number]
    if not all(re.fullmatch(r"(19|20)\d\d|\d", number) for number in numbers):
        return False
    bare_side = any(re.fullmatch(r"aktiva|pasiva|assets", word.replace(" ", "")) for word in words)
    return bare_side or any(
        len(word) < 32 and _COLUMN_HEADING.search(word) and best_score(word) < LIKELY for word in words
    )


def _tables(lines: Sequence[Line]) -> Iterator[list[Line]]:
    table: list[Line] = []
    last_row = -1
    for line in lines:
        if last_row >= 0 and _is_heading(line):
            # One line after the last row may be the end of its label; the rest is the next table's title.
            keep = last_row + 1 + (len(table) > last_row + 1 and table[last_row + 1][0].text[0].islower())
            yield table[:keep]
            table, last_row = table[keep:], -1
        table.append(line)
        last_row = len(table) - 1 if _figures(line) else last_row
    yield table


def _columns(lines: Sequence[Line]) -> list[list[float]]:
    """The stretches of the page's width that figures occupy."""
    columns: list[list[float]] = []
    for box in sorted((box for line in lines for box in _figures(line)), key=lambda each: each.left):
        if columns and box.left < columns[-1][1]:
            columns[-1][1] = max(columns[-1][1], box.right)
        else:
            columns.append([box.left, box.right])
    return columns


def _cells(lines: Sequence[Line]) -> list[list[str]]:
    columns = _columns(lines)
    first_row = next((at for at, line in enumerate(lines) if _figures(line)), len(lines))
    # A column that holds no figure still has a heading, which must not fall on its neighbour.
    for line in lines[max(0, first_row - 4) : first_row] if columns else []:
        headings = [box for box in line if _OVER_ONE_COLUMN.fullmatch(fold(box.text))]
        taken = []
        for box in sorted(headings, key=lambda each: min(_distance(each, column) for column in columns)):
            nearest = min(columns, key=partial(_distance, box))
            if nearest in taken:
                columns = sorted([*columns, nearest := [box.left, box.right]])
            taken.append(nearest)
    rows = []
    for at, line in enumerate(lines):
        titled = at < first_row and not _is_heading(line) and first_row - at > 3
        if not columns or titled:
            rows.append([" ".join(box.text for box in line)] if _spelled_out(line) else ["", "", *[""] * len(columns)])
            if not _spelled_out(line):
                rows[-1] += [box.text for box in line]
            continue
        cells = ["", "", *[""] * len(columns)]
        left = [box for box in line if box.x < columns[0][0] - (box.is_number or at < first_row) * _reach(columns)]
        for box in (box for box in line if box not in left):
            column = min(range(len(columns)), key=lambda c: _distance(box, columns[c]))
            cells[2 + column] = f"{cells[2 + column]} {box.text}".strip()
        wordy = [box for box in left if words_of(box.text)]
        marks = [box for box in left if box not in wordy and all(box.left < other.left for other in wordy)]
        height = max((box.bottom - box.top for box in wordy), default=1.0)
        wordy.sort(key=lambda box: (round((box.y - min(other.y for other in left)) / height / 1.2), box.left))
        cells[:2] = " ".join(box.text for box in marks), " ".join(box.text for box in wordy)
        rows.append(cells)
    return rows


def _spelled_out(line: Line) -> bool:
    """A date or an IČO written one character to a box."""
    return sum(len(box.text) == 1 for box in line) >= 6


def _reach(columns: Sequence[Sequence[float]]) -> float:
    return columns[0][1] - columns[0][0]


def _distance(box: Box, column: Sequence[float]) -> tuple[float, float]:
    # Figures are set to the right, so a centred heading stands over them or to their left.
    return max(0.0, column[0] - box.right, 3 * (box.left - column[1])), abs(box.x - (column[0] + column[1]) / 2)
