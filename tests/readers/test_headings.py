"""Headings and printouts that could put a figure under the wrong year or name."""

import io

import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from analytics.analysis import Analysis
from analytics.readers.reading import Grid
from analytics.readers.settling import one_firm
from analytics.readers.tables.assemble import read_grids
from analytics.text import fold
from tests.support import writers
from tests.support.firms import statement_of

TITLE = "Rozvaha k 31.12.2024 v tis. Kč"
ROWS = [("AKTIVA CELKEM", 43048, 38793), ("Stálá aktiva", 21889, 20794), ("Oběžná aktiva", 21159, 17999)]


def table(*head, order=1, rows=ROWS):
    return "\n".join([*head, *(f";{label};{';'.join(map(str, figures[::order]))}" for label, *figures in rows)])


def total_assets(data):
    analysis = Analysis(statement_of(data))
    return {result.period.end.year: result["total_assets"] / 1000 for result in analysis.results}


def printout(*lines):
    page, output = Figure(), io.BytesIO()
    page.text(0.05, 0.9, "\n".join(lines), family="DejaVu Sans Mono", size=8, va="top", linespacing=1.6)
    with PdfPages(output) as pdf:
        pdf.savefig(page)
    return output.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        table(TITLE, ";;sledovaném minulém;"),
        table(TITLE, ";;Minulé období;Běžné období", order=-1),
        table(TITLE, ";;Loni;Letos", order=-1),
        table("Firma;;Od;Do", "Alfa;;1.1.2024;31.12.2024", "Rozvaha v tis. Kč", ";;Běžné období;Minulé období"),
        table(";Příloha 1: Aktiva;;", "v tis. Kč;;2023;2024", order=-1),
        table("Aktiva v tis. Kč", ";Položka;2024;2023;Plán 2025", rows=[(*row, 50_000) for row in ROWS]),
    ],
)
def test_each_column_gets_its_year(text):
    assert total_assets(text) == {2023: 38793, 2024: 43048}


def test_a_printout_ruled_with_characters():
    rows = (f"|{label:<20}|{now:>9,}|{before:>9,}".replace(",", " ") for label, now, before in ROWS)
    assert total_assets(printout(TITLE, f"|{'AKTIVA':<20}|    Netto|   Minulé", *rows)) == {2023: 38793, 2024: 43048}


def test_last_year_alone_is_warned_of():
    firm = statement_of(table(TITLE, ";;Minulé období", rows=[(label, before) for label, _, before in ROWS]))
    assert "only_prior_column" in {problem.code for problem in firm.problems}


def test_headings_that_are_not_understood_are_warned_of():
    assert [problem.code for problem in statement_of(table(TITLE, ";;Tenkrát;Nyní")).problems] == [
        "column_order_assumed"
    ]


def test_a_year_in_a_repeated_heading_does_not_date_the_next_page():
    head, rows = ["", "AKTIVA", "Netto", "2023"], [["", label, *map(str, figures)] for label, *figures in ROWS]
    second = [head, rows[2], ["", "Zásoby", "700", "600"]]
    pages = [Grid([[TITLE], head, *rows[:2]], "1", paged=True), Grid(second, "2", paged=True)]
    assert Analysis(one_firm([read_grids(pages, "file")])).series("current_assets") == [17_999_000, 21_159_000]


def test_total_liabilities_are_not_taken_for_long_term_ones():
    rows = "Aktiva celkem;900\nVlastní kapitál;400\nCizí zdroje;500\nKrátkodobé závazky;300"
    found = Analysis(statement_of(f"v tis. Kč;2024\n{rows}")).latest
    assert (found["liabilities"], found["long_term_debt"]) == (500_000, None)


def test_hard_spaces_do_not_mislead_the_choice_of_code_page():
    rows = [(label, *(f"{1000 * n:,}.00".replace(",", "\u00a0") for n in figures)) for label, *figures in ROWS]
    many = ";;;;1\u00a0000\n" * 30
    text = table("Rozvaha k 31.12.2024 (v Kč)", ";;Běžné;Minulé", rows=rows) + "\n" + many
    assert total_assets(text.encode("cp1250")) == {2023: 38793, 2024: 43048}


