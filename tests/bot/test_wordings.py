"""A request worded in many ways, with its clauses in any order, is read back exactly or asked about, never misread."""

import random
from decimal import Decimal
from itertools import permutations

import pytest

from analytics.analysis import Analysis
from analytics.problems import Refusal
from analytics.text import fold
from analytics.whatif.lever import Books
from bot.questions.changes import read_scenario
from bot.questions.pricing import size
from bot.questions.request import Doubt
from bot.questions.sentence import read_sentence
from tests.support.firms import statement_of, typical_text

BOOKS = Books(Analysis(statement_of(typical_text("novak"))).latest)
OPENINGS = ("", "Co když ", "co kdyz ", "Dobrý den, ", "Hele, ")
ENDINGS = ("", "?", ", co to udělá?", ". Vyplatí se to?", ", utáhnu to?", ". Kolik to je?")


def money(rng, amount):
    return rng.choice(
        [f"{amount:,} Kč".replace(",", " "), f"{amount // 1000} tisíc", f"{amount // 1000}k", str(amount)]
    )


def percent(rng, number):
    return str(number).replace(".", rng.choice(",.")) + rng.choice([" %", "%", " procent"])


def share(number):
    return Decimal(str(number)) / 100


def hiring(rng):
    people, wage, dismiss = rng.randint(2, 4), 1000 * rng.randint(25, 60), rng.random() < 0.5
    verb = rng.choice(["propustím", "vyhodíme", "we lay off"] if dismiss else ["přijmu", "nabereme", "I hire"])
    pay = rng.choice(["každý {} hrubého", "po {} hrubého měsíčně", "{} gross each"]).format(money(rng, wage))
    clauses = [f"{verb} {people} {rng.choice(['lidi', 'zedníky', 'workers'])}", pay]
    return clauses, "staff", {"amount": wage, "people": people} | ({"dismiss": True} if dismiss else {})


def named_cost(rng):
    bill, step, up = 10_000 * rng.randint(20, 90), rng.randint(3, 40), rng.random() < 0.5
    name = rng.choice(["elektřina", "nafta", "pojištění", "energy"])
    verb = rng.choice(
        ["zdraží o {}", "půjde nahoru o {}", "up {}"] if up else ["zlevní o {}", "klesne o {}", "down {}"]
    )
    spent = rng.choice(["platíme {} ročně", "ročně to dělá {}", "we spend {} a year"]).format(money(rng, bill))
    clauses = [f"{name} {verb.format(percent(rng, step))}", spent]
    return clauses, "cost-rise" if up else "cost-cut", {"percent": share(step), "base": bill}


def terms(rng):
    (old, new), volume = rng.sample([14, 30, 45, 60, 90], 2), 100_000 * rng.randint(5, 40)
    wish = rng.choice(
        [
            f"zákazník chce splatnost {new} dní místo {old}",
            f"odběrateli změním splatnost z {old} na {new} dní",
            f"a customer wants {new} day terms instead of {old}",
        ]
    )
    bought = rng.choice(["bere za {} ročně", "roční odběr má {}", "they buy {} a year"]).format(money(rng, volume))
    options = {"days": abs(new - old), "volume": volume} | ({"longer": True} if new > old else {})
    return [wish, bought], "customer-terms", options


def factoring(rng):
    advance, fee, rate = rng.choice([70, 80, 90]), rng.choice([0.4, 0.9, 1.5]), rng.choice([6, 7.5, 9])
    amount, days = 100_000 * rng.randint(5, 20), rng.choice([30, 60])
    clauses = [
        rng.choice(["faktoring na faktury za {}", "factoring {} of invoices"]).format(money(rng, amount)),
        rng.choice(["záloha {}", "{} advance"]).format(percent(rng, advance)),
        rng.choice(["poplatek {}", "{} fee"]).format(percent(rng, fee)),
        rng.choice(["úrok {}", "{} interest"]).format(percent(rng, rate)),
        rng.choice(["splatnost {} dní", "{} days"]).format(days),
    ]
    rates = {"advance": share(advance), "fee": share(fee), "rate": share(rate)}
    return clauses, "factoring", {"amount": amount, "days": days, **rates}


