"""The what-ifs that buttons refer to. Every change makes a new one, so an old button still means its own result."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from analytics.whatif.engine import WhatIf, run_lever
from bot.dialog.core import routes as to
from bot.dialog.core.route import one_of
from bot.dialog.core.turn import Turn
from bot.records.scenario import LeverCall
from bot.records.state import Draft

_KEPT_DRAFTS = 30


def new_draft(turn: Turn, lever: str, options: Mapping[str, Any], *, proposed: bool = False) -> int:
    number = turn.next_number()
    drafts = {**turn.state.drafts, number: Draft(LeverCall.of(lever, options), tuple(options) if proposed else ())}
    turn.state = replace(turn.state, drafts=dict(list(drafts.items())[-_KEPT_DRAFTS:]))
    return number


def open_draft(turn: Turn, lever: str, options: Mapping[str, Any], *, proposed: bool = False) -> None:
    target = to.draft(new_draft(turn, lever, options, proposed=proposed))
    turn.open(target)
    turn.extend_trail(turn.link("", target).data)


def draft_of(turn: Turn, number: int) -> Draft:
    return turn.state.drafts[one_of(number, turn.state.drafts)]


def run_draft(turn: Turn, number: int) -> WhatIf:
    case, call = turn.case_if_any(), draft_of(turn, number).call
    return run_lever(
        call.lever, call.options, case.books if case else None, turn.today, is_personal=turn.is_sole_trader
    )
