"""analyze, explain, ask, receivables and screen."""

import time
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from analytics.problems import Refusal
from bot.cli.options import DAY, FILE, as_json, firm_files, variants
from bot.cli.output import emit, firm_from


@click.command()
@firm_files()
@as_json
def analyze(as_json: bool, **options: Any) -> None:
    """Analyse one firm; its files are merged."""
    case = firm_from(options)
    from bot.views.documents import analysis_document
    from bot.views.summary import full_text

    emit(case, "" if as_json else full_text(case), analysis_document(case) if as_json else None)


@click.command()
@click.argument("figure", metavar="ID")
@firm_files(required=False)
@as_json
def explain(figure: str, as_json: bool, **options: Any) -> None:
    """An indicator's meaning and formula; with files, the firm's figures and their rows."""
    case = firm_from(options, need_statements=bool(options["files"]))
    from analytics.catalogue import SCORES
    from analytics.indicators.settings import Settings
    from bot.locales import plain
    from bot.views import figures
    from bot.views.case import paragraphs
    from bot.views.verdict import reliability_text

    if figure not in figures.FIGURE_IDS:
        raise Refusal("unknown_id", id=figure)
    known = bool(options["files"])
    text = (
        figures.explanation(case, figure) if known else figures.definition(case.words, figure, Settings(case.variants))
    )
    text = paragraphs(text, reliability_text(case.words, figure) if figure in SCORES else None)
    document = {"id": figure, "value": case.result[figure] if known else None, "explanation": plain(text)}
    emit(case, text, document if as_json else None)


@click.command()
@click.argument("question")
@firm_files(required=False)
@as_json
def ask(question: str, as_json: bool, **options: Any) -> None:
    """Answer one question, in Czech or English."""
    case = firm_from(options, need_statements=False)
    from bot.dialog.single_question import answer_once
    from bot.locales import plain
    from bot.views.documents import before_and_after

    outcome, text = answer_once(case, question, time.time())
    document = {
        "intent": outcome.intent,
        "topics": list(outcome.topics),
        "answer": plain(text),
        "status": outcome.status,
    }
    if outcome.before and outcome.after:
        document |= before_and_after(outcome.before, outcome.after)
    emit(case, text, document if as_json else None)


@click.command()
@firm_files()
@click.option("--date", "day", type=DAY, help="Age the invoices on this day, not today.")
@click.option("--daily", metavar="PERCENT", help="The agreed penalty for each day of delay.")
@click.option("--grace", type=click.IntRange(0), default=0, help="Days of delay without a penalty.")
@click.option("--reminder", "customer", metavar="CUSTOMER", help="Write a reminder to this customer.")
@as_json
def receivables(
    day: datetime | None, daily: str | None, grace: int, customer: str | None, as_json: bool, **options: Any
) -> None:
    """Age a list of open invoices, with interest, lapsing claims and allowances."""
    case = firm_from(options, need_statements=False)
    from analytics.invoices.ledger import doubts_on
    from bot.cli.inputs import number
    from bot.records.firm import Penalty
    from bot.views import receivables as view
    from bot.views.case import paragraphs
    from bot.views.documents import receivables_document
    from bot.views.problems import warnings_text

    case.today = day.date() if day else case.today
    case.firm = replace(case.firm, penalty=Penalty(number(daily, "--daily") / 100 if daily else None, grace))
    if case.ageing is None:
        raise Refusal("received_invoices" if case.firm.cash.bills else "no_open_invoices")
    doubts = doubts_on(case.firm.invoices, case.today)
    text, document = (
        paragraphs(
            view.ageing_text(case, case.ageing),
            view.claims_text(case.words, case.claims or []),
            case.reading_notes,
            warnings_text(case.words, doubts),
        ),
        receivables_document(case) | {"notes": case.reading_notes.splitlines()},
    )
    if customer:
        debtors = sorted({claim.invoice.customer for claim in case.claims or []})
        if customer not in debtors:
            raise Refusal("unknown_option", name="--reminder", value=customer, options="; ".join(debtors))
        text = document["reminder"] = view.reminder_text(case, customer)
    emit(case, text, document if as_json else None, [*doubts, *view.claim_caveats(case.claims or [])])


@click.command()
@click.argument("table", type=FILE)
@click.option("-o", "--output", required=True, type=FILE, help="OUT.csv or OUT.parquet.")
@click.option("--ids", metavar="ID,ID|all", help="The indicators to give, in place of the usual ones.")
@variants
@as_json
def screen(table: Path, output: Path, ids: str | None, settings: tuple[str, ...], as_json: bool) -> None:
    """Score many firms, worst first.

    TABLE (CSV, XLSX or Parquet) has one row for each firm and year: columns firm, year and line-item ids.
    """
    from bot.cli.screening import screen_file

    screen_file(table, output, ids, settings, as_json=as_json)


COMMANDS = (analyze, explain, ask, receivables, screen)
