"""Short answers on where the cash went, what costs most, how long cash lasts, and what statements cannot tell."""

from collections.abc import Callable
from decimal import Decimal

from analytics.problems import Refusal
from analytics.whatif.lever import ZERO
from analytics.whatif.levers.people import EMPLOYERS_LEVIES
from bot.locales import lower_first
from bot.views.case import Case, lines
from bot.views.gate import bank_view

_COSTS = ("cost_of_goods", "materials", "services", "personnel_costs", "depreciation", "interest_expense")
# The balances whose rise brings cash (1) or takes it (-1).
_BALANCES = {"trade_receivables": -1, "inventories": -1, "trade_payables": 1, "loans": 1}


def cash_bridge(case: Case) -> str:
    words, now, before = case.words, case.result, case.result.opening
    if before is None or (change := now["cash_change"]) is None:
        raise Refusal("figure_unknown", name=words.name("cash_change"), period=case.period)
    share = now.period.months / 12
    earned = (float(case.books["net_income"]) + (now["depreciation"] or 0)) * share
    parts = {"earned": earned, "invested": now["derived_investing_cash_flow"] or 0}
    for item, sign in _BALANCES.items():
        if (old := before[item]) is not None and (new := now[item]) is not None:
            parts[item] = sign * (new - old)
    if (old := before["equity"]) is not None and (new := now["equity"]) is not None:
        parts["owners"] = new - old - float(case.books["net_income"]) * share
    parts["other"] = change - sum(parts.values())
    ranked = [part for part in sorted(parts, key=parts.__getitem__) if abs(parts[part]) >= 1]
    rows = (f"• {words(f'view.bridge.{part}')}: {words.signed(parts[part], 'money')}" for part in ranked)
    takers = [lower_first(words(f"view.bridge.{part}")) for part in ranked if parts[part] < 0 and part != "other"][:2]
    lead = words(f"view.topic.cash_{'fell' if change < 0 else 'rose'}", amount=abs(change), period=case.period)
    return lines(lead, words("view.topic.cash_went", takers=words.listed(takers)) if takers else None, *rows)


def costs(case: Case) -> str:
    words, now, before = case.words, case.result, case.result.previous
    items = _COSTS if now["materials"] is not None else ("consumption", *_COSTS[3:])
    known = sorted((item for item in items if now[item]), key=lambda item: -(now[item] or 0))
    if not known or not (sales := now["sales"]):
        raise Refusal("figure_missing", item="consumption")

    def row(item: str) -> str:
        amount, old = now[item] or 0, before and before[item]
        growth = words("view.topic.cost_growth", change=words.signed(amount - old, "money")) if old else ""
        return words("view.topic.cost", item=item, amount=amount, share=amount / sales) + growth

    return lines(words("view.topic.costs", item=known[0], amount=now[known[0]], period=case.period), *map(row, known))


def _monthly_outlays(case: Case) -> dict[str, float]:
    books = case.books
    fixed = books["personnel_costs"] + (books.known("interest_expense") or 0)
    return {"cash": float(books["cash"]), "all": float(books.operating_costs) / 12, "fixed": float(fixed) / 12}


def runway(case: Case) -> str:
    outlays = _monthly_outlays(case)
    if not outlays["fixed"] or not outlays["all"]:
        raise Refusal("figure_missing", item="personnel_costs")
    days, months = 30 * outlays["cash"] / outlays["all"], outlays["cash"] / outlays["fixed"]
    return case.words("view.topic.runway", days=days, months=months, day=case.result.period.end, **outlays)


def reserve(case: Case) -> str:
    outlays, least = _monthly_outlays(case), case.books["payroll_reserve"]
    return case.words("view.topic.reserve", least=least, low=2 * outlays["all"], high=3 * outlays["all"], **outlays)


def valuation(case: Case) -> str:
    return case.words("view.topic.valuation", equity=case.books["equity"], ebitda=case.result["underlying_ebitda"])


def salary(case: Case) -> str:
    profit = case.books["underlying_profit"]
    return case.words(
        "view.topic.salary", profit=profit, monthly=max(profit, ZERO) / 12 / (1 + Decimal(EMPLOYERS_LEVIES))
    )


def profit_and_cash(case: Case) -> str:
    return case.words(
        "view.topic.profit_and_cash", profit=case.result["net_income"], flow=case.result["cash_from_operations"]
    )


TOPICS: dict[str, Callable[[Case], str]] = {
    each.__name__: each for each in (cash_bridge, costs, runway, reserve, valuation, salary, profit_and_cash)
} | {"bank": bank_view}
