"""From readings to one firm's statement: the user's options, the prior period, and which files go together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from analytics.cash.movements import BankStatement
from analytics.problems import Problem, Refusal, distinct
from analytics.readers.reading import Column, Reading
from analytics.statements.merge import merge, same_firm
from analytics.statements.model import Period, Statement
from analytics.text import add_years, opening_day

_LINKING_ROWS = {"total_assets", "total_capital", "net_income", "current_result", "ebt", "cash_flow_profit"}


@dataclass(frozen=True)
class Given:
    """What the user says of the files."""

    unit: int | None = None
    year: int | None = None
    end: date | None = None
    months: int | None = None


def with_options(readings: Sequence[Reading], given: Given, *, overrule: bool = True) -> list[Reading]:
    """An option is for the files that leave it open. If none does, it overrules what they say, with a warning."""
    open_points = {point for reading in readings for point in reading.open_points}
    end = given.end or (date(given.year, 12, 31) if given.year else None)
    found = [reading.told(given.unit, end, given.months) for reading in readings]
    if not overrule:
        return found
    if given.unit and "unit" not in open_points:
        found = [
            _overruled(
                each,
                "--unit",
                [replace(c, part=replace(c.part, unit=given.unit)) if c.part.is_money else c for c in each.columns],
            )
            for each in found
        ]
    latest = max((column.end for reading in found for column in reading.columns if column.end), default=None)
    if latest and end and "year" not in open_points:
        moved = given.end or add_years(latest, end.year - latest.year)
        option = "--end" if given.end else "--year"
        found = [_overruled(each, option, [_moved(c, latest, moved) for c in each.columns]) for each in found]
        found, latest = [each.told(months=given.months) for each in found], moved
    if given.months and "months" not in open_points:
        found = [
            _overruled(each, "--months", [c.lasting(given.months) if c.end == latest else c for c in each.columns])
            for each in found
        ]
    return found


def checked_against(today: date, reading: Reading) -> Reading:
    """Books cannot hold a period that has not ended, so "2026" on them means only as far as they have been kept."""
    reading = replace(reading, bank=tuple(_until(today, each) for each in reading.bank))
    latest = max((column.end for column in reading.columns if column.end), default=today)
    if latest <= today:
        return reading
    if any(figure.how != "accounts" for column in reading.columns for figure in column.part.figures.values()):
        return replace(reading, problems=tuple(distinct([*reading.problems, Problem("period_not_over", latest)])))
    columns = tuple(
        replace(each, end=None, is_stated=False) if each.end == latest else each for each in reading.columns
    )
    problems = (
        *(replace(each, period=None) for each in reading.problems),
        Problem("books_not_over", None, {"year": str(latest.year)}),
    )
    return replace(reading, columns=columns, problems=problems, likely_months=12)


def _until(today: date, statement: BankStatement) -> BankStatement:
    """An export that was asked for to the month's end holds nothing past today."""
    last = max(today, statement.start, *(each.day for each in statement.movements[-1:]))
    return replace(statement, end=min(statement.end, last))


def _moved(column: Column, latest: date, new_end: date) -> Column:
    def shifted(day: date) -> date:
        return new_end if day == latest else add_years(day, new_end.year - latest.year) if day > date.min else day

    if column.end is None or latest == new_end:
        return column
    is_other_day = column.end == latest and (new_end.month, new_end.day) != (latest.month, latest.day)
    part = replace(column.part, filed=shifted(column.part.filed))
    return replace(column, end=shifted(column.end), part=part, months=None if is_other_day else column.months)


def _overruled(reading: Reading, option: str, columns: Sequence[Column]) -> Reading:
    pairs = zip(reading.columns, columns, strict=True)
    differs = any(
        (old.part.unit, old.end) != (new.part.unit, new.end) or (old.is_stated and old.months != new.months)
        for old, new in pairs
    )
    notice = [Problem("option_overrules", None, {"source": reading.source, "name": option})] if differs else []
    answered = {"--unit": "unit_assumed", "--months": "year_to_date"}.get(option)
    return replace(
        reading, columns=tuple(columns), problems=(*(p for p in reading.problems if p.code != answered), *notice)
    )


