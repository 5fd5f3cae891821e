"""Only what the owner proposes for their own firm is priced."""

import pytest

from tests.support.firms import typical_text


@pytest.fixture
def builder(chat):
    chat.send(typical_text("novak"))
    return chat


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Our sales fell 8% back in 2023. Was that bad for a builder?", "už stalo"),
        ("Ten úvěr 600 000 jsme doplatili před třemi lety.", "už stalo"),
        ("Our competitor apparently borrowed 2 million in November, crazy", "někom jiném"),
        ("soused si bere úvěr 5,5 milionu na 30 let, já bych nespal", "někom jiném"),
        ("Náš dodavatel dostal dotaci 15 mil. Kč.", "někom jiném"),
        ("Cement zdraží o 12 %, psali to v novinách.", "zprávu odjinud"),
        ("We talked about a 5% price cut and decided against it.", "nedojde"),
        ("Úvěr na 3 miliony do plánu nedávej", "nedojde"),
        ("Dvořákovi naberou tři zedníky po 45 tisících. Kde na to berou, fakt nevím.", "jestli jde o změnu"),
    ],
)
def test_a_remark_is_not_priced_and_changes_nothing(builder, text, reason):
    before = builder.firm
    said = builder.say(text)
    assert reason in said and "Kč" not in said and builder.firm == before


def test_a_remark_is_priced_once_the_owner_asks_for_it(builder):
    builder.say("Konkurence zdražila o 15 %.")
    assert "vzrostl o 2,70 mil. Kč" in builder.tap("Ano, spočítat")


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("Loni jsme zdražili o 3 %. Teď bych dal dalších 7 %, co to přinese?", "vzrostl o 1,26 mil. Kč"),
        ("Loni jsme zdražili o 3 %. Teď bych s tím hnul o 7 %, co to udělá?", "Čeho se to týká?"),
        ("Loni nám služby vyskočily o 15 %. Letos je chci srazit o 6 %, co to přinese?", "vzrostl o 228 tis. Kč"),
        ("Loni jsme za elektřinu dali 400 tisíc, teď zdraží o 30 %", "klesl o 120 tis. Kč"),
        ("In 2021 we borrowed 2 million at 4%. What if I borrow 800,000 over 4 years at 8%?", "19 530 Kč"),
        ("Konkurence zlevnila o 5 %. Mám zlevnit taky?", "klesl o 900 tis. Kč"),
        ("What does a 50% payout ratio mean?", "Jakou část zisku firma vyplácí"),
        ("Překročily služby v roce 2025 hranici 4 milionů?", "Ne: 3,80 mil. Kč"),
    ],
)
def test_a_proposal_is_read_apart_from_its_background(builder, text, answer):
    assert answer in builder.say(text)


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("Holka do kanclu na půl úvazku, plný by byl za 34 000 hrubého. Utáhnem to?", "zkrácený úvazek?"),
        ("Put in 950k for a new truck in 2026.", "Čeho se to týká?"),
        ("Prodám lešení za 22 tisíc měsíčně, co to udělá?", "Nevím, jak do výpočtu zahrnout 22 000"),
        ("Stroj za 750 tisíc by ročně uspořil 250 tisíc, jaká je návratnost?", "Vrátí se za 3"),
        ("o kolik musím zdražit, aby zisk vzrostl o 500 tisíc?", "zdražit o 2,8 %"),
        ("o kolik musím zdražit, aby zisk vzrostl na 940 tisíc?", "zdražit o 1 %"),
        ("15% of our sales are in euros. What if the euro weakens 4% against the crown?", "klesl o 108 tis. Kč"),
    ],
)
def test_a_purpose_a_period_and_a_step_are_accounted_for(builder, text, answer):
    assert answer in builder.say(text)
