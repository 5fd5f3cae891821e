"""The plan on one screen, its statements, an estimate from it, and how it held."""

from analytics.projection.actuals import Variance
from analytics.projection.cases import BAD_DAYS, BAD_RATE, BAD_SALES, effects
from analytics.projection.model import STATEMENTS
from analytics.projection.projection import Projection
from analytics.scores.zones import ZONES
from bot.locales import Words, bold, lower_first
from bot.views.case import ZONE_MARKS, Case, lines, paragraphs, period_name
from bot.views.figures import written
from bot.views.forecast.drivers import USUAL, is_said, layer_lines, step_text, values_text
from bot.views.forecast.planned import Planned, against_plan
from bot.views.problems import warnings_text
from bot.views.standing import duties, is_in_trouble
from rules.model import NO_CREDIT

BAD_CASE = {"sales": BAD_SALES, "days": BAD_DAYS, "rate": BAD_RATE}
_SMALL_CAUSE = 0.001  # of planned sales


def line_name(words: Words, line: str) -> str:
    return words(f"forecast.line.{line}")


def gap_text(planned: Planned, plan: Projection, key: str = "forecast.gap") -> str | None:
    if plan.gap_year is None:
        return None
    gaps = dict(zip(plan.years, plan.line("financing"), strict=True))
    peak = max(gaps, key=gaps.__getitem__)
    return planned.words(
        f"{key}.{'once' if peak == plan.gap_year else 'growing'}",
        year=planned.year_name(plan.gap_year),
        amount=gaps[plan.gap_year],
        peak_year=planned.year_name(peak),
        peak=gaps[peak],
        interest=sum(plan.line("financing_interest")),
        rate=plan.line("driver.financing_rate")[0],
    )


def headline(planned: Planned) -> str:
    words, plan = planned.words, planned.base
    profits = plan.line("net_income")
    result = "profit" if min(profits) >= 0 else "loss" if max(profits) < 0 else "mixed"
    year = plan.gap_year and planned.year_name(plan.gap_year)
    return words(f"forecast.headline.{result}_{'short' if year else 'funded'}", name=planned.case.name, year=year)


def _year_lines(planned: Planned) -> list[str]:
    plan, found = planned.base, []
    for name, year, result in zip(planned.year_names, plan.years, plan.results, strict=True):
        rows, mark = plan.rows[year], ZONE_MARKS[planned.case_in(result).judged.zone]
        key = "forecast.year_short" if rows["financing"] >= 1 else "forecast.year"
        figures = {line: rows[line] for line in ("sales", "net_income", "cash", "financing")}
        found.append(planned.words(key, mark=mark, year=name, **figures))
    return found


def zones_text(planned: Planned, plan: Projection) -> str | None:
    """The changes for the worse first."""
    words = planned.words
    changes = sorted(
        planned.zone_changes(plan), key=lambda each: (ZONES.index(each.new) > ZONES.index(each.old), each.year)
    )
    told = [words("forecast.zone_change", **each._asdict()) for each in changes]
    return words("forecast.zone_changes", changes="; ".join(told)) if told else None


def _bad_case_text(planned: Planned) -> str:
    words, bad = planned.words, planned.bad
    profits = " · ".join(words.number(each, "money") for each in bad.line("net_income"))
    outcome = gap_text(planned, bad, "forecast.bad_gap") or words("forecast.bad_funded")
    return f"{words('forecast.bad_case', profits=profits, **BAD_CASE)} {outcome}"


def _weightiest_text(planned: Planned) -> str:
    words, most = planned.words, effects(planned.base)[0]
    step = step_text(words, most.driver, most.step)
    return words("forecast.weightiest", step=step, money=-most.money, year=planned.year_names[-1])


def basis(planned: Planned) -> str:
    words, plan = planned.words, planned.base
    key = "forecast.basis_said" if is_said(plan, "growth") else "forecast.basis"
    return lines(words(key, base=planned.base_name, growth=values_text(words, plan, "growth")), *layer_lines(planned))


def caveats(planned: Planned) -> str:
    words, case, end = planned.words, planned.case, planned.start.result.period.end
    is_behind = planned.base.ends[0] < case.today
    so_far = against_plan(case) if case.analysis.latest.period.end > end else None
    return lines(
        words("forecast.old", day=end, year=planned.year_names[0]) if is_behind else None,
        f"⚠ {_miss_line(case, so_far)}" if so_far else None,
        words("forecast.newer_unused", period=case.period) if case.result.period.end > end and not so_far else None,
        warnings_text(words, [each for each in planned.problems if each.code not in USUAL]),
    )


def _gap_lines(planned: Planned) -> str | None:
    gap, is_refused = gap_text(planned, planned.base), NO_CREDIT in planned.case.assessment.fired
    return gap and lines(gap, planned.words("forecast.no_credit") if is_refused else None)


