"""The cash forecast as a picture."""

from datetime import timedelta

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from analytics.cash.items import HORIZON
from analytics.cash.outlook import Outlook
from bot.locales import Words
from bot.reports.canvas import BLUE, GREY, INK, ORANGE, PALE, ZONE_FILLS, fixed_margins, heading, render


def draw_outlook(words: Words, outlook: Outlook, without: Outlook | None = None) -> bytes:
    """`without` is the forecast before a what-if."""
    return render(lambda canvas: _paint(canvas, words, outlook, without), is_fitted=False)


def _paint(canvas: Figure, words: Words, outlook: Outlook, without: Outlook | None) -> None:
    heading(canvas, words("cash.chart.rough" if outlook.is_rough else "cash.chart.title"))
    axes, days = canvas.add_subplot(), range(HORIZON + 1)
    curve, spread = [outlook.opening, *outlook.daily["closing"]], [0.0, *outlook.daily["spread"]]
    if not outlook.is_rough:
        low, high = ([each + sign * width for each, width in zip(curve, spread, strict=True)] for sign in (-1, 1))
        axes.fill_between(days, low, high, facecolor=PALE, edgecolor="#c3d0dd", label=words("cash.chart.band"))
    if without:
        before = [without.opening, *without.daily["closing"]]
        axes.plot(days, before, color=GREY, linewidth=1.8, linestyle="--", label=words("cash.chart.without"))
    axes.plot(days, curve, color=BLUE, linewidth=2.4, label=words("cash.chart.with" if without else "cash.chart.curve"))
    fill, hatch = ZONE_FILLS["distress"]
    axes.fill_between(
        days,
        [min(each, 0) for each in curve],
        0,
        facecolor=fill,
        alpha=0.55,
        hatch=hatch,
        edgecolor=ORANGE,
        linewidth=0,
    )
    axes.axhline(0, color=INK, linewidth=1)
    for name, level in (("floor", outlook.said.floor), ("overdraft", -(outlook.said.overdraft or 0))):
        if level:
            style = ":" if name == "floor" else "-."
            axes.axhline(level, color=ORANGE, linewidth=1.4, linestyle=style, label=words(f"cash.chart.{name}"))
    day, balance = outlook.lowest
    at = (day - outlook.day).days
    axes.plot(at, balance, "o", color=ORANGE, markersize=9, clip_on=False)
    axes.annotate(
        words("cash.chart.lowest", day=day, balance=balance),
        (at, balance),
        (0, -24),
        textcoords="offset points",
        ha="left" if at < HORIZON / 4 else "right" if at > 3 * HORIZON / 4 else "center",
        fontweight="bold",
        bbox={"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.9},
    )
    ticks = range(0, HORIZON + 1, 21)
    axes.set_xticks(ticks, [words.format_field(outlook.day + timedelta(each), "day") for each in ticks])
    axes.set_xlim(0, HORIZON)
    bottom, top = axes.get_ylim()
    axes.set_ylim(min(bottom, balance - 0.14 * (top - bottom)), top)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: words.number(value, "money")))
    legend = canvas.legend(loc="lower center", ncols=2, fontsize=12)
    fixed_margins(canvas, top=0.9, bottom=0.1 + 0.048 * ((len(legend.get_texts()) + 1) // 2))
