"""A bank's export as a table, in CSV or a workbook."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, partial
from typing import NamedTuple

from analytics.cash.movements import BankStatement, Movement
from analytics.cash.parties import account_number, fingerprint, movement
from analytics.problems import Refusal
from analytics.readers.bank.captions import Captions, read_captions
from analytics.readers.bank.headings import DAYS, Columns, Row, heads_movements, read_columns, whole_heading
from analytics.readers.bank.statements import bank_reading, hellers, statement
from analytics.readers.conventions import date_of, decimal_mark_of, is_month_first
from analytics.readers.invoice_lists.currencies import currency_named, money_in
from analytics.readers.limits import require_within
from analytics.readers.reading import Cell, Grid, Reading, cell_at, cell_text
from analytics.text import fold

LAST_HEADING_LINE = 60
_AMOUNTS = ("total", "amount", "debit", "credit", "fee", "balance")
_NOT_BOOKED = re.compile(
    r"^(?:ne|no|false)$|pending|declin|revert|fail|cancel|reject|ceka|blok|nezauct|zamit|zrusen|neproveden|odmit|autoriz"
)
_OUT = re.compile(r"(?:odchozi|debet|debit|vydaj|na vrub|outgoing)\b.*|d|db|dr|dbit|out|v|-")
_IN = re.compile(r"(?:prichozi|kredit|credit|prijem|ve prospech|incoming)\b.*|k|c|cr|crdt|in|p|\+")
_HOLDS = re.compile(r"\bholds?\b|pending|blokac|nezauct|cekajic")  # a sheet of payments that are not booked
_SUMMARY = re.compile(r"celk|soucet|total|zustatek|balance|stav\b|obrat|suma|pocet")
_SAMPLE = 2000  # rows that settle a column's conventions
_QUIET_DAYS = 5  # without a movement, as over a holiday


class _Entry(NamedTuple):
    movement: Movement
    fee: int
    balance: int | None
    row: Row


@dataclass(frozen=True)
class _Layout:
    columns: Columns
    mark: str
    direction: int | None  # its column, where the amounts have no sign
    out: frozenset[str] = frozenset()  # that column's words for money out

    def cell(self, row: Row, *meanings: str) -> Cell:
        filled = (row[at] for each in meanings for at in self.columns[each] if at < len(row) and row[at] != "")
        return next(filled, "")

    def text(self, row: Row, meaning: str) -> str:
        return cell_text(self.cell(row, meaning))

    def money(self, row: Row, meaning: str) -> int | None:
        """Only the likeliest column counts, as another may be in another currency."""
        at = next(iter(self.columns[meaning]), len(row))
        if at >= len(row) or row[at] == "":
            return None
        if (value := money_in(row[at], self.mark)[0]) is None:
            raise ValueError(row[at])
        return hellers(value)

    def amount(self, row: Row) -> int | None:
        if signed := next((each for each in ("total", "amount") if self.columns[each]), None):
            amount = self.money(row, signed)
            is_out = self.direction is not None and fold(cell_text(row[self.direction])) in self.out
            return -amount if amount and is_out else amount
        debit, credit = self.money(row, "debit"), self.money(row, "credit")
        return None if debit is None and credit is None else (credit or 0) - abs(debit or 0)


def heading_line(rows: Sequence[Row]) -> int | None:
    return next((at for at, row in enumerate(rows[:LAST_HEADING_LINE]) if heads_movements(row)), None)


def read_bank_table(grid: Grid, source: str, cover: Sequence[Row] = ()) -> Reading | None:
    """None when the grid is something else. `cover` holds the rows of the workbook's title sheets."""
    if grid.paged or _HOLDS.search(fold(grid.page)) or (top := heading_line(grid.rows)) is None:
        return None
    heading, height = whole_heading(grid.rows[top : top + 2])
    below = grid.rows[top + height :]
    require_within("movements", len(below) - LAST_HEADING_LINE)
    layout, month_first = _layout(heading, below)
    day_of = cache(partial(date_of, month_first=month_first))
    groups: dict[tuple[str, str, str], list[_Entry]] = defaultdict(list)
    footers: list[Row] = []
    last_footer = 0
    for line, row in enumerate(below, grid.first_line + top + height):
        filled, day = sum(cell != "" for cell in row), day_of(layout.cell(row, *DAYS))
        is_note = filled <= 1 + (last_footer == line - 1) and not re.match(r"\d", cell_text(cell_at(row, 0)))
        try:
            if row == heading or is_note or (filled <= 4 and _is_caption(row, day)):
                footers.append(row)
                last_footer = line
            elif not groups and layout.amount(row) is None and layout.money(row, "balance") is not None:
                continue  # the balance brought forward, which the next row implies
            elif entry := _entry(layout, row, day):
                currency = currency_named(fold(layout.text(row, "currency"))) or layout.text(row, "currency")
                groups[layout.text(row, "own"), currency, layout.text(row, "number")].append(entry)
        except (ValueError, IndexError):
            raise Refusal("bank_row_unreadable", line=line) from None
    captions = read_captions([*grid.rows[:top], [], *footers], layout.mark)
    amounts = [cell_text(row[at]) for row in (heading, *below[:1]) for at in layout.columns["amount"] if at < len(row)]
    captions.currency = captions.currency or currency_named(fold(" ".join(amounts)))
    is_fee_extra = any("uctu" in fold(cell_text(heading[at])) for at in layout.columns["fee"])
    if len(groups) > 1:  # the captions' balances are of one of them, or of all
        captions.opening = captions.closing = None
    found = [_statement(layout, captions, key, entries, is_fee_extra=is_fee_extra) for key, entries in groups.items()]
    if len(found) == 1 and found[0].closing is None:
        found = [_with_balance_nearby(found[0], captions, read_captions(cover, layout.mark))]
    return bank_reading(source, found)


