"""What an owner says of coming cash is stored as said, or asked about."""

import random
import re
from datetime import date

import pytest

from analytics.cash.forecast import Sources, forecast
from bot.questions.cash.reading import read_cash
from bot.questions.cash.request import Context
from bot.questions.request import Doubt
from tests.support.bank import export, invoice_list, workshop

INVOICES = invoice_list(
    ("260101", "Stavby Horák s.r.o.", "2026-11-02", "2026-12-02", 50_000),
    ("260103", "Stavby Horák s.r.o.", "2026-11-09", "2026-12-09", 80_000),
    ("260102", "Alfa Trade a.s.", "2026-11-10", "2027-02-01", 900_000),
)


@pytest.fixture
def owner(chat, monkeypatch):
    monkeypatch.setattr("bot.reports.cash_chart.draw_outlook", lambda *arguments: b"picture")
    chat.send(export(workshop(), 300_000))
    chat.send(INVOICES)
    return chat


def payments(chat):
    items = (item for each in chat.firm.cash.said.planned for item in each.items(date.min, date(2027, 3, 31)))
    return [(f"{each.day.day}. {each.day.month}.", each.amount) for each in items]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("pojišťovna nám 27. 11. pošle 94 300 Kč", [("27. 11.", 94_300)]),
        ("ve čtvrtek 26. 11. pošlu 31 tisíc", [("26. 11.", -31_000)]),
        ("první pondělí v prosinci platíme 40 tisíc", [("7. 12.", -40_000)]),
        ("10. 12. platím 121 tisíc včetně DPH", [("10. 12.", -121_000)]),
        ("On 16 Dec we pay 80,000 plus 21% VAT", [("16. 12.", -96_800)]),
        ("18. 12. pošlu odměny, osm lidí po 12 tisících", [("18. 12.", -96_000)]),
        ("8. 12. zaplatím 66 tisíc, pardon 68 tisíc", [("8. 12.", -68_000)]),
        ("3. 12. vracíme 40 tisíc za reklamaci", [("3. 12.", -40_000)]),
        ("platím čtvrtletně 18 600, poprvé 1. 12.", [("1. 12.", -18_600), ("1. 3.", -18_600)]),
        ("každý pátek platím 4 500, poprvé 20. 11. a naposledy 27. 11.", [("20. 11.", -4500), ("27. 11.", -4500)]),
        ("zaplatím 200 tisíc ve dvou splátkách: 30. 11. a 29. 1.", [("30. 11.", -100_000), ("29. 1.", -100_000)]),
        ("pošlu dvě měsíční splátky po 40 000, první 3. 12.", [("3. 12.", -40_000), ("3. 1.", -40_000)]),
        ("12. 1. vložím 200 tisíc a 15. 3. si je vezmu zpátky", [("12. 1.", 200_000), ("15. 3.", -200_000)]),
        ("čtrnáctého prosince mi přijde záloha 120 tisíc", [("14. 12.", 120_000)]),
        ("dvacátého třetího listopadu platím 9 tisíc", [("23. 11.", -9000)]),
        ("15. 1. by měla dorazit dotace 0,4 mil.", [("15. 1.", 400_000)]),
        ("Dostaneme se do února někdy pod 50 000?", []),
        ("Můžu si v lednu vyplatit 150 tisíc, aniž bych ohrozil mzdy?", []),
    ],
)
def test_payments(owner, text, expected):
    owner.say(text)
    assert payments(owner) == expected


def test_a_weekly_payment_is_in_the_forecast_after_it_is_stored(owner):
    owner.say("každý pátek platím brigádníkovi 4 500")
    assert "13× −4 500 Kč" in owner.say("smaž platbu") + owner.tap("Další")


def test_a_withdrawal_is_not_taken_for_the_wages(owner):
    assert "Plánovaná platba, −150 000 Kč" in owner.say("Můžu si v lednu vyplatit 150 tisíc, aniž bych ohrozil mzdy?")


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Alfa pošle těch 900 tisíc až 10. února", ["2. 12.", "9. 12.", "10. 2."]),
        ("fakturu 260101 nám zaplatí až 20. prosince", ["9. 12.", "20. 12.", "1. 2."]),
        ("Alfa zaplatí dřív, už 15. 1.", ["2. 12.", "9. 12.", "15. 1."]),
        ("Horák zaplatí o týden dřív", ["25. 11.", "2. 12.", "1. 2."]),
        ("Horák nezaplatí a Alfa zaplatí o 10 dní později", ["11. 2."]),
    ],
)
def test_an_open_invoice_moves_and_is_not_counted_twice(owner, text, days):
    owner.say(text)
    listed = owner.say("kdy zaplatí Horák a Alfa?").splitlines()
    assert [line.rpartition(", ")[2][:-5] for line in listed if line.startswith("• Vydaná")] == days
    assert payments(owner) == []


@pytest.mark.parametrize(
    ("text", "button", "expected"),
    [
        ("Horák pošle 20. 1. 242 000", "Navíc", [("20. 1.", 242_000)]),
        ("10. 12. platím 100 tisíc bez DPH", "12 %", [("10. 12.", -112_000)]),
        ("5. 12. platím nájem za bagr 9 tisíc", "Navíc", [("5. 12.", -9000)]),
        ("účetní pošle 25. 11. dodavateli 80 tisíc", "Zaplatím", [("25. 11.", -80_000)]),
        ("zaplatím 70 tisíc v pátek před 24. 12.", "Ne, jde", []),
        ("pošlu 70 tisíc v pátek v lednu", "Ano", [("1. 1.", -70_000)]),
    ],
)
def test_nothing_is_stored_until_a_doubt_is_settled(owner, text, button, expected):
    owner.say(text)
    assert payments(owner) == []
    owner.tap(button)
    assert payments(owner) == expected and all(each.kind == "planned" for each in owner.firm.cash.said.planned)


