"""Bank statements are read to the heller, or refused with the cause."""

import csv
import io
import json
import random
from itertools import pairwise

import openpyxl
import pytest

from analytics.cash.history import History, with_statements
from analytics.readers.limits import LIMITS
from tests.support.bank import OWN, SAVINGS, day, export, row, workshop
from tests.support.firms import DATA, SHARED, read

FIELDS = ("transactions", "sum_in", "sum_out", "opening", "closing")
WITH_BALANCES, WITHOUT = (3, 121_000, 39_600.5, 50_000, 131_399.5), (3, 121_000, 39_600.5, None, None)
CONSTRUCTED = {
    **dict.fromkeys(("fio_with_balances.csv", "mbank.csv", "kb_plus.csv"), WITH_BALANCES),
    **dict.fromkeys(("moneta.csv", "cs_george.csv"), WITHOUT),
    **dict.fromkeys(("storno_45.gpc", "storno_34.gpc"), (4, 10_500, 5000, 50_000, 55_500)),
    "airbank.csv": (3, 121_000, 39_625.5, None, None),
}
CAMT = """<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt><Stmt>
<Acct><Id><IBAN>CZ6508000000192000145399</IBAN></Id><Ccy>CZK</Ccy></Acct>
<Bal><Tp><CdOrPrtry><Cd>PRCD</Cd></CdOrPrtry></Tp><Amt Ccy="CZK">100</Amt><CdtDbtInd>DBIT</CdtDbtInd></Bal>
<Bal><Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp><Amt Ccy="CZK">400.50</Amt><CdtDbtInd>CRDT</CdtDbtInd></Bal>
<Ntry><Amt Ccy="CZK">500.50</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2026-11-02</Dt></BookgDt>
<NtryDtls><TxDtls><Refs><EndToEndId>VS0260101</EndToEndId></Refs></TxDtls></NtryDtls></Ntry>
</Stmt></BkToCstmrStmt></Document>"""
MT940 = """:20:1\n:25:2000145399/0800\n:28C:1/1\n:60F:D261101CZK100,00
:61:2611021102C500,50NTRFNONREF\n:86:111?00Alfa?22VS:0260101\n:62F:C261102CZK400,50\n-"""
FIO = {
    "info": {"accountId": "2000145399", "currency": "CZK", "openingBalance": -100, "closingBalance": 400.5},
    "transactionList": {
        "transaction": [
            {"column0": {"value": "2026-11-02+0100"}, "column1": {"value": 500.5}, "column5": {"value": "0260101"}}
        ]
    },
}


def statements(*files):
    batch = read(*files)
    assert not batch.refusals, [(why.code, why.details) for _, why in batch.refusals]
    return [each for reading in batch.readings for each in reading.bank]


def history(*files):
    return with_statements(History(), statements(*files))


@pytest.mark.parametrize("name", CONSTRUCTED)
def test_constructed_exports(cli, name):
    (account,) = cli("cash", DATA / "bank" / name, "--balance", 1000, "--json")["accounts"]
    assert tuple(account[each] for each in FIELDS) == CONSTRUCTED[name]


@pytest.mark.skipif(not (SHARED / "cash").exists(), reason="the third-party samples are not ours to distribute")
def test_third_party_samples_give_their_totals(cli):
    for line in csv.DictReader((SHARED / "cash" / "expected.csv").read_text().splitlines()):
        name, _, number = line["file"].partition("#")
        document = cli("cash", SHARED / "cash" / name, "--balance", 1000, "--json")
        account = document["accounts"][int(number or 1) - 1]
        assert [account[each] for each in FIELDS] == [float(line[each]) if line[each] else None for each in FIELDS]
        assert line["reconciles"] != "no" or "bank_unreconciled" in {each["code"] for each in document["warnings"]}


