"""Answers to queries: figures side by side, their shares, ratios and changes, and whole years compared."""

from collections.abc import Callable, Mapping, Sequence

from analytics.analysis import Result
from analytics.catalogue import CATALOGUE
from analytics.problems import Refusal
from analytics.statements.items import FLOWS
from analytics.statements.layouts import INCOME, row_name
from bot.locales import bold
from bot.questions.request import Query
from bot.questions.rows import ROW
from bot.questions.sentence import TIMES_A_YEAR
from bot.views.case import Case, lines, period_name, periods_text
from bot.views.figures import as_reported, note_text, unit_of

_YEAR_IN_BRIEF = ("sales", "net_income", "personnel_costs", "consumption", "cash", "loans", "equity")
_DIFFERENCES = {
    "levies": ("personnel_costs", "wages"),
    "net_debt": ("loans", "cash"),
    "gross_profit": ("sales", "consumption"),
    "goods_profit": ("goods_sales", "cost_of_goods"),
}
_MIXED_FLOWS = (
    "costs",
    "ebitda",
    "ebit",
    "invested",
    "cash_from_operations",
    "break_even_sales",
    "levies",
    "gross_profit",
)


def name_of(case: Case, figure: str) -> str:
    return row_name(figure.rpartition(":")[2], case.language) if figure.startswith(ROW) else case.words.name(figure)


def _value(result: Result, figure: str) -> float | None:
    """For a whole year, as in the analysis."""
    if figure.startswith(ROW):
        _, kind, row = figure.split(":")
        amount = result.period.parts[kind].amounts.get(row) if kind in result.period.parts else None
        return amount and amount * (12 / result.period.months if kind == INCOME else 1)
    if figure in _DIFFERENCES:
        total, less = (result[each] for each in _DIFFERENCES[figure])
        return None if total is None or less is None else total - less
    return result[figure]


def _needed(case: Case, result: Result, figure: str) -> float:
    if (value := _value(result, figure)) is None:
        raise Refusal("figure_unknown", name=name_of(case, figure), period=period_name(case.words, result.period))
    return value


def _shown(case: Case, figure: str, value: float | None) -> str:
    return case.words.number(value, unit_of(figure))


def _line(case: Case, result: Result, figure: str) -> str:
    value = _shown(case, figure, _needed(case, result, figure))
    return f"{name_of(case, figure)} {period_name(case.words, result.period)}: {value}"


def results_for(case: Case, years: Sequence[int]) -> list[Result]:
    found = [case.analysis.in_year(year) for year in years] or [case.result]
    if missing := [year for year, result in zip(years, found, strict=False) if result is None]:
        raise Refusal("no_period", year=missing[0], periods=periods_text(case.words, case.analysis.statement))
    return [result for result in found if result]


