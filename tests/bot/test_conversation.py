import json
import random
import re

import pytest

from analytics.catalogue import CATALOGUE
from bot.dialog.handlers import HANDLERS
from bot.locales import plain
from bot.records.messages import Button, Event
from bot.store.splitting import length, split_text, within_limits
from tests.support import writers
from tests.support.chat import Chat
from tests.support.firms import random_rows, sample_text, xy_years
from tests.support.key_figures import SAFE_YEAR, WEAK_YEAR, summary_table

MICRO = (
    "Dílna s.r.o. – rozvaha (v tis. Kč)\n;2024\nAktiva celkem;1200\nStálá aktiva;400\n"
    "Oběžná aktiva;800\nPasiva celkem;1200\nVlastní kapitál;450\nCizí zdroje;750"
)
INVOICES = (
    "Číslo;Odběratel;Splatnost;Zbývá uhradit\n11;Alfa s.r.o.;1.9.2026;100 000\n"
    "12;Alfa s.r.o.;1.12.2026;300 000\n13;Beta a.s.;1.1.2024;40 000"
)


def test_a_first_verdict_takes_one_tap(chat):
    chat.say("/start")
    assert "Prefa Brno, a. s. 2017: šedá zóna" in chat.tap("Ukázková firma")


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04broken", "Nákupní seznam\nmléko;2"])
def test_a_bad_file_changes_nothing(chat, data):
    chat.send(sample_text("xy"))
    before = chat.account.firms
    assert "zůstávají beze změny" in chat.send(data)
    assert chat.account.firms == before


def test_the_unit_and_the_year_are_asked_for_and_the_question_survives_a_restart(chat, home):
    assert "neuvádí jednotku" in chat.send(summary_table("Běžné období", SAFE_YEAR).replace(" (v tis. Kč)", ""))
    thousands = chat.button("V tisících").data
    restarted = Chat(home)
    assert "neuvádí rok" in restarted.press(thousands)
    assert "neplatí" in restarted.press(thousands)
    assert "nerozumím" in restarted.say("brzy")
    assert "2023: aktiva celkem 10,0 mil. Kč" in restarted.say("2023")


def test_a_period_that_ends_in_june_is_asked_about(chat):
    assert "Za kolik měsíců" in chat.send(summary_table("30.6.2025", SAFE_YEAR))
    assert "6/2025 (6 měsíců)" in chat.tap("6 měsíců")


def test_two_firms_stay_apart_and_an_unnamed_file_is_asked_about(chat):
    chat.send(sample_text("xy"), sample_text("oseva"))
    assert len(chat.account.firms) == 2
    assert "Kam je mám uložit" in chat.send(summary_table(2011, SAFE_YEAR, name=None))
    chat.tap("OSEVA")
    assert [len(firm.statement.periods) for firm in chat.account.firms.values()] == [4, 8]
    assert chat.say("/portfolio").index("XY") < chat.say("/portfolio").index("OSEVA")


def test_a_corrected_year_needs_confirmation_and_can_be_undone(chat):
    chat.send(summary_table(2024, SAFE_YEAR))
    original = chat.firm.figures
    assert "Mám je nahradit" in chat.send(summary_table(2024, WEAK_YEAR))
    chat.tap("Ponechat")
    assert chat.firm.figures == original
    chat.send(summary_table(2024, WEAK_YEAR))
    assert "šedá zóna" in chat.tap("Ano, nahradit")
    assert "bezpečná zóna" in chat.tap("Vrátit změnu") and chat.firm.figures == original


def test_a_figure_is_seen_with_its_origin_and_corrected(chat):
    chat.send(xy_years(2006))
    assert "Výkonová spotřeba: 1 335 000 (řádek 44)" in chat.tap("Přečtená čísla", "Výkaz zisku")
    chat.tap("Opravit")
    assert "mám 842 000" in chat.say("služby")
    assert "Výkonová spotřeba" not in chat.say("822 000").partition("Společnost XY 2006")[0]
    assert chat.firm.analysis({}).latest["services"] == 822_000


def test_typing_the_key_figures(chat):
    chat.say("/type", "Truhlárna", "2025", "tisíce", "20 000", "1300")
    assert "nerozumím" in chat.say("hodně")
    chat.say("4800", "999")
    assert "Peníze" in chat.tap("Předchozí")
    assert "nemůže být záporná" in chat.say("-1")
    chat.say("1,5 mil.", "2000", "2000", "2100", "1500", "10 000", "5500", "4500", "2800")
    assert "nemůže být menší" in chat.say("12 mil.")
    chat.say("5500", "5300")
    chat.tap("Nevím")
    assert "Truhlárna 2025: bezpečná zóna" in chat.say("500", "100", "1600")
    result = chat.firm.analysis({}).latest
    assert (result["cash"], result["inventories"], result["ebit"], result["consumption"]) == (
        1_500_000,
        1_500_000,
        1_700_000,
        None,
    )