@pytest.mark.parametrize("text", [CAMT, MT940, json.dumps({"accountStatement": FIO})], ids=["camt", "mt940", "fio"])
def test_structured_formats(text):
    (found,) = statements(text)
    assert (found.opening, found.closing, found.discrepancy) == (-10_000, 40_050, 0)
    assert [(each.day, each.hellers, each.symbol) for each in found.movements] == [
        (day("2026-11-02"), 50_050, "260101")
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Booking date,Debit,Credit,Balance,Counterparty account\n2026-11-02,,1500.25,1600.25,1/0100\n"
        "2026-11-03,300,,1300.25,2/0100",
        "Datum zaúčtování;Částka;Směr;Zůstatek;Protiúčet\n3.11.2026;300,00;Odchozí;1 300,25;2/0100\n"
        "2.11.2026;1 500,25;Příchozí;1 600,25;1/0100",
        "Datum účtování;Částka;Má dáti/Dal;Zůstatek;IBAN partnera\n2.11.2026;1.500,25;D;1.600,25;\n"
        "3.11.2026;300,00;MD;1.300,25;",
    ],
    ids=["two columns", "a direction, newest first", "the sides of an account"],
)
def test_an_unknown_bank_is_read_by_its_headings(text):
    (found,) = statements(text)
    assert (found.opening, found.money_in, found.money_out, found.closing) == (10_000, 150_025, 30_000, 130_025)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (export(workshop(), 0).replace("20000,00", "2OOOO,x", 1), "bank_row_unreadable"),
        ((DATA / "bank" / "storno_45.gpc").read_bytes()[:200], "bank_row_unreadable"),
        (CAMT.replace("500.50", "much"), "field_unreadable"),
    ],
    ids=["csv", "gpc", "camt"],
)
def test_a_damaged_statement_is_refused(text, code):
    assert [why.code for _, why in read(text).refusals] == [code]


def test_the_limit_on_movements_is_named(monkeypatch):
    monkeypatch.setitem(LIMITS, "movements", 10)
    assert [why.code for _, why in read(export(workshop(), 0)).refusals] == ["limit_movements"]


@pytest.mark.parametrize("seed", range(12))
def test_overlapping_statements_in_any_order_count_each_payment_once(seed):
    rng, rows = random.Random(seed), workshop()
    rows = sorted([*rows, *rng.sample(rows, 20)])  # some are made twice, alike in everything
    days = sorted({each[0].isoformat() for each in rows})
    cuts = [0, *sorted(rng.sample(range(10, len(days) - 10), 3)), len(days) - 1]
    opening = rng.choice([None, 500_000])
    parts = [
        export(rows, opening, since=days[max(0, start - rng.randrange(3, 9))], until=days[end])
        for start, end in pairwise(cuts)
    ]
    found = History()
    for part in rng.sample(parts, 4) + parts[:1]:
        found = with_statements(found, statements(part))
    (account,) = found.accounts
    assert sorted((each.day, each.hellers / 100) for each in account.movements) == [each[:2] for each in rows]
    assert list(found.gaps(account.end)) == []


def test_a_gap_is_named_even_when_the_balances_meet_across_it():
    rows = workshop()
    assert sum(each[1] for each in rows if each[0].month == 9) == 0
    found = history(export(rows, 0, until="2026-08-31"), export(rows, 0, since="2026-10-01"))
    (gap,) = found.gaps(found.end)
    assert (gap.details["first"], gap.details["last"]) == (day("2026-09-01"), day("2026-09-30"))


def test_a_transfer_between_own_accounts_is_no_movement():
    main = sorted([*workshop(), row("2026-10-02", -150_000, SAVINGS)])
    found = history(export(main, 0), export([row("2026-10-05", 150_000, OWN)], 0, until="2026-11-13", account=SAVINGS))
    assert len(found.accounts) == 2 and len(found.movements(found.end)) == len(main) - 1


def test_no_persons_name_message_or_whole_account_is_kept():
    kept = repr(history(export(workshop(), 0)))
    assert "Haly Morava" in kept and not any(each in kept for each in ("Dvořák", "mzda", "3010001", "2900123456"))


