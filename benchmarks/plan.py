"""The financial plan against what the real firms then did, and its speed.

Usage: python -m benchmarks.plan

Each year is planned from the years before it. The financing need is the year's rise in loans less cash.
"""

import statistics
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from analytics.analysis import Analysis, Result
from analytics.projection.cases import bad_case, effects
from analytics.projection.drivers import Setting
from analytics.projection.projection import Projection
from analytics.projection.start import start_from
from analytics.whatif.lever import Books
from tests.support.firms import analysed, books_of, sample

FIRMS = ("prefa", "oseva", "xy")


def _net_debt(result: Result) -> float:
    return (result["borrowings"] or 0) - (result["cash"] or 0)


def trials(firm: str) -> Iterator[list[float]]:
    """Errors in profit before tax and in the need, over sales: by default, with the true growth, and as last year."""
    statement, results = sample(firm), analysed(firm).results
    for last, real in pairwise(results[1:]):
        known = Analysis(replace(statement, periods=statement.periods[: real.position]))
        start, sales = start_from(Books(known.latest, today=last.period.end)), real["sales"] or 0
        true_growth = Setting("growth", sales / (last["sales"] or 0) - 1)
        planned = [Projection(start, 1, settings).results[0] for settings in ((), (true_growth,))]
        profits = [each["ebt"] or 0 for each in (*planned, last)]
        needs = [
            *(_net_debt(each) - _net_debt(last) for each in planned),
            _net_debt(last) - _net_debt(results[last.position - 1]),
        ]
        need = _net_debt(real) - _net_debt(last)
        yield [
            *(abs(each - (real["ebt"] or 0)) / sales for each in profits),
            *(abs(each - need) / sales for each in needs),
        ]


def seconds() -> float:
    books, times = books_of("prefa"), []
    for _ in range(9):
        started = time.perf_counter()
        plan = Projection(start_from(books), 5)
        effects(plan)
        for result in (*plan.results, *bad_case(plan).results):
            result.values()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def main() -> None:
    found = {firm: list(trials(firm)) for firm in FIRMS}
    print("Mean error in % of sales. Profit: default, true growth, last year. Then the same of the financing need.")
    for name, rows in (*found.items(), ("all", [row for own in found.values() for row in own])):
        print(name, len(rows), np.round(100 * np.mean(rows, axis=0), 1))
    print(f"Five years, with the bad case, the drivers' effects and every indicator: {seconds():.3f} s")


if __name__ == "__main__":
    main()
