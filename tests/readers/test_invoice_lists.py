"""Lists of invoices whose words or columns could be read in two ways."""

import io
from datetime import date

import openpyxl
import pytest

from analytics.invoices.ledger import doubts_on, ledger_on
from analytics.readers.invoice_lists.table import read_invoice_table
from analytics.readers.reading import Grid
from tests.support import writers
from tests.support.firms import read
from tests.support.ledgers import Generated

DAY = date(2026, 11, 16)


def listed(headings, *rows, title=""):
    lines = (f"F{number};Alfa;1.3.2026;{row}" for number, row in enumerate(rows, 1))
    return "\n".join([title, f"Číslo;Odběratel;Splatnost;{headings}", *lines])


@pytest.mark.parametrize(
    ("text", "owed", "warned"),
    [
        (listed("K úhradě;Uhrazeno", "1000;1000", "500;100"), [400], ""),
        (listed("K úhradě;Uhrazeno", "0;1000", "500;100"), [500], ""),
        (listed("K úhradě;Uhrazeno", "500;100"), [500], "remainder_assumed"),
        (listed("Celkem;Uhrazeno", "1000;ano", "500;ne"), [500], ""),
        (listed("Celkem;Uhrazeno", "1000;5.3.2026", "500;"), [500], ""),
        (listed("Celkem;Poznámka", "1000;zaplaceno hotově", "500;odečtena zálohová faktura"), [500], ""),
        (listed("Celkem;Stav", "1000;Částečně uhrazeno", "500;Po splatnosti"), [500], "invoices_part_paid"),
        (listed("Zbývá uhradit;Stav", "1000;Uhrazeno", "500;Odesláno"), [500], "invoices_contradictory"),
        (listed("Celkem;Stav", "1000;žlutá"), [1000], "status_unknown"),
        (listed("Celkem;Inkaso 2026", "1000;", "500;"), [1000, 500], ""),
        (listed("Celkem;Vyřízeno", "1000;1000", "500;"), [1000, 500], "column_unknown"),
        (listed("Celkem;Zaplaceno", "1000;hotově", "500;ne", "7;slíbil"), [500, 7], "status_unknown"),
        (listed("Celkem;Datum úhrady", "1000;zaplaceno", "500;v pátek"), [500], "status_unknown"),
        (listed("Celkem;Jak to je", "1000;zaplaceno", "500;čeká"), [500], ""),
        (listed("Celkem;Popis", "1000;*** STORNOVÁNO ***", "500;Storno poplatek"), [500], ""),
        (listed("Celkem;Popis", "1000;Montáž, nakonec zrušeno", "500;Servis"), [1000, 500], "status_unknown"),
        (listed("Celkem;Popis", "1000;v pátek zaplatili hotově"), [1000], "status_unknown"),
        (listed("Celkem;Popis", "1000;dosud není zaplaceno"), [1000], ""),
        (listed("Řada;Druh;Celkem", "200;Faktura;1000", "290;Dobropis;300"), [1000, -300], ""),
        (listed("Celkem;OK", "1000;ano", "500;ne"), [1000, 500], "column_unknown"),
        (listed("Celkem;Ve splatnosti;1-30 dní;Nad 30 dní", "1000;;;700", "500;500;;", "90;0;0;0"), [700, 500], ""),
        (listed("Celkem;Ve splatnosti;1-30 dní", "500;500;", "90;;"), [500], "invoices_skipped"),
        (listed("Celkem;Do splatnosti;Po splatnosti (dny) 1 - 30;31+", "1000;;700;", "500;500;;"), [700, 500], ""),
        (listed("Celkem;Ve splatnosti;1-30;Starší", "1000;;100;700", "500;500;;"), [100, 500], "column_unknown"),
        (listed("Celkem;Do splatnosti;Po splatnosti", "9000;;260", "8000;12;"), [9000, 8000], ""),
        (listed("Do splatnosti;1-30;nad 30", ";;700", "500;;"), [700, 500], ""),
        (listed("Celkem;Po splatnosti", "1000;700", "500;"), [1000, 500], "column_unknown"),
        (listed("Cena bez DPH", "1000"), [1000], "amounts_without_vat"),
        (listed("Cena bez DPH;Sazba DPH", "1000;21 %", "100;0,12"), [1210, 112], ""),
        (listed("Celkem;DPH", "1210;210"), [1210], ""),
        (
            listed("Celkem;Stav", "1000;Vyrovnána", "500;Nevyrovnána", "7;unsettled", "8;není zaplaceno"),
            [500, 7, 8],
            "",
        ),
        (listed("Základ 21 %;DPH 21 %;Základ 12 %;DPH 12 %", "1000;210;100;12", "0;0;100;12"), [1322, 112], ""),
        (listed("Celkem;Zaplaceno", "1000;ano, hotově", "500;ne"), [500], ""),
        (listed("Celkem;Kurz", "1000;24,5", "500;"), [500], "invoices_without_currency"),
        (listed("Částka", "12.500", "1.250.000"), [12_500, 1_250_000], ""),
        (listed("Částka v tis. Kč", "12,5"), [12_500], ""),
        (listed("Částka EUR", "100", title="Kurz EUR 24,50"), [2450], ""),
        (listed("Celkem;Uhrazeno;Měna;Celkem Kč", "100;40;EUR;2500"), [1500], ""),
        (listed("Celkem;K likvidaci;Cizí měna;CM částka", "2500;1500;EUR;100"), [1500], ""),
        ("Invoice,Client,Due date,Total\n1,A,03/04/2026,100", [100], "date_order_assumed"),
    ],
)
def test_what_is_owed(text, owed, warned):
    (reading,) = read(text).readings
    assert [each.amount for each in reading.invoices if each.is_open] == owed
    assert [each.code for each in reading.problems] == warned.split()


