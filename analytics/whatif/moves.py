"""The moves open to the planner: how far each may go, and what a crown of it costs in a year."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from analytics.problems import Refusal
from analytics.reference.rates import REPO
from analytics.whatif.engine import run_lever
from analytics.whatif.lever import LOAN_MARGIN, ZERO, Books, round_down, untouchable_cash
from analytics.whatif.levers.debt import short_debts, spare_cash
from analytics.whatif.levers.factoring import likely_assignable
from analytics.whatif.levers.owners import owners_rate
from analytics.whatif.levers.working_capital import daily_purchases, daily_sales

D = Decimal
_LOAN_WORTH_CONVERTING = D("0.05")  # of assets
_TRIFLE = D("0.002")  # of assets: a move that can do no more is not worth a step


@dataclass(frozen=True)
class Move:
    lever: str
    limit: Decimal
    unit_cost: Decimal
    options: Mapping[str, Any] = field(default_factory=dict)


class Usual(NamedTuple):
    """How far a move goes unless the user says otherwise, and what a crown of it costs in a year."""

    limit: Callable[[Books], Decimal]
    unit_cost: Callable[[Books], Decimal]


def _factoring(books: Books) -> dict[str, Any]:
    return run_lever("factoring", {"amount": likely_assignable(books)}, books).result


def _supplier_room(books: Books) -> Decimal:
    return 15 * daily_purchases(books) * (books["supplier_days"] < 45)


def _repayable(books: Books) -> Decimal:
    """Loans only, and only from the cash that is spare today: never from money that another step raises."""
    return min(books["loans"], spare_cash(books))


def _converts(books: Books) -> bool:
    """An owner who has lent to the firm converts that before putting in more."""
    return (books.known("owner_loans") or ZERO) > _LOAN_WORTH_CONVERTING * books["total_assets"]


def _equity_room(books: Books) -> Decimal:
    return books["owner_loans"] if _converts(books) else books["total_assets"] / 5 + max(ZERO, -books["equity"])


# In the order of carrying out. The costs that are not interest are judgements, set out in docs/methods.md.
_MOVES = {
    "repay": Usual(_repayable, lambda b: D("0.005")),
    "price": Usual(lambda b: D("0.03") * b["sales"], lambda b: D("0.4")),
    "cost-cut": Usual(lambda b: D("0.03") * b.operating_costs, lambda b: D("0.3")),
    "factoring": Usual(
        lambda b: likely_assignable(b) * _factoring(b).get("pays", False),
        lambda b: _factoring(b)["annual_cost"] / likely_assignable(b),
    ),
    "customer-terms": Usual(lambda b: min(10 * daily_sales(b), b["customer_invoices"] / 5), lambda b: D("0.1")),
    "supplier-terms": Usual(_supplier_room, lambda b: D("0.08")),
    "inventory": Usual(lambda b: b["inventories"] / 5, lambda b: D("0.1")),
    "asset-sale": Usual(lambda b: ZERO, lambda b: D("0.15")),  # only the owner knows what the firm can do without
    "equity": Usual(_equity_room, owners_rate),
    "loan": Usual(lambda b: b["total_assets"] / 10, lambda b: REPO.on(b.today) + LOAN_MARGIN),
    "refinance": Usual(lambda b: short_debts(b)["short_loans"], lambda b: D("0.01")),
}
PLANNABLE = tuple(_MOVES)
JUDGED_LIMITS = ("price", "cost-cut", "customer-terms", "supplier-terms", "inventory")
_NEVER_BEYOND_USUAL = ("repay", "refinance")


def open_moves(
    books: Books, limits: Mapping[str, Decimal], without: Collection[str], caps: Mapping[str, Decimal]
) -> list[Move]:
    """`limits` are the user's, and `caps` the rule base's, which hold whatever the user allows.

    A move that needs a figure which the firm has not given is not open.
    """
    if unknown := [lever for lever in (*limits, *without) if lever not in _MOVES]:
        raise Refusal("unknown_option", name="lever", value=unknown[0], options=", ".join(_MOVES))
    moves = []
    for lever, usual in _MOVES.items():
        try:
            converts = lever == "equity" and _converts(books)
            limit = limits[lever] if lever in limits else round_down(usual.limit(books))
            if lever in _NEVER_BEYOND_USUAL or converts:
                limit = min(limit, usual.limit(books))
            if lever in caps and not converts:
                limit = min(limit, caps[lever])
            if lever not in without and limit > (0 if lever in limits else _TRIFLE * books["total_assets"]):
                options = {"revolving": True} if lever == "factoring" else {"convert": True} if converts else {}
                moves.append(Move(lever, limit, usual.unit_cost(books), options))
        except (Refusal, ArithmeticError):
            continue
    return moves


def usual_cash_floor(books: Books) -> Decimal:
    """Customers' advances and the payroll reserve, or all of today's cash for a firm that holds less."""
    return min(books["cash"], untouchable_cash(books).to_integral_value())
