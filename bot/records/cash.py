"""What is kept for a firm's cash forecast, apart from its bank movements."""

from dataclasses import dataclass, field
from datetime import date

from analytics.cash.movements import BankStatement
from analytics.cash.said import Said
from analytics.invoices.invoice import Document, Invoice


@dataclass(frozen=True)
class PastForecast:
    """Kept so that the next statement can show how it did."""

    day: date
    accounts: int
    closing: tuple[int, ...]  # by day ahead
    spread: tuple[int, ...]


@dataclass(frozen=True)
class Cash:
    said: Said = field(default_factory=Said)
    bills: tuple[Invoice, ...] = ()  # open received invoices
    paid: tuple[Invoice, ...] = ()  # the latest issued ones that were paid, which show each customer's habit
    invoices_listed: date | None = None  # when the whole list was last sent
    bills_listed: date | None = None
    unsided: tuple[Document, ...] = ()  # the owner is still to say whether they are issued or received
    last: PastForecast | None = None
    alerted: date | None = None  # the first day of the shortfall that the owner has been told of
    remind_at: float | None = None


@dataclass(frozen=True)
class WaitingStatements:
    """Bank statements that wait to be told whose they are."""

    token: int
    statements: tuple[BankStatement, ...]