def with_caption(caption):
    return f"{caption}\n\n{export(workshop())}"


@pytest.mark.parametrize(
    ("caption", "closing", "is_assumed"),
    [
        ("Účetní zůstatek:;120 000,50\nDisponibilní zůstatek:;320 000,50", 120_000.5, True),
        ("Účet;Měna;Zůstatek\n2000145399/0800;CZK;-7000,00", -7000, True),
        ("Zůstatek na účtu k 13. 11. 2026;120 000,50 CZK", 120_000.5, False),
        ("Zůstatek na účtu k 30. 12. 2026;120 000,50 CZK", None, False),
        ("Vytvořeno;30. 12. 2026\nAktuální zůstatek;120 000,50", None, False),
        ("Disponibilní zůstatek:;320 000,50", None, False),
    ],
)
def test_a_plain_balance_is_the_last_days_unless_it_is_later_or_only_available(caption, closing, is_assumed):
    (found,) = statements(with_caption(caption))
    assert (found.closing and found.closing / 100, found.is_balance_assumed) == (closing, is_assumed)


def test_a_lone_balance_is_named_and_not_said_to_agree_with_the_movements(chat):
    said = chat.send(with_caption("Zůstatek;120 000,50"))
    assert "jako stav na konci výpisu" in said and "souhlasí" not in said


@pytest.mark.parametrize(("difference", "is_taken"), [(0, True), (10, False)])
def test_a_title_sheets_balances_count_if_the_movements_join_them(difference, is_taken):
    book, closing = openpyxl.Workbook(), 500 + sum(each[1] for each in workshop()) + difference
    for cells in (["Počáteční zůstatek", 500], ["Konečný zůstatek", closing]):
        book.active.append(cells)
    sheet = book.create_sheet("Pohyby")
    for line in export(workshop()).splitlines():
        sheet.append(line.split(";"))
    book.save(file := io.BytesIO())
    assert statements(file.getvalue())[0].closing == (100 * closing if is_taken else None)


@pytest.mark.parametrize(
    "text",
    [
        "Starý zůstatek;100,00-\nDatum zaúčtování;Protiúčet;Obrat\n02.11.2026;1/0100;50,00\nNový zůstatek;50,00-",
        "Datum;Popis;Příjem;Výdaj;Zůstatek\n1.11.2026;Převod z října;;;-100\n2.11.2026;Alfa;50;;-50",
        "Datum;;Protistrana;Částka;\nzaúčtování;provedení;Název;Příjem;Výdaj\n2.11.2026;2.11.2026;Alfa;50;\n"
        "Konečný zůstatek;-50;;;",
        "Date completed,Description,Payer,Amount,Balance\n2026-11-02,A; B; CZE,X,20,-80\n"
        "2026-11-02,A; B; CZE,X,10,-70\n2026-11-02,C,X,20,-50",
        "Processing Date;Partner Name;Incoming amount;Outgoing amount;Balance\n2.11.2026;Alfa;50;;-50",
    ],
    ids=["trailing minus", "brought forward", "two-row heading", "semicolons inside cells", "incoming"],
)
def test_awkward_exports(text):
    (found,) = statements(text)
    assert (found.opening, found.money_in, found.closing) == (-10_000, 5000, -5000)


def test_monthly_exports_that_were_joined_and_a_sheet_of_card_holds():
    month = "Výpis za období;1.{0}.2026\n;28.{0}.2026\nDatum zaúčtování;Protiúčet;Částka\n2.{0}.2026;1/0100;50\n"
    book = openpyxl.Workbook()
    for line in (month.format(9) + month.format(10)).splitlines():
        book.active.append(line.split(";"))
    holds = book.create_sheet("Blokace")
    for cells in (["Datum transakce", "Obchodník", "Částka"], ["27.10.2026", "Obchod", -20]):
        holds.append(cells)
    book.save(file := io.BytesIO())
    assert [(each.money_in, each.money_out) for each in statements(file.getvalue())] == [(10_000, 0)]
