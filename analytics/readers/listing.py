"""A printed list, such as a trial balance or invoices, laid into a grid: its columns are where its entries line up."""

import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from analytics.readers.geometry import Box, Line, stacked
from analytics.readers.invoice_lists.currencies import money_in
from analytics.readers.invoice_lists.headings import heading_meaning
from analytics.readers.invoice_lists.table import is_total_line
from analytics.readers.reading import Grid
from analytics.readers.trial_balance.headings import account_column, is_part_of_heading
from analytics.text import find_dates, fold

_DAY = r"\d\d?\. ?\d\d?\. ?(?:19|20)\d\d"
# Where two cells that nearly touch were taken for one: around a date, and after the haléře.
_SEAM = re.compile(
    rf"(?<=\S) (?={_DAY})|(?<=\.20\d\d) (?=\S)|(?<=\d,\d\d) (?=-?\d)|(?<=[^\W\d]{{2}}) (?=-?\d[\d ]*,\d\d$)"
)
_PAGE_NUMBER = re.compile(r"(?i)\b(?:stran\w+|str\.|page|list):? \d")
_MOST_HEADING_LINES = 3


@dataclass(eq=False)
class _Column:
    left: float
    right: float
    holds_amounts: bool = False
    heading: str = ""

    def gap_to(self, box: Box) -> float:
        """Negative by as much as they overlap."""
        return max(self.left, box.left) - min(self.right, box.right)


@dataclass(frozen=True)
class _Page:
    titles: list[Line]
    heading: list[Line]
    body: list[Line]


def heads_a_list(boxes: Sequence[Box]) -> bool:
    return bool(boxes) and bool(_page(boxes).heading)


def listing_grid(pages: Sequence[Sequence[Box]], *, scanned: bool = False) -> Grid:
    """Pages whose headings stand in the same places share their columns, as one page may leave a column empty."""
    runs: list[list[_Page]] = []
    parted = [_without_footer(_page(boxes)) for boxes in pages if boxes]
    # The titles that every page repeats are said once.
    seen = {box.text for page, _ in parted[:1] for line in page.titles for box in line}
    parted[1:] = [
        (replace(page, titles=[line for line in page.titles if line[0].text not in seen]), footer)
        for page, footer in parted[1:]
    ]
    for page in (table for whole, _ in parted for table in _tables(whole)):
        if runs and not scanned and (not page.heading or _places(page) == _places(runs[-1][0])):
            runs[-1].append(page)
        elif runs and not page.heading:  # a scan shifts from page to page
            runs.append([_shifted_heading(runs[-1][0], page)])
        else:
            runs.append([page])
    footers = [[box.text for box in line] for _, footer in parted for line in footer]
    return Grid([*(row for run in runs for row in _rows(run)), *footers], "1", paged=True, scanned=scanned)


def _without_footer(page: _Page) -> tuple[_Page, list[Line]]:
    """What stands apart at the foot of a page must not come between a customer and the rest of their invoices."""
    lines = page.body
    for at in range(len(lines) - 1, max(0, len(lines) - 4), -1):
        if sum(map(_is_amount, lines[at])) > 1 or _is_entry(lines[at]) or is_total_line(lines[at][0].text):
            break
        is_apart = lines[at][0].y - lines[at - 1][0].y > 3 * (lines[at][0].bottom - lines[at][0].top)
        if is_apart or any(_PAGE_NUMBER.search(box.text) for box in lines[at]):
            return replace(page, body=lines[:at]), lines[at:]
    return page, []


def _page(boxes: Sequence[Box]) -> _Page:
    height = statistics.median(box.bottom - box.top for box in boxes)
    return _parted([sorted(line, key=lambda box: box.left) for line in stacked(boxes, 0.5 * height)])


def _parted(lines: list[Line]) -> _Page:
    if (top := next((at for at, line in enumerate(lines) if _names_columns(line)), None)) is None:
        return _Page([], [], lines)
    first, last = top, top
    while first > max(0, top - 2) and _continues_heading(above := lines[first - 1], lines[first]):
        if len(above) == 1 and above[0].left < lines[top][0].right:  # a title
            break
        first -= 1
    while last + 1 < min(len(lines), top + _MOST_HEADING_LINES) and _continues_heading(lines[last + 1], lines[last]):
        last += 1
    return _Page(lines[:first], lines[first : last + 1], lines[last + 1 :])


def _tables(page: _Page) -> Iterator[_Page]:
    """A page may start another table under its first."""
    while page.heading and (rest := _parted(page.body)).heading:
        yield replace(page, body=rest.titles)
        page = replace(rest, titles=[])
    yield page


def _names_columns(line: Line) -> bool:
    texts = [box.text for box in line]
    if len(line) < 2 or any(":" in text for text in texts) or sum(map(_is_amount, line)) > 1:
        return False
    meanings = {heading_meaning(fold(text)) for text in texts if len(text) < 30 and not re.search(r"\d{3}", text)} - {
        ""
    }
    return account_column(texts) is not None or (len(meanings) >= 3 and not any(map(_is_amount, line)))


def _continues_heading(line: Line, neighbour: Line) -> bool:
    texts, height = [box.text for box in line], line[0].bottom - line[0].top
    is_close = abs(line[0].y - neighbour[0].y) < 1.5 * height and line[0].left > neighbour[0].left - height
    is_plain = all(len(text) < 22 and not re.search(r"[:\d]", text) for text in texts)
    return not _is_entry(line) and (
        is_part_of_heading(["", *texts]) or (is_close and is_plain and (len(line) > 1 or texts[0].islower()))
    )


def _is_amount(box: Box) -> bool:
    return money_in(box.text)[0] is not None


