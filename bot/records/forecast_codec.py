"""The financial plan's record as JSON."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from analytics.projection.drivers import USUAL_YEARS, Setting
from analytics.projection.loan import LoanRequest
from analytics.statements.codec import dump_date, load_date
from bot.records.forecast import Forecast, LaidOn
from bot.records.scenario import dump_scenario, load_scenario


def dump_forecast(forecast: Forecast) -> dict[str, Any]:
    fields = {
        "years": forecast.years != USUAL_YEARS and forecast.years,
        "settings": [list(each) for each in forecast.settings],
        "layers": {str(key): [dump_scenario(each.scenario), each.first_year] for key, each in forecast.layers.items()},
        "loan": forecast.loan and [None if each is None else str(each) for each in forecast.loan],
        "shown": {end.isoformat(): lines for end, lines in forecast.shown.items()},
        "alerted": dump_date(forecast.alerted),
    }
    undo = {} if forecast.settings_before is None else {"before": [list(each) for each in forecast.settings_before]}
    return {name: value for name, value in fields.items() if value} | undo


def load_forecast(data: Mapping[str, Any]) -> Forecast:
    return Forecast(
        years=data.get("years", USUAL_YEARS),
        settings=tuple(Setting(*each) for each in data.get("settings", ())),
        layers={int(key): LaidOn(load_scenario(each), year) for key, (each, year) in data.get("layers", {}).items()},
        loan=_load_loan(*data["loan"]) if "loan" in data else None,
        shown={date.fromisoformat(end): lines for end, lines in data.get("shown", {}).items()},
        settings_before=tuple(Setting(*each) for each in data["before"]) if "before" in data else None,
        alerted=load_date(data.get("alerted")),
    )


def _load_loan(amount: str, years: str, use: str, rate: str | None, purpose: str, in_plan: str = "") -> LoanRequest:
    return LoanRequest(Decimal(amount), Decimal(years), use, None if rate is None else Decimal(rate), purpose, in_plan)
