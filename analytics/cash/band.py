"""How far the real balance may stray from the forecast, four times in five."""

from collections.abc import Sequence

import numpy as np

from analytics.cash.items import HORIZON, Item, Past
from analytics.cash.trade import AHEAD, Days

COVERAGE = 0.8
# A year's own swings understate the next ones. The factors were set on the histories of docs/benchmarks.md.
_WIDER, _WIDER_BY_THE_END = 1.0, 0.15
_ITEM_ERROR = 0.1  # of an amount that is estimated from earlier ones
_LONE, _FEWEST_DAYS = 4, 180  # times the next largest outlay, in a history long enough to have shown its like
_CERTAIN = ("said", "edited", "paid_since", "due", "overdue_bill")


def half_width(past: Past, irregular: Days, items: Sequence[Item]) -> Days:
    """`irregular` is each past day's change in the balance, with the regular payments spread evenly."""
    level, longest = np.r_[0, _without_a_lone_outlay(irregular).cumsum()], max(1, min(HORIZON, len(irregular) // 3))
    swings = [np.quantile(np.abs(level[days:] - level[:-days]), COVERAGE) for days in range(1, longest + 1)]
    own = np.r_[swings, swings[-1] * np.sqrt(AHEAD[longest:] / longest)]
    errors = np.zeros(HORIZON)
    for item in (each for each in items if each.source not in _CERTAIN):
        errors[(item.day - past.day).days - 1] += (_ITEM_ERROR * item.amount) ** 2
    own = np.maximum.accumulate(own) * (_WIDER + _WIDER_BY_THE_END * AHEAD / HORIZON)
    return np.asarray(np.sqrt(own**2 + errors.cumsum()))


def _without_a_lone_outlay(days: Days) -> Days:
    """One purchase far above all others was a decision, and the owner knows of the next."""
    if len(days) < _FEWEST_DAYS:
        return days
    largest, next_largest = np.sort(days)[:2]
    is_lone = largest < _LONE * next_largest < 0 and -largest > 2 * days.max()
    return np.maximum(days, next_largest) if is_lone else days
