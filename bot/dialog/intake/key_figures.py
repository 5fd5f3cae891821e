"""Typing the key figures one by one: a whole year, or only those that the scores still need."""

import re
from collections.abc import Mapping
from dataclasses import replace

from analytics.problems import Problem, Refusal
from analytics.readers.evidence.spans import span_in
from analytics.statements.checks import impossible_figures
from analytics.statements.items import line_items
from analytics.statements.layouts import FIGURES
from analytics.statements.model import Figure, Part, Period, Statement
from analytics.statements.plausibility import implausible
from analytics.text import fold, unit_named
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.dialog.core.typed_values import LARGEST_AMOUNT
from bot.dialog.intake import queue
from bot.questions.quantities import read_value
from bot.questions.stated import stated_figures
from bot.records.state import NEW_FIRM, PendingStatement, Typing
from bot.views.case import firm_name, lines

# What an owner knows by heart comes first, so that stopping early still tells something.
KEY_FIGURES = (
    *("sales", "net_income", "personnel_costs", "cash", "loans", "trade_receivables", "trade_payables", "inventories"),
    *("total_assets", "equity", "liabilities", "short_term_debt", "current_assets", "retained_earnings"),
    *("consumption", "depreciation", "interest_expense", "ebt"),
)
_MAY_BE_NEGATIVE = ("equity", "retained_earnings", "ebt", "net_income")
_DO_NOT_KNOW = ("nevim", "?", "skip", "preskocit", "unknown")
_NIL = ("nemame", "nemam", "zadne", "zadny", "zadna", "nic", "nula", "none", "nothing", "zero")
_ENOUGH = ("hotovo", "staci", "to je vse", "done", "enough", "finish")
_BACK = ("zpet", "back", "predchozi", "vratit")
_APOLOGY = re.compile(r"^(pardon|promin\w*|sorry|oprava|spatne|ne|no|vlastne|actually)\b\W*(?=.*\d)")
_LOSS = re.compile(r"(?i)^\s*(ztr[aá]ta|loss( of)?|m[ií]nus)\s+-?")
_SHOWN_FIRMS = 8


def type_figures(turn: Turn) -> None:
    _carry_on(turn, turn.state.typing or Typing(KEY_FIGURES))


def complete_figures(turn: Turn) -> None:
    result = turn.case().result
    period = result.period
    if missing := tuple(item for item in KEY_FIGURES if result[item] is None):
        _carry_on(turn, Typing(missing, firm=turn.firm.number, end=period.end, months=period.months, completing=True))
    else:
        turn.show(turn.words("chat.nothing_missing"), turn.button(to.ask_row(period.end)))


def _typing(turn: Turn) -> Typing:
    if turn.state.typing is None:
        raise Stale
    return turn.state.typing


def _carry_on(turn: Turn, typing: Typing) -> None:
    """Keep what has been typed, and ask for the next thing."""
    turn.state = replace(turn.state, typing=typing)
    words = turn.words
    if not typing.has_firm:
        real = [firm for firm in turn.firms if not firm.is_sample][-_SHOWN_FIRMS:]
        firms = [turn.link(firm_name(words, firm), to.pick_typing_firm(firm.number)) for firm in real]
        unnamed = turn.button(to.pick_typing_firm(NEW_FIRM), "no_name")
        turn.ask(words("chat.ask.firm_name"), to.type_firm_name(), *firms, unnamed)
    elif typing.end is None:
        years = [str(turn.today.year - back) for back in (1, 2)]
        turn.ask(
            words("chat.ask.period"), to.type_year(), *(turn.link(year, to.pick_typing_year(year)) for year in years)
        )
    elif typing.unit is None:
        units = [turn.link(words(f"chat.unit.{unit}"), to.pick_typing_unit(unit)) for unit in ("1", "1000")]
        turn.ask(words("chat.ask.typing_unit"), to.type_unit(), *units)
    elif (item := typing.awaited) and item in typing.queried:
        prompt = words(f"chat.implausible.{item}", amount=typing.queried[item], unit=typing.unit)
        turn.ask(prompt, to.type_figure(), turn.button(to.keep_figure(item)))
    elif item:
        done = len(typing.values)
        title = words("chat.ask.figure", number=done + 1, count=len(typing.items), item=item, unit=typing.unit)
        prompt = lines(
            title,
            words(f"figure.{item}.meaning"),
            words(f"chat.where.{item}"),
            None if done else words("chat.several_at_once"),
        )
        previous = turn.button(to.previous_figure(item)) if done else None
        turn.ask(
            prompt,
            to.type_figure(),
            turn.button(to.skip_figure(item)),
            previous,
            turn.button(to.finish_typing()) if done else None,
        )
    else:
        _finish(turn, typing)