def test_a_micro_firm_is_asked_only_for_what_is_missing(chat):
    assert "zadluženost 62,5 %" in chat.send(MICRO)
    assert "1/14 Tržby" in chat.tap("Doplnit čísla", "V tisících")
    assert "IN05" in chat.say(
        "3000", "160", "700", "300", "0", "400", "400", "100", "600", "250", "2000", "80", "10", "200"
    )
    assert chat.firm.analysis({}).latest["current_ratio"] == pytest.approx(800 / 600)


def test_a_pasted_table_cut_into_messages(chat):
    chat.say(*split_text(sample_text("prefa"), 4096))
    assert chat.firm.analysis({}).latest["in05"] == pytest.approx(1.08768, abs=1e-5)
    assert "Pošlete zbytek" in chat.say(MICRO)
    assert "Dílna" in chat.tap("Hotovo")


def test_an_assumed_maturity_can_be_corrected(chat):
    year = next(rows for seed in range(20) if (rows := random_rows(seed))["liabilities"]["long.bank_debt"])
    chat.send(writers.as_text([writers.trial_balance(year)]))
    before = chat.firm.analysis({}).latest
    chat.tap("Upravit splatnost")
    assert "Nejvýš" in chat.say("900 mld.")
    chat.say("1000")
    after = chat.firm.analysis({}).latest
    assert (after["short_term_debt"], after["liabilities"]) == (before["short_term_debt"] + 1000, before["liabilities"])


def test_invoices_feed_the_rules_the_levers_and_a_reminder(chat):
    chat.send(summary_table(2025, SAFE_YEAR))
    assert "K faktoringu se hodí 300 tis. Kč" in chat.send(INVOICES)
    reminder = chat.tap("Napsat upomínku", "Alfa")
    assert "č. 11" in reminder and "č. 12" not in reminder and "2 446,58 Kč" in reminder
    assert "Pohledávky se brzy promlčí" in chat.say("/advice")
    assert "nejvýš 300 000 Kč" in chat.say("faktoring na 1 mil.")


def test_an_assumption_changes_one_at_a_time_and_levers_stack_into_a_saved_scenario(chat, home):
    chat.say("/sample", "faktoring 76 287 000 na 60 dní")
    chat.tap("Upravit výpočet", "roční sazba")
    assert "Náklad celkem: 819 866 Kč" in chat.say("3,99")
    chat.tap("Do scénáře")
    chat.say("co kdybych splatil 10 mil. úvěru?")
    chat.tap("Do scénáře", "Uložit scénář")
    chat.say("Jaro")
    restarted = Chat(home)
    restarted.say("/whatif")
    assert "Běžná likvidita: 1,27 → 1,29" in restarted.tap("Scénáře", "Jaro")


def test_a_calculator_works_with_no_statements(chat):
    assert "částka?" in chat.say("spočítej faktoring")
    assert "uvolnil 800 tis. Kč" in chat.say("1 mil.")


def test_a_plan_can_leave_out_the_owners_money(chat):
    assert "Vklad vlastníka" in chat.say("/sample", "jak se dostanu ze šedé zóny?")
    assert "Vklad vlastníka" not in chat.say("nemám co vložit")


def test_a_competitor_and_a_sector_table(chat):
    chat.send(sample_text("prefa"))
    assert "vaše tabulka oborových hodnot" in chat.send("Ukazatel;Hodnota\nROE;12\nběžná likvidita;1,3\nzadluženost;60")
    assert chat.firm.benchmarks == {"roe": 0.12, "current_ratio": 1.3, "debt_ratio": 0.6}
    chat.send(sample_text("oseva"))
    text = chat.tap("Čí je to firma?", "Konkurent", "Srovnání")
    assert "konkurent OSEVA UNI, a. s. 2010" in text and "Diagnóza INFA" in text


def test_back_cancel_help_and_the_unexpected(chat):
    chat.say("/sample")
    details = chat.tap("Podrobnosti")
    chat.tap("Likvidita")
    assert chat.say("zpět") == details
    chat.say("/type", "Dílna")
    assert "Za který rok" in chat.event(Event(), "sticker")
    assert "odkládám" in chat.send(xy_years(2006))
    assert "Za který rok" in chat.tap("Zadat čísla")
    assert "Čistý zisk" in chat.say("jaký mám zisk?")
    assert "Zrušeno" in chat.say("zrušit") and chat.account.state.typing is None
    assert "Ptejte se" in chat.say("/nonsense")
    assert all(
        "neplatí" in chat.press(data)
        for data in ("", "gone:1", "draft:1:999", "verdict:99", "group:1:x:y", "fix:1:x:y:z")
    )


