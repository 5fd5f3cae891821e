"""Particular tables and their traps."""

import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from analytics.analysis import Analysis
from analytics.problems import Refusal
from analytics.readers.evidence.period import statement_period
from analytics.readers.evidence.unit import unit_in
from analytics.readers.settling import one_firm
from analytics.readers.tables.labels import match_label
from analytics.text import parse_number
from bot.locales import Words
from bot.reports.template import ROWS, template_workbook
from tests.support import writers
from tests.support.firms import SHARED, read, sample_text, statement_of, xy_years
from tests.support.key_figures import SAFE_YEAR, summary_table

MICRO = """Dílna s.r.o.;;;;;
IČO: 123 45 679
Rozvaha ve zkráceném rozsahu k 31. 12. 2024 (v celých tisících Kč)
;AKTIVA;Brutto;Korekce;Netto;Minulé období
;AKTIVA CELKEM;1500;300;1200;1000
B.;Stálá aktiva;700;300;400;450
C.;Oběžná aktiva;800;;800;550
;PASIVA;Běžné období;Minulé období
;PASIVA CELKEM;1200;1000
A.;Vlastní kapitál;450;400
B.+C.;Cizí zdroje;750;600
C.;Závazky;750;600"""

SLOVAK = """Dielňa s.r.o. – súvaha a výkaz ziskov a strát (v celých eurách)
Položka;2024
SPOLU MAJETOK;1000
Neobežný majetok;400
Obežný majetok;600
Zásoby;100
Krátkodobé pohľadávky;300
Finančné účty;200
SPOLU VLASTNÉ IMANIE A ZÁVÄZKY;1000
Vlastné imanie;450
Záväzky;550
Dlhodobé záväzky;50
Dlhodobé bankové úvery;100
Krátkodobé záväzky;340
Bežné bankové úvery;60
Tržby z predaja tovaru;500
Tržby z predaja vlastných výrobkov;700
Tržby z predaja služieb;800
Spotreba materiálu, energie a ostatných neskladovateľných dodávok;900
Služby;400
Osobné náklady;500
Výsledok hospodárenia z hospodárskej činnosti;200
Nákladové úroky;10
Výsledok hospodárenia za účtovné obdobie pred zdanením;190
Daň z príjmov;40
Výsledok hospodárenia za účtovné obdobie po zdanení;150"""


def latest(*files):
    return Analysis(statement_of(*files)).latest


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("- 1 328", -1328),
        ("−5", -5),
        ("(1,234)", -1234),
        ("1.234,5", 1234.5),
        ("1,234.50", 1234.5),
        ("12,5", 12.5),
        ("–", 0),
        ("120-", -120),
        ("5 000 Kč", 5000),
        ("0,125", 0.125),
        ("4.6.", None),
        ("12 34", None),
        ("1O5", None),
        ("nan", None),
    ],
)
def test_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("(v celých tisících Kč)", 1000),
        ("CZK '000", 1000),
        ("v mil. Kč", 1_000_000),
        ("in millions of EUR", 1_000_000),
        ("(v Kč)", 1),
        ("Rozvaha", 0),
        ("Milan Tisek", 0),
    ],
)
def test_units(text, unit):
    assert unit_in([text]) == unit


@pytest.mark.parametrize(
    ("texts", "end", "months"),
    [
        (["ke dni 31.12.2019", "Sestaveno dne: 30.6.2020"], "2019-12-31", 12),
        (["od 1.1.2024 do 30.6.2024"], "2024-06-30", 6),
        (["Období od 1. května 2025 (vznik společnosti) do 31. prosince 2025"], "2025-12-31", 8),
        (["za období 1-9/2025"], "2025-09-30", 9),
        (["Rozvaha k 31. březnu 2024"], "2024-03-31", None),
        (["Výkaz zisku a ztráty za rok 2022", "Bílovecká 2011"], "2022-12-31", 12),
    ],
)
def test_periods(texts, end, months):
    span = statement_period(texts)
    assert (str(span.end), span.months) == (end, months)


def test_opposites_never_match():
    assert "long_term_payables" not in match_label("Kratkodobe zavazky")
    scores = match_label("Krátk. závazky celkem (ř. 106 až 116)")
    assert max(scores, key=scores.get) == "short_term_payables"


def test_a_micro_balance_sheet_gives_what_it_can_and_no_more():
    result = latest(MICRO)
    assert (result["debt_ratio"], result["provisions"], result.previous["equity"]) == (0.625, 0, 400_000)
    assert [result[each] for each in ("cash", "inventories", "short_term_debt", "sales", "in05")] == [None] * 5
    assert result.analysis.statement.ico == "12345679"


def test_slovak_labels():
    result = latest(SLOVAK)
    wanted = {
        "short_term_debt": 400,
        "long_term_debt": 150,
        "cash": 200,
        "sales": 2000,
        "ebit": 200,
        "liabilities": 550,
    }
    assert {each: result[each] for each in wanted} == wanted
    assert (result.analysis.statement.currency, result.analysis.problems) == ("EUR", [])