def test_profit_before_tax_is_not_taken_for_ebit():
    rows = "Tržby za služby;58420\nTržby za zboží;9130\nÚroky z úvěru;612\nZisk před zdaněním;5114\nČistý zisk;4049"
    assert Analysis(statement_of(f"v tis. Kč;2024\n{rows}")).latest["ebit"] == 5_726_000


def test_a_wrapped_label_that_runs_into_the_next_row_stays_with_its_own():
    rows = [
        ("Tržby z prodeje výrobků a služeb", "", 900),
        ("Výkonová spotřeba", "", 400),
        ("Provozní výsledek", "hospodaření", 500),
        ("Výsledek hospodaření", "před zdaněním", 500),
        ("Daň z příjmů", "", 100),
        ("Výsledek hospodaření", "po zdanění", 400),
        ("Převod podílu na výsledku", "hospodaření společníkům", 150),
        ("Výsledek hospodaření", "za účetní období", 250),
    ]
    page, output = Figure(figsize=(8, 11)), io.BytesIO()
    page.text(0.1, 0.95, "Výkaz zisku a ztráty za rok 2024 v tis. Kč", size=8)
    for at, (start, rest, amount) in enumerate(rows):
        for x, drop, text in ((0.1, 0, start), (0.1, 0.012, rest), (0.7, 0, amount)):
            page.text(x, 0.9 - 0.014 * at - drop, text, size=8)
    with PdfPages(output) as pdf:
        pdf.savefig(page)
    found = Analysis(statement_of(output.getvalue()))
    assert (found.latest["operating_result"], found.latest["net_income"]) == (500_000, 250_000)
    assert {each.code for each in found.problems} == {"statement_missing"}


def test_an_empty_prior_column_does_not_lend_its_heading_to_the_net_one():
    head = ["", "AKTIVA", "Brutto", "Korekce", "Netto", "Minulé období"]
    rows = [["", f"{label:<20}", now + 10, 10, now, ""] for label, now, _ in ROWS]
    assert total_assets(writers.as_pdf([[[writers.NAME], [TITLE], ["v tis. Kč"], head, *rows]])) == {2024: 43048}


@pytest.mark.parametrize(
    ("head", "name", "ico"),
    [
        (["Pro: Banka a.s., IČ 22222227", "Účetní jednotka: Obaly s.r.o., IČ 11111119"], "Obaly s.r.o.", "11111119"),
        (["Ověřil: Audit Brno s.r.o.", "IČ 22222227", "Novák Software s.r.o."], "Novák Software s.r.o.", None),
        (["Půjčovna Kotva s.r.o. v likvidaci (11111119)"], "Půjčovna Kotva s.r.o. v likvidaci", "11111119"),
        (["1.1.2024 - 31.12.2024 | Obaly s.r.o. | IČ: 11111119"], "Obaly s.r.o.", "11111119"),
        (["Sestava: Rozvaha dle středisek, Obaly s.r.o., IČO 11111119"], "Obaly s.r.o.", "11111119"),
        (["Březina s.r.o.", "IČ;Rok", "6342442;2024"], "Březina s.r.o.", "06342442"),
        (["Pozemní stavby Kalina s.r.o.", "DIČ: CZ11111119"], "Pozemní stavby Kalina s.r.o.", "11111119"),
    ],
)
def test_the_firm_is_told_from_others_in_the_heading(head, name, ico):
    firm = statement_of(table(*head, TITLE, ";;Běžné;Minulé"))
    assert (firm.name, firm.ico) == (name, ico)


def test_two_units_are_asked_about(cli, chat, tmp_path):
    head = ["Rozvaha k 31.12.2024 (v Kč)", "údaje v tisících", ";;Běžné;Minulé"]
    (path := tmp_path / "firm.csv").write_text(table(*head))
    assert "--unit" in cli("analyze", path, status=2) and "dvě jednotky" in chat.send(table(*head))
    chat.say("tisíce")
    assert chat.firm.analysis({}).latest["total_assets"] == 43_048_000 and chat.firm.statement.problems == ()


