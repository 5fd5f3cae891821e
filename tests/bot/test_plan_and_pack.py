"""What the owner has said in the plan counts once in the pack, and can be taken back."""

import pytest

from bot.views.lender.pack import Pack
from tests.support.firms import typical_text

REQUEST = "podklady pro banku na úvěr 5 mil. na 5 let na stroj"


@pytest.fixture
def owner(chat, monkeypatch):
    monkeypatch.setattr("bot.reports.forecast_chart.draw_forecast", lambda *arguments: b"picture")
    chat.send(typical_text("novak"))
    chat.say("finanční plán")
    return chat


def fixed_assets_in_the_pack(owner):
    found = []
    owner.desk.run(owner.user, lambda turn: found.append(Pack(turn.case()).planned.base.line("fixed_assets")[1]))
    return found[0]


@pytest.mark.parametrize(("answer", "machines"), [("totéž", 1), ("navíc", 2)])
def test_a_planned_machine_that_is_asked_for_is_bought_once(owner, answer, machines):
    owner.say("investice 5 mil. v roce 2027")
    assert "Je to totéž" in owner.say(REQUEST)
    owner.tap(answer)
    assert (fixed_assets_in_the_pack(owner) - 2_500_000) // 4_000_000 == machines


def test_the_request_is_taken_from_the_owners_words(owner):
    said = owner.say("podklady pro banku", "3 miliony na 4 roky", "chceme novou halu")
    assert "3,00 mil. Kč na 4 roky, investice (chceme novou halu)" in said


def test_a_purchase_on_a_loan_is_both(owner):
    owner.say("v roce 2027 koupím stroj za 2 mil. na úvěr")
    owner.tap("Ano")
    assert {each.driver for each in owner.firm.forecast.settings} == {"investment", "new_loans"}


def test_only_the_last_change_is_undone(owner):
    owner.say("investice 5 mil. v roce 2027")
    earlier = owner.button("Vrátit změnu")
    owner.say("růst tržeb 3 % každý rok")
    owner.press(earlier.data)
    assert len(owner.firm.forecast.settings) == 2
    owner.say("/undo")
    assert [each.driver for each in owner.firm.forecast.settings] == ["investment"]


def test_a_payout_that_cannot_be_had_is_told(owner):
    owner.say("investice 9 mil. v roce 2026")
    assert "plán vyplatí jen 0 Kč" in owner.say("vyplatit 100 % zisku každý rok")


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("od ledna budeme splácet 50 tisíc měsíčně", "450 tis. Kč · 600 tis. Kč · 600 tis. Kč"),
        ("Utáhli bychom v roce 2027 další úvěr na 2 miliony?", "0 Kč · 2,00 mil. Kč · 0 Kč"),
    ],
)
def test_a_change_holds_for_the_years_that_are_meant(owner, text, read):
    assert read in owner.say(text)
