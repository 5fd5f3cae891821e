"""New figures on their way into a firm: first what a file left unsaid, then whose they are."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.problems import Problem, Refusal
from analytics.readers.reading import Reading
from analytics.readers.settling import share_a_figure, to_statement
from analytics.statements.merge import merge, same_firm
from analytics.statements.model import Statement
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale
from bot.dialog.core.turn import Turn
from bot.dialog.intake import destination, unsaid
from bot.dialog.intake.pending import replace_first
from bot.records.state import Pending, PendingStatement
from bot.views.case import lines
from bot.views.problems import refusal_text

_MOST_PENDING = 50


def add(turn: Turn, item: Pending) -> None:
    """The newest goes first, as that is what the user has in mind; an older question comes up again after it."""
    turn.state = replace(turn.state, pending=(item, *turn.state.pending)[:_MOST_PENDING])
    resume(turn)


def resume(turn: Turn) -> None:
    """Carry on until everything is stored, or the user has been asked something."""
    while turn.state.pending:
        try:
            if not _advance(turn, turn.state.pending[0]):
                return
        except Refusal as refusal:
            if not turn.attended:
                raise
            text = lines(refusal_text(turn.words, refusal), turn.words("chat.nothing_changed"))
            turn.say(text, turn.button(to.menu()))
            replace_first(turn)
    if not turn.replies and turn.attended:
        raise Stale


def _advance(turn: Turn, item: Pending) -> bool:
    """False after asking the user."""
    if isinstance(item, PendingStatement):
        if not destination.store_or_ask(turn, item):
            return False
        replace_first(turn)
    elif turn.attended and unsaid.ask_about(turn, item):
        return False
    else:
        statements = _one_for_each_firm(item.readings)
        replace_first(turn, *(PendingStatement(turn.next_number(), each, item.firm) for each in statements))
    return True


def _one_for_each_firm(readings: Sequence[Reading]) -> list[Statement]:
    """Files that share neither a name nor an IČO join only when they share a figure. The others are asked about."""
    firms: list[Statement] = []
    for reading in sorted(readings, key=lambda each: (not each.name) + (not each.ico)):
        statement = to_statement(reading)
        at = next((at for at, firm in enumerate(firms) if same_firm(firm, statement)), None)
        possible = (
            at
            for at, firm in enumerate(firms)
            if same_firm(firm, statement) is None and share_a_figure(firm, statement)
        )
        if at is None and (at := next(possible, None)) is not None and not (reading.name or reading.ico):
            notice = Problem("firm_unnamed", None, {"source": reading.source})
            statement = replace(statement, problems=(*statement.problems, notice))
        if at is None:
            firms.append(statement)
        else:
            merged = merge(firms[at], statement)
            firms[at] = replace(merged.statement, problems=(*merged.statement.problems, *merged.corrected))
    return firms
