"""Merging statements of one firm: the later filing wins, and different firms never merge."""

from dataclasses import dataclass, replace
from datetime import date

from analytics.problems import Problem, Refusal
from analytics.statements.items import line_items
from analytics.statements.layouts import ASSETS, FIGURES
from analytics.statements.model import Part, Period, Statement
from analytics.text import bare_name

MATERIAL_SHARE = 0.005
_RESTATEMENT_SHARE = 0.15


@dataclass(frozen=True)
class Merged:
    statement: Statement
    corrected: tuple[Problem, ...]  # figures replaced by another version of the same filing


def same_firm(one: Statement, other: Statement) -> bool | None:
    """None when the files do not say."""
    if one.ico and other.ico:
        return one.ico == other.ico
    if one.name and other.name:
        return bare_name(one.name) == bare_name(other.name)
    return None


def merge(old: Statement, new: Statement) -> Merged:
    if old.periods and old.currency != new.currency:
        raise Refusal("currencies_differ", first=old.currency, second=new.currency)
    merged = replace(old, name=old.name or new.name, ico=old.ico or new.ico, currency=new.currency)
    has_balance_sheet = any(ASSETS in period.parts for period in (*old.periods, *new.periods))
    merged = replace(merged, is_personal=old.is_personal or (new.is_personal and not has_balance_sheet))
    corrected, restated = [], []
    for period in new.periods:
        kept = old.period(period.end) or replace(period, parts={})
        parts = dict(kept.parts)
        for kind, part in period.parts.items():
            if kind not in parts:
                parts[kind] = part
                continue
            difference = _largest_difference(period.end, parts[kind], part)
            parts[kind], earlier = _winner(parts[kind], part, differ=difference is not None), parts[kind]
            if difference and earlier.filed == part.filed:
                corrected.append(replace(difference, code="replaced"))
            elif difference and _is_material(difference):
                details = {**difference.details, "source": parts[kind].source}
                restated.append(Problem("restated", period.end, details))
        if FIGURES in parts and FIGURES not in period.parts:
            corrected += _drop_superseded_typing(period, kept, parts)
        dated_by = kept if _keeps_its_length(kept, period) else period
        merged = merged.with_period(replace(dated_by, parts=parts))
    problems = [*old.problems]
    problems += [problem for problem in (*new.problems, *restated) if problem not in problems]
    return Merged(replace(merged, problems=tuple(problems)), tuple(corrected))


def _keeps_its_length(kept: Period, incoming: Period) -> bool:
    """Twelve months that are only assumed never replace a known length, unless the flows show another period."""
    if not (kept.has_flows or FIGURES in kept.parts):
        return bool(kept.parts) and kept.months != 12 and incoming.months == 12 and not incoming.is_stated
    if not incoming.has_flows:
        return True
    old, new = (line_items(each).amounts.get("sales") for each in (kept, incoming))
    are_the_same_flows = not old or not new or abs(new - old) <= _RESTATEMENT_SHARE * abs(old)
    return incoming.months == 12 and not incoming.is_stated and are_the_same_flows


def _winner(old: Part, new: Part, *, differ: bool) -> Part:
    if old.kind == FIGURES:
        return replace(new, figures={**old.figures, **new.figures})
    if differ:
        return new if new.filed >= old.filed else old
    return new if len(new.amounts) > len(old.amounts) else old


def _largest_difference(end: date, old: Part, new: Part) -> Problem | None:
    before, after = (line_items(Period(end, parts={part.kind: part})) for part in (old, new))
    comparable = [
        item
        for item in before.amounts
        if item in after.amounts and before.approximate.get(item) == after.approximate.get(item)
    ]
    item = max(comparable, key=lambda each: abs(before.amounts[each] - after.amounts[each]), default=None)
    rounding = max(old.unit, new.unit) if old.unit != new.unit else 0.5
    if item is None or abs(before.amounts[item] - after.amounts[item]) <= rounding:
        return None
    return Problem("", end, {"item": item, "old": before.amounts[item], "new": after.amounts[item]})


def _is_material(difference: Problem) -> bool:
    old, new = difference.details["old"], difference.details["new"]
    return bool(abs(old - new) > MATERIAL_SHARE * max(abs(old), abs(new)))


def _drop_superseded_typing(incoming: Period, kept: Period, parts: dict[str, Part]) -> list[Problem]:
    """A figure read from a new statement replaces the one that was typed in its place."""
    read, typed = line_items(incoming), parts[FIGURES]
    already = line_items(replace(kept, parts={k: part for k, part in kept.parts.items() if k != FIGURES})).amounts
    covered = [
        item
        for item in typed.figures
        if item in read.amounts and item not in read.approximate and already.get(item) != read.amounts[item]
    ]
    parts[FIGURES] = replace(typed, figures={k: figure for k, figure in typed.figures.items() if k not in covered})
    changes = [{"item": item, "old": typed.amounts[item], "new": read.amounts[item]} for item in covered]
    return [Problem("replaced", incoming.end, change) for change in changes if change["old"] != change["new"]][:1]
