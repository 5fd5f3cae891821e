"""The cash forecast, as an owner meets it."""

import io
import json

import openpyxl
import pytest

from tests.support.bank import ISDOC, export, invoice_list, row, workshop
from tests.support.chat import Chat
from tests.support.firms import DATA

ROWS = workshop(end="2026-12-11")
STATEMENT, LATER = export(ROWS, 300_000, until="2026-11-13"), export(ROWS, 300_000, since="2026-11-01")
INVOICES = invoice_list(
    ("260101", "Stavby Horák s.r.o.", "2026-11-02", "2026-12-02", 50_000),
    ("260102", "Alfa Trade a.s.", "2026-11-10", "2027-02-10", 900_000),
)
MONEY = """<MoneyData><SeznamFaktVyd><FaktVyd><Doklad>7001</Doklad><Splatno>2026-12-10</Splatno><Druh>N</Druh>
<Celkem>121000</Celkem><Proplatit>21000</Proplatit><DodOdb><ObchNazev>Alfa</ObchNazev></DodOdb></FaktVyd>
</SeznamFaktVyd></MoneyData>"""
FAKTUROID = {"number": "7001", "client_name": "Alfa", "document_type": "invoice", "due_on": "2026-12-10"}
FAKTUROID |= {"status": "sent", "currency": "CZK", "total": "121000", "remaining_amount": "121000"}
WEEK = 7 * 86_400


@pytest.fixture
def owner(chat, monkeypatch):
    monkeypatch.setattr("bot.reports.cash_chart.draw_outlook", lambda *arguments: b"picture")
    chat.send(STATEMENT)
    return chat


def planned(chat):
    return [(each.day.isoformat(), each.amount, each.is_monthly) for each in chat.firm.cash.said.planned]


def test_a_statement_brings_the_sentence_then_the_chart_and_a_workbook(chat):
    said = chat.send(STATEMENT)
    assert all(each in said for each in ("vystačí. Nejníž budete 12. 1.", "✅ Mzdy", "✅ DPH", "se zůstatky souhlasí"))
    assert chat.replies[-1].attachment.data.startswith(b"\x89PNG") and not chat.alerts
    chat.tap("v Excelu")
    weeks, items = openpyxl.load_workbook(io.BytesIO(chat.replies[0].attachment.data))
    assert sum(str(cells[3].value).startswith("=") for cells in weeks.rows) == 13
    assert [cells[1].value for cells in items.rows if cells[2].value == "DPH"] == [-70_000] * 3


def test_a_missing_balance_is_asked_for(chat):
    assert "Kolik bylo na účtu večer 13. 11. 2026?" in chat.send(export(workshop()))
    assert "ze zůstatku −20 tis. Kč" in chat.say("-20 tisíc")


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (LATER.replace("20000,00;CZK", "25000,00;CZK", 1), "rozdíl 5 000"),
        (export(ROWS, 0, account="77/0100", currency="EUR"), "CZK, EUR"),
    ],
    ids=["damaged", "another currency"],
)
def test_a_bad_statement_names_its_cause_and_changes_nothing(owner, file, cause):
    before = owner.account.firms
    assert cause in owner.send(file) and owner.account.firms == before


def test_too_short_a_history_stores_nothing(chat):
    assert "5 dní" in chat.send(export(ROWS, 0, since="2026-11-09", until="2026-11-13")) and not chat.account.firms


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("15. února platím 300 tisíc za stroj", [("2027-02-15", -300_000, False)]),
        ("20.12. nám přijde dotace 1,2 mil", [("2026-12-20", 1_200_000, False)]),
        ("od ledna platím každého 10. leasing 18 500", [("2027-01-10", -18_500, True)]),
        (
            "On 5 January we pay 80k and on 9 January we receive 30k",
            [("2027-01-05", -80_000, False), ("2027-01-09", 30_000, False)],
        ),
        ("od února mě bude stát 52k měsíčně, poprvé to platím 15.3.", [("2027-03-15", -52_000, True)]),
        ("co když 15. ledna zaplatím 300 tisíc?", []),
        ("loni v únoru jsem zaplatil 300 tisíc za stroj", []),
    ],
)
def test_sentences(owner, text, expected):
    owner.say(text)
    assert planned(owner) == expected


def test_a_payment_without_a_direction_or_a_day_is_asked_about(owner):
    owner.say("15. ledna 300 tisíc")
    assert planned(owner) == []
    owner.press(owner.replies[-1].buttons[0].data)
    owner.say("zaplatím 50 tisíc za opravu")
    assert owner.replies[-1].asks
    owner.say("3. 12.")
    assert planned(owner) == [("2027-01-15", -300_000, False), ("2026-12-03", -50_000, False)]