# A button for something already answered changes nothing, and only brings the open question back.


def pick_firm(turn: Turn, firm: int) -> None:
    typing = _typing(turn)
    one_of(firm, [NEW_FIRM, *turn.account.firms])
    _carry_on(turn, typing if typing.has_firm else replace(typing, firm=firm))


def type_firm_name(turn: Turn, text: str) -> None:
    typing = _typing(turn)
    if figures := stated_figures(text, KEY_FIGURES):
        _take(turn, replace(typing, unit=typing.unit or 1), figures)
    elif re.fullmatch(r"[\d\s.,]+(?:tis\w*|mil\w*|kc)?\W*(?:kc)?", _APOLOGY.sub("", fold(text))):
        _carry_on(turn, typing)  # an amount is no name
    else:
        _carry_on(turn, replace(typing, firm=None, name=turn.name_in(text)))


def type_year(turn: Turn, text: str) -> None:
    span = span_in(text)
    if span is None or span.end.year > turn.today.year:
        raise turn.unreadable(text, "year")
    typing = _typing(turn)
    _carry_on(turn, typing if typing.end else replace(typing, end=span.end, months=span.months or span.end.month))


def type_unit(turn: Turn, text: str) -> None:
    is_amount = re.sub(r"\D", "", text) not in ("", "1", "1000")
    if is_amount or (unit := unit_named(text)) is None:
        raise turn.unreadable(text, "unit")
    typing = _typing(turn)
    _carry_on(turn, replace(typing, unit=typing.unit or unit))


def start_with(turn: Turn, figures: Mapping[str, float]) -> None:
    """From a message that states some figures; they are in crowns, as they were said."""
    _take(turn, turn.state.typing or Typing(KEY_FIGURES, unit=1), figures)


def type_figure(turn: Turn, text: str) -> None:
    typing, plain = _typing(turn), fold(text).strip(" .!")
    if (item := typing.awaited) is None:
        raise Stale
    if plain in _DO_NOT_KNOW:
        skip_figure(turn, item)
    elif plain in _NIL:
        _take(turn, typing, {item: 0})
    elif plain in _ENOUGH:
        finish_typing(turn)
    elif plain.lstrip("/") in _BACK:
        previous_figure(turn, item)
    elif "?" not in text and (named := stated_figures(text, KEY_FIGURES, typing.unit or 1)):
        _take(turn, typing, named)
    else:
        corrects = bool(_APOLOGY.match(plain) and typing.values) and item not in typing.queried
        amount = read_value(_LOSS.sub("-", _APOLOGY.sub("", plain)), "amount", typing.unit or 1)
        if amount is None:
            raise turn.unreadable(text, "money")
        _take(turn, typing, {list(typing.values)[-1] if corrects else item: float(amount)})


