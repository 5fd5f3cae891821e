"""Correcting or confirming one figure."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import NamedTuple

from analytics.readers.tables.labels import LIKELY, match_label
from analytics.readers.trial_balance.mapping import with_debt_due_sooner
from analytics.statements.items import ITEM_IDS
from analytics.statements.layouts import FIGURES, LIABILITIES, form
from analytics.statements.model import Part, Period
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.dialog.core.typed_values import typed_amount, typed_figure
from bot.dialog.intake import saving
from bot.questions.understanding import figure_named
from bot.views.case import firm_name, lines
from bot.views.figures import unit_of
from bot.views.problems import warnings_text
from bot.views.tables import row_label

_MOST_CHOICES, _SHOWN_WARNINGS = 6, 4


class _Match(NamedTuple):
    """A row that a typed name may mean."""

    score: float
    kind: str
    row: str


def ask_row(turn: Turn, end: date) -> None:
    turn.ask(turn.words("chat.ask.row", period=turn.case(end).period), to.type_row(end))


def type_row(turn: Turn, text: str, end: date) -> None:
    period, words = turn.case(end).result.period, turn.words
    if not (matches := _rows_named(period, text)):
        raise turn.unreadable(text, "row")
    if len(matches) == 1:
        ask_correction(turn, end, matches[0].kind, matches[0].row)
        return
    buttons = []
    for _, kind, row in matches:
        layout = period.parts[kind].layout if kind in period.parts else ""
        buttons.append(turn.link(row_label(words, layout, kind, row), to.ask_correction(end, kind, row)))
    turn.say(words("chat.which_row"), *buttons, turn.button(to.cancel()))


def _rows_named(period: Period, text: str) -> list[_Match]:
    """The closest rows of the statements; and first the line item of that name, if it was typed or no row fits well."""
    matches = sorted(_statement_rows(period, text), reverse=True)
    best = matches[0].score if matches else 0
    close = [match for match in matches[:_MOST_CHOICES] if match.score > best - 0.1]
    item = figure_named(text)
    if item is None or item not in ITEM_IDS:
        return close
    if FIGURES in period.parts and item in period.parts[FIGURES].figures:
        return [_Match(1, FIGURES, item)]
    return [_Match(1, FIGURES, item), *close] if best < 0.9 else close


def _statement_rows(period: Period, text: str) -> Iterator[_Match]:
    scores = match_label(text)
    # A trial balance's totals are sums of its accounts, so only its lowest rows can be corrected.
    only_printed = any(map(_is_from_accounts, period.parts.values()))
    for kind, part in period.parts.items():
        for row in form(part.layout, kind).rows.values() if kind != FIGURES else ():
            score, printed = scores.get(row.label_key, 0), row.id in part.figures
            if score >= LIKELY and (printed or not only_printed):
                yield _Match(score + 0.02 * printed, kind, row.id)


def _is_from_accounts(part: Part) -> bool:
    return any(figure.how == "accounts" for figure in part.figures.values())


def _unit(period: Period, kind: str, row: str) -> int:
    if kind == FIGURES:
        one_of(row, ITEM_IDS)
        return 1
    part = period.parts[one_of(kind, period.parts)]
    one_of(row, form(part.layout, kind).rows)
    return part.unit


def ask_correction(turn: Turn, end: date, kind: str, row: str) -> None:
    case = turn.case(end)
    period, words = case.result.period, case.words
    unit, part = _unit(period, kind, row), period.parts.get(kind)
    now = case.result.items.amounts.get(row) if kind == FIGURES or part is None else part.amounts.get(row)
    is_count = kind == FIGURES and unit_of(row) == "count"
    prompt = words(
        "chat.ask.count" if is_count else "chat.ask.correction",
        label=row_label(words, part.layout if part else "", kind, row),
        period=case.period,
        now=None if now is None else now / unit,
        unit=unit,
    )
    agree = turn.button(to.confirm_figure(end, kind, row)) if part and row in part.unconfirmed else None
    turn.ask(prompt, to.type_correction(end, kind, row), agree)


def type_correction(turn: Turn, text: str, end: date, kind: str, row: str) -> None:
    period = turn.case(end).result.period
    amount = typed_figure(turn, text, _unit(period, kind, row))
    _save(turn, period.with_figure(kind, row, float(amount)))


def correct_items(turn: Turn, figures: Mapping[str, float]) -> None:
    case, words, changes = turn.case(), turn.words, []
    period = case.result.period
    for item, amount in figures.items():
        period = period.with_figure(FIGURES, item, amount)
        old = "" if case.result[item] is None else f"{words.number(case.result[item], 'money')} → "
        changes.append(f"{words.format_field(item, 'lname')} {old}{words.number(amount, 'money')}")
    _save(
        turn,
        period,
        words("chat.corrected_items", firm=firm_name(words, turn.firm), period=case.period, changes=", ".join(changes)),
    )


def confirm_figure(turn: Turn, end: date, kind: str, row: str) -> None:
    period = turn.case(end).result.period
    part = period.parts[one_of(kind, period.parts)]
    _save(turn, period.with_figure(kind, row, part.figures[one_of(row, part.figures)].value * part.unit))


def _save(turn: Turn, period: Period, changes: str | None = None) -> None:
    alerts = saving.change_figures(turn, turn.firm.statement.with_period(period))
    of_period = [each for each in turn.case().analysis.problems if each.period == period.end]
    problems = [each for each in of_period if each.code != "unconfirmed_figure"]
    text = lines(turn.words("chat.corrected"), changes, warnings_text(turn.words, problems, _SHOWN_WARNINGS))
    turn.say(text, *turn.buttons(to.ask_row(period.end), to.undo(turn.firm.revision)))
    turn.replies += alerts
    verify_scan(turn)


def verify_scan(turn: Turn) -> None:
    """Put the next unconfirmed figure of a scan to the user; with none left, give the verdict."""
    doubts = [each for each in turn.case().analysis.problems if each.code == "unconfirmed_figure"]
    gravest = max(doubts, key=lambda each: (each.period, abs(each.details["amount"])), default=None)
    if gravest and gravest.period:
        ask_correction(turn, gravest.period, gravest.details["kind"], gravest.details["row"])
    else:
        turn.open(to.verdict())


def _latest_trial_balance(turn: Turn) -> Period:
    for period in reversed(turn.firm.statement.periods):
        if LIABILITIES in period.parts and _is_from_accounts(period.parts[LIABILITIES]):
            return period
    raise Stale


def ask_maturity(turn: Turn) -> None:
    long_term = _latest_trial_balance(turn).parts[LIABILITIES].amounts["long_term_payables"]
    turn.ask(turn.words("chat.ask.maturity", amount=long_term), to.type_maturity())


def type_maturity(turn: Turn, text: str) -> None:
    due_within_a_year = float(typed_amount(turn, text))
    _save(turn, with_debt_due_sooner(_latest_trial_balance(turn), due_within_a_year))