def loan(rng):
    amount, rate, years = 100_000 * rng.randint(3, 30), rng.choice([5.5, 7, 8.9]), rng.randint(2, 9)
    clauses = [
        rng.choice(["vezmu si úvěr {}", "půjčím si {}", "a loan of {}"]).format(money(rng, amount)),
        rng.choice(["za {}", "úrok {}", "at {}"]).format(percent(rng, rate)),
        rng.choice(["na {} let", "over {} years"]).format(years),
    ]
    return clauses, "loan", {"amount": amount, "rate": share(rate), "years": years}


def prices_and_pay(rng):
    price, pay, up = rng.randint(2, 9), rng.randint(10, 15), rng.random() < 0.5
    own = rng.choice(["zdražím o {}", "zvedneme ceny o {}"] if up else ["zlevním o {}", "snížíme ceny o {}"])
    wages = rng.choice(["mzdy porostou o {}", "přidám lidem {}", "wages rise by {}"])
    clauses = [own.format(percent(rng, price)), wages.format(percent(rng, pay))]
    return clauses, "price", {"percent": share(price if up else -price)}, "pay", {"percent": share(pay)}


@pytest.mark.parametrize("request_of", [hiring, named_cost, terms, factoring, loan, prices_and_pay])
def test_a_request_is_read_back_or_asked_about(request_of):
    rng, read = random.Random(request_of.__name__), 0
    for _ in range(150):
        clauses, *wanted = request_of(rng)
        rng.shuffle(clauses)
        text = rng.choice(OPENINGS) + rng.choice([", ", " a ", ". "]).join(clauses) + rng.choice(ENDINGS)
        try:
            scenario = read_scenario(read_sentence(fold(text) if rng.random() < 0.5 else text), {})
            steps = [size(change, BOOKS) for change in scenario.changes]
        except (Doubt, Refusal):
            continue
        assert {step.lever: step.options for step in steps} == dict(zip(wanted[::2], wanted[1::2], strict=True)), text
        read += 1
    assert read >= 120


CHANGES = """\
zdražím o 4 %
zlevníme o 3 %
ceník zvednu o 2 %
tržby klesnou o 11 %
zakázek přibude o 13 %
sales fall by 9%
materiál zdraží o 6 %
služby stlačím o 5 %
materials go down 7%
elektřina zdraží o 90 tisíc ročně
nájem stoupne z 20 na 26 tisíc měsíčně
pronajmu si dílnu za 12 tisíc měsíčně
dám 15 tisíc měsíčně do reklamy
přidám lidem 8 %
mzdy snížím o 2 %
přijmu zedníka za 38 tisíc hrubého
propustím dva dělníky po 31 tisících hrubého
naberu skladníka za 33 000 hrubého
přijdu o zákazníka za 2 miliony ročně
získám zákazníka za 1,4 milionu ročně
odběratel nezaplatí 250 tisíc
zákazníci budou platit o 10 dní dřív
dodavatelům zaplatím o 15 dní později
vezmu si úvěr 900 tisíc na 5 let za 7,5 %
splatím 300 tisíc z úvěru
úroky stoupnou o 1,5 procentního bodu
vyplatím si dividendu 200 tisíc
vložím do firmy 450 tisíc
vezmu dodávku na leasing za 14 tisíc měsíčně
snížím zásoby o 20 %
prodám bagr za 400 tisíc
faktoring na 2 miliony s poplatkem 1 %
nabídnu skonto 2 % do 10 dní
koupím stroj za 800 tisíc, ušetří 250 tisíc ročně
vyvážíme za 3 miliony ročně a euro oslabí o 4 %""".splitlines()


def steps_of(text):
    scenario = read_scenario(read_sentence(text), {})
    return sorted((step.lever, sorted(step.options.items())) for step in (size(c, BOOKS) for c in scenario.changes))


def test_two_changes_in_one_message_are_each_read_as_alone_or_asked_about():
    rng, alone, read, misread = random.Random(1), {each: steps_of(each) for each in CHANGES}, 0, []
    for pair in permutations(CHANGES, 2):
        text = rng.choice([", ", " a ", ". ", ", ale "]).join(pair) + rng.choice(["", ", co to udělá?", ". Ušetřím?"])
        try:
            is_right = steps_of(text) == sorted(alone[pair[0]] + alone[pair[1]])
        except (Doubt, Refusal):
            continue
        read += 1
        misread += [] if is_right else [text]
    assert not misread and read > 900
