"""A sole trader's tax return (DPFDP7). Only the figures of the business are kept, and nothing about the person."""

from collections.abc import Mapping
from datetime import date
from xml.etree.ElementTree import Element

from analytics.problems import Problem, Refusal
from analytics.readers.reading import Column, Reading
from analytics.readers.tax_return import elements
from analytics.statements.layouts import FIGURES
from analytics.statements.model import Figure, Part
from analytics.statements.personal import trade_figures
from analytics.text import parse_number

# Table D, by the number that ends its attributes.
_TABLE_D = {
    "tangible_assets": ("02",),
    "cash": ("05a", "06"),
    "inventories": ("03",),
    "trade_receivables": ("04",),
    "liabilities": ("10", "11"),
}


def read_personal_return(root: Element, source: str) -> Reading:
    said = {
        k: v for name in ("VetaD", "VetaT", "VetaU") for each in elements(root, name) for k, v in each.attrib.items()
    }
    if (income := _amount(said, "kc_prij7")) is None or not said.get("rok", "").isdecimal():
        raise Refusal("personal_return_without_trade")
    is_flat_rate = said.get("vyd7proc") == "A"  # such expenses are no real costs
    figures = trade_figures(
        income,
        None if is_flat_rate else _amount(said, "kc_vyd7"),
        _amount(said, "kc_odpcelk"),
        _amount(said, "kc_dpfmz18"),
    )
    if any(name.startswith("kc_z_dpfmz") for name in said):  # in a table that is filled in, a blank is nil
        for item, rows in _TABLE_D.items():
            figures[item] = sum(_amount(said, f"kc_z_dpfmz{row}") or 0 for row in rows)
    end, months = date(int(said["rok"]), 12, 31), _amount(said, "m_podnik") or 12
    part = Part(FIGURES, {item: Figure(value, "DPFDP") for item, value in figures.items()}, source, filed=end)
    problems = (Problem("flat_rate_expenses", end),) if is_flat_rate else ()
    return Reading(
        source, (Column(part, end, min(max(months, 1), 12), is_stated=True),), problems=problems, is_personal=True
    )


def _amount(said: Mapping[str, str], name: str) -> float | None:
    if not said.get(name, "").strip():
        return None
    if (value := parse_number(said[name], decimal_mark=".")) is None:
        raise Refusal("cell_unreadable", label=name, line=1, text=said[name][:30])
    return value
