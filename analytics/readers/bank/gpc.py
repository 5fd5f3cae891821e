"""GPC, also called ABO: lines of fixed width, 074 for a statement and 075 for each of its movements."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from analytics.cash.movements import BankStatement
from analytics.cash.parties import movement
from analytics.problems import Refusal
from analytics.readers.bank.statements import bank_reading, statement
from analytics.readers.reading import Reading

HEADER = re.compile(r"074[\d ]{16}.{20}\d{20}[-+0 ]\d{14}[-+0 ]")
_MOVEMENT = re.compile(r"075[\d ]{32}.{13}\d{12}[1-5].{30}")
# Code 4 undoes a debit at most banks, and a credit at Česká spořitelna.
_USUAL_SIGNS, _OTHER_SIGNS = {"1": -1, "2": 1, "3": 1, "4": 1, "5": -1}, {"1": -1, "2": 1, "3": 1, "4": -1, "5": -1}
_UNPERMUTED = (10, 11, 12, 13, 14, 15, 4, 5, 6, 7, 8, 3, 9, 1, 2, 0)
_WEIGHTS = (6, 3, 7, 9, 10, 5, 8, 4, 2, 1)
_CURRENCIES = {"0978": "EUR", "0840": "USD", "0826": "GBP", "0756": "CHF", "0985": "PLN"}


@dataclass
class _Block:
    header: str
    entries: list[list[str]] = field(default_factory=list)  # a movement's line, and the lines of text under it


def read_gpc(text: str, source: str) -> Reading:
    blocks: list[_Block] = []
    for number, line in enumerate(text.split("\n"), 1):
        if HEADER.match(line):
            blocks.append(_Block(line))
        elif _MOVEMENT.match(line):
            blocks[-1].entries.append([line])
        elif line[:3] in ("078", "079") and blocks[-1].entries:
            blocks[-1].entries[-1].append(line[3:])
        elif line.strip() and line[:3] not in ("076", "078", "079"):
            raise Refusal("bank_row_unreadable", line=number)
    lines = [line for block in blocks for line, *_ in block.entries]
    numbers = {*(block.header[3:19] for block in blocks), *(line[19:35] for line in lines)}
    readings: list[Callable[[str], str]] = [str, _unpermuted]
    account = max(readings, key=lambda read: sum(_checks(read(each)) for each in numbers))
    return bank_reading(source, [_statement(block, account) for block in blocks])


def _unpermuted(digits: str) -> str:
    return "".join(digits[at] for at in _UNPERMUTED)


def _checks(digits: str) -> bool:
    parts = (digits[:6].zfill(10), digits[6:])
    return digits.isdecimal() and not any(sum(int(d) * w for d, w in zip(p, _WEIGHTS, strict=True)) % 11 for p in parts)


def _day(text: str) -> date | None:
    try:
        return datetime.strptime(text, "%d%m%y").date()
    except ValueError:
        return None


def _statement(block: _Block, account: Callable[[str], str]) -> BankStatement:
    header, lines = block.header, [line for line, *_ in block.entries]
    opening, closing = (int(header[at : at + 14]) * (-1 if header[at + 14] == "-" else 1) for at in (45, 60))
    signs, before, posted = _signs(lines, closing - opening), _day(header[39:45]), _day(header[108:114])
    movements = []
    for line, *messages in block.entries:
        if (day := _day(line[122:128]) or _day(line[91:97]) or posted) is None:
            raise Refusal("bank_damaged")
        movements.append(
            movement(
                day,
                signs[line[60]] * int(line[48:60]),
                account=account(line[19:35]),
                bank=line[73:77],
                name=line[97:117].strip(),
                symbol=line[61:71],
                constant=line[77:81],
                message=" ".join(messages),
            )
        )
    named = re.match(r"(CZK|EUR|USD|GBP)\b", header[19:39])
    coded = next((_CURRENCIES[line[118:122]] for line in lines if line[118:122] in _CURRENCIES), "")
    first = before + timedelta(1) if before and posted and before < posted else None
    return statement(
        account(header[3:19]), named[1] if named else coded, (first, posted), movements, (opening, closing)
    )


def _signs(lines: Sequence[str], change: int) -> dict[str, int]:
    """The reading under which the balances agree. If neither does, code 3 shows which bank it is."""
    readings = [_USUAL_SIGNS, _OTHER_SIGNS][:: -1 if any(line[60] == "3" for line in lines) else 1]
    return max(readings, key=lambda signs: sum(signs[line[60]] * int(line[48:60]) for line in lines) == change)
