"""The cash forecast against what really followed, and its speed.

Usage: python -m benchmarks.cash [FILE.csv ...]

Each file has the columns account, date, amount and counterparty.
A forecast starts every 14 days once 26 weeks are known.
"""

import csv
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from random import Random

import numpy as np

from analytics.cash.forecast import Sources, forecast
from analytics.cash.history import History, with_statements
from analytics.cash.invoiced import Listed
from analytics.cash.items import HORIZON
from analytics.cash.movements import BankStatement, Movement
from analytics.cash.simulated import SimulatedFirm

KNOWN_DAYS, STEP = 26 * 7, 14


def history_of(movements: list[Movement]) -> History:
    movements.sort(key=lambda each: each.day)
    total = sum(each.hellers for each in movements)
    statement = BankStatement("1", "CZK", movements[0].day, movements[-1].day, tuple(movements), 0, total)
    return with_statements(History(), [statement])


def accounts_in(path: Path) -> Iterator[list[Movement]]:
    found = defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            hellers = round(100 * float(row["amount"]))
            found[row["account"]].append(Movement(date.fromisoformat(row["date"]), hellers, row["counterparty"]))
    return iter(found.values())


def trials(movements: list[Movement]) -> Iterator[list[float]]:
    """The errors at week 4, at week 13 and in the four-week low; those of "no change"; and the weeks in the band."""
    history, start = history_of(movements), movements[0].day
    balance = np.zeros((movements[-1].day - start).days + 1)
    np.add.at(balance, [(each.day - start).days for each in movements], [each.hellers / 100 for each in movements])
    balance = balance.cumsum()
    for origin in range(KNOWN_DAYS - 1, len(balance) - HORIZON, STEP):
        weeks, real = forecast(Sources(history), start + timedelta(origin)).weeks, balance[origin + 1 :]
        truth = np.array([real[27], real[HORIZON - 1], real[:28].min()])
        told = np.array([weeks[3].closing, weeks[-1].closing, min(week.lowest for week in weeks[:4])])
        inside = [week.low - 0.01 <= real[7 * at + 6] <= week.high + 0.01 for at, week in enumerate(weeks)]
        yield [*abs(told - truth), *abs(balance[origin] - truth), inside[3], inside[-1], np.mean(inside)]


def line(name: str, rows: list[list[float]]) -> str:
    mean = np.mean(rows, axis=0)
    errors, covered = " ".join(f"{each:.3f}" for each in mean[:3] / mean[3:6]), " ".join(f"{c:.0%}" for c in mean[6:])
    return f"{name}: {len(rows)} forecasts; week 4, week 13, low: {errors}; in the band at 4, at 13, in all: {covered}"


def shortfall_trial(firm: SimulatedFirm) -> tuple[date | None, date | None]:
    """The first day below zero, as it came and as it was forecast."""
    lists = (Listed(tuple(firm.as_listed(each)), firm.day) for each in (firm.invoices, firm.bills))
    gap = forecast(Sources(with_statements(History(), [firm.statement()]), next(lists), next(lists))).shortfall
    days = (firm.day + timedelta(step) for step in range(1, HORIZON + 1))
    return next((day for day in days if firm.balance(day) < 0), None), gap.start if gap else None


def simulated(*, big_order: bool) -> str:
    firms = [SimulatedFirm(date(2026, 1, 5) + timedelta(9 * seed), seed, big_order) for seed in range(40)]
    runs = [(firm.day, *shortfall_trial(firm)) for firm in firms]
    came = [(day, real, told) for day, real, told in runs if real]
    found = [((real - day).days, abs((told - real).days)) for day, real, told in came if told]
    false_alarms = sum(bool(told and not real) for _, real, told in runs)
    timing = f"; days ahead and off, median {np.median(found, axis=0)}, least {np.min(found, axis=0)}" if found else ""
    return f"simulated, big order {big_order}: {len(found)} of {len(came)} found, {false_alarms} false alarms{timing}"


def seconds(count: int) -> float:
    """Two years of a firm whose parties grow in number with its movements."""
    rng, first = Random(1), date(2025, 1, 1)
    parties = [f"p{number}" for number in range(count // 20)]
    movements = [
        Movement(first + timedelta(rng.randrange(730)), rng.randrange(-(10**6), 10**6), rng.choice(parties))
        for _ in range(count)
    ]
    sources, times = Sources(history_of(movements)), []
    for _ in range(5):
        started = time.perf_counter()
        forecast(sources).weeks  # noqa: B018
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def main() -> None:
    for path in map(Path, sys.argv[1:]):
        accounts = [rows for movements in accounts_in(path) if (rows := list(trials(movements)))]
        print(line(path.stem, [row for rows in accounts for row in rows]))
        for number, rows in enumerate(accounts if len(accounts) > 1 else (), 1):
            print(" ", line(f"account {number}", rows))
    print(simulated(big_order=True), simulated(big_order=False), sep="\n")
    for count in (10_000, 100_000):
        print(f"{count} movements: {seconds(count):.3f} s")


if __name__ == "__main__":
    main()