def to_statement(reading: Reading) -> Statement:
    if reading.unsaid in ("unit", "year"):
        conflict = reading.conflict
        raise Refusal(
            conflict.code if conflict else f"{reading.unsaid}_missing",
            source=reading.source,
            **(conflict.details if conflict else {}),
        )
    problems = []
    if reading.unsaid == "months":
        problems.append(Problem("length_assumed", None, {"source": reading.source, "months": reading.likely_months}))
        reading = replace(
            reading, columns=tuple(replace(c, months=c.months or reading.likely_months) for c in reading.columns)
        )
    statement = Statement(
        reading.name, reading.ico, reading.currency or "CZK", (), reading.problems, reading.is_personal
    )
    seen = set()
    for column in sorted(_with_prior_period_placed(reading.columns), key=lambda each: -len(each.part.figures)):
        assert column.end is not None
        period = Period(column.end, column.months or 12, {column.part.kind: column.part}, column.is_stated)
        merged = merge(statement, Statement(currency=statement.currency, periods=(period,)))
        if (slot := (column.end, column.part.kind, column.part.filed)) not in seen:
            statement = merged.statement
        elif merged.corrected:
            problems.append(Problem("table_repeated", column.end, {"source": reading.source}))
        seen.add(slot)
    return replace(statement, problems=(*statement.problems, *problems))


def _with_prior_period_placed(columns: Sequence[Column]) -> Iterator[Column]:
    """A "prior period" ends the day before the current one begins.

    Beside a part-year its flows may be of the same months or of a whole year, so they cannot be placed.
    """
    lengths = {
        c.end: c.months for c in sorted(columns, key=lambda each: (each.is_stated, each.has_flows)) if not c.years_back
    }
    for column in columns:
        months = lengths.get(column.part.filed)
        if column.years_back != 1 or months is None or months == 12:
            yield column
        elif not column.has_flows or months > 12:
            yield replace(column, end=opening_day(column.part.filed, months), months=12, is_stated=False)


def _linking_figures(reading: Reading) -> set[float]:
    return {f.value for c in reading.columns for row, f in c.part.figures.items() if row in _LINKING_ROWS and f.value}


def share_units(readings: Sequence[Reading]) -> list[Reading]:
    """Lend a unit to files that state none when a figure shows that they continue another file."""
    stating = [each for each in readings if each.columns and "unit" not in each.open_points]
    lenders = [next((o for o in stating if _linking_figures(o) & _linking_figures(each)), None) for each in readings]
    return [
        each.told(unit=lender.columns[0].part.unit) if lender and not each.conflict else each
        for each, lender in zip(readings, lenders, strict=True)
    ]


def share_a_figure(one: Statement, other: Statement) -> bool:
    """The same total or result on the same day, which two firms do not have by chance."""

    def marks(statement: Statement) -> set[tuple[date, float]]:
        parts = ((period.end, part) for period in statement.periods for part in period.parts.values())
        return {(end, part.amounts[row]) for end, part in parts for row in _LINKING_ROWS if part.amounts.get(row)}

    return not marks(one).isdisjoint(marks(other))


def one_firm(readings: Sequence[Reading], *, vouched_for: bool = False) -> Statement:
    """Merge files that are meant to be one firm's. With `vouched_for`, the user has said that they are."""
    readings = sorted((each for each in readings if each.columns), key=lambda each: not (each.name and each.ico))
    if not readings:
        raise Refusal("no_statements")
    firm, notices = to_statement(readings[0]), []
    for statement in map(to_statement, readings[1:]):
        names = {"first": firm.name or firm.ico, "second": statement.name or statement.ico}
        is_same = vouched_for or same_firm(firm, statement)
        if is_same is False:
            raise Refusal("different_firms", **names)
        if is_same is None and all(names.values()) and not share_a_figure(firm, statement):
            raise Refusal("firms_unmatched", **names)
        merged = merge(firm, statement)
        firm = replace(merged.statement, problems=(*merged.statement.problems, *merged.corrected))
    unnamed = [each.source for each in readings if not (each.name or each.ico)]
    if unnamed and len(readings) > 1 and not vouched_for:
        notices.append(Problem("firm_unnamed", None, {"source": ", ".join(unnamed)}))
    return replace(firm, problems=(*firm.problems, *notices))
