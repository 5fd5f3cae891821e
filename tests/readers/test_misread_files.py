"""Small files that each have a plausible wrong reading. Their right values are model-labelled."""

import pandas as pd
import pytest

from tests.support.firms import DATA

FILES = DATA / "files"
ROUTINE = {"maturity_assumed", "unit_assumed", "part_year", "statement_missing", "statutory_rate_outdated"}
BASE = {"total_assets": 2_400_000, "equity": 1_220_000, "sales": 5_000_000, "net_income": 400_000, "months": 12}
LIPKA = {"name": "Kovárna Lipka s.r.o.", "ico": "11111119"}
BY_ACCOUNT = {"total_assets": 4_100_000, "equity": 2_200_000, "liabilities": 1_900_000, "net_income": 50_000}


def arguments(line):
    return [FILES / word if (FILES / word).is_file() else word for word in line.split()]


def warnings(found):
    return {each["code"] for each in found["warnings"]} - ROUTINE


@pytest.mark.parametrize(
    ("line", "expected", "warned"),
    [
        ("tb-base.csv", BASE, ""),
        ("tb-q4.csv", BASE, "year_to_date"),
        ("tb-q4.csv --months 12", BASE, ""),
        ("tb-fy-at.csv --months 12", BASE, ""),
        ("tb-fy-at.csv", BASE, "length_assumed"),
        ("tb-vat.csv", BASE | {"current_ratio": 1600 / 680}, ""),
        ("tb-neg311.csv", {"trade_receivables": 0, "current_ratio": 1800 / 880}, ""),
        ("tb-closed710.csv", BASE, ""),
        ("tb-closed431.csv", BASE, ""),
        ("tb-closed710-small.csv", {"equity": 840_000, "net_income": 20_000}, ""),
        ("tb-sub000.csv", BASE, ""),
        ("tb-sub000-small.csv", BASE, ""),
        ("tb-own.csv", BASE, ""),
        ("tb-drcr.csv", {"cash": 20_000, "total_assets": 2_450_000, "short_term_debt": 730_000}, ""),
        ("doc-period-in-footer.csv", {"end": "2025-06-30", "months": 6, "sales": 4_800_000}, ""),
        ("doc-balance-by-account.csv", BY_ACCOUNT, ""),
        ("doc-income-by-account.csv", {"sales": 2_400_000, "net_income": 50_000, "total_assets": None}, ""),
        ("doc-balance-by-account.csv doc-income-by-account.csv", BY_ACCOUNT | {"sales": 2_400_000}, ""),
        ("doc-income-by-account-larger-profit.csv", {"sales": 2_400_000, "net_income": 350_000}, ""),
        (
            "doc-mid-month-column.csv",
            {"end": "2025-04-14", "months": 3.42, "sales": 2_400_000 * 12 / 3.42, "ends": ["2024-12-31", "2025-04-14"]},
            "",
        ),
        ("doc-ico-under-caption.csv", LIPKA, ""),
        ("doc-name-from-prose.pdf", LIPKA, ""),
        (
            "doc-name-from-prose.pdf doc-same-firm-earlier-year.pdf",
            {"ends": [f"{y}-12-31" for y in (2022, 2023, 2024)]},
            "",
        ),
        ("doc-cash-flow-after-income.pdf", {"depreciation": 300_000, "ebitda": 1_100_000}, ""),
        ("doc-changes-in-equity.pdf", {"equity": 2_200_000}, ""),
        ("st-4m.csv st-after4m.csv", {"sales_growth": 0}, ""),
        ("st-after4m.csv st-4m.csv", {"sales_growth": 0}, ""),
        ("st-one.csv st-half.csv", {"ends": ["2025-12-31", "2026-06-30"]}, ""),
        ("st-scaled-format.xlsx", {"total_assets": 8_000_000}, ""),
        ("st-scaled-format.xlsx --unit 1", {"total_assets": 8_000_000}, ""),
        ("st-hidden-sheet.xlsx", {"sales": 12_000_000, "net_income": 700_000}, "hidden_sheets_left_out"),
        ("st-serial.xlsx", {"end": "2025-12-31", "total_assets": 8_000_000, "sales": 12_000_000}, ""),
        ("st-serial.xlsx --year 2025", {"end": "2025-12-31", "sales": 12_000_000}, ""),
        ("tb-base.csv --months 6", {"sales": 10_000_000}, "option_overrules"),
        ("tb-base.csv --unit 1000", {"sales": 5_000_000_000}, "option_overrules"),
        ("tb-base.csv --year 2024", {"end": "2024-12-31"}, "option_overrules"),
        ("tb-base.csv --end 2025-09-30 --months 9", {"end": "2025-09-30", "months": 9}, "option_overrules"),
    ],
)
def test_statements(cli, line, expected, warned):
    found = cli("analyze", *arguments(line), "--json")
    latest = found["periods"][-1]
    facts = {**found["firm"], **latest, **latest["values"], "ends": [each["end"] for each in found["periods"]]}
    close = {name: pytest.approx(value) if isinstance(value, float) else value for name, value in expected.items()}
    assert {name: facts[name] for name in expected} == close
    assert warnings(found) == set(warned.split())


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("doc-ico-under-caption.csv doc-other-firm-ico-only.csv", "různým firmám"),
        ("st-one.csv doc-other-firm-ico-only.csv", "--one-firm"),
        ("doc-firm-per-row.csv", "screen"),
        ("doc-blank-template.csv", "nevyplněný"),
        ("tb-closedall.csv", "702 a 710"),
    ],
)
def test_refusals_name_their_cause(cli, line, cause):
    assert cause in cli("analyze", *arguments(line), status=2)


