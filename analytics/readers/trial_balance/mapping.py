"""From accounts to the rows of the statutory form, by accounts.txt."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache
from pathlib import Path

from analytics.problems import Problem, Refusal
from analytics.statements.layouts import ASSETS, LIABILITIES, NEW, form
from analytics.statements.model import Figure, Part, Period

# VAT in and VAT out are one debt to the state, and the VAT on an advance is a part of that advance.
_NETTED = ("343", "314", "324", "395", "261")


@cache
def chart() -> dict[str, list[tuple[str, str]]]:
    """By an account's prefix, its marks and rows."""
    found = defaultdict(list)
    for line in Path(__file__).with_name("accounts.txt").read_text("utf-8").splitlines():
        row, *accounts = line.split()
        for account in accounts if row != "#" else []:
            prefix = account.lstrip("<>~")
            found[prefix].append((account.removesuffix(prefix), row))
    return found


def _netted(balances: Sequence[tuple[str, float]]) -> dict[str, float]:
    found: dict[str, float] = defaultdict(float)
    for code, balance in balances:
        found[code[:3] if code[:3] in _NETTED else code] += balance
    return found


def map_accounts(balances: Sequence[tuple[str, float]]) -> tuple[dict[str, float], list[Problem]]:
    amounts: dict[str, float] = defaultdict(float)
    unmapped, assumed = {}, set()
    for code, balance in _netted(balances).items():
        if not round(balance, 2):
            continue
        entries = chart().get(code[:3]) or chart().get(code[:2], [])
        fitting = [(mark, row) for mark, row in entries if ("<" if balance > 0 else ">") not in mark]
        if fitting:
            amounts[fitting[0][1]] += balance
            assumed |= {code[:3]} if "~" in fitting[0][0] else set()
        else:
            # Left out, it would unbalance the sheet; it goes to the sundry row of its side and is named.
            unmapped[code] = balance
            sundry = ("sundry_costs", "sundry_revenues") if code >= "5" else ("sundry_receivables", "sundry_payables")
            amounts[sundry[balance < 0]] += balance
        amounts["current_result"] += balance if code[0] in "56" else 0
    problems = []
    if unmapped:
        details = {"accounts": ", ".join(unmapped), "amount": sum(map(abs, unmapped.values()))}
        problems.append(Problem("accounts_unmapped", None, details))
    if assumed:
        short, long = (
            ", ".join(sorted(c for c in assumed if (c >= "4") == is_long)) or "–" for is_long in (False, True)
        )
        problems.append(Problem("maturity_assumed", None, {"short": short, "long": long}))
    return amounts, problems


def part_of(kind: str, amounts: dict[str, float], source: str, unit: int, filed: date) -> Part:
    """Only the lowest rows are stored, so that a corrected one carries through to every total."""
    shape = form(NEW, kind)
    figures = {}
    for row in shape.rows.values():
        if not row.optional and row.id != "net_turnover" and all(term.optional for term in shape.terms[row.id]):
            sign = 1 if kind == ASSETS else -shape.weight(row.id)
            figures[row.id] = Figure(round(sign * amounts.get(row.id, 0.0), 2) + 0.0, how="accounts")
    return Part(kind, figures, source, NEW, unit, filed)


def with_debt_due_sooner(period: Period, amount: float) -> Period:
    """Correct an assumed maturity: move this much long-term debt to short-term, bank loans first."""
    amounts = period.parts[LIABILITIES].amounts
    pairs = ("bank_debt", "other_bonds", "payables_controlled", "payables_influence", "sundry_payables")
    available = sum(max(0.0, amounts[f"long.{row}"]) for row in pairs)
    if not 0 <= amount <= available:
        raise Refusal("too_much", option="amount", maximum=available)
    for row in pairs:
        if moved := min(amount, max(0.0, amounts[f"long.{row}"])):
            period = period.with_figure(LIABILITIES, f"long.{row}", amounts[f"long.{row}"] - moved)
            period = period.with_figure(LIABILITIES, row, amounts[row] + moved)
            amount -= moved
    return period
