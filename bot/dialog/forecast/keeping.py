"""Keeping the plan, and remembering that it is what the conversation is about."""

import zlib
from dataclasses import replace

from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.records.forecast import Forecast
from bot.records.state import LastQuestion
from bot.views.forecast.planned import Planned

_KEPT_YEARS = 8


def planned_with(turn: Turn, forecast: Forecast) -> Planned:
    return Planned(turn.case_of(replace(turn.case().firm, forecast=forecast)))


def keep(turn: Turn, planned: Planned) -> None:
    """With its yearly figures, which the real ones will be set against."""
    forecast, base_end = planned.case.firm.forecast, planned.start.result.period.end
    past = {end: lines for end, lines in forecast.shown.items() if end <= base_end}
    shown = dict(sorted((past | planned.to_keep()).items())[-_KEPT_YEARS:])
    turn.firm = replace(turn.firm, forecast=replace(forecast, shown=shown))


def mark_of(forecast: Forecast) -> int:
    """So that an old button cannot undo a later change."""
    return zlib.crc32(repr([(each.driver, float(each.value), *each[2:]) for each in forecast.settings]).encode())


def stay_in_plan(turn: Turn, figure: str = "") -> None:
    """The next sentence may change a driver without naming the plan."""
    told = {"plan.in": "yes"} | ({"plan.figure": figure} if figure else {})
    turn.state = replace(turn.state, last=LastQuestion("overview", (), told=told))
    if not is_on_a_plan_screen(turn):
        turn.extend_trail(turn.link("", to.forecast()).data)


def is_on_a_plan_screen(turn: Turn) -> bool:
    return bool(turn.state.trail) and turn.state.trail[-1].startswith(to.forecast.name)
