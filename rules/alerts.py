"""Which alerts new figures raise, given what the user has already been told."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from analytics.analysis import Result
from analytics.catalogue import HEADLINE_SCORES, SCORES
from analytics.scores.zones import ZONES
from analytics.verdict import distances
from rules.engine import Engine
from rules.facts import ALERT_FACTS, Situation
from rules.model import STEP, Rule, RuleBase

_LONG_AGO = 99


@dataclass(frozen=True)
class Threshold:
    figure: str
    above: bool
    value: float

    @property
    def key(self) -> str:
        return f"{self.figure}{'>' if self.above else '<'}{self.value!r}"

    def excess(self, result: Result) -> float | None:
        """How far past the threshold the figure is, as a share of it; negative on the safe side."""
        value = result[self.figure]
        return None if value is None else (value - self.value) * (1 if self.above else -1) / (abs(self.value) or 1)


@dataclass(frozen=True)
class Told:
    """What the user knows of one firm."""

    end: str = ""
    zones: Mapping[str, str] = field(default_factory=dict)
    since_change: Mapping[str, int] = field(default_factory=dict)
    standing: tuple[str, ...] = ()  # "alert:subject" of conditions that were told and still hold

    def knowing(self, threshold: Threshold, *, crossed: bool) -> "Told":
        """After the user has seen on which side of a threshold the figure is."""
        key = f"threshold_crossed:{threshold.key}"
        others = tuple(each for each in self.standing if each != key)
        return replace(self, standing=(*others, key) if crossed else others)


@dataclass(frozen=True)
class Alert:
    rule: Rule
    subject: str = ""  # a score's id or a threshold's key
    old_zone: str | None = None

    @property
    def key(self) -> str:
        return f"{self.rule.id}:{self.subject}"


@cache
def _engine(base: RuleBase, scope: str) -> Engine:
    return Engine(rule for rule in base.alerts.values() if rule.scope == scope)


def review(
    before: Result | None, after: Result, told: Told, thresholds: Sequence[Threshold], base: RuleBase
) -> tuple[list[Alert], Told]:
    """What is news, and what the user knows once it is told. A firm's first figures only set the starting point."""
    newer = after.period.end.isoformat() > told.end
    if (
        not newer
        and before is not None
        and before.period.end == after.period.end
        and before.items.amounts == after.items.amounts
    ):
        return [], told
    situation, zones, since_change = Situation(after), dict(told.zones), dict(told.since_change)

    def fired(scope: str, subject: str, facts: Mapping[str, float | None]) -> list[Alert]:
        rules = _engine(base, scope).run(lambda name: facts.get(name) if name in ALERT_FACTS else situation(name))
        return [Alert(rule, subject, told.zones.get(subject)) for rule in rules]

    found = fired("firm", "", {})
    for score in HEADLINE_SCORES:
        is_unchanged = not newer and before is not None and before[score] == after[score] and score in zones
        if (zone := after.zone(score)) is not None and not is_unchanged:
            found += (own := fired("score", score, _score_facts(after, score, told)))
            changed = any(alert.rule.id in ("zone_worse", "zone_better") for alert in own)
            zones[score] = zone if changed else zones.get(score, zone)
            since_change[score] = 0 if changed else min(_LONG_AGO, since_change.get(score, _LONG_AGO) + newer)
    for threshold in thresholds:
        found += fired("threshold", threshold.key, {"threshold.excess": threshold.excess(after)})
    # A condition is told once, and again only after the rule named "<id>_over" has seen it end.
    over = {
        f"{alert.rule.id.removesuffix('_over')}:{alert.subject}" for alert in found if alert.rule.id.endswith("_over")
    }
    standing = [key for key in told.standing if key not in over]
    news = [alert for alert in found if alert.rule.severity != STEP and alert.key not in standing]
    standing += [alert.key for alert in news if f"{alert.rule.id}_over" in base.alerts]
    return news if told.end else [], Told(after.period.end.isoformat(), zones, since_change, tuple(standing))


def plan_alerts(actual: Result, misses: Mapping[str, float], base: RuleBase) -> list[Rule]:
    situation = Situation(actual)
    fired = _engine(base, "plan").run(lambda name: misses.get(name) if name in ALERT_FACTS else situation(name))
    return [rule for rule in fired if rule.severity != STEP]


def _score_facts(result: Result, score: str, told: Told) -> dict[str, float | None]:
    zones = SCORES[score].zones(result.analysis.settings)
    history = [zones.direction * v for v in result.analysis.series(score)[: result.position + 1] if v is not None]
    falls = next((n for n in range(len(history) - 1) if history[-1 - n] >= history[-2 - n]), len(history) - 1)
    to_worse = distances(result, score)[0]
    return {
        "score.zone": ZONES.index(result.zone(score) or ""),
        "score.told_zone": ZONES.index(told.zones[score]) if score in told.zones else None,
        "score.clearance": None if to_worse is None else to_worse / zones.width,
        "score.falls": falls,
        "score.since_change": told.since_change.get(score, _LONG_AGO),
    }
