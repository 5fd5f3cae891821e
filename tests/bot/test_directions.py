"""A thing that ends is never priced as beginning, and a follow-up keeps what was already said."""

import pytest

from bot.questions import classifier
from tests.support.firms import typical_text


@pytest.fixture
def owner(chat):
    chat.send(typical_text("novak"))
    return chat


@pytest.mark.parametrize(
    ("text", "first_line"),
    [
        ("Vrátíme dodávku z operáku, platíme za ni 13 500 měsíčně. O kolik si polepšíme?", "Ušetřili byste 162 tis."),
        ("Our lease of 20k a month expires, what's the effect?", "Ušetřili byste 240 tis."),
        ("Vyklidíme pronajatou halu, nájem 30 tisíc měsíčně", "Zisk před daní by vzrostl o 360 tis."),
        ("Banka nám sebere kontokorent 800 tisíc", "Jednorázově by ubylo 800 tis."),
        ("Dodavatel nám sebere slevu 4 % na materiál", "Zisk před daní by klesl o 304 tis."),
        ("Pronajmu svůj bagr za 30 tisíc měsíčně", "Zisk před daní by vzrostl o 360 tis."),
        ("Přestaneme s faktoringem, platíme 1 % z 5 milionů ročně", "Píšete o ukončení"),
        ("Vrátím společníkovi vklad 200 tisíc", "Vrácení vkladu spočítat neumím"),
        ("Půjčím dodavateli 300 tisíc na rok", "Půjčku, kterou firma sama poskytne"),
        ("Vyměním leasing za 20 tisíc měsíčně za levnější za 14 tisíc", "Nevím, co znamená 14 000 Kč"),
        ("Tržby klesnou o 15 %. Budeme ještě v plusu?", "Skončili byste ve ztrátě."),
        (
            "O kolik dní by museli zákazníci platit dřív, aby se uvolnilo 600 tisíc?",
            "Odběratelé by museli platit o 12 dní dřív",
        ),
        ("Bagr za 1,5 mil.: leasing 32 000 měsíčně, nebo úvěr na 5 let za 7 %?", "Levněji vyjde úvěr"),
        ("Bagr za 1,5 mil. na leasing, nebo na úvěr?", "Záleží na sazbách."),
        ("Dluhy smí být max 60 % aktiv. Porušujeme to?", "66,7 % je nad 60 %"),
        ("Odběratel za 3 mil. ročně chce skonto 1,5 % za platbu do 10 dní místo 60. Kývnout?", "Ne, nedoporučuji"),
        ("Rostly rychleji mzdy, nebo tržby?", "Rychleji rostla položka „Osobní náklady“"),
    ],
)
def test_the_first_line(owner, text, first_line):
    assert owner.say(text).startswith(first_line)


@pytest.mark.parametrize(
    ("button", "reply"), [("Končí", "Ušetřili byste 108 tis."), ("Začíná", "Stálo by to 108 tis.")]
)
def test_an_unknown_verb_leaves_no_default(owner, button, reply):
    assert owner.say("Zapíchneme operák za 9 000 měsíčně") == "Začíná to, nebo končí?"
    assert owner.tap(button).startswith(reply)


@pytest.mark.parametrize(
    ("turns", "reply"),
    [
        (("Co když nám zdraží materiál?", "o 8 procent"), "klesl o 608 tis."),
        (("Co když nám zdraží materiál?", "300 tisíc"), "klesl o 300 tis."),
        (("co když tržby klesnou o 10 %", "a když vzrostou?"), "vzrostl o 660 tis."),
        (("co když zdražím o 5 %", "a když zlevním?"), "klesl o 900 tis."),
        (("zdražím o 5 % a přidám lidem 3 %", "a když zlevním?"), "Kterou změnu"),
    ],
)
def test_a_follow_up_keeps_what_was_said(owner, turns, reply):
    assert reply in owner.say(*turns)


@pytest.mark.parametrize(
    ("text", "first_line"),
    [
        ("přijaté faktury bych posílal k úhradě o 9 dní později", "přibylo 285 tis."),
        ("Zvednu ceny o 6 %, ale ubude mi 9 % hostů. Polepším si?", "vzrostl o 389 tis."),
        ("Skladník odejde, měl 31 hrubýho, a nikoho za něj nevezmu", "vzrostl o 498 tis."),
        ("O kolik procent musím zmenšit sklad, abych měl na účtu 1,1 milionu?", "klesnout o 20 %"),
        ("O kolik musím snížit náklady, aby byl zisk před daní jako v roce 2024?", "tedy 380 tis. Kč ročně"),
        ("Dva společníci, každý vloží 150 tisíc", "přibylo 300 tis."),
        ("nafta zdraží z 35 na 42 Kč, měsíčně spálíme 800 litrů", "klesl o 67,2 tis."),
    ],
)
def test_what_changes_is_told_by_the_gist_and_sized_by_the_words(owner, text, first_line):
    assert first_line in owner.say(text).splitlines()[0]


