"""Tables whose tabs became spaces are read right or refused, and never misread."""

import re
from datetime import date

import pytest

from analytics.readers.limits import LIMITS
from tests.support import writers
from tests.support.firms import ROOT, random_rows, read, sample_paths, sample_text, statement_of

SPACINGS = {
    "a space for a tab": lambda text: text.replace("\t", " "),
    "four spaces for a tab": lambda text: text.replace("\t", "    "),
    "hard spaces in figures": lambda text: re.sub(r"(?<=\d) (?=\d)", "\u00a0", text).replace("\t", " "),
    "commas in figures": lambda text: re.sub(r"(?<=\d) (?=\d)", ",", text).replace("\t", " "),
    "ungrouped figures": lambda text: re.sub(r"(?<=\d) (?=\d)", "", text).replace("\t", " "),
}
TITLE = "Dílna s.r.o.\nRozvaha (v tis. Kč)\n"
THREE_ROWS = f"{TITLE}AKTIVA {' '.join(map(str, range(2013, 2025)))}\n" + "\n".join(
    f"{label}{' 111 222' * 12}" for label in ("Aktiva celkem", "Oběžná aktiva", "Zásoby")
)


def amounts(text):
    periods = statement_of(text).periods
    return {(period.end, kind): part.amounts for period in periods for kind, part in period.parts.items()}


def refusal(text):
    return next((why.code for _, why in read(text).refusals), None)


@pytest.mark.parametrize("how", SPACINGS)
@pytest.mark.parametrize("path", [path for firm in ("prefa", "oseva", "xy") for path in sample_paths(firm)], ids=str)
def test_every_figure_of_the_real_firms(path, how):
    text = path.read_text("utf-8")
    assert amounts(SPACINGS[how](text)) == amounts(text)


def test_generated_statements_without_even_the_gaps_of_blank_cells():
    refused = 0
    for seed in range(24):
        style = writers.Style.at_random(seed)
        years = [random_rows(10 * seed + year, style.layout) for year in range((2, 3, 5, 12)[seed % 4])]
        text = writers.as_text(writers.tables(years, style), "\t", line_end="\n").decode()
        pasted = re.sub("[\t ]+", " ", text)
        if code := refusal(pasted):
            assert code == "paste_ambiguous"
            refused += 1
        else:
            assert amounts(pasted) == amounts(text), seed
    assert refused < 10


def test_the_sums_overrule_figures_that_would_look_more_alike():
    rows = "Aktiva celkem 18 144 2 905\nDlouhodobý majetek 900 2 000\nOběžná aktiva 17 244 905"
    found = amounts(f"{TITLE}AKTIVA 2023 2024\n{rows}")
    assert [part["current_assets"] for part in found.values()] == [17_244_000, 905_000]


def test_figures_under_their_headings_need_no_sums():
    rows = [("AKTIVA", 2023, 2024), ("Aktiva celkem", "900 100", "950 200"), ("Oběžná aktiva", "", "410 300")]
    rows.append(("Zásoby", "120 500", ""))
    found = amounts(TITLE + "\n".join("{:20}{:>10}{:>10}".format(*row) for row in rows))
    assert found[date(2024, 12, 31), "assets"]["current_assets"] == 410_300_000
    assert found[date(2023, 12, 31), "assets"]["inventories"] == 120_500_000


@pytest.mark.parametrize(
    "text",
    [
        THREE_ROWS,
        f"{TITLE}AKTIVA 2023 2024\nAktiva celkem 900 100 950 200\nOběžná aktiva 17 244 905\nZásoby 1 000 2 000",
        f"{TITLE}AKTIVA 2023 2024\nAktiva celkem 9 000 9 500\nOběžná aktiva 4 000 4 100\nZásoby 50",
    ],
)
def test_where_the_sums_cannot_choose_the_chat_asks_for_the_file(chat, text):
    assert "jako soubor" in chat.say(text) and chat.account.firms == {}
    assert "Ukázka" in chat.say("/sample") and "jako soubor" not in chat.transcript[-1]


