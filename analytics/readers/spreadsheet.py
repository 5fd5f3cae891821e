"""Workbooks: xlsx, xls and ods, and the HTML tables that some programs save under those names."""

import io
from dataclasses import replace
from datetime import date, datetime
from html.parser import HTMLParser

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from analytics.problems import Refusal
from analytics.readers.limits import require_within
from analytics.readers.reading import Cell, Grid
from analytics.readers.sheet_looks import Looks, sheet_looks

_LARGEST_YEAR = 2100


def workbook_grids(data: bytes, *, is_limited: bool = True) -> list[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise Refusal("password")
    grids = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [(each, workbook.get_sheet_by_name(each.name)) for each in workbook.sheets_metadata]
        sheets = [(about, sheet) for about, sheet in sheets if sheet.start is not None]
        require_within("cells", sum(sheet.height * sheet.width for _, sheet in sheets if is_limited))
        looks = sheet_looks(data)
        for about, sheet in sheets:
            top, left = sheet.start or (0, 0)
            rows = [[_cell(value) for value in row] for row in sheet.to_python()]
            grid = Grid(rows, about.name, first_line=top + 1, is_hidden=about.visible != SheetVisibleEnum.Visible)
            grids.append(_as_shown(grid, looks[about.name], top, left) if about.name in looks else grid)
    except PasswordError as error:
        raise Refusal("password") from error
    except CalamineError as error:
        raise Refusal("damaged") from error
    return grids


def _as_shown(grid: Grid, looks: Looks, top: int, left: int) -> Grid:
    """When one format scales all the amounts, they stay exact and the grid says so. Else each is as shown."""
    margins = [[" ".join(text.split())] for text in looks.margins if "&" not in text.replace(" & ", "")]
    grid = replace(grid, rows=[*grid.rows, *margins], hidden_rows=frozenset(row - top for row in looks.hidden_rows))
    currencies = {(row - top, column - left): code for (row, column), code in looks.currencies.items()}
    grid = replace(grid, currencies=currencies)
    scales = {(row - top, column - left): scale for (row, column), scale in looks.scales.items()}
    numbers = {(r, c): cell for r, row in enumerate(grid.rows) for c, cell in enumerate(row) if isinstance(cell, float)}
    used = {scales.get(place, 1) for place, number in numbers.items() if place in scales or abs(number) > _LARGEST_YEAR}
    if len(used) <= 1:
        return replace(grid, shown_scale=max(used, default=1))
    shown = {place: number / scales.get(place, 1) for place, number in numbers.items()}
    return replace(
        grid, rows=[[shown.get((r, c), cell) for c, cell in enumerate(row)] for r, row in enumerate(grid.rows)]
    )


def _cell(value: object) -> Cell:
    if isinstance(value, datetime | date):
        return value.strftime("%Y-%m-%d")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return " ".join(str(value).split())


class _Tables(HTMLParser):
    """Reads HTML tables, and Excel's XML of 2003, which has the same shape under other tags."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = [[]]
        self.padding = 0
        self.in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        counts = {name: min(int(value), 100) for name, value in attrs if value and value.isdecimal()}
        if tag in ("tr", "row"):
            self.rows.append([])
            self.padding = 0
        elif tag in ("td", "th", "cell"):
            row = self.rows[-1]
            row += [""] * (max(self.padding, counts.get("ss:index", 0) - 1 - len(row)) + 1)
            self.padding, self.in_cell = counts.get("colspan", 1) - 1 + counts.get("ss:mergeacross", 0), True

    def handle_endtag(self, tag: str) -> None:
        self.in_cell = self.in_cell and tag not in ("td", "th", "cell", "table")

    def handle_data(self, data: str) -> None:
        if self.in_cell and self.rows[-1]:
            self.rows[-1][-1] = " ".join(f"{self.rows[-1][-1]} {data}".split())
        elif data.strip() and self.lasttag not in ("style", "script"):
            self.rows.append([" ".join(data.split())])


def markup_grid(text: str) -> Grid:
    parser = _Tables()
    parser.feed(text)
    require_within("cells", sum(map(len, parser.rows)))
    return Grid(parser.rows)
