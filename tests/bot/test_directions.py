"""A thing that ends is never priced as beginning, and a follow-up keeps what was already said."""

import pytest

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
        ("O kolik dní by museli zákazníci platit dřív, aby se uvolnilo 600 tisíc?", "O 12 dní."),
        ("Bagr za 1,5 mil.: leasing 32 000 měsíčně, nebo úvěr na 5 let za 7 %?", "Levněji vyjde úvěr"),
        ("Bagr za 1,5 mil. na leasing, nebo na úvěr?", "Záleží na sazbách."),
        ("Dluhy smí být max 60 % aktiv. Porušujeme to?", "66,7 % je nad 60 %"),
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
