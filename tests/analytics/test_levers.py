import csv
import random
from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from analytics.analysis import Analysis
from analytics.claims import overdue_claims
from analytics.invoices.ageing import from_invoices, from_totals
from analytics.invoices.invoice import Invoice
from analytics.invoices.ledger import ledger_on
from analytics.problems import Refusal
from analytics.reference.rates import statutory_rate
from analytics.whatif.engine import posted, run_lever
from analytics.whatif.financing import compare_financing
from analytics.whatif.lever import Books
from analytics.whatif.levers import LEVERS
from analytics.whatif.levers.trading import margin_postings
from analytics.whatif.postings import Posting
from analytics.whatif.stress import stress_test
from tests.support.firms import SHARED, books_of, random_statement

PREFA = books_of("prefa")


def run(lever, books=None, **options):
    return run_lever(
        lever,
        {
            name: D(value) if isinstance(value, str | int) and name != "side" and value is not True else value
            for name, value in options.items()
        },
        books,
    )


@pytest.mark.parametrize(
    ("rate", "due", "within", "percent"),
    [
        ("0.1441", 30, 5, 0.977),
        ("0.1441", 45, 10, 1.363),
        ("0.1441", 60, 15, 1.746),
        ("0.0864", 30, 7, 0.541),
        ("0.0864", 60, 14, 1.077),
        ("0.0864", 90, 21, 1.607),
    ],
)
def test_skonto_ceiling(rate, due, within, percent):
    assert float(run("skonto", rate=rate, due=due, within=within).result["max_discount"]) * 100 == pytest.approx(
        percent, abs=0.0005
    )


def test_skonto_for_prefa():
    result = run("skonto", PREFA, discount="0.01", within=10, uptake="0.3", rate="0.1441").result
    assert [round(result[key]) for key in ("cash_released", "annual_cost", "annual_benefit")] == [
        30_929_450,
        2_577_510,
        4_456_934,
    ]
    assert result["profit_effect"] == D("-2036232.90") and result["pays"]
    assert [cell["net_benefit"] > 0 for cell in result["table"]] == [
        cell["discount"] < result["break_even_discount"] for cell in result["table"]
    ]
    assert not run("skonto", PREFA, discount="0.02", within=10).result["pays"]


def test_skonto_tiers_add_up():
    tiers = [(D("0.02"), D(5), D("0.1")), (D("0.01"), D(14), D("0.2"))]
    alone = [run("skonto", PREFA, discount=d, within=w, uptake=u).result for d, w, u in tiers]
    together = run("skonto", PREFA, tier=tiers).result
    for key in ("cash_released", "annual_cost"):
        assert together[key] == pytest.approx(sum(each[key] for each in alone), abs=D("0.01"))


def test_skonto_as_the_buyer():
    assert float(
        run("skonto", side="buyer", discount="0.02", within=10, due=30).result["effective_rate"]
    ) == pytest.approx(0.3724, abs=0.00005)


FACTORING = {"amount": 76_287_000, "days": 60, "advance": "0.8", "fee": "0.0055", "rate": "0.0399"}


def test_factoring_for_prefa():
    outcome = run("factoring", PREFA, **FACTORING)
    assert [outcome.result[key] for key in ("advance", "fee", "interest", "total_cost")] == [
        61_029_600,
        D("419578.50"),
        D("400287.29"),
        D("819865.79"),
    ]
    assert float(outcome.result["effective_rate"]) == pytest.approx(0.0817, abs=0.00005)
    before, after = PREFA.result, outcome.after.result
    assert (after["cash"], round(after["cash_ratio"], 2), round(after["receivable_days"], 1)) == (
        72_686_600,
        0.36,
        27.6,
    )
    assert (after["current_ratio"], after["revenues"]) == (before["current_ratio"], before["revenues"])


def test_factoring_with_recourse_is_debt_and_revolving_costs_all_year():
    after = run("factoring", PREFA, **FACTORING, recourse=True).after.result
    assert (after["trade_receivables"], after["short_term_debt"]) == (126_964_000, 201_686_000 + 61_029_600)
    result = run("factoring", PREFA, **FACTORING, revolving=True).result
    assert result["recurring_profit_effect"] == pytest.approx(-result["annual_cost"] * D("0.79"), abs=D("0.01"))


def test_collection_for_prefa():
    outcome = run("collection", PREFA, overdue=42_367_000, reduction="0.175", annual_cost=41_880)
    after = outcome.after.result
    assert (outcome.result["cash_released"], round(after["receivable_days"], 2), round(after["cash_ratio"], 2)) == (
        7_414_225,
        50.09,
        0.09,
    )


def test_a_typed_ageing_sets_the_overdue_and_limits_factoring():
    books = Books(PREFA.result, from_totals([D(1000 * each) for each in (84_597, 17_117, 1205, 14_335, 9710)]))
    assert run("collection", books).assumptions["overdue"] == 42_367_000
    with pytest.raises(Refusal) as refusal:
        run("factoring", books, amount=90_000_000)
    assert round(refusal.value.details["maximum"]) == 84_597_000