def test_a_paste_is_read_within_the_caps(chat, monkeypatch):
    monkeypatch.setitem(LIMITS, "paste_seconds", 0)
    assert "déle než limit" in chat.say(sample_text("xy").replace("\t", " "))


def test_a_long_message_that_is_no_table_is_refused_by_name(chat):
    assert "4 096 znaků" in chat.say("co kdyby " * 500)


LISTS = [
    (ROOT / "examples" / "invoices.csv").read_text("utf-8"),
    "Odběratel;Částka;Datum splatnosti\nNovák a syn, s.r.o.;1 200 000,50;1. 3. 2026\nStudio Praha;850,00;2. 4. 2026",
    "ČÍSLO FAKTURY;ODBĚRATEL;DATUM VYSTAVENÍ;SPLATNOST;CELKEM;UHRAZENO;ZBÝVÁ UHRADIT;MĚNA\n"
    "FV 26001;Agro 2000;1.2.2026;1.3.2026;12 100;500;11 600;CZK\nFV26002;B;1.2.2026;5.3.2026;121 000;;121 000;CZK",
    "Invoice No.;Customer;Due Date;Amount\nA-1;Acme Ltd;2026-03-01;12,500.00\nA-2;Beta;2026-04-01;3.00\nTotal;;;12,503",
    "Faktura;Odběratel;Splatnost;Dní po splatnosti;Částka v Kč\n7;Alfa;1.3.2026;260;12 000 Kč",
    "Faktura;Odběratel;Splatnost;Dní po splatnosti;Částka\n1;A;15.12.2026;;125 400\n2;B;10.11.2026;6;18 150",
    "Odběratel;Faktura;Datum;Splatno;Celkem;K likvidaci\nTotalEnergies s.r.o.;26001;1.7.2026;15.8.2026;850;850",
    "Číslo;Klient;Splatnost;Bez DPH;DPH;Celkem;Stav\n1;Alfa;15.8.2026;7 000,00;1 470,00;8 470,00;Neuhrazeno",
]


@pytest.mark.parametrize("listed", LISTS)
def test_a_pasted_list_of_invoices(chat, listed):
    assert "Pohledávky k" in chat.say(listed.replace(";", " "))
    assert tuple(chat.firm.invoices) == tuple(each for each in read(f"\n{listed}").readings[0].invoices if each.is_open)


@pytest.mark.parametrize(
    "text",
    [
        "Odběratel Částka Splatnost\nStudio 54 120 000 1.3.2026",
        "Odběratel Splatnost Dní po splatnosti Částka\nAlfa 1.3.2026 260 120 000\nBeta 1.12.2026 500",
        "Odběratel Splatnost Částka Uhrazeno\nAlfa 1.3.2026 125 100\nBeta 1.3.2026 350 000 100 000",
        "Odběratel Splatnost Částka\nAlfa 1.3.2026 12 000\nBeta ihned 5 000",
    ],
)
def test_an_invoice_that_reads_in_two_ways_or_in_none_is_refused(text):
    assert refusal(text) == "paste_ambiguous"


def test_digits_that_may_end_a_name_are_pointed_out(chat):
    assert "SVJ Husova: 12 850" in chat.say("Odběratel Částka Splatnost\nSVJ Husova 12 850 1.3.2026")


def test_a_question_of_two_lines_is_no_list(chat):
    assert "Tabulku mám" not in chat.say("Spočítej úrok z prodlení\n50 000 Kč, splatnost 15. 1. 2026")


def test_a_lone_figure_goes_to_the_year_whose_sum_needs_it():
    rows = ["AKTIVA CELKEM;78 739;119 527", "Stálá aktiva;37 310;58 345", "Oběžná aktiva;40 875;61 182"]
    rows += ["Pohledávky;19 562;36 007", "Dlouhodobé pohledávky;896;", "Krátkodobé pohledávky;18 666;36 007"]
    text = "\n".join([f"{TITLE}AKTIVA;2024;2025", *rows, "Časové rozlišení aktiv;554;"])
    assert amounts(text.replace(";", " ")) == amounts(text)
