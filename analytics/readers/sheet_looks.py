"""What a workbook shows other than it holds: hidden rows, number formats that scale, and page headers."""

import io
import re
import zipfile
from dataclasses import dataclass, field

_ODS = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"


@dataclass
class Looks:
    """Of one sheet. Rows and columns count from zero."""

    hidden_rows: set[int] = field(default_factory=set)
    scales: dict[tuple[int, int], int] = field(default_factory=dict)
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
    has_any = any(scale_of(code) > 1 for code in formats) or any(
        re.search(rb'<row [^>]*hidden="[1t]|<odd(?:Head|Foot)er>[^<]{25}', each) for each in sheets
    )
    return _of_xlsx(data) if has_any else {}


def scale_of(number_format: str) -> int:
    """Each comma after the last digit drops three digits."""
    commas = re.search(r"[0#?](,+)(?![0#?,])", re.sub(r'"[^"]*"|\\.|\[[^\]]*\]', " ", number_format).split(";")[0])
    return int(1000 ** len(commas[1])) if commas else 1


def _of_xlsx(data: bytes) -> dict[str, Looks]:
    import openpyxl

    found = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(data), data_only=True).worksheets:
        cells = (cell for row in sheet.iter_rows() for cell in row if cell.value is not None)
        found[sheet.title] = Looks(
            {number - 1 for number, row in sheet.row_dimensions.items() if row.hidden},
            {(cell.row - 1, cell.column - 1): scale for cell in cells if (scale := scale_of(cell.number_format)) > 1},
            [
                part.text
                for edge in (sheet.oddHeader, sheet.oddFooter)
                for part in (edge.left, edge.center, edge.right)
                if part.text
            ],
        )
    return found


def _of_xls(data: bytes) -> dict[str, Looks]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError):  # written by a program that keeps no styles
        return {}
    scales = [
        scale_of(getattr(book.format_map.get(style.format_key), "format_str", "") or "") for style in book.xf_list
    ]
    found = {}
    for sheet in book.sheets():
        places = ((row, column) for row in range(sheet.nrows * (max(scales) > 1)) for column in range(sheet.ncols))
        found[sheet.name] = Looks(
            {number for number, row in sheet.rowinfo_map.items() if row.hidden},
            {place: scale for place in places if (scale := scales[sheet.cell_xf_index(*place)]) > 1},
        )
    return found


def _of_ods(archive: zipfile.ZipFile) -> dict[str, Looks]:
    from defusedxml import ElementTree

    parts = [archive.read(name) for name in ("content.xml", "styles.xml") if name in archive.namelist()]
    if not any(re.search(rb'display-factor|visibility="(?:collapse|filter)', part) for part in parts):
        return {}
    table, style, number = (_ODS % name for name in ("table", "style", "datastyle"))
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
    return found