def _with_balance_nearby(read: BankStatement, captions: Captions, cover: Captions) -> BankStatement:
    """A title sheet's balances count if the movements join them, and a plain "balance" if it is not of a later day."""
    covered = replace(read, opening=cover.opening, closing=cover.closing, is_checked=True)
    if cover.opening is not None and cover.closing is not None and not covered.discrepancy:
        return replace(covered, account=read.account or account_number(cover.account).number)
    # An export of a chosen period may show the balance of the day on which it was made.
    day, latest = captions.current_day, 1 if len(captions.days) == 2 else _QUIET_DAYS
    if captions.current is None or (day and not 0 <= (day - read.end).days <= latest):
        return read
    opening = captions.current - sum(each.hellers for each in read.movements)
    return replace(read, opening=opening, closing=captions.current, is_balance_assumed=day != read.end)


def _layout(heading: Row, below: Sequence[Row]) -> tuple[_Layout, bool]:
    full = [row for row in below if 2 * sum(cell != "" for cell in row) > min(8, sum(cell != "" for cell in heading))]
    columns = read_columns(heading, full := [row for row in full if row != heading])

    def cells(meanings: Sequence[str], rows: Sequence[Row]) -> list[Cell]:
        return [row[at] for each in meanings for at in columns[each][:1] for row in rows if at < len(row)]

    def words_for_out(at: int) -> frozenset[str]:
        """Empty for a column that gives no direction. "D" is a debit, except beside "MD"."""
        words = {fold(cell_text(cell_at(row, at))) for row in full} - {""}
        if "md" in words and words <= {"md", "d", "dal"}:
            return frozenset({"md"})
        is_direction = all(_OUT.fullmatch(each) or _IN.fullmatch(each) for each in words)
        return frozenset(filter(_OUT.fullmatch, words) if is_direction else ())

    is_signed = any(re.match("[-−–(]", cell_text(cell)) for cell in cells(["amount"], full))
    direction = None if is_signed else next(filter(words_for_out, range(len(heading))), None)
    out = frozenset() if direction is None else words_for_out(direction)
    mark = decimal_mark_of(cells(_AMOUNTS, full[:_SAMPLE]))
    return _Layout(columns, mark, direction, out), bool(is_month_first(set(cells(DAYS, full))))