def summary_text(planned: Planned, *, is_brief: bool = False) -> str:
    """`is_brief` is for a report, which has a table of the years and has told the directors' duties."""
    words, case = planned.words, planned.case
    return paragraphs(
        lines(words("forecast.in_trouble"), None if is_brief else duties(case)) if is_in_trouble(case) else None,
        lines(headline(planned), *([] if is_brief else _year_lines(planned))),
        lines(_gap_lines(planned), zones_text(planned, planned.base) or words("forecast.zones_stay")),
        lines(_bad_case_text(planned), _weightiest_text(planned)),
        lines(basis(planned), caveats(planned)),
    )


def change_text(before: Planned, after: Planned) -> str:
    words, (old, new) = after.words, (sum(each.base.line("net_income")) for each in (before, after))
    total = words("forecast.change", years=after.base.length, old=old, new=new)
    return paragraphs(lines(headline(after), total, *_year_lines(after)), _gap_lines(after))


def statement_text(planned: Planned, kind: str, *, is_bad: bool = False) -> str:
    words, plan = planned.words, planned.bad if is_bad else planned.base
    rows = (
        f"{line_name(words, line)}: {' · '.join(words.number(each / 1000, 'count') for each in plan.line(line))}"
        for line in STATEMENTS[kind]
        if any(abs(each) >= 500 for each in plan.line(line))
    )
    title = words(
        "forecast.statement_bad" if is_bad else "forecast.statement",
        title=words(f"forecast.statements.{kind}"),
        years=" · ".join(planned.year_names),
        currency=words.currency_name,
    )
    return lines(title, *rows)


def _estimated(plan: Projection, figure: str) -> list[float]:
    parts = ("long_loans", "short_loans", "financing") if figure == "loans" else (figure,)
    return [sum(year) for year in zip(*map(plan.line, parts), strict=True)]


def _any_estimate(planned: Planned, figure: str, at: int) -> str:
    """Of a figure of the analysis, which runs on the planned years as on real ones."""
    words, names = planned.words, planned.year_names
    values, bad = (
        [written(words, figure, each[figure]) for each in plan.results] for plan in (planned.base, planned.bad)
    )
    return lines(
        words("forecast.estimate.any", name=words.name(figure), year=names[at], value=values[at]),
        words("forecast.estimate.any_bad", value=bad[at], **BAD_CASE),
        " · ".join(f"{name}: {value}" for name, value in zip(names, values, strict=True)),
    )


def estimate_text(planned: Planned, figure: str, year: int) -> str:
    words, plan, at = planned.words, planned.base, planned.base.years.index(year)
    if not words.has(f"forecast.estimate.{figure}"):
        return paragraphs(_any_estimate(planned, figure, at), lines(basis(planned), caveats(planned)))
    is_short = plan.line("financing")[at] >= 1
    figure = ("financing" if is_short else "cash") if figure in ("cash", "financing") else figure
    values, bad = _estimated(plan, figure), _estimated(planned.bad, figure)[at]
    variant = {"net_income": values[at] < 0, "tax": values[at] < 1}.get(figure)
    lead = words(
        f"forecast.estimate.{figure}{'_none' * bool(variant)}",
        year=planned.year_name(year),
        amount=abs(values[at]) if variant else values[at],
        profit=plan.line("ebt")[at],
        rate=plan.line("driver.tax_rate")[at],
    )
    by_year = (f"{name}: {words.number(each, 'money')}" for name, each in zip(planned.year_names, values, strict=True))
    bad_gap = planned.bad.line("financing")[at]
    key = "forecast.estimate.bad_short" if figure in ("cash", "financing") and bad_gap >= 1 else "forecast.estimate.bad"
    return paragraphs(
        lines(lead, words(key, amount=bad, gap=bad_gap, **BAD_CASE), " · ".join(by_year)),
        lines(basis(planned), caveats(planned)),
    )


def _miss_line(case: Case, found: Variance) -> str:
    words = case.words
    return words(
        f"forecast.actual.{'behind' if found.miss('ebt') < 0 else 'ahead'}",
        period=period_name(words, case.analysis.latest.period),
        miss=abs(found.miss("ebt")),
        actual=found.actual["ebt"],
        planned=found.planned["ebt"],
    )


def variance_text(case: Case, found: Variance) -> str:
    words, least = case.words, _SMALL_CAUSE * found.planned["sales"]
    causes = sorted(found.causes.items(), key=lambda each: -abs(each[1]))
    compared = (
        words("forecast.actual.line", name=line_name(words, line), actual=actual, planned=found.planned[line])
        for line, actual in found.actual.items()
        if line != "ebt" and (actual or found.planned[line])
    )
    return paragraphs(
        lines(
            bold(_miss_line(case, found)),
            *(
                f"• {lower_first(words(f'forecast.cause.{cause}'))}: {words.signed(amount, 'money')}"
                for cause, amount in causes
                if abs(amount) >= least
            ),
        ),
        lines(*compared),
        words("forecast.actual.part_year") if found.is_part_year else None,
    )
