"""Which column of a bank's export holds what, by its heading and its cells. No bank is known by name."""

import re
from collections import defaultdict
from collections.abc import Sequence

from analytics.readers.reading import Cell, cell_at, cell_text
from analytics.text import fold

Row = Sequence[Cell]
Columns = dict[str, list[int]]  # by meaning, the likeliest first
_OTHER = r"(?:protiuc|protistran|partner|platce|prijemce|counter|payer|payee|benefic|recipient|contra)"
# The first pattern that a heading matches gives its meaning.
_MEANINGS = {
    "": r"puvodni|origin|\borig\b|kurz|exchange|vytvoren|ze dne|zadani|schvaleni|jin\w+ bank|\bjb\b|started|created"
    r"|disponib|available|^obrat (?:deb|kred)|pocet|adresa|address|mene (?:transakce|platby|operace)|payment currency"
    r"|(?:mena|currency) (?:transakce|poplat)|fee currency|balance currency",
    "number": r"cislo vypisu|statement n",
    "opening": r"pocatecni|opening|initial bal",
    "closing": r"konecny|koncovy|closing|final bal",
    "balance": r"zustatek|balance|saldo|stav (?:uctu|po)",
    "booked": r"(?:datum|den) (?:za)?uctov|^zauctovano$|book(?:ing|ed)(?! amount)|completed"
    r"|post(?:ing|ed)|accounting date",
    "done": r"^(?:datum|date|den)(?: a cas| and time| time)?$|proveden|uskutecn|^odeslano|dat(?:um|e) (?:of )?(?:trans"
    r"|oper|platby|pohybu)|transaction date|processing date",
    "valued": r"splatnost|valut|value date|due date",
    "total": r"^total amount",
    "fee": r"^poplat\w*(?: v mene uctu| czk| kc)?$|^(?:total )?fees?$",
    "debit": r"^(?:castka )?(?:debet|debit|vydaj\w*|odchozi|na vrub|odepsano|vybery?|(?:money|paid) out|withdrawals?"
    r"|outgoing|outflow)(?: castka| amount| platb[ay])?(?: v)?(?: czk| kc)?$",
    "credit": r"^(?:castka )?(?:kredit|credit|prij[em]+y?|prichozi|ve prospech|pripsano|vklady?|(?:money|paid) in"
    r"|deposits?|incoming|inflow)(?: castka| amount| platb[ay])?(?: v)?(?: czk| kc)?$",
    "amount": r"castka|^objem|amount|^suma$|^hodnota|^obrat$",
    "currency": r"^men[ay]\b|currency|^ccy",
    "state": r"^stav\b|^stat(?:e|us)$",
    "symbol": r"^vs$|variab|^var\.? ?sym",
    "constant": r"^ks$|[ck]onstant",
    "message": r"zprava|poznamk|popis|message|descr|reference|^typ|type$|note|av pole|^text|detail|ucel|purpose"
    r"|oznaceni|informace|kategorie",
    "prefix": r"predcisli|prefix",
    "name": rf"^(?:nazev|jmeno|name).*(?:{_OTHER}|obchodn)|{_OTHER}.* (?:name|nazev)|merchant|obchodni",
    "bank": rf"^(?:kod banky|bankovni kod|banka?|bank code)(?: {_OTHER}\w*)?$|{_OTHER}\w*\W+(?:kod )?bank(?:a|y"
    rf"| code)?$|^bic",
    "other": _OTHER,
    "own": r"vlastnik\w*$|owner|^(?:z uctu|muj ucet|vlastni ucet|own account)",
    "account": r"^(?:cislo uctu|ucet|account(?: number| no)?|iban)$",
}
_OF_A_BANK = re.compile(rf"{_OTHER}|transa[kc]|pohyb|operace|zauctov|booking|^objem|completed|kod banky|bank code")
_OF_A_JOURNAL = re.compile(r"\bmd\b|\bdal$|ma dati|zbyva|likvidac")
_OF_THE_BOOKS = re.compile(
    r"odberatel|dodavatel|faktur|vystaven|uhrazeno|zbyva|k uhrade$|likvidac|invoice|customer|\bdph\b|\bmd\b|\bdal$"
)
_SIDE = re.compile(r"(?:md|ma dati) ?/ ?d(?:al)?")  # one column gives a direction, where a journal has two of accounts
_ACCOUNT_CELL = re.compile(r"'?[A-Za-z]{0,2}\d[\dA-Za-z /*'-]*")
DAYS = ("booked", "done", "valued")


