"""Generated trial balances and lists of invoices are read rightly in every format."""

import pytest

from analytics.analysis import Analysis
from analytics.invoices.ageing import from_invoices
from analytics.invoices.ledger import joined, ledger_on
from tests.support import ledgers, writers
from tests.support.firms import read, statement_of

ROUTINE = {"maturity_assumed", "unit_assumed", "part_year", "year_to_date", "statement_missing", "scanned_accounts"}


def as_table(generated, seed):
    return (writers.as_text, writers.as_xlsx, writers.as_text, writers.as_xls)[seed % 4]([generated.sheet])


def assert_books(generated, data):
    analysis = Analysis(statement_of(data))
    period, amounts = analysis.latest.period, analysis.latest.items.amounts
    found = {name: amounts.get(name) for name in generated.expected} | {"end": period.end, "months": period.months}
    assert found == generated.expected
    assert {each.code for each in analysis.problems} <= ROUTINE
    return analysis.statement


def owed_in(data):
    (reading,) = read(data).readings
    assert {each.code for each in reading.problems} <= {"scanned_invoices"}
    invoices, _ = joined([reading.invoices])
    return {
        name: float(amount)
        for name, amount in from_invoices(ledger_on(invoices, ledgers.DAY).owed, ledgers.DAY).customers
    }


@pytest.mark.parametrize("seed", range(60))
def test_trial_balance(seed):
    firm = assert_books(generated := ledgers.trial_balance(seed), as_table(generated, seed))
    assert (firm.name, firm.ico) == (ledgers.FIRM, ledgers.ICO)


@pytest.mark.parametrize("seed", range(12))
def test_trial_balance_as_a_pdf(seed):
    generated = ledgers.trial_balance(seed, as_text=True)
    assert assert_books(generated, writers.as_listing(generated, seed)).name == ledgers.FIRM


@pytest.mark.parametrize("seed", range(30))
def test_a_trial_balance_that_lost_an_account_is_never_taken_in_silence(seed):
    generated = ledgers.trial_balance(seed)
    rows = [row for row in generated.sheet if not str(row[0]).startswith("321")]
    batch = read(data := writers.as_text([rows]))
    if rows != generated.sheet and not batch.refusals:
        assert "sides_differ" in {each.code for each in Analysis(statement_of(data)).problems}
    else:
        assert [why.code for _, why in batch.refusals] == ["trial_balance_unbalanced"] * (rows != generated.sheet)


@pytest.mark.parametrize("seed", range(60))
def test_invoices(seed):
    generated = ledgers.invoice_list(seed)
    assert owed_in(as_table(generated, seed)) == pytest.approx(generated.expected, abs=0.05)


@pytest.mark.parametrize("seed", range(12))
def test_invoices_as_a_pdf(seed):
    generated = ledgers.invoice_list(seed, as_text=True)
    assert owed_in(writers.as_listing(generated, seed)) == pytest.approx(generated.expected, abs=0.05)


def test_a_scanned_trial_balance():
    generated = ledgers.trial_balance(3, as_text=True)
    assert_books(generated, writers.as_scan(writers.as_listing(generated)))


def test_a_scanned_list_of_invoices():
    generated = ledgers.invoice_list(3, as_text=True)
    assert sum(owed_in(writers.as_scan(writers.as_listing(generated))).values()) == pytest.approx(
        sum(generated.expected.values())
    )
