"""The financial plan and the lender's pack, on the command line and in the chat."""

import re
from datetime import datetime

import openpyxl
import pytest

from analytics.projection.model import STATEMENTS
from bot.environment.clock import PRAGUE
from bot.locales import Words
from bot.questions.plan.request import ONWARDS
from bot.views.forecast.summary import line_name
from tests.support.documents import CALC, pages_of, recalculated
from tests.support.firms import DATA, sample_paths, typical_text, xy_years
from tests.support.key_figures import SAFE_YEAR, summary_table

NOVAK = DATA / "firms" / "novak.tsv"
REQUEST = ("--amount", "2000000", "--term", 5, "--use", "investment", "--rate", 6)


def files_of(firm):
    return sample_paths(firm) or [DATA / "firms" / f"{firm}.tsv"]


def test_the_json_holds_the_planned_years_alone_with_their_scores(cli):
    found = cli("forecast", NOVAK, "--years", 4, "--growth", "5,-10", "--json")
    assert [each["end"] for each in found["periods"]] == [f"{year}-12-31" for year in range(2026, 2030)]
    assert [each["values"]["sales"] for each in found["periods"]] == [18_900_000, 17_010_000, 15_309_000, 13_778_100]
    assert found["assumptions"]["growth"] == [0.05, -0.1, -0.1, -0.1]
    assert all(each["zones"]["in05"] for each in found["periods"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((NOVAK, "--growth", 5000), "5 000 %"),
        ((NOVAK, "--years", 9), "5"),
        ((NOVAK, "--years", 1, "--growth", "1,2"), "2"),
        ((NOVAK, "--driver", "luck=3"), "luck"),
        ((DATA / "firms" / "dormant.tsv",), "trž"),
    ],
)
def test_what_cannot_be_planned_is_refused_with_its_cause(cli, arguments, cause):
    assert cause in cli("forecast", *arguments, status=2)


def test_an_abridged_form_says_what_was_assumed(cli):
    found = cli("forecast", DATA / "firms" / "abridged" / "builder.tsv", "--json")
    assert {"plan_payables_assumed", "plan_loans_assumed"} <= {each["code"] for each in found["warnings"]}


