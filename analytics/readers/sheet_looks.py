"""What a workbook shows other than it holds: hidden rows, number formats, and page headers."""

import io
import re
import zipfile
from dataclasses import dataclass, field

from analytics.readers.invoice_lists.currencies import HOME, currency_named
from analytics.text import fold

_ODS = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
Place = tuple[int, int]


@dataclass
class Looks:
    """Of one sheet. Rows and columns count from zero."""

    hidden_rows: set[int] = field(default_factory=set)
    scales: dict[Place, int] = field(default_factory=dict)
    currencies: dict[Place, str] = field(default_factory=dict)  # foreign ones
    margins: list[str] = field(default_factory=list)  # what is printed at the head and foot of each page


def sheet_looks(data: bytes) -> dict[str, Looks]:
    """By the sheet's name. The slower libraries that know styles are opened only when there is something to find."""
    if not data.startswith(b"PK"):
        return _of_xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if "content.xml" in names:
        return _of_ods(archive)
    styles = archive.read("xl/styles.xml") if "xl/styles.xml" in names else b""
    sheets = (archive.read(name) for name in names if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name))
    formats = (code.decode().replace("&quot;", '"') for code in re.findall(rb'formatCode="([^"]*)"', styles))
    has_any = any(scale_of(code) > 1 or currency_of(code) for code in formats) or any(
        re.search(rb'<row [^>]*hidden="[1t]|<odd(?:Head|Foot)er>[^<]{25}', each) for each in sheets
    )
    return _of_xlsx(data) if has_any else {}


def scale_of(number_format: str) -> int:
    """Each comma after the last digit drops three digits."""
    commas = re.search(r"[0#?](,+)(?![0#?,])", re.sub(r'"[^"]*"|\\.|\[[^\]]*\]', " ", number_format).split(";")[0])
    return int(1000 ** len(commas[1])) if commas else 1


def currency_of(number_format: str) -> str:
    """A bare dollar sign is Excel's mark for the user's own currency."""
    named = currency_named(fold(re.sub(r"\[\$([^\]-]*)[^\]]*\]|\$", r" \1 ", number_format)))
    return "" if named == HOME else named


def _of_xlsx(data: bytes) -> dict[str, Looks]:
    import openpyxl

    found = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(data), data_only=True).worksheets:
        cells = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
        formats = {(cell.row - 1, cell.column - 1): cell.number_format for cell in cells}
        found[sheet.title] = Looks(
            {number - 1 for number, row in sheet.row_dimensions.items() if row.hidden},
            *_by_format(formats),
            [
                part.text
                for edge in (sheet.oddHeader, sheet.oddFooter)
                for part in (edge.left, edge.center, edge.right)
                if part.text
            ],
        )
    return found


def _by_format(formats: dict[Place, str]) -> tuple[dict[Place, int], dict[Place, str]]:
    scales = {code: scale_of(code) for code in set(formats.values())}
    currencies = {code: currency_of(code) for code in scales}
    return (
        {place: scales[code] for place, code in formats.items() if scales[code] > 1},
        {place: currencies[code] for place, code in formats.items() if currencies[code]},
    )


def _of_xls(data: bytes) -> dict[str, Looks]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError):  # written by a program that keeps no styles
        return {}
    codes = [getattr(book.format_map.get(style.format_key), "format_str", "") or "" for style in book.xf_list]
    has_any = any(scale_of(code) > 1 or currency_of(code) for code in codes)
    found = {}
    for sheet in book.sheets():
        places = ((row, column) for row in range(sheet.nrows * has_any) for column in range(sheet.ncols))
        found[sheet.name] = Looks(
            {number for number, row in sheet.rowinfo_map.items() if row.hidden},
            *_by_format({place: codes[sheet.cell_xf_index(*place)] for place in places}),
        )
    return found


def _of_ods(archive: zipfile.ZipFile) -> dict[str, Looks]:
    from defusedxml import ElementTree

    parts = [archive.read(name) for name in ("content.xml", "styles.xml") if name in archive.namelist()]
    if not any(
        re.search(rb'display-factor|office:currency="(?!CZK)|visibility="(?:collapse|filter)', part) for part in parts
    ):
        return {}
    table, style, number, office = (_ODS % name for name in ("table", "style", "datastyle", "office"))
    roots = [ElementTree.fromstring(part) for part in parts]
    factors = {
        each.get(f"{style}name"): int(float(digits.get(f"{number}display-factor", 1)))
        for root in roots
        for each in root.iter(f"{number}number-style")
        for digits in each.iter(f"{number}number")
    }
    scales = {
        each.get(f"{style}name"): factors.get(each.get(f"{style}data-style-name"), 1)
        for root in roots
        for each in root.iter(f"{style}style")
    }
    found: dict[str, Looks] = {}
    for sheet in roots[0].iter(f"{table}table"):
        looks, line = found.setdefault(sheet.get(f"{table}name", ""), Looks()), 0
        defaults = [
            each.get(f"{table}default-cell-style-name")
            for each in sheet.iter(f"{table}table-column")
            for _ in range(min(1000, int(each.get(f"{table}number-columns-repeated", 1))))
        ]
        for row in sheet.iter(f"{table}table-row"):
            lines, column = range(line, line := line + int(row.get(f"{table}number-rows-repeated", 1))), 0
            looks.hidden_rows.update(lines[:1000] if row.get(f"{table}visibility") in ("collapse", "filter") else ())
            for cell in row:
                for at in range(column, column := column + int(cell.get(f"{table}number-columns-repeated", 1)))[:100]:
                    name = cell.get(f"{table}style-name") or next(iter(defaults[at:]), None)
                    if len(cell) and scales.get(name, 1) > 1:
                        looks.scales |= {(each, at): scales[name] for each in lines[:1000]}
                    if (currency := cell.get(f"{office}currency", HOME)) != HOME:
                        looks.currencies |= {(each, at): currency for each in lines[:1000]}
    return found