def test_the_user_may_vouch_for_files_that_share_nothing(cli):
    found = cli("analyze", *arguments("st-one.csv doc-other-firm-ico-only.csv --one-firm --json"))
    assert found["firm"] == {"name": "Sklárna Olše s.r.o.", "ico": "22222227"}


def test_a_lost_minus_is_repaired_and_nothing_else_is_queried(cli):
    found = cli("analyze", FILES / "doc-faint-minus.png", "--json")
    (warning,) = (each for each in found["warnings"] if each["code"] not in ROUTINE)
    assert warning["code"] == "repaired_figure" and "−175\u00a0000" in warning["message"]


@pytest.mark.parametrize(
    ("line", "total", "overdue", "warned"),
    [
        ("inv-status.csv", 50_000, 50_000, ""),
        ("inv-proforma.csv", 100_000, 100_000, ""),
        ("inv-vat.csv", 121_000, 121_000, ""),
        ("inv-eur-incell.csv", 50_000, 50_000, "invoices_without_rate"),
        ("inv-huf.csv", 112_500, 112_500, ""),
        ("inv-eur-rate.csv", 148_000, 148_000, ""),
        ("inv-credit.csv", 50_000, 0, ""),
        ("inv-two-sheets.xlsx", 180_000, 150_000, ""),
        ("inv-sep.csv inv-oct.csv", 180_000, 150_000, ""),
        ("inv-sep.csv inv-status.csv", 50_000, 50_000, "invoices_repeated"),
        ("inv-hidden-rows.xlsx", 50_000, 50_000, "invoices_hidden"),
        ("inv-usdates.csv", 240_000, 10_000, ""),
        ("inv-asof.csv --date 2025-12-31", 100_000, 100_000, ""),
        ("inv-asof.csv", 50_000, 50_000, ""),
        ("inv-dup.csv", 150_000, 150_000, "invoices_repeated"),
        ("inv-grouped.csv", 150_000, 150_000, ""),
    ],
)
def test_invoices(cli, line, total, overdue, warned):
    found = cli("receivables", "--date", "2026-11-16", *arguments(line), "--json")
    assert (found["total"], found["overdue"], warnings(found)) == (total, overdue, set(warned.split()))


def test_grouped_rows_belong_to_the_customer_above_them(cli):
    found = cli("receivables", FILES / "inv-grouped.csv", "--json")["customers"]
    assert found == [{"customer": "Pekárna Klas", "amount": 100_000}, {"customer": "Hotel Jasan", "amount": 50_000}]


@pytest.mark.parametrize("name", ["inv-status.csv", "inv-credit.csv"])
def test_no_one_is_reminded_of_nothing(cli, name):
    assert "--reminder" in cli(
        "receivables", FILES / name, "--date", "2026-11-16", "--reminder", "Pekárna Klas", status=2
    )


def test_a_reminder_is_in_the_invoices_currency(cli):
    letter = cli("receivables", FILES / "inv-eur-rate.csv", "--reminder", "Holz Linz", "--json")["reminder"]
    assert "Celkem 4 000 EUR" in letter.replace("\u00a0", " ") and "Kč" not in letter


def test_the_chat_says_what_it_used_and_what_it_left_out(chat):
    chat.send((FILES / "inv-status.csv").read_bytes())
    told = "\n".join(chat.transcript)
    assert "Použité sloupce: „Číslo“, „Odběratel“, „Splatnost“, „Celkem“, „Stav“." in told
    assert all(each in told for each in ("zaplacené (1): FV1", "stornované (1): FV3", "koncepty a nabídky (1): FV4"))
    assert [each.number for each in chat.firm.invoices] == ["FV2"]


def test_the_chat_keeps_a_stated_length_over_an_assumed_one(chat):
    chat.send((FILES / "st-4m.csv").read_bytes())
    chat.send((FILES / "st-after4m.csv").read_bytes())
    assert [period.months for period in chat.firm.statement.periods] == [4, 12]


def test_the_chat_asks_how_long_a_fiscal_period_is(chat):
    assert "Za kolik měsíců" in chat.send((FILES / "tb-fy-at.csv").read_bytes())
    chat.tap("12 měsíců")
    assert chat.firm.analysis({}).latest["sales"] == 5_000_000


def test_the_chat_asks_before_merging_files_that_share_nothing(chat):
    files = ((FILES / name).read_bytes() for name in ("st-one.csv", "doc-other-firm-ico-only.csv"))
    assert "Kam je mám uložit?" in chat.send(*files)


@pytest.mark.parametrize(
    ("name", "figure", "value"),
    [
        ("sc-points.csv", "roe", 0.175),
        ("sc-space.csv", "sales_growth", -0.5),
        ("sc-dup.csv", "sales_growth", float("nan")),
    ],
)
@pytest.mark.parametrize("title", ["", "Klienti, stav k 31. 12.\n\n"])
def test_screening(cli, tmp_path, name, figure, value, title):
    (table := tmp_path / "in.csv").write_bytes((title + (FILES / name).read_text("utf-8-sig")).encode("cp1250"))
    cli("screen", table, "-o", tmp_path / "out.csv", "--ids", figure)
    found = pd.read_csv(tmp_path / "out.csv").query("firm == 'Olše' and year == 2025")
    assert found[figure].tolist() == pytest.approx([value], nan_ok=True)


def test_a_firm_without_sales_gets_a_plan_that_does_not_pay_suppliers_early(cli):
    found = cli("plan", FILES / "st-zero.csv", "--target", "in05=3", "--json")
    assert [step["lever"] for step in found["steps"]] == ["cost-cut"] and not found["reached"]
