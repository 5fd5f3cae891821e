"""One year of the plan, as formulas and postings. The same trees compute it and write its workbook.

A row may use the rows above it, and any row of the year before.
"""

from collections.abc import Iterable
from typing import NamedTuple

from analytics.indicators.formula import Formula, Item, Previous, larger, smaller

ASSETS = ("fixed_assets", "inventories", "receivables", "other_assets", "cash")
SOURCES = ("equity", "long_loans", "short_loans", "financing", "payables", "other_liabilities")
INCOMES = ("sales", "other_revenues")
COSTS = ("consumption", "personnel", "other_costs", "depreciation", "interest", "tax")
# The accounts of whatif/postings.py that share a line here. Every other one has a line of its own name.
_LINE_OF = {
    **dict.fromkeys(("retentions", "other_receivables"), "other_assets"),
    **dict.fromkeys(("other_payables", "long_payables", "long_owner_loans", "short_owner_loans"), "other_liabilities"),
    **{"accruals": "other_liabilities", "financial_assets": "fixed_assets", "capital": "equity", "retained": "equity"},
}


class Entry(NamedTuple):
    debit: str
    credit: str
    amount: Item


ROWS: dict[str, Formula] = {}
JOURNAL: list[Entry] = []


def line_of(account: str) -> tuple[str, int]:
    """An account's line, and the sign with which a debit moves it."""
    line = _LINE_OF.get(account, account)
    return line, 1 if line in (*ASSETS, *COSTS) else -1


def _row(name: str, formula: Formula) -> Item:
    ROWS[name] = formula
    return Item(name)


def _post(name: str, debit: str, credit: str, formula: Formula) -> Item:
    JOURNAL.append(Entry(debit, credit, _row(name, formula)))
    return Item(name)


def _driver(name: str) -> Item:
    return Item(f"driver.{name}")


def _before(name: str) -> Formula:
    return Previous(Item(name))


def _sum(terms: Iterable[tuple[int, Formula]]) -> Formula:
    (_, total), *rest = terms
    for sign, term in rest:
        total = total + term if sign > 0 else total - term
    return total


def _so_far(line: str) -> Formula:
    """The line after the entries above, and after what scenarios add."""
    terms: list[tuple[int, Formula]] = [(1, _before(line))] if line in (*ASSETS, *SOURCES) else []
    terms.append((1, Item(f"added.{line}")))
    for debit, credit, amount in JOURNAL:
        sides = ((line_of(debit), 1), (line_of(credit), -1))
        terms += [(sign * side, amount) for (own, sign), side in sides if own == line]
    return _sum(terms)


def _rise(name: str) -> Formula:
    return Item(name) - _before(name)


# Trading, before any scenario
sold = _post("sold", "cash", "sales", _before("sold") * (_driver("growth") + 1))
bought = _post("bought", "consumption", "cash", sold * (1 - _driver("margin")))
paid_to_staff = _post("paid_to_staff", "personnel", "cash", _before("paid_to_staff") * (_driver("wage_growth") + 1))
_post("other_received", "cash", "other_revenues", sold * _driver("other_income"))
_post("other_paid", "other_costs", "cash", sold * _driver("other_costs"))

_year_days = Item("given.year_days")
_cost_of_sales = bought * Item("given.purchases_in_stock") + paid_to_staff * Item("given.wages_in_stock")
_row("in_stock", _cost_of_sales * _driver("stock_days") / _year_days)
_row("owed_by_customers", sold * _driver("customer_days") / _year_days)
_row("owed_to_suppliers", bought * _driver("supplier_days") / _year_days)
_post("more_stock", "inventories", "cash", _rise("in_stock"))
_post("more_receivables", "receivables", "cash", _rise("owed_by_customers"))
_post("more_payables", "cash", "payables", _rise("owed_to_suppliers"))

invested = _post("invested", "fixed_assets", "cash", _driver("investment"))
_wear = smaller(_before("depreciable") * _driver("depreciation_rate"), _before("depreciable") + invested)
written_off = _post("written_off", "depreciation", "fixed_assets", _wear)
_row("depreciable", _before("depreciable") + invested - written_off)

borrowed = _post("borrowed", "cash", "long_loans", _driver("new_loans"))
_outstanding = _before("term_loans") + borrowed - Item("added.repaid_early")
repaid = _post("repaid", "long_loans", "cash", larger(smaller(_driver("instalments"), _outstanding), 0))
term_loans = _row("term_loans", _before("term_loans") + borrowed - repaid)
_mean_loans = (_before("term_loans") + term_loans) / 2 + Item("given.revolving_loans")
_post("loan_interest", "interest", "cash", _mean_loans * _driver("interest_rate") + Item("given.other_interest"))

# The gap's interest is on a first estimate of it, which keeps the workbook free of circular references.
_first_interest = _before("financing") * _driver("financing_rate")
_first_profit = _sum([*((1, _so_far(each)) for each in INCOMES), *((-1, _so_far(each)) for each in COSTS[:-1])])
_first_tax = larger(_first_profit - _first_interest - _before("losses"), 0) * _driver("tax_rate")
_kept_back = _driver("minimum_cash") + _before("financing")
first_gap = _row("first_gap", larger(_kept_back + _first_interest + _first_tax - _so_far("cash"), 0))
_post("financing_interest", "interest", "cash", (_before("financing") + first_gap) / 2 * _driver("financing_rate"))

# The income statement
sales, other_revenues, consumption, personnel, other_costs = (
    _row(line, _so_far(line)) for line in (*INCOMES, *COSTS[:3])
)
ebitda = _row("ebitda", sales + other_revenues - consumption - personnel - other_costs)
depreciation, interest = (_row(line, _so_far(line)) for line in ("depreciation", "interest"))
ebt = _row("ebt", ebitda - depreciation - interest)
_row("losses", larger(_before("losses") - ebt, 0))
_post("tax_paid", "tax", "cash", larger(ebt - _before("losses"), 0) * _driver("tax_rate"))
net_income = _row("net_income", ebt - _row("tax", _so_far("tax")))

# Nothing is borrowed in order to be paid out.
spare = _row("spare", _so_far("cash") - _kept_back)
_lawful = _before("equity") - Item("given.undistributable")
_post(
    "paid_out",
    "retained",
    "cash",
    larger(smaller(smaller(_before("net_income") * _driver("payout"), spare), _lawful), 0),
)
_post("drawn", "cash", "financing", larger(0 - spare, 0) - _before("financing"))

# The balance sheet
_row("total_assets", _sum([(1, _row(line, _so_far(line))) for line in ASSETS]))
_equity = _row("equity", _so_far("equity") + net_income)
_row("total_sources", _sum([(1, _equity), *((1, _row(line, _so_far(line))) for line in SOURCES[1:])]))

# The cash flow
_tied_up = _rise("inventories") + _rise("receivables") + _rise("other_assets")
operating = _row("operating", net_income + depreciation - _tied_up + _rise("payables") + _rise("other_liabilities"))
investing = _row("investing", 0 - _rise("fixed_assets") - depreciation)
_from_lenders = _rise("long_loans") + _rise("short_loans") + _rise("financing")
_row("cash_flow", operating + investing + _row("from_financing", _from_lenders + _rise("equity") - net_income))

STATEMENTS = {
    "income": (*INCOMES, *COSTS[:3], "ebitda", "depreciation", "interest", "ebt", "tax", "net_income"),
    "balance": (*ASSETS, "total_assets", *SOURCES, "total_sources"),
    "cash_flow": ("operating", "investing", "from_financing", "cash_flow"),
}
