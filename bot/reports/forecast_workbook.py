"""The financial plan with live formulas: the model's own trees, written as a spreadsheet's."""

import io
from collections.abc import Sequence
from functools import partial
from math import isnan
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from analytics.indicators.formula import Formula, Indicator, Item
from analytics.indicators.notation import spreadsheet_formula
from analytics.indicators.settings import DEFAULTS
from analytics.projection.drivers import DRIVERS
from analytics.projection.model import ROWS, STATEMENTS
from analytics.projection.projection import ADDED
from bot.views.forecast.drivers import driver_name, layer_lines
from bot.views.forecast.planned import Planned
from bot.views.forecast.summary import line_name
from bot.views.problems import problem_text

_PATTERNS = {"money": "#,##0", "percent": "0.0%", "days": "0.0", "share": "0.00"}
_TOTALS = ("sales", "ebitda", "ebt", "net_income", "total_assets", "financing", "total_sources", "cash_flow")
_CHECK = "check"


class _Workbook:
    def __init__(self, planned: Planned, output: io.BytesIO) -> None:
        self.planned, self.plan, self.words = planned, planned.base, planned.words
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.book = xlsxwriter.Workbook(output, options)
        self.places: dict[str, tuple[Any, int]] = {}

    def lay_out(self, name: str, sections: dict[str, Sequence[str]]) -> None:
        words, sheet, line = self.words, self.book.add_worksheet(self.words(f"forecast.sheet.{name}")), 0
        title = {"bold": True, "bg_color": "#1f5f8b", "font_color": "white"}
        sheet.write(0, 0, words("forecast.sheet.title", name=self.planned.case.name, currency=words.currency))
        sheet.set_column(0, 0, 42)
        sheet.set_column(1, self.plan.length + 1, 16)
        for heading, rows in sections.items():
            sheet.write(line := line + 2, 0, heading, self.book.add_format(title))
            years = [self.planned.base_name, *self.planned.year_names]
            sheet.write_row(line, 1, years, self.book.add_format(title | {"align": "right"}))
            for row in rows:
                sheet.write(line := line + 1, 0, self._label(row), self.book.add_format({"bold": row in _TOTALS}))
                self.places[row] = sheet, line

    def _label(self, row: str) -> str:
        group, _, name = row.rpartition(".")
        if row == _CHECK:
            return self.words("forecast.sheet.check")
        return driver_name(self.words, name) if group == "driver" else line_name(self.words, name)

    def _format(self, row: str) -> Any:
        group, _, name = row.rpartition(".")
        unit = DRIVERS[name].unit if group == "driver" else "share" if row.endswith("_in_stock") else "money"
        entry = {"bg_color": "#fffbe6", "border": 1, "border_color": "#d9d9d9"} if group == "driver" else {}
        return self.book.add_format({"num_format": _PATTERNS[unit], "bold": row in _TOTALS, **entry})

    def _cell(self, own: Any, column: int, figure: Indicator | Item, back: int) -> str:
        sheet, line = self.places[figure.id]
        return f"'{sheet.name}'!" * (sheet is not own) + str(xl_rowcol_to_cell(line, column - back))

    def _formula(self, row: str, year: int) -> Formula | None:
        if row == "driver.wage_growth" and "wage_growth" not in self.plan.said(year):
            return Item("driver.growth")
        return Item("total_assets") - Item("total_sources") if row == _CHECK else ROWS.get(row)

    def fill(self) -> None:
        for row, (sheet, line) in self.places.items():
            style = self._format(row)
            for column, year in enumerate(self.plan.rows.columns, 1):
                value = self.plan.rows[year].get(row, 0.0)
                if column > 1 and (formula := self._formula(row, int(year))):
                    text = spreadsheet_formula(formula, DEFAULTS, partial(self._cell, sheet, column))
                    sheet.write_formula(line, column, f"={text}", style, value)
                elif not isnan(value):
                    sheet.write_number(line, column, value, style)

    def write_notes(self) -> None:
        words, sheet = self.words, self.book.add_worksheet(self.words("forecast.sheet.notes"))
        sheet.set_column(0, 0, 120, self.book.add_format({"text_wrap": True, "valign": "top"}))
        problems = (problem_text(words, each) for each in self.planned.problems)
        sheet.write_column(0, 0, [words("forecast.sheet.method"), *layer_lines(self.planned), *problems])


def forecast_workbook(planned: Planned) -> bytes:
    output, words = io.BytesIO(), planned.words
    writer = _Workbook(planned, output)
    statements: dict[str, Sequence[str]] = {
        words(f"forecast.statements.{kind}"): (*rows, *[_CHECK] * (kind == "balance"))
        for kind, rows in STATEMENTS.items()
    }
    writer.lay_out("plan", {words("forecast.sheet.drivers"): [f"driver.{each}" for each in DRIVERS], **statements})
    working: dict[str, Sequence[str]] = {
        "steps": [row for row in ROWS if row not in writer.places],
        "given": [row for row in planned.start.rows if row.startswith("given.")],
        "added": ADDED,
    }
    writer.lay_out("working", {words(f"forecast.sheet.{key}"): rows for key, rows in working.items()})
    writer.fill()
    writer.write_notes()
    writer.book.close()
    return output.getvalue()
