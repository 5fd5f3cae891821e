"""What must hold for generated firms of every kind."""

from collections import Counter
from datetime import date

import pytest

from analytics.analysis import Analysis
from analytics.scores.zones import ZONES
from analytics.whatif.planner import make_plan
from bot.records.firm import Firm, figures_text
from bot.views.case import Case
from bot.views.gate import step_objections
from bot.views.summary import full_text
from rules.facts import Situation
from rules.loading import load_rules
from rules.model import KINDS
from rules.standing import judge
from tests.support.kinds import MODELS, generated

BASE = load_rules()
TODAY = date(2026, 11, 16)
SEEDS = range(7)
# A strength, and the concerns that say the opposite.
OPPOSITES = {
    "sound_liquidity": {
        "low_cash",
        "low_liquidity",
        "negative_working_capital",
        "cash_running_out",
        "cash_is_advances",
    },
    "sound_debt": {"high_debt", "slow_debt_payback", "thin_debt_service", "heavy_interest", "interest_not_earned"},
    "bankable": {"no_credit", "slow_debt_payback", "thin_debt_service", "high_debt"},
    "strong_equity": {"thin_equity", "owners_owe_the_firm", "losses_eat_capital", "financed_by_owners"},
    "good_returns": {"loss", "one_off_hides_loss", "weak_profitability", "value_destruction"},
    "creates_value": {"loss", "one_off_hides_loss", "weak_profitability", "value_destruction"},
    "growing_profitably": {"loss", "one_off_hides_loss", "sales_falling", "overtrading"},
    "paid_promptly": {"slow_receivables", "cash_tied_in_receivables", "very_slow_receivables"},
}


def case_of(statement):
    return Case(Firm(1, figures=figures_text(statement)), "en", {}, BASE, TODAY)


def test_every_kind_is_generated():
    assert MODELS.keys() == set(KINDS)


@pytest.mark.parametrize("kind", MODELS)
def test_most_generated_firms_are_recognised_as_their_kind(kind):
    found = Counter(judge(Situation(Analysis(generated(kind, seed)).latest), BASE).kind_id for seed in SEEDS)
    assert found.most_common(1)[0][0] == kind


@pytest.mark.parametrize("kind", MODELS)
def test_no_advice_contradicts_other_advice(kind):
    for seed in SEEDS:
        case = case_of(generated(kind, seed))
        assessment = case.assessment
        runs = [run for finding in assessment.findings for run in finding.recommendations]
        assert [run.lever for run in runs if case.gate.objection(run)] == []
        assert not any(pair <= {run.lever for run in runs} for pair in BASE.conflicts)
        for strength in (finding.rule.id for finding in assessment.strengths):
            assert not OPPOSITES.get(strength, set()) & assessment.fired.keys(), (seed, strength)
            assert strength != "bankable" or "loan" not in assessment.forbidden, seed
        assert "{" not in full_text(case)


@pytest.mark.parametrize("kind", MODELS)
def test_a_one_off_gain_never_improves_the_verdict(kind):
    def rank(seed, gain):
        zone = judge(Situation(Analysis(generated(kind, seed, gain)).latest), BASE).zone
        return ZONES.index(zone) if zone else len(ZONES)

    for seed in SEEDS:
        assert all(rank(seed, gain) <= rank(seed, 0) for gain in (0.03, 0.5)), seed


@pytest.mark.parametrize("kind", [kind for kind in MODELS if kind != "dormant"])  # it has no debts to plan for
def test_whatif_objects_to_no_step_of_a_plan(kind):
    for seed, figure in enumerate(("quick_ratio", "equity_ratio", "current_ratio")):
        case = case_of(generated(kind, seed))
        plan = make_plan(case.books, figure, case.result[figure] + 0.15, caps=case.gate.planning_caps())
        runs = [step.run for step in plan.steps]
        assert not any(step_objections(case, runs)), (seed, figure)
        assert plan.after["cash"] >= min(case.books["cash"], case.books["payroll_reserve"] - 1)
        assert all(step.amount <= case.books["spare_cash"] for step in plan.steps if step.run.lever == "repay")


def test_a_loan_with_a_term_meets_the_operators_own_ceiling(tmp_path):
    (tmp_path / "own.toml").write_text(
        '[[ceiling]]\nid = "loan_service"\nof = "loan"\namount = "1000"\nusual_multiple = "4"'
    )
    firm = case_of(generated(next(iter(MODELS)), 0)).firm
    gate = Case(firm, "cs", {}, load_rules(tmp_path), TODAY).gate
    assert (gate.maximum("loan").ceilings["loan_service"], gate.maximum("loan", 9).ceilings["loan_service"]) == (
        4000,
        9000,
    )
