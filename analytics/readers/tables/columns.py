"""Which columns of a table hold which period's figures."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import pairwise

from analytics.problems import Refusal
from analytics.readers.evidence.kind import TITLE
from analytics.readers.evidence.spans import Span, span_in
from analytics.readers.reading import cell_text
from analytics.readers.tables.lines import Line
from analytics.text import find_dates, fold

_TAGS = {
    "skip": r"%|zmena|rozdil|index|podil|\bplan|rozpocet|change|budget|pozn|\bnotes?\b|\bbod\b|priloh|\bucty?\b|\bref",
    "row": r"\brad(?:ek|ku|ky|\b)|riadk|\brow\b|\bline\b|^c\. ?r|^r\.$|^cislo$",
    "gross": r"brutt|gross",
    "adjustment": r"korekc|adjust|opravk|provision|correction|allowance",
    "prior": r"minul|prior|previous|predch|lon[is]|last year|pocatecni",
    "current": r"bezn|sledovan|current|aktualni|letos|this year|nett?o|\bnet\b|konecny",
}


@dataclass(frozen=True)
class Role:
    """A column of figures: its own period if its heading names one, else how many years before the table's."""

    column: int
    span: Span | None = None
    years_back: int = 0
    gross: int | None = None
    adjustment: int | None = None
    guessed: bool = False  # its heading was not understood, so only its place gives its year


def _tag(text: str) -> str | None:
    # Headings that touch in a PDF come as one text, which the first of them begins.
    plain = re.sub(rf"((?:bezn|sledovan|current).*?)(?:{_TAGS['prior']}).*", r"\1", fold(text))
    return next((tag for tag, pattern in _TAGS.items() if re.search(pattern, plain)), None)


def _cell_span(text: str) -> Span | None:
    dates = find_dates(text)
    if len(dates) == 1 and dates[0].day == 1:  # an opening balance is the previous day's closing one
        return span_in((dates[0] - timedelta(1)).isoformat())
    return span_in(text) if len(text) < 70 else None


def _runs_on(cells: Sequence[str]) -> bool:
    return any(re.search(r"\d ?(?:-|az|do)$", fold(text)) for text in cells)


def _days_in_mid_month(header: Sequence[Line], first: int) -> dict[int, Span]:
    """Alone, such a day is when the sheet was printed. Beside another date it heads a column."""
    for line in header:
        days = {
            at: found[0] for at, cell in enumerate(line.cells) if at >= first and (found := find_dates(cell_text(cell)))
        }
        others = [at for at, cell in enumerate(line.cells) if at >= first and _cell_span(cell_text(cell))]
        if len({*days, *others}) > 1:
            return {
                at: Span(day) for at, day in days.items() if not re.search(r"[^\W\d]{3}", cell_text(line.cells[at]))
            }
    return {}


def heads_columns(line: Line) -> bool:
    """Whether a line above a table names its columns, as against being a title."""
    cells = [cell_text(cell) for cell in line.cells[1:] if cell != ""]
    return not _is_a_range(line) and any(len(text) < 70 and (_tag(text) or _cell_span(text)) for text in cells)


def _is_a_range(line: Line) -> bool:
    """The first and last day in cells of their own stand over the columns only by chance."""
    words = {fold(cell_text(cell)).rstrip(":").rpartition(" ")[2] for cell in line.cells}
    return ({"od", "do"} <= words or {"from", "to"} <= words) and len(find_dates(line.text)) == 2


def dates_only_the_prior_column(header: Sequence[Line]) -> bool:
    """As in "Běžné období | 31. 12. 2025", where the date is not the table's own."""
    cells = [(at, cell_text(cell)) for line in header for at, cell in enumerate(line.cells) if cell != ""]
    dated, last = {at for at, text in cells if _cell_span(text)}, max((at for at, _ in cells), default=0)
    return dated == {last} and any(at < last and _tag(text) == "current" for at, text in cells)


