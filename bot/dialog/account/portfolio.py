"""All of a user's firms, riskiest first."""

from typing import NamedTuple

from analytics.scores.zones import ZONES
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.records.firm import Firm
from bot.records.messages import Button
from bot.views.case import ZONE_MARKS, firm_name, paragraphs, role_name
from bot.views.figures import written

_SHOWN_BUTTONS = 10
_LISTED_AS_INSOLVENT = -1  # a rank worse than any zone


class _Entry(NamedTuple):
    rank: int
    in05: float
    text: str
    button: Button


def portfolio(turn: Turn) -> None:
    shown = [firm for firm in turn.firms if firm.has_figures or firm.registered.insolvency]
    entries = sorted((_entry(turn, firm) for firm in shown), key=lambda entry: (entry.rank, entry.in05))
    turn.show(
        paragraphs(turn.words("chat.portfolio" if entries else "chat.no_firms"), *(entry.text for entry in entries)),
        *(entry.button for entry in entries[:_SHOWN_BUTTONS]),
    )


def _entry(turn: Turn, firm: Firm) -> _Entry:
    words = turn.words
    name, role = firm_name(words, firm), role_name(words, firm)
    if not firm.has_figures:
        text = words("chat.portfolio_listed", name=name, role=role)
        return _Entry(_LISTED_AS_INSOLVENT, 0.0, text, turn.link(name, to.firm_card(), firm=firm))
    case, listed = turn.case_of(firm), firm.registered.insolvency
    now, zone = case.result, case.standing.zone
    earlier = case.standing_in(now.previous).zone if now.previous else None
    state = (
        words(f"term.zone.{zone}") if zone else words("cash.trader.role" if firm.is_sole_trader else "chat.no_verdict")
    )
    if earlier and earlier != zone:
        state = words("view.verdict.before", now=state, before=words(f"term.zone.{earlier}"))
    state = words("chat.listed_state", state=state) if listed else state
    scores = ", ".join(f"{words.name(each)} {written(words, each, now[each])}" for each in ("in05", "altman_private"))
    mark = "🚨" if listed else ZONE_MARKS[zone]
    text = words("chat.portfolio_line", mark=mark, name=name, role=role, period=case.period, state=state, scores=scores)
    rank = ZONES.index(zone) if zone else len(ZONES)
    return _Entry(
        _LISTED_AS_INSOLVENT if listed else rank,
        now["in05"] or 0,
        text,
        turn.link(name, to.verdict(), firm=firm),
    )
