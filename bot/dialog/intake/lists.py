"""Files that add to a firm without being statements: bank statements, invoices, and sector values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from analytics.catalogue import CATALOGUE
from analytics.indicators.formula import PERCENT
from analytics.invoices.ledger import joined
from analytics.problems import Problem, Refusal, distinct
from analytics.readers.reading import Reading
from bot.dialog.alerts import register
from bot.dialog.cash import statements, watching
from bot.dialog.cash.keeping import paid_apart_from, settle, with_documents
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.questions.understanding import figure_named
from bot.records.firm import Firm
from bot.views.case import firm_name, lines
from bot.views.problems import notes_text, refusal_text, warnings_text

_LARGEST_FRACTION = 1.5


def receive_lists(turn: Turn, readings: Sequence[Reading], number: int | None) -> None:
    """A bank statement that is refused leaves the account as it was, and the other files are taken without it."""
    bank, before = [each for reading in readings for each in reading.bank], turn.account
    others = [each for each in readings if not each.bank or each.invoices or each.bills]
    firm = turn.account.firms[number] if number else statements.owner_of(turn, bank) if bank else None
    if bank and firm is None and not others:
        statements.ask_whose(turn, bank)
        return
    turn.firm, read = firm or turn.select_own_firm(), None
    earlier = turn.firm
    try:
        read = statements.store(turn, bank) if bank else None
    except Refusal as refusal:
        if not turn.attended:
            raise
        turn.say(lines(refusal_text(turn.words, refusal), turn.words("cash.not_stored")), turn.button(to.menu()))
        if not others:
            turn.account = before
            return
    firm, problems = with_lists(turn.firm, others, turn.today)
    turn.firm = settle(firm)
    alerts = register.look_again(turn, turn.firm) if others else []
    if turn.attended:
        turn.say(
            lines(
                read,
                *_what_was_stored(turn, others),
                notes_text(turn.words, others),
                warnings_text(turn.words, problems),
            )
        )
        _show_the_result(turn, others, has_statement=read is not None)
    else:
        watching.tell_how_it_did(turn, earlier)
        statements.ask_side(turn)
    turn.replies += [*alerts, *watching.review(turn)]


def _what_was_stored(turn: Turn, readings: Sequence[Reading]) -> Iterator[str]:
    words, firm = turn.words, turn.firm
    counts = {
        "chat.invoices_stored": any(each.invoices for each in readings) and len(firm.invoices),
        "cash.bills_stored": any(each.bills for each in readings) and sum(each.is_open for each in firm.cash.bills),
        "cash.documents_stored": sum(len(each.documents) for each in readings) or False,
        "chat.benchmarks_stored": any(each.benchmarks for each in readings) and len(firm.benchmarks),
    }
    return (words(key, name=firm_name(words, firm), count=count) for key, count in counts.items() if count is not False)


def _show_the_result(turn: Turn, readings: Sequence[Reading], *, has_statement: bool) -> None:
    if turn.firm.cash.unsided and any(each.documents for each in readings):
        statements.ask_side(turn)
    elif has_statement or any(each.documents or (each.bills and not each.invoices) for each in readings):
        turn.start_trail(to.cash())
        turn.open(to.cash())
    else:
        turn.open(to.receivables() if any(each.invoices for each in readings) else to.compare())


def with_lists(firm: Firm, readings: Sequence[Reading], today: date) -> tuple[Firm, list[Problem]]:
    """Lists of invoices that come together are one list, which replaces the stored one."""
    problems = [problem for each in readings if each.has_lists and not each.columns for problem in each.problems]
    if lists := [each.invoices for each in readings if each.invoices]:
        invoices, repeats = joined(lists)
        cash = replace(firm.cash, paid=paid_apart_from(firm.cash.paid, invoices), invoices_listed=today)
        firm, problems = replace(firm, invoices=tuple(invoices), typed_ageing=(), cash=cash), [*problems, *repeats]
    if lists := [each.bills for each in readings if each.bills]:
        bills, repeats = joined(lists)
        cash = replace(firm.cash, bills=(*bills, *paid_apart_from(firm.cash.bills, bills)), bills_listed=today)
        firm, problems = replace(firm, cash=cash), [*problems, *repeats]
    firm = with_documents(firm, [document for each in readings for document in each.documents])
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
