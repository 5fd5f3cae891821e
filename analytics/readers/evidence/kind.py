"""What kind of document a file is, and which statement a title announces."""

import re
from collections.abc import Sequence

from analytics.readers.reading import Grid, cell_text
from analytics.statements.layouts import CASH_FLOW, INCOME
from analytics.text import fold

TITLE = r"(?:rozvaha|suvaha|vykaz|prehled o|vysledovka|obratova|predvaha|balance sheet|income statement|cash flow)"
EQUITY_CHANGES, BALANCE_SHEET = "equity_changes", "balance_sheet"
_TITLES = {
    EQUITY_CHANGES: r"(?:prehled|vykaz)\w* (?:o )?zmen\w* (?:ve )?vlastn|changes in (?:\S+ )?equity",
    CASH_FLOW: r"penezn\w+ to[kc]|cash.?flow",
    INCOME: r"vykaz zisk|vysledovka|income statement|profit and loss",
    BALANCE_SHEET: r"\b(?:rozvaha|suvaha|aktiva|pasiva)\b|balance sheet",
}
_LONGEST_TITLE = 120
_OTHER_FORMS = {
    "public_sector_form": r"jmeni ucetni jednotky|\b410/2009|fondy ucetni jednotky|transfery na porizeni",
    "bank_form": r"pohledavky za bankami|\b50[12]/2002|technicke rezervy|vklady u centralnich bank",
    "non_profit_form": r"\b504/2002|jmeni celkem|cinnost hlavni|hlavni hospodarska celkem|zuctovani fondu",
}
_BY_FUNCTION = re.compile(
    r"odbytove naklady|spravni (?:naklady|rezie)|(?:administrative|distribution) (?:expenses|costs)"
)
_FIRM_HEADING = re.compile(r"ico?|firma?|company|spolecnost|nazev firmy")


def announced(lines: Sequence[str]) -> str | None:
    """The statement that the nearest title over a table names, unless that title names several."""
    for text in (fold(line) for line in reversed(lines) if len(line) <= _LONGEST_TITLE):
        if named := [kind for kind, pattern in _TITLES.items() if re.search(pattern, text)]:
            return named[0] if len(named) == 1 else None
    return None


def other_form(texts: Sequence[str]) -> str | None:
    """The name of a form that looks like a business's statements and is not."""
    whole = fold(" ".join(texts))
    return next((name for name, pattern in _OTHER_FORMS.items() if re.search(pattern, whole)), None)


def is_by_function(labels: Sequence[str]) -> bool:
    plain = [fold(label) for label in labels]
    by_nature = any(re.search("osobni naklady|personnel|staff", label) for label in plain)
    return not by_nature and any(_BY_FUNCTION.search(label) for label in plain)


def has_a_firm_on_each_row(grid: Grid) -> bool:
    for top, row in enumerate(grid.rows[:10]):
        headings = [fold(cell_text(cell)) for cell in row]
        column = next((at for at, text in enumerate(headings) if _FIRM_HEADING.fullmatch(text)), None)
        if (
            column is not None
            and {"rok", "year"} & {*headings}
            and re.search("aktiva|assets|trzby|sales", " ".join(headings))
        ):
            return len({each[column] for each in grid.rows[top + 1 :] if column < len(each)} - {""}) > 1
    return False
