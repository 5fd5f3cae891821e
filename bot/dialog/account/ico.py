"""Giving a firm its IČO, or adding a firm by one."""

from dataclasses import replace

from analytics.text import is_ico
from bot.dialog.alerts import register
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.records.firm import Firm, Registered
from bot.views.case import firm_name


def ask_ico(turn: Turn) -> None:
    turn.ask(turn.words("chat.ask.ico"), to.type_ico())


def type_ico(turn: Turn, text: str) -> None:
    if not is_ico(ico := "".join(filter(str.isdecimal, text)).zfill(8)):
        raise turn.unreadable(text, "ico")
    outcome = register.look_up(turn, _with_ico(turn.firm, ico))
    turn.say(turn.words(f"chat.register.{outcome}"))
    turn.open(to.firm_card())


def _with_ico(firm: Firm, ico: str) -> Firm:
    """What the register said of another IČO goes with it; what the user has set stays."""
    if ico == firm.ico:
        return firm
    name = "" if firm.name == firm.registered.name else firm.name
    sector = None if firm.sector == firm.registered.sector else firm.sector
    return replace(firm, ico=ico, name=name, sector=sector, registered=Registered())


def offer_ico(turn: Turn, ico: str) -> None:
    """An IČO typed out of the blue."""
    if known := next((firm for firm in turn.firms if firm.ico == ico), None):
        turn.select(known.number)
        turn.open(to.firm_card())
    elif turn.current and not turn.firm.ico and not turn.firm.is_sample:
        this_firm = turn.link(firm_name(turn.words, turn.firm), to.pick_ico(ico))
        turn.show(turn.words("chat.ask.whose_ico", ico=ico), this_firm, turn.button(to.add_by_ico(ico), "new_firm"))
    else:
        add_by_ico(turn, ico)


def add_by_ico(turn: Turn, ico: str) -> None:
    if is_ico(ico) and not any(firm.ico == ico for firm in turn.firms):
        turn.new_firm()
        type_ico(turn, ico)
    else:
        turn.open(to.firms())
