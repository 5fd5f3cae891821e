"""Generated trial balances and lists of invoices are read rightly in every format."""

import pytest

from analytics.analysis import Analysis
from analytics.invoices.ageing import from_invoices
from analytics.invoices.ledger import joined, ledger_on
from tests.support import ledgers, writers
from tests.support.firms import DATA, read, statement_of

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


@pytest.mark.parametrize(
    "headings", ["Stav k 1.10.;Obrat MD;Obrat Dal;Zůstatek (od počátku roku)", "Stav;Obrat MD;Obrat Dal;Nově"]
)
def test_the_opening_balance_is_never_taken_for_the_closing_one(headings):
    books = (DATA / "files" / "tb-q4.csv").read_text("utf-8-sig")
    found = Analysis(statement_of(books.replace("Počáteční stav;Obrat MD;Obrat Dal;Konečný stav", headings))).latest
    assert (found["sales"], found["cash"]) == (5_000_000, 400_000)


@pytest.mark.parametrize("closing", [True, False])
def test_the_turnover_of_one_month_is_not_added_to_the_years_opening(closing):
    rows = [
        "Účet;Název;Stav k 1.1.;Obrat za měsíc MD;Dal;Obrat od počátku roku MD;Dal;Zůstatek konečný",
        "221000;Banka;100000;50000;10000;900000;400000;600000",
        "321000;Dodavatelé;0;0;0;30000;0;30000",
        "411000;Základní kapitál;-100000;0;0;0;0;-100000",
        "518000;Služby;0;10000;0;370000;0;370000",
        "602000;Tržby;0;0;50000;0;900000;-900000",
    ]
    table = "\n".join(row if closing else row.rpartition(";")[0] for row in rows)
    found = Analysis(statement_of(f"Obratová předvaha 1.1.2025 - 31.12.2025\n{table}")).latest
    assert (found["sales"], found["cash"]) == (900_000, 600_000)


def test_a_row_of_marked_balances_is_no_heading():
    rows = [
        "Obratová předvaha 1.1.2025 - 31.12.2025",
        "Účet;Název;Počátek;Obrat MD;Obrat D;Zůstatek",
        "021000;Stavby;700 000,00 MD;;;700 000,00 MD",
        "221000;Banka;;900 000,00;400 000,00;500 000,00 MD",
        "411000;Základní kapitál;700 000,00 D;;;700 000,00 D",
        "518000;Služby;;400 000,00;;400 000,00 MD",
        "602000;Tržby;;;900 000,00;900 000,00 D",
    ]
    assert Analysis(statement_of("\n".join(rows))).latest["total_assets"] == 1_200_000


def test_the_account_may_stand_after_its_amounts():
    books = (DATA / "files" / "tb-base.csv").read_text("utf-8-sig")
    turned = "\n".join(";".join(reversed(line.split(";"))) for line in books.splitlines())
    assert Analysis(statement_of(turned)).latest.values() == Analysis(statement_of(books)).latest.values()


STOCKS = [["221", "Banka", 900.0, 0.0], ["321", "Dodavatelé", 0.0, 100.0], ["411", "Kapitál", 0.0, 200.0]]
FLOWS = [["501", "Materiál", 100.0, 0.0], ["518", "Služby", 200.0, 0.0], ["602", "Tržby", 0.0, 900.0]]


def sheet(accounts, year=2025, headings=("Účet", "Název", "MD", "Dal")):
    return [[f"Obratová předvaha 1.1.{year} - 31.12.{year}"], list(headings), *accounts]


@pytest.mark.parametrize(
    "sheets", [[sheet(STOCKS), sheet(FLOWS)], [sheet(STOCKS + FLOWS, headings=("Číslo", "Název účtu", "MD", "Dal"))]]
)
def test_books_on_two_sheets_or_under_a_bare_number(sheets):
    found = Analysis(statement_of(writers.as_xlsx(sheets))).latest
    assert (found["total_assets"], found["equity"], found["net_income"]) == (900, 800, 600)


