"""The product after its tables of rates have ended, and the operator's rows that extend them."""

from datetime import datetime

import pytest
import time_machine

from bot.environment.clock import PRAGUE
from tests.support.chat import Chat
from tests.support.firms import sample_paths
from tests.support.key_figures import SAFE_YEAR, summary_table


@pytest.fixture(params=[2027, 2030])
def year(request, monkeypatch):
    monkeypatch.setenv("ROZVAHA_LANG", "en")
    with time_machine.travel(datetime(request.param, 3, 1, 12, tzinfo=PRAGUE)):
        yield request.param


@pytest.fixture
def owner(home, year):
    chat = Chat(home, language="en")
    chat.now = datetime(year, 3, 1, 12, tzinfo=PRAGUE).timestamp()
    return chat


@pytest.fixture
def invoices(tmp_path, year):
    (path := tmp_path / "invoices.csv").write_text(f"Číslo;Odběratel;Splatnost;Částka\n1;Alfa;30.1.{year};365 000\n")
    return path


def extend(home, table, text):
    (home / "reference").mkdir(parents=True, exist_ok=True)
    (home / "reference" / f"{table}.csv").write_text(text, "utf-8")


def test_receivables_take_the_last_known_rate_and_name_its_date(cli, invoices):
    text = cli("receivables", invoices).replace("\u00a0", " ")
    assert "CZK 3,525 in statutory interest and CZK 1,200 in flat costs" in text and "16 Oct 2026" in text
    document = cli("receivables", invoices, "--json")
    assert [(c["rate"], c["costs"], c["rate_estimated"]) for c in document["claims"]] == [(0.1175, 1200, True)]
    assert [(w["code"], w["as_of"]) for w in document["warnings"]] == [("statutory_rate_outdated", "2026-10-16")]
    reminder = cli("receivables", invoices, "--reminder", "Alfa")
    assert "reserve the right" in reminder and "3,525" not in reminder


def test_the_chat_estimates_late_interest_and_takes_the_owners_rate(owner):
    owner.say("/whatif")
    owner.tap("Late-payment interest")
    assert "16 Oct 2026" in (text := owner.say("365000", "30")) and "CZK 3,525" in text
    owner.tap("Change", "yearly rate")
    assert "CZK 3,600" in (text := owner.say("12 %")) and "16 Oct 2026" not in text


def test_a_delay_older_than_the_decree_asks_for_the_rate(chat):
    chat.say("/whatif")
    chat.tap("Úrok z prodlení")
    asked = chat.say("36500", "6000")
    assert "roční sazba?" in asked and "--rate" not in asked
    assert "70 500 Kč" in chat.say("11.75 %")


def test_flat_costs_do_not_depend_on_the_rate(cli, tmp_path):
    (path := tmp_path / "old.csv").write_text("Číslo;Odběratel;Splatnost;Částka\n1;Alfa;30.9.2013;5000\n")
    text = cli("receivables", path, "--date", "2014-06-01").replace("\u00a0", " ")
    assert "můžete žádat 1 200 Kč" in text and " 0 Kč a" not in text


def test_the_main_paths_work_and_say_what_they_assume(owner, cli, tmp_path, year, invoices):
    (path := tmp_path / "firm.csv").write_text(summary_table(year, SAFE_YEAR), "utf-8")
    assert "safe zone" in owner.send(path.read_text())
    loan = owner.say("what if I borrow 500k?")
    assert "3.75%, last confirmed on 16 Oct 2026" in loan and "21% of 2026" in loan
    assert "16 Oct 2026" in owner.send(invoices.read_text()) and "16 Oct 2026" in owner.tap("Overdue")
    assert "2025" in cli("analyze", path, "--json")["periods"][-1]["notes"]["risk_free_rate"]
    codes = [each["code"] for each in cli("whatif", "loan", path, "--json")["warnings"]]
    assert codes == ["period_not_over", "repo_rates_outdated", "corporate_tax_outdated"]
    assert "16 Oct 2026" in cli("whatif", "compare", path) and "21% of 2026" in cli("whatif", "stress", path)
    assert "16 Oct 2026" in cli("analyze", *sample_paths("prefa"))
    assert cli("plan", *sample_paths("prefa"), "--target", "current_ratio=1.5", "--json")["reached"]
    cli("report", path, "-o", report := tmp_path / "report.xlsx")
    assert report.read_bytes().startswith(b"PK")


def test_the_operator_extends_every_table(cli, home, tmp_path, year, invoices):
    extend(home, "repo_rates", f"\ufeffvalid_from;percent\r\n6.11.2026;4,00\r\n{year}-03-01;5,5\r\n{year}-09-01;9\r\n")
    extend(home, "corporate_tax", f"year,percent\n{year},23\n")
    extend(home, "bond_yields", f"{year},4.5\n")
    (path := tmp_path / "firm.csv").write_text(summary_table(year, SAFE_YEAR), "utf-8")
    claimed = cli("receivables", invoices, "--json")
    assert (claimed["claims"][0]["rate"], claimed["warnings"]) == (0.12, [])
    loan = cli("whatif", "loan", path, "--amount", 100_000, "--json")
    assert (loan["result"]["annual_cost"], loan["result"]["profit_effect"]) == (8000, -6160)
    assert [each["code"] for each in loan["warnings"]] == ["period_not_over"]
    latest = cli("analyze", path, "--json")["periods"][-1]
    assert latest["values"]["risk_free_rate"] == 0.045 and "risk_free_rate" not in latest["notes"]


@pytest.mark.parametrize("row", ["2027-13-01,4", "2027-01-01,400", "2027-01-01", "2027,4", "2027-01-01,four"])
def test_a_bad_row_is_named(cli, home, row):
    extend(home, "repo_rates", f"valid_from,percent\n{row}\n")
    assert "repo_rates.csv, řádek 2" in cli("whatif", "loan", "--amount", 1000, status=2)