def _take(turn: Turn, typing: Typing, figures: Mapping[str, float]) -> None:
    for item, amount in figures.items():
        if abs(amount) > LARGEST_AMOUNT:
            raise turn.unreadable(f"{amount:.0f}", "money")
        if (amount < 0 and item not in _MAY_BE_NEGATIVE) or (item == "total_assets" and not amount):
            raise Refusal("figure_negative", item=item)
    typed = replace(typing, values={**typing.values, **figures})
    known_faults = _faults(turn, typing)
    if (fault := next((each for each in _faults(turn, typed) if each not in known_faults), None)) and typing.awaited:
        ways_out = turn.buttons(to.skip_figure(typing.awaited), to.previous_figure(typing.awaited))
        turn.ask(turn.words(f"problem.{fault.code}", **fault.details), to.type_figure(), *ways_out)
        return
    if figures.keys() != {typing.awaited}:
        noted = (
            f"{turn.words.format_field(item, 'lname')} {turn.words.number(v, 'money')}" for item, v in figures.items()
        )
        turn.say(turn.words("chat.figures_noted", figures=", ".join(noted)))
    _carry_on(turn, _querying(typed))


def _querying(typing: Typing) -> Typing:
    """An implausible figure is asked for again, once."""
    known = {item: value for item, value in typing.values.items() if value is not None}
    if (item := next((each for each in implausible(known) if each not in typing.queried), None)) is None:
        return typing
    others = {each: value for each, value in typing.values.items() if each != item}
    return replace(typing, values=others, queried={**typing.queried, item: known[item]})


def keep_figure(turn: Turn, item: str) -> None:
    typing = _typing(turn)
    amount = typing.queried[one_of(item, typing.queried.keys() & {typing.awaited})]
    _carry_on(turn, _querying(replace(typing, values={**typing.values, item: amount})))


def finish_typing(turn: Turn) -> None:
    typing = _typing(turn)
    _carry_on(turn, replace(typing, values=dict.fromkeys(typing.items) | dict(typing.values)))


def skip_figure(turn: Turn, item: str) -> None:
    typing = _typing(turn)
    one_of(item, [typing.awaited])
    _carry_on(turn, replace(typing, values={**typing.values, item: None}))


def previous_opening_question(turn: Turn) -> None:
    """Before the first figure: the unit, the year, and the firm."""
    typing = _typing(turn)
    if typing.unit is not None and typing.end is not None:
        _carry_on(turn, replace(typing, unit=None))
    else:
        _carry_on(turn, replace(typing, end=None) if typing.end else replace(typing, firm=None, name=None))


def previous_figure(turn: Turn, item: str) -> None:
    typing = _typing(turn)
    one_of(item, [typing.awaited])
    _carry_on(turn, replace(typing, values=dict(list(typing.values.items())[:-1])))


def _faults(turn: Turn, typing: Typing) -> list[Problem]:
    """Parts that exceed their whole, among the typed figures and those that they complete."""
    if typing.end is None:
        return []
    firm = turn.account.firms.get(typing.firm or NEW_FIRM) if typing.completing else None
    period = _period(typing, firm.statement if firm else Statement())
    return [each for each in impossible_figures(period, line_items(period)) if each.code == "parts_exceed_whole"]


def _period(typing: Typing, on_top_of: Statement) -> Period:
    assert typing.end is not None
    stored = on_top_of.period(typing.end)
    parts = dict(stored.parts) if stored else {}
    earlier = parts[FIGURES].figures if FIGURES in parts else {}
    typed = {item: Figure(value, how="typed") for item, value in typing.values.items() if value is not None}
    parts[FIGURES] = Part(FIGURES, {**earlier, **typed}, filed=typing.end)
    return Period(typing.end, typing.months, parts)


def _finish(turn: Turn, typing: Typing) -> None:
    turn.state = replace(turn.state, typing=None)
    period = _period(typing, Statement())
    if not period.parts[FIGURES].figures:
        turn.show(turn.words("chat.nothing_changed"))
        return
    firm = turn.account.firms.get(typing.firm or NEW_FIRM)
    statement = Statement(typing.name, currency=firm.statement.currency if firm else "CZK", periods=(period,))
    queue.add(turn, PendingStatement(turn.next_number(), statement, typing.firm))
