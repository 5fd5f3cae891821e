"""Periods of any length, and workbooks that show something other than they hold."""

import io
from datetime import date

import pytest
import xlsxwriter
import xlwt
from odf import number, opendocument, style, table, text

from analytics.analysis import Analysis
from tests.support import writers
from tests.support.firms import DATA, random_rows, read, statement_of
from tests.support.writers import Style

YEARS = [random_rows(1), random_rows(2)]
BOOKS = (DATA / "files" / "tb-base.csv").read_text("utf-8-sig")
WHOLE_YEAR = "za období 1.1.2025 - 31.12.2025"


def periods(*files):
    return [(str(period.end), period.months) for period in statement_of(*files).periods]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("od 1.1.2024 do 9.5.2024", [("2023-12-31", 12), ("2024-05-09", 4.27)]),
        ("od 16.3.2024 do 31.12.2024", [("2024-03-15", 12), ("2024-12-31", 9.56)]),
        ("od 1.5.2024 (vznik společnosti) do 31.12.2024", [("2024-04-30", 12), ("2024-12-31", 8)]),
        ("za období 1.10.2023 - 31.12.2024", [("2023-09-30", 12), ("2024-12-31", 15)]),
        ("od 1. dubna 2023 do 31. března 2024", [("2023-03-31", 12), ("2024-03-31", 12)]),
        ("1.1. – 30.6.2024", [("2023-12-31", 12), ("2024-06-30", 6)]),
        ("za I. pololetí 2024", [("2023-12-31", 12), ("2024-06-30", 6)]),
    ],
)
@pytest.mark.parametrize("write", [writers.as_text, writers.as_pdf])
def test_the_prior_column_ends_the_day_before_the_period_begins(title, expected, write):
    parts = writers.tables(YEARS, Style(depth=1))
    parts = [[[str(cell).replace("ke dni 31.12.2024", title) for cell in row] for row in part] for part in parts]
    assert periods(write(parts)) == expected


def test_a_tax_return_that_starts_in_mid_month():
    assert periods(writers.as_tax_return(YEARS, zdobd_od="16.3.2024")) == [("2024-03-15", 12), ("2024-12-31", 9.56)]


def test_a_day_in_mid_month_without_a_start_is_asked_about(chat):
    assert "Za kolik měsíců" in chat.send(BOOKS.replace(WHOLE_YEAR, "k 9.5.2025"))
    chat.tap("4,2 měsíce")
    assert chat.firm.analysis({}).latest["sales"] == pytest.approx(5_000_000 * 12 / 4.24)


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("účetní rok 1.10.2025 - 30.9.2026, sestaveno za období 10/2025 - 06/2026", ("2026-06-30", 9)),
        ("k 30.9.2025; účetní období 1.4.2025 - 31.3.2026", ("2025-09-30", 6)),
        ("Období: 07/2025 (účetní rok 1.1.2025 - 31.12.2025)", ("2025-07-31", 7)),
        ("\nOd období;01.2025;Do období;05.2025;", ("2025-05-31", 5)),
        ("za rok končící 30. dubna 2025", ("2025-04-30", 12)),
        ("\nRok: 2025;Měsíc od: 1 do: 9;", ("2025-09-30", 9)),
        ("rok 2025, období 1 - 7", ("2025-07-31", 7)),
    ],
)
def test_books_add_up_from_the_start_of_the_firms_year(title, expected):
    assert periods(BOOKS.replace(WHOLE_YEAR, title)) == [expected]


@pytest.mark.parametrize("title", ["za rok 2025\nVytištěno: 8.7.2025", "za rok 2026"])
def test_books_cannot_hold_a_year_that_was_not_over(chat, title):
    assert "poslední den" in chat.send(BOOKS.replace(WHOLE_YEAR, title))
    chat.say("1.1.2025 - 30.6.2025")
    assert [(each.end, each.months) for each in chat.firm.statement.periods] == [(date(2025, 6, 30), 6)]


def test_a_file_in_another_unit_than_the_stored_one_is_warned_of():
    later = BOOKS.replace("2025", "2026").replace("v Kč", "v tis. Kč")
    assert "unit_jump" in {each.code for each in Analysis(statement_of(BOOKS, later)).problems}


