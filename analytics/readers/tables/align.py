"""Which statutory row each printed line is: by label, by position in the form, and by the sums."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from analytics.readers.tables.labels import LIKELY, STRONG, match_label
from analytics.readers.tables.lines import Line
from analytics.statements.layouts import CASH_FLOW, INCOME, KINDS, NEW, Form, Row, forms_of
from analytics.statements.sums import sums

# Just under half a perfect match, so that one unmistakable line can stand alone among another statement's.
_SWITCH_COST = 0.45
_TITLE_BONUS = 0.4  # a cash-flow statement repeats rows of the others
OWN_WORK = ("inventory_change", "capitalisation")


@dataclass(frozen=True)
class Placement:
    form: Form
    rows: dict[int, str]  # a line's position in the table, and its row id
    score: float
    flipped: frozenset[str] = field(default_factory=frozenset)  # rows printed with the opposite sign
    repeats: frozenset[int] = field(default_factory=frozenset)  # lines that are known to add nothing

    def values(self, column: Mapping[int, float]) -> dict[str, float]:
        found: dict[str, float] = {}
        for position, row in self.rows.items():
            if position in column:
                found[row] = found.get(row, 0.0) + (-column[position] if row in self.flipped else column[position])
        return found

    def agreement(self, columns: Sequence[Mapping[int, float]]) -> tuple[int, int]:
        """How many sums hold, and how many fail."""
        results = [check.holds(v) for v in map(self.values, columns) for check in sums(self.form, v)]
        return sum(results), len(results) - sum(results)


@cache
def _keys(kind: str) -> frozenset[str]:
    return frozenset(row.label_key for form in forms_of(kind) for row in form.rows.values())


def likeness(line: Line, kind: str) -> float:
    return label_likeness(line.label, kind)


def label_likeness(label: str, kind: str) -> float:
    return max((s for key, s in match_label(label).items() if s >= LIKELY and key in _keys(kind)), default=0.0)


def statement_kinds(runs: Sequence[tuple[Sequence[Line], str | None]]) -> list[str]:
    """The statement that each line belongs to. Its run's title and its neighbours settle the labels that are shared."""
    totals = dict.fromkeys(KINDS, 0.0)
    came_from = []
    lines = [(line, _SWITCH_COST / (1 if at else 2), title) for run, title in runs for at, line in enumerate(run)]
    for line, cost, title in lines:  # a new statement is likelier to begin under a heading
        leader = max(totals, key=lambda kind: totals[kind])
        step = {kind: kind if totals[kind] >= totals[leader] - cost else leader for kind in KINDS}
        totals = {k: totals[step[k]] - (step[k] != k) * cost + likeness(line, k) ** 2 for k in KINDS}
        totals[CASH_FLOW] += _TITLE_BONUS * (title == CASH_FLOW)
        came_from.append(step)
    kinds = [max(totals, key=lambda kind: totals[kind])]
    for step in reversed(came_from[1:]):
        kinds.append(step[kinds[-1]])
    return kinds[::-1][: len(lines)]


def place(lines: Sequence[Line], kind: str, columns: Sequence[Mapping[int, float]]) -> Placement:
    """The best reading of a table, over the layouts."""

    def merit(placement: Placement) -> float:
        holding, failing = placement.agreement(columns)
        return (
            placement.score
            + (0.1 * holding - 0.5 * failing) / max(1, len(columns))
            + (placement.form.layout == NEW) / 50
        )

    drafts = [(_in_order(form, candidates := _candidates(lines, form)), candidates) for form in forms_of(kind)]
    best = max(draft.score for draft, _ in drafts)
    close = [(draft, candidates) for draft, candidates in drafts if draft.score >= 0.85 * best - 1]
    return max((_let_sums_decide(draft, candidates, columns) for draft, candidates in close), key=merit)


@cache
def _tokens(designation: str) -> list[str]:
    return re.findall(r"[A-Z]+|\d+|\*+|\+", designation.upper())