@pytest.mark.skipif(not CALC, reason="LibreOffice Calc is not installed")
@pytest.mark.parametrize("firm", ["prefa", "startup"])
def test_a_driver_changed_in_the_workbook_gives_the_plan_with_that_driver(cli, tmp_path, firm):
    cli("forecast", *files_of(firm), "-o", path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    rows = {row[0].value: row for row in book.worksheets[0].iter_rows()}
    for label, value in (("Růst tržeb", -0.07), ("Investice za rok", 90_000_000)):
        for cell in rows[label][2:]:
            cell.value = value
    sheet = recalculated(book, path).worksheets[0]
    values = {row[0]: row[2:] for row in sheet.iter_rows(values_only=True)}
    plan = cli("forecast", *files_of(firm), "--growth=-7", "--driver", "investment=90000000", "--json")
    assert plan["periods"][-1]["financing_need"] > 0
    for kind, line in ((kind, line) for kind, lines in STATEMENTS.items() for line in lines):
        expected = [each["statements"][kind][line] for each in plan["periods"]]
        assert values[line_name(Words(), line)] == pytest.approx(expected, abs=0.51), line


@pytest.mark.parametrize(
    ("firm", "facts"),
    [
        ("prefa", ["859 170", "vyžaduje další financování"]),
        ("builder", ["ozastávky", "zálohy"]),
        ("insolvent", ["úpad", "lastní kapitál"]),
    ],
)
def test_the_pack_is_short_hides_nothing_and_advises_nobody(cli, tmp_path, firm, facts):
    told = cli("report", *files_of(firm), "--for", "bank", *REQUEST, "-o", tmp_path / "pack.pdf")
    pages = pages_of(tmp_path / "pack.pdf")
    text = " ".join(" ".join(pages).split())
    assert len(pages) <= 4 and "zeptá" in told
    assert all(
        each in text for each in (*facts, "Čisté úvěry k EBITDA", "Krytí dluhové služby", "38 666 Kč", "Špatný scénář")
    )
    assert not re.search(
        r"(?i)\b(vá[mš]\w*|vaš\w+|vás|máte|jste|\w+(?:ěte|ejte|ujte|lete))\b|faktoring|skonto|SZIF", text
    )


def test_every_warning_of_the_rule_base_reaches_the_lender(cli, tmp_path, monkeypatch):
    (tmp_path / "own.toml").write_text(
        '[[rule]]\nid = "own"\nwhen = ["sales > 1"]\nseverity = "warning"\n'
        'title = { cs = "Vlastní nález", en = "Own" }\nmessage = { cs = "Zavolejte mi.", en = "Call me." }\n'
    )
    monkeypatch.setenv("ROZVAHA_RULES", str(tmp_path))
    cli("report", NOVAK, "--for", "bank", "-o", tmp_path / "pack.pdf")
    text = "".join(pages_of(tmp_path / "pack.pdf"))
    assert "Vlastní nález" in text and "Zavolejte" not in text


def test_the_owners_report_has_the_plan_and_no_farm_table_for_a_builder(cli, tmp_path):
    for firm, has_table in (("builder", False), ("farm", True)):
        sector = "agriculture" if has_table else "construction"
        cli("report", *files_of(firm), "--sector", sector, "-o", tmp_path / "out.html")
        page = (tmp_path / "out.html").read_text("utf-8")
        assert ("SZIF" in page, "Finanční plán" in page) == (has_table, True)


@pytest.fixture
def planning(chat):
    chat.send(typical_text("novak"))
    chat.say("/forecast")
    return chat


def drivers(chat):
    return {(each.driver, round(each.value, 6), each.first) for each in chat.firm.forecast.settings}


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("tržby porostou o 5 % ročně", {("growth", 0.05, 2026)}),
        ("příští rok klesnou tržby o 10 %", {("growth", -0.1, 2027)}),
        ("v roce 2027 investice 2 mil.", {("investment", 2e6, 2027)}),
        (
            "zákazníci budou platit za 60 dní, mzdy +4 % ročně",
            {("customer_days", 60, 2026), ("wage_growth", 0.04, 2026)},
        ),
        ("sales grow 3% a year", {("growth", 0.03, 2026)}),
        ("místo 90 dní budou zákazníci platit za 50", {("customer_days", 50, 2026)}),
        ("customers pay in 50 days instead of 35", set()),  # the plan has 90, so it is confirmed first
        ("marže 36 % je moc, dej 33", {("margin", 0.33, 2026)}),
        ("co když tržby porostou o 5 % ročně?", set()),
        ("jaké byly tržby v roce 2024?", set()),
        ("tržby porostou o 5000 % ročně", set()),
    ],
)
def test_a_sentence_changes_the_driver_that_it_names_and_a_question_changes_none(planning, sentence, expected):
    planning.say(sentence)
    assert drivers(planning) == expected


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("V posledním roce plánu nebudeme investovat nic.", {("investment", 0, 2028, 2028)}),
        ("v roce 2026 zadne podily nevyplacet", {("payout", 0, 2026, 2026)}),
        ("od roku 2027 marže 35 %", {("margin", 0.35, 2027, ONWARDS)}),
        ("rust trzeb v 27 a 28 dej 4 %", {("growth", 0.04, 2027, 2027), ("growth", 0.04, 2028, 2028)}),
        ("capex FY27 1.5m", {("investment", 1.5e6, 2027, 2027)}),
        ("Invest 800,000 CZK next year", {("investment", 8e5, 2027, 2027)}),
        (
            "Nastav na rok 2026 růst tržeb 8 % a růst mezd 5 %.",
            {("growth", 0.08, 2026, 2026), ("wage_growth", 0.05, 2026, 2026)},
        ),
        ("tržby v 2028 zůstanou stejné jako v 2027", {("growth", 0, 2028, 2028)}),
        (
            "Tržby: letos +6, napřesrok +4 a pak už jen +3 %",
            {("growth", 0.06, 2026, 2026), ("growth", 0.04, 2027, 2027), ("growth", 0.03, 2028, ONWARDS)},
        ),
        ("v roce 2027 marže 35 %, v roce 2027 marže 36 %", set()),
        ("nasimuluj bez uložení růst tržeb 3 % ročně", set()),
    ],
)
def test_a_change_holds_for_the_years_that_it_names_and_no_others(planning, sentence, expected):
    planning.say(sentence)
    assert {(s.driver, round(s.value, 6), s.first, s.last) for s in planning.firm.forecast.settings} == expected


def test_the_plan_is_lengthened_to_the_years_wanted_and_not_those_rejected(planning):
    planning.say("Bank wants four years, not three. Extend it.")
    assert planning.firm.forecast.years == 4


