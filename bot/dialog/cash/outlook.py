"""The forecast, the ways over its shortfall, and its workbook."""

from dataclasses import replace
from typing import TYPE_CHECKING

from analytics.problems import Refusal
from bot.dialog.cash import watching
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale
from bot.dialog.core.turn import Turn
from bot.dialog.core.typed_values import typed_figure
from bot.records.cash import Cash
from bot.records.cash_codec import history_text
from bot.records.messages import Attachment
from bot.views.case import paragraphs
from bot.views.problems import refusal_text

if TYPE_CHECKING:
    from analytics.cash.outlook import Outlook


def outlook_or_ask(turn: Turn, said_first: str = "") -> "Outlook | None":
    """None after asking for what the forecast lacks."""
    try:
        if turn.current is None:
            raise Refusal("cash_unknown")
        return turn.case_of(turn.firm).outlook
    except Refusal as refusal:
        if refusal.code == "balance_unknown" and turn.attended:
            turn.ask(paragraphs(said_first, turn.words("cash.ask.balance", **refusal.details)), to.type_bank_balance())
        else:
            turn.show(paragraphs(said_first, refusal_text(turn.words, refusal)), turn.button(to.cash_sample()))
        return None


def show(turn: Turn, outlook: "Outlook", text: str, without: "Outlook | None" = None) -> None:
    """The words first, as Telegram would put a picture above them."""
    turn.say(text)
    if not turn.attended:
        return
    from bot.reports.cash_chart import draw_outlook

    picture = Attachment("outlook.png", draw_outlook(turn.case_of(turn.firm).cash_words, outlook, without))
    bridge = turn.button(to.cash_bridge()) if outlook.shortfall else None
    turn.show(
        turn.case_of(turn.firm).name,
        bridge,
        *turn.buttons(to.cash_items(), to.cash_workbook(), to.cash_help()),
        attachment=picture,
    )


def cash(turn: Turn) -> None:
    if outlook := outlook_or_ask(turn):
        from bot.views.cash import caveats, outlook_text

        words = turn.case_of(turn.firm).cash_words
        simulated = words("cash.simulated") if turn.firm.is_sample else None
        show(turn, outlook, paragraphs(outlook_text(words, outlook, caveats(outlook, turn.today)), simulated))


def type_balance(turn: Turn, text: str) -> None:
    """For the first account that lacks one."""
    hellers, history = round(100 * typed_figure(turn, text)), turn.firm.history
    lacking = next((each for each in history.accounts if each.balance(each.end) is None), None)
    accounts = tuple(each.closing_at(hellers) if each is lacking else each for each in history.accounts)
    before, turn.firm = turn.firm, replace(turn.firm, bank=history_text(replace(history, accounts=accounts)))
    if compared := watching.last_forecast_text(turn.words, replace(before, bank=""), turn.firm):
        turn.say(compared)
    cash(turn)
    turn.replies += watching.review(turn)


def bridge(turn: Turn) -> None:
    if outlook := outlook_or_ask(turn):
        from bot.views.bridges import bridges_text

        case = turn.case_of(turn.firm)
        reminders = turn.button(to.debtors()) if case.claims else None
        turn.show(bridges_text(case, case.cash_words, outlook), reminders, turn.button(to.cash()))


def workbook(turn: Turn) -> None:
    if outlook := outlook_or_ask(turn):
        from bot.reports.cash_workbook import outlook_workbook

        case = turn.case_of(turn.firm)
        name = f"{turn.words('cash.sheet.file')}-{outlook.day}.xlsx"
        file = Attachment(name, outlook_workbook(case.cash_words, case.name, outlook))
        turn.say(turn.words("cash.sheet.caption"), *turn.buttons(to.cash(), to.menu()), attachment=file)


def help(turn: Turn) -> None:
    forget = turn.button(to.ask_forget_cash()) if turn.current and turn.firm.has_outlook else None
    turn.show(turn.words("cash.help"), turn.button(to.cash()), forget)


def ask_forget(turn: Turn) -> None:
    yes = turn.button(to.forget_cash(turn.await_confirmation()), "yes_delete")
    turn.say(turn.words("cash.ask.forget", name=turn.case_of(turn.firm).name), yes, turn.button(to.cancel()))


def forget(turn: Turn, token: str) -> None:
    turn.confirm(token)
    if turn.current is None:
        raise Stale
    turn.firm = replace(turn.firm, bank="", cash=Cash())
    turn.say(turn.words("cash.forgotten"), turn.button(to.menu()))
