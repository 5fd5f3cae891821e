"""What a lever is: its options, the terms that it runs on, and its outcome."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from analytics.analysis import Result
from analytics.invoices.ageing import Ageing
from analytics.problems import Problem, Refusal
from analytics.reference.rates import BOND_YIELD, REPO, TAX
from analytics.whatif.postings import Posting

ZERO = Decimal(0)
INTEREST_DAYS = 365
LOAN_MARGIN = Decimal("0.025")  # over the repo rate
OVERDRAFT_MARGIN, DEPOSIT_MARGIN = Decimal("0.035"), Decimal("-0.01")
FALLBACK_COST_OF_CAPITAL = Decimal("0.12")
LARGEST_AMOUNT = 10**15

# Kinds of option. Percents are held as fractions; a `change` is a percent that may be negative.
MONEY, PERCENT, CHANGE, DAYS, YEARS, COUNT, FLAG, DATE, SIDE, TIERS = (
    "money", "percent", "change", "days", "years", "count", "flag", "date", "side", "tiers",
)  # fmt: skip
_BOUNDS: dict[str, tuple[int, int]] = {
    MONEY: (0, LARGEST_AMOUNT),
    PERCENT: (0, 1),
    CHANGE: (-1, 1),
    DAYS: (0, 36_500),
    YEARS: (1, 100),
    COUNT: (0, 100_000),
}


@dataclass(frozen=True)
class Books:
    """The firm that a lever acts on."""

    result: Result
    ageing: Ageing | None = None
    today: date = field(default_factory=date.today)
    no_credit: bool = False  # the rule base finds that no bank would lend to it

    def known(self, figure: str) -> Decimal | None:
        value = self.result[figure]
        return None if value is None else Decimal(repr(value))

    def __getitem__(self, figure: str) -> Decimal:
        if (value := self.known(figure)) is None:
            raise Refusal("figure_missing", item=figure)
        return value

    def short_term(self, trade: str) -> Decimal:
        """Trade receivables or payables, less those known to be long-term."""
        return max(ZERO, self[trade] - (self.known(f"long_{trade}") or ZERO))

    @property
    def year_days(self) -> int:
        return int(self.result.analysis.settings["days"])

    @property
    def operating_costs(self) -> Decimal:
        """The costs that are paid in cash and that management can influence."""
        consumption, personnel = self.known("consumption"), self.known("personnel_costs")
        if consumption is not None and personnel is not None:
            return max(ZERO, consumption + personnel)
        return max(ZERO, self["sales"] - self["ebit"] - (self.known("depreciation") or ZERO))


@dataclass
class Terms:
    """A lever's options. Whatever is read and was not given is recorded as an assumption."""

    given: Mapping[str, Any]
    books: Books | None
    today: date
    used: dict[str, Any] = field(default_factory=dict)
    caveats: list[Problem] = field(default_factory=list)  # of rates taken from past a table's end
    is_personal: bool = False  # for a sole trader, who pays no corporate tax

    @property
    def firm(self) -> Books:
        if self.books is None:
            raise Refusal("statements_needed")
        return self.books

    def get(self, name: str, default: Any) -> Any:
        self.used[name] = self.given.get(name, default)
        return self.used[name]

    def number(self, name: str, default: str | Callable[[Books], Decimal] | None = None) -> Decimal:
        """The option; else a fixed default, or one worked out from the firm when there is a firm."""
        if name in self.given or isinstance(default, str):
            return Decimal(self.get(name, Decimal(default) if isinstance(default, str) else None))
        if default is None or self.books is None:
            raise Refusal("option_missing", option=name)
        return Decimal(self.get(name, default(self.books)))

    def flag(self, name: str) -> bool:
        return bool(self.get(name, False))

    def within(self, name: str, amount: Decimal, limit: Callable[[Books], Decimal], what: str) -> None:
        """Refuse an option whose `amount` exceeds what the firm has, naming the most that the option can be."""
        if self.books is not None and amount > (most := max(ZERO, limit(self.books))) + Decimal("0.005"):
            scale = self.used[name] / amount
            raise Refusal("more_than_there_is", option=name, what=what, available=most, maximum=most * scale)

    def cost_of_money(self) -> Decimal:
        if "rate" not in self.given and self.books:
            self.caveats += short_money(self.books).caveats
        return self.number("rate", lambda books: short_money(books).rate)

    def cost_of_capital(self) -> Decimal:
        if "rate" not in self.given and self.books and self.books.known("wacc"):
            self.caveats += BOND_YIELD.caveats(self.books.result.period.end)
        return self.number("rate", cost_of_capital)

    def market_rate(self, margin: Decimal = LOAN_MARGIN) -> Decimal:
        self.caveats += REPO.caveats(self.today)
        return REPO.on(self.today) + margin

    def loan_rate(self, margin: Decimal = LOAN_MARGIN) -> Decimal:
        return self.number("rate", None if "rate" in self.given else str(self.market_rate(margin)))

    def tax_rate(self) -> Decimal:
        """Today's, as the decision is made today, however old the statements."""
        if self.is_personal:
            return ZERO
        self.caveats += TAX.caveats(self.today)
        return TAX.on(self.today)


