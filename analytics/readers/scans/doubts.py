"""What a reading of a scan leaves in doubt, which decides whether a page is worth another look."""

from analytics.problems import Refusal
from analytics.readers.reading import Reading
from analytics.statements.layouts import ASSETS, INCOME, LIABILITIES, form
from analytics.statements.model import Part
from analytics.statements.sums import Sum, sums

MISREADINGS = (
    *("cell_unreadable", "trial_balance_unbalanced", "accounts_miss_result", "accounts_unmapped"),
    *("invoices_skipped", "invoice_total_differs"),
)


def _parts_on(reading: Reading, number: int) -> list[Part]:
    parts = (column.part for column in reading.columns)
    return [part for part in parts if any(figure.page == str(number) for figure in part.figures.values())]


def _open_sums(part: Part) -> list[Sum]:
    """The sums that fail with a figure in them that no other sum confirms. Any other is the accountant's own error."""
    failing = {row for row, _ in part.resolution.gaps}
    checks = (each for each in sums(form(part.layout, part.kind), part.figures) if each.row in failing)
    figures = part.figures
    return [
        each
        for each in checks
        if {*each.absent} - part.amounts.keys()
        or any(figures[row].value and row not in part.resolution.confirmed for row in each.terms)
    ]


def lacks_a_statement(reading: Reading) -> bool:
    return not {ASSETS, LIABILITIES, INCOME} <= {column.part.kind for column in reading.columns}


def lacks_rows(reading: Reading, number: int) -> bool:
    parts = _parts_on(reading, number)
    has_no_end = any(part.kind == INCOME and "net_income" not in part.amounts for part in parts)
    return lacks_a_statement(reading) or has_no_end or any(each.absent for part in parts for each in _open_sums(part))


def in_doubt(reading: Reading, number: int) -> bool:
    page = str(number)
    for part in _parts_on(reading, number):
        rows = {row for each in _open_sums(part) for row in (each.row, *each.terms)} | part.unconfirmed
        if any(part.figures[row].page == page for row in rows):
            return True
    first_page = min(int(figure.page) for figure in reading.columns[0].part.figures.values())
    return reading.unsaid in ("unit", "year") and number == first_page


def _doubts(reading: Reading | Refusal) -> int:
    if isinstance(reading, Refusal):
        return 1
    parts = [column.part for column in reading.columns]
    unconfirmed = sum(figure.how == "unconfirmed" for part in parts for figure in part.figures.values())
    missing = 3 - len({part.kind for part in parts} - {"cash_flow"})
    return (
        unconfirmed + missing + sum(len(part.resolution.gaps) for part in parts) + (reading.unsaid in ("unit", "year"))
    )


def merit(reading: Reading | Refusal) -> float:
    if isinstance(reading, Refusal):
        return float("-inf")
    return sum(len(column.part.resolution.confirmed) for column in reading.columns) - _doubts(reading)


def list_doubts(reading: Reading) -> int:
    totals = {c.part.amounts.get("total_assets") or c.part.amounts.get("total_capital") for c in reading.columns} - {
        None
    }
    return (len(totals) > 1) + sum(problem.code in MISREADINGS for problem in reading.problems)
