"""Laying a what-if, a scenario or the planner's steps on the financial plan, from a chosen year."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from analytics.problems import Refusal
from analytics.whatif.engine import WhatIf, run_steps
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, Target, one_of
from bot.dialog.core.turn import MOST_SAVED, Turn
from bot.dialog.forecast.keeping import keep, planned_with, stay_in_plan
from bot.dialog.whatifs.drafts import draft_of
from bot.dialog.whatifs.plans import planner_steps
from bot.records.forecast import LaidOn
from bot.records.scenario import LeverCall, Scenario
from bot.views.case import lines, paragraphs
from bot.views.forecast.planned import Planned
from bot.views.forecast.summary import change_text
from bot.views.gate import step_objections
from bot.views.whatif import run_name

_LONGEST_NAME = 40


def pick_layer(turn: Turn) -> None:
    firm, words = turn.case().firm, turn.words
    offered = [
        turn.link(each.name or words("chat.unsaved"), to.lay_scenario(key)) for key, each in firm.scenarios.items()
    ]
    offered += [turn.link(words("forecast.planner_steps"), to.lay_steps())] if firm.plan else []
    ways = turn.buttons(to.levers(), to.plan())
    turn.show(words("forecast.pick_layer" if offered else "forecast.nothing_to_lay"), *offered, *ways)


def lay_drafts(turn: Turn, first: int, count: int, year: int | None = None) -> None:
    calls = [draft_of(turn, number).call for number in range(first, first + min(count, MOST_SAVED))]
    runs = run_steps(calls, turn.case().books)
    name = ", ".join(dict.fromkeys(run_name(turn.words, run) for run in runs))[:_LONGEST_NAME]
    _lay(turn, name, runs, year, lambda year: to.lay_drafts(first, count, year))


def lay_scenario(turn: Turn, key: int, year: int | None = None) -> None:
    scenario = turn.firm.scenarios[one_of(key, turn.firm.scenarios)]
    runs = run_steps(scenario.steps, turn.case().books)
    _lay(turn, scenario.name or turn.words("chat.unsaved"), runs, year, lambda year: to.lay_scenario(key, year))


def lay_steps(turn: Turn, year: int | None = None) -> None:
    _lay(turn, turn.words("forecast.planner_steps"), planner_steps(turn), year, to.lay_steps)


def _lay(turn: Turn, name: str, runs: Sequence[WhatIf], year: int | None, from_year: Callable[[int], Target]) -> None:
    if not runs:
        raise Stale
    before, words, stored = Planned(turn.case()), turn.words, turn.firm.forecast
    if year is None:
        years = (turn.link(before.year_name(each), from_year(each)) for each in before.base.years)
        turn.show(words("forecast.pick_year", name=name), *years)
        return
    # The steps keep the sizes that the owner saw. Laying the same ones again moves them, and does not double them.
    scenario = Scenario(name, tuple(LeverCall.of(run.lever, run.assumptions) for run in runs))
    layers = {key: laid for key, laid in stored.layers.items() if laid.scenario.steps != scenario.steps}
    if len(layers) >= MOST_SAVED:
        raise Refusal("limit_saved", limit=MOST_SAVED)
    layers[key := turn.next_number()] = LaidOn(scenario, one_of(year, before.base.years))
    keep(turn, after := planned_with(turn, replace(stored, layers=layers)))
    stay_in_plan(turn)
    laid = words("forecast.layer", name=name, year=after.year_name(year))
    turn.show(
        paragraphs(laid, change_text(before, after), lines(*dict.fromkeys(step_objections(before.case, runs)))),
        turn.button(to.forecast()),
        turn.link(words("chat.button.drop_layer", name=name), to.drop_layer(key)),
    )