@pytest.mark.parametrize(
    ("message", "told"),
    [
        ("What profit after tax should I expect in 2028?", "Čistý zisk za rok 2028"),
        ("Odhadni mi prosím tržby na rok 2026", "Tržby za rok 2026 odhaduji"),
        ("opravdu nám loni vzrostly mzdy o 11 %?", "růst o 450 tis. Kč"),
        ("marži bych viděl trochu jinak", "Napište novou hodnotu"),
    ],
)
def test_what_changes_nothing_is_answered_for_what_it_is(planning, message, told):
    assert told in planning.say(message) and not drivers(planning)


def test_a_change_with_no_year_is_asked_about_first(planning):
    assert "?" in planning.say("investice 2 mil.") and not drivers(planning)
    planning.tap("Jen příští rok")
    assert drivers(planning) == {("investment", 2e6, 2027)}


def test_profit_and_tax_are_answered_from_the_plan_as_estimates(chat, cli):
    chat.send(typical_text("novak"))
    first, second, _ = (each["statements"]["income"] for each in cli("forecast", NOVAK, "--json")["periods"])
    assert f"2027 odhaduji na {second['net_income'] / 1000:.0f} tis." in chat.say("Jaký bude zisk příští rok?")
    assert f"2026 odhaduji na {first['tax'] / 1000:.0f} tis." in chat.say("kolik zaplatím na dani?")


def test_a_priced_change_is_laid_on_the_plan_and_taken_off(planning):
    planning.say("co když přijmu dva lidi po 35 tisících hrubého")
    answer = planning.tap("Do finančního plánu", "2027")
    assert (
        "2026: tržby 19,8 mil. Kč, čistý zisk 712 tis." in answer and "2027: tržby 20,8 mil. Kč, čistý zisk −" in answer
    )
    assert "čistý zisk 802 tis." in planning.tap("Odebrat", "Finanční plán")


def test_a_real_year_is_set_against_the_plan_that_was_seen(chat):
    chat.now = datetime(2008, 3, 1, 12, tzinfo=PRAGUE).timestamp()
    chat.send(xy_years(2006, 2007))
    chat.say("/forecast")
    answer = chat.send(xy_years(2008))
    assert "o 1,21 mil. Kč nad plánem" in answer and "mzdy: −453 tis. Kč" in answer


def test_a_large_miss_is_an_alert_once(chat):
    chat.send(summary_table("2025", SAFE_YEAR))
    chat.say("/forecast", "tržby porostou o 25 % ročně")
    chat.send(real := summary_table("2026", SAFE_YEAR))
    assert len([each for each in chat.alerts if "pod plánem" in each]) == 1
    chat.send(real)
    assert not chat.alerts


def test_the_chat_tells_the_banks_questions_before_it_makes_the_pack(planning):
    planning.say("pošli mi pdf pro banku", "2 mil.")
    answer = planning.tap("5 let", "Stroje")
    assert "zeptá" in answer and not planning.replies[-1].attachment
    planning.tap("Vytvořit")
    assert planning.replies[-1].attachment.data.startswith(b"%PDF")


def test_argentis_questionnaire_adds_the_statements_answers(chat):
    chat.send(typical_text("insolvent"))
    chat.say("argenti")
    assert re.search(r"A-skóre (30|45) ", chat.say("1 a 7"))


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        ("jaký bude provozní zisk příští rok?", "Provozní výsledek, odhad pro rok 2027: 1,18 mil. Kč"),
        ("How much will customers owe us at the end of this year?", "Pohledávky za odběrateli, odhad pro rok 2026"),
        ("Kolik budeme dlužit bance na konci plánu?", "Úvěry na konci roku 2028"),
        ("jaké bude IN05 v roce 2028?", "IN05, odhad pro rok 2028"),
        ("Dojdou nám během těch tří let peníze?", "peníze vystačí"),
        ("Co kdyby nám příští rok spadly tržby o 20 %?", "2027: tržby 15,8 mil. Kč"),
        ("Pencil in CZK 2.4m of capex for next year?", "520 tis. Kč · 2,40 mil. Kč · 520 tis. Kč"),
        ("zkus bokem jeřáb za 3 miliony v 2027", "520 tis. Kč · 3,52 mil. Kč · 520 tis. Kč"),
        ("v 2027 dodávka za 650k", "520 tis. Kč · 1,17 mil. Kč · 520 tis. Kč\nJe to tak?"),
    ],
)
def test_the_plan_shares_the_lexicons_figures_and_verbs(chat, text, reply):
    chat.send(typical_text("novak"))
    assert reply in chat.say("finanční plán", text) and not chat.firm.forecast.settings
