"""rozvaha cash."""

from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from analytics.problems import Problem, Refusal
from bot.cli.options import DAY, FILE, as_json, check_output

if TYPE_CHECKING:
    from bot.views.case import Case

# With these the statements were read well, so their totals are given, with a warning in place of the forecast.
_NO_FORECAST = ("history_too_short", "bank_currencies_mixed")


@click.command()
@click.argument("files", nargs=-1, required=True, type=FILE)
@click.option("--date", "day", type=DAY, help="Forecast from the end of this day; later movements are not looked at.")
@click.option("--balance", metavar="KČ", help="The balance of all the accounts at the end of that day.")
@click.option("--overdraft", metavar="KČ", help="The overdraft's limit.")
@click.option("--floor", metavar="KČ", help="The balance below which there is a shortfall. The default is 0.")
@click.option("--ico", help="The firm's IČO, which tells its issued ISDOC invoices from received ones.")
@click.option("-o", "--output", type=FILE, help="Also write OUT.xlsx by week, or the chart as OUT.png.")
@as_json
def cash(
    files: tuple[Path, ...],
    day: datetime | None,
    ico: str | None,
    output: Path | None,
    as_json: bool,
    **amounts: str | None,
) -> None:
    """The next 13 weeks, from bank statements and lists of invoices."""
    from bot.cli.inputs import load_firm, read_all
    from bot.environment.config import from_environment
    from bot.locales import Words, plain
    from bot.views import bridges, documents
    from bot.views import cash as view
    from bot.views.case import paragraphs
    from bot.views.cash_document import accounts_document, outlook_document
    from bot.views.problems import warnings_text

    if output:
        check_output(output, ("xlsx", "png"), files)
    config = from_environment()
    readings = read_all(files, words := Words(config.language), None, None, None, None)
    statements = [each for reading in readings for each in reading.bank]
    document: dict[str, Any] = {"date": None, "opening": None, "accounts": accounts_document(statements)}
    try:
        case = _told(
            load_firm(config, (), need_statements=False, already_read=readings, ico=ico), day and day.date(), amounts
        )
        outlook, words = case.outlook, case.cash_words
    except Refusal as refusal:
        if refusal.code not in _NO_FORECAST or output:
            raise
        last = day.date() if day else max(each.end for each in statements)
        problems = [Problem(refusal.code, None, refusal.details), *(each for one in readings for each in one.problems)]
        document |= {"date": last.isoformat(), "weeks": [], "lowest": None, "items": []}
        text = warnings_text(words, problems)
    else:
        problems = [*case.firm.statement.problems, *(outlook.problems if day else view.caveats(outlook, case.today))]
        document |= outlook_document(words, outlook, bridges.ways_over(case, outlook))
        ways = bridges.bridges_text(case, words, outlook) if outlook.shortfall else None
        text = paragraphs(view.outlook_text(words, outlook, problems), view.weeks_text(words, outlook), ways)
        if output:
            output.write_bytes(_file(case, output))
    click.echo(
        documents.dumps(document | {"warnings": documents.warnings(words, problems)}) if as_json else plain(text)
    )


def _told(case: "Case", day: date | None, amounts: dict[str, str | None]) -> "Case":
    from analytics.cash.said import Balance, Said
    from bot.cli.inputs import number

    given = {name: float(number(text, f"--{name}", money=True)) for name, text in amounts.items() if text is not None}
    firm, start = case.firm, day or case.firm.history.end or case.today
    balance = Balance(start, given["balance"]) if "balance" in given else None
    said = Said(balance, abs(given["overdraft"]) if "overdraft" in given else None, given.get("floor", 0))
    cash = replace(firm.cash, said=said)
    if day:
        listed = {name: day for name in ("invoices_listed", "bills_listed") if getattr(cash, name)}
        cash = replace(cash, **listed)  # type: ignore[arg-type]
    return replace(case, firm=replace(firm, cash=cash), today=day or case.today, forecast_from=day)


def _file(case: "Case", output: Path) -> bytes:
    if output.suffix.lower() == ".png":
        from bot.reports.cash_chart import draw_outlook

        return draw_outlook(case.cash_words, case.outlook)
    from bot.reports.cash_workbook import outlook_workbook

    return outlook_workbook(case.cash_words, case.name, case.outlook)