def cost_of_capital(books: Books) -> Decimal:
    return round(books.known("wacc") or FALLBACK_COST_OF_CAPITAL, 4)


class ShortMoney(NamedTuple):
    """What the firm's next crown costs, or earns."""

    rate: Decimal
    source: str  # overdraft, deposit or capital
    caveats: Sequence[Problem] = ()


def overdraft_rate(books: Books) -> ShortMoney:
    """The owner's own, if they gave it for any period."""
    if told := [rate for rate in books.result.analysis.series("overdraft_rate") if rate]:
        return ShortMoney(Decimal(repr(told[-1])) / 100, "overdraft")
    return ShortMoney(REPO.on(books.today) + OVERDRAFT_MARGIN, "overdraft", REPO.caveats(books.today))


def short_money(books: Books) -> ShortMoney:
    overdraft, spare = overdraft_rate(books), books.known("spare_cash") or ZERO
    if books.no_credit:
        return ShortMoney(
            max(cost_of_capital(books), overdraft.rate), "capital", BOND_YIELD.caveats(books.result.period.end)
        )
    if spare > (books.known("short_term_loans") or ZERO):
        return ShortMoney(max(ZERO, REPO.on(books.today) + DEPOSIT_MARGIN), "deposit", REPO.caveats(books.today))
    return overdraft


def untouchable_cash(books: Books) -> Decimal:
    """Customers' advances and the payroll reserve."""
    return max(ZERO, books.known("advances_received") or ZERO) + (books.known("payroll_reserve") or ZERO)


def take_from(amount: Decimal, balances: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """Spread an amount over accounts, emptying each in turn."""
    taken = {}
    for account, available in balances.items():
        taken[account] = min(amount, available)
        amount -= taken[account]
    return taken


def round_down(amount: Decimal) -> Decimal:
    """A default amount, to three digits, as a person would propose it."""
    step = Decimal(10) ** max(0, amount.adjusted() - 2)
    return max(ZERO, amount // step * step)


def cash_shortfall(books: Books) -> Decimal:
    """The cash that would lift the cash ratio to the lower end of its usual range."""
    debt, cash = books.known("short_term_debt"), books.known("cash")
    return ZERO if debt is None or cash is None else max(ZERO, Decimal("0.2") * debt - cash)


@dataclass(frozen=True)
class Outcome:
    result: dict[str, Any]
    postings: Sequence[Posting] = ()
    notes: Sequence[str] = ()
    tax_account: str = "cash"


@dataclass(frozen=True)
class Lever:
    name: str
    options: Mapping[str, str]
    run: Callable[[Terms], Outcome]
    either: tuple[str, ...] = ()  # ways to say the same thing, of which one may be given

    def changed(self, given: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        replaced = self.either if changes.keys() & set(self.either) else ()
        return {**{name: value for name, value in given.items() if name not in replaced}, **changes}

    def check(self, given: Mapping[str, Any]) -> None:
        if len(rivals := [name for name in self.either if name in given]) > 1:
            raise Refusal("either_option", first=rivals[0], second=rivals[1])
        for name, value in given.items():
            if name not in self.options:
                raise Refusal("unknown_setting", name=name, options=", ".join(self.options))
            if self.options[name] in _BOUNDS:
                low, high = _BOUNDS[self.options[name]]
                if value < 0 <= low:
                    raise Refusal("negative", option=name)
                if not low <= value <= high:
                    raise Refusal("out_of_range", option=name, minimum=Decimal(low), maximum=Decimal(high))

    def dump(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Options as JSON values, without loss."""
        return {name: _dump(value) for name, value in given.items()}

    def load(self, data: Mapping[str, Any]) -> dict[str, Any]:
        return {name: _load(self.options[name], value) for name, value in data.items()}


def _dump(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_dump(each) for each in value]
    return value if isinstance(value, bool) else str(value)


def _load(kind: str, value: Any) -> Any:
    if kind == TIERS:
        return [tuple(map(Decimal, tier)) for tier in value]
    return date.fromisoformat(value) if kind == DATE else value if kind in (FLAG, SIDE) else Decimal(value)
