"""A grid's rows as lines: a designation, a label and numbers by column."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

from analytics.readers.conventions import date_of, decimal_mark_of
from analytics.readers.evidence.spans import is_month_end
from analytics.readers.reading import Cell, Grid, cell_text
from analytics.readers.tables.labels import LIKELY, STRONG, best_score, words_of
from analytics.text import LEGAL_FORM, find_dates, fold, parse_number

_TOKEN = r"(?:[ivxl1|]{1,4}|[a-z]|\d\d?)"
_DESIGNATION = re.compile(rf"(?i)\s*(?:(?:{_TOKEN}\s?[.+]\s*\+?\s*)+(?:\d\d?\b|\*+)?|\*+|\+|[a-z]\s(?=[^\W\d]{{3}}))")
_ID_CAPTION = re.compile(r"(?i)i[cč]o? ?:?")
_HEADING = re.compile(
    r"^\W*(?:[a-z] )?(aktiva|pasiva|assets|a k t i v a|p a s i v a)\b(?!.*(celkem|spolu|total))"
    r"|^(rozvaha|suvaha|vykaz|vysledovka|balance sheet|income statement)"
    r"|^(oznac|polozk|text|rok|year|item|ukazatel|obdobi)"
    r"|^(bezn|minul|sledovan)em? (uc\w*\.? )?obdob|^ucetn\w obdob\w$|^(current|prior|previous) (period|year)$"
)


@dataclass
class Line:
    number: int
    cells: Sequence[Cell]
    label: str = ""
    label_column: int = -1
    designation: str = ""
    numbers: dict[int, float] = field(default_factory=dict)
    is_row: bool = False  # a row of a statement, as against a title or a column heading

    @property
    def text(self) -> str:
        return " ".join(cell_text(cell) for cell in self.cells if cell != "")


def decimal_mark(rows: Sequence[Sequence[Cell]]) -> str:
    return decimal_mark_of(cell for row in rows for cell in row[_first_word(row) + 1 :])


def _first_word(row: Sequence[Cell]) -> int:
    return next((column for column, cell in enumerate(row) if _is_wordy(cell)), len(row))


def _is_wordy(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.isdigit() and bool(words_of(cell))


def lines_of(grid: Grid) -> list[Line]:
    mark = decimal_mark(grid.rows)
    lines: list[Line] = []
    for number, cells in enumerate(grid.rows, grid.first_line):
        if any(cell != "" for cell in cells):
            line = _parse(number, _with_serial_dates(cells), mark)
            line.is_row = _is_row(line, after_rows=bool(lines) and lines[-1].is_row)
            lines.append(line)
    return _join_wrapped(lines)


def _with_serial_dates(cells: Sequence[Cell]) -> Sequence[Cell]:
    """A heading whose dates lost their format holds day counts, each of them the end of a month or after a caption."""
    days = {
        at: date_of(cell)
        for at, cell in enumerate(cells)
        if re.fullmatch(r"[\d.]+", cell_text(cell)) and len(cell_text(cell)) == 5
    }
    words = " ".join(cell_text(cell) for at, cell in enumerate(cells) if at not in days).strip()
    if (
        days
        and all(days.values())
        and re.match(r"(?:obdobi |za obdobi )?(?:od|do)\b|ke dni|k datu|rozvahovy den", fold(words))
    ):
        return [str(days[at]) if at in days else cell for at, cell in enumerate(cells)]
    if not days or not all(day and is_month_end(day) for day in days.values()) or re.search(r"\d{3}", words):
        return cells
    is_heading = _HEADING.search(fold(words)) or best_score(words) < 0.4
    return [str(days[at]) if at in days else cell for at, cell in enumerate(cells)] if is_heading else cells


def _parse(number: int, cells: Sequence[Cell], mark: str) -> Line:
    values = {column: parse_number(cell, decimal_mark=mark) for column, cell in enumerate(cells) if cell != ""}
    wordy = [column for column, value in values.items() if value is None and _is_wordy(cells[column])]
    line = Line(number, cells)
    if wordy:
        line.label_column = max(wordy[:3], key=lambda column: round(best_score(str(cells[column])), 1))
        line.label = str(cells[line.label_column])
        line.designation = " ".join(cell_text(cell) for cell in cells[: line.label_column] if cell != "")
        if glued := _DESIGNATION.match(line.label):
            line.designation, line.label = f"{line.designation} {glued[0]}", line.label[glued.end() :].strip()
    else:
        line.designation = " ".join(str(cells[column]) for column, value in values.items() if value is None)
    identifiers = {after for caption, after in pairwise(values) if _ID_CAPTION.fullmatch(cell_text(cells[caption]))}
    line.numbers = {
        c: value for c, value in values.items() if value is not None and c > line.label_column and c not in identifiers
    }
    return line


def _is_row(line: Line, *, after_rows: bool) -> bool:
    numbers = list(line.numbers.values())
    heading = bool(_HEADING.search(fold(line.label)))
    others = [c for column, c in enumerate(line.cells) if column > line.label_column and column not in line.numbers]
    if _run_of_years(line.cells) and (heading or best_score(line.label) < STRONG):
        return False
    if not numbers:
        dated = any(re.search(r"[^\W\d]{4}|\d{4}", cell_text(cell)) for cell in others)
        names_a_firm = re.search(rf"[ ,]{LEGAL_FORM}", fold(line.text))
        return not (heading or dated or names_a_firm or find_dates(line.label)) and best_score(line.label) >= LIKELY
    if not line.label or sum(bool(find_dates(cell_text(cell))) for cell in others) > 1:
        return False
    years = [number for number in numbers if 1990 <= number <= 2100 and number == int(number)]
    if heading and (years or max(numbers) < 10):
        return False
    if len(years) == len(numbers) and best_score(line.label) < STRONG:
        return after_rows
    return after_rows or best_score(line.label) >= 0.4 or bool(line.designation.strip())


def _run_of_years(cells: Sequence[Cell]) -> bool:
    """Whether the numbers in the cells are several years close together, as over the columns of a table."""
    numbers = [number for cell in cells if cell != "" and (number := parse_number(cell)) is not None]
    years = all(1990 <= number <= 2100 and number == int(number) for number in numbers)
    return years and len(set(numbers)) > 1 and max(numbers) - min(numbers) < 2 * len(numbers)


def _joined_by_case(lines: Sequence[Line]) -> Iterator[Line]:
    """A label starts with a capital and runs on in small letters, whichever of its lines the figures stand beside."""
    runs: list[list[Line]] = []
    for line in lines:
        runs_on = line.label[:1].islower() or line.label[:1] in "-–(" or (not line.label and bool(line.numbers))
        if runs and runs_on and line.number == runs[-1][-1].number + 1 and not _run_of_years(line.cells):
            runs[-1].append(line)
        else:
            runs.append([line])
    for run in runs:
        label, carriers = " ".join(each.label for each in run if each.label), [each for each in run if each.numbers]
        is_one_label = len(run) > 1 and len(carriers) == 1 and run[0].label and not _HEADING.search(fold(run[0].label))
        if is_one_label and best_score(label) >= max(LIKELY, best_score(carriers[0].label) - 0.1):
            designation = next(filter(None, (each.designation.strip() for each in run)), "")
            column = carriers[0].label_column if carriers[0].label else run[0].label_column
            yield replace(carriers[0], label=label, label_column=column, designation=designation, is_row=True)
        else:
            yield from run


def _join_wrapped(lines: list[Line]) -> list[Line]:
    """Put back together the labels that run over two or three lines."""
    labelled = [line.label for line in lines if line.is_row and line.label]
    cased = sum(label[0].isupper() for label in labelled) > len(labelled) / 3
    joined: list[Line] = []
    for line in _joined_by_case(lines) if cased else lines:
        above = joined[-1] if joined and joined[-1].label and line.number - joined[-1].number <= 2 else None
        if above and not (above.numbers and line.numbers) and (line.is_row or not _run_of_years(line.cells)):
            label = f"{above.label} {line.label}".strip()
            score = best_score(label)
            figures_only = not line.label and bool(line.numbers) and not _HEADING.search(fold(above.label))
            continues = cased and line.label[:1].islower() and not (above.designation and line.designation)
            unfinished = re.search(r"(?: (?:a|and|nebo|or|na|for|of)|[,-])$", fold(above.label))
            better = unfinished or (score > best_score(above.label) + 0.01 and score > best_score(line.label) - 0.03)
            completes = score >= STRONG and better and not (above.designation and line.designation)
            if score >= LIKELY and (
                figures_only or completes or (continues and score >= best_score(above.label) - 0.1)
            ):
                carrier = line if line.numbers else above
                designation = above.designation or line.designation
                column = carrier.label_column if carrier.label else above.label_column
                joined[-1] = replace(carrier, label=label, label_column=column, designation=designation, is_row=True)
                continue
        joined.append(line)
    return joined


def separate_tables(grid: Grid) -> Iterator[Grid]:
    """Turn a table with items across the top on its side, and cut tables that stand side by side apart."""
    strong = [
        [column for column, cell in enumerate(row) if _is_wordy(cell) and best_score(str(cell)) >= STRONG]
        for row in grid.rows[:150]
    ]
    across = next((index for index, columns in enumerate(strong) if len(columns) >= 5), None)
    if across is not None and sum(map(bool, strong)) <= 2:
        titles = [[" ".join(map(cell_text, row))] for row in grid.rows[:across]]
        yield replace(grid, rows=[*titles, *zip_longest(*grid.rows[across:], fillvalue="")])
        return
    cuts: Counter[tuple[int, int]] = Counter()
    for row, columns in zip(grid.rows, strong, strict=False):
        for left, right in pairwise(columns):
            numeric = [column for column in range(left + 1, right) if _is_amount(row[column])]
            if numeric:
                cuts[right, numeric[-1] + 1] += 1
    edges = sorted(
        max(cut for label, cut in cuts if label == right and cuts[label, cut] >= max(cuts.values()) / 4)
        for right in {label for (label, _), count in cuts.items() if count >= max(2, max(cuts.values()) / 4)}
    )
    for start, stop in zip([0, *edges], [*edges, None], strict=True):
        yield replace(grid, rows=[row[start:stop] for row in grid.rows]) if edges else grid


def _is_amount(cell: Cell) -> bool:
    return cell != "" and parse_number(cell) is not None
