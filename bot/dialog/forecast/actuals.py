"""Real figures against the plan that the owner saw."""

from dataclasses import replace

from analytics.analysis import Result
from bot.dialog.alerts import history
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.records.messages import Reply
from bot.views.alerts import plan_alert_text
from bot.views.case import lines
from bot.views.forecast.planned import against_plan
from bot.views.forecast.summary import variance_text
from rules.alerts import plan_alerts


def actual(turn: Turn) -> None:
    case = turn.case()
    found = against_plan(case)
    turn.show(variance_text(case, found) if found else case.words("forecast.actual.none"), turn.button(to.forecast()))


def review_against_plan(turn: Turn, before: Result | None) -> list[Reply]:
    """Of the current firm, whose figures have just changed. A large miss is an alert, once for each period."""
    case, firm = turn.case(), turn.firm
    found, end = against_plan(case), case.result.period.end
    if found is None or firm.forecast.alerted == end:
        return []
    text, buttons = variance_text(case, found), turn.buttons(to.forecast(), to.forecast_drivers())
    if fired := plan_alerts(case.result, found.facts(), turn.services.rules):
        turn.firm = replace(firm, forecast=replace(firm.forecast, alerted=end))
        return history.record(turn, firm, lines(plan_alert_text(case, fired), text), buttons)
    is_news = before is None or before.period.end != end or before["ebt"] is None
    return [Reply(text, buttons)] if is_news and turn.attended else []
