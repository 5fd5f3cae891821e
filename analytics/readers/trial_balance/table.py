"""A trial balance's rows as printed: accounts with their amounts, and the text around them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from analytics.problems import Refusal
from analytics.readers.conventions import decimal_mark_of
from analytics.readers.reading import Cell, Grid, cell_at, cell_text
from analytics.readers.trial_balance.blocks import Line, amounts_of_block
from analytics.readers.trial_balance.headings import (
    CLOSING,
    CREDIT,
    DEBIT,
    OPENING,
    TURNOVER,
    Headings,
    Slot,
    account_column,
    is_part_of_heading,
    read_headings,
    words_apart,
)
from analytics.text import fold, parse_number

_CODE = re.compile(r"(\d{1,9}+)(?:[ ./-](\d++(?:[./-]\d++)?))?(?:[x*.]*$|[ :] ?-? ?[^\W\d]|[./-]?[a-zA-Z]+\d*$)")
_TOTAL = re.compile(r"\b(celkem|soucet|mezisoucet|total|subtotal|trida|skupina|za su|suma)\b")
_RESULT = re.compile(
    r"\W*(?:celkovy |ucetni )?(zisk|ztrata|vysledek hosp|hospodarsky vysl|hv\b|vh\b|profit|net (?:profit|income"
    r"|result))"
)
_SECTIONS = {
    "aktiva": DEBIT,
    "naklady": DEBIT,
    "assets": DEBIT,
    "pasiva": CREDIT,
    "vynosy": CREDIT,
    "liabilities": CREDIT,
}
_MARKS = {"md": DEBIT, "m": DEBIT, "dr": DEBIT, "ma dati": DEBIT, "d": CREDIT, "dal": CREDIT, "cr": CREDIT, "c": CREDIT}
_ACCOUNT_TYPES = {"a": DEBIT, "n": DEBIT, "p": CREDIT, "v": CREDIT}
_MARKED_AMOUNT = re.compile(r"(.*\d) ?(md|m|dr|dal|d|cr)")
_TITLE_HEADING = re.compile(
    r"(?:ucetni )?(?:obdobi|rok|mesic)|(?:obdobi |datum )?(?:od|do)(?: data| dne)?|k datu|ke dni"
    r"|period|from|to|firma|ico?|ucetni jednotka"
)
_FEWEST_ACCOUNTS, _LAST_HEADING_LINE = 3, 40


@dataclass(frozen=True, eq=False)
class Account:
    code: str  # digits only
    name: str
    amounts: Mapping[Slot, float]  # one with a side mark is already signed, and its slot is in `marked`
    marked: frozenset[Slot] = frozenset()
    section: int = 0  # the side that its heading or its type gives it
    is_total: bool = False  # by its words
    may_lack_zero: bool = False  # a spreadsheet drops the leading zero of 022

    def padded(self) -> "Account":
        return replace(self, code=f"0{self.code}", may_lack_zero=False)


@dataclass
class Table:
    accounts: list[Account] = field(default_factory=list)
    slots: set[Slot] = field(default_factory=set)
    titles: list[Sequence[Cell]] = field(default_factory=list)  # headings and footers
    results: list[float] = field(default_factory=list)  # the amounts on rows that give the profit or loss
    blocks: dict[Account, list[Line]] = field(default_factory=dict)  # what stands under an account with no amounts


def read_table(grid: Grid) -> Table | None:
    """None when the grid is something else. Each page of a printout may have its own columns."""
    tops = [at for at, row in enumerate(grid.rows) if account_column(row) is not None and sum(c != "" for c in row) > 1]
    if not tops or tops[0] > _LAST_HEADING_LINE:
        return None
    if (
        sum(bool(row) and bool(re.match(r"\d{3}", cell_text(row[0]))) and len(row) > 2 for row in grid.rows[: tops[0]])
        > _FEWEST_ACCOUNTS
    ):
        return None  # accounts above the first heading would be lost
    table, section = Table(titles=list(grid.rows[: tops[0]])), 0
    for row in table.titles[-2:]:
        section = _section(row) or section
    for top, stop in zip(tops, [*tops[1:], len(grid.rows)], strict=True):
        first = top - (top > 0 and is_part_of_heading(grid.rows[top - 1]))
        below = next((at for at in range(top + 1, stop) if not is_part_of_heading(grid.rows[at])), stop)
        headings = read_headings(grid.rows[first:below], account_column(grid.rows[top]) or 0)
        table.titles += [
            [cell] for row in grid.rows[first:below] for cell in row if not re.search(r"(?i)po[cč]", cell_text(cell))
        ]
        table.titles += _title_columns(grid.rows[top], grid.rows[below:stop])
        if headings.amounts:
            section = _read_rows(table, grid.rows[below:stop], headings, section, grid.first_line + below)
    if (
        len(table.accounts) < _FEWEST_ACCOUNTS
        or sum(len(each.code) >= 3 for each in table.accounts) < len(table.accounts) / 4
    ):
        return None
    if len(table.blocks) == len(table.accounts) and 2 * sum(map(bool, table.blocks.values())) > len(table.blocks):
        table.accounts = [replace(each, amounts=amounts_of_block(each.code, own)) for each, own in table.blocks.items()]
        table.slots = set(table.accounts[0].amounts)
    table.accounts = list(_with_lost_zeros_marked(table.accounts))
    return table


def _title_columns(heading: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> list[Sequence[Cell]]:
    """Some programs give the period and the firm only in columns, the same on every row."""
    captions = [words_apart(cell_text(cell)) for cell in heading]
    columns = [at for at, caption in enumerate(captions) if _TITLE_HEADING.fullmatch(fold(caption))]
    values = {at: {cell_at(row, at) for row in rows if sum(cell != "" for cell in row) > 3} - {""} for at in columns}
    return [[captions[at], *found] for at, found in values.items() if len(found) == 1]


def _read_rows(table: Table, rows: Sequence[Sequence[Cell]], headings: Headings, section: int, first_line: int) -> int:
    """Returns the section that is open at the end."""
    codes = [_code(row, headings) for row in rows]
    coded = [row for row, code in zip(rows, codes, strict=True) if code]
    columns = {at: slot for at, slot in headings.amounts.items() if not _holds_only(coded, at, _MARKS)}
    priced = coded if any(cell_at(row, at) != "" for row in coded for at in columns) else rows
    mark = decimal_mark_of(cell_at(row, at) for row in priced for at in columns)
    columns = _with_true_closing(columns, coded, mark)
    mark_columns = _mark_columns(coded, sorted(columns))
    types = next((at for at in range(max(map(len, coded), default=0)) if _holds_only(coded, at, _ACCOUNT_TYPES)), None)
    table.slots |= set(columns.values())
    for line, (row, code) in enumerate(zip(rows, codes, strict=True), first_line):
        words = fold(" ".join(cell_text(cell) for at, cell in enumerate(row) if at not in columns and cell != ""))
        if not code:
            parsed = {at: parse_number(row[at], decimal_mark=mark) for at in columns if cell_at(row, at) != ""}
            numbers = list(filter(None, parsed.values()))
            table.results += numbers if _RESULT.match(words) else []
            table.titles += [row] if not numbers or re.search(r"\bico?\b", fold(" ".join(map(cell_text, row)))) else []
            section = _section(row) or section
            if numbers and table.accounts and table.accounts[-1] in table.blocks and not _RESULT.match(words):
                amounts = {columns[at]: value for at, value in parsed.items() if value is not None}
                table.blocks[table.accounts[-1]].append(Line(words, amounts, bool(_TOTAL.search(words))))
            continue
        amounts, marked = {}, set()
        for at, slot in columns.items():
            value, side = _amount(cell_at(row, at), mark, code, line)
            side = side or mark_columns.get(at, {}).get(id(row), 0)
            amounts[slot] = value * (side or 1) if not slot.side else value
            marked |= {slot} if side else set()
        own = _ACCOUNT_TYPES.get(fold(cell_text(cell_at(row, types)))) if types is not None else None
        is_number = isinstance(row[headings.account], float)
        table.accounts.append(
            Account(code, words, amounts, frozenset(marked), own or section, bool(_TOTAL.search(words)), is_number)
        )
        if all(cell_at(row, at) == "" for at in columns):
            table.blocks[table.accounts[-1]] = []
    return section


def _with_true_closing(columns: dict[int, Slot], rows: Sequence[Sequence[Cell]], mark: str) -> dict[int, Slot]:
    """A balance that the turnover carries to a later column is the opening one, whatever the headings seem to say."""
    places = {slot: at for at, slot in columns.items()}
    closing, debit, credit = (places.get(Slot(*each)) for each in ((CLOSING, 0), (TURNOVER, DEBIT), (TURNOVER, CREDIT)))
    if closing is None or debit is None or credit is None or closing > debit:
        return columns

    def difference(row: Sequence[Cell], one: int, other: int) -> float:
        first, second = (parse_number(cell_at(row, at), decimal_mark=mark) or 0.0 for at in (one, other))
        return abs(first - second)

    moved = [row for row in rows if difference(row, debit, credit)]
    for later in range(credit + 1, max(map(len, moved), default=0)):
        if 2 * sum(abs(difference(row, later, closing) - difference(row, debit, credit)) < 1 for row in moved) > len(
            moved
        ):
            return columns | {closing: Slot(OPENING, 0), later: Slot(CLOSING, 0)}
    return columns


def _code(row: Sequence[Cell], headings: Headings) -> str:
    """Empty for a row without one, and for a date or a page number in its place."""
    text = cell_text(cell_at(row, headings.account)).removeprefix("code:").strip("'=\" ")
    match = _CODE.match(text)
    if (
        not match
        or re.match(r"\d\d?\. ?\d\d?\. ?\d{4}|(?:19|20)\d\d-\d\d-", text)
        or sum(cell != "" for cell in row) < 2
    ):
        return ""
    analytic = re.sub(r"\D", "", match[2] or "")
    if headings.analytic is not None:
        analytic = re.sub(r"\D", "", cell_text(cell_at(row, headings.analytic)))
    return (match[1].zfill(3) if analytic else match[1]) + analytic


def _amount(cell: Cell, mark: str, code: str, line: int) -> tuple[float, int]:
    marked = _MARKED_AMOUNT.fullmatch(fold(cell)) if isinstance(cell, str) else None
    value = parse_number(marked[1] if marked else cell, decimal_mark=mark) if cell not in ("", "x", "X") else 0.0
    if value is None:
        raise Refusal("cell_unreadable", label=code, line=line, text=cell_text(cell)[:30])
    return value, _MARKS[marked[2]] if marked else 0


def _holds_only(rows: Sequence[Sequence[Cell]], column: int, words: Mapping[str, int]) -> bool:
    texts = {fold(cell_text(cell_at(row, column))) for row in rows} - {"", "-"}
    return bool(texts) and texts <= words.keys()


def _mark_columns(rows: Sequence[Sequence[Cell]], amounts: Sequence[int]) -> dict[int, dict[int, int]]:
    """For a column of amounts, each row's side as a column of marks next to it gives it. Rows are known by identity."""
    marks = [at for at in range(max(map(len, rows), default=0)) if _holds_only(rows, at, _MARKS)]
    step = -1 if all(at - 1 in amounts for at in marks) else 1
    found = {}
    for at in marks:
        texts = {id(row): fold(cell_text(cell_at(row, at))) for row in rows}
        sides = _MARKS | ({"d": DEBIT} if "c" in texts.values() else {})  # debit and credit, in English
        found[at + step] = {row: sides.get(text, 0) for row, text in texts.items()}
    return found


def _section(row: Sequence[Cell]) -> int:
    return _SECTIONS.get(re.sub(r"\W", "", fold(" ".join(map(cell_text, row)))), 0)


def _with_lost_zeros_marked(accounts: Sequence[Account]) -> Iterator[Account]:
    """A code that is a digit short lost its zero if it is a number, or if it stands before the other classes."""
    usual, is_early = Counter(len(each.code) for each in accounts if len(each.code) >= 3).most_common(1)[0][0], True
    for account in accounts:
        is_short = len(account.code) in (2, usual - 1 if usual > 4 else 2) and account.code[0] != "0"
        is_early = is_early and (is_short or account.code[0] == "0" or len(account.code) == 1)
        lost = is_short and (is_early or account.may_lack_zero)
        yield account.padded() if lost and len(account.code) > 2 else replace(account, may_lack_zero=lost)


def has_closing(table: Table) -> bool:
    return any(slot.stage == CLOSING for slot in table.slots)
