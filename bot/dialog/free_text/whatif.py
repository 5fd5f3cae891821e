"""Pricing the changes that a message supposes."""

from dataclasses import replace
from datetime import date

from analytics.problems import Refusal
from analytics.whatif.engine import end_state, run_lever, run_steps
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text.outcome import ASKS, Outcome
from bot.dialog.free_text.solving import solve
from bot.dialog.whatifs.drafts import new_draft, open_draft
from bot.dialog.whatifs.on_curve import curve_text
from bot.questions.pricing import size
from bot.questions.request import Scenario
from bot.questions.sizing import Sized, firm
from bot.views.answer import answer_text
from bot.views.case import lines, paragraphs
from bot.views.gate import step_objections
from bot.views.problems import refusal_text
from bot.views.whatif import run_name

# The draft screen knows how to ask for these.
_ASKED_FOR = ("option_missing", "rate_unknown")


def price(turn: Turn, scenario: Scenario, start: date) -> Outcome:
    case = turn.case_if_any()
    books = case.books if case else None
    _refuse_foreign_amounts(turn, scenario)
    steps = _with_fixed_costs_last([size(change, books) for change in scenario.changes])
    levers, workings = [step.lever for step in steps], [_working(turn, step) for step in steps]
    if turn.state.last and levers:
        turn.state = replace(turn.state, last=replace(turn.state.last, topics=tuple(levers)))
    is_forced = [step.working for step in steps] == ["credit_withdrawn"]
    cash = books.known("cash") if books else None
    owed = steps[0].options.get("amount", 0) if levers in (["repay"], ["dividend"]) else 0
    if cash is not None and owed > cash:
        turn.show(lines(turn.words("view.lead.cash_short", owed=owed, short=owed - cash, cash=cash), workings[0]))
        return Outcome("whatif", levers)
    try:
        calls = [(step.lever, step.options) for step in steps]
        alone = (run_lever(*call, None, turn.today, is_personal=turn.is_sole_trader) for call in calls)
        runs = run_steps(calls, books) if books else list(alone)
    except Refusal as refusal:
        if refusal.code == "more_than_there_is":
            turn.show(lines(turn.words("view.lead.impossible"), *workings, refusal_text(turn.words, refusal)))
            return Outcome("whatif", levers)
        if len(steps) != 1 or (refusal.code not in _ASKED_FOR and refusal.details.get("item") != "owner_loans"):
            raise
        open_draft(turn, steps[0].lever, steps[0].options)
        return Outcome("whatif", levers, ASKS)
    if scenario.unknown:
        return solve(turn, scenario.unknown, firm(books), runs, steps, workings)
    after = end_state(runs, books) if books else None
    objections = step_objections(case, runs) if case and not is_forced else []
    text = answer_text(turn.words, runs, workings, (books, after), objections, scenario.asks)
    text = paragraphs(text, on_curve := curve_text(turn, runs, start))
    numbers = [new_draft(turn, step.lever, step.options) for step in steps]
    lay = turn.button(to.lay_drafts(numbers[0], len(numbers)), "lay") if books and not turn.is_sole_trader else None
    if len(runs) == 1:
        stack = turn.button(to.add_to_scenario(numbers[0])) if runs[0].before else None
        table = turn.button(to.skonto_table(numbers[0])) if "table" in runs[0].result else None
        curve = turn.button(to.draft_on_curve(numbers[0], start)) if on_curve else None
        detail = turn.button(to.draft(numbers[0]), "in_detail")
        turn.show(text, curve, turn.button(to.edit_draft(numbers[0])), detail, table, stack, lay)
    else:
        each = (turn.link(run_name(turn.words, run), to.draft(n)) for run, n in zip(runs, numbers, strict=True))
        turn.show(text, *each, lay)
    return Outcome("whatif", levers, before=books, after=after)


def _with_fixed_costs_last(steps: list[Sized]) -> list[Sized]:
    """A rent that ends would otherwise lower the purchases that a change of sales takes with it."""
    if not any(each.lever in ("volume", "customer") for each in steps):
        return steps
    return sorted(steps, key=lambda each: each.lever in ("cost-rise", "cost-cut", "rent") and "amount" in each.options)


def _refuse_foreign_amounts(turn: Turn, scenario: Scenario) -> None:
    changes = (change for change in scenario.changes if change.subject != "exchange_rate")
    currencies = {number.quantity.currency for change in changes for number in change.numbers.values()}
    if turn.current and currencies - {"", turn.firm.statement.currency}:
        raise Refusal("foreign_amount")


def _working(turn: Turn, step: Sized) -> str | None:
    return turn.words(f"view.working.{step.working}", **step.values) if step.working else None