@pytest.mark.parametrize(
    ("text", "button", "reply"),
    [
        ("Jídelna za 900 tisíc ročně nám zamávala", "Méně tržeb", "klesl o 330 tis."),
        ("Volnou místnost pustím do podnájmu za 7 000 měsíčně", "Nový příjem", "vzrostl o 84 tis."),
    ],
)
def test_an_unsure_gist_offers_its_likeliest_readings(owner, text, button, reply):
    assert "Kč" not in owner.say(text) and reply in owner.tap(button)


def test_readers_that_differ_ask_and_the_owners_choice_holds(owner, monkeypatch):
    labels = dict.fromkeys({*classifier.model("gist")["labels"]} - {"sales_up"}, 0.0)
    monkeypatch.setattr("bot.questions.agreement.chances", lambda _: {"sales_up": 0.8} | labels)
    assert owner.say("servis zdraží o 300 tisíc ročně").startswith("Dá se tomu rozumět dvěma způsoby")
    assert owner.button("Vyšší náklad") and "vzrostl o 110 tis." in owner.tap("Víc tržeb")


@pytest.mark.parametrize(
    ("texts", "told"),
    [
        (["co když přijdu o největšího zákazníka?", "30 % tržeb"], "−5,40 mil. Kč ročně"),
        (["co když přijmu zedníka za 40 tisíc?", "a dva?"], "2 × 40 000 Kč"),
        (["co když příští rok zdražím o 5 %?"], "Vycházím z čísel za 2025"),
        (["faktor chce 1,5 % z ročního objemu 10 mil., vyplatí se to?"], "poplatky 150 tis. Kč"),
        (["propadl se provozní výsledek o víc než čtvrtinu?"], "−25,8 %"),
        (["prodám stroj za 600 tisíc a 400 tisíc z toho dám bance na úvěr"], "přibylo 200 tis. Kč"),
        (
            ["Zavřu pobočku: odpadne nájem 30 tisíc měsíčně, ale taky tržby 1,5 milionu za rok. Je to dobrý tah?"],
            "klesl o 190 tis.",
        ),
        (["1% off for all customers for paying 30 days earlier. Good idea?"], "12 % z uvolněných peněz"),
        (["Ve třídě jsou dva neposedové, paní učitelka nestíhá. Přiberu asistentku za 26 000 hrubého"], "Kolika lidí"),
        (["Dodavatelé chtějí peníze o 21 dní dřív. Máme na to?"], "Peníze by stačily, ale bezpečné to není."),
        (["dokoupím zásoby za 350 tisíc, stačí na to peníze?"], "ubylo 350 tis. Kč"),
        (["ruším měsíční prémie, dohromady dělaly 18 tis hrubého. dopad?"], "vzrostl o 289 tis. Kč"),
        (["Jaký obrat potřebujeme, abychom zdvojnásobili zisk před zdaněním?"], "20,1 mil. Kč"),
        (["Doběhl nám leasing na auto, 12 400 měsíčně. Kolik tím ročně získám?"], "Ušetřili byste 149 tis."),
        (["Zdražím všechno o 4,5 %. Jakého zisku bychom při nezměněném odbytu dosáhli?"], "vzrostl o 810 tis."),
        (["We drop our rates 5% across the board. How much more volume do we need to keep profit flat?"], "15,8 %"),
        (["kolik platíme na dani z nemovitosti?"], "Tuto daň výkazy zvlášť neukazují"),
    ],
)
def test_what_is_meant_is_what_is_answered(owner, texts, told):
    assert told in owner.say(*texts)


def test_typing_steps_back_before_the_first_figure_and_takes_none_for_nil(chat):
    chat.say("/start")
    chat.tap("Zadat")
    assert "Jak se firma jmenuje" in chat.say("Pekárna", "zpět")
    chat.say("Pekárna", "2025", "Kč", "5 mil", "nemáme")
    assert chat.account.state.typing.values == {"sales": 5_000_000, "net_income": 0}