def realign(rows: Sequence[Line], header: Sequence[Line]) -> None:
    """Move back the rows that slid sideways, label and all, as they do after a page break."""
    headed = {c for line in header for c, cell in enumerate(line.cells) if c and cell != "" and heads_columns(line)}
    home = rows[0].label_column
    known = headed | {column for row in rows if row.label_column == home for column in row.numbers}
    for label_column in {row.label_column for row in rows} - {home}:
        group, shift = [row for row in rows if row.label_column == label_column], label_column - home
        used = [column for row in group for column in row.numbers]
        beyond = shift > 0 and any(column > max(known, default=0) for column in used)
        before = shift < 0 and any(column < min(known - {0, home}, default=0) for column in used)
        if (beyond or before) and all(column - shift in known for column in used):
            for row in group:
                row.numbers = {column - shift: value for column, value in row.numbers.items()}


def find_roles(rows: Sequence[Line], header: Sequence[Line], inherited: Sequence[Role]) -> list[Role]:
    """The period columns, from the headings, else from the table that this one continues, else from arithmetic."""
    first = min(row.label_column for row in rows) + 1
    header = _heading_lines(header) or [line for line in header[-1:] if not _is_a_range(line)]
    texts: dict[int, list[str]] = {}
    for line in header:
        for column, cell in enumerate(line.cells):
            if column >= first and cell != "":
                texts.setdefault(column, []).append(cell_text(cell))
    tags = {column: _tag(" ".join(cells)) for column, cells in texts.items()}
    spans = {
        c: span
        for c, cells in texts.items()
        for text in cells
        # A title that stands over a column without figures dates the table, not its neighbour.
        if (span := _cell_span(text)) and (c in rows[0].numbers or not re.search(TITLE, fold(text)))
    }
    wrapped = {c: span for c, cells in texts.items() if (span := _cell_span(" ".join(cells))) and span.start}
    spans = _days_in_mid_month(header, first) | spans | {c: span for c, span in wrapped.items() if _runs_on(texts[c])}
    used = Counter(column for row in rows for column in row.numbers)
    columns = [column for column in sorted(used) if tags.get(column) not in ("skip", "row")]
    # A speck on a scan, or a number in a label, can make a column of its own.
    columns = [c for c in columns if c in spans or tags.get(c) or len(columns) <= 2 or used[c] > len(rows) / 8]
    headed = {c for c in columns if c in spans or (tags.get(c) and used[c] < 6)}
    columns = [c for c in columns if c in headed or not _numbers_rows(c, rows, columns)]
    helpers = {c: tag for c, tag in tags.items() if tag in ("gross", "adjustment")}
    values = [column for column in columns if column not in helpers]
    own_line = next((line for line in reversed(header) if any(c in spans for c in _dated_cells(line))), None)
    dated = _dated(values, spans, helpers, tags, _dated_cells(own_line) if own_line else [])
    if dated and not _contradicts(dated, tags):
        return [_with_helpers(Role(column, span), helpers, values) for column, span in dated.items()]
    labelled = [c for c in sorted(tags) if tags[c] in ("current", "prior") and c not in helpers]
    if set(values) <= set(labelled) and len(labelled) <= 2:
        values = labelled  # a column left empty still takes its place in the order
    elif not labelled and (continued := _continue(columns, inherited)):
        return continued
    if len(values) > 2 and _is_gross_less_adjustment(values[:3], rows):
        helpers, values = {values[0]: "gross", values[1]: "adjustment"}, values[2:]
    values = [c for c in values if len(values) <= 2 or used[c] > max(used.values()) / 5]
    if len(values) > 2:
        raise Refusal("columns_unnamed", count=len(values))
    if values and tags.get(values[0]) == "prior" and tags.get(values[-1]) == "current":
        values.reverse()
    # Beside gross amounts stands the current net one, even if the heading of an empty prior column runs into its own.
    back = 1 if len(values) == 1 and tags.get(values[0]) == "prior" and not any(used[c] for c in helpers) else 0
    worded = [c for c in values if any(re.search(r"[^\W\d]{3}", text) for text in texts.get(c, ()))]
    guessed = len(worded) == 2 and not helpers and not any(tags.get(c) or c in spans for c in values)
    named = {c: spans[c] for c in values[1:] if c in spans and tags.get(values[0]) == "current" and not dated}
    roles = (Role(c, named.get(c), back + at, guessed=guessed) for at, c in enumerate(values))
    return [_with_helpers(role, helpers, values) for role in roles]


