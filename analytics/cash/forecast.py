"""Putting the forecast together, so that no payment is counted twice."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from analytics.cash.amendments import (
    after_pauses,
    as_told,
    edited,
    is_removed,
    not_said_otherwise,
    planned_items,
    rescaled,
)
from analytics.cash.band import half_width
from analytics.cash.caveats import caveats
from analytics.cash.history import History
from analytics.cash.invoiced import Listed, Side
from analytics.cash.items import HORIZON, TRADE_IN, TRADE_OUT, WEEKS, Item, Past
from analytics.cash.levies import Levies, expected_levies
from analytics.cash.movements import SHORTEST_HISTORY, Movement
from analytics.cash.outlook import Outlook
from analytics.cash.overlap import without_overlap
from analytics.cash.parties import LEVIES
from analytics.cash.recurring import MONTH, Series, find_series
from analytics.cash.said import Said
from analytics.cash.trade import AHEAD, Days, Trade, by_day, issued_between, ordinary_trade, paused
from analytics.problems import Problem, Refusal

_SHORT_LIST = 0.5


@dataclass(frozen=True)
class Sources:
    history: History = field(default_factory=History)
    receivables: Listed = field(default_factory=Listed)
    bills: Listed = field(default_factory=Listed)
    said: Said = field(default_factory=Said)


@dataclass(frozen=True)
class _Ordinary:
    """Ordinary trade, as the forecast takes it."""

    coming: Trade = field(default_factory=lambda: Trade(np.zeros(HORIZON), np.zeros(HORIZON)))
    by_month: Mapping[str, float] = field(default_factory=dict)
    removed: Sequence[Item] = ()
    lost_to_pauses: float = 0
    irregular: Days | None = None  # each past day's change in the balance
    problems: Sequence[Problem] = ()


def forecast(sources: Sources, day: date | None = None) -> Outlook:
    """From the end of `day`, which defaults to the last one whose balance is known. Nothing later is looked at."""
    history, said = sources.history, sources.said
    if (day := day or max(filter(None, (history.end, said.balance and said.balance.day)), default=None)) is None:
        raise Refusal("cash_unknown")
    past = Past(history, day)
    sides = [Side(past, sources.receivables), Side(past, sources.bills, are_bills=True)]
    is_rough = len(past.covered) < SHORTEST_HISTORY
    if is_rough and not (said.planned or any(side.expected for side in sides)):
        raise Refusal("history_too_short" if history.accounts else "nothing_planned", days=len(past.covered))
    opening = _opening(history, said, day)

    series, levies = ([], Levies()) if is_rough else (find_series(past), expected_levies(past))
    issued = without_overlap([item for each in series for item in each.items(past)], series, sides[0])
    received = without_overlap(issued.regular, series, sides[1])
    regular, unmatched = received.regular, (issued.apart, received.apart)
    planned = planned_items(past, said)
    estimated = not_said_otherwise([*regular, *levies.items], planned)
    lost = paused(day, sides[0].lags, said.pauses, sides[0].known_until + timedelta(1))
    unpaused = list(edited([*estimated, *planned], said.edits))
    dated = after_pauses(unpaused, past, said, lost)
    receivables, bills = ([as_told(each, said) for each in side.expected] for side in (issued, received))
    invoiced = (each.item for each in (*receivables, *bills) if not each.is_doubtful)
    items = [each for each in (*dated, *invoiced) if each.amount and day < each.day <= past.last_day]

    trade = _Ordinary() if is_rough else _ordinary(sides, unmatched, series, levies, said, lost)
    spread = 0.0 if trade.irregular is None else half_width(past, trade.irregular, items)
    all_items = (*estimated, *(each.item for side in (issued, received) for each in side.expected), *trade.removed)
    outlook = Outlook(
        day,
        opening,
        history.currency,
        sorted([*items, *_weekly(past, trade.coming)], key=lambda each: (each.day, each.amount)),
        _daily(past, opening, items, trade.coming).assign(spread=spread),
        said,
        is_rough,
        receivables,
        bills,
        removed=list({each.key: each for each in reversed(all_items) if is_removed(each, said)}.values()),
        lost_to_pauses=trade.lost_to_pauses + sum(a.amount - b.amount for a, b in zip(unpaused, dated, strict=True)),
        trade_by_month=trade.by_month,
    )
    problems = [*history.gaps(day), *levies.problems, *trade.problems, *caveats(outlook, past)]
    return replace(outlook, problems=problems)


def _ordinary(
    sides: Sequence[Side],
    on_the_lists: Sequence[float],
    series: Sequence[Series],
    levies: Levies,
    said: Said,
    lost: Days,
) -> _Ordinary:
    past, in_series = sides[0].past, {id(member) for each in series for member in each.members}
    movements = [m for m in past.movements if id(m) not in in_series and (m.kind not in LEVIES or m.hellers > 0)]
    days, regular_by_day = by_day(past, movements), (sum(each.yearly for each in series) + levies.yearly) / 365.25
    usual = ordinary_trade(past, days, regular_by_day)
    money_in, money_out = (
        rescaled(usual.money_in, said.edits.get(TRADE_IN)),
        rescaled(usual.money_out, said.edits.get(TRADE_OUT)),
    )
    listed_in, listed_out = (
        _on_the_list(side, flow, amount, movements)
        for side, flow, amount in zip(sides, (money_in, money_out), on_the_lists, strict=True)
    )
    kept, expected = np.maximum(0, 1 - listed_in - lost), float(money_in @ listed_in)
    short_list = Problem("few_open_invoices", None, {"listed": on_the_lists[0], "usual": expected})
    return _Ordinary(
        coming=Trade(money_in * kept, money_out * (1 - listed_out)),
        by_month={TRADE_IN: float(money_in.mean()) * MONTH, TRADE_OUT: float(money_out.mean()) * MONTH},
        removed=[each for each in _weekly(past, usual) if is_removed(each, said)],
        lost_to_pauses=float(money_in @ (1 - listed_in - kept)),
        irregular=days.sum(axis=1).to_numpy() + regular_by_day,
        problems=[short_list] if on_the_lists[0] < _SHORT_LIST * expected else [],
    )


def _opening(history: History, said: Said, day: date) -> float:
    if said.balance and said.balance.day == day:
        return said.balance.amount
    started = [each for each in history.accounts if each.stretches[0].start <= day + timedelta(1)]
    for account in started:
        if account.balance(day) is None:
            raise Refusal("balance_unknown", account=account.label, day=min(day, account.end))
    if not started:
        raise Refusal("balance_unknown", account="", day=day)
    return sum(each.balance(day) or 0 for each in started) / 100


def _on_the_list(side: Side, flow: Days, open_amount: float, ordinary: Sequence[Movement]) -> Days:
    """The share of each day's ordinary trade that the open invoices already stand for."""
    today, listed_on = side.past.day, side.listed.day or side.past.day
    share = side.invoiced_share(ordinary, float(flow.mean()), open_amount)
    covered = share * issued_between(today, side.lags, date.min, listed_on)
    if not any(each.item.source == "paid_since" for each in side.expected):
        covered *= (listed_on - today).days < AHEAD
    return np.asarray(covered)


def _weekly(past: Past, trade: Trade) -> Iterator[Item]:
    for key, flow in ((TRADE_IN, trade.money_in), (TRADE_OUT, trade.money_out)):
        for week, amount in enumerate(flow.reshape(WEEKS, 7).sum(axis=1).round(2).tolist(), 1):
            if amount:
                yield Item(past.day + timedelta(7 * week), amount, "trade", "trade", key, seen=len(past.covered))


def _daily(past: Past, opening: float, items: Sequence[Item], trade: Trade) -> pd.DataFrame:
    days = pd.Index([past.day + timedelta(step) for step in range(1, HORIZON + 1)], dtype=object)
    amounts = pd.Series([each.amount for each in items], pd.Index([each.day for each in items], dtype=object), float)
    flows = pd.DataFrame({"inflow": amounts.clip(lower=0), "outflow": -amounts.clip(upper=0)})
    daily = flows.groupby(level=0).sum().reindex(days, fill_value=0.0)
    daily = daily.assign(inflow=daily["inflow"] + trade.money_in, outflow=daily["outflow"] - trade.money_out)
    return daily.assign(closing=opening + (daily["inflow"] - daily["outflow"]).cumsum())
