"""Answering a message about the financial plan: an estimate, a changed driver, or one of its screens."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isclose

from analytics.problems import Refusal
from analytics.projection.drivers import MOST_YEARS, Setting, checked
from analytics.projection.projection import Projection
from analytics.projection.start import base_year
from analytics.text import fold
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.forecast import pack
from bot.dialog.forecast.keeping import is_on_a_plan_screen, keep, mark_of, planned_with, stay_in_plan
from bot.dialog.free_text.outcome import ASKS, DECLINED, Outcome
from bot.questions.plan.reading import names_the_plan, read_plan
from bot.questions.plan.request import ONWARDS, Context, DriverChange, PlanMessage
from bot.questions.request import Doubt, Told
from bot.records.state import LastQuestion
from bot.views.case import lines, paragraphs
from bot.views.forecast.drivers import changes_text
from bot.views.forecast.planned import Planned
from bot.views.forecast.summary import change_text, estimate_text
from bot.views.problems import warnings_text

_SCREENS = {"plan": to.forecast(), "drivers": to.forecast_drivers(), "actual": to.forecast_actual()}
_TOPICS = {"tax": "income_tax", "financing": "cash"}  # by the ids of the analysis
_SAME_START = 0.15  # "from 35 to 50 days" is confirmed first if the plan does not start near 35
_OTHER_MARGIN = 0.08  # a margin this far from the firm's is probably another kind of margin


def about_plan(turn: Turn, text: str, told: Told, *, is_a_change: bool = False) -> Outcome | None:
    """None for a message about something else, as a what-if is unless the plan is being talked about."""
    if turn.is_sole_trader and not is_a_change and re.search(r"financ\w* plan", fold(text)):
        turn.open(to.forecast())  # which says that it needs a balance sheet
        return Outcome("plan", ["forecast"], DECLINED)
    if turn.state.typing or turn.is_sole_trader:
        return None
    context = _context(turn, told)
    if (is_a_change and not (context.is_in_plan or names_the_plan(text))) or not (message := read_plan(text, context)):
        return None
    if message.screen == "pack":
        return _pack(turn, message)
    if context.told.get("plan.sure") == "plan_no":
        turn.open(to.forecast_drivers())
        return Outcome("plan", ["forecast"])
    if message.changes:
        return _change(turn, text, context, message)
    if message.figure and message.screen == "driver":
        turn.open(to.ask_driver(message.figure))
        return Outcome("plan", ["forecast", message.figure], ASKS)
    if message.figure:
        return _estimate(turn, Planned(turn.case()), message.figure, message.year or context.this_year)
    if message.length is not None:
        turn.open(to.set_plan_length(int(message.length) if message.length % 1 == 0 else 0))
    elif message.year and message.year - context.first_year >= turn.firm.forecast.years:
        turn.open(to.set_plan_length(min(MOST_YEARS, message.year - context.first_year + 1)))
    elif message.screen == "workbook" and not turn.attended:
        return Outcome("report")
    else:
        turn.open(_SCREENS.get(message.screen, to.forecast_workbook()))
    return Outcome("plan", ["forecast"])


def _context(turn: Turn, told: Told) -> Context:
    last, today = turn.state.last, turn.today
    if last and not told and is_on_a_plan_screen(turn):
        told = {key: value for key, value in last.told.items() if key in ("plan.in", "plan.figure")}
    if not turn.has_figures:
        return Context(today.year, today.year, today.year + 1, told)
    analysis = turn.case().analysis
    try:
        end = base_year(analysis).period.end
    except Refusal:  # it is told when a plan is asked for
        end = analysis.latest.period.end
    first, now = end.year + 1, today.year + (today.month > end.month)
    # From statements too old to reach next year, the plan's first year stands for both.
    this_year, next_year = (now, max(first, now + 1)) if now + 1 < first + MOST_YEARS else (first, first)
    return Context(
        first, max(first, this_year), next_year, told, turn.firm.statement.currency, turn.firm.forecast.years
    )


def _pack(turn: Turn, message: PlanMessage) -> Outcome:
    if not turn.attended:
        return Outcome("report")
    if message.amount and message.amount >= pack.LEAST_AMOUNT and turn.has_figures:
        pack.go_on_from(turn, message)
    else:
        turn.open(to.pack())
    return Outcome("report")


def _estimate(turn: Turn, planned: Planned, figure: str, year: int) -> Outcome:
    length, topics = year - planned.base.years[0] + 1, [_TOPICS.get(figure, figure)]
    if length > MOST_YEARS:
        turn.show(turn.words("forecast.beyond", year=year), turn.button(to.forecast()))
        return Outcome("value", topics, DECLINED)
    stay_in_plan(turn, figure)
    text = estimate_text(replace(planned, length=max(length, planned.base.length)), figure, year)
    turn.show(
        text, *turn.buttons(to.forecast(), to.forecast_drivers()), turn.button(to.cash()) if "cash" in topics else None
    )
    return Outcome("value", topics)


def _change(turn: Turn, text: str, context: Context, message: PlanMessage) -> Outcome:
    words, first, told = turn.words, context.first_year, context.told
    years = [year for each in message.changes for year in (each.first, each.last) if year != ONWARDS]
    years += [message.year] if message.year else []
    if outside := [year for year in years if not first <= year < first + MOST_YEARS]:
        raise Refusal("plan_year_outside", year=outside[0], first=first, last=first + MOST_YEARS - 1)
    stored = replace(turn.case().firm.forecast, years=max(turn.firm.forecast.years, max(years) - first + 1))
    before = planned_with(turn, stored)
    after = planned_with(
        turn, replace(stored, settings=_applied(before.base, message.changes), settings_before=stored.settings)
    )
    drivers, names = [each.driver for each in message.changes], " · ".join(after.year_names)
    if before.base.line("driver.wage_growth") != after.base.line("driver.wage_growth"):  # they follow sales until set
        drivers.append("wage_growth")
    reading = changes_text(
        words, before.base, after.base, [each for each in drivers if each not in after.start.unknown]
    )
    margins = zip(before.base.line("driver.margin"), after.base.line("driver.margin"), strict=True)
    is_other_margin = any(abs(old - new) > _OTHER_MARGIN for old, new in margins)
    is_other_start = any(
        each.was is not None
        and not isclose(each.was, before.base.drivers[each.first][each.driver], rel_tol=_SAME_START)
        for each in message.changes
    )
    if (message.is_unsure or is_other_margin or is_other_start) and reading and "plan.sure" not in told:
        question = "plan_margin" if is_other_margin else "plan_reading"
        raise Doubt("plan.sure", question, ("plan_yes", "plan_no"), reading=reading, years=names)
    is_kept = not message.is_supposed or "plan.keep" in told
    if is_kept:
        keep(turn, after)
    stay_in_plan(turn)
    token, remembered = turn.next_number(), {key: value for key, value in told.items() if key != "plan.keep"}
    turn.state = replace(
        turn.state, last=LastQuestion("overview", (), said=text, told={**remembered, "plan.in": "yes"}, token=token)
    )
    year = message.year or context.this_year
    is_estimate = message.figure and not is_kept and year in after.base.years
    turn.show(
        paragraphs(
            estimate_text(after, message.figure or "", year) if is_estimate else change_text(before, after),
            lines(words("forecast.changed" if is_kept else "forecast.supposing", years=names), reading)
            if reading
            else None,
            words("forecast.same_instalments") if "new_loans" in drivers and "instalments" not in drivers else None,
            None if is_estimate else warnings_text(words, [e for e in after.problems if e not in before.problems]),
        ),
        turn.button(to.undo_plan_change(mark_of(turn.firm.forecast)))
        if is_kept
        else turn.link(words("chat.choice.plan_keep"), to.pick_reading(token, "plan.keep", "plan_keep")),
        *turn.buttons(to.forecast(), to.forecast_drivers()),
    )
    return Outcome("plan", ["forecast", *dict.fromkeys(drivers)])


def _applied(plan: Projection, changes: Sequence[DriverChange]) -> tuple[Setting, ...]:
    """A setting that a later one hides is dropped, so that they do not pile up."""
    plan = replace(plan, length=MOST_YEARS)
    for change in changes:
        for new in list(_settings(plan, change)):
            kept = (s for s in plan.settings if s.driver != new.driver or s.first < new.first or s.last > new.last)
            plan = replace(plan, settings=(*kept, checked(new)))
    return tuple(plan.settings)


def _settings(plan: Projection, change: DriverChange) -> Iterator[Setting]:
    driver, value, years = change.driver, change.value, [y for y in plan.years if change.first <= y <= change.last]
    if change.how == "set":
        yield Setting(driver, value, change.first, change.last)
    elif change.how == "add":
        yield from (Setting(driver, float(plan.drivers[year][driver]) + value, year, year) for year in years)
    else:
        sold = float(plan.rows[change.first - 1]["sold"])
        yield from (Setting(driver, value / sold - 1 if year == change.first else 0, year, year) for year in years)
