"""From a command's files and options to a firm."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.problems import Problem, Refusal
from analytics.readers.reading import Reading
from analytics.readers.settling import Given, checked_against, one_firm, with_options
from analytics.statements.items import ITEM_IDS
from analytics.statements.layouts import FIGURES
from analytics.text import parse_number, storable, unit_named
from bot.environment.clock import local
from bot.environment.config import Config
from bot.environment.local_files import read_paths, why_unreadable
from bot.locales import Words
from bot.views.problems import notes_text, refusal_text

if TYPE_CHECKING:
    from bot.records.firm import Firm
    from bot.views.case import Case


def failure_text(words: Words, error: Refusal | OSError) -> str:
    if isinstance(error, Refusal):
        return refusal_text(words, error)
    return words("problem.file_error", path=error.filename or "", cause=refusal_text(words, why_unreadable(error)))


def read_all(
    paths: Sequence[Path],
    words: Words,
    unit: str | None,
    year: int | None,
    months: int | None,
    end: datetime | None,
    meanwhile: Callable[[], object] = tuple,
    *,
    overrule: bool = True,
) -> list[Reading]:
    """A file that was named and cannot be read stops the command; another document in a zip is only warned of."""
    multiplier = unit_named(unit) if unit else None
    if unit and multiplier is None:
        raise Refusal("unknown_option", name="--unit", value=unit, options="1, 1000, 1000000")
    batch, named = (
        read_paths(paths, words, meanwhile),
        {storable(name) for path in paths for name in (path.name, str(path))},
    )
    failures = [{"path": name, "cause": refusal_text(words, why)} for name, why in batch.refusals]
    if fatal := [each for each in failures if each["path"] in named or not batch.readings]:
        raise Refusal("file_error", **fatal[0])
    first, *rest = with_options(
        [checked_against(local(time.time()).date(), each) for each in batch.readings],
        Given(multiplier, year, end and end.date(), months),
        overrule=overrule,
    )
    return [
        replace(first, problems=(*first.problems, *(Problem("file_error", None, each) for each in failures))),
        *rest,
    ]


def pairs(texts: Sequence[str], option: str) -> dict[str, str]:
    if wrong := [text for text in texts if "=" not in text]:
        raise Refusal("unknown_option", name=option, value=wrong[0], options="NAME=VALUE")
    return {name.strip(): value.strip() for name, _, value in (text.partition("=") for text in texts)}


def number(text: str, option: str, *, money: bool = False) -> Decimal:
    """In money, 1,234 is grouped thousands; in a rate or a ratio it is a decimal."""
    bare = text.strip().removesuffix("%")
    value = parse_number(bare, decimal_mark="" if money else "," if "," in bare else ".")
    if value is None and money:
        from bot.questions.quantities import read_value

        if (amount := read_value(bare, "amount")) is not None:
            return amount
    if value is None or not any(map(str.isdigit, bare)):
        raise Refusal("unknown_option", name=option, value=text, options="1234.5")
    return Decimal(repr(value))


def load_firm(
    config: Config,
    files: Sequence[Path],
    settings: Sequence[str] = (),
    unit: str | None = None,
    year: int | None = None,
    months: int | None = None,
    end: datetime | None = None,
    one_firm_vouched: bool = False,
    sector: str | None = None,
    competitors: Sequence[Path] = (),
    *,
    need_statements: bool = True,
    already_read: Sequence[Reading] = (),
    ico: str | None = None,
) -> "Case":
    words = Words(config.language)
    config.load_rates()

    def warm_up() -> None:
        import bot.views.documents  # noqa: F401
        from rules.loading import load_rules

        load_rules(config.rules)

    readings = read_all(files, words, unit, year, months, end, warm_up) if files else already_read

    from analytics.indicators.settings import VARIANTS, Settings
    from bot.records.firm import Firm, figures_text
    from bot.views.case import Case
    from rules.loading import load_rules
    from rules.model import KINDS

    chosen = pairs(settings, "--set")
    if (kind := chosen.pop("kind", None)) not in (None, *KINDS):
        raise Refusal("unknown_option", name="kind", value=kind, options=", ".join(KINDS))
    figures = {
        name: value
        for name, value in chosen.items()
        if name in ITEM_IDS and (name not in VARIANTS or value[-1:].isdigit())
    }
    variants = Settings({name: value for name, value in chosen.items() if name not in figures}).changed()
    firm = Firm(1, ico=ico, sector=sector, kind=kind)
    if need_statements or any(reading.columns for reading in readings):
        statement = one_firm(readings, vouched_for=one_firm_vouched)
        for item, value in figures.items():
            amount = float(number(value, item, money=item != "overdraft_rate"))
            statement = statement.with_period(statement.periods[-1].with_figure(FIGURES, item, amount))
        firm = replace(firm, name=statement.name or "", ico=ico or statement.ico)
    else:
        statement = firm.statement
    rules, today = load_rules(config.rules), local(time.time()).date()
    firm, problems = _with_lists(firm, readings, today) if any(each.has_lists for each in readings) else (firm, [])
    firm = replace(firm, figures=figures_text(replace(statement, problems=(*statement.problems, *problems))))
    rivals = [
        (path, one_firm(read_all([path], words, unit, year, months, end, overrule=False))) for path in competitors
    ]
    others = [
        Firm(2 + at, each.name or storable(path.stem), role="competitor", figures=figures_text(each))
        for at, (path, each) in enumerate(rivals)
    ]
    return Case(firm, config.language, variants, rules, today, others, reading_notes=notes_text(words, readings))


def _with_lists(firm: "Firm", readings: Sequence[Reading], today: date) -> tuple["Firm", list[Problem]]:
    """Lists that come with a bank statement are taken to be of its last day, or of their own latest one."""
    from analytics.cash.settlement import settled
    from bot.dialog.cash.keeping import with_bank
    from bot.dialog.intake.lists import with_lists

    if bank := [each for reading in readings for each in reading.bank]:
        firm, listed = (
            with_bank(firm, bank, keep_all=True),
            (i for each in readings for i in (*each.invoices, *each.bills)),
        )
        today = max(
            *(each.end for each in bank), *(day for i in listed for day in (i.issued, i.paid_on) if day), date.min
        )
    firm, problems = with_lists(firm, readings, today)
    if firm.cash.unsided:
        raise Refusal("invoice_side_unknown", number=firm.cash.unsided[0].invoice.number)
    return replace(
        firm, invoices=tuple(settled(firm.invoices, firm.history.movements(date.max)))
    ) if bank else firm, problems