def test_a_yes_for_january_does_not_hide_a_shortfall_in_december(owner):
    assert owner.say("budu mít v lednu na mzdy a DPH?").startswith("Ano")
    owner.say("1. 12. platím 700 tisíc a 30. 12. mi přijde 700 tisíc")
    assert "Pozor už dřív. 🔴 Peníze dojdou 1. 12." in owner.say("budu mít v lednu na mzdy a DPH?")
    assert owner.say("budu mít v prosinci na mzdy?").startswith("Ne")
    assert owner.say("budu mít v květnu na mzdy?").startswith("Tak daleko nevidím")


def test_what_ifs_show_on_the_curve_and_store_nothing(owner):
    owner.send(INVOICES)
    before = owner.firm.cash.said
    assert "Stavby Horák s.r.o.: otevřené faktury o 30 dní později" in owner.say(
        "co když Horák zaplatí o 30 dní později?"
    )
    assert "Nejnižší zůstatek:" in owner.say("co když od prosince přijmu člověka za 40 tisíc hrubého?")
    owner.tap("Ukázat ve výhledu")
    assert owner.replies[-1].attachment and owner.firm.cash.said == before


def test_every_item_gives_its_source_and_can_be_changed_or_removed(owner):
    assert "zákonný termín" in owner.tap("Položky")
    owner.press(f"item_amount:{owner.firm.number}:vat")
    owner.say("100 tisíc")
    assert "DPH · 3× −100 tis. Kč, poprvé 25. 11.\n   upravili jste to" in owner.tap("Položky")
    owner.press(f"drop_item:{owner.firm.number}:vat")
    assert "DPH · odebráno" in owner.tap("Položky")


def test_the_bridge_is_priced_for_that_amount_and_those_days(owner):
    owner.say("5. 1. platím 700 tisíc", "15. 1. mi přijde 700 tisíc", "mám kontokorent 800 tisíc")
    said = owner.tap("překlenout")
    assert "stačí: Čerpejte kontokorent" in said and "od 5. 1. do 14. 1. (10 dní)" in said


def test_a_gap_that_does_not_close_gets_no_overdraft(owner):
    owner.say("15. 12. platím 2 miliony za stroj")
    said = owner.tap("překlenout")
    assert "úvěr nebo leasing" in said and "Požádejte banku o kontokorent" not in said


def test_a_shortfall_is_an_alert_once_and_import_raises_it(owner, cli, tmp_path):
    owner.say("upozorni mě, když zůstatek klesne pod 100 tisíc")
    drained = sorted([*ROWS, row("2026-11-16", -150_000, "9/0100")])
    for until in ("2026-11-16", "2026-11-18"):
        (file := tmp_path / "export.csv").write_text(export(drained, 300_000, since="2026-11-01", until=until))
        cli("import", "--user", owner.user, file)
    (alert,) = owner.account.alerts
    assert "pod svou rezervu" in alert.text


def test_a_new_statement_settles_invoices_and_shows_how_the_forecast_did(owner):
    owner.send(INVOICES)
    owner.now += 4 * WEEK
    paid = sorted([*ROWS, row("2026-12-03", 50_000, "8/0100", "Stavby Horák s.r.o.", "260101")])
    said = owner.send(export(paid, 300_000, since="2026-11-01"))
    assert "Výhled z 13. 11. čekal k 11. 12." in said and [each.number for each in owner.firm.invoices] == ["260102"]


def test_a_fresh_statement_is_asked_for_after_a_fortnight(owner):
    from bot.dialog.cash.watching import remind
    from bot.dialog.core.turn import Turn

    turns = [Turn(owner.account, owner.desk.services, owner.now + weeks * WEEK) for weeks in (1, 2)]
    for turn in turns:
        remind(turn)
    assert turns[0].replies == [] and "Pošlete nový" in turns[1].replies[0].text


def test_an_isdoc_invoice_is_placed_by_the_owner_and_counts_once(owner):
    assert "Vystavili jste ji, nebo ji máte zaplatit?" in owner.send(ISDOC)
    owner.press(owner.replies[-1].buttons[1].data)
    owner.send(ISDOC)
    assert [(each.customer, each.amount) for each in owner.firm.cash.bills] == [("Stroje s.r.o.", 121_000)]


@pytest.mark.parametrize("file", [MONEY, json.dumps([FAKTUROID | {"payments": [{"amount": "100000"}]}])])
def test_programs_lists_give_what_is_still_owed(chat, file):
    chat.send(file)
    assert [(each.customer, each.amount) for each in chat.firm.invoices if each.is_open] == [("Alfa", 21_000)]


