"""The alert before the money runs out, the request for a fresh statement, and how the last forecast did."""

from dataclasses import replace
from datetime import timedelta

from analytics.problems import Refusal
from bot.dialog.alerts import history
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.locales import Words
from bot.records.cash import PastForecast
from bot.records.firm import Firm
from bot.records.messages import Reply
from bot.views.case import firm_name, lines

_FORTNIGHT, _MONTH = 14 * 86_400, 30 * 86_400
_MUCH_SOONER, _WORTH_TELLING = timedelta(14), timedelta(7)
_CLEAR_OF_IT = 0.25  # of the band; a forecast that only just recovers would otherwise raise the alert again


def review(turn: Turn, *, is_told: bool = False) -> list[Reply]:
    """Of the current firm, whose forecast may have changed. With `is_told`, the reply itself has given the news."""
    firm = turn.firm
    if not firm.has_outlook or firm.is_sample:
        return []
    try:
        outlook = (case := turn.case_of(firm)).outlook
    except Refusal:
        return []
    from bot.views.bridges import cheapest_text, ways_over
    from bot.views.cash import headline

    curve = (tuple(map(round, outlook.daily[column])) for column in ("closing", "spread"))
    cash = replace(firm.cash, last=PastForecast(outlook.day, len(firm.history.accounts), *curve))
    gap, told = outlook.shortfall, cash.alerted
    if gap is None or gap.end < turn.today:
        is_clear = outlook.lowest.balance - outlook.said.floor >= _CLEAR_OF_IT * outlook.at(
            outlook.lowest.day, "spread"
        )
        turn.firm = replace(firm, cash=replace(cash, alerted=None if is_clear else told))
        return []
    # One shortfall is told once. It is news again if it comes much sooner, or if the one told of has passed.
    is_news = (
        told is None
        or gap.start + _MUCH_SOONER <= told
        or (told <= outlook.day and gap.start > told + 2 * _MUCH_SOONER and outlook.opening >= outlook.said.floor)
    )
    turn.firm = replace(firm, cash=replace(cash, alerted=gap.start if is_news else told))
    if not is_news or is_told:
        return []
    words = case.cash_words
    text = lines(
        words("cash.alert", name=firm_name(words, firm)),
        headline(words, outlook),
        cheapest_text(words, outlook, ways_over(case, outlook)),
    )
    return history.record(turn, firm, text, turn.buttons(to.cash_bridge(), to.cash(), to.alerts()))


def last_forecast_text(words: Words, before: Firm, after: Firm) -> str | None:
    last, accounts, day = before.cash.last, after.history.accounts, after.history.end
    if last is None or day is None or not 0 < (ahead := (day - last.day).days) <= len(last.closing):
        return None
    balances = [each.balance(day) for each in accounts]
    if None in balances or last.accounts not in (0, len(accounts)) or day == before.history.end:
        return None
    real, expected, spread = sum(filter(None, balances)) / 100, last.closing[ahead - 1], last.spread[ahead - 1]
    verdict = "rough" if not spread else "inside" if abs(real - expected) <= spread else "outside"
    difference = words.signed(real - expected, "money")
    return words(f"cash.last.{verdict}", made=last.day, day=day, expected=expected, real=real, difference=difference)


def tell_how_it_did(turn: Turn, before: Firm) -> None:
    """After an import. A daily export would otherwise bring a message every day."""
    last, end = before.cash.last, turn.firm.history.end
    if last and end and end - last.day >= _WORTH_TELLING and not turn.preferences.muted:
        if compared := last_forecast_text(turn.words, before, turn.firm):
            turn.say(lines(firm_name(turn.words, turn.firm), compared), turn.button(to.cash(), firm=turn.firm))


def with_reminder(turn: Turn, firm: Firm) -> Firm:
    return replace(firm, cash=replace(firm.cash, remind_at=turn.now + _FORTNIGHT))


def remind(turn: Turn) -> None:
    """A fortnight after the last statement, then monthly until its forecast has run out."""
    for firm in [each for each in turn.firms if each.cash.remind_at and each.cash.remind_at <= turn.now]:
        end = firm.history.end or turn.today
        again = turn.now + _MONTH if (turn.today - end).days < 60 else None
        turn.keep(replace(firm, cash=replace(firm.cash, remind_at=again)))
        if not turn.preferences.muted and not turn.preferences.no_reminders:
            text = turn.words("cash.reminder", name=firm_name(turn.words, firm), day=end)
            switch_off = turn.button(to.switch_reminders("off"), "reminders_off")
            turn.say(text, turn.button(to.cash(), firm=firm), switch_off)
    turn.hold_for_quiet_hours()
