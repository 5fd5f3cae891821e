"""The plan, its statements, its assumptions and its workbook."""

from dataclasses import replace

from analytics.projection.drivers import DRIVERS, MOST_YEARS, USUAL_YEARS
from analytics.projection.model import STATEMENTS
from bot.dialog.core import routes as to
from bot.dialog.core.route import one_of
from bot.dialog.core.turn import Turn
from bot.dialog.forecast.keeping import keep, mark_of, planned_with, stay_in_plan
from bot.records.messages import Attachment
from bot.reports import file_name
from bot.views.case import paragraphs
from bot.views.forecast.drivers import driver_name, drivers_text, shown_drivers, values_text
from bot.views.forecast.planned import Planned, against_plan
from bot.views.forecast.summary import statement_text, summary_text


def forecast(turn: Turn) -> None:
    planned, chart = Planned(turn.case()), None
    keep(turn, planned)
    stay_in_plan(turn)
    if turn.attended:
        from bot.reports.forecast_chart import draw_forecast

        chart = Attachment("plan.png", draw_forecast(planned))
    turn.show(
        summary_text(planned),
        *turn.buttons(to.forecast_drivers(), to.forecast_statements(), to.pick_layer(), to.forecast_workbook()),
        turn.button(to.forecast_actual()) if against_plan(planned.case) else None,
        turn.button(to.pack()),
        attachment=chart,
    )


def statements(turn: Turn, is_bad: bool = False) -> None:
    planned = Planned(turn.case())
    stay_in_plan(turn)
    other = turn.button(to.forecast_statements(not is_bad), "base_case" if is_bad else "bad_case")
    text = paragraphs(*(statement_text(planned, kind, is_bad=is_bad) for kind in STATEMENTS))
    turn.show(text, other, turn.button(to.forecast_workbook()))


def drivers(turn: Turn) -> None:
    planned, words, stored = Planned(turn.case()), turn.words, turn.firm.forecast
    stay_in_plan(turn)
    length = USUAL_YEARS if stored.years == MOST_YEARS else MOST_YEARS
    turn.show(
        paragraphs(drivers_text(planned), words("forecast.how_to_change", year=planned.base.years[-1])),
        turn.button(to.pick_driver()),
        turn.link(words("chat.button.plan_length", years=length), to.set_plan_length(length)),
        *(
            turn.link(words("chat.button.drop_layer", name=laid.scenario.name), to.drop_layer(key))
            for key, (laid, _) in planned.layers.items()
        ),
        turn.button(to.reset_drivers()) if stored.settings else None,
        turn.button(to.forecast()),
    )


def pick_driver(turn: Turn) -> None:
    shown = shown_drivers(Planned(turn.case()).base)
    turn.show(
        turn.words("forecast.pick_driver"), *(turn.link(driver_name(turn.words, e), to.ask_driver(e)) for e in shown)
    )


def ask_driver(turn: Turn, driver: str) -> None:
    planned, words = Planned(turn.case()), turn.words
    values, years = values_text(words, planned.base, one_of(driver, DRIVERS)), " · ".join(planned.year_names)
    turn.ask(words("forecast.ask_driver", driver=driver, values=values, years=years), to.type_driver(driver))


def set_length(turn: Turn, years: int) -> None:
    keep(turn, planned_with(turn, replace(turn.firm.forecast, years=years)))
    forecast(turn)


def reset_drivers(turn: Turn) -> None:
    stored = turn.firm.forecast
    keep(turn, planned_with(turn, replace(stored, settings=(), settings_before=stored.settings)))
    drivers(turn)


def undo(turn: Turn, mark: int) -> None:
    stored = turn.firm.forecast
    if stored.settings_before is None or mark != mark_of(stored):
        turn.show(turn.words("chat.nothing_to_undo"))
        return
    keep(turn, planned_with(turn, replace(stored, settings=stored.settings_before, settings_before=None)))
    turn.say(turn.words("forecast.undone"))
    drivers(turn)


def drop_layer(turn: Turn, key: int) -> None:
    stored = turn.firm.forecast
    one_of(key, stored.layers)
    keep(turn, planned_with(turn, replace(stored, layers={k: laid for k, laid in stored.layers.items() if k != key})))
    drivers(turn)


def workbook(turn: Turn) -> None:
    from bot.reports.forecast_workbook import forecast_workbook

    case = turn.case()
    file = Attachment(file_name(f"{case.name} plan", "xlsx"), forecast_workbook(Planned(case)))
    turn.show(case.words("forecast.workbook", name=case.name), turn.button(to.forecast()), attachment=file)
