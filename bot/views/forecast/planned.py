"""One firm's plan, ready to be talked about."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from analytics.analysis import Result
from analytics.catalogue import HEADLINE_SCORES
from analytics.problems import Problem, Refusal
from analytics.projection.actuals import KEPT, Variance, variance
from analytics.projection.cases import bad_case
from analytics.projection.drivers import Setting
from analytics.projection.layers import Layer
from analytics.projection.projection import Projection
from analytics.projection.start import Start, start_from
from analytics.whatif.engine import run_steps
from bot.locales import Words
from bot.records.forecast import LaidOn
from bot.views.case import Case, period_name


class ZoneChange(NamedTuple):
    score: str
    year: str
    old: str
    new: str


@dataclass
class Planned:
    case: Case
    extra: Sequence[Layer] = ()  # beside those that the owner has laid on
    length: int | None = None  # in place of the owner's
    settings: Sequence[Setting] = ()  # on top of the owner's

    @property
    def words(self) -> Words:
        return self.case.words

    @cached_property
    def start(self) -> Start:
        return start_from(self.case.books)

    @cached_property
    def layers(self) -> dict[int, tuple[LaidOn, list[Layer]]]:
        """One that began by the base year is in the books already. One that no longer fits them has no layers."""
        found = {}
        books = replace(self.case.books, result=self.case.analysis.results[self.start.result.position])
        for key, laid in self.case.firm.forecast.layers.items():
            if laid.first_year > self.start.result.period.end.year:
                try:
                    found[key] = laid, [Layer.of(run, laid.first_year) for run in run_steps(laid.scenario.steps, books)]
                except Refusal:
                    found[key] = laid, []
        return found

    @cached_property
    def base(self) -> Projection:
        stored, layers = self.case.firm.forecast, (layer for _, own in self.layers.values() for layer in own)
        return Projection(
            self.start, self.length or stored.years, (*stored.settings, *self.settings), (*layers, *self.extra)
        )

    @cached_property
    def bad(self) -> Projection:
        return bad_case(self.base)

    @property
    def problems(self) -> list[Problem]:
        unfit = (laid.scenario.name for laid, layers in self.layers.values() if not layers)
        return [*(Problem("plan_layer_outdated", None, {"name": name}) for name in unfit), *self.base.problems]

    @property
    def year_names(self) -> list[str]:
        return [self.year_name(year) for year in self.base.years]

    def year_name(self, year: int) -> str:
        month = self.start.result.period.end.month
        return str(year) if month == 12 else f"{month}/{year}"

    @property
    def base_name(self) -> str:
        return period_name(self.words, self.start.result.period)

    def year_of(self, day: date) -> int:
        """The financial year that holds the day."""
        return day.year + (day.month > self.start.result.period.end.month)

    def case_in(self, result: Result) -> Case:
        """A planned year, judged as the same kind of firm."""
        firm = replace(self.case.firm, kind=self.case.standing.kind_id)
        return replace(self.case, firm=firm, planned=result.analysis, position=result.position, competitors=())

    def zone_changes(self, plan: Projection) -> Iterator[ZoneChange]:
        """The first of each score that fits the firm."""
        for score in (each for each in HEADLINE_SCORES if each not in self.case.standing.unfit_scores):
            old = self.start.result.zone(score)
            zones = zip(self.year_names, (result.zone(score) for result in plan.results), strict=True)
            if old and (change := next(((year, new) for year, new in zones if new and new != old), None)):
                yield ZoneChange(score, change[0], old, change[1])

    def to_keep(self) -> dict[date, dict[str, float]]:
        rows = self.base.rows
        return {end: {line: round(float(rows[end.year][line])) for line in KEPT} for end in self.base.ends}


def against_plan(case: Case) -> Variance | None:
    """The latest figures, if the owner has seen a plan for the year that they fall in."""
    result = case.analysis.latest
    year = (lines for end, lines in case.firm.forecast.shown.items() if 0 <= (end - result.period.end).days < 365)
    lines = next(year, None)
    return variance(lines, result) if lines else None
