"""The corporate tax return (EPO XML) and the register's XML. Only the statements' figures are kept."""

from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element

from analytics.problems import Problem, Refusal
from analytics.readers.reading import Column, Reading
from analytics.statements.layouts import ASSETS, FIGURES, INCOME, LIABILITIES, NEW, form
from analytics.statements.model import Figure, Part
from analytics.text import clean_name, find_dates, months_between, opening_day, parse_number

_TABLES = {
    ASSETS: ("VetaUA", "kc_netto", "kc_netto_min"),
    LIABILITIES: ("VetaUD", "kc_sled", "kc_min"),
    INCOME: ("VetaUB", "kc_sled", "kc_min"),
}
_OTHER_DECREES = {"410": "public_sector_form", "501": "bank_form", "502": "bank_form", "503": "bank_form"}


def elements(root: Element, name: str) -> Iterator[Element]:
    """Descendants by local name, whatever their namespace."""
    return (element for element in root.iter() if element.tag.rpartition("}")[2] == name)


def read_tax_return(root: Element, source: str) -> Reading:
    head = {k: v for name in ("VetaD", "VetaP", "VetaS") for e in elements(root, name) for k, v in e.attrib.items()}
    if (decree := head.get("uv_vyhl", "500")) != "500":
        raise Refusal(_OTHER_DECREES.get(decree, "non_profit_form"))
    start, end = (
        next(iter(find_dates(text)), None)
        for text in (head.get("zdobd_od", ""), head.get("d_uv") or head.get("zdobd_do", ""))
    )
    if end and end.year < 2016:
        raise Refusal("tax_return_too_old")
    months = months_between(start, end) if start and end and start < end else 12
    unit = {"T": 1000, "M": 1_000_000}.get(head.get("uz_rad", "T"), 0)
    ends = (end, opening_day(end, months) if end else None)
    columns, problems = [], []
    for kind, (name, *attributes) in _TABLES.items():
        rows = {str(row.tax_return_number): row.id for row in form(NEW, kind).rows.values() if row.tax_return_number}
        for back, attribute in enumerate(attributes):
            figures, unplaced = {}, []
            for element in (each for each in elements(root, name) if each.get(attribute, "").strip()):
                number, text = element.get("c_radku", "").lstrip("0"), element.attrib[attribute]
                if (value := parse_number(text, decimal_mark=".")) is None:
                    problems.append(
                        Problem("cell_unreadable", ends[back], {"label": name, "line": number, "text": text[:30]})
                    )
                elif number in rows:
                    figures[rows[number]] = Figure(value, name, int(number))
                else:
                    unplaced.append(f"{name} {number[:9]}")
            if any(figure.value for figure in figures.values()):
                part = Part(kind, figures, source, NEW, unit, end or date.min, unplaced=tuple(unplaced))
                columns.append(
                    Column(
                        part, ends[back], 12 if back else months, 0 if end else back, is_stated=bool(start and not back)
                    )
                )
    if not columns:
        raise Refusal("tax_return_without_statements")
    if staff := parse_number(head.get("poc_zam", "")):
        columns.append(
            Column(Part(FIGURES, {"employees": Figure(staff, "VetaS")}, source, filed=end or date.min), end, months)
        )
    ico = head.get("rod_c", "")
    return Reading(
        source,
        tuple(columns),
        clean_name(head.get("zkrobchjm", "")) or None,
        ico.zfill(8) if ico.isdigit() and len(ico) <= 8 else None,  # a longer number is a person's birth number
        head.get("uv_mena", "CZK")[:3].upper(),
        tuple(problems),
    )