def _is_caption(row: Row, day: date | None) -> bool:
    text = fold(" ".join(map(cell_text, row)))
    if day:
        return bool(re.search(r"(?:pocatecni|konecny|opening|closing) (?:zustatek|stav|balance)|zustatek na", text))
    return bool(_SUMMARY.search(text)) or not any(cell != "" and money_in(cell)[0] is not None for cell in row)


def _entry(layout: _Layout, row: Row, day: date | None) -> _Entry | None:
    """None for a payment that is not booked."""
    is_waiting = layout.columns["booked"] and not re.search(r"\d", layout.text(row, "booked"))
    if _NOT_BOOKED.search(fold(layout.text(row, "state"))) or (
        is_waiting and (day or layout.cell(row, "booked") == "")
    ):
        return None
    if day is None and _SUMMARY.match(fold(cell_text(next(cell for cell in row if cell != "")))):
        return None
    if day is None or (amount := layout.amount(row)) is None:
        raise ValueError(row)
    account, message = (
        layout.text(row, "other"),
        " ".join(cell_text(row[at]) for at in layout.columns["message"] if at < len(row)),
    )
    prefix, written = layout.text(row, "prefix"), re.search(r"\bVS[:/ ]*(\d+)", message)
    made = movement(
        day,
        amount,
        account=f"{prefix}-{account}" if prefix and account else account,
        bank=layout.text(row, "bank"),
        name=layout.text(row, "name"),
        symbol=layout.text(row, "symbol") or (written[1] if written else ""),
        constant=layout.text(row, "constant"),
        message=message,
    )
    fee = 0 if layout.columns["total"] else -abs(layout.money(row, "fee") or 0)
    return _Entry(made, fee, layout.money(row, "balance"), row)


def _statement(
    layout: _Layout, captions: Captions, key: tuple[str, str, str], entries: Sequence[_Entry], *, is_fee_extra: bool
) -> BankStatement:
    """Whether a fee in its own column is inside the amount is settled by the balances, where there are any."""
    account, currency, _ = key

    def read(*, with_fees: bool) -> BankStatement:
        fees = [Movement(each.movement.day, each.fee, fingerprint("fee")) for each in entries if with_fees and each.fee]
        running = _running_balances(entries, with_fees=with_fees)
        stated = (layout.money(entries[0].row, "opening"), layout.money(entries[0].row, "closing"))
        opening, closing = (
            next((each for each in known if each is not None), None)
            for known in zip(stated, (captions.opening, captions.closing), running, strict=True)
        )
        movements = [*(each.movement for each in entries), *fees]
        days = captions.days if len(captions.days) == 2 else []
        named = currency or captions.currency
        return statement(account or captions.account, named, days, movements, (opening, closing), len(fees))

    likelier = read(with_fees=is_fee_extra)
    if likelier.discrepancy and not (other := read(with_fees=not is_fee_extra)).discrepancy:
        return other
    return likelier


def _running_balances(entries: Sequence[_Entry], *, with_fees: bool) -> tuple[int | None, int | None]:
    """The opening is the one balance that no row ends on, and the closing the one that no row starts from."""
    steps = [(e.balance - e.movement.hellers - e.fee * with_fees, e.balance) for e in entries if e.balance is not None]
    if not steps:
        return None, None
    before, after = Counter(start for start, _ in steps), Counter(end for _, end in steps)
    if len(steps) == len(entries) and (before - after).total() == 1:
        return next(iter(before - after)), next(iter(after - before))
    step = -1 if entries[0].movement.day > entries[-1].movement.day else 1
    first, last = entries[::step][0], entries[::step][-1]
    steps = steps[::step]
    return None if first.balance is None else steps[0][0], last.balance