ROWS = [
    ["Rozvaha v tis. Kč", "2024"],
    ["AKTIVA CELKEM", 8_000_000],
    ["Stálá aktiva", 5_000_000],
    ["Oběžná aktiva", 3_000_000],
]
LISTED = [
    ["Číslo", "Odběratel", "Splatnost", "Celkem"],
    ["F1", "Alfa", "1.3.2026", 700],
    ["F2", "Beta", "1.3.2026", 500],
]


def as_xlsx(rows, scaled=False, hidden=()):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet, look = book.add_worksheet(), book.add_format({"num_format": '#,##0, "tis."' if scaled else "#,##0"})
        for line, row in enumerate(rows):
            sheet.write_row(line + 1, 1, row, look)
            sheet.set_row(line + 1, options={"hidden": line in hidden})
    return output.getvalue()


def as_xls(rows, scaled=False, hidden=()):
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet, look = book.add_sheet("List"), xlwt.easyxf(num_format_str="#,##0," if scaled else "#,##0")
    for line, row in enumerate(rows):
        sheet.row(line).hidden = line in hidden
        for column, cell in enumerate(row):
            sheet.write(line, column, cell, look)
    book.save(output)
    return output.getvalue()


def as_ods(rows, scaled=False, hidden=()):
    book, sheet, output = opendocument.OpenDocumentSpreadsheet(), table.Table(name="List"), io.BytesIO()
    digits = number.NumberStyle(name="N1")
    digits.addElement(number.Number(decimalplaces=0, displayfactor=1000 if scaled else 1))
    book.styles.addElement(digits)
    book.automaticstyles.addElement(style.Style(name="ce1", family="table-cell", datastylename="N1"))
    for line, row in enumerate(rows):
        sheet.addElement(cells := table.TableRow(visibility="filter" if line in hidden else "visible"))
        for value in row:
            kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
            cells.addElement(cell := table.TableCell(stylename="ce1", **kind))
            cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    book.save(output)
    return output.getvalue()


@pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods])
def test_a_number_format_that_scales(write):
    assets = [Analysis(statement_of(write(ROWS, scaled))).latest["total_assets"] for scaled in (True, False)]
    assert assets == [8_000_000, 8_000_000_000]


@pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods])
def test_a_hidden_invoice_is_left_out_and_named(write):
    (reading,) = read(write(LISTED, hidden=[1])).readings
    assert [each.number for each in reading.invoices] == ["F2"]
    assert [(each.code, each.details["numbers"]) for each in reading.problems] == [("invoices_hidden", "F1")]


@pytest.mark.parametrize(
    ("look", "owed"), [("#,##0.00 [$€-1]", 2450), ("[$$-409]#,##0", 2450), ("[$-405]#,##0 Kč", 100)]
)
def test_a_currency_that_only_the_number_format_shows(look, owed):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Číslo", "Odběratel", "Splatnost", "Kurz", "Celkem"])
        sheet.write_row(1, 0, ["F1", "Alfa", "1.3.2026", 24.5 if owed > 100 else ""])
        sheet.write(1, 4, 100, book.add_format({"num_format": look}))
    (reading,) = read(output.getvalue()).readings
    assert [each.amount for each in reading.invoices] == [owed]


def test_a_title_beside_the_columns_does_not_date_them():
    rows = [
        ";;;;Rozvaha k 31.12.2025 v tis. Kč",
        "Označ.;AKTIVA;Netto;Netto 31.12.2024",
        ";AKTIVA CELKEM;900;500",
        "B.;Stálá aktiva;600;300",
        "C.;Oběžná aktiva;300;200",
    ]
    assert Analysis(statement_of("\n".join(rows))).latest["total_assets"] == 900_000


def test_the_filter_line_of_a_printout_gives_its_period():
    books = BOOKS.replace(WHOLE_YEAR, "\nTisk vybraných záznamů: Datum >= 01.01.2025, Datum <= 31.10.2025")
    assert periods(books) == [("2025-10-31", 10)]