def test_export_holds_the_movements_and_delete_leaves_none(owner, home):
    owner.say("/export")
    assert "Haly Morava" in json.dumps(json.loads(owner.replies[0].attachment.data)["firms"][0]["bank"])
    owner.say("/delete")
    owner.tap("Ano")
    assert not any(b"Haly Morava" in path.read_bytes() for path in home.iterdir() if path.is_file())


def test_sentences_alone_give_an_outlook_that_is_marked_as_rough(home):
    chat = Chat(home, language="en")
    said = chat.say("I have 400k in the bank", "wages are 250k on the 15th of every month")
    assert "The money runs out on 15 Jan" in said and "rough outlook" in said


def test_the_sample_is_one_tap_away_and_says_that_it_is_simulated(chat):
    chat.say("/start")
    said = chat.tap("Ukázka výhledu")
    assert said.startswith("🔴 Peníze dojdou") and "simulovaná" in said


def test_a_sole_trader_gets_a_health_check_and_what_ifs_without_corporate_tax(chat):
    chat.say("jsem OSVČ")
    chat.tap("Zadat příjmy")
    said = chat.say("2025", "1,8 mil", "1,1 mil", "nevím", "300 tisíc")
    assert "rozdíl 700 tis. Kč" in said and "Neznám: peníze" in said and "potřebují rozvahu" in said
    assert "čistý výsledek o 90 tis. Kč" in chat.say("co když zdražím o 5 %?")
    assert "potřebují rozvahu" in chat.say("jaké mám IN05?") and "potřeba rozvaha" in chat.say("/plan")


def test_a_personal_tax_return_is_read_and_its_flat_rate_is_no_cost(chat, home):
    text = (DATA / "bank" / "dpfdp7.xml").read_text("utf-8")
    assert "Příjmy 3,00 mil. Kč, výdaje 2,40 mil. Kč" in chat.send(text)
    flat = text.replace('vyd7proc="N"', "").replace("<VetaT ", '<VetaT vyd7proc="A" ')
    assert "Bez skutečných výdajů" in Chat(home, user=8).send(flat)


def test_a_planned_payment_is_moved_by_its_name(owner):
    owner.say("15. ledna platím 100 tisíc za stroj", "stroj nakonec platím až 2. února")
    assert planned(owner) == [("2027-02-02", -100_000, False)]


def test_a_regular_payer_can_be_late_with_no_list_of_invoices(chat):
    theirs = [row(f"2026-{month:02}-20", 300_000, "55/0100", "Kovo a.s.") for month in (7, 8, 9, 10)]
    chat.send(export(sorted([*workshop(), *theirs]), 300_000, until="2026-11-13"))
    assert "nejbližší platba o 14 dní později" in chat.say("Kovo zaplatí o 14 dní později")
    (edit,) = chat.firm.cash.said.edits.values()
    assert (edit.day - edit.instead_of).days == 14


def test_an_overdraft_that_comes_after_the_gap_opens_is_still_priced(chat):
    chat.send(export(ROWS, 30_000, until="2026-11-13"))
    chat.say("1. prosince platím 150 tisíc za stroj", "15. ledna nám přijde 400 tisíc")
    assert "do té doby vám bude chybět až" in chat.say("jak to překlenout?")


def test_an_overdrawn_account_is_not_told_that_it_will_run_out(chat):
    assert "Účet už je v minusu" in chat.send(export(ROWS, -400_000, until="2026-11-13"))


def test_an_import_tells_how_the_last_forecast_did(owner, cli, tmp_path):
    (file := tmp_path / "export.csv").write_text(LATER)
    assert cli("import", "--user", owner.user, file, "--json")["messages"] == 1


def test_a_sole_trader_gives_several_figures_at_once(chat):
    said = chat.say("jsem OSVČ", "příjmy 1,8 mil., výdaje 1,1 mil., na účtu 150 tisíc", "2025", "0")
    assert "rozdíl 700 tis. Kč" in said and "Peníze 150 tis. Kč" in said


def test_erasing_the_local_user_removes_the_saved_charts(home):
    local = Chat(home, user=0)
    (home / "files").mkdir()
    (home / "files" / "outlook.png").write_bytes(b"picture")
    local.say("/delete")
    local.tap("Ano")
    assert not (home / "files").exists()


def test_what_is_due_by_a_day_is_listed_from_today(owner):
    said = owner.say("Co všechno musím zaplatit do konce měsíce?")
    assert "−80 000 Kč, 20. 11." in said and "−70 000 Kč, 25. 11." in said


def test_a_payment_past_the_outlooks_end_is_said_to_be(owner):
    assert "pozdější platba v něm proto ještě není" in owner.say("15. dubna platím 900 tisíc za stroj")


def test_a_sole_trader_is_told_why_there_is_no_plan(owner):
    assert "je potřeba rozvaha" in owner.say("jsem OSVČ", "finanční plán")
