"""The facts that rules can test."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, lru_cache
from typing import NamedTuple

from analytics.analysis import Result
from analytics.catalogue import CATALOGUE, SCORES
from analytics.claims import Claim
from analytics.comparison import Benchmark, compare
from analytics.invoices.ageing import Ageing
from analytics.reference.peers import SECTORS
from analytics.scores.zones import ZONES
from analytics.statements.checks import check_period
from analytics.statements.items import ITEM_IDS
from analytics.verdict import verdict
from analytics.whatif.lever import Books
from analytics.whatif.underlying import Adjustment, adjustments, underlying
from rules.model import KINDS

# The facts that are not figures of the statement, with their units.
CONTEXT_FACTS = {
    "verdict": "zone",
    "months": "count",
    "age_months": "count",
    "register.insolvency": "count",
    "ageing.total": "money",
    "ageing.overdue": "money",
    "ageing.over_90": "money",
    "ageing.largest": "money",
    "ageing.lapsing": "money",
    "peers.compared": "count",
    "peers.worse": "count",
    "peers.better": "count",
    "data.largest_mismatch": "money",
    "data.unconfirmed": "count",
    "data.missing_scores": "count",
}
ALERT_FACTS = (
    "score.zone",
    "score.told_zone",
    "score.clearance",
    "score.falls",
    "score.since_change",
    "threshold.excess",
    "plan.sales_miss",
    "plan.profit_miss",
    "plan.margin",
)
GAP_FACTS = tuple(f"gap.{name}" for name in "amount days notice lasts overdraft overdue later planned".split())
_FIGURES = {*CATALOGUE, *ITEM_IDS}


_PREFIXES: dict[str, Collection[str]] = {
    **dict.fromkeys(("", "previous", "earlier", "underlying", "unknown"), _FIGURES),
    "zone": SCORES,
    "kind": KINDS,
    "sector": SECTORS,
}
FLAG_PREFIXES = ("kind.", "sector.", "unknown.")  # such a fact is 1 or 0, and no evidence to show


def is_fact(name: str) -> bool:
    prefix, _, figure = name.rpartition(".")
    return name in CONTEXT_FACTS or figure in _PREFIXES.get(prefix, ())


@dataclass(frozen=True)
class Situation:
    """One period of a firm, and whatever else is known about it. Calling it gives a fact, or None."""

    result: Result
    ageing: Ageing | None = None
    claims: Sequence[Claim] | None = None
    benchmark: Benchmark | None = None
    today: date = field(default_factory=date.today)
    in_insolvency_register: bool | None = None
    sector: str | None = None
    kind: str | None = None  # the owner's choice, until the rule base has derived one
    zone: str | None = None  # the verdict, once it has been reached

    @property
    def books(self) -> Books:
        return Books(self.result, self.ageing, self.today)

    @property
    def adjustments(self) -> list[Adjustment]:
        return _view(self.result).adjustments

    @property
    def underlying(self) -> Result:
        return _view(self.result).result

    def knowing(self, *, kind: str | None = None, zone: str | None = None) -> "Situation":
        return replace(self, kind=kind or self.kind, zone=zone or self.zone)

    def __call__(self, name: str) -> float | None:
        if name in _FIGURES:
            return self.result[name]
        if name in CONTEXT_FACTS:
            return (self._quality if name.startswith("data.") else self._context).get(name)
        prefix, _, figure = name.partition(".")
        if prefix == "underlying":
            return self.underlying[figure]
        if prefix == "unknown":
            return self.result[figure] is None
        if prefix in ("kind", "sector"):
            return figure == (self.kind if prefix == "kind" else self.sector)
        if prefix == "zone":
            return _rank(self.result.zone(figure))
        earlier = self.result.opening
        earlier = earlier.opening if earlier and prefix == "earlier" else earlier
        return earlier[figure] if earlier else None

    @cached_property
    def _context(self) -> dict[str, float | None]:
        result = self.result
        facts: dict[str, float | None] = {
            "verdict": _rank(self.zone or (None if self.kind else verdict(result).zone)),
            "age_months": (self.today - result.analysis.latest.period.end).days / 30.44,
            "months": result.period.months,
            "register.insolvency": None if self.in_insolvency_register is None else int(self.in_insolvency_register),
        }
        if ageing := self.ageing:
            facts["ageing.total"], facts["ageing.overdue"] = float(ageing.total), float(ageing.overdue)
            facts["ageing.over_90"] = float(ageing.buckets["to_365"] + ageing.buckets["older"])
            facts["ageing.largest"] = float(ageing.customers[0][1]) if ageing.customers else None
        if self.claims is not None:
            facts["ageing.lapsing"] = float(sum(claim.invoice.amount for claim in self.claims if claim.lapsing))
        if self.benchmark:
            marks = [standing.mark for standing in compare(result, self.benchmark).values()]
            facts |= {
                "peers.compared": len(marks),
                "peers.worse": marks.count("worse"),
                "peers.better": marks.count("better"),
            }
        return facts

    @cached_property
    def _quality(self) -> dict[str, float | None]:
        result = self.result
        of_reading = [each for each in result.analysis.statement.problems if each.period == result.period.end]
        problems = [*of_reading, *check_period(result.period, result.items)]
        return {
            "data.largest_mismatch": max((abs(p.details.get("difference", 0)) for p in problems), default=0),
            "data.unconfirmed": sum(problem.code == "unconfirmed_figure" for problem in problems),
            "data.missing_scores": sum(result[score] is None for score in ("in05", "altman_private")),
        }


class _View(NamedTuple):
    adjustments: list[Adjustment]
    result: Result


@lru_cache(maxsize=32)
def _view(result: Result) -> _View:
    made = adjustments(result)
    return _View(made, underlying(result, made))


def _rank(zone: str | None) -> float | None:
    return None if zone is None else ZONES.index(zone)