def test_years_down_the_side():
    rows = [line.split(";") for line in summary_table(2024, SAFE_YEAR).splitlines()]
    turned = "\n".join([rows[0][0], *(";".join(cells) for cells in zip(*rows[1:], strict=True))])
    assert latest(turned).values() == latest(summary_table(2024, SAFE_YEAR)).values()


def test_costs_printed_as_negatives():
    table = summary_table(2024, SAFE_YEAR)
    for label in ("spotřeba", "Osobní náklady", "oblasti", "úroky"):
        table = table.replace(f"{label};", f"{label};-")
    assert latest(table).values() == latest(summary_table(2024, SAFE_YEAR)).values()


def test_a_summary_that_leaves_rows_out_does_not_make_them_zero():
    result = latest(
        "v tis. Kč\n;2024\nAktiva celkem;900\nOběžná aktiva;500\nVlastní kapitál;300\nTržby;2000\nČistý zisk;100"
    )
    assert (result["sales"], result["interest_expense"], result["inventories"]) == (2_000_000, None, None)


def test_a_spoilt_cell_is_named_and_left_unknown():
    result = latest(
        xy_years(2009)
        .replace("Zásoby\t1 000", "Zásoby\t1 OOO")
        .replace("finanční majetek\t117 000", "finanční majetek\t#REF!")
    )
    assert [each.details["text"] for each in result.analysis.problems if each.code == "cell_unreadable"] == [
        "1 OOO",
        "#REF!",
    ]


def test_every_figure_remembers_its_origin():
    figure = statement_of(sample_text("prefa")).periods[-1].parts["liabilities"].figures["long.bank_debt"]
    assert "171 392" in sample_text("prefa").splitlines()[figure.line - 1]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (sample_text("xy").replace(" (v Kč)", ""), "unit_missing"),
        (MICRO.replace(" k 31. 12. 2024", ""), "year_missing"),
    ],
)
def test_a_missing_unit_or_year_is_never_guessed(text, code):
    (reading,) = read(text).readings
    with pytest.raises(Refusal, match=code):
        one_firm([reading])
    assert one_firm([reading.told(1, date(2020, 12, 31))]).periods[-1].end.year in (2009, 2020)


def test_the_later_filing_wins_in_either_order():
    earlier = (
        MICRO.replace("2024", "2023")
        .replace("1200", "1100")
        .replace(";450;400", ";350;400")
        .replace(";800;;800", ";700;;700")
        .replace("1500", "1400")
    )
    for files in ((MICRO, earlier), (earlier, MICRO)):
        analysis = Analysis(statement_of(*files))
        assert analysis.in_year(2023)["total_assets"] == 1_000_000
        assert "restated" in {each.code for each in analysis.problems}


def test_two_firms_never_merge():
    with pytest.raises(Refusal, match="different_firms"):
        statement_of(sample_text("xy"), sample_text("oseva"))


def test_a_part_year_trial_balance_lists_what_it_could_not_map():
    text = (
        "Předvaha k 30.6.2025\nÚčet;Název;Konečný zůstatek\n221001;Banka;700\n221002;Kontokorent;-100\n"
        "399;Neznámý;50\n411;Kapitál;-200\n461;Úvěr;-150\n518;Služby;300\n602;Tržby;-600"
    )
    result = latest(text)
    assert (result.period.months, result["cash"], result["short_term_debt"], result["sales"]) == (6, 700, 100, 1200)
    problems = {each.code: each.details for each in result.analysis.problems}
    assert problems["accounts_unmapped"]["accounts"] == "399" and problems["maturity_assumed"]["long"] == "461"


@pytest.mark.parametrize("language", ["cs", "en"])
def test_the_template_reads_back(language):
    amounts = {
        "total_assets": 100,
        "fixed_assets": 40,
        "current_assets": 60,
        "short_term_receivables": 35,
        "trade_receivables": 35,
        "money": 25,
    }
    amounts |= {
        "total_capital": 100,
        "equity": 50,
        "share_capital": 42,
        "current_result": 8,
        "liabilities": 50,
        "long_term_payables": 20,
        "long.bank_debt": 20,
    }
    amounts |= {
        "short_term_payables": 30,
        "trade_payables": 30,
        "product_sales": 200,
        "consumption": 189,
        "operating_result": 11,
        "interest_expense": 1,
        "ebt": 10,
        "income_tax": 2,
        "net_income": 8,
    }
    book, output = openpyxl.load_workbook(io.BytesIO(template_workbook(Words(language), 2025))), io.BytesIO()
    book.active["C1"] = "Dílna u Mostu"
    cells = [row[2] for row in book.active.iter_rows(min_row=3) if row[1].value and not row[2].value]
    for cell, row in zip(cells, " ".join(ROWS.values()).split(), strict=True):
        cell.value = amounts.get(row)
    book.save(output)
    result = latest(output.getvalue())
    assert (result.analysis.statement.name, len(result.analysis.results), result.analysis.problems) == (
        "Dílna u Mostu",
        1,
        [],
    )
    assert (result["loans"], result["ebit"], result["quick_ratio"]) == (20_000, 11_000, 2)