def test_a_lone_amount_is_asked_about(owner):
    assert "Co je těch 400 000 Kč?" in owner.say("ještě 400 tisíc")
    owner.tap("Limit kontokorentu")
    assert owner.firm.cash.said.overdraft == 400_000


def test_a_question_with_a_level_or_an_overdraft_stores_neither(owner):
    before = owner.firm.cash.said
    assert owner.say("klesneme někdy pod 5 milionů?").startswith("Pod 5,00 mil. Kč klesnete poprvé")
    assert "nic neukládám" in owner.say("s kontokorentem 700 tisíc bychom to ustáli?")
    assert owner.firm.cash.said == before


def test_a_payment_worded_in_many_ways_is_read_back_or_asked_about():
    rng, context, read = random.Random(1), Context(date(2026, 11, 16), True, {}), 0
    outs = ("platím", "zaplatíme", "pošlu", "musíme uhradit", "budu platit", "odejde", "se platí", "dostane dodavatel")
    ins = ("nám přijde", "nám pošlou", "dostaneme", "nám vrátí", "bude nám platit", "klient zaplatí", "budu dostávat")
    for _ in range(300):
        sign, amount, day = rng.choice([1, -1]), rng.randint(5, 900), rng.randint(1, 28)
        parts = [
            rng.choice(ins if sign > 0 else outs),
            rng.choice([f"{amount} tisíc", f"{amount} 000 Kč", f"{amount}k"]),
            rng.choice([f"{day}. ledna", f"{day}.1.2027", f"dne {day}. 1."]),
            rng.choice(["", "za dveře", "včetně DPH"]),
        ]
        rng.shuffle(parts)
        try:
            request = read_cash(text := " ".join(parts), context)
        except Doubt:
            continue
        if request and not request.is_unsure:
            (fact,) = request.facts
            assert (fact.planned.day, fact.planned.amount) == (date(2027, 1, day), sign * amount * 1000), text
            read += 1
    assert read > 250


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Na jaře nám Horák platil o měsíc pozdě, ale to už je vyrovnané.", "Je to tak?"),
        ("Horák zaplatí tu větší fakturu o 14 dní později", "260101, 260103"),
        ("Horák zaplatí až po Novém roce, 8. ledna", "Nejsem si jistý"),
        ("We've arranged an overdraft with the bank.", "limit"),
    ],
)
def test_invoices_do_not_move_on_a_sentence_that_may_mean_less(owner, text, asked):
    before = owner.firm.cash.said
    assert asked in owner.say(text) and owner.firm.cash.said == before


@pytest.mark.parametrize(
    ("text", "kind", "amounts"),
    [
        ("v prosinci nájem platit nebudu", "rent", [60_000, 60_000]),
        ("výplaty budou od ledna už jen 172 tisíc", "wages", [210_000, 172_000, 172_000]),
        ("od ledna nájem končí", "rent", [60_000]),
        ("Our rent drops by 5,000 a month from January.", "rent", [60_000, 55_000, 55_000]),
        ("od ledna půjdou mzdy nahoru o 10 %", "wages", [210_000, 231_000, 231_000]),
        ("od ledna půjdou mzdy nahoru o 10 %", "social_insurance", [80_000, 80_000, 88_000]),
    ],
)
def test_a_regular_payment_is_changed_in_a_sentence(owner, text, kind, amounts):
    owner.say(text)
    outlook = forecast(Sources(owner.firm.history, said=owner.firm.cash.said))
    assert [each.amount for each in outlook.covers(kind)] == amounts


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        ("Budu mít 25. ledna na účtu aspoň 5 milionů?", "méně než 5,00 mil. Kč"),
        ("kolik mě čeká na DPH v lednu a kdy?", "počítám s těmito platbami:\n• DPH, −70 000 Kč, 25. 1."),
        ("Odkdy budeme zase nad nulou?", "Z propadu budete venku 1. 2."),
        ("co mě čeká tenhle týden?", "I s běžným provozem přijde asi"),
        ("Proč to v lednu tak padá?", "Mzdy, −210 000 Kč"),
        ("kolik si můžu teď vytáhnout?", "Teď nic volného nevidím"),
    ],
)
def test_questions_about_a_day_a_payment_and_spare_money(owner, text, reply):
    assert reply in owner.say(text)


def test_what_can_be_spared_leaves_the_floor_and_the_bands_width(owner):
    owner.say("zítra vložím 1 milion", "upozorni mě, když zůstatek klesne pod 200 tisíc")
    reply = owner.say("kolik si můžu teď vytáhnout?")
    spare, low = (int(each) for each in re.findall(r"(\d+) tis", reply)[:2])
    assert reply.startswith("Postrádat můžete asi") and 0 < spare < low - 200


def test_the_last_word_on_the_rent_replaces_the_one_before(owner):
    owner.say("od ledna nájem zvedají na 65 000", "od ledna nájem zvedají na 70 000", "v únoru nájem platit nebudu")
    outlook = forecast(Sources(owner.firm.history, said=owner.firm.cash.said))
    assert [each.amount for each in outlook.covers("rent")] == [60_000, 70_000]
