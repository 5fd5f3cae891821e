"""The cheapest way to a target, and the limits that the user sets on it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

from analytics.catalogue import HEADLINE_SCORES, SCORES
from analytics.whatif.engine import WhatIf
from analytics.whatif.moves import PLANNABLE, open_moves, usual_cash_floor
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.dialog.core.typed_values import typed_level, typed_total
from bot.records.firm import PlanRequest
from bot.records.state import LastQuestion
from bot.views.case import Case
from bot.views.plan import limits_text, plan_text

if TYPE_CHECKING:
    from analytics.whatif.planner import Plan

_PAST_THE_LIMIT = 0.005
_CASH_FLOOR = "floor"  # asked for like a lever's limit


def plan(turn: Turn) -> None:
    aim_out_of_the_gray(turn)


def aim_out_of_the_gray(turn: Turn, score: str | None = None, without: Sequence[str] = ()) -> None:
    """At the safe zone of the given score, or of the first headline one that is not in it."""
    case = turn.case()
    fitting = [each for each in HEADLINE_SCORES if each not in case.standing.unfit_scores]
    if score is None and not fitting:
        turn.show(turn.words("view.plan.no_score_fits", kind=case.standing.kind_id), turn.button(to.advice()))
        return
    weak = [each for each in fitting if case.result.zone(each) in ("gray", "distress")]
    score = score or (weak[0] if weak else "in05")
    zones = SCORES[score].zones(case.analysis.settings)
    aim_at(turn, score, round(zones.safe + zones.direction * _PAST_THE_LIMIT, 3), without)


def aim_at(turn: Turn, figure: str, value: float, without: Sequence[str] = ()) -> None:
    """The limits of the plan before carry over."""
    earlier = turn.firm.plan or PlanRequest(figure, value)
    limits = {**earlier.limits, **dict.fromkeys(without, Decimal(0))}
    _show_plan(turn, replace(earlier, figure=figure, value=value, limits=limits))


def type_target(turn: Turn, text: str, figure: str) -> None:
    aim_at(turn, figure, typed_level(turn, text, figure))


def _request(turn: Turn) -> PlanRequest:
    if turn.firm.plan is None:
        raise Stale
    return turn.firm.plan


def _found(case: Case, request: PlanRequest) -> "Plan":
    from analytics.whatif.planner import make_plan

    limits, floor, caps = request.limits, request.cash_floor, case.gate.planning_caps()
    return make_plan(case.books, request.figure, request.value, limits=limits, cash_floor=floor, caps=caps)


def planner_steps(turn: Turn) -> list[WhatIf]:
    return [step.run for step in _found(turn.case(), _request(turn)).steps]


def _show_plan(turn: Turn, request: PlanRequest) -> None:
    case, words = turn.case(), turn.words
    found = _found(case, request)
    turn.firm = replace(turn.firm, plan=request)
    turn.state = replace(turn.state, last=LastQuestion("plan", (request.figure,)))
    own_limits = bool(request.limits) or request.cash_floor is not None
    used = [step.run.lever for step in found.steps]
    turn.show(
        plan_text(case, found, own_limits=own_limits),
        *(
            turn.link(words("chat.button.without", lever=words(f"lever.{each}.name")), to.leave_out(each))
            for each in used
        ),
        turn.button(to.plan_limits()),
        turn.button(to.lay_steps(), "lay") if used else None,
        turn.button(to.reset_limits()) if own_limits else None,
    )


def leave_out(turn: Turn, lever: str) -> None:
    request = _request(turn)
    aim_at(turn, request.figure, request.value, [one_of(lever, PLANNABLE)])


def reset_limits(turn: Turn) -> None:
    _show_plan(turn, replace(_request(turn), limits={}, cash_floor=None))


def plan_limits(turn: Turn) -> None:
    request, case, words = _request(turn), turn.case(), turn.words
    books = case.books
    floor = usual_cash_floor(books) if request.cash_floor is None else request.cash_floor
    turn.show(
        limits_text(words, open_moves(books, request.limits, (), case.gate.planning_caps()), floor),
        *(turn.link(words(f"lever.{lever}.name"), to.ask_limit(lever)) for lever in PLANNABLE),
        turn.button(to.ask_limit(_CASH_FLOOR), "floor"),
    )


def ask_limit(turn: Turn, lever: str) -> None:
    if lever == _CASH_FLOOR:
        prompt = turn.words("chat.ask.floor")
    else:
        prompt = turn.words("chat.ask.limit", lever=turn.words(f"lever.{one_of(lever, PLANNABLE)}.name"))
    turn.ask(prompt, to.type_limit(lever))


def type_limit(turn: Turn, text: str, lever: str) -> None:
    amount, request = typed_total(turn, text), _request(turn)
    if lever == _CASH_FLOOR:
        _show_plan(turn, replace(request, cash_floor=amount))
    else:
        _show_plan(turn, replace(request, limits={**request.limits, lever: amount}))
