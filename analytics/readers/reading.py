"""What a file held, and how it becomes a statement once its unit and year are known."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from analytics.cash.movements import BankStatement
from analytics.invoices.invoice import Document, Invoice
from analytics.problems import Problem, Refusal
from analytics.readers.limits import LONGEST_CELL
from analytics.statements.layouts import CASH_FLOW, INCOME
from analytics.statements.model import Part
from analytics.text import add_years, storable

Cell = str | float
Progress = Callable[[int, int], None]
_CONFLICTS = {"unit": ("unit_conflict",), "year": ("period_conflict", "books_not_over")}


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", storable(self.name))


@dataclass(frozen=True)
class Grid:
    """A sheet, a text table or a table on a page."""

    rows: Sequence[Sequence[Cell]]
    page: str = ""
    first_line: int = 1
    paged: bool = False
    scanned: bool = False
    problems: tuple[Problem, ...] = ()  # met while cutting it into cells
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()  # by position
    shown_scale: int = 1  # its number format shows the cells divided by this
    currencies: Mapping[tuple[int, int], str] = field(default_factory=dict)  # foreign ones that number formats show

    def __post_init__(self) -> None:
        rows = [[cell[:LONGEST_CELL] if isinstance(cell, str) else cell for cell in row] for row in self.rows]
        object.__setattr__(self, "rows", rows)


@dataclass(frozen=True)
class Column:
    """A part whose unit (0), date or length (None) the file may have left unsaid."""

    part: Part
    end: date | None
    months: float | None = 12
    years_back: int = 0  # of a "prior period", which its heading does not date
    is_stated: bool = False  # the length is the file's or the user's word, and no assumption

    @property
    def has_flows(self) -> bool:
        return self.part.kind in (INCOME, CASH_FLOW)

    def lasting(self, months: float) -> "Column":
        return replace(self, months=months, is_stated=not self.years_back)


@dataclass(frozen=True)
class Reading:
    source: str
    columns: tuple[Column, ...] = ()
    name: str | None = None
    ico: str | None = None
    currency: str | None = None
    problems: tuple[Problem, ...] = ()
    invoices: tuple[Invoice, ...] = ()
    benchmarks: dict[str, float] = field(default_factory=dict)  # sector values under the user's own labels
    notes: tuple[Problem, ...] = ()  # how the file was read, where nothing is in doubt
    likely_months: float = 12  # for a length left unsaid, where no one can be asked
    bills: tuple[Invoice, ...] = ()  # received invoices, each with its supplier in the customer's place
    documents: tuple[Document, ...] = ()
    bank: tuple[BankStatement, ...] = ()
    is_personal: bool = False  # a sole trader's

    @property
    def has_lists(self) -> bool:
        """Whether it adds to a firm something other than statements."""
        return bool(self.invoices or self.benchmarks or self.bills or self.documents or self.bank)

    @property
    def open_points(self) -> list[str]:
        """What the file leaves unsaid, in the order of asking."""
        points = {
            "unit": any(column.part.unit == 0 for column in self.columns),
            "year": any(column.end is None for column in self.columns),
            "months": any(c.months is None and (c.has_flows or c.years_back) for c in self.columns),
        }
        return [point for point, is_open in points.items() if is_open]

    @property
    def unsaid(self) -> str | None:
        return next(iter(self.open_points), None)

    @property
    def conflict(self) -> Problem | None:
        """The contradiction that leaves the first point open, if the file is not merely silent on it."""
        return next((each for each in self.problems if each.code in _CONFLICTS.get(self.unsaid or "", ())), None)

    def told(self, unit: int | None = None, end: date | None = None, months: float | None = None) -> "Reading":
        """Fill in what the file left unsaid; what it did say stays."""
        columns = []
        for column in self.columns:
            if unit and not column.part.unit:
                column = replace(column, part=replace(column.part, unit=unit))
            if end and column.end is None:
                length = 12 if (end.month, end.day) == (12, 31) and not months else None
                part = replace(column.part, filed=end)
                column = replace(column, end=add_years(end, -column.years_back), months=length, part=part)
            columns.append(column.lasting(months) if months and column.months is None else column)
        settled = {code for point, answer in (("unit", unit), ("year", end)) if answer for code in _CONFLICTS[point]}
        return replace(self, columns=tuple(columns), problems=tuple(p for p in self.problems if p.code not in settled))


@dataclass(frozen=True)
class Batch:
    """The files of one upload: those that were read, and why each of the others was not."""

    readings: tuple[Reading, ...] = ()
    refusals: tuple[tuple[str, Refusal], ...] = ()


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def cell_at(row: Sequence[Cell], column: int) -> Cell:
    """A row may end before its table's last column."""
    return row[column] if column < len(row) else ""


def row_texts(row: Sequence[Cell]) -> list[str]:
    """Each cell, and the whole line, as a fact may stand in one cell or run over several."""
    cells = [cell_text(cell) for cell in row if cell != ""]
    return [*cells, " ".join(cells)] if len(cells) > 1 else cells
