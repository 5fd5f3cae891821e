"""The rules that need no balance sheet: which ways over a shortfall are open, and how a sole trader stands."""

from collections.abc import Collection
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING

from rules.engine import Engine
from rules.expressions import Expression, Facts
from rules.model import SEVERITIES, Rule, RuleBase

if TYPE_CHECKING:
    from analytics.cash.bridges import Bridge, Gap

_NEEDS = {"chase": "overdue", "postpone": "planned", "factoring": "later", "skonto": "later", "overdraft": "overdraft"}


@cache
def _engines(base: RuleBase) -> tuple[Engine, Engine]:
    return Engine(base.bridges.values()), Engine(base.checks.values())


def bridges(gap: "Gap", base: RuleBase, forbidden: Collection[str] = (), firm: Facts | None = None) -> list["Bridge"]:
    """Those that are enough by themselves first, and the cheapest of them first."""
    from analytics.cash.bridges import WAYS

    own = gap.facts()

    def facts(name: str) -> float | None:
        return own[name] if name in own else firm(name) if firm else None

    found = []
    for rule in _engines(base)[0].run(facts):
        if any(each.lever in forbidden for each in rule.recommend) or not own[f"gap.{_NEEDS.get(rule.id, 'amount')}"]:
            continue
        terms = ((name, each) for advice in rule.recommend for name, each in advice.options.items())
        values = {name: each(facts) for name, each in terms if isinstance(each, Expression)}
        found.append(
            WAYS[rule.id](gap, {name: Decimal(str(each)) for name, each in values.items() if each is not None})
        )
    return sorted(found, key=lambda each: (not each.is_enough, each.cost if each.is_enough else each.missing))


def failed_checks(facts: Facts, base: RuleBase) -> list[Rule]:
    """The gravest first."""
    failed = (rule for rule in _engines(base)[1].run(facts) if rule.severity in SEVERITIES)
    return sorted(failed, key=lambda rule: SEVERITIES.index(rule.severity))
