"""A simulated joinery whose future is known: the sample, and the measure of whether a shortfall is seen in time."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from analytics.cash import deadlines
from analytics.cash.deadlines import Schedule, is_working_day, next_working_day
from analytics.cash.movements import BankStatement, Movement
from analytics.cash.parties import movement
from analytics.invoices.invoice import Invoice
from analytics.text import add_months

_PAST, _FUTURE, _RUN_UP = timedelta(365), timedelta(91), timedelta(120)
_CUSTOMERS = {"A": -2, "B": 0, "C": 4, "D": 9, "E": 16, "F": 24}  # by how many days each pays late
_WAGES = (24_300, 26_800, 28_100, 29_500, 31_200, 33_900, 36_400, 44_800)
_LEVIES = {"21012-7928311": ("social_insurance", 102_400), "1111006311": ("health_insurance", 43_300)}
_LEVIES |= {"713-77628031": ("wage_tax", 27_600)}
_VAT_SHARE = 0.21 / 1.21
_ORDINARY_LOW = 350_000


@dataclass
class SimulatedFirm:
    """With `big_order`, it has bought the material for a job whose customer pays eleven weeks from `day`."""

    day: date
    seed: int = 0
    big_order: bool = True
    movements: list[Movement] = field(default_factory=list)
    invoices: list[Invoice] = field(default_factory=list)
    bills: list[Invoice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._rng, self._vat = Random(self.seed), defaultdict[date, float](float)
        first, last = self.day - _PAST - _RUN_UP, self.day + _FUTURE
        for day in filter(is_working_day, (first + timedelta(step) for step in range((last - first).days))):
            self._trade_on(day)
        self._regular_payments(first, last)
        self.movements.sort(key=lambda each: each.day)
        self._opening = 0.0
        self._opening = _ORDINARY_LOW - min(self.balance(self.day - timedelta(back)) for back in range(31))
        if self.big_order:
            self._bill(self.day - timedelta(6), "G", 1_150_000, term=42)
            self._invoice(self.day - timedelta(3), "G", 1_480_000, term=80, delay=0)

    def balance(self, day: date) -> float:
        return self._opening + sum(each.hellers for each in self.movements if each.day <= day) / 100

    def statement(self) -> BankStatement:
        start = self.day - _PAST
        known = tuple(each for each in self.movements if start < each.day <= self.day)
        opening, closing = (round(100 * self.balance(day)) for day in (start, self.day))
        return BankStatement("19-2000145399", "CZK", start + timedelta(1), self.day, known, opening, closing)

    def as_listed(self, invoices: list[Invoice]) -> list[Invoice]:
        """Half a year of them, as a program would list them on the day."""
        issued = (each for each in invoices if self.day - _PAST / 2 < (each.issued or date.max) <= self.day)
        return [replace(each, paid_on=None) if (each.paid_on or date.max) > self.day else each for each in issued]

    def _pay(self, day: date, amount: float, **party: str) -> None:
        self.movements.append(movement(day, round(100 * amount), **party))

    def _trade_on(self, day: date) -> None:
        rng = self._rng
        if day.weekday() in (0, 2, 4):
            customer = rng.choice(list(_CUSTOMERS))
            self._invoice(day, customer, rng.randint(62_000, 137_000), 30, _CUSTOMERS[customer] + rng.randint(-3, 3))
        if day.weekday() in (1, 3):
            self._bill(day, rng.choice("ABCD"), rng.randint(40_000, 75_000), term=21)
        self._pay(day, -rng.randint(500, 7500), name=f"obchod {rng.randrange(40)}")

    def _invoice(self, day: date, letter: str, amount: int, term: int, delay: int) -> None:
        number, name, due = f"{day:%y}1{len(self.invoices):05}", f"Odběratel {letter} s.r.o.", day + timedelta(term)
        paid = next_working_day(due + timedelta(delay))
        self.invoices.append(Invoice(number, name, due, Decimal(amount), issued=day, paid_on=paid))
        self._pay(paid, amount, account=f"10{ord(letter)}0001/0100", name=name, symbol=number)
        self._vat[day.replace(day=1)] += _VAT_SHARE * amount

    def _bill(self, day: date, letter: str, amount: int, term: int) -> None:
        number, name, due = f"7{len(self.bills):06}", f"Dodavatel {letter} s.r.o.", day + timedelta(term)
        self.bills.append(Invoice(number, name, due, Decimal(amount), issued=day, paid_on=next_working_day(due)))
        self._pay(next_working_day(due), -amount, account=f"20{ord(letter)}0001/0300", name=name, symbol=number)
        self._vat[day.replace(day=1)] -= _VAT_SHARE * amount

    def _regular_payments(self, first: date, last: date) -> None:
        for day in Schedule(12).between(first, last):
            for number, wage in enumerate(_WAGES):
                self._pay(day, -wage - self._rng.randint(0, 900), account=f"30{number}0001/0800", message="mzda")
        for account, (kind, amount) in _LEVIES.items():
            for day in deadlines.SCHEDULES[kind].between(first, last):
                self._pay(day, -amount, account=f"{account}/0710")
        for day in deadlines.MONTHLY_VAT.between(first, last):
            self._pay(day, -round(self._vat[add_months(day.replace(day=1), -1)]), account="705-77628031/0710")
        for day in deadlines.QUARTERLY_ADVANCES.between(first, last):
            self._pay(day, -42_000, account="7704-77628031/0710")
        for day in Schedule(5).between(first, last):
            self._pay(day, -58_000, account="4000001/0600", name="Pronajímatel s.r.o.", message="nájem")
        for day in Schedule(28).between(first, last):
            self._pay(day, -36_500, account="5000001/0100", name="Banka a.s.", message="splátka úvěru")
