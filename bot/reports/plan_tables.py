"""The financial plan as tables, for the owner's report and the lender's pack."""

from collections.abc import Iterator, Sequence

from analytics.projection.drivers import DRIVERS
from analytics.projection.projection import Projection
from bot.reports.blocks import Block, table
from bot.views.figures import written
from bot.views.forecast.drivers import driver_name, is_said, shown_drivers
from bot.views.forecast.planned import Planned
from bot.views.forecast.summary import line_name

_ALWAYS = ("sales", "ebitda", "net_income", "cash", "financing")
_STRONG = ("net_income", "financing")


def plan_table(
    planned: Planned, plan: Projection, title: str, lines: Sequence[str], figures: Sequence[str]
) -> Iterator[Block]:
    """Lines of the plan in thousands, and under them figures of the analysis."""
    words = planned.words
    lines = [each for each in lines if each in _ALWAYS or any(abs(value) >= 500 for value in plan.line(each))]
    rows = [[line_name(words, each), *(words.number(v / 1000, "count") for v in plan.line(each))] for each in lines]
    rows += [
        [words.name(each), *(written(words, each, result[each]) for result in plan.results)]
        for each in figures
        if any(result[each] is not None for result in plan.results)
    ]
    header = [words("pack.in_thousands", title=title, currency=words.currency_name), *planned.year_names]
    return table(header, rows, [at for at, each in enumerate(lines) if each in _STRONG])


def drivers_table(planned: Planned) -> Iterator[Block]:
    """Those that the owner has set are starred."""
    words, plan = planned.words, planned.base
    values = {each: plan.line(f"driver.{each}") for each in shown_drivers(plan)}
    rows = [
        [driver_name(words, name) + " *" * is_said(plan, name), *(words.number(v, DRIVERS[name].unit) for v in own)]
        for name, own in values.items()
        if any(own) or name in ("growth", "payout", "investment") or is_said(plan, name)
    ]
    return table([words("forecast.sheet.drivers"), *planned.year_names], rows)