def _dated_cells(line: Line) -> list[int]:
    return [at for at, cell in enumerate(line.cells) if find_dates(cell_text(cell)) or _cell_span(cell_text(cell))]


def _heading_lines(above: Sequence[Line]) -> list[Line]:
    """The lines next to the table that name columns. Dates further up, beyond a title, are the document's own."""
    found: list[Line] = []
    for line in reversed(above):
        if heads_columns(line):
            found.insert(0, line)
        elif found and re.search(TITLE, fold(line.text)) and any(_tag(each.text) for each in found):
            break
    return found[-4:]


def _contradicts(dated: dict[int, Span], tags: dict[int, str | None]) -> bool:
    """Whether a column called the prior one would be the latest."""
    return len(dated) > 1 and tags.get(max(dated, key=lambda column: dated[column].end)) == "prior"


def _dated(
    values: list[int], spans: dict[int, Span], helpers: dict[int, str], tags: dict[int, str | None], beside: list[int]
) -> dict[int, Span]:
    """Dates that do not stand over their columns are dealt out in order, but only those `beside` each other."""
    dated = {}
    for column in values:
        start = column
        while start not in spans and start - 1 in helpers:  # one heading over Brutto, Korekce and Netto
            start -= 1
        if start in spans:
            dated[column] = spans[start]
    if len(dated) < len(values):
        in_order = [span for column, span in sorted(spans.items()) if tags.get(column) != "skip" and column in beside]
        if len(dated) >= 2 and len(dated) == len(in_order):
            return dated  # the undated columns are the author's own calculations
        dated = dict(zip(values, in_order, strict=True)) if len(in_order) == len(values) else {}
    if len(set(dated.values())) < len(dated):
        firsts = {span: column for column, span in reversed(dated.items())}
        return {column: span for span, column in firsts.items()} if len(firsts) > 1 else {}
    return dated


def _numbers_rows(column: int, rows: Sequence[Line], columns: Sequence[int]) -> bool:
    """Whether an unheaded column holds the printed row numbers."""
    numbers = [row.numbers[column] for row in rows if column in row.numbers]
    if column != columns[0] or len(columns) == 1 or not all(n == int(n) and n >= 0 for n in numbers):
        return False
    rising = sum(0 < later - earlier < 45 and later < 200 for earlier, later in pairwise(numbers))
    return rising >= 0.75 * (len(numbers) - 1) and numbers[0] < 200 and (len(numbers) > 2 or len(columns) > 2)


def _with_helpers(role: Role, helpers: dict[int, str], values: Sequence[int]) -> Role:
    floor = max((column for column in values if column < role.column), default=-1)
    own = {tag: column for column, tag in helpers.items() if floor < column < role.column}
    return replace(role, gross=own.get("gross"), adjustment=own.get("adjustment"))


def _continue(columns: Sequence[int], inherited: Sequence[Role]) -> list[Role]:
    before = sorted(c for role in inherited for c in (role.gross, role.adjustment, role.column) if c is not None)
    if len(before) > len(columns):  # Korekce is often empty for a whole page
        before = [column for column in before if all(column != role.adjustment for role in inherited)]
    if len(before) == len(columns):
        moved: dict[int | None, int] = dict(zip(before, columns, strict=True))
        return [
            replace(role, column=moved[role.column], gross=moved.get(role.gross), adjustment=moved.get(role.adjustment))
            for role in inherited
        ]
    return list(inherited) if set(columns) <= set(before) and len(before) == len(inherited) else []


def _is_gross_less_adjustment(columns: Sequence[int], rows: Sequence[Line]) -> bool:
    triples = [[row.numbers.get(column, 0.0) for column in columns] for row in rows]
    triples = [triple for triple in triples if any(triple)]
    return sum(abs(gross - abs(less) - net) <= 1 for gross, less, net in triples) >= 0.8 * len(triples)
