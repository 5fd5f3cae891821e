"""Ordinary trade: all that neither repeats nor is on an invoice. A trend would add more noise than signal."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.cash.deadlines import is_working_day
from analytics.cash.items import HORIZON, Past
from analytics.cash.movements import Movement
from analytics.cash.recurring import MONTH
from analytics.cash.said import Pause
from analytics.text import add_months

Days = NDArray[np.float64]  # one amount for each day
AHEAD = np.arange(1, HORIZON + 1)
_YEAR, _FOUR_WEEKS, _FEWEST_MONTHS = 365, 28, 3
# How far each habit of the past is trusted. They were chosen on the histories of docs/benchmarks.md.
_SHAPE, _TYPICAL_MONTH, _RETURN = 0.5, 0.75, 0.2
_MOST_LEAN = 1
_QUIET = 0.1  # of a working day's trade, under which a day off has none
_RETURN_DAYS, _RETURN_MEMORY = 42, 273


@dataclass(frozen=True)
class Trade:
    """By day ahead. Money out is negative."""

    money_in: Days
    money_out: Days


def by_day(past: Past, movements: Sequence[Movement]) -> pd.DataFrame:
    """Money in and out on each of the last year's covered days, oldest first."""
    amounts = pd.Series([each.hellers / 100 for each in movements], [each.day.toordinal() for each in movements], float)
    sums = pd.DataFrame({"money_in": amounts.clip(lower=0), "money_out": amounts.clip(upper=0)}).groupby(level=0).sum()
    return sums.reindex(sorted(map(date.toordinal, past.covered))[-_YEAR:], fill_value=0.0)


def ordinary_trade(past: Past, days: pd.DataFrame, regular_by_day: float) -> Trade:
    """Its rates lean against the past year's gain or loss, but only so far: no payment is made up to cancel a fact."""
    money_in, money_out = float(days["money_in"].mean()), float(days["money_out"].mean())
    surplus = money_in + money_out + regular_by_day
    lean = float(np.clip(surplus / (money_in - money_out), -_MOST_LEAN, _MOST_LEAN)) if money_in or money_out else 0
    money_in, money_out = money_in * (1 - lean), money_out * (1 + lean)
    spread = _working_days(past, days)
    is_traded = spread > _QUIET * spread.max()
    last_traded = np.maximum.accumulate(np.where(is_traded, AHEAD, 0))
    habits = np.diff(np.r_[0, _habits(past, days["money_in"] + days["money_out"])][last_traded], prepend=0)
    spread = np.where(is_traded, spread * HORIZON / spread[is_traded].sum(), 0)
    coming_in = money_in * spread + habits * (money_in / (money_in - money_out) if money_in else 0)
    going_out = (money_in + money_out) * spread + habits - coming_in
    return Trade(
        np.maximum(coming_in, 0) + np.maximum(going_out, 0), np.minimum(coming_in, 0) + np.minimum(going_out, 0)
    )


def _working_days(past: Past, days: pd.DataFrame) -> Days:
    """Each coming day's weight, by how much of the trade has fallen on days off."""
    size = days["money_in"] - days["money_out"]
    worked = np.array([is_working_day(date.fromordinal(day)) for day in days.index])
    on_working_days = size[worked].sum() / size.sum() if size.sum() else 1
    working = np.array([is_working_day(past.day + timedelta(int(step))) for step in AHEAD])
    weights = np.where(working, on_working_days / working.mean(), (1 - on_working_days) / (1 - working.mean()))
    return np.asarray(weights)


def _habits(past: Past, net: "pd.Series[float]") -> Days:
    """The change in the balance that the past suggests, with its trend taken out."""
    if len(net) < _FEWEST_MONTHS * MONTH:
        return np.zeros(HORIZON)
    level = np.r_[0, (net - net.mean()).cumsum()]
    # Where receipts come in rare lumps, most months lose a little; where outlays do, most gain.
    typical = np.median(level[_FOUR_WEEKS:] - level[:-_FOUR_WEEKS]) * np.minimum(AHEAD / _FOUR_WEEKS, 1)
    recent = net.iloc[-_RETURN_MEMORY:]
    lately = (recent - recent.mean()).cumsum().to_numpy()
    back_to_usual = (np.median(lately) - lately[-1]) * (1 - np.exp(-AHEAD / _RETURN_DAYS))
    return np.asarray(_SHAPE * _month_shape(past, net) + _TYPICAL_MONTH * typical + _RETURN * back_to_usual)


def _month_shape(past: Past, net: "pd.Series[float]") -> Days:
    """How the balance usually moves within a month that starts on this day, ending where it began."""
    steps, paths = np.linspace(0, 1, 31), []
    for back in range(12):
        after, until = (add_months(past.day, -months).toordinal() for months in (back + 1, back))
        if len(month := net.loc[after + 1 : until]) == until - after:
            paths.append(np.interp(steps, np.linspace(0, 1, len(month) + 1), np.r_[0, month.cumsum()]))
    if len(paths) < _FEWEST_MONTHS:
        return np.zeros(HORIZON)
    usual = np.median(paths, axis=0)
    return np.asarray(np.interp(AHEAD / MONTH % 1, steps, usual - usual[-1] * steps))


def issued_between(today: date, lags: Sequence[int], start: date, end: date) -> Days:
    """For each day ahead, the share of its receipts that comes from invoices issued in that time."""
    ordered = np.sort(lags)
    shortest, longest = AHEAD - (end - today).days, AHEAD - (start - today).days
    return (np.searchsorted(ordered, longest, "right") - np.searchsorted(ordered, shortest, "left")) / len(ordered)


def paused(today: date, lags: Sequence[int], pauses: Sequence[Pause], since: date) -> Days:
    """The share of each day's receipts that is lost. Invoices from before `since` exist, whatever was said."""
    shares = (issued_between(today, lags, max(start, since), end) for start, end in pauses if end >= since)
    return np.minimum(sum(shares, np.zeros(HORIZON)), 1)
