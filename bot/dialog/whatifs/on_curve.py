"""A priced hire, cost or payout, drawn on the cash forecast."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import TYPE_CHECKING

from analytics.cash.said import Planned
from analytics.problems import Refusal
from analytics.text import add_months
from analytics.whatif.engine import WhatIf
from analytics.whatif.postings import changes
from bot.dialog.cash.outlook import show
from bot.dialog.core.route import Stale
from bot.dialog.core.turn import Turn
from bot.dialog.whatifs.drafts import run_draft

if TYPE_CHECKING:
    from analytics.cash.outlook import Outlook

# Those whose money moves at once or month by month. For the others the timing would be a guess.
_LEVERS = ("staff", "pay", "cost-cut", "cost-rise", "rent", "investment", "dividend", "equity", "asset-sale")


def _outlooks(turn: Turn, runs: Sequence[WhatIf], start: date) -> tuple["Outlook", "Outlook"] | None:
    """Without the change and with it. A month's cost is paid at its end, and an investment's savings are left out."""
    if not turn.current or not turn.firm.has_outlook or any(run.lever not in _LEVERS for run in runs):
        return None
    try:
        firm, before = turn.firm, turn.case_of(turn.firm).outlook
    except Refusal:
        return None
    postings = [
        p for run in runs for p in run.postings if p.debit != "tax" and not (run.lever == "investment" and p.recurring)
    ]
    once, yearly = (float(changes(p for p in postings if p.recurring == each).get("cash", 0)) for each in (False, True))
    start = max(start, before.day + timedelta(1))
    added = (Planned(0, start, once), Planned(0, add_months(start, 1), yearly / 12, is_monthly=True))
    said = replace(firm.cash.said, planned=(*firm.cash.said.planned, *added))
    return before, turn.case_of(replace(firm, cash=replace(firm.cash, said=said))).outlook


def curve_text(turn: Turn, runs: Sequence[WhatIf], start: date) -> str | None:
    if (both := _outlooks(turn, runs, start)) is None:
        return None
    from bot.views.cash import change_text, headline

    words = turn.case_of(turn.firm).cash_words
    return words("cash.on_the_curve", start=start, headline=headline(words, both[1]), change=change_text(words, *both))


def draft_on_curve(turn: Turn, number: int, start: date) -> None:
    runs = [run_draft(turn, number)]
    if (both := _outlooks(turn, runs, start)) is None:
        raise Stale
    show(turn, both[1], curve_text(turn, runs, start) or "", both[0])
