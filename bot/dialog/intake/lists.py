"""Files that add to a firm without being statements: open invoices, and sector values."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from analytics.catalogue import CATALOGUE
from analytics.indicators.formula import PERCENT
from analytics.invoices.ledger import joined
from analytics.problems import Problem, distinct
from analytics.readers.reading import Reading
from bot.dialog.alerts import register
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.questions.understanding import figure_named
from bot.records.firm import Firm
from bot.views.case import firm_name, lines
from bot.views.problems import notes_text, warnings_text

_LARGEST_FRACTION = 1.5


def receive_lists(turn: Turn, readings: Sequence[Reading], number: int | None) -> None:
    """Only what is unpaid is kept."""
    firm, problems = with_lists(turn.account.firms[number] if number else turn.select_own_firm(), readings)
    firm = replace(firm, invoices=tuple(each for each in firm.invoices if each.is_open))
    alerts = register.look_again(turn, turn.keep(firm))
    has_invoices = any(each.invoices for each in readings)
    if turn.attended:
        words, name = turn.words, firm_name(turn.words, turn.account.firms[firm.number])
        stored = {
            "invoices": has_invoices and firm.invoices,
            "benchmarks": any(each.benchmarks for each in readings) and firm.benchmarks,
        }
        told = [
            words(f"chat.{kind}_stored", name=name, count=len(kept))
            for kind, kept in stored.items()
            if kept is not False
        ]
        turn.say(lines(*told, notes_text(words, readings), warnings_text(words, problems)))
        turn.open(to.receivables() if has_invoices else to.compare())
    turn.replies += alerts


def with_lists(firm: Firm, readings: Sequence[Reading]) -> tuple[Firm, list[Problem]]:
    """Lists of invoices that come together are one list, which replaces the stored one."""
    problems = [problem for each in readings if each.invoices and not each.columns for problem in each.problems]
    if lists := [each.invoices for each in readings if each.invoices]:
        invoices, repeats = joined(lists)
        firm, problems = replace(firm, invoices=tuple(invoices), typed_ageing=()), [*problems, *repeats]
    for labelled in (each.benchmarks for each in readings if each.benchmarks):
        benchmarks, unknown = _sector_values(labelled)
        firm, problems = replace(firm, benchmarks=benchmarks), [*problems, *unknown]
    return firm, distinct(problems)


def _sector_values(labelled: Mapping[str, float]) -> tuple[dict[str, float], list[Problem]]:
    """Values by indicator id. If any percentage is plainly written without its sign, all of them are."""
    values, unknown = {}, []
    for label, value in labelled.items():
        if (figure := figure_named(label)) and figure in CATALOGUE:
            values[figure] = value
        else:
            unknown.append(label)
    percents = [figure for figure in values if CATALOGUE[figure].unit == PERCENT]
    if any(abs(values[figure]) > _LARGEST_FRACTION for figure in percents):
        values |= {figure: values[figure] / 100 for figure in percents}
    return values, [Problem("benchmarks_unknown", None, {"labels": ", ".join(unknown[:10])})] if unknown else []
