import random
from dataclasses import replace
from decimal import Decimal

import pytest

from analytics.analysis import Analysis
from analytics.classics import ARGENTI_ASKED, ARGENTI_FINANCIAL, BEAVER, argenti_range, beaver_values
from analytics.problems import Refusal
from analytics.projection.actuals import KEPT, variance
from analytics.projection.cases import bad_case, effects
from analytics.projection.drivers import Setting
from analytics.projection.layers import Layer
from analytics.projection.loan import USES, Loan, LoanRequest
from analytics.projection.model import STATEMENTS
from analytics.projection.projection import Projection
from analytics.projection.start import start_from
from analytics.whatif.engine import run_lever
from analytics.whatif.lever import Books
from tests.support.firms import DATA, HEALTHY, books_of, random_statement, statement_of, typed

FIRMS = sorted(path.relative_to(DATA / "firms") for path in (DATA / "firms").rglob("*.tsv") if path.stem != "dormant")
SPANS = {"growth": (-0.3, 0.4), "margin": (0.1, 0.6), "wage_growth": (-0.1, 0.2), "payout": (0, 1)}
SPANS |= dict.fromkeys(("stock_days", "customer_days", "supplier_days"), (0, 150))
SPANS |= dict.fromkeys(("investment", "instalments", "new_loans", "minimum_cash"), (0, 5e6))
STILL = (Setting("growth", 0), Setting("payout", 1), Setting("instalments", 0), Setting("new_loans", 0))


def books(statement):
    return Books(Analysis(statement).latest)


def healthy_plan(*settings, length=3, layers=(), **items):
    return Projection(start_from(books(typed(HEALTHY | items))), length, settings, layers)


def assert_linked(plan):
    """In the model's own rows, and in the statements that the ordinary analysis makes of its postings."""
    near = {"abs": max(1, 1e-9 * plan.start["total_assets"])}
    before, gap = plan.start.result, plan.start["total_assets"] - plan.start["equity"] - _outside(plan.start.result)
    for year, result in zip(plan.years, plan.results, strict=True):
        rows = plan.rows[year]
        assert rows["total_assets"] == pytest.approx(rows["total_sources"], **near)
        assert result["total_assets"] - result["equity"] - _outside(result) == pytest.approx(gap, **near)
        assert rows["cash_flow"] == pytest.approx(result["cash"] - before["cash"], **near)
        assert min(rows["cash"], rows["financing"]) > -0.01
        for line in ("total_assets", "equity", "sales", "net_income"):
            assert result[line] == pytest.approx(rows[line], **near), line
        before = result


def _outside(result):
    return result["liabilities"] + (result["accrued_liabilities"] or 0)


@pytest.mark.parametrize("seed", range(25))
def test_every_sheet_balances_and_cash_flow_is_the_change_in_cash(seed):
    rng, own = random.Random(seed), books(random_statement(seed, years=1 + seed % 3))
    settings = [Setting(name, rng.uniform(*SPANS[name]), rng.randint(2025, 2027)) for name in rng.sample([*SPANS], 5)]
    loan = Loan(LoanRequest(Decimal(rng.randint(1, 50) * 1000), Decimal(rng.randint(1, 8)), rng.choice(USES[:2])), own)
    plan = Projection(start_from(own), 1 + seed % 5, settings, [loan.layer(rng.randint(2025, 2026))])
    assert_linked(plan)
    assert_linked(bad_case(plan))


@pytest.mark.parametrize("name", FIRMS, ids=str)
def test_typical_firms_are_planned_in_full_and_abridged_forms(name):
    assert_linked(Projection(start_from(books(statement_of((DATA / "firms" / name).read_bytes()))), 3))


def test_a_steady_firm_with_no_growth_stays_steady():
    plan = healthy_plan(*STILL, length=5)
    for line in (line for rows in STATEMENTS.values() for line in rows if line in plan.start.rows):
        assert plan.line(line) == pytest.approx([plan.start.rows[line]] * 5, abs=1), line
    assert [each["in05"] for each in plan.results] == pytest.approx([plan.start.result["in05"]] * 5)


def test_a_year_worked_by_hand():
    """Sales 20m at a margin of 35 %, wages 4.8m, depreciation 0.5m, interest 0.1m, tax 18.75 %."""
    rows = healthy_plan(*STILL, Setting("growth", 0.1), Setting("wage_growth", 0.05)).rows[2025]
    assert rows["ebt"] == pytest.approx(22e6 * 0.35 - 5_040_000 - 500_000 - 100_000)
    assert (rows["receivables"], rows["payables"]) == pytest.approx((2_200_000, 2_310_000))
    stock = 1_500_000 * (14_300 + 5040) / (13_000 + 4800)
    assert rows["operating"] == pytest.approx(2_060_000 * 0.8125 + 500_000 + 10_000 - (stock - 1_500_000))


