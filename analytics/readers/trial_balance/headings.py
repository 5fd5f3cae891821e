"""Which column of a trial balance holds what: the account, and each stage's amount on each side."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from analytics.readers.evidence.spans import span_in
from analytics.readers.reading import Cell, cell_text
from analytics.text import fold, parse_number

OPENING, TURNOVER, CLOSING = "opening", "turnover", "closing"
DEBIT, CREDIT = 1, -1
_ACCOUNT = re.compile(
    r"(?:(?:cislo|c\.|kod|synt\w*\.?|analyt\w*\.?|g/?l) ?)?(?:ucet|uctu|account|acct|acc\.|konto|su"
    r"|syntetika|synt(?=\.?$))\b(?! name| desc| type)"
)
_AMOUNT = re.compile(r"[-−(]?\d[\d .,]*(?:[.,]\d\d|\d{3})\)? ?(?i:md|m|dr|dal|d|cr)$")
_LAST_ACCOUNT_COLUMN = 20
_ANALYTIC = re.compile(r"au|anal\w*\.?(?: ucet)?")
_UNUSED = re.compile(
    r"v mene|cizi men|\b(?:eur|usd)\b(?!\))|minul|prior|previous|%|\bplan|rozdil|zmena|brutto|korekce|nazev|popis"
)
_STAGES = {
    OPENING: r"pocat|\bpoc\b|\b(?:ps|pz)\b|opening|beginning|brought|prevod",
    TURNOVER: r"obrat(?!ov)|\bobr\b|turnover|movement|pohyb|za obdobi|za mesic|od zacatku|kumul|narust",
    CLOSING: r"konec|konc|\bkon\b|zust|\b(?:ks|kz)\b|closing|ending|saldo|balance|\bstav\b",
}
_CUMULATIVE = re.compile(r"(?:od|z) pocatku")
_YEAR_TO_DATE = r"od (?:zac|poc)|kumul|narust"
_SIDES = {DEBIT: r"md\b|ma dat|debit|debet|\bdr\b", CREDIT: r"dal\b|\bd\b|credit|kredit|\bcr\b"}
_PLAIN_AMOUNT = re.compile(r"castka|hodnota|amount|netto|bezne|celkem|^(?:v )?(?:kc|czk)$|^(?:rok )?20\d\d$|\d\.20\d\d")


class Slot(NamedTuple):
    stage: str
    side: int  # 0 for one column that holds both
    series: int = 0  # a report may give the turnover of the month and of the year


@dataclass(frozen=True)
class Headings:
    account: int
    analytic: int | None
    amounts: dict[int, Slot]  # by column


def account_column(row: Sequence[Cell]) -> int | None:
    """Of a row of headings. An account's own name may begin with "Účet" too."""
    if any(not 1990 <= (parse_number(cell) or 2000) <= 2100 for cell in row if cell != ""):
        return None
    texts = [fold(cell) if isinstance(cell, str) and len(cell) < 30 else "" for cell in row[:_LAST_ACCOUNT_COLUMN]]
    named = [column for column, text in enumerate(texts) if _ACCOUNT.match(text) and not re.search(r"\d", text)]
    if "nazev uctu" in texts and any(_side(text) for text in texts):
        named += [column for column, text in enumerate(texts) if text in ("cislo", "c.", "kod")]
    return next(iter(named), None)


def is_part_of_heading(row: Sequence[Cell]) -> bool:
    """Whether a row next to the one that names the account also names amounts."""
    texts = [fold(cell_text(cell)) for cell in row[1:] if cell != ""]
    named = [
        text
        for text in texts
        if ":" not in text and len(text) < 45 and (_stage(text) or _side(text) or text in ("stav", "kc"))
    ]
    has_amount = any(cell > 2100 if isinstance(cell, float) else _AMOUNT.match(cell) for cell in row)
    return 2 * len(named) > len(texts) and not has_amount


def words_apart(heading: str) -> str:
    """A database's field names, such as PocStav or obrat_md."""
    return re.sub(r"_|(?<=[a-zčíý])(?=[A-Z])", " ", heading)


def read_headings(rows: Sequence[Sequence[Cell]], account: int) -> Headings:
    width = max(map(len, rows))
    texts = [fold(words_apart(" ".join(cell_text(row[at]) for row in rows if at < len(row)))) for at in range(width)]
    sides, stages = [_side(text) for text in texts], [_stage(text) for text in texts]
    is_unused = [
        at == account or (at < account and not stages[at]) or bool(_UNUSED.search(text))
        for at, text in enumerate(texts)
    ]
    for at in range(width - 1):
        if (sides[at], sides[at + 1]) == (DEBIT, CREDIT):  # one heading spans the pair
            stages[at] = stages[at + 1] = stages[at] or stages[at + 1]
            is_unused[at] = is_unused[at + 1] = is_unused[at] or is_unused[at + 1]
            texts[at] = texts[at + 1] = f"{texts[at]} {texts[at + 1]}"
    used = [at for at in range(width) if not is_unused[at] and (stages[at] or sides[at])]
    if used and all((stages[at], sides[at]) == (TURNOVER, 0) for at in used):
        # An income statement by account: the turnover since the year began is the balance.
        stages = [
            CLOSING if re.search(_YEAR_TO_DATE, text) else stage for text, stage in zip(texts, stages, strict=True)
        ]
    if not any(stages[at] == CLOSING or (sides[at] and not stages[at]) for at in used):
        used += [at for at in range(width) if not is_unused[at] and at not in used and _PLAIN_AMOUNT.search(texts[at])]
    analytic = next((at for at, text in enumerate(texts) if at == account + 1 and _ANALYTIC.fullmatch(text)), None)
    return Headings(account, analytic, _slots({at: (stages[at], sides[at], texts[at]) for at in sorted(used)}))


def _stage(text: str) -> str | None:
    is_balance, days = re.search(r"zust|konec|\bstav\b", text), re.findall(r"(?<![\d.])(\d\d?)\. ?\d\d?\.", text)
    if _CUMULATIVE.search(text):
        return CLOSING if is_balance else TURNOVER
    if len(days) == 1 and int(days[0]) == 1:
        return OPENING
    if is_balance and not re.search(_STAGES[OPENING], text):
        return CLOSING
    return next((stage for stage, pattern in _STAGES.items() if re.search(pattern, text)), None)


def _side(text: str) -> int:
    named = [side for side, pattern in _SIDES.items() if re.search(pattern, text)]
    return named[0] if len(named) == 1 else 0


def _slots(columns: dict[int, tuple[str | None, int, str]]) -> dict[int, Slot]:
    """A bare pair of sides is the turnover beside a closing balance. Of several closing ones, the latest counts."""
    has_closing = any(stage == CLOSING for stage, _, _ in columns.values())
    found: dict[int, Slot] = {}
    for side in (0, DEBIT, CREDIT):
        own = [at for at, (_, its_side, _) in columns.items() if its_side == side]
        bare = [at for at in own if columns[at][0] is None]
        order = [OPENING, TURNOVER] if has_closing else [OPENING, TURNOVER, CLOSING] if side else [CLOSING] * len(bare)
        stages = {at: columns[at][0] for at in own} | dict(zip(reversed(bare), reversed(order), strict=False))
        closing = [at for at in own if stages[at] == CLOSING]
        last = max(
            closing, key=lambda at: (span.end if (span := span_in(columns[at][2])) else date.min, at), default=None
        )
        for at in own:
            if (stage := stages[at]) and (stage != CLOSING or at == last):
                found[at] = Slot(stage, side, sum(each[:2] == (stage, side) for each in found.values()))
    return found
