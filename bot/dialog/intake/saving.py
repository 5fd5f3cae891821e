"""Putting new figures into a firm, saying what was read, and undoing it."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.statements.layouts import FIGURES, KINDS
from analytics.statements.model import Part, Statement
from bot.dialog.alerts import raising, register
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.forecast.actuals import review_against_plan
from bot.dialog.forecast.keeping import mark_of
from bot.environment.clock import QUARTER
from bot.records.firm import Firm, figures_text
from bot.records.messages import Reply
from bot.views.case import Case, firm_name, lines, paragraphs, period_name, periods_text
from bot.views.figures import as_reported
from bot.views.problems import warnings_text
from bot.views.verdict import title_line
from rules.alerts import Told

_SHOWN_WARNINGS = 8
_SHOWN_FIGURES = ("total_assets", "sales", "net_income")


def store(turn: Turn, firm: Firm | None, merged: Statement, incoming: Statement) -> None:
    is_new = firm is None or not firm.has_figures
    firm = firm or turn.new_firm()
    turn.firm = replace(firm, name=firm.name or merged.name or "", ico=firm.ico or merged.ico)
    alerts = register.look_again(turn, turn.firm)
    changed = figures_text(merged) != firm.figures
    if changed:
        alerts += change_figures(turn, merged)
    if turn.attended:
        if changed:
            _summarise(turn, incoming, is_new=is_new)
        else:
            turn.say(turn.words("chat.already_have", name=turn.case().name))
        turn.start_trail(to.verdict())
        turn.open(to.verdict())
        _join_last_two(turn)
    elif is_new:
        turn.say(lines(turn.words("chat.imported"), title_line(turn.case())), turn.button(to.verdict()))
    turn.replies += alerts


def _join_last_two(turn: Turn) -> None:
    """What was read stands above the verdict in one message, with the few buttons that are needed now."""
    summary, verdict = turn.replies[-2:]
    own = verdict.buttons[: verdict.buttons.index(turn.button(to.scores())) + 1]  # the rest are a tap further on
    kind = [each for each in verdict.buttons if each == turn.button(to.kinds())]
    buttons = [*own, *kind, *summary.buttons, turn.button(to.menu())]
    turn.replies[-2:] = [replace(verdict, text=paragraphs(summary.text, verdict.text), buttons=buttons)]


def change_figures(turn: Turn, statement: Statement) -> list[Reply]:
    """Store the current firm's figures, keeping the old ones for undo. Returns the alerts that they raise."""
    firm = turn.firm
    before = turn.case().result if firm.has_figures else None
    turn.firm = replace(
        firm,
        figures=figures_text(statement),
        revision=turn.next_number(),
        figures_before=firm.figures if before else None,
        told_before=firm.told,
    )
    if firm.is_own and not turn.preferences.no_reminders:
        turn.account = replace(turn.account, remind_at=turn.now + QUARTER)
    return [*raising.review_figures(turn, before), *review_against_plan(turn, before)]


def undo(turn: Turn, revision: int | None = None) -> None:
    firm = turn.firm
    if (
        revision is None
        and firm.forecast.settings_before is not None
        and any(s.startswith(to.forecast.name) for s in turn.state.trail[-2:])
    ):
        turn.open(to.undo_plan_change(mark_of(firm.forecast)))
        return
    if firm.figures_before is None or revision not in (None, firm.revision):
        turn.show(turn.words("chat.nothing_to_undo"))
        return
    turn.firm = replace(
        firm, figures=firm.figures_before, figures_before=None, told=firm.told_before, told_before=Told()
    )
    turn.say(turn.words("chat.undone", name=firm_name(turn.words, firm)))
    turn.open(to.verdict())


def _summarise(turn: Turn, incoming: Statement, *, is_new: bool) -> None:
    case, words = turn.case(), turn.words
    parts = [part for period in incoming.periods for part in period.parts.values()]
    ends = {period.end for period in incoming.periods}
    problems = [
        each
        for each in case.analysis.problems
        if each.period in ends or (not each.period and each in incoming.problems)
    ]
    codes = {problem.code for problem in problems}
    agreement = words("chat.sums_agree") if any(map(_has_checked_sums, parts)) else None
    turn.say(
        paragraphs(_what_was_read(case, incoming, parts), warnings_text(words, problems, _SHOWN_WARNINGS) or agreement),
        turn.button(to.verify_scan()) if "unconfirmed_figure" in codes else None,
        turn.button(to.ask_maturity()) if "maturity_assumed" in codes else None,
        turn.button(to.warnings()) if len(problems) > _SHOWN_WARNINGS else None,
        turn.button(to.figures_read()),
        turn.button(to.roles() if is_new else to.undo(turn.firm.revision)),
    )


def _has_checked_sums(part: Part) -> bool:
    """A trial balance's sums are ours, so they confirm nothing."""
    return bool(part.resolution.confirmed) and any(figure.how != "accounts" for figure in part.figures.values())


def _what_was_read(case: Case, incoming: Statement, parts: Sequence[Part]) -> str:
    words, firm = case.words, case.firm
    name = f"{case.name} (IČO {firm.ico})" if firm.ico and firm.name else case.name
    kinds = [words(f"term.kind.{kind}") for kind in (*KINDS, FIGURES) if any(part.kind == kind for part in parts)]
    units = sorted({part.unit for part in parts if part.kind != FIGURES})
    unit_names = words.listed([words(f"term.unit.{unit}") for unit in units])
    last = next(result for result in case.analysis.results if result.period.end == incoming.periods[-1].end)
    figures = [
        f"{words.format_field(figure, 'lname')} {words.number(as_reported(last, figure), 'money')}"
        for figure in _SHOWN_FIGURES
        if last[figure] is not None
    ]
    contents = (
        words("chat.understood_parts", parts=", ".join(kinds) + (f" ({unit_names})" if units else "")),
        f"{period_name(words, last.period)}: {', '.join(figures)}" if figures else None,
    )
    return lines(
        words("chat.understood", name=name),
        words("chat.understood_periods", periods=periods_text(words, incoming)),
        *([] if firm.is_sole_trader else contents),  # a trader's health check gives the figures
    )