@pytest.mark.parametrize(
    "text",
    [listed("Celkem", "100", title="Přijaté faktury"), listed("Celkem", "100").replace("Odběratel", "Dodavatel")],
)
def test_received_invoices_are_no_receivables(text):
    (reading,) = read(text).readings
    assert reading.invoices == () and [(each.customer, each.amount) for each in reading.bills] == [("Alfa", 100)]


def test_a_credit_note_reduces_no_other_customers_debt(chat):
    told = chat.send(listed("Celkem", "1000") + "\nD1;Beta;1.3.2026;-300")
    assert "1 000 Kč" in told and "Dobropisy a přeplatky za 300 Kč" in told


def test_a_past_day_is_doubted_when_payments_have_no_dates():
    text = (
        "Číslo;Odběratel;Vystaveno;Splatnost;Celkem;Stav\n1;A;1.1.2026;1.2.2026;5;Uhrazeno\n2;A;1.12.2026;9.12.2026;7;"
    )
    (reading,) = read(text).readings
    assert ledger_on(reading.invoices, DAY).owed == []
    assert [each.code for each in doubts_on(reading.invoices, DAY)] == ["past_day_uncertain"]


def test_a_printed_total_shows_a_lost_row():
    rows = [["Číslo", "Odběratel", "Splatnost", "Celkem"], *([f"F{n}", "Alfa", "1.3.2026", "100,00"] for n in range(3))]
    for total, warned in (("300,00", []), ("400,00", ["invoice_total_differs"])):
        (reading,) = read(writers.as_listing(Generated([], [*rows, ["Celkem", "", "", total]], [], {}))).readings
        assert [each.code for each in reading.problems] == warned


def test_pohodas_cancelled_invoices_are_left_out():
    def invoice(number, mark=""):
        return (
            f"<invoice><invoiceHeader><invoiceType>issuedInvoice</invoiceType>{mark}<number><numberRequested>{number}"
            "</numberRequested></number><dateDue>2026-03-01</dateDue><liquidation><amountHome>100</amountHome>"
            "</liquidation></invoiceHeader></invoice>"
        )

    marks = ("<storno>cancelledDocument</storno>", "<storno>cancelDocument</storno>", "")
    (reading,) = read(f"<dataPack>{''.join(invoice(*each) for each in enumerate(marks))}</dataPack>").readings
    assert [each.number for each in reading.invoices] == ["2"] and reading.notes[0].details["numbers"] == "0, 1"


def test_a_sheet_that_is_not_read_is_named():
    invoices = [["Číslo", "Odběratel", "Splatnost", "Celkem"], ["1", "Alfa", "1.3.2026", 100]]
    payments = [["Datum", "VS", "Od koho", "Přijato"], ["2.3.2026", 1, "Alfa", 100]]
    (reading,) = read(writers.as_xlsx([invoices, payments])).readings
    assert [each.code for each in reading.problems] == ["sheet_beside_invoices"]


def owed_by_customer(*lines):
    (reading,) = read("\n".join(lines)).readings
    assert reading.problems == ()
    return [(each.customer, each.amount) for each in reading.invoices if each.is_open]


def test_payments_on_rows_of_their_own_are_paired_by_symbol():
    assert owed_by_customer(
        "Účet;Organizace;Párovací znak;Datum splatnosti;Částka MD;Částka DAL",
        "311000;Alfa;1;1.3.2026;1 000,00;",
        "311000;Alfa;2;1.3.2026;500,00;",
        "311000;Alfa;1;;;400,00",
        "311000;Alfa;2;;;500,00",
    ) == [("Alfa", 600)]