def test_figures_typed_into_a_pdf_form():
    lines = [("Rozvaha k 31.12.2024 v tis. Kc",), *ROWS]
    text = " ".join(f"BT /F 10 Tf 40 {800 - 20 * at} Td ({fold(line[0])}) Tj ET" for at, line in enumerate(lines))
    fields = [
        f"<</Subtype/Widget/FT/Tx/T({at}-{x})/V({value})/Rect[{x} {796 - 20 * at} {x + 70} {810 - 20 * at}]>>"
        for at, line in enumerate(lines)
        for x, value in zip((300, 400), line[1:], strict=False)
    ]
    listed = " ".join(f"{5 + at} 0 R" for at in range(len(fields)))
    font = "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
    objects = [
        f"<</Type/Catalog/Pages 2 0 R/AcroForm<</Fields[{listed}]>>>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Annots[{listed}]{font}>>",
        f"<</Length {len(text)}>>stream\n{text}\nendstream",
        *fields,
    ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    assert total_assets(f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF") == {2023: 38793, 2024: 43048}


def test_a_line_with_the_ico_is_still_a_heading():
    firm = statement_of(table(";Rozvaha k 31.12.2024", "x.;v tisících Kč;;IČO:;11111119", ";;Běžné;Minulé"))
    assert (firm.ico, Analysis(firm).latest["total_assets"]) == ("11111119", 43_048_000)


def test_the_net_amount_beside_the_gross_one_is_this_years():
    rows = ["AKTIVA CELKEM;140;-10;130", "Stálá aktiva;50;-10;40", "Oběžná aktiva;90;;90", "Zásoby;90;;90"]
    assert total_assets("\n".join([TITLE, "v tis. Kč", ";Brutto;Korekce;Netto Minulé", *rows])) == {2024: 130}


def test_the_date_over_the_prior_column_does_not_date_the_current_one():
    lines = [
        "Rozvaha k 30.9.2025 (v Kč)",
        "Aktiva;Netto;Netto 31.12.2024",
        *("AKTIVA CELKEM;130;100", "Stálá aktiva;40;30", "Oběžná aktiva;90;70"),
        "Pasiva;Běžné období;31.12.2024",
        *("PASIVA CELKEM;130;100", "Vlastní kapitál;80;60", "Cizí zdroje;50;40"),
    ]
    periods = statement_of("\n".join(lines)).periods
    assert [each.parts["liabilities"].amounts["equity"] for each in periods] == [60, 80]


def test_a_first_and_last_day_in_cells_of_their_own_date_no_column():
    rows = ["AKTIVA CELKEM;130;100", "Stálá aktiva;40;30", "Oběžná aktiva;90;70"]
    lines = ["Rozvaha v tis. Kč", "od;1. 10. 2024;do;30. 9. 2025", "Text;Běžné;Minulé", *rows]
    assert total_assets("\n".join(lines)) == {2024: 100, 2025: 130}


@pytest.mark.parametrize(
    ("line", "months"),
    [
        ("První účetní období od 1. 6. 2024 (vznik společnosti). Sestaveno dle vyhlášky č. 500/2002 Sb.", 7),
        ("Datum vzniku: 1. srpna 2024", 5),
        ("Datum vzniku: 1. 8. 2019", 12),
    ],
)
def test_a_first_day_that_stands_apart_from_the_last(line, months):
    assert statement_of(table(line, TITLE, "v tis. Kč", ";;Běžné;Minulé")).periods[-1].months == months


@pytest.mark.parametrize(
    ("head", "name", "ico"),
    [
        ("Účetní jednotka;Družstvo Lhota\nIČ účetní jednotky;11111119", "Družstvo Lhota", "11111119"),
        ("Podklady pro banku\nDružstvo Lhota", "Družstvo Lhota", None),
        ("Zemědělské\ndružstvo Lhota", "Zemědělské družstvo Lhota", None),
        ("Účetní jednotka Alfa s.r.o.\nIČO společnosti: 11111119", "Alfa s.r.o.", "11111119"),
        ("Název firmy;Jan Dub\nIČO: 11111119;Zpracovala: účtárna", "Jan Dub", "11111119"),
        ("Obchodní firma;IČO\nAlfa s.r.o.;11111119", "Alfa s.r.o.", "11111119"),
        ("Stav za období Alfa s.r.o.", None, None),
    ],
)
def test_a_name_never_keeps_a_piece_of_the_heading(head, name, ico):
    firm = statement_of(table(head, TITLE, ";;Běžné období;Minulé období"))
    assert (firm.name or None, firm.ico) == (name, ico)
