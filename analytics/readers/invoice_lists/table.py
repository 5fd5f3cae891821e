"""A table of invoices: its headings, the conventions of its columns, its groups and its totals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from analytics.problems import Problem
from analytics.readers.conventions import date_of, is_month_first
from analytics.readers.evidence.unit import currency_in, unit_in
from analytics.readers.invoice_lists.amounts import Row, amount_columns
from analytics.readers.invoice_lists.currencies import HOME, money_in, rates_in, with_currencies_written
from analytics.readers.invoice_lists.headings import (
    AGED,
    AMOUNTS,
    LAST_HEADING_LINE,
    Heading,
    heads_invoices,
    read_headings,
)
from analytics.readers.invoice_lists.rows import Layout, read_row
from analytics.readers.invoice_lists.standing import CREDIT_NOTE, NO_RECEIVABLE, PAID, word_for
from analytics.readers.invoice_lists.tally import Tally
from analytics.readers.reading import Grid, Reading, cell_text, row_texts
from analytics.text import LEGAL_FORM, clean_name, fold

_TOTAL = re.compile(
    r"(?i)\b(?:celkem|celkov[yý] sou[cč]et|(?:mezi)?sou[cč]et|(?:sub|grand )?total|suma)\b(?: za| for)?:?"
)
_SECTION = re.compile(
    r"(?:(?:seznam|prehled|kniha|soupis|saldo|list of) )?(?:\w+ )?(?:\w+ )?(?:faktur\w*|invoices|dobropis\w*"
    r"|zavazk\w+|pohledav\w+|proform\w+|doklad\w+)\b"
    r"|(?:uhrazene|zaplacene|neuhrazene|prijate|vydane|zalohove|stornovane|storna|koncepty|paid|unpaid)(?: 20\d\d)?$"
)
# Page furniture, and the second line of a heading that names a customer.
_NO_CUSTOMER = re.compile(r"(?i:\b(?:stran\w+|page):? \d|^tisk|^vyti[sš]t|^d?i[cč]o?\b)|^(?:s\. ?r\. ?o|a\. ?s|spol)\.")
_OF_A_CUSTOMER = rf"{LEGAL_FORM}|\bico?\W+\d|, ico?$"
_CUSTOMER_CAPTION = re.compile(r"(?i)^(?:odb[eě]ratel|z[aá]kazn[ií]k|firma|partner|customer|client) ?:\s*")
_AMOUNT_BASES = (("open",), ("payable", "paid"), ("total", "paid"), ("net", "vat", "paid"))
_USED = ("number", "customer", "name", "due", "term", "status", "type", "paid_flag", "paid_on", "currency", "rate")


def is_total_line(text: str) -> bool:
    return bool(_TOTAL.search(text))


def read_invoice_table(grid: Grid, source: str) -> Reading | None:
    """None when the grid is something else. A sheet or a printout may hold several tables."""
    grid = with_currencies_written(grid)
    tables = list(_headed_stretches(grid))
    if not tables or tables[0][0] > LAST_HEADING_LINE:
        return None
    titles = [
        *([] if grid.paged else [grid.page]),
        *(text for row in grid.rows[: tables[0][0]] for text in row_texts(row)),
    ]
    footers = [
        text for row in grid.rows[tables[0][0] :] if sum(cell != "" for cell in row) <= 3 for text in row_texts(row)
    ]
    stops = [top for top, _, _ in tables[1:]] + [len(grid.rows)]
    walk = _Walk(Tally(problems=list(grid.problems)), next(filter(None, map(_section, reversed(titles))), None))
    is_list = False
    for (_, first, texts), stop in zip(tables, stops, strict=True):
        # Tables with the same headings are one, so their columns' conventions are decided together.
        alike = [
            row for (_, a, other), b in zip(tables, stops, strict=True) if other == texts for row in grid.rows[a:b]
        ]
        layout = _layout(walk.tally, read_headings(texts, alike), alike, titles, footers)
        layout = replace(layout, unit=max(1, layout.unit // grid.shown_scale))
        is_list = is_list or any(layout.due(layout.cells(row)) for row in alike)
        for at in range(first, stop):
            walk.step(
                layout, grid.rows[at], grid.first_line + at, is_hidden=at in grid.hidden_rows, is_printed=grid.paged
            )
    if not is_list:
        return None
    if unnamed := [each.number for each in walk.tally.invoices if each.is_open and each.customer == "?"]:
        walk.tally.named["invoices_without_customer"] += unnamed
    if grid.scanned:
        walk.tally.problems.append(Problem("scanned_invoices"))
    return walk.tally.reading(source)


def _headed_stretches(grid: Grid) -> Iterator[tuple[int, int, list[str]]]:
    """Where each heading starts, where its rows start, and its texts. A heading may run over two lines."""
    skip_to = 0
    for at, row in enumerate(grid.rows):
        if at < skip_to or not _is_all_words(row):
            continue
        below = grid.rows[at + 1] if at + 1 < len(grid.rows) and _is_all_words(grid.rows[at + 1]) else []
        joined = [
            " ".join(cell_text(each[c]) for each in (row, below) if c < len(each)).strip()
            for c in range(max(len(row), len(below)))
        ]
        is_second_line = bool(below) and not any(re.search(_OF_A_CUSTOMER, fold(cell_text(cell))) for cell in below)
        if (
            is_second_line
            and not (heads_invoices(below) and not heads_invoices(row) and _has_captions(row))
            and heads_invoices(joined)
        ):
            yield at, (skip_to := at + 2), joined
        elif heads_invoices(row):
            yield at, (skip_to := at + 1), list(map(cell_text, row))


def _is_all_words(row: Row) -> bool:
    filled = [cell for cell in row if cell != ""]
    return len(filled) > 1 and not any(isinstance(cell, float) or date_of(cell) or money_in(cell)[0] for cell in filled)


def _has_captions(row: Row) -> bool:
    return row[0] != "" and (sum(cell != "" for cell in row) < 3 or any(":" in cell_text(cell) for cell in row))


def _layout(
    tally: Tally, headings: list[Heading], rows: Sequence[Row], titles: Sequence[str], footers: Sequence[str]
) -> Layout:
    dated = [each.column for each in headings if each.meaning in ("due", "issued", "paid_on")]
    entries = [row for row in rows if any(at < len(row) and date_of(row[at]) for at in dated)]
    amounts = amount_columns(headings, entries)
    month_first = is_month_first(row[at] for row in entries for at in dated if at < len(row))
    answers = [Problem("column_unknown", None, {"column": each.text}) for each in headings if each.meaning == "answer"]
    shows_payments = any(each.meaning in ("open", "paid", "paid_flag", "paid_on", "status") for each in headings)
    problems = [*amounts.problems, *([] if shows_payments else answers)]
    if month_first is None:
        month_first = _month_first_by_terms(headings, entries)
        problems += [Problem("date_order_assumed")] if month_first is None else []
    note = Problem("invoice_columns", None, {"columns": _used_columns(headings, amounts.headings)})
    tally.problems += [each for each in problems if each not in tally.problems]
    tally.notes += [note] if note not in tally.notes else []
    captions = [text for text in titles if not re.search(r"(?i)kur[zs]|rate", text)]
    unit = unit_in([*captions, *(each.text for each in amounts.headings)]) or 1
    return Layout(
        headings, amounts, bool(month_first), currency_in(captions) or HOME, unit, rates_in([*titles, *footers])
    )


def _used_columns(headings: Sequence[Heading], amounts: Sequence[Heading]) -> str:
    meanings = {each.meaning for each in amounts}
    basis = next((each for each in _AMOUNT_BASES if each[0] in meanings), ())
    first = {(each.meaning, each.currency): each for each in reversed([*amounts, *headings])}
    used = {
        each.column: each.text
        for each in (*headings, *amounts)
        if each is first[each.meaning, each.currency] and each.meaning in (*_USED, *basis)
    }
    used |= {each.column: each.text for each in amounts if replace(each, meaning=AGED) in headings}
    return ", ".join(f"„{used[column]}“" for column in sorted(used))


def _month_first_by_terms(headings: Sequence[Heading], rows: Sequence[Row]) -> bool | None:
    """Under the wrong order some invoice falls due before it was issued. Czech headings mean Czech dates."""
    columns = {each.meaning: each for each in reversed(headings)}
    if "issued" in columns and "due" in columns:
        pairs = [
            (row[columns["issued"].column], row[columns["due"].column])
            for row in rows
            if len(row) > max(columns["issued"].column, columns["due"].column)
        ]
        possible = [
            order
            for order in (False, True)
            if all(
                a <= b
                for issued, due in pairs
                if (a := date_of(issued, month_first=order)) and (b := date_of(due, month_first=order))
            )
        ]
        if len(possible) == 1:
            return possible[0]
    is_czech = "due" in columns and "splat" in fold(columns["due"].text)
    is_mixed = any(re.match(r"\d\d?/(?:1[3-9]|[23]\d)/", cell_text(cell)) for row in rows for cell in row)
    return False if is_czech and not is_mixed else None


def _section(text: str) -> str | None:
    """What a title or a line between the rows says of the rows below. "invoice" ends a section of another sort."""
    plain = fold(text).strip(" :-")
    if not _SECTION.match(plain) or re.search(
        rf"{LEGAL_FORM}| a |vcetne|vc\.|\bbez\b", plain.split(",")[0].split(" - ")[0]
    ):
        return None
    word = "received" if re.search(r"prijatych|doslych|zavazk|payables", plain) else word_for(plain)
    return word if word in (*NO_RECEIVABLE, CREDIT_NOTE, PAID) else "invoice"


class _Walk:
    """Going down the rows, with what the lines above have said: the section, the customer, and the running sums."""

    def __init__(self, tally: Tally, section: str | None) -> None:
        self.tally, self.section, self.customer = tally, section, ""
        self.group_start, self.is_headed = 0, False
        self.printed: list[tuple[Row, Layout]] = []
        self.subtotalled = 0
        self.last_entry: tuple[int, int] | None = None  # where its invoices begin, if it named its own customer
        self.last_line = 0

    def step(self, layout: Layout, row: Row, line: int, *, is_hidden: bool, is_printed: bool) -> None:
        cells = layout.cells(row)
        words = " ".join(cell for cell in row if isinstance(cell, str) and cell and money_in(cell)[0] is None)
        has_amount = any(money_in(cells[meaning])[0] is not None for meaning in AMOUNTS if meaning in cells)
        has_number = bool(re.search(r"\d", cell_text(cells.get("number", cells.get("symbol", "")))))
        self.last_entry = self.last_entry if self.last_line == line - 1 else None
        has_figure = any(cell != "" and money_in(cell)[0] is not None for cell in row)
        if (
            layout.due(cells) is None
            and is_total_line(words)
            and (has_figure or not re.search(LEGAL_FORM, fold(words)))
        ):
            self._close_group(layout, row, words, is_printed=is_printed)
        elif layout.due(cells) or (has_amount and (has_number or "due" in cells or "issued" in cells)):
            self._read_entry(layout, row, line, is_hidden=is_hidden)
        elif words and (section := _section(words)):
            self.section = section
        elif has_amount and not self._heads_groups(layout):
            if words:
                self.tally.named["invoices_skipped"].append(str(line))
        elif is_printed and self.last_entry and cells.keys() == {"customer"} and words == cells["customer"]:
            self._continue_name(words)
        elif words and not _NO_CUSTOMER.search(words):
            self.is_headed |= not self.printed and bool(re.search(_OF_A_CUSTOMER, fold(words)))
            first = next(cell for cell in row if isinstance(cell, str) and cell and money_in(cell)[0] is None)
            # In print, a long name runs on into the next columns.
            self.customer = _customer_in(words if is_printed and re.search(r"\bI[CČ]O?\b", words) else first, words)

    def _continue_name(self, words: str) -> None:
        """A name that was too long for its column goes on under it."""
        self.customer, self.last_line = clean_name(f"{self.customer} {words}"), self.last_line + 1
        for listed, start in zip(
            (self.tally.invoices, self.tally.received.invoices), self.last_entry or (), strict=True
        ):
            listed[start:] = [replace(each, customer=self.customer) for each in listed[start:]]

    def _heads_groups(self, layout: Layout) -> bool:
        """Whether a name with an amount and nothing else heads its invoices, rather than being one without a date."""
        return not any("customer" in layout.cells(row) or "name" in layout.cells(row) for row, _ in self.printed[-3:])

    def _read_entry(self, layout: Layout, row: Row, line: int, *, is_hidden: bool) -> None:
        row = layout.with_number_apart(row)
        cells, meanings = layout.cells(row), {each.meaning for each in layout.headings}
        own = clean_name(cell_text(cells.get("customer") or cells.get("name") or ""))
        # Under a customer's own line, a column that is headed "Customer / text" or "Name" describes the invoice.
        own = "" if self.is_headed and not layout.names_only_customers else own
        self.customer = self.customer if own in ("", '"', "dtto", "-//-", "-||-") else own
        self.printed.append((row, layout))
        self.last_entry = (len(self.tally.invoices), len(self.tally.received.invoices)) if own else None
        self.last_line = line
        if is_hidden:
            self.tally.named["invoices_hidden"].append(cell_text(cells.get("number", str(line))))
            return
        is_received = "supplier" in meanings and not meanings & {"customer", "name"}
        read_row(
            self.tally,
            layout,
            row,
            line=line,
            customer=self.customer or "?",
            section="received" if is_received else self.section,
        )

    def _close_group(self, layout: Layout, row: Row, words: str, *, is_printed: bool) -> None:
        """Some reports name a customer only in the total under their invoices."""
        name, group = clean_name(_TOTAL.sub("", words).strip(" :-")), self.tally.invoices[self.group_start :]
        if (
            len(name) > 3
            and all(each.customer == "?" for each in group)
            and not re.search(
                r"(?i)k[cč]$|czk|eur|splat|uhra|úhra|pohled|faktur|odb[eě]rat|z[aá]kazn|sestav|firmu|customer", name
            )
        ):
            self.tally.invoices[self.group_start :] = [replace(each, customer=name) for each in group]
        if is_printed and not self._is_a_sum_of_rows(layout, row):
            self.tally.problems += (
                [] if Problem("invoice_total_differs") in self.tally.problems else [Problem("invoice_total_differs")]
            )
        self.group_start, self.customer, self.subtotalled = len(self.tally.invoices), "", len(self.printed)

    def _is_a_sum_of_rows(self, layout: Layout, total: Row) -> bool:
        """A page is cut into cells by position, so its own totals must confirm that no row was lost."""
        printed = [abs(value) for cell in total if cell != "" and (value := money_in(cell)[0])]
        open_now = [each for each in self.tally.invoices if each.is_open]
        sums = {sum((each.amount for each in open_now), Decimal(0))}
        for rows in (self.printed, self.printed[self.subtotalled :]):
            for meaning in AMOUNTS:
                values = (money_in(own.cells(row).get(meaning, ""))[0] for row, own in rows)
                sums.add(sum(filter(None, values), Decimal(0)))
        is_of_a_part = re.search(r"(?i)splat|overdue|eur|usd", " ".join(map(cell_text, total)))
        return (
            not printed or bool(is_of_a_part) or any(abs(abs(each) - value) <= 1 for each in sums for value in printed)
        )


def _customer_in(first_cell: str, line: str) -> str:
    name = _CUSTOMER_CAPTION.sub("", first_cell) or _CUSTOMER_CAPTION.sub("", line)
    return clean_name(re.sub(r"[ ,(]+I[CČ]O?\b.*", "", name).rstrip(" ,"))