def test_late_interest():
    assert run("late-interest", amount=200_000, days=113, rate="0.0825").result["interest"] == D("5108.22")
    by_dates = run("late-interest", amount=200_000, due_date=date(2020, 6, 30), paid_date=date(2020, 10, 21)).result
    assert (by_dates["rate"], by_dates["interest"], by_dates["total"]) == (D("0.0825"), D("5108.22"), D("6308.22"))
    with pytest.raises(Refusal, match="rate_unknown"):
        run("late-interest", amount=1, due_date=date(2013, 1, 5), paid_date=date(2014, 3, 1))


@pytest.mark.skipif(not SHARED.exists(), reason="the published table of rates is in ../shared, which is absent")
def test_statutory_rates_match_the_published_table():
    for row in csv.DictReader((SHARED / "reference" / "late_payment_interest.csv").read_text().splitlines()):
        for day in (row["default_began_from"], row["default_began_to"]):
            assert statutory_rate(date.fromisoformat(day))[0] * 100 == D(row["statutory_pct"])


def test_penalty():
    assert [
        run("penalty", amount=100_000, days=days, daily="0.001", grace=14).result["penalty"] for days in (14, 30)
    ] == [0, 3000]


def test_investment():
    result = run("investment", price=2_746_663, annual_saving=1_044_900, years=5, rate="0.0864").result
    assert (round(result["payback_years"], 2), round(result["npv"]), round(result["irr"], 4)) == (
        D("2.63"),
        1_355_883,
        D("0.2612"),
    )
    built = run(
        "investment", price=2_746_663, current_cost=1_500_000, running_cost=455_100, years=5, rate="0.0864"
    ).result
    assert built["npv"] == result["npv"]
    hopeless = run("investment", price=100, annual_saving=0, rate="0.1").result
    assert (hopeless["irr"], hopeless["payback_years"], hopeless["pays"]) == (None, None, False)


@pytest.mark.parametrize(
    ("lever", "options", "changes"),
    [
        ("customer-terms", {"days": 10}, {"receivable_days": -10}),
        ("supplier-terms", {"days": 36}, {"trade_payables": 60_217_900, "cash": 60_217_900}),
        ("inventory", {"amount": 1000, "discount": "0.1"}, {"inventories": -1000, "cash": 921, "net_income": -79}),
        ("equity", {"amount": 1000}, {"equity": 1000, "share_capital": 0, "cash": 1000}),
        ("equity", {"amount": 1000, "convert": True}, {"equity": 1000, "liabilities": -1000, "cash": 0}),
        ("refinance", {"amount": 1000, "premium": 0}, {"short_term_debt": -1000, "long_term_debt": 1000}),
        ("repay", {"amount": 1000, "rate": "0.1"}, {"short_term_debt": -1000, "interest_expense": -100}),
        ("loan", {"amount": 1000, "rate": "0.1"}, {"long_term_debt": 1000, "cash": 921, "ebit": 0}),
        ("asset-sale", {"amount": 1000, "price": 1100}, {"fixed_assets": -1000, "ebt": 100}),
        ("cost-cut", {"percent": "0.01"}, {"ebit": 7_926_020}),
        ("cost-rise", {"percent": "0.01"}, {"ebit": -7_926_020}),
        ("price", {"percent": "0.01"}, {"sales": 8_591_700, "ebit": 8_591_700}),
        (
            "volume",
            {"percent": "-0.1", "variable_costs": "0.7"},
            {"sales": -85_917_000, "ebit": -25_775_100, "inventories": -11_184_000},
        ),
        ("dividend", {"amount": 1000}, {"equity": -1000, "retained_earnings": -1000, "net_income": 0}),
        ("lease", {"amount": 1000, "rate": "0.1"}, {"liabilities": 1000, "net_income": 0, "ebit": 100, "cash": 0}),
    ],
)
def test_each_lever_moves_what_it_should(lever, options, changes):
    after = run(lever, PREFA, **options).after.result
    assert {figure: after[figure] - PREFA.result[figure] for figure in changes} == pytest.approx(changes, abs=1e-4)


def test_a_loss_earns_no_tax_refund():
    assert run("cost-cut", books_of("xy"), amount=1000).result["profit_effect"] == 1000


@pytest.mark.parametrize(
    ("lever", "options", "code", "maximum"),
    [
        ("factoring", {"amount": 200_000_000}, "more_than_there_is", 118_654_000),
        ("repay", {"amount": 20_000_000}, "more_than_there_is", 11_657_000),
        ("customer-terms", {"days": 90}, "more_than_there_is", 50),
        ("skonto", {"due": 30, "within": 40}, "discount_period", 29),
        ("skonto", {"within": 60}, "paid_sooner", None),
        ("loan", {"amount": -5}, "negative", None),
        ("factoring", {"advance": 2}, "out_of_range", 1),
        ("cost-cut", {"amount": 5, "percent": "0.1"}, "either_option", None),
    ],
)
def test_the_impossible_is_refused_with_the_feasible_maximum(lever, options, code, maximum):
    with pytest.raises(Refusal, match=code) as refusal:
        run(lever, PREFA, **options)
    assert round(refusal.value.details.get("maximum", -1)) == (maximum or -1)


