"""rozvaha report: the owner's own, or the lender's pack."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from analytics.problems import Refusal
from bot.cli.forecast import with_plan
from bot.cli.options import FILE, as_json, check_output, firm_files, plan_options
from bot.cli.output import emit, firm_from

if TYPE_CHECKING:
    from bot.views.case import Case

_REQUEST = ("amount", "term", "use", "rate", "purpose")


@click.command()
@firm_files()
@click.option("-o", "--output", required=True, type=FILE, help="OUT.pdf, OUT.xlsx or OUT.html.")
@click.option("--for", "reader", type=click.Choice(["owner", "bank"]), default="owner", help="Who will read it.")
@click.option("--amount", metavar="KČ", help="For the bank: the loan asked for.")
@click.option("--term", "--years", "term", metavar="YEARS", help="Its term.")
@click.option("--use", type=click.Choice(["investment", "operations", "refinancing"]), help="What it pays for.")
@click.option("--rate", metavar="PERCENT", help="Its interest, if the bank has named one.")
@click.option("--purpose", help="Its purpose in a few words.")
@plan_options
@as_json
def report(
    output: Path, reader: str, growth: str | None, drivers: tuple[str, ...], as_json: bool, **options: Any
) -> None:
    """Write the owner's report as a PDF, a workbook or a web page, or with --for bank the lender's pack."""
    from bot.reports import FORMATS, PACK_FORMATS, make_pack, make_report

    kind = check_output(output, PACK_FORMATS if reader == "bank" else FORMATS, options["files"])
    request = {name: text for name in _REQUEST if (text := options.pop(name)) is not None}
    if request and reader != "bank":
        raise Refusal("only_for_bank", flag=next(iter(request)))
    case = with_plan(firm_from(options), None, growth, drivers)
    from bot.locales import plain
    from bot.views.case import paragraphs
    from bot.views.lender.questions import likely_questions

    case = _with_request(case, request) if request else case
    output.write_bytes(make_pack(case, kind) if reader == "bank" else make_report(case, kind))
    questions = likely_questions(case) if reader == "bank" else None
    document = {"output": str(output)} | ({"questions": plain(questions)} if questions else {})
    emit(case, paragraphs(questions, case.words("chat.saved_file", path=output)), document if as_json else None)


def _with_request(case: "Case", given: dict[str, str]) -> "Case":
    from analytics.projection.loan import LoanRequest
    from bot.cli.inputs import number
    from bot.views.lender.pack import purpose_in

    if missing := [f"--{name}" for name in _REQUEST[:2] if name not in given]:
        raise Refusal("loan_request_incomplete", missing=", ".join(missing))
    request = LoanRequest(
        number(given["amount"], "--amount", money=True),
        number(given["term"], "--term"),
        given.get("use", ""),
        number(given["rate"], "--rate") / 100 if "rate" in given else None,
        purpose_in(given.get("purpose", "")),
    )
    return replace(case, firm=replace(case.firm, forecast=replace(case.firm.forecast, loan=request)))
