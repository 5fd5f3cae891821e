from decimal import Decimal

import pytest

from bot.locales import Words
from bot.questions import classifier, training
from bot.questions.gist import gists
from bot.questions.pricing import SIZERS
from bot.questions.subjects import subjects
from bot.questions.understanding import understand


@pytest.mark.parametrize(
    ("text", "intent", "topic"),
    [
        ("mám na výplaty?", "value", "payroll_cover"),
        ("proc mi klesl zysk", "why", "net_income"),
        ("co kdybych dal 2 % za platbu do 10 dnů?", "whatif", "skonto"),
        ("VYPLATÍ SE MI FAKTORING NA 3 MIL.?", "whatif", "factoring"),
        ("dá mi banka úvěr?", "advice", "loan"),
        ("co znamená pohotová likvidita", "define", "quick_ratio"),
        ("how do I get out of the gray zone?", "plan", "in05"),
        ("tell me when the current ratio drops below 1.2", "alert", "current_ratio"),
        ("how do I compare with competitors?", "compare", None),
        ("jak jsme na tom", "overview", None),
        ("pošli mi pdf pro banku", "report", None),
        ("recept na svíčkovou", "unknown", None),
        ("?", "unknown", None),
    ],
)
def test_intent_and_topic(text, intent, topic):
    question = understand(text)
    assert (question.intent, next(iter(question.topics), None)) == (intent, topic)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("úvěr 1,5 mil.", "amount", "1500000"),
        ("a loan of 200k", "amount", "200000"),
        ("vložím 200 tis.", "amount", "200000"),
        ("faktoring na 1 250 000 Kč", "amount", "1250000"),
        ("sleva 1,5 %", "pct", "0.015"),
        ("za devět set tisíc", "amount", "900000"),
        ("pětadvacet tisíc", "amount", "25000"),
        ("o čtyřicet dva procent", "pct", "0.42"),
        ("dva a půl mega", "amount", "2500000"),
        ("do 10 dnů", "days", "10"),
        ("zisk v roce 2015", "year", "2015"),
    ],
)
def test_quantities(text, kind, value):
    assert understand(text).all_of(kind) == [Decimal(value)]


def test_a_follow_up_keeps_the_subject():
    offer, profit = understand("co kdybych dal 2 % za platbu do 10 dnů?"), understand("jaký mám zisk?")
    assert (understand("a co 3 %?", offer).topics, understand("a loni?", profit).topics) == (["skonto"], ["net_income"])
    assert understand("proč?", profit).intent == "why" and understand("jaké bude počasí?", profit).intent == "unknown"


@pytest.mark.parametrize("name", training.SOURCES)
def test_the_weights_were_fitted_to_the_present_examples(name):
    assert classifier.model(name)["fingerprint"] == training.fingerprint(name), "run: python -m bot.questions.training"


def test_every_gist_has_examples_subjects_and_a_label():
    assert gists().keys() <= {*classifier.model("gist")["labels"]}
    assert {subject for each in gists().values() for subject in (*each.subjects, *each.if_named)} <= subjects().keys()
    assert [name for name in gists() if not Words().has(f"chat.choice.{name}")] == []


def test_every_subject_has_a_sizer_and_every_slot_a_label():
    assert SIZERS.keys() == subjects().keys()
    names = {name for subject in subjects().values() for name in (subject.name, *subject.slots)}
    assert [name for name in names if not Words().has(f"chat.choice.{name}")] == []