def test_sheets_of_different_years_are_not_joined():
    (reading,) = read(writers.as_xlsx([sheet(STOCKS, 2024), sheet(FLOWS)])).readings
    assert [(each.part.kind, each.end.year) for each in reading.columns] == [("income", 2025)]
    assert "sheet_unreadable" in {each.code for each in reading.problems}


def test_a_period_in_columns_whose_headings_run_together():
    rows = [["2025-01-01", "2025-05-31", *each] for each in STOCKS + FLOWS]
    period = statement_of(writers.as_text([[["DatumOd", "DatumDo", "Ucet", "Nazev", "MD", "Dal"], *rows]])).periods[-1]
    assert (str(period.end), period.months) == ("2025-05-31", 5)


@pytest.mark.parametrize("balances", [("PocStav", "KonStav"), ("A", "B")])
def test_turnovers_are_no_balances_when_the_capital_did_not_move(balances):
    rows = [
        "221;Banka;200;900;300;800",
        "411;Kapitál;-200;0;0;-200",
        "518;Služby;0;300;0;300",
        "602;Tržby;0;0;900;-900",
    ]
    text = "\n".join(["Předvaha 1.1.2025 - 31.12.2025", "Ucet;Nazev;{};ObratMD;ObratDal;{}".format(*balances), *rows])
    if balances == ("A", "B"):
        assert [why.code for _, why in read(text).refusals] == ["trial_balance_no_balances"]
    else:
        assert Analysis(statement_of(text)).latest["cash"] == 800


def test_books_of_a_firm_founded_within_the_year_are_asked_their_length():
    rows = [["Předvaha k 31.12.2025"], ["Datum vzniku: 1.6.2025"], ["Účet", "Název", "MD", "Dal"], *STOCKS, *FLOWS]
    (reading,) = read(writers.as_text([rows])).readings
    assert (reading.unsaid, reading.likely_months) == ("months", 7)


def test_a_period_after_the_word_for_printing_is_no_day_of_printing():
    rows = [["Předvaha", "Rok: 2025"], ["Tisk všech záznamů, 01.01.2025 - 31.12.2025"], *sheet(STOCKS + FLOWS)[1:]]
    period = statement_of(writers.as_text([rows])).periods[-1]
    assert (str(period.end), period.months) == ("2025-12-31", 12)


def general_ledger(*, lines, is_signed=True):
    moves = {"221": (200, [900, -300]), "411": (-200, []), "518": (0, [100, 200]), "602": (0, [-400, -500])}
    text = ["Hlavní kniha 1.1.2025 - 31.12.2025", "Účet;Popis;Má dáti;Dal;Zůstatek"]
    shown = int if is_signed else abs
    for code, (balance, amounts) in moves.items():
        text += [f"{code};Název;;;", f";Počáteční stav;;;{shown(balance)}"]
        for month, amount in enumerate(amounts, 1):
            balance += amount
            figures = f"{max(amount, 0)};{max(-amount, 0)};{shown(balance)}"
            text += [f";{label} {month};{figures}" for label in ("Doklad", "Celkem za měsíc") if label in lines]
        turnover = f"{sum(max(each, 0) for each in amounts)};{sum(max(-each, 0) for each in amounts)}"
        text += [f";Obraty celkem;{turnover};", f";Konečný zůstatek;;;{shown(balance)}"]
    return "\n".join(text)


@pytest.mark.parametrize("is_signed", [True, False])
@pytest.mark.parametrize("lines", [(), ("Doklad",), ("Doklad", "Celkem za měsíc"), ("Celkem za měsíc",)])
def test_a_general_ledger_in_blocks_by_account(lines, is_signed):
    found = Analysis(statement_of(general_ledger(lines=lines, is_signed=is_signed))).latest
    assert (found["cash"], found["equity"], found["sales"], found["net_income"]) == (800, 800, 900, 600)


@pytest.mark.parametrize("lost", [";Doklad 1;900;0;1100\n", ";Doklad 2;0;300;800\n"])
def test_a_general_ledger_that_lost_a_line_is_refused(lost):
    text = general_ledger(lines=("Doklad",)).replace(lost, "")
    assert [why.code for _, why in read(text).refusals] == ["ledger_unreadable"]
