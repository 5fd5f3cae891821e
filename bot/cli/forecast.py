"""rozvaha forecast."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from analytics.problems import Refusal
from bot.cli.options import FILE, as_json, check_output, firm_files, plan_options
from bot.cli.output import emit, firm_from

if TYPE_CHECKING:
    from bot.views.case import Case


def with_plan(case: "Case", years: int | None, growth: str | None, drivers: Sequence[str]) -> "Case":
    """The last of a driver's values holds for the years that are left."""
    from analytics.projection.drivers import DRIVERS, USUAL_YEARS, Setting, checked
    from analytics.projection.start import base_year
    from bot.cli.inputs import number, pairs

    given = ({"growth": growth} if growth is not None else {}) | pairs(drivers, "--driver")
    listed = {name: text.split(",") for name, text in given.items()}
    length = max([USUAL_YEARS, *map(len, listed.values())]) if years is None else years
    settings = []
    for name, texts in listed.items():
        if name not in DRIVERS:
            raise Refusal("unknown_setting", name=name, options=", ".join(DRIVERS))
        if len(texts) > length > 0:
            raise Refusal("plan_too_many_values", driver=name, count=len(texts), years=length)
        unit, first = DRIVERS[name].unit, base_year(case.analysis).period.end.year + 1
        for year, text in enumerate(texts, first):
            value = number(text, "--growth" if name == "growth" else "--driver", money=unit == "money")
            settings.append(checked(Setting(name, float(value / (100 if unit == "percent" else 1)), year)))
    forecast = replace(case.firm.forecast, years=length, settings=tuple(settings))
    return replace(case, firm=replace(case.firm, forecast=forecast))


@click.command()
@firm_files()
@click.option("--years", type=int, help="How many years to plan, from 1 to 5. The default is 3.")
@plan_options
@click.option("-o", "--output", type=FILE, help="Also write OUT.xlsx with live formulas, or the chart as OUT.png.")
@as_json
def forecast(
    years: int | None, growth: str | None, drivers: tuple[str, ...], output: Path | None, as_json: bool, **options: Any
) -> None:
    """The financial plan: linked statements and scores for the years ahead."""
    kind = output and check_output(output, ("xlsx", "png"), options["files"])
    case = with_plan(firm_from(options), years, growth, drivers)
    from analytics.projection.model import STATEMENTS
    from bot.views.case import paragraphs
    from bot.views.forecast.document import forecast_document
    from bot.views.forecast.drivers import drivers_text
    from bot.views.forecast.planned import Planned
    from bot.views.forecast.summary import statement_text, summary_text

    planned = Planned(case)
    if output and kind == "png":
        from bot.reports.forecast_chart import draw_forecast

        output.write_bytes(draw_forecast(planned))
    elif output:
        from bot.reports.forecast_workbook import forecast_workbook

        output.write_bytes(forecast_workbook(planned))
    if as_json:
        emit(case, "", forecast_document(planned), planned.problems)
    else:
        statements = (statement_text(planned, each) for each in STATEMENTS)
        emit(case, paragraphs(summary_text(planned), *statements, drivers_text(planned, usual_only=True)))