SIZES = {"skonto": "uptake", "collection": "overdue", "investment": "price"}
POSTING_LEVERS = sorted(LEVERS.keys() - {"late-interest", "penalty", "lease-or-loan"})


def sized(lever, amount):
    options = {SIZES.get(lever, "amount"): D(amount) / (10**9 if lever == "skonto" else 1)}
    return options | ({"annual_saving": D(amount) / 4} if lever == "investment" else {})


@pytest.mark.parametrize("seed", range(25))
def test_any_sequence_of_levers_keeps_the_books_balanced(seed):
    rng = random.Random(seed)
    start = books = Books(Analysis(random_statement(seed, 1)).latest)
    owners = done = 0
    for lever in rng.choices(POSTING_LEVERS, k=8):
        options = sized(lever, amount := round(start["cash"] * D(rng.random()) / 8))
        options |= {name: True for name, kind in LEVERS[lever].options.items() if kind == "flag" and rng.random() < 0.4}
        try:
            books = run_lever(lever, options, books).after
        except Refusal:
            continue
        owners, done = owners + amount * {"equity": 1, "dividend": -1}.get(lever, 0), done + 1
    after, before = books.result, start.result
    assert done >= 3
    assert after["total_assets"] == pytest.approx(after["equity"] + after["liabilities"] + after["accrued_liabilities"])
    assert after["total_assets"] == pytest.approx(
        sum(after[each] for each in ("subscribed_capital", "fixed_assets", "current_assets", "accrued_assets"))
    )
    assert after["equity"] - before["equity"] == pytest.approx(
        after["net_income"] - before["net_income"] + owners, abs=0.01
    )


@pytest.mark.parametrize("lever", POSTING_LEVERS)
def test_a_lever_of_size_zero_changes_nothing(lever):
    assert run_lever(lever, sized(lever, 0), PREFA).after.result.values() == PREFA.result.values()


def test_financing_is_compared_for_the_same_cash():
    offers = compare_financing(PREFA, D(20_000_000))
    assert [offer.source for offer in offers] == ["skonto", "overdraft", "factoring"]
    assert (costs := [offer.run.result["annual_cost"] for offer in offers]) == sorted(costs)
    assert {offer.run.result["cash_released"] for offer in offers} == {20_000_000}
    assert [offer.source for offer in compare_financing(PREFA, D(500_000_000)) if offer.run] == ["overdraft"]


def test_the_stress_test_finds_the_edge():
    sales, customers, rates = stress_test(PREFA)
    for nudge, zone in ((D("0.99"), "gray"), (D("1.01"), "distress")):
        fallen = margin_postings(-sales.zone_at * nudge * PREFA["sales"], D("0.7009"))
        taxed = Posting("tax", "cash", sum(posting.profit for posting in fallen) * D("0.21"))
        assert posted(PREFA, [*fallen, taxed]).result.zone("in05") == zone
        assert run("inventory", PREFA, amount=customers.zone_at * nudge, discount=1).after.result.zone("in05") == zone
    assert float(customers.cash_at) == pytest.approx(11_657_000 / 0.79, rel=0.001)
    assert float(rates.cash_at) == pytest.approx(11_657_000 / 0.79 / 232_486_000, rel=0.001)


TODAY = date(2026, 11, 16)


def invoice(customer, days_late, amount, **more):
    return Invoice("1", customer, TODAY - timedelta(days_late), D(amount), **more)


def test_ageing_concentration_and_what_can_be_factored():
    invoices = [
        invoice("A", 0, 100),
        invoice("A", 40, -30),
        invoice("B", -5, 50, assignable=False),
        invoice("B", 30, 200),
        invoice("C", 366, 7),
    ]
    ageing = from_invoices(ledger_on(invoices, TODAY).owed, TODAY)
    assert list(ageing.buckets.values()) == [120, 200, 0, 0, 7]
    assert (ageing.factorable, ageing.customers[0]) == (70, ("B", 250))


def test_allowances_and_lapsing():
    cases = [
        ("small", 370, 50_000),
        ("large", 370, 50_001),
        ("half", 560, 100_000),
        ("full", 920, 100_000),
        ("lapsed", 1100, 100_000),
    ]
    claims = {
        claim.invoice.customer: claim for claim in overdue_claims([invoice(*case) for case in cases], TODAY, D("0.001"))
    }
    assert [claims[name].allowance for name, _, _ in cases] == [50_000, 0, 50_000, 100_000, 0]
    assert [name for name, claim in claims.items() if claim.lapsing] == ["full"]
    assert (claims["small"].rate, claims["small"].interest, claims["small"].penalty) == (
        D("0.115"),
        D("5828.77"),
        18_500,
    )