def _values(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    found: list[str | None] = []
    for figure in query.figures:
        is_flow = figure in (*FLOWS, *_MIXED_FLOWS) or figure.startswith(f"{ROW}{INCOME}")
        for result in results:
            if query.per and is_flow:
                value = _needed(case, result, figure) / TIMES_A_YEAR[query.per]
                found += [bold(case.words(f"view.query.{query.per}", name=name_of(case, figure), value=value))]
                found += [_line(case, result, figure)]
            else:
                found.append(bold(_line(case, result, figure)))
            found += _companions(case, result, figure, query.per)
    return found


def _companions(case: Case, result: Result, figure: str, per: str = "") -> list[str | None]:
    """What the owner may have meant instead, and why the figure is only approximate."""
    times, wages = TIMES_A_YEAR.get(per, 1), result["wages"]
    if figure == "personnel_costs" and wages is not None:
        return [case.words("view.query.wages", value=wages / times)]
    if (
        figure == "costs"
        and per
        and (paid := result["consumption"]) is not None
        and result["personnel_costs"] is not None
    ):
        return [case.words("view.query.paid_costs", value=(paid + (result["personnel_costs"] or 0)) / times)]
    if figure in FLOWS and result.period.months != 12:
        return [case.words("view.figure.own_period", value=_shown(case, figure, as_reported(result, figure)))]
    return [note_text(case.words, result.note(figure))] if figure in CATALOGUE else []


def _quotients(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    *parts, whole = query.figures
    found: list[str | None] = []
    for part, result in ((part, result) for part in parts for result in results):
        top, bottom = _needed(case, result, part), _needed(case, result, whole)
        values = {"part": name_of(case, part), "whole": name_of(case, whole), "top": top, "bottom": bottom}
        values["period"] = period_name(case.words, result.period)
        of_whole = f"view.query.of_{whole}"
        values["of_whole"] = case.words(of_whole if case.words.has(of_whole) else "view.query.of", name=values["whole"])
        if bottom <= 0:
            raise Refusal("not_positive", name=values["whole"], period=values["period"])
        found.append(case.words(f"view.query.{query.operation}", value=top / bottom, **values))
        if part == "personnel_costs" and (wages := result["wages"]) is not None and query.operation == "share":
            found.append(case.words("view.query.wages_share", value=wages / bottom))
        if (part, whole) == ("loans", "ebitda"):
            found.append(
                case.words(
                    "view.query.other_debt",
                    net=(net := _value(result, "net_debt")) and net / bottom,
                    all=(debts := result["liabilities"]) and debts / bottom,
                )
            )
    return found


def _change(case: Case, figure: str, before: Result, after: Result) -> str:
    old, new, unit = _needed(case, before, figure), _needed(case, after, figure), unit_of(figure)
    growth = (
        f" ({'+' * (new > old)}{case.words.number(new / old - 1, 'percent')})" if old > 0 and unit == "money" else ""
    )
    steps = f"{_shown(case, figure, old)} → {_shown(case, figure, new)}"
    return f"{name_of(case, figure)}: {case.words.signed(new - old, unit)}{growth}; {steps}"


def _difference(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    less, more = sorted(query.figures, key=lambda figure: _needed(case, results[0], figure))
    gap = _shown(case, more, _needed(case, results[0], more) - _needed(case, results[0], less))
    lead = (
        case.words("view.query.difference", name=name_of(case, more), gap=gap)
        if unit_of(less) == unit_of(more)
        else None
    )
    return [lead, *(_line(case, results[0], figure) for figure in (more, less))]


def _span(case: Case, results: Sequence[Result]) -> str:
    return " → ".join(period_name(case.words, result.period) for result in (results[0], results[-1]))


def _changes(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    figures = [*query.figures, *(["wages"] if "personnel_costs" in query.figures and results[0]["wages"] else [])]
    old, new = (_needed(case, each, figures[0]) for each in (results[0], results[-1]))
    years = results[-1].period.end.year - results[0].period.end.year
    has_pace = years > 1 and min(old, new) > 0 and unit_of(figures[0]) == "money"
    pace = case.words("view.query.yearly_pace", pace=(new / old) ** (1 / years) - 1) if has_pace else None
    first, *rest = (_change(case, figure, results[0], results[-1]) for figure in figures)
    return [
        _faster(case, query.figures, results[0], results[-1]),
        f"{bold(first)} ({_span(case, results)})",
        pace,
        *rest,
        _history(case, query.figures[0]) if len(case.analysis.results) > 2 else None,
    ]


def _faster(case: Case, figures: Sequence[str], before: Result, after: Result) -> str | None:
    """Of two amounts that both rose."""
    ends = {each: (_needed(case, before, each), _needed(case, after, each)) for each in figures}
    growths = sorted((new / old - 1, each) for each, (old, new) in ends.items() if 0 < old < new)
    if not len(figures) == len(growths) == 2 or {*map(unit_of, figures)} != {"money"} or growths[0][0] == growths[1][0]:
        return None
    return case.words("view.query.faster", name=name_of(case, growths[1][1]), more=growths[1][0], less=growths[0][0])


def _years(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    before, after = results[0], results[-1]
    known = [figure for figure in _YEAR_IN_BRIEF if before[figure] is not None and after[figure] is not None]
    rise = _needed(case, after, "net_income") - _needed(case, before, "net_income")
    periods = {"old": period_name(case.words, before.period), "new": period_name(case.words, after.period)}
    lead = case.words(
        f"view.query.year_{'better' if rise > 0 else 'worse' if rise else 'same'}", amount=abs(rise), **periods
    )
    return [lead, *(f"• {_change(case, figure, before, after)}" for figure in known)]


def _history(case: Case, figure: str, results: Sequence[Result] = ()) -> str:
    shown = (each for each in results or case.analysis.results[-7:] if _value(each, figure) is not None)
    values = (f"{period_name(case.words, each.period)}: {_shown(case, figure, _value(each, figure))}" for each in shown)
    return case.words("view.figure.history", values=" · ".join(values))


def _in_profit(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    leads = ((each, "profit" if _needed(case, each, "net_income") >= 0 else "loss") for each in results)
    return [f"{case.words(f'view.query.in_{lead}')} {_line(case, each, 'net_income')}" for each, lead in leads]


def _per_head(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    figure, result = query.figures[0], results[-1]
    people = float(query.people or _needed(case, result, "employees"))
    value = _shown(case, figure, _needed(case, result, figure) / people)
    return [
        case.words("view.query.per_head", name=name_of(case, figure), value=value, people=people),
        _line(case, result, figure),
    ]


def _extreme(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    figure = query.figures[0]
    less_is_better = figure in CATALOGUE and CATALOGUE[figure].better < 0
    wants_most = query.operation == "highest" or (
        query.operation in ("best", "worst") and (query.operation == "best") != less_is_better
    )
    known = [each for each in case.analysis.results if _value(each, figure) is not None] or results
    found = (max if wants_most else min)(known, key=lambda each: _needed(case, each, figure))
    return [
        bold(_line(case, found, figure)),
        case.words(f"view.query.{'highest' if wants_most else 'lowest'}"),
        _history(case, figure),
    ]


def _over_years(case: Case, query: Query, results: Sequence[Result]) -> list[str | None]:
    found: list[str | None] = []
    for figure in query.figures:
        values = [
            _needed(case, each, figure) for each in results if _value(each, figure) is not None or len(results) < 3
        ]
        if query.operation == "series" or not values:
            found.append(bold(_line(case, results[-1], figure)))
        else:
            value = sum(values) / (len(values) if query.operation == "average" else 1)
            shown = {"name": name_of(case, figure), "value": _shown(case, figure, value), "count": len(values)}
            found.append(case.words(f"view.query.{query.operation}", **shown))
        found.append(_history(case, figure, results))
    return found


def _against_limit(case: Case, query: Query, result: Result) -> str:
    assert query.limit
    is_quotient = query.operation in ("share", "ratio")
    value = _needed(case, result, query.figures[0]) / (_needed(case, result, query.figures[-1]) if is_quotient else 1)
    unit = {"share": "percent", "ratio": "plain"}.get(query.operation) or unit_of(query.figures[0])
    value /= TIMES_A_YEAR[query.per] if query.per and unit == "money" else 1
    limit = float(query.limit.value) / (100 if unit == "percent" and query.limit.value > 1 else 1)
    holds = value >= limit if query.limit.above else value <= limit
    answer = "" if query.limit.above is None else f"{case.words('term.yes' if holds else 'term.no').capitalize()}: "
    side = "above" if value > limit else "below" if value < limit else "at"
    shown = {
        "value": case.words.number(value, {"plain": "times"}.get(unit, unit)),
        "limit": case.words.number(limit, unit),
        "gap": case.words.signed(value - limit, {"plain": "times"}.get(unit, unit)),
    }
    # A bare yes could be misread, so the sentence also says on which side the figure is.
    return case.words(f"view.query.limit_{side}", answer=answer, **shown)


_OPERATIONS: Mapping[str, Callable[[Case, Query, Sequence[Result]], list[str | None]]] = {
    "value": _values,
    "change": _changes,
    "years": _years,
    "in_profit": _in_profit,
    "per_head": _per_head,
    "difference": _difference,
    **dict.fromkeys(("share", "ratio"), _quotients),
    **dict.fromkeys(("best", "worst", "highest", "lowest"), _extreme),
    **dict.fromkeys(("average", "total", "series"), _over_years),
}


def query_text(case: Case, query: Query) -> str:
    results = results_for(case, query.years)
    found = _OPERATIONS[query.operation](case, query, results)
    return lines(_against_limit(case, query, results[-1]) if query.limit else None, *found)
