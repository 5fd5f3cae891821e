"""The closing balances, debit positive: of all the ways to read the columns, the one under which the books balance."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from analytics.problems import Refusal
from analytics.readers.trial_balance.headings import CLOSING, CREDIT, DEBIT, OPENING, TURNOVER, Slot
from analytics.readers.trial_balance.subtotals import POLICIES, without_subtotals
from analytics.readers.trial_balance.table import Account, Table, has_closing

RESULT = "710"
_ROUNDING, _TYPING_ERROR_SHARE = 2.0, 0.02
_CREDIT_ACCOUNTS = re.compile(r"0[789]|19|2[349]|32|33[136]|34|36|37[279]|38[349]|391|4(?!29|32)|6|710")
_DEDUCTIONS = re.compile(r"0[789]|19|29|391|429|432|252")  # printed with a minus in the section that they reduce
_TWO_SIDED = re.compile(r"22|26|336|34|395|398|414|42[689]|431|481|58|59|61|710")

Balances = Sequence[tuple[Account, float]]
Terms = list[tuple[str, int]]  # stages, each with its series
Sign = Callable[[Account, float], float]


@dataclass(frozen=True)
class Books:
    balances: Sequence[tuple[str, float]]  # by code; the year's result stands under RESULT when no flows give it
    has_balance_sheet: bool
    has_earlier_flows: bool | None  # revenues or costs from before the months of the turnover; None if not shown


def is_flow(code: str) -> bool:
    return code[0] in "56"


def read_books(table: Table, *, is_titled_half: bool) -> Books:
    """A balance sheet or an income statement by account is half of the books, and differs from zero by the result."""
    accounts = [
        each
        for each in table.accounts
        if each.code < "7" or each.code[:3] == RESULT or len(each.code) < 3 or each.may_lack_zero
    ]
    ways = [
        (rank, [each for each in without_subtotals(way, policy) if each[0].code < "7" or each[0].code[:3] == RESULT])
        for rank, terms in enumerate(_sums(table, accounts) if accounts else [])
        for way in _signed(table, accounts, terms)
        if _agrees_with_closing(way)
        for policy in POLICIES
    ]
    if not (ways := [each for each in ways if any(balance for _, balance in each[1])]):
        raise Refusal("trial_balance_closed")
    classes = {is_flow(account.code) for account, _ in ways[0][1]}
    is_half = classes == {True} or (classes == {False} and (is_titled_half or bool(table.results)))

    def gap(way: Balances) -> float:
        total = abs(sum(balance for _, balance in way))
        return (
            min((abs(total - abs(result)) for result in (*table.results, 0)), default=0)
            if is_half and table.results
            else 0
            if is_half
            else total
        )

    def misfit(rank: int, way: Balances) -> tuple[int, int, int]:
        return round(gap(way)) if gap(way) > _ROUNDING else 0, rank, round(_on_unusual_side(way))

    _, best = min(ways, key=lambda each: misfit(*each))
    if _is_all_closed(table) and not _precedes_closing(best):
        raise Refusal("trial_balance_closed")
    if gap(best) > (_ROUNDING if is_half else _TYPING_ERROR_SHARE * sum(abs(balance) for _, balance in best)):
        raise Refusal("accounts_miss_result" if is_half else "trial_balance_unbalanced", difference=gap(best))
    found = [(RESULT if _holds_result(account) else account.code, balance) for account, balance in best]
    if is_half and classes == {False} and abs(total := sum(balance for _, balance in found)) > _ROUNDING:
        found.append((RESULT, -total))
    elif not any(balance for code, balance in found if is_flow(code)):
        found = _reopened(table, found)
    return Books(found, False in classes, _has_earlier_flows(table))


def _is_all_closed(table: Table) -> bool:
    """As against a closing column of formulas that were never worked out."""
    has_balances = any(_net(each, CLOSING, 0, _as_printed) for each in table.accounts)
    return has_closing(table) and not has_balances and any(each.code.startswith("702") for each in table.accounts)


def _precedes_closing(way: Balances) -> bool:
    """So it is when the closing entries have columns of their own, and the turnover is without them."""
    kinds = {is_flow(account.code) for account, balance in way if balance}
    return kinds == {True, False} and abs(sum(balance for _, balance in way)) <= _ROUNDING


def _holds_result(account: Account) -> bool:
    return account.code[:3] == RESULT or (account.code[:3] == "431" and "bezn" in account.name)


def _sums(table: Table, accounts: Sequence[Account]) -> list[Terms]:
    """What may add up to the closing balance, the most trusted first."""
    stages = {slot.stage for slot in table.slots}
    sums = [[(CLOSING, 0)]] if has_closing(table) else []
    # Turnovers balance by themselves, so without opening balances they count only if they include the capital.
    if (
        OPENING in stages
        or (not sums and all(is_flow(each.code) for each in accounts))
        or (not sums and any(each.code[:3] in ("411", "491") and any(each.amounts.values()) for each in accounts))
    ):
        sums += [[(OPENING, 0), (TURNOVER, _turnover_since_opening(table))]] if TURNOVER in stages else []
    if not sums:
        raise Refusal("trial_balance_no_balances")
    return sums


def _signed(table: Table, accounts: Sequence[Account], terms: Terms) -> Iterator[Mapping[Account, float]]:
    is_unsided = any(not slot.side for slot in table.slots)
    # Turning every sign over makes no sense for a balance that is then added to debits and credits.
    for sign in (_SIGNS if len(terms) == 1 else _SIGNS[:-1]) if is_unsided else _SIGNS[:1]:
        yield {each: round(sum(_net(each, stage, series, sign) for stage, series in terms), 2) for each in accounts}


def _agrees_with_closing(way: Mapping[Account, float]) -> bool:
    """A sum may settle the signs of the printed closing balances, but not replace their amounts."""
    printed = {each: abs(closing) for each in way if (closing := _net(each, CLOSING, 0, _as_printed))}
    return all(abs(abs(way[each]) - closing) <= _ROUNDING for each, closing in printed.items())


def _turnover_since_opening(table: Table) -> int:
    """Of the month's and the year's: costs and revenues have an opening balance only at the start of a later month."""

    def size(series: int) -> float:
        return sum(
            abs(amount)
            for each in table.accounts
            for slot, amount in each.amounts.items()
            if (slot.stage, slot.series) == (TURNOVER, series)
        )

    opens_mid_year = any(_net(each, OPENING, 0, _as_printed) for each in table.accounts if is_flow(each.code))
    return (min if opens_mid_year else max)(_turnovers(table), key=size)


def _turnovers(table: Table) -> list[int]:
    return sorted({slot.series for slot in table.slots if slot.stage == TURNOVER})


def _net(account: Account, stage: str, series: int, sign: Sign) -> float:
    debit, credit, both = (Slot(stage, side, series) for side in (DEBIT, CREDIT, 0))
    if debit in account.amounts and credit in account.amounts:
        return account.amounts[debit] - account.amounts[credit]
    value = account.amounts.get(both, 0.0)
    return value if both in account.marked else sign(account, value)


def _usual_side(account: Account) -> int:
    return CREDIT if _CREDIT_ACCOUNTS.match("0" * account.may_lack_zero + account.code) else DEBIT


def _on_its_usual_side(account: Account, value: float) -> float:
    is_deduction = _DEDUCTIONS.match("0" * account.may_lack_zero + account.code)
    return (abs(value) if is_deduction else value) * _usual_side(account)


def _by_its_turnover(account: Account, value: float) -> float:
    """Without signs, the turnover still shows on which side a balance grew."""
    grown = account.amounts.get(Slot(CLOSING, 0), 0.0) - account.amounts.get(Slot(OPENING, 0), 0.0)
    turnover = _net(account, TURNOVER, 0, _as_printed)
    if turnover and abs(abs(grown) - abs(turnover)) < 1:
        return value if grown * turnover > 0 else -value
    return _on_its_usual_side(account, value)


def _as_printed(account: Account, value: float) -> float:
    return value


_SIGNS: Sequence[Sign] = (
    _as_printed,
    lambda account, value: value * account.section if account.section else _on_its_usual_side(account, value),
    _on_its_usual_side,
    _by_its_turnover,
    lambda account, value: -value,
)


def _on_unusual_side(way: Balances) -> float:
    return sum(
        abs(balance) for each, balance in way if balance * _usual_side(each) < 0 and not _TWO_SIDED.match(each.code)
    )


def _reopened(table: Table, closed: Sequence[tuple[str, float]]) -> list[tuple[str, float]]:
    """Closing moves each cost and revenue away, so its turnover is what it held, if those add up to the result."""
    held = {
        each: each.amounts.get(Slot(TURNOVER, DEBIT), 0.0)
        if each.code[0] == "5"
        else -each.amounts.get(Slot(TURNOVER, CREDIT), 0.0)
        for each in table.accounts
        if is_flow(each.code) and not each.may_lack_zero
    }
    flows = [(each.code, amount) for each, amount in without_subtotals(held, POLICIES[0])] if held else []
    loss = sum(amount for _, amount in flows)
    holder = next(
        (code for code, balance in closed if code[:3] in (RESULT, "431") and abs(balance - loss) <= _ROUNDING), None
    )
    if loss and holder:
        return [*closed, *flows, (holder, -loss)]
    if any(balance for code, balance in closed if code == RESULT):
        return list(closed)
    raise Refusal("trial_balance_closed")


def _has_earlier_flows(table: Table) -> bool | None:
    flows = [replace(each, section=0) for each in table.accounts if is_flow(each.code) and len(each.code) >= 3]
    if any(_net(each, OPENING, 0, _as_printed) for each in flows):
        return True
    closing = {each: abs(_net(each, CLOSING, 0, _as_printed)) for each in flows}
    for series in _turnovers(table):
        if any(
            amount and abs(amount - abs(_net(each, TURNOVER, series, _as_printed))) > _ROUNDING
            for each, amount in closing.items()
        ):
            return True
    return False if {slot.stage for slot in table.slots} - {CLOSING} else None
