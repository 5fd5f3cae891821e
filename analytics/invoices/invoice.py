"""An invoice, or the part of one that a payment settled."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

UNKNOWN_DAY = date.min


@dataclass(frozen=True)
class Invoice:
    number: str
    customer: str
    due: date
    amount: Decimal  # in the home currency; negative for a credit note
    currency: str = "CZK"  # the currency it was issued in
    assignable: bool = True
    issued: date | None = None
    foreign: Decimal | None = None  # the amount in its own currency, where the list gives it
    paid_on: date | None = None  # None while it is unpaid, and UNKNOWN_DAY when the list gives no date
    credits: tuple["Invoice", ...] = ()  # the credit notes, or parts of them, that were set off against it
    symbol: str = ""  # the variable symbol, where it is given apart from the number
    billed: Decimal | None = None  # the whole invoice, where the list shows what has been paid of it

    @property
    def is_open(self) -> bool:
        return self.paid_on is None

    @property
    def was_paid_on_a_known_day(self) -> bool:
        return self.paid_on not in (None, UNKNOWN_DAY)

    def part(self, amount: Decimal) -> "Invoice":
        foreign = self.foreign and round(self.foreign * amount / self.amount, 2)
        return replace(self, amount=amount, foreign=foreign)


@dataclass(frozen=True)
class Document:
    """A single invoice that names both its parties, either of which may be the user."""

    invoice: Invoice  # as its supplier sees it
    supplier: str
    supplier_ico: str
    customer_ico: str
    account: str = ""  # the fingerprint of the one that it is paid to

    @property
    def as_bill(self) -> Invoice:
        return replace(self.invoice, customer=self.supplier)
