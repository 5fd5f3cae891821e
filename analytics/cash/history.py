"""The accounts' movements over all the statements that were sent, each payment once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from analytics.cash.deadlines import next_working_day
from analytics.cash.movements import BankStatement, Movement
from analytics.cash.parties import fingerprint, masked
from analytics.problems import Problem, Refusal

DAY = timedelta(1)
# A file that states no period ends with its last movement, so a few days between two such files are no gap.
_QUIET_DAYS = 7


class Stretch(NamedTuple):
    """Days that the statements cover without a break, and the balance at their end if it is known."""

    start: date
    end: date
    closing: int | None = None


@dataclass(frozen=True)
class BankAccount:
    key: str  # the fingerprint of its number; empty until a file gives the number
    label: str
    stretches: tuple[Stretch, ...] = ()  # oldest first
    movements: tuple[Movement, ...] = ()  # oldest first

    @property
    def end(self) -> date:
        return self.stretches[-1].end

    def moved(self, after: date, until: date) -> int:
        return sum(each.hellers for each in self.movements if after < each.day <= until)

    def balance(self, day: date) -> int | None:
        """At the end of the day, or of the last day before it that the statements cover."""
        stretch = next((each for each in reversed(self.stretches) if each.start - DAY <= day), None)
        if stretch is None or stretch.closing is None:
            return None
        return stretch.closing - self.moved(day, stretch.end)

    def closing_at(self, hellers: int) -> "BankAccount":
        return replace(self, stretches=(*self.stretches[:-1], self.stretches[-1]._replace(closing=hellers)))

    def since(self, day: date) -> "BankAccount":
        stretches = (each._replace(start=max(each.start, day)) for each in self.stretches if each.end >= day)
        movements = tuple(each for each in self.movements if each.day >= day)
        return replace(self, stretches=tuple(stretches), movements=movements)


@dataclass(frozen=True)
class History:
    currency: str = "CZK"
    accounts: tuple[BankAccount, ...] = ()

    @property
    def end(self) -> date | None:
        return max((each.end for each in self.accounts), default=None)

    def movements(self, until: date) -> list[Movement]:
        """Without transfers between the accounts, which change nothing."""
        transfers = _transfers(self.accounts)
        return [
            each
            for account in self.accounts
            for each in account.movements
            if each.day <= until and id(each) not in transfers
        ]

    def covered_days(self, since: date, until: date) -> set[date]:
        """Of the busiest account, as a savings account says little about trade."""
        main = max(self.accounts, key=lambda each: len(each.movements), default=BankAccount("", ""))
        quiet = [(a.end, b.start) for a, b in pairwise(main.stretches) if (b.start - a.end).days <= _QUIET_DAYS]
        stated = [(each.start, each.end) for each in main.stretches]
        runs = ((max(start, since), min(end, until)) for start, end in (*stated, *quiet))
        return {start + timedelta(step) for start, end in runs for step in range((end - start).days + 1)}

    def gaps(self, until: date) -> Iterator[Problem]:
        for account in self.accounts:
            for before, after in pairwise(each for each in account.stretches if each.start <= until):
                opening = account.balance(after.start - DAY)
                differs = None not in (opening, before.closing) and opening != before.closing
                if differs or (after.start - before.end).days > _QUIET_DAYS:
                    days = {"first": before.end + DAY, "last": after.start - DAY}
                    yield Problem("history_gap", None, {"account": account.label, **days})
            if (until - account.end).days > _QUIET_DAYS and account.end != self.end:
                yield Problem("account_behind", None, {"account": account.label, "day": account.end})

    def since(self, day: date) -> "History":
        return replace(self, accounts=tuple(each.since(day) for each in self.accounts if each.end >= day))


def with_statements(history: History, statements: Sequence[BankStatement]) -> History:
    currencies = {each.currency for each in statements} | ({history.currency} if history.accounts else set())
    if len(currencies) > 1:
        raise Refusal("bank_currencies_mixed", currencies=", ".join(sorted(currencies)))
    accounts = list(history.accounts)
    for statement in sorted(_chained(statements), key=lambda each: (each.end, each.start)):
        if (at := _place_of(statement, accounts)) == len(accounts):
            accounts.append(BankAccount("", ""))
        accounts[at] = _with_statement(accounts[at], statement)
    return History(currencies.pop() if currencies else history.currency, tuple(accounts))


def _chained(statements: Sequence[BankStatement]) -> Iterator[BankStatement]:
    """Daily statements that follow each other are one, so that a year of them costs no more than a single file."""
    runs: list[list[BankStatement]] = []
    for each in sorted(statements, key=lambda each: (each.account, each.start, each.end)):
        last = runs[-1][-1] if runs else each
        follows = 0 < (each.start - last.end).days <= _QUIET_DAYS and last.closing == each.opening is not None
        if last.account == each.account != "" and follows:
            runs[-1].append(each)
        else:
            runs.append([each])
    for run in runs:
        movements = tuple(movement for each in run for movement in each.movements)
        yield replace(run[0], end=run[-1].end, closing=run[-1].closing, movements=movements)


def _place_of(statement: BankStatement, accounts: Sequence[BankAccount]) -> int:
    """Some exports do not name their account. Then it is the one with the same payments, or the only one it can be."""
    key = fingerprint(statement.account)
    if key and (named := [at for at, each in enumerate(accounts) if each.key == key]):
        return named[0]
    own = {each[:2] for each in statement.movements}
    possible = []
    for at, account in enumerate(accounts):
        if key and account.key:
            continue
        shared = {each[:2] for each in account.movements if statement.start <= each.day <= statement.end}
        if 2 * len(shared & own) > len(shared):
            return at
        parties = {each.party for each in account.movements} & {each.party for each in statement.movements} - {""}
        possible += [] if len(shared) > 1 else [(len(parties), at)]
    return max(possible)[1] if possible else len(accounts)


def _with_statement(account: BankAccount, statement: BankStatement) -> BankAccount:
    """The statement replaces the days that it covers. Its first or last may be cut short, so there the fuller wins."""
    kept, added = [], list(statement.movements)
    edges: dict[date, list[Movement]] = {statement.start: [], statement.end: []}
    for each in account.movements:
        if each.day in edges:
            edges[each.day].append(each)
        elif not statement.start < each.day < statement.end:
            kept.append(each)
    closing = statement.closing
    for day, old in edges.items():
        if len(old) > len(new := [each for each in added if each.day == day]):
            added = [*(each for each in added if each.day != day), *old]
            if closing is not None and day == statement.end:
                closing += sum(each.hellers for each in old) - sum(each.hellers for each in new)
    joined = BankAccount(
        account.key or fingerprint(statement.account),
        account.label or masked(statement.account),
        movements=tuple(sorted([*kept, *added], key=lambda each: each.day)),
    )
    stretches = _joined(joined, [*account.stretches, Stretch(statement.start, statement.end, closing)])
    return replace(joined, stretches=tuple(stretches))


def _joined(account: BankAccount, stretches: Iterable[Stretch]) -> list[Stretch]:
    """Two stretches are one when their balances meet, or when no working day lies between them."""
    found: list[Stretch] = []
    for stretch in sorted(stretches, key=lambda each: each.start):
        if not found:
            found.append(stretch)
            continue
        last = found[-1]
        first, second = sorted((last, stretch), key=lambda each: each.end)
        carried = None if first.closing is None else first.closing + account.moved(first.end, second.end)
        closing = carried if second.closing is None else second.closing
        if None not in (carried, second.closing) and stretch.start > last.end + DAY:
            is_one = carried == second.closing and _may_be_idle(account, (stretch.start - last.end).days)
        else:
            is_one = stretch.start <= next_working_day(last.end + DAY)
        found[-1:] = [Stretch(last.start, second.end, closing)] if is_one else [last, stretch]
    return found


def _may_be_idle(account: BankAccount, days: int) -> bool:
    """A busy account is not, even if it is swept to the same balance every night."""
    span = (account.movements[-1].day - account.movements[0].day).days + 1 if account.movements else 1
    return days <= _QUIET_DAYS or len(account.movements) * days / span < _QUIET_DAYS


def _transfers(accounts: Sequence[BankAccount]) -> set[int]:
    """The ids of both sides of each. One side names the other's account, and they are at most a weekend apart."""
    keys = {each.key for each in accounts} - {""}
    if len(accounts) < 2 or not (amounts := {abs(m.hellers) for a in accounts for m in a.movements if m.party in keys}):
        return set()
    by_amount = defaultdict(list)
    for at, account in enumerate(accounts):
        for each in (each for each in account.movements if abs(each.hellers) in amounts):
            by_amount[each.hellers, each.day].append((at, each))
    found: set[int] = set()
    for (hellers, day), sent in by_amount.items():
        for source, out in sent if hellers < 0 else ():
            arrivals = (each for wait in range(4) for each in by_amount.get((-hellers, day + timedelta(wait)), ()))
            for target, arrival in arrivals:
                is_named = out.party == accounts[target].key != "" or arrival.party == accounts[source].key != ""
                if target != source and is_named and id(arrival) not in found:
                    found |= {id(out), id(arrival)}
                    break
    return found