def test_a_gap_is_financed_in_its_year_with_interest_and_then_repaid():
    purchase = Setting("investment", 5e6, 2026, 2026)
    plan = healthy_plan(*STILL, purchase, Setting("financing_rate", 0.1), length=5)
    none, first, *_, last = plan.line("financing")
    assert (plan.gap_year, none, last) == (2026, 0, 0) and plan.line("paid_out")[1] == 0
    assert plan.line("financing_interest")[1] == pytest.approx(first / 2 * 0.1, rel=0.06)
    assert plan.results[1]["short_term_loans"] == pytest.approx(300_000 + first)


def test_a_scenario_acts_from_its_year_and_its_loan_is_repaid():
    own = books(typed(HEALTHY))
    hire = Layer.of(run_lever("staff", {"people": Decimal(2), "amount": Decimal(35_000)}, own), 2026)
    assert healthy_plan(*STILL, layers=[hire]).line("personnel") == pytest.approx([4_800_000, 5_923_920, 5_923_920])
    loan = Loan(LoanRequest(Decimal(1_000_000), Decimal(2), "investment", Decimal("0.06")), own)
    plan = healthy_plan(*STILL, layers=[loan.layer(2025)])
    assert plan.line("long_loans")[1:] == pytest.approx([1_700_000] * 2, abs=1)
    assert loan.monthly_payment == pytest.approx(Decimal("44320.61"), abs=Decimal("0.01"))
    assert sum(plan.line("interest")) - 300_000 == pytest.approx(24 * 44_320.61 - 1e6, abs=1)


def test_the_bad_case_keeps_the_wages_and_the_weightiest_driver_comes_first():
    plan = healthy_plan(*STILL)
    assert bad_case(plan).line("sales") == pytest.approx([18e6] * 3)
    assert bad_case(plan).line("personnel") == plan.line("personnel")
    found = effects(plan)
    assert found[0].driver == "growth" and next(e.profit for e in found if e.driver == "margin") == pytest.approx(-6e5)


def test_a_one_off_gain_is_not_planned_again():
    plan = healthy_plan(*STILL, asset_sale_result=1000, operating_result=2700, revenues=21_000, net_income=2300)
    assert plan.line("ebt")[0] == pytest.approx(1_600_000, rel=0.01)
    assert "plan_without_gains" in [each.code for each in plan.problems]


def test_an_unknown_item_stays_unknown_and_is_named():
    plan = healthy_plan(Setting("stock_days", 30), inventories=None)
    assert plan.results[0]["inventories"] is None
    assert {"plan_item_unknown", "driver_idle", "plan_one_year"} <= {each.code for each in plan.problems}


@pytest.mark.parametrize("setting", [Setting("growth", 50), Setting("customer_days", -1), Setting("payout", 1.5)])
def test_an_absurd_driver_is_refused(setting):
    with pytest.raises(Refusal, match="driver_absurd"):
        healthy_plan(setting).line("sales")


def test_the_causes_of_a_miss_are_those_that_were_put_in():
    planned = healthy_plan(*STILL).rows[2025]
    real = HEALTHY | dict.fromkeys(("sales", "revenues", "output"), 18_000) | {"consumption": 11_880}
    real |= {"personnel_costs": 5000, "operating_result": 620, "income_tax": 100, "net_income": 420}
    found = variance({line: planned[line] for line in KEPT}, Analysis(typed(real, last=2025)).latest)
    causes = {cause: round(amount) for cause, amount in found.causes.items() if round(amount)}
    assert causes == {"volume": -700_000, "margin": -180_000, "personnel": -200_000}
    assert found.miss("ebt") == pytest.approx(-1_080_000)


def test_a_longer_plan_begins_as_the_shorter_one():
    plan = Projection(start_from(books_of("prefa")), 5)
    assert replace(plan, length=2).line("cash_flow") == plan.line("cash_flow")[:2]


def test_beaver_and_argenti():
    values = beaver_values(Analysis(typed(HEALTHY)).latest)
    assert (values["cash_flow_to_liabilities"], values["roa"]) == pytest.approx((0.4, 0.13))
    assert [BEAVER[name].nearest(value) for name, value in values.items()] == ["healthy"] * 2 + ["five_years"] * 2
    assert argenti_range(ARGENTI_ASKED, dict.fromkeys(ARGENTI_FINANCIAL, True)) == (100, 100)
    assert argenti_range(["autocrat"], {"leverage": True, "overtrading": None, "financial_signs": False}) == (23, 38)