def _candidates(lines: Sequence[Line], form: Form) -> list[dict[str, float]]:
    recognised = sum(likeness(line, form.kind) >= STRONG for line in lines) >= max(4, len(lines) / 3)
    everything = []
    for line in lines:
        matches, printed, scores = match_label(line.label), _tokens(line.designation), {}
        best = max(matches.values(), default=0.0)
        for row in form.rows.values():
            label = matches.get(row.label_key, 0.0)
            own = _tokens(row.designation)
            designated = bool(printed) and printed == own and printed[0].isalpha()
            if label >= max(LIKELY, best - 0.3) or (designated and recognised and (label or best < STRONG)):
                suffix = bool(printed) and own[-len(printed) :] == printed
                scores[row.id] = max(label**2, 0.1) + 0.2 * designated + 0.1 * suffix - _unusual(row)
        everything.append(scores)
    return everything


def _unusual(row: Row) -> float:
    """Between equal labels, prefer the short-term, the outer and the higher row."""
    return 0.01 * ("." in row.id) + 0.001 * row.depth


def _in_order(form: Form, candidates: Sequence[Mapping[str, float]]) -> Placement:
    """The best match that keeps the form's order; clear labels that stand out of order are added after."""
    order = {row: position for position, row in enumerate(form.rows)}
    chains: dict[str, tuple[float, tuple[tuple[int, str], ...]]] = {}
    for position, scores in enumerate(candidates):
        extended = {}
        for row, score in scores.items():
            total, chain = max((c for last, c in chains.items() if order[last] < order[row]), default=(0.0, ()))
            if total + score > chains.get(row, (0.0, ()))[0] + 1e-9:
                extended[row] = (total + score, (*chain, (position, row)))
        chains.update(extended)
    total, chain = max(chains.values(), default=(0.0, ()))
    rows = dict(chain)
    # A weak match made only to keep the order gives way to the line's own clear label.
    for position, row in chain:
        clearest = max(candidates[position], key=lambda each: candidates[position][each])
        if candidates[position][clearest] > candidates[position][row] + 0.25 and clearest not in rows.values():
            total -= candidates[position][rows.pop(position)]
    for position, scores in enumerate(candidates):
        free = {
            row: s
            for row, s in scores.items()
            if s >= max(0.7, max(scores.values()) - 0.1) and row not in rows.values()
        }
        if position not in rows and free:
            above = [rows[before] for before in sorted(rows) if before < position][-1:]
            section = {ancestor for row in above for ancestor in (row, *form.ancestors(row))}
            rows[position] = max(free, key=lambda row: free[row] + 0.02 * len(section & set(form.ancestors(row))))
            total += 0.8 * free[rows[position]]
    return Placement(form, rows, total)


def _let_sums_decide(
    placement: Placement, candidates: Sequence[Mapping[str, float]], columns: Sequence[Mapping[int, float]]
) -> Placement:
    holding, failing = placement.agreement(columns)

    def consider(other: Placement) -> None:
        nonlocal placement, holding, failing
        other_holding, other_failing = other.agreement(columns)
        if other_failing < failing and other_holding >= holding:
            placement, holding, failing = other, other_holding, other_failing

    form = placement.form
    if form.kind == INCOME:
        costs = frozenset(row for row in form.rows if form.weight(row) < 0)
        main = [v for c in columns for row, v in placement.values(c).items() if row in costs and row not in OWN_WORK]
        if sum(main) < 0:
            placement = replace(placement, flipped=costs)
            holding, failing = placement.agreement(columns)
        for rows in (OWN_WORK, OWN_WORK[:1], OWN_WORK[1:]):
            if failing:
                consider(replace(placement, flipped=placement.flipped ^ set(rows)))
    for position, row in list(placement.rows.items()):
        if failing and any(column.get(position) for column in columns):
            for other, score in candidates[position].items():
                if score >= candidates[position][row] - 0.35 and other not in placement.rows.values():
                    consider(replace(placement, rows={**placement.rows, position: other}))
    return placement
