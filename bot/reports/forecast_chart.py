"""The financial plan as a picture: the last real years, the plan, and its bad case."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from analytics.projection.projection import Projection
from bot.reports.canvas import BLUE, GREY, INK, ORANGE, fixed_margins, render
from bot.views.case import period_name
from bot.views.forecast.planned import Planned

_PAST_YEARS = 2


def draw_forecast(planned: Planned, *, is_wide: bool = False) -> bytes:
    return render(lambda canvas: _paint(canvas, planned, is_wide), is_fitted=is_wide)


def _planned(plan: Projection, figure: str) -> Sequence[float]:
    gaps = plan.line("financing") if figure == "cash" else [0.0] * plan.length
    return [value - gap for value, gap in zip(plan.line(figure), gaps, strict=True)]


def _paint(canvas: Figure, planned: Planned, is_wide: bool) -> None:
    canvas.set_size_inches((12, 3.5) if is_wide else (6.4, 6.2))
    for axes, figure in zip(canvas.subplots(*((1, 2) if is_wide else (2, 1))), ("net_income", "cash"), strict=True):
        _panel(axes, planned, figure)
    canvas.legend(*canvas.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, fontsize=12)
    if not is_wide:
        fixed_margins(canvas, top=0.94, bottom=0.13)


def _panel(axes: Axes, planned: Planned, figure: str) -> None:
    words = planned.words
    results = planned.case.analysis.results[: planned.start.result.position + 1]
    past = [each for each in results if each[figure] is not None][-_PAST_YEARS:]
    values, ahead = [each[figure] or 0.0 for each in past], range(len(past) - 1, len(past) + planned.base.length)
    for name, plan, colour, style in (("base", planned.base, BLUE, "o-"), ("bad", planned.bad, ORANGE, "s--")):
        label = words(f"forecast.chart.{name}")
        axes.plot(ahead, [values[-1], *_planned(plan, figure)], style, color=colour, linewidth=2.2, label=label)
    axes.plot(values, "D-", color=INK, linewidth=2.2, label=words("forecast.chart.actual"))
    axes.axhline(0, color=GREY, linewidth=1)
    axes.set_title(words(f"forecast.chart.{figure}"))
    axes.set_xticks(range(ahead.stop), [*(period_name(words, each.period) for each in past), *planned.year_names])
    axes.tick_params(axis="x", labelsize=13 if planned.base.ends[0].month == 12 else 10)
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: words.number(value, "money")))