def test_a_customers_own_line_outranks_a_column_that_may_hold_text():
    lines = ("Číslo;Odběratel / text;Splatnost;Celkem", ";Alfa s.r.o.;;", "1;Montáž;1.3.2026;100")
    assert owed_by_customer(*lines) == [("Alfa s.r.o.", 100)]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Číslo", "Odběratel", "Splatnost", "Celkem"],
            ["F101", "SVJ Polní", "1.3.2026", "100"],
            ["", "812 Brno", "", ""],
        ],
        [["Číslo", "Odběratel", "Splatnost", "Celkem"], ["", "F101 SVJ Polní 812 Brno", "1.3.2026", "100"]],
        [["Číslo", "Splatnost", "Celkem"], ["SVJ Polní", "812 Brno IČ: 27829049", ""], ["F101", "1.3.2026", "100"]],
    ],
)
def test_a_printed_name_is_read_whole(rows):
    (invoice,) = read_invoice_table(Grid(rows, paged=True), "list").invoices
    assert (invoice.number, invoice.customer) == ("F101", "SVJ Polní 812 Brno")


def test_an_invoice_without_a_customer_is_named():
    (reading,) = read("Číslo;Splatnost;Celkem\nF1;1.3.2026;100").readings
    assert [each.code for each in reading.problems] == ["invoices_without_customer"]


def test_a_customers_number_is_not_the_invoices():
    (reading,) = read("Č. org.;Poř. č.;Název;Splatnost;Celkem\n420;2601;Alfa;1.3.2026;1000").readings
    assert [(each.number, each.customer) for each in reading.invoices] == [("2601", "Alfa")]


def with_payments(*payments):
    book = openpyxl.Workbook()
    for row in [["Číslo", "Odběratel", "Splatnost", "Celkem"], *([f"F{n}", "Alfa", "1.3.2026", 100] for n in "123")]:
        book.active.append(row)
    sheet = book.create_sheet("Platby")
    for row in [["Přišlo dne", "K faktuře", "Přijato"], *(["2.3.2026", *each] for each in payments)]:
        sheet.append(row)
    book.save(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize(
    ("payments", "owed", "warned"),
    [
        ([("F1", 30), ("F2", 100), ("F1", 20), ("Celkem", 150)], [50, 100], ""),
        ([("F1", 30), ("F9", 100)], [100, 100, 100], "sheet_beside_invoices"),
        ([("F1", 30), ("", 100)], [100, 100, 100], "sheet_beside_invoices"),
        ([("F1", 30), ("F2", "4 EUR")], [100, 100, 100], "sheet_beside_invoices"),
    ],
)
def test_a_sheet_of_payments_counts_only_if_all_of_it_is_understood(payments, owed, warned):
    (reading,) = read(with_payments(*payments)).readings
    assert [each.amount for each in reading.invoices if each.is_open] == owed
    assert [each.code for each in reading.problems] == warned.split()


def test_a_ledger_whose_balance_stands_only_on_its_totals():
    lines = (
        "Doklad;Párovací symbol;Odběratel;Splatnost;Má dáti;Dal;Saldo",
        "FV1;1;Alfa;1.3.2026;1000;;",
        "BV7;1;Alfa;;;300;",
        "OD1;9;Alfa;5.3.2026;0;200;",
        "Celkem;;;;;;500",
    )
    (reading,) = read("\n".join(lines)).readings
    assert [each.amount for each in reading.invoices if each.is_open] == [700, -200]


def test_a_ledger_that_names_each_customer_once():
    assert owed_by_customer(
        "Partner;Párovací symbol;Doklad;Splatnost;Má dáti;Dal",
        "Alfa;1;FV1;1.3.2026;1000;",
        ";1;BV7;;;300",
        "Beta;2;BV8;;;100",
        ";2;FV2;1.3.2026;500;",
    ) == [("Alfa", 700), ("Beta", 400)]


def test_the_second_line_of_an_ageing_heading_may_be_repeated():
    assert owed_by_customer(
        "Doklad;Odběratel;Splatnost;Do splatnosti;Po splatnosti (dní);",
        ";;;;1 - 30;nad 30",
        "1;Alfa;1.3.2026;;700;",
        ";;;;1 - 30;",
        "2;Beta;1.3.2026;;;500",
    ) == [("Alfa", 700), ("Beta", 500)]


def test_two_dates_stacked_in_one_column_give_no_due_date():
    batch = read("Doklad;Odběratel;Vystaveno Splatnost;Celkem\n1;Alfa;1.3.2026;700\n;Servis;15.3.2026;")
    assert not batch.readings and len(batch.refusals) == 1
