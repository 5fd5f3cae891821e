"""Confirming scanned figures by the form's arithmetic, and repairing one where the sums leave a single answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from analytics.readers.reading import Column
from analytics.statements.checks import TWINS
from analytics.statements.items import key_rows
from analytics.statements.layouts import OLD, form
from analytics.statements.model import Figure
from analytics.statements.sums import OLD_PRE_TAX_RESULT, sums

Cell = tuple[int, str]  # a column's position and a row id
_MOST_REPAIRS = 12
_SMALLEST_FLIP = 5  # twice a smaller figure may be rounding


@dataclass(frozen=True)
class Equation:
    """Signed cells that should add up to a constant."""

    terms: dict[Cell, int]
    constant: float = 0.0

    def error(self, values: Mapping[Cell, float]) -> float:
        return sum(sign * values.get(cell, 0.0) for cell, sign in self.terms.items()) - self.constant

    def holds(self, values: Mapping[Cell, float]) -> bool:
        return abs(self.error(values)) <= min(3, max(1, sum(bool(values.get(cell)) for cell in self.terms) // 2))


def confirm_scan(columns: Sequence[Column], implied_net: Sequence[Mapping[str, float]]) -> list[Column]:
    """Mark each scanned figure that matters as repaired or unconfirmed; the confirmed ones stay as they are."""
    values = {(at, row): f.value for at, column in enumerate(columns) for row, f in column.part.figures.items()}
    repaired: set[Cell] = set()
    for _ in range(_MOST_REPAIRS):
        equations = _equations(columns, implied_net, values)
        if (repair := _lost_minus(equations, values) or _only_repair(equations, values)) is None:
            break
        values[repair[0]] = repair[1]
        repaired.add(repair[0])
    equations = _equations(columns, implied_net, values)
    confirmed = {cell for equation in equations if equation.holds(values) for cell in equation.terms}
    marked = []
    for at, column in enumerate(columns):
        part, figures = column.part, dict(column.part.figures)
        page = next(iter(figures.values())).page
        for row in (row for position, row in values if position == at):
            if (at, row) in repaired:
                figures[row] = replace(figures.get(row, Figure(0, page)), value=values[at, row], how="repaired")
            elif (
                figures[row].how == "scanned" and (at, row) not in confirmed and row in key_rows(part.layout, part.kind)
            ):
                figures[row] = replace(figures[row], how="unconfirmed")
        marked.append(replace(column, part=replace(part, figures=figures, blank=part.blank - figures.keys())))
    return marked


def _equations(
    columns: Sequence[Column], implied_net: Sequence[Mapping[str, float]], values: Mapping[Cell, float]
) -> list[Equation]:
    equations = []
    for at, column in enumerate(columns):
        part = column.part
        # A row that is blank here but has a Brutto, or has figures under it, may be one that the scan lost.
        shape = form(part.layout, part.kind)
        printed = {row for position, row in values if position == at}
        printed |= part.blank & ({above for row in printed for above in shape.ancestors(row)} | implied_net[at].keys())
        for check in sums(shape, printed):
            terms = {(at, row): sign for row, sign in check.terms.items()}
            terms |= {
                (at, row): shape.weight(row) * shape.weight(check.row) for row in check.absent if row in part.blank
            }
            equations.append(Equation({**terms, (at, check.row): -1}))
        if part.layout == OLD and "ebt" in printed:
            equations.append(Equation({(at, row): sign for row, sign in OLD_PRE_TAX_RESULT.items() if row in printed}))
        equations += [Equation({(at, row): 1}, net) for row, net in implied_net[at].items()]
        for (kind, row), (other_kind, other_row), _ in TWINS:
            for other_at, other in enumerate(columns):
                same_period = (other.end, other.years_back) == (column.end, column.years_back)
                if same_period and (part.kind, other.part.kind) == (kind, other_kind):
                    if (at, row) in values and (other_at, other_row) in values:
                        equations.append(Equation({(at, row): 1, (other_at, other_row): -1}))
    return equations


def _lost_minus(equations: Sequence[Equation], values: Mapping[Cell, float]) -> tuple[Cell, float] | None:
    """A sum that is off by exactly twice one of its figures, and twice no other."""
    for failing in (equation for equation in equations if not equation.holds(values)):
        flippable = [
            cell
            for cell in failing.terms
            if abs(values.get(cell, 0)) > _SMALLEST_FLIP
            and all(each.holds({**values, cell: -values[cell]}) for each in equations if cell in each.terms)
        ]
        if len(flippable) == 1:
            return flippable[0], -values[flippable[0]]
    return None


def _only_repair(equations: Sequence[Equation], values: Mapping[Cell, float]) -> tuple[Cell, float] | None:
    """A cell whose change mends at least two sums and breaks none, when no other cell would mend them."""
    failing = [equation for equation in equations if not equation.holds(values)]
    fixes: dict[Cell, tuple[float, frozenset[int]]] = {}
    for cell in dict.fromkeys(cell for equation in failing for cell in equation.terms):
        own = [equation for equation in equations if cell in equation.terms]
        shortest = min((equation for equation in own if equation in failing), key=lambda each: len(each.terms))
        value = values.get(cell, 0.0) - shortest.error(values) / shortest.terms[cell]
        mended = frozenset(position for position, equation in enumerate(failing) if cell in equation.terms)
        if len(mended) >= 2 and all(equation.holds({**values, cell: value}) for equation in own):
            fixes[cell] = (value, mended)
    for cell, (value, mended) in fixes.items():
        if not any(other != cell and mended <= rival for other, (_, rival) in fixes.items()):
            return cell, value
    return None
