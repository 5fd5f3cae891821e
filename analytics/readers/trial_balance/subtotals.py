"""Telling the accounts from the subtotals among them, by their numbers and their sums."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from analytics.readers.trial_balance.table import Account

_ROUNDING = 1.0
_LONGEST_PREFIX = 12


class Policy(NamedTuple):
    """What to make of the rows that the sums do not settle. The one under which the books balance is right."""

    keeps_twins: bool  # an account that equals its only sub-account is one of its own
    holds_subaccounts: bool  # an account that differs from the sum of its sub-accounts still includes them


POLICIES = tuple(Policy(twins, holds) for holds in (False, True) for twins in (False, True))


def without_subtotals(balances: Mapping[Account, float], policy: Policy) -> list[tuple[Account, float]]:
    kept: list[tuple[Account, float]] = []
    under: dict[str, list[tuple[Account, float]]] = defaultdict(list)  # what is kept, by each prefix of its code
    longest = max(len(account.code) for account in balances)
    # From the finest to the coarsest, so that a row meets only the accounts below it that are no sums themselves.
    for account in sorted(balances, key=lambda each: (-len(each.code.rstrip("0")), -len(each.code), each.is_total)):
        balance, parts = balances[account], _parts(account, under)
        if any(_adds_up(balance, each) and not _is_twin(account, each, policy) for each in parts):
            continue
        if account.may_lack_zero and not account.is_total:
            account = account.padded()
            if any(_adds_up(balance, each) for each in _parts(account, under)):
                continue
        if len(account.code) < 3 or (
            account.is_total and (parts or account.code.endswith("00") or len(account.code) < longest - 3)
        ):
            continue
        if parts and policy.holds_subaccounts and not account.code[3:].strip("0"):
            balance -= sum(amount for _, amount in parts[0])
        kept.append((account, balance))
        for size in range(1, min(len(account.code), _LONGEST_PREFIX) + 1):
            under[account.code[:size]].append((account, balance))
    return kept


def _parts(account: Account, under: Mapping[str, list[tuple[Account, float]]]) -> list[list[tuple[Account, float]]]:
    """Each set of accounts that this one could be the sum of."""
    found = (
        [each for each in under.get(prefix, ()) if account.is_total or each[0].code != account.code]
        for prefix in _prefixes(account.code)
    )
    return [each for each in found if each]


def _prefixes(code: str) -> Iterator[str]:
    """518000 may stand for all of 518, and 500000 for all of 50 or of 5."""
    return (code[:size] for size in range(len(code), max(1, len(code.rstrip("0"))) - 1, -1))


def _adds_up(total: float, parts: list[tuple[Account, float]]) -> bool:
    """A subtotal may be printed without its sign."""
    return abs(abs(total) - abs(sum(amount for _, amount in parts))) <= _ROUNDING


def _is_twin(account: Account, parts: list[tuple[Account, float]], policy: Policy) -> bool:
    is_alike = not account.is_total and len(parts[0][0].code) == len(account.code)
    return policy.keeps_twins and is_alike and sum(bool(amount) for _, amount in parts) == 1
