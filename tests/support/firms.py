"""The sample firms, and constructed ones."""

import random
from datetime import date
from functools import cache
from pathlib import Path

from analytics.analysis import Analysis
from analytics.indicators.settings import Settings
from analytics.readers.files import read_uploads
from analytics.readers.reading import Upload
from analytics.readers.settling import one_firm
from analytics.statements.layouts import ASSETS, FIGURES, INCOME, LIABILITIES, NEW, form
from analytics.statements.model import Figure, Part, Period, Statement
from analytics.whatif.lever import Books

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"


def sample_paths(firm):
    return sorted((ROOT / "examples").glob(f"{firm}-*.tsv"))


def sample_text(firm):
    return sample_paths(firm)[0].read_text("utf-8")


def typical_text(firm):
    return (DATA / "firms" / f"{firm}.tsv").read_text("utf-8")


def read(*files):
    """Each file is bytes or text."""
    uploads = [Upload(f"file{n}", data.encode() if isinstance(data, str) else data) for n, data in enumerate(files)]
    return read_uploads(uploads)


def statement_of(*files):
    batch = read(*files)
    assert not batch.refusals, [(name, why.code, why.details) for name, why in batch.refusals]
    return one_firm(batch.readings)


@cache
def sample(firm):
    return statement_of(*(path.read_bytes() for path in sample_paths(firm)))


def analysed(firm, **variants):
    return Analysis(sample(firm), Settings(variants))


def books_of(firm):
    return Books(analysed(firm).latest)


def xy_years(*years):
    """XY's file with only some of its years."""
    keep = [0, *(year - 2005 for year in years)]
    rows = (line.split("\t") for line in sample_text("xy").splitlines())
    return "\n".join("\t".join(cells[at] for at in keep) if len(cells) > 1 else cells[0] for cells in rows)


# A firm with nothing wrong, in thousands.
HEALTHY = {
    **{"total_assets": 10_000, "fixed_assets": 4500, "current_assets": 5500, "inventories": 1500, "cash": 1500},
    **{"trade_receivables": 2000, "short_term_receivables": 2500, "equity": 5500, "share_capital": 200},
    **{"profit_funds": 0, "prior_years_result": 4000, "liabilities": 4500, "provisions": 0, "long_term_debt": 1700},
    **{"short_term_debt": 2800, "trade_payables": 2100, "long_term_loans": 1700, "short_term_loans": 300},
    **{"sales": 20_000, "revenues": 20_000, "output": 20_000, "consumption": 13_000, "personnel_costs": 4800},
    **{"depreciation": 500, "operating_result": 1700, "interest_expense": 100, "income_tax": 300, "net_income": 1300},
    **{"asset_sale_result": 0, "extraordinary_result": 0},
}


def typed(*years, name="Zkouška s.r.o.", last=2024, unit=1000):
    """A statement of line items, one mapping for each year; None leaves an item unknown."""
    periods = []
    for year, items in enumerate(years, last - len(years) + 1):
        figures = {item: Figure(value, how="typed") for item, value in items.items() if value is not None}
        periods.append(Period(date(year, 12, 31), 12, {FIGURES: Part(FIGURES, figures, unit=unit)}))
    return Statement(name, periods=tuple(periods))


def add_up(shape, leaves):
    values = {}

    def total(row):
        terms = [term for term in shape.terms[row] if not (term.optional and not shape.terms[term.id])]
        values[row] = sum(term.sign * total(term.id) for term in terms) if terms else leaves.get(row, 0)
        return values[row]

    for row in shape.rows.values():
        if row.parent is None:
            total(row.id)
    return values


def random_rows(seed, layout=NEW):
    """One year's rows by statement, in whole thousands, with every sum holding."""
    rng = random.Random(seed)
    size = 10 ** rng.uniform(2.5, 5.5)
    needed = {
        "product_sales",
        "materials",
        "wages",
        "bank_accounts",
        "trade_receivables",
        "trade_payables",
        "equipment",
    }
    needed |= {"issued.share_capital"}

    def leaves(kind):
        shape = form(layout, kind)
        rows = (
            r for r in shape.rows.values() if r.parent and not r.optional and all(t.optional for t in shape.terms[r.id])
        )
        return {
            row.id: round(size * rng.uniform(0.3, 1) * (1 if row.id in needed else rng.choice((0.01, 0.1, 0.2))))
            for row in rows
            if row.id in needed
            or (rng.random() < 0.3 and not row.id.startswith("inner.") and row.id != "profit_transfer")
        }

    flows = leaves(INCOME)
    flows["product_sales"] = round(size * rng.uniform(1.5, 3.5))
    flows |= {"capitalisation": -flows.get("capitalisation", 0)} if layout == NEW else {}
    income = add_up(form(layout, INCOME), flows)
    if layout != NEW:
        income["ebt"] = income["net_income"] + income["income_tax"] + income["extraordinary_tax"]
    assets = add_up(form(layout, ASSETS), leaves(ASSETS))
    sources = {**leaves(LIABILITIES), "current_result": income["net_income"], "retained_profit": 0}
    sources["retained_profit"] = assets["total_assets"] - add_up(form(layout, LIABILITIES), sources)["total_capital"]
    return {ASSETS: assets, LIABILITIES: add_up(form(layout, LIABILITIES), sources), INCOME: income}


def statement_from(years, layout=NEW, last=2024, unit=1000):
    periods = (
        Period(
            date(year, 12, 31),
            parts={
                kind: Part(
                    kind,
                    {row: Figure(v) for row, v in rows.items() if not form(layout, kind).rows[row].optional},
                    layout=layout,
                    unit=unit,
                )
                for kind, rows in statements.items()
            },
        )
        for year, statements in enumerate(years, last - len(years) + 1)
    )
    return Statement("Zkouška s.r.o.", periods=tuple(periods))


def random_statement(seed, years=3, unit=1000):
    return statement_from([random_rows(100 * seed + year) for year in range(years)], unit=unit)
