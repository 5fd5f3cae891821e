"""What a message about coming cash states or asks, as typed values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from analytics.cash.said import Pause, Planned
from analytics.invoices.invoice import Invoice
from bot.questions.days import Time
from bot.questions.request import Told


@dataclass(frozen=True)
class Setting:
    name: str  # balance, overdraft or floor
    amount: float


@dataclass(frozen=True)
class Payment:
    planned: Planned
    is_day_assumed: bool = False
    is_moved: bool = False  # it is the one already planned under its number


@dataclass(frozen=True)
class Lateness:
    """Open invoices are paid so many days later, or on a day, or with neither never."""

    names: tuple[str, ...]
    days: int = 0  # negative for sooner
    day: date | None = None
    is_earliest: bool = False  # an invoice that is expected after `day` stays there
    numbers: tuple[str, ...] = ()  # none for all of theirs
    are_bills: bool = False
    is_regular: bool = False  # the payer has no invoice on the list, and their next regular payment is meant


@dataclass(frozen=True)
class Resize:
    """A regular payment, such as the rent, is multiplied or moved by a step: in one month, or from it on."""

    kind: str
    time: Time
    is_lasting: bool
    factor: float = 1
    step: float = 0  # positive for paying more


@dataclass(frozen=True)
class CashQuestion:
    about: str  # outlook, cover, balance, below, listed, spare, bridge, items or overdue
    kinds: tuple[str, ...] = ()
    time: Time | None = None
    level: float = 0  # with which the balance is to be compared
    names: tuple[str, ...] = ()  # of the customers whose payments are to be listed


Fact = Setting | Payment | Pause | Lateness | Resize


@dataclass(frozen=True)
class CashRequest:
    facts: tuple[Fact, ...] = ()
    question: CashQuestion | None = None
    is_supposed: bool = False
    is_sole_trader: bool = False
    is_unsure: bool = False  # the owner must confirm the reading


@dataclass(frozen=True)
class Context:
    today: date
    has_outlook: bool
    told: Told
    currency: str = "CZK"
    invoices: Sequence[Invoice] = ()  # the open ones
    bills: Sequence[Invoice] = ()
    is_at_hand: bool = False  # the outlook is being talked about, or is all that the firm has
    planned: Sequence[Planned] = ()
    regular_receipts: Callable[[], Sequence[Invoice]] = tuple  # each payer's next, as if it were invoiced