def _plain(cell: Cell) -> str:
    return " ".join(re.sub(r"\(.*?\)|\[.*?\]|[#_:]", " ", fold(cell_text(cell))).split())


def _meaning(text: str) -> str:
    return next((name for name, pattern in _MEANINGS.items() if re.search(pattern, text)), "") if text else ""


def heads_movements(row: Row) -> bool:
    texts = [_plain(cell) for cell in row if isinstance(cell, str) and 0 < len(cell) < 60]
    texts = [text for text in texts if not _SIDE.fullmatch(text)]
    if len(texts) < 2 or not any(re.search(r"dat|den|splat|odeslano|zauctov", text) for text in texts):
        return False
    meanings = set(map(_meaning, texts))
    has_amounts = bool(meanings & {"amount", "total"}) or {"debit", "credit"} <= meanings
    is_plain_account = "valued" not in meanings and bool(meanings & {"balance", "credit"})
    is_banks = any(map(_OF_A_BANK.search, texts)) or is_plain_account
    has_counter_account = any(re.search("protiuc|uctu protistran", text) for text in texts)
    is_books = any(map((_OF_A_JOURNAL if has_counter_account else _OF_THE_BOOKS).search, texts))
    return has_amounts and bool(meanings & set(DAYS)) and is_banks and not is_books


def whole_heading(rows: Sequence[Row]) -> tuple[Row, int]:
    """And its height. In a heading of two rows, an upper cell spans the lower ones up to the next."""
    upper, lower = rows[0], rows[1] if len(rows) > 1 else ()
    named = [cell for cell in lower if cell != ""]
    if len(named) < 3 or not all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in named):
        return upper, 1
    cells = [cell_text(cell_at(upper, at)) for at in range(len(lower))]
    spans = [next(filter(None, cells[at::-1]), "") for at in range(len(cells))]
    joined = zip(spans, map(cell_text, lower), strict=True)
    is_own = ("debit", "credit", "symbol", "constant", "message")
    return [own if _meaning(_plain(own)) in is_own else f"{above} {own}".strip() for above, own in joined], 2


def read_columns(heading: Row, rows: Sequence[Row]) -> Columns:
    found: Columns = defaultdict(list)
    texts = [_plain(cell) for cell in heading]
    for at, text in enumerate(texts):
        meaning = _meaning(text)
        cells = [cell_text(row[at]) for row in rows[:500] if at < len(row) and row[at] != ""]
        are_accounts = 2 * sum(bool(_ACCOUNT_CELL.fullmatch(cell)) for cell in cells) > len(cells)
        if meaning in ("other", "own") and not are_accounts:
            meaning = "name" if meaning == "other" else ""
        elif meaning == "booked" and cells and not any(re.search(r"\d", cell) for cell in cells):
            meaning = "state"
        found[meaning].append(at)
    found["amount"].sort(key=lambda at: not re.search("mene uctu|zauctovan|account curr|booked", texts[at]))
    found["currency"].sort(key=lambda at: not re.search("uctu|account", texts[at]))
    found["bank"].sort(key=lambda at: texts[at].startswith("bic"))
    has_other = bool(found["other"])
    for at in found.pop("account", ()):  # one bank means its client's by "account", and another the other side's
        values = {cell_at(row, at) for row in rows}
        is_own = (len(values) == 1 and "" not in values) or (has_other and texts[at] != "iban")
        found["own" if is_own or not any(re.search(r"\d", cell_text(each)) for each in values) else "other"].append(at)
    return found
