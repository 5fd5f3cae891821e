"""Scenarios, which stack several levers."""

from dataclasses import replace

from analytics.problems import Refusal
from analytics.whatif.engine import run_steps
from bot.dialog.core import routes as to
from bot.dialog.core.route import one_of
from bot.dialog.core.turn import MOST_SAVED, Turn
from bot.dialog.whatifs.drafts import run_draft
from bot.records.scenario import LeverCall, Scenario
from bot.views.gate import step_objections
from bot.views.whatif import scenario_text

_UNSAVED = 0  # the key of the one being built
_LONGEST_NAME = 40


def _stored(turn: Turn, key: int) -> Scenario:
    return turn.firm.scenarios[one_of(key, turn.firm.scenarios)]


def _keep(turn: Turn, key: int, scenario: Scenario) -> None:
    turn.firm = replace(turn.firm, scenarios={**turn.firm.scenarios, key: scenario})


def _forget(turn: Turn, key: int) -> Scenario:
    forgotten = _stored(turn, key)
    others = {other: scenario for other, scenario in turn.firm.scenarios.items() if other != key}
    turn.firm = replace(turn.firm, scenarios=others)
    return forgotten


def _name(turn: Turn, scenario: Scenario) -> str:
    return scenario.name or turn.words("chat.unsaved")


def scenarios(turn: Turn) -> None:
    saved = [turn.link(_name(turn, each), to.scenario(key)) for key, each in turn.firm.scenarios.items()]
    add_step = turn.button(to.levers(), "add_step")
    turn.show(turn.words("chat.scenarios" if saved else "chat.no_scenarios"), *saved, add_step)


def scenario(turn: Turn, key: int) -> None:
    stored, case = _stored(turn, key), turn.case()
    drop = turn.button(to.drop_scenario(key))
    try:
        runs = run_steps(stored.steps, case.books)
    except Refusal:
        turn.show(turn.words("chat.scenario_outdated"), drop)
        return
    text = scenario_text(turn.words, _name(turn, stored), runs, case.books, step_objections(case, runs))
    building = [turn.button(to.levers(), "add_step"), turn.button(to.save_scenario())] if key == _UNSAVED else []
    turn.show(text, *building, turn.button(to.lay_scenario(key), "lay"), drop)


def add_to_scenario(turn: Turn, number: int) -> None:
    run = run_draft(turn, number)
    # The step keeps the size that the user saw, rather than defaults worked out anew after the steps before it.
    steps = (*turn.firm.scenarios.get(_UNSAVED, Scenario()).steps, LeverCall.of(run.lever, run.assumptions))
    if len(steps) > MOST_SAVED:
        raise Refusal("limit_saved", limit=MOST_SAVED)
    run_steps(steps, turn.case().books)  # refuses a step that the earlier ones have made impossible
    _keep(turn, _UNSAVED, Scenario(steps=steps))
    scenario(turn, _UNSAVED)


def save_scenario(turn: Turn) -> None:
    one_of(_UNSAVED, turn.firm.scenarios)
    if len(turn.firm.scenarios) > MOST_SAVED:
        raise Refusal("limit_saved", limit=MOST_SAVED)
    turn.ask(turn.words("chat.ask.scenario_name"), to.type_scenario_name())


def type_scenario_name(turn: Turn, text: str) -> None:
    name, key = turn.name_in(text)[:_LONGEST_NAME], turn.next_number()
    _keep(turn, key, replace(_forget(turn, _UNSAVED), name=name))
    scenario(turn, key)


def drop_scenario(turn: Turn, key: int) -> None:
    _forget(turn, key)
    scenarios(turn)
