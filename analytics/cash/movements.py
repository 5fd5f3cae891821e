"""Bank statements, reduced to what a forecast needs."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

SHORTEST_HISTORY = 21  # days; a month's export that states no period begins and ends with its movements


class Movement(NamedTuple):
    day: date
    hellers: int  # negative for money out
    party: str = ""  # a fingerprint of the other side, which tells it from others and does not name it
    kind: str = ""  # one of parties.KINDS, where the account or the message showed it
    label: str = ""  # a firm's name, or the last digits of a person's account
    symbol: str = ""  # the variable symbol


@dataclass(frozen=True)
class BankStatement:
    """One account over a run of days. Balances are in hellers, and None where the file gives none."""

    account: str  # without the bank's code; empty where the file does not say
    currency: str
    start: date
    end: date
    movements: tuple[Movement, ...]
    opening: int | None = None
    closing: int | None = None
    fees: int = 0  # movements that the file has as a column of another one
    is_checked: bool = False  # the file gives both balances, so the movements can be held against them
    is_balance_assumed: bool = False  # the file does not say that its balance is the last day's

    @property
    def transactions(self) -> int:
        return len(self.movements) - self.fees

    @property
    def money_in(self) -> int:
        return sum(each.hellers for each in self.movements if each.hellers > 0)

    @property
    def money_out(self) -> int:
        return -sum(each.hellers for each in self.movements if each.hellers < 0)

    @property
    def discrepancy(self) -> int:
        """What the movements leave unexplained of the change in the balance."""
        if self.opening is None or self.closing is None:
            return 0
        return self.closing - self.opening - self.money_in + self.money_out
