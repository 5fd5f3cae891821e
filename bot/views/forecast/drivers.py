"""The plan's assumptions: each driver's values, and where they come from."""

from collections.abc import Sequence

from analytics.projection.drivers import DRIVERS
from analytics.projection.projection import Projection
from bot.locales import Words, bold, lower_first
from bot.views.case import lines, paragraphs
from bot.views.forecast.planned import Planned
from bot.views.problems import problem_text

# Usual assumptions, which stand with the drivers. The rest are warnings.
USUAL = ("plan_loans_renewed", "plan_old_losses", "plan_receivables_unsplit", "plan_payables_assumed")


def driver_name(words: Words, driver: str) -> str:
    return words(f"term.driver.{driver}")


def shown_drivers(plan: Projection) -> list[str]:
    return [each for each in DRIVERS if each not in plan.start.unknown]


def values_text(words: Words, plan: Projection, driver: str) -> str:
    """By year, or once if they are all alike."""
    values = [words.number(each, DRIVERS[driver].unit) for each in plan.line(f"driver.{driver}")]
    return values[0] if len(set(values)) == 1 else " · ".join(values)


def is_said(plan: Projection, driver: str) -> bool:
    return any(driver in plan.said(year) for year in plan.years)


def layer_lines(planned: Planned) -> list[str]:
    words = planned.words
    return [
        words("forecast.layer", name=laid.scenario.name, year=planned.year_name(laid.first_year))
        for laid, layers in planned.layers.values()
        if layers
    ]


def drivers_text(planned: Planned, *, usual_only: bool = False) -> str:
    """`usual_only` is for a text that has told the warnings already."""
    words, plan = planned.words, planned.base
    rows = (
        f"{'✏️' if is_said(plan, each) else '•'} {driver_name(words, each)}: {values_text(words, plan, each)}"
        for each in shown_drivers(plan)
    )
    return paragraphs(
        lines(bold(words("forecast.assumptions", years=" · ".join(planned.year_names))), *rows, *layer_lines(planned)),
        lines(*(problem_text(words, each) for each in planned.problems if each.code in USUAL or not usual_only)),
    )


def changes_text(words: Words, before: Projection, after: Projection, drivers: Sequence[str]) -> str:
    return lines(
        *(
            f"• {driver_name(words, each)}: {values_text(words, before, each)} → {values_text(words, after, each)}"
            for each in dict.fromkeys(drivers)
        )
    )


def step_text(words: Words, driver: str, step: float) -> str:
    return f"{lower_first(driver_name(words, driver))} {words.signed(step, DRIVERS[driver].unit)}"