def test_open_invoices_with_payments_credit_notes_and_currencies():
    rows = [
        ["Číslo", "Odběratel", "Datum vystavení", "Splatnost", "Částka", "Uhrazeno", "Měna", "Kurz", "Typ"],
        ["1", "Alfa", "1.1.2026", "15.1.2026", "1 000,50", "400", "Kč", "", "faktura"],
        ["2", "Alfa", "1.1.2026", "2026-02-01", "200", "", "CZK", "", "dobropis"],
        ["3", "Beta", "1.1.2026", "1.3.2026", "100", "20", "EUR", "25,10", ""],
        ["4", "Beta", "1.1.2026", "1.3.2026", "100", "", "USD", "", ""],
        ["5", "Beta", "1.1.2026", "brzy", "100", "", "", "", ""],
        ["6", "Beta", "1.1.2026", "1.3.2026", "100", "100", "", "", ""],
        ["Celkem", "", "", "", "1 600", "", "", "", ""],
    ]
    (reading,) = read(writers.as_text([rows], encoding="cp1250")).readings
    assert [(each.number, each.amount) for each in reading.invoices if each.is_open] == [
        ("1", Decimal("600.5")),
        ("2", -200),
        ("3", 2008),
    ]
    assert {each.code for each in reading.problems} == {"invoices_skipped", "invoices_without_rate"}


@pytest.mark.skipif(not SHARED.exists(), reason="the POHODA export is in ../shared, which is absent")
def test_pohoda_export():
    (reading,) = read((SHARED / "formats" / "pohoda_invoice_list_response.xml").read_bytes()).readings
    first = reading.invoices[0]
    assert (len(reading.invoices), first.number, first.due, first.amount) == (15, "240100007", date(2024, 7, 14), 2949)
    assert "EUR" in {each.currency for each in reading.invoices}


SLOVAK_INCOME = """Dielňa s.r.o.
Výkaz ziskov a strát k 31.12.2024 (v celých eurách)
Ozn.;Text;Číslo riadku;Bežné účtovné obdobie
*;Čistý obrat;01;2000
**;Výnosy z hospodárskej činnosti spolu súčet (r. 03 až r. 09);02;2150
I.;Tržby z predaja tovaru (604, 607);03;500
II.;Tržby z predaja vlastných výrobkov (601);04;700
III.;Tržby z predaja služieb (602, 606);05;800
IV.;Zmeny stavu vnútroorganizačných zásob (+/-);06;40
V.;Aktivácia (účtová skupina 62);07;20
VI.;Tržby z predaja dlhodobého nehmotného majetku, dlhodobého hmotného majetku a materiálu;08;60
VII.;Ostatné výnosy z hospodárskej činnosti;09;30
**;Náklady na hospodársku činnosť spolu;10;1905
A.;Náklady vynaložené na obstaranie predaného tovaru;11;350
B.;Spotreba materiálu, energie a ostatných neskladovateľných dodávok;12;450
C.;Opravné položky k zásobám;13;5
D.;Služby;14;300
E.;Osobné náklady;15;600
E.1.;Mzdové náklady;16;400
2.;Odmeny členom orgánov spoločnosti a družstva;17;30
3.;Náklady na sociálne poistenie;18;150
4.;Sociálne náklady;19;20
F.;Dane a poplatky;20;15
G.;Odpisy a opravné položky k dlhodobému nehmotnému majetku a dlhodobému hmotnému majetku;21;110
G.1.;Odpisy dlhodobého nehmotného majetku a dlhodobého hmotného majetku;22;110
H.;Zostatková cena predaného dlhodobého majetku a predaného materiálu;24;45
I.;Opravné položky k pohľadávkam;25;12
J.;Ostatné náklady na hospodársku činnosť;26;18
***;Výsledok hospodárenia z hospodárskej činnosti;27;245
*;Pridaná hodnota;28;955
**;Výnosy z finančnej činnosti spolu;29;21
XI.;Výnosové úroky;39;6
2.;Ostatné výnosové úroky;41;6
XII.;Kurzové zisky;42;11
XIV.;Ostatné výnosy z finančnej činnosti;44;4
**;Náklady na finančnú činnosť spolu;45;66
N.;Nákladové úroky;49;40
2.;Ostatné nákladové úroky;51;40
O.;Kurzové straty;52;17
Q.;Ostatné náklady na finančnú činnosť;54;9
***;Výsledok hospodárenia z finančnej činnosti;55;-45
****;Výsledok hospodárenia za účtovné obdobie pred zdanením;56;200
R.;Daň z príjmov;57;42
R.1.;Daň z príjmov splatná;58;42
****;Výsledok hospodárenia za účtovné obdobie po zdanení;61;158"""


def test_the_full_slovak_income_statement():
    result = latest(SLOVAK_INCOME)
    wanted = {"sales": 2000, "revenues": 2111, "consumption": 1100, "ebit": 240, "depreciation": 110, "net_income": 158}
    assert {each: result[each] for each in wanted} == wanted and result.note("revenues") is None
    assert {each.code for each in result.analysis.problems} == {"statement_missing"}


def test_a_text_may_begin_like_markup():
    assert latest(f"<název firmy>\n{MICRO}").values() == latest(MICRO).values()
