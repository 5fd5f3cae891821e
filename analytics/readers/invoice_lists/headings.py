"""What each column of a list of invoices holds, by its heading and by its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from analytics.readers.conventions import date_of
from analytics.readers.invoice_lists.currencies import HOME, currency_named, money_in
from analytics.readers.invoice_lists.standing import decides_standing
from analytics.readers.reading import Cell, cell_text
from analytics.text import fold

ANY_FOREIGN, UNKNOWN_AMOUNT, AGED = "*", "unknown_amount", "aged"
LAST_HEADING_LINE = 40
# `payable` is the sum to pay in some lists, and what is left of it in others.
AMOUNTS = ("open", "payable", "total", "net", "vat", "paid")
# The first pattern that a heading matches gives its meaning.
_MEANINGS = {
    "vat_rate": r"^sazba(?: dph)?\W*$|^(?:dph|vat)\W*%|^vat rate",
    "term": r"^(?:doba )?splatnost\w*\W+(?:ve? )?dn|^terms?\b|^payment terms",
    "": r"po splat|do splat|overdue|\bdn[iuy]\b|\bdays\b|duzp|zdan|plneni|^id|^[di]i?co?$|sazba|vat rate"
    r"|^(?!(?:zaklad|dph)\D*\d\d? ?%).*%|forma|zpusob"
    r"|method|penale|\burok|upom|sleva|zaokr|zaloh[ay]$|^sum(?!celkem|a\b)|dodavatel a|prodleni|objedn"
    r"|vyst.*splat|splat.*vyst"  # two dates stacked in one column
    r"|^(?:c\.|cislo|kod) ?(?:org|odb|zak|firm|partn|klient)|^(?:customer|client) (?:no|number|id|code)",
    "paid_on": r"dat\w*\.? ?(?:posl\S* )?(?:uhr|platb|zaplac|likv)|^likvidace$|paid (?:on|date|at)|payment date"
    r"|date paid"
    r"|(?:uhraz|zaplac)\w+ dne",
    "due": r"splat|\bspl\b|(?:zaplatit|uhradit) do|\bdue (?:date|on)|date due|^due$",
    "issued": r"vyst|issue|^dat(?:um|e)$|^ze dne$|invoice date|datum (?:dokl|fakt)",
    "status": r"^stav|status|^state$",
    "type": r"^typ|^druh|type$|^agenda|^smer$|^modul$|^rada$",
    "barred": r"zakaz postoup|not assignable",
    "cancelled": r"storn|cancel|\bvoid",
    "quantity": r"mnozstvi|jednotek|^mn\.?$|^per$|rate unit|quantity|^za$",
    "rate": r"kur[zs]|\brate\b|^fx",
    "currency": r"^(?:cizi |kod )?men[ay](?: faktury| dokladu)?$|^currency|^ccy$|^cm$",
    "net": r"zaklad|bez dph|bez dane|excl|ex\.? vat|without vat|\bnet\b|subtotal",
    "vat": r"^(?:castka |celkem |z toho )?(?:dph|vat|dan|tax)\b",
    "open": r"zbyva|zbytek|k likvidaci|neuhrazen|nezaplacen|zustatek|saldo|dluh|dluzi|dluzn\w+ castka|nedoplat|doplatit"
    r"|outstanding|remaining|unpaid|open|balance|owed|^pohledavka",
    "payable": r"k uhrade|k platbe|k zaplaceni|amount due|due amount|to pay",
    "paid": r"uhrazen|zaplacen|zaplatil|uhradil|uhrad[ay]|\bpaid\b|platb[ay]|prijato|prislo|doslo|inkasov|payments?$"
    r"|received$",
    "total": r"castka|celkem|hodnota|amount|total|^kolik$|^cena|s dph|vc\w*\.? dph|^suma|predpis|fakturovano"
    r"|gross|^(?:kc|czk|eur|usd)$",
    "number": r"cislo|^(?:por\. ?)?c\.|faktur[ae]|doklad|invoice|number|^no\.?$|^kod$|zkratka",
    "symbol": r"var\w*\.? ?sym|^vs$|parov\w* (?:znak|sym)",
    "customer": r"odberatel|zakaznik|firm|partner|klient|dluznik|customer|client|debtor|company|kontakt"
    r"|organizace|protistrana|^komu$|^kdo$",
    "supplier": r"dodavatel|supplier|vendor",
    "name": r"^nazev|^name|^jmeno|^adresa\W+nazev",
    "note": r"pozn|note|koment|^text|popis|descr|predmet",
}
# An ageing report spreads what is owed over columns by age. The same words also head counts of days.
_NOT_DUE = r"\b(?:ve|do|pred) splatnost|ve lhute|nesplatn|not (?:yet )?due|^current$"
_BAND = (
    r"(?:\b(?:do|nad|pres|over|nez)|[<>]) ?\d{1,3}\b(?!\.)|(?<![\d.-])\d{1,3} ?(?:(?:[-–]|az|to) ?\d{1,3}\b|\+|a vic)"
)
_AGE = rf"{_NOT_DUE}|po splat|overdue|past due|{_BAND}"
_FEWEST_BANDS = 2
_WITH_VAT = r"s dph|vc\w*\.? dph|incl|with vat|gross|s dani"
_IN_FOREIGN = r"\b(?:v|cizi) men[ea]\b|\[mena\]|\bcm\b|men$|foreign|original|doc\w* currency"
_IN_HOME = r"^sumcelkem$|^zbyvauhradit$|likvidaci|domaci|\bhome\b"


@dataclass(frozen=True)
class Heading:
    column: int
    text: str
    meaning: str
    currency: str = ""  # of an amount: a code, ANY_FOREIGN, or empty when the heading does not say

    @property
    def is_not_due(self) -> bool:
        return bool(re.search(_NOT_DUE, fold(self.text)))

    @property
    def is_one_band(self) -> bool:
        return bool(re.search(r"sniz|zakl\.|zakladni|osvob|\b(?:21|15|12|10|0)\b", fold(self.text)))


def heading_meaning(folded: str) -> str:
    """Empty for a column that is not used."""
    return next((name for name, pattern in _MEANINGS.items() if re.search(pattern, folded.replace("_", " "))), "")


def heads_invoices(row: Sequence[Cell]) -> bool:
    texts = [fold(cell) for cell in row if isinstance(cell, str) and 0 < len(cell) < 60 and ":" not in cell]
    meanings = set(map(heading_meaning, texts))
    is_by_age = sum(bool(re.search(_BAND, text)) for text in texts) >= _FEWEST_BANDS
    return bool(meanings & {"due", "term"}) and (is_by_age or bool(meanings & {"open", "payable", "total", "net"}))


def read_headings(texts: Sequence[str], rows: Sequence[Sequence[Cell]]) -> list[Heading]:
    """The likeliest column of each meaning first."""
    found = []
    for column, text in enumerate(texts):
        cells = [row[column] for row in rows if column < len(row) and row[column] not in ("", "-", ". .")]
        if re.search(_AGE, fold(text)) and _holds_aged_amounts(text, cells):
            found.append(Heading(column, text, AGED))
        elif meaning := _by_its_cells(heading_meaning(fold(text)), cells):
            found.append(Heading(column, text, meaning, _currency(fold(text)) if meaning in AMOUNTS else ""))
        elif cells and not re.search(_MEANINGS[""], fold(text)) and (guess := _of_unknown_heading(cells)):
            found.append(Heading(column, text or f"#{column + 1}", guess))
    return sorted(found, key=_rank)


def _holds_aged_amounts(text: str, cells: Sequence[Cell]) -> bool:
    is_of_days = re.search(r"\b(?:dn[iuy]|days)\b", fold(text)) and not re.search(_BAND, fold(text))
    entries = (cell for cell in cells if cell_text(cell) not in text)  # a later page repeats the heading
    return not is_of_days and all(money_in(cell)[0] is not None for cell in entries)


def _of_unknown_heading(cells: Sequence[Cell]) -> str:
    if all(money_in(cell)[0] is not None for cell in cells):
        return UNKNOWN_AMOUNT
    return decides_standing([cell_text(cell) for cell in cells])


def _by_its_cells(meaning: str, cells: Sequence[Cell]) -> str:
    """ "Uhrazeno" heads amounts in one list, dates in another, and yes and no in a third."""
    if not cells:
        return meaning
    dates = sum(isinstance(cell, str) and not cell.isdecimal() and date_of(cell) is not None for cell in cells)
    numbers = sum(money_in(cell)[0] is not None for cell in cells)
    words = len(cells) - dates - numbers
    if meaning == "open" and words > numbers:
        return "status" if decides_standing([cell_text(cell) for cell in cells]) == "status" else "answer"
    if meaning == "paid" and numbers < len(cells) / 2:
        return "paid_on" if dates > words else "paid_flag"
    if meaning == "paid" and {cell_text(cell) for cell in cells} <= {"0", "1"}:
        return "paid_flag"
    if meaning == "due" and numbers == len(cells) and all(abs(float(money_in(cell)[0] or 0)) <= 365 for cell in cells):
        return "term"
    if meaning == "number" and not any(re.search(r"\d", cell_text(cell)) for cell in cells):
        return "type"
    if meaning in ("customer", "name") and numbers > words:
        return ""
    return "" if meaning in AMOUNTS and dates > numbers else meaning


def _currency(folded: str) -> str:
    if re.search(_IN_FOREIGN, folded):
        return ANY_FOREIGN
    return currency_named(folded) or (HOME if re.search(_IN_HOME, folded) else "")


def _rank(heading: Heading) -> tuple[int, int]:
    """A total with VAT beats a total, and that a bare amount. One VAT band is no total, and a series no type."""
    text = fold(heading.text)
    if heading.is_one_band or text == "rada":
        return 3, heading.column
    return (0 if re.search(_WITH_VAT, text) else 1 if re.search("celk|total", text) else 2), heading.column