def test_a_second_user_who_replays_the_firsts_buttons_gets_nothing_of_theirs(chat, home):
    chat.send(sample_text("oseva"))
    buttons = set()
    for text in ("/menu", "/advice", "/firms", "faktoring", "/figures", "/delete", "/report"):
        chat.say(text)
        buttons |= {button.data for reply in chat.replies for button in reply.buttons}
    before, other = chat.account, Chat(home, user=8)
    for own_firm in (None, xy_years(2006)):
        if own_firm:
            other.send(own_firm)
        for data in sorted(buttons):
            assert not re.search("OSEVA|429 943|794 780", other.press(data))
    assert chat.account == before and other.account.firms


def test_export_gives_everything_and_delete_removes_it(chat, home):
    chat.send(sample_text("oseva"))
    chat.say("/export")
    (firm,) = json.loads(chat.replies[0].attachment.data)["firms"]
    assert firm["name"] == "OSEVA UNI, a. s." and len(firm["figures"]["periods"]) == 7
    chat.say("/delete")
    confirm = chat.button("Ano, smazat").data
    chat.tap("Zrušit")
    assert "neplatí" in chat.press(confirm) and chat.account.firms
    chat.say("/delete")
    chat.tap("Ano, smazat")
    assert chat.account.firms == {} and not any(b"OSEVA" in path.read_bytes() for path in home.iterdir())


RAW_ID = re.compile(r"\b[a-z]+_[a-z_]+\b|\bNone\b|\bnan\b|[{}]")
ANSWERS = (
    "10",
    "1,5 mil.",
    "-3",
    "0",
    "2024",
    "zásoby",
    "22-6",
    "?",
    "2 % 5 dní 10 %",
    "1.3.2026",
    "27829049",
    "9" * 30,
)


@pytest.mark.parametrize(
    ("seed", "language", "files"),
    [(1, "cs", ["prefa"]), (2, "en", ["xy"]), (3, "cs", ["micro"]), (4, "en", []), (5, "cs", ["oseva", "xy"])],
)
def test_any_walk_through_the_screens_is_answered_within_telegrams_limits(home, seed, language, files, monkeypatch):
    monkeypatch.setattr("bot.reports.canvas._as_png", lambda figure: b"picture")
    monkeypatch.setattr("bot.dialog.forecast.pack.make_pack", lambda case: b"pack")
    rng, chat, pressed = random.Random(seed), Chat(home, language=language), {}
    chat.send(*(MICRO if name == "micro" else sample_text(name) for name in files), INVOICES) if files else chat.say(
        "/start"
    )
    for _ in range(350):
        buttons = [
            b.data
            for reply in chat.replies
            for b in reply.buttons
            if not b.data.startswith(("erased", "firm_removed", "report:", "language"))
        ]
        if any(reply.asks for reply in chat.replies) and rng.random() < 0.7:
            chat.say(rng.choice(ANSWERS))
        else:
            data = min(buttons or ["menu:0"], key=lambda each: (pressed.get(re.sub(r"\d+", "", each), 0), rng.random()))
            pressed[re.sub(r"\d+", "", data)] = pressed.get(re.sub(r"\d+", "", data), 0) + 1
            chat.press(data)
        assert chat.replies and chat.replies[-1].buttons
        for piece in (piece for reply in chat.replies for piece in within_limits(reply)):
            assert length(piece.text) <= 4096 and all(len(button.data.encode()) <= 64 for button in piece.buttons)
            assert not RAW_ID.search(plain(piece.text) + " ".join(button.label for button in piece.buttons)), piece.text
    screens = {name for name, handler in HANDLERS.screens.items() if not handler.route.is_action}
    assert len({data.partition(":")[0] for data in pressed} & screens) > 15


@pytest.mark.parametrize("language", ["cs", "en"])
def test_every_figure_explains_itself(home, language):
    chat = Chat(home, language=language)
    for firm in ("prefa", "xy"):
        chat.send(sample_text(firm))
        number = chat.firm.number
        for figure in CATALOGUE:
            text = "".join(chat.press(f"{name}:{number}:{figure}") for name in ("explain", "cause"))
            assert not RAW_ID.search(text) and "neplatí." not in text and "no longer valid" not in text, text


def test_long_text_splits_between_lines_and_keeps_bold_whole():
    text = "\n".join(f"\x02řádek {n}\x03 🟡 " + "x" * 50 for n in range(300))
    pieces = list(split_text(text))
    assert "\n".join(pieces) == text and max(map(length, pieces)) <= 4096
    assert all(piece.count("\x02") == piece.count("\x03") for piece in split_text("\x02" + "🟡" * 5000 + "\x03"))


@pytest.mark.parametrize("nothing", ["\u200b", "\u3164", "\u2800\ufe0f"])
def test_an_invisible_name_never_makes_an_empty_button(chat, nothing):
    chat.send(f"Číslo;Odběratel;Splatnost;Částka\n1;{nothing};1.3.2026;5000\n")
    chat.tap("Napsat upomínku")
    assert chat.replies[0].buttons[0].label == "?" == Button(nothing, "menu:0").label
    chat.press("rename:1")
    assert "aspoň jedno písmeno" in chat.say(nothing)
