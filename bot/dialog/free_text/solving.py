"""Solving for the size that a question leaves open."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from analytics.problems import Refusal
from analytics.whatif.engine import WhatIf, end_state, run_lever
from analytics.whatif.inverse import pre_tax_goal, sales_needed
from analytics.whatif.lever import Books
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text.outcome import Outcome
from bot.dialog.free_text.query_text import results_for
from bot.dialog.whatifs.drafts import new_draft
from bot.questions.request import CASH_UNKNOWNS, Unknown
from bot.questions.sizing import Sized
from bot.views.answer import assumed_line, reading_lines
from bot.views.case import lines, paragraphs
from bot.views.gate import step_objections

_INPUTS = ("materials", "services", "consumption")
_DAYS_OF_TRADE = 360
# The lever that frees the cash, and the figure of which that is a part.
_CASH_LEVERS: Mapping[str, tuple[str, str, Mapping[str, object]]] = {
    "inventories": ("inventory", "inventories", {"discount": Decimal(0), "at_cost": True}),
    "customer_days": ("customer-terms", "sales", {}),
    "supplier_days": ("supplier-terms", "consumption", {}),
}


def solve(
    turn: Turn,
    unknown: Unknown,
    books: Books,
    runs: Sequence[WhatIf],
    steps: Sequence[Sized],
    workings: Sequence[str | None],
) -> Outcome:
    words, changed = turn.words, end_state(runs, books)
    if unknown.subject in CASH_UNKNOWNS:
        return _solve_for_cash(turn, unknown, books)
    profit = _goal(turn, unknown, books, "net_income" if unknown.after_tax else "ebt")
    profit = Decimal(0) if profit is None and not runs else profit
    goal = books["ebt"] if profit is None else profit
    net_goal = pre_tax_goal(books, goal) if profit else None
    goal = net_goal if net_goal is not None and unknown.after_tax else goal
    reading = reading_lines(words, runs, workings)
    if unknown.subject not in ("price", "volume"):
        lead = _room_in_cost(turn, unknown.subject, changed, changed["ebt"] - goal)
        turn.show(lines(lead, *reading, words("view.inverse.goal_cost", goal=goal, now=books["ebt"])))
        return Outcome("whatif", [run.lever for run in runs])
    if changed["sales"] <= 0:
        raise Refusal("figure_missing", item="sales")
    by_volume = unknown.subject == "volume"
    # A new rent or advert is booked among purchases too, but does not grow with volume.
    varies = all(step.lever in ("price", "volume", "customer") or step.values.get("name") in _INPUTS for step in steps)
    variable = (changed if varies else books)["consumption"] / changed["sales"] if by_volume else Decimal(0)
    step, sales = sales_needed(changed, goal, variable), changed["sales"]
    values = {"percent": abs(step) / sales, "amount": abs(step), "level": sales + step, "monthly": (sales + step) / 12}
    lead = f"{unknown.subject}_{'monthly' if unknown.monthly and by_volume else 'up' if step >= 0 else 'down'}"
    other = None
    if net_goal is not None and not (unknown.after_tax or unknown.is_step or unknown.year or unknown.is_doubled):
        other = words("view.inverse.if_net", percent=sales_needed(changed, net_goal, variable) / sales)
    options = {"percent": round(step / sales, 10)} | ({"variable_costs": round(variable, 6)} if by_volume else {})
    last = run_lever(unknown.subject, options, changed) if abs(step) <= sales else None
    text = lines(
        words(f"view.inverse.{lead}", **values),
        *reading,
        words(f"view.inverse.goal_{unknown.subject}", goal=goal, now=books["ebt"], **values),
        other,
        assumed_line(words, [*runs, *filter(None, [last])]),
    )
    turn.show(text, turn.button(to.draft(new_draft(turn, last.lever, last.given)), "in_detail") if last else None)
    return Outcome(
        "whatif", [*(run.lever for run in runs), unknown.subject], before=books, after=last.after if last else None
    )


def _goal(turn: Turn, unknown: Unknown, books: Books, figure: str) -> Decimal | None:
    if unknown.year and unknown.year <= books.result.period.end.year:
        return replace(books, result=results_for(turn.case(), [unknown.year])[0])[figure]
    if unknown.is_doubled and books[figure] > 0:
        return 2 * books[figure]
    return unknown.goal + books[figure] if unknown.goal is not None and unknown.is_step else unknown.goal


def _solve_for_cash(turn: Turn, unknown: Unknown, books: Books) -> Outcome:
    words, subject, cash = turn.words, unknown.subject, books["cash"]
    if (missing := (_goal(turn, unknown, books, "cash") or cash) - cash) <= 0:
        turn.show(words("view.inverse.cash_is_there", cash=cash))
        return Outcome("whatif")
    lever, base, options = _CASH_LEVERS[subject]
    run = run_lever(lever, {"amount": missing, **options}, books)
    share = missing / books[base]
    text = lines(
        words(f"view.inverse.{subject}", days=share * _DAYS_OF_TRADE, percent=share, amount=missing, total=books[base]),
        words("view.inverse.goal_cash", amount=missing, now=cash, goal=cash + missing),
    )
    detail = turn.button(to.draft(new_draft(turn, run.lever, run.given)), "in_detail")
    turn.show(paragraphs(text, lines(*step_objections(turn.case(), [run]))), detail)
    return Outcome("whatif", [lever], before=books, after=run.after)


def _room_in_cost(turn: Turn, cost: str, books: Books, room: Decimal) -> str:
    base = books.operating_costs if cost == "operating_costs" else books[cost]
    if base <= 0:
        raise Refusal("figure_missing", item="costs" if cost == "operating_costs" else cost)
    lead = f"{'loans' if cost == 'loans' else 'cost'}_{'up' if room >= 0 else 'down'}"
    rate = (books["interest_expense"] + room) / base if cost == "loans" else None
    return turn.words(f"view.inverse.{lead}", name=cost, percent=abs(room) / base, amount=abs(room), rate=rate)
