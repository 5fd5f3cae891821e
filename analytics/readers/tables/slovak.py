"""The full Slovak income statement, whose rows and sums differ from the Czech one's, placed on the Czech form."""

import re
from collections.abc import Sequence

from analytics.readers.tables.align import OWN_WORK, Placement
from analytics.readers.tables.lines import Line
from analytics.statements.layouts import INCOME, NEW, form
from analytics.text import fold

_ITS_OWN_SUBTOTAL = re.compile(r"(vynosy z|naklady na) (hospodarsk|financn)\w+ cinnost\w* spolu")
# In the order of trying. Rows with the same place are added up, and those with none only repeat others.
_PLACES = {
    "": rf"{_ITS_OWN_SUBTOTAL.pattern}|cisty obrat|pridana hodnota|prepojen|podielovej ucasti|ostatne (vynosove"
    rf"|nakladove) uroky"
    r"|ostatne vynosy z (cennych|kratkodob)",
    "goods_sales": "trzby z predaja tovaru",
    "product_sales": "trzby z predaja (vlastnych|sluzieb)",
    "inventory_change": "zmeny? stavu",
    "capitalisation": "aktivacia",
    "fixed_asset_sales": "trzby z predaja dlhodob",
    "sundry_revenues": "ostatne vynosy z hospodarskej",
    "cost_of_goods": "naklady vynalozene",
    "materials": "spotreba materialu",
    "inventory_adjustments": "opravne polozky k zasob",
    "services": "sluzby",
    "personnel_costs": "osobne naklady",
    "wages": "mzdove naklady|odmeny clenom",
    "insurance_costs": "socialne poistenie",
    "other_personnel": "socialne naklady",
    "taxes_and_fees": "dane a poplatky",
    "depreciation": "odpisy a opravne",
    "permanent_adjustments": "odpisy dlhodob",
    "temporary_adjustments": "opravne polozky k dlhodob",
    "fixed_assets_sold": "zostatkova cena",
    "receivable_adjustments": "opravne polozky k pohlad",
    "sundry_costs": "ostatne naklady na hospodarsku",
    "operating_result": "vysledok hospodarenia z hospodarskej",
    "investment_income": "vynosy z dlhodobeho financ",
    "interest_income": "vynosove uroky",
    "other_financial_revenues": "trzby z predaja cennych|vynosy z kratkodob|kurzove zisky|vynosy z precen"
    "|ostatne vynosy z financ",
    "shares_sold": "predane cenne papiere",
    "financial_adjustments": "opravne polozky k financ",
    "interest_expense": "nakladove uroky",
    "other_financial_costs": "naklady na kratkodob|kurzove straty|naklady na precen|ostatne naklady na financ",
    "financial_result": "vysledok hospodarenia z financ",
    "ebt": "pred zdanenim",
    "current_tax": "splatna",
    "deferred_tax": "odlozena",
    "income_tax": "dan z prijmov",
    "profit_transfer": "prevod podielov",
    "net_income": "po zdaneni",
}


def place_slovak(lines: Sequence[Line]) -> Placement | None:
    """None for any other table. The Slovak form counts the firm's own work among revenues, so its sign is turned."""
    labels = [fold(line.label) for line in lines]
    if not any(map(_ITS_OWN_SUBTOTAL.search, labels)):
        return None
    found = {
        at: next((row for row, pattern in _PLACES.items() if re.search(pattern, label)), None)
        for at, label in enumerate(labels)
    }
    rows = {at: row for at, row in found.items() if row}
    repeats = frozenset(at for at, row in found.items() if row == "")
    return Placement(form(NEW, INCOME), rows, len(rows), frozenset(OWN_WORK), repeats) if rows else None