def _is_entry(line: Line) -> bool:
    has_key = re.match(r"\d{3}", line[0].text) or any(find_dates(box.text) for box in line)
    return (
        bool(has_key)
        and len(line) > 1
        and any(map(_is_amount, line[1:]))
        and not any(":" in box.text for box in line[:1])
    )


def _places(page: _Page) -> list[int]:
    return [round(box.left / 4) for line in page.heading for box in line]


def _shifted_heading(earlier: _Page, page: _Page) -> _Page:
    old, new = ([line[0].left for line in each.body if _is_entry(line)] or [0] for each in (earlier, page))
    shift = statistics.median(new) - statistics.median(old)
    return replace(
        page,
        heading=[[replace(b, left=b.left + shift, right=b.right + shift) for b in line] for line in earlier.heading],
    )


def _cut_at_seams(box: Box) -> Iterator[Box]:
    cuts, width = (
        [-1, *(match.start() for match in _SEAM.finditer(box.text)), len(box.text)],
        (box.right - box.left) / len(box.text),
    )
    for start, stop in pairwise(cuts):
        margin = min(2, (stop - start) / 4) * width  # the places are only estimates
        left, right = (
            box.left + (start + 1) * width + margin * (start >= 0),
            box.left + stop * width - margin * (stop < len(box.text)),
        )
        yield replace(box, text=box.text[start + 1 : stop], left=left, right=right)


def _rows(run: Sequence[_Page]) -> Iterator[list[str]]:
    bodies = [
        [[cut for box in line for cut in _cut_at_seams(box)] if _is_entry(line) else line for line in page.body]
        for page in run
    ]
    columns = _headed(_columns([line for body in bodies for line in body if _is_entry(line)]), run[0].heading)
    for page, body in zip(run, bodies, strict=True):
        yield from ([box.text for box in line] for line in page.titles if page is run[0])
        yield from [[column.heading for column in columns]] if page is run[0] and page.heading else []
        for line in _with_wrapped_cells_joined(body, columns):
            cells = [""] * max(1, len(columns))
            for box in line:
                at = _nearest(
                    columns, box if _is_amount(box) or find_dates(box.text) else replace(box, right=box.left + 1)
                )
                cells[at] = f"{cells[at]} {box.text}".strip()
            yield cells


def _nearest(columns: Sequence[_Column], box: Box) -> int:
    return min(range(len(columns)), key=lambda at: columns[at].gap_to(box), default=0)


def _columns(entries: Sequence[Line]) -> list[_Column]:
    columns: list[_Column] = []
    for box in sorted((box for line in entries for box in line), key=lambda each: each.left):
        if columns and box.left < columns[-1].right:
            columns[-1].right = max(columns[-1].right, box.right)
        else:
            columns.append(_Column(box.left, box.right, holds_amounts=bool(columns) and _is_amount(box)))
    return columns


def _headed(columns: list[_Column], heading: Sequence[Line]) -> list[_Column]:
    """A heading goes to the column under it. One that stands over no entries may be a column of its own."""
    placed: list[tuple[Box, _Column]] = []
    for line in sorted(heading, key=len, reverse=True):
        taken: list[_Column] = []
        for box in sorted(
            line, key=lambda each: (min((min(0, c.gap_to(each)) for c in columns), default=0), -each.left)
        ):
            if (column := _column_under(box, columns, taken)) is None:
                columns = sorted([*columns, column := _Column(box.left, box.right)], key=lambda each: each.left)
            taken.append(column)
            placed.append((box, column))
    for box, column in sorted(placed, key=lambda each: each[0].y):
        column.heading = f"{column.heading} {box.text}".strip()
    return columns


def _column_under(box: Box, columns: Sequence[_Column], taken: Sequence[_Column]) -> _Column | None:
    """Amounts are set to the right and words to the left, so a heading can miss them only on one side."""
    overlapped = [each for each in columns if each.gap_to(box) < 0 and each not in taken]
    following = [each for each in columns if each.left >= box.right][:1]
    preceding = [each for each in columns if each.right <= box.left][-1:]
    beside = [
        *(each for each in following if each.holds_amounts),
        *(each for each in preceding if not each.holds_amounts),
    ]
    is_free = all(each.gap_to(box) >= 0 for each in columns)
    free = (each for each in beside if is_free and each not in taken)
    return min(overlapped, key=lambda each: each.gap_to(box), default=None) or next(free, None)


def _with_wrapped_cells_joined(body: Sequence[Line], columns: Sequence[_Column]) -> list[Line]:
    """The lines of a wrapped name follow each other more closely than entries do."""
    entries = [line for line in body if _is_entry(line)]
    pitch = min((below[0].y - above[0].y for above, below in pairwise(entries)), default=0.0)
    wordy = {_nearest(columns, box) for line in entries for box in line if re.search(r"[^\W\d]{4}", box.text)}

    def is_loose(line: Line) -> bool:
        return not any(map(_is_amount, line)) and all(
            _nearest(columns, replace(b, right=b.left + 1)) in wordy for b in line
        )

    groups: list[list[Line]] = []
    for above, line in pairwise([[], *body]):
        # What heads a group starts at the left edge, so anything further in may be as far down as an entry.
        reach = 1.5 * (line[0].bottom - line[0].top)
        reach = (
            reach
            if is_loose(line) and _nearest(columns, line[0]) and line[0].text[0].islower()
            else min(0.85 * pitch, reach)
        )
        is_close = bool(above) and line[0].y - above[0].y < reach
        if is_close and (is_loose(line) or (_is_entry(line) and all(map(is_loose, groups[-1])))):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [[box for line in group for box in line] for group in groups]
