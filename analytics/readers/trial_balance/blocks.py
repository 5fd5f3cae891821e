"""A general ledger gives each account a block of lines with a running balance. This makes one row of the block."""

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from analytics.problems import Refusal
from analytics.readers.trial_balance.headings import CLOSING, CREDIT, DEBIT, OPENING, TURNOVER, Slot

_BALANCE, _DEBITS, _CREDITS = Slot(CLOSING, 0), Slot(TURNOVER, DEBIT), Slot(TURNOVER, CREDIT)
_OPENS = re.compile(r"pocat|\bpoc\b|opening")
_SUMS_UP = re.compile(r"konec|koncov|zustatek|closing")
_OF_A_MONTH = re.compile(r"mesic|month|\b\d\d?/20\d\d")
_OF_MANY_ACCOUNTS = re.compile(r"\b(?:trid[au]|skupin[au]|za su|syntet\w+|sestav[au])\b")
_ROUNDING = 1.0


class Line(NamedTuple):
    words: str
    amounts: Mapping[Slot, float]  # of the filled cells only
    is_total: bool


def amounts_of_block(code: str, lines: Sequence[Line]) -> dict[Slot, float]:
    """Lines are easily lost or taken for another kind, so the movements must lead to the printed balance."""
    opening = 0.0
    if lines and _OPENS.search(lines[0].words):
        opening, lines = lines[0].amounts.get(_BALANCE, _net(lines[0])), lines[1:]
    lines = _own(lines)
    entries = [line for line in lines if not (line.is_total or _SUMS_UP.search(line.words))]
    moves = entries or [line for line in lines if _OF_A_MONTH.search(line.words)] or lines[:1]
    balances = [line.amounts[_BALANCE] for line in lines if _BALANCE in line.amounts]
    closing, moved = balances[-1] if balances else opening, sum(map(_net, moves))
    is_running = all(line.amounts.keys() <= {_BALANCE, _DEBITS, _CREDITS} for line in lines)
    if not is_running or all(abs(abs(sign * opening + moved) - abs(closing)) > _ROUNDING for sign in (1, -1)):
        raise Refusal("ledger_unreadable", label=code)
    turnover = {side: sum(line.amounts.get(side, 0.0) for line in moves) for side in (_DEBITS, _CREDITS)}
    return {Slot(OPENING, 0): opening, **turnover, _BALANCE: closing}


def _own(lines: Sequence[Line]) -> list[Line]:
    """Without the totals of a class or of the whole report, which may follow the block."""
    return list(takewhile(lambda line: not (line.is_total and _OF_MANY_ACCOUNTS.search(line.words)), lines))


def _net(line: Line) -> float:
    return line.amounts.get(_DEBITS, 0.0) - line.amounts.get(_CREDITS, 0.0)
