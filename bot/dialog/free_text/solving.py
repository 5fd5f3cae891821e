"""Solving for the size that a question leaves open."""

from collections.abc import Sequence
from decimal import Decimal

from analytics.problems import Refusal
from analytics.whatif.engine import WhatIf, end_state, run_lever
from analytics.whatif.inverse import pre_tax_goal, sales_needed
from analytics.whatif.lever import Books
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text.outcome import Outcome
from bot.dialog.whatifs.drafts import new_draft
from bot.questions.request import Unknown
from bot.questions.sizing import Sized
from bot.views.answer import assumed_line, reading_lines
from bot.views.case import lines

_INPUTS = ("materials", "services", "consumption")


def solve(
    turn: Turn,
    unknown: Unknown,
    books: Books,
    runs: Sequence[WhatIf],
    steps: Sequence[Sized],
    workings: Sequence[str | None],
) -> Outcome:
    words, changed = turn.words, end_state(runs, books)
    profit = Decimal(0) if unknown.profit is None and not runs else unknown.profit
    if profit is not None and unknown.is_step:
        profit += books["net_income" if unknown.after_tax else "ebt"]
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
    if net_goal is not None and not (unknown.after_tax or unknown.is_step):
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


def _room_in_cost(turn: Turn, cost: str, books: Books, room: Decimal) -> str:
    base = books.operating_costs if cost == "operating_costs" else books[cost]
    if base <= 0:
        raise Refusal("figure_missing", item="costs" if cost == "operating_costs" else cost)
    lead = f"{'loans' if cost == 'loans' else 'cost'}_{'up' if room >= 0 else 'down'}"
    return turn.words(f"view.inverse.{lead}", name=cost, percent=abs(room) / base, amount=abs(room))
