"""Figures from `rozvaha import`. They leave whatever the user is in the middle of as it is."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from analytics.problems import Refusal
from analytics.readers.reading import Batch, Reading
from analytics.readers.settling import one_firm
from analytics.statements.merge import same_firm
from analytics.statements.model import Statement
from analytics.text import is_ico
from bot.dialog.core.turn import Turn
from bot.dialog.intake import files
from bot.records.firm import Firm, figures_text
from bot.records.state import Pending, PendingStatement


class Imported(NamedTuple):
    changed: int  # firms
    waiting: int  # statements that the user must confirm or place


def receive_import(turn: Turn, readings: Sequence[Reading], name: str | None) -> Imported:
    in_view, earlier = turn.state.firm, turn.state.pending
    number = _firm_named(turn, name, readings).number if name else None
    figures_before = {firm.number: (firm.figures, firm.bank) for firm in turn.firms}
    turn.state = replace(turn.state, pending=())
    files.receive(turn, Batch(tuple(readings)), number)
    waiting = turn.state.pending
    # The same export, run again, must not pile up the same question.
    already_asked = {_content(item) for item in earlier}
    fresh = [item for item in waiting if _content(item) not in already_asked]
    if waiting and not fresh:
        turn.replies.pop()
    turn.state = replace(turn.state, pending=(*fresh, *earlier))
    if in_view in turn.account.firms:
        turn.select(in_view)
    turn.hold_for_quiet_hours()
    changed = [firm for firm in turn.firms if (firm.figures, firm.bank) != figures_before.get(firm.number)]
    return Imported(len(changed), len(waiting))


def _content(item: Pending) -> str | None:
    return figures_text(item.statement) if isinstance(item, PendingStatement) else None


def _firm_named(turn: Turn, name: str, readings: Sequence[Reading]) -> Firm:
    """The user's firm of that name or IČO, or a new one. Files that plainly belong to another are refused."""
    wanted = Statement(ico=name) if is_ico(name) else Statement(name=name)
    matching = [firm for firm in turn.firms if not firm.is_sample and same_firm(firm.identity, wanted)]
    firm = matching[0] if matching else turn.new_firm(wanted.name or "", wanted.ico)
    if firm.has_figures:
        known = firm.statement
    else:
        known = one_firm(readings) if any(reading.columns for reading in readings) else wanted
    for reading in readings:
        if same_firm(known, Statement(reading.name, reading.ico)) is False:
            raise Refusal("different_firms", first=known.name or known.ico, second=reading.name or reading.ico)
    return firm
