"""The one gate through which advice, what-ifs and plans pass: the bans, the ceilings, and the cash to leave alone."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from analytics.whatif.engine import WhatIf
from analytics.whatif.lever import ZERO, Books, round_down, untouchable_cash
from rules.facts import Situation
from rules.model import Finding, RuleBase

_SPENDING = ("dividend", "repay", "investment", "skonto")


@dataclass(frozen=True)
class Maximum:
    """The most that a firm should pay out, borrow or grow, and what limits it."""

    of: str
    ceilings: Mapping[str, float]  # by id, the lowest first
    ban: Finding | None

    @property
    def value(self) -> float:
        return 0.0 if self.ban else max(0.0, next(iter(self.ceilings.values())))

    @property
    def limited_by(self) -> str:
        return self.ban.rule.id if self.ban else next(iter(self.ceilings))


@dataclass(frozen=True)
class OverMaximum:
    maximum: Maximum


@dataclass(frozen=True)
class SpendsReserve:
    free: Decimal  # what could be spent


Objection = Finding | OverMaximum | SpendsReserve


@dataclass(frozen=True)
class Gate:
    situation: Situation
    base: RuleBase
    forbidden: Mapping[str, Finding]  # a lever, and the finding that rules it out
    avoided: frozenset[str]
    books: Books

    def maximum(self, of: str, multiple: float | None = None) -> Maximum | None:
        """None when a figure that one of its ceilings needs is unknown. `multiple` is a loan's own."""
        ceilings, ban = {}, self.forbidden.get(of)
        for ceiling in self.base.ceilings.values():
            if ceiling.of == of and all(condition(self.situation) for condition in ceiling.when):
                scale = (multiple or ceiling.usual_multiple(self.situation)) if ceiling.usual_multiple else 1
                if (value := ceiling.amount(self.situation)) is not None and scale is not None:
                    ceilings[ceiling.id] = value * scale
                elif ban is None:
                    return None
        return Maximum(of, dict(sorted(ceilings.items(), key=lambda each: each[1])), ban) if ceilings or ban else None

    def objection(self, run: WhatIf) -> Objection | None:
        if ban := self.ban_on(run):
            return ban
        if run.lever in ("dividend", "loan") and (most := self.maximum(run.lever, _own_multiple(run))):
            if run.assumptions["amount"] > round(most.value) + self._undrawn(run):
                return OverMaximum(most)
        spent, cash = -run.result.get("cash_released", ZERO), self.books.known("cash")
        if run.lever in _SPENDING and spent > 0 and cash is not None:
            if spent > (free := max(ZERO, cash - untouchable_cash(self.books))):
                return SpendsReserve(free)
        return None

    def ban_on(self, run: WhatIf) -> Finding | None:
        """A ban on `equity` is one on fresh cash, and a ban on `skonto` one on offering it."""
        if run.assumptions.get("convert") or run.assumptions.get("side") == "buyer" or run.lever == "lease":
            return None
        if run.lever == "volume" and run.result["sales_change"] <= 0:
            return None
        borrowing = self.forbidden.get("loan") if run.result.get("borrowed") else None
        return self.forbidden.get(run.lever) or borrowing

    def may_propose(self, run: WhatIf) -> bool:
        avoided = run.lever in self.avoided and not run.assumptions.get("convert")
        return not avoided and self.objection(run) is None

    def _undrawn(self, run: WhatIf) -> Decimal:
        """An overdraft that the bank has already agreed."""
        return (self.books.known("undrawn_overdraft") or ZERO) if run.assumptions.get("short") else ZERO

    def planning_caps(self) -> dict[str, Decimal]:
        """The most that a plan may do with each lever that the gate restricts."""
        most = self.maximum("loan")
        loan = {"loan": round_down(Decimal(int(most.value))) if most else ZERO}
        return loan | dict.fromkeys((*self.forbidden, *self.avoided), ZERO)


def _own_multiple(run: WhatIf) -> float | None:
    """A loan that names its term is tested on its own instalment."""
    instalment = run.result.get("instalment")
    return float(run.assumptions["amount"] / (12 * instalment)) if instalment and "years" in run.given else None
