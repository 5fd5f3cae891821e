"""The lender's pack: facts in the third person, and none of the owner's advice."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from analytics.analysis import Result
from analytics.catalogue import HEADLINE_SCORES
from analytics.projection.loan import OPERATIONS, Loan
from analytics.statements.layouts import FIGURES
from bot.locales import Words, lower_first
from bot.reports.blocks import Block, Document, heading, picture, table, text, titled
from bot.reports.forecast_chart import draw_forecast
from bot.reports.plan_tables import drivers_table, plan_table
from bot.views.case import Case, lines, period_name
from bot.views.figures import as_reported, written
from bot.views.forecast.planned import Planned
from bot.views.forecast.summary import BAD_CASE, gap_text
from bot.views.lender.facts import material_facts
from bot.views.lender.pack import Pack, purpose_text
from bot.views.lender.yardsticks import yardsticks
from bot.views.problems import problem_text
from bot.views.tables import row_label

_YEARS, _MOST_NAMED = 3, 5
_AMOUNTS = ("sales", "ebitda", "net_income", "total_assets", "equity", "borrowings", "cash", "cash_from_operations")
_RATIOS = ("equity_ratio", "current_ratio", "net_loans_to_ebitda", "debt_service_cover", "customer_days")
_BEHIND_MEASURES = ("underlying_ebitda", "net_loans", "cash_for_debt_service", "debt_service")
_PLAN_LINES = (
    *("sales", "ebitda", "interest", "net_income", "operating", "investing", "from_financing"),
    *("total_assets", "equity", "long_loans", "short_loans", "cash", "financing"),
)
_BAD_LINES = ("sales", "ebitda", "net_income", "cash", "financing")
_FOR_THE_OWNER = ("plan_investment_bold", "plan_layer_outdated", "driver_idle")


def pack_document(case: Case) -> Document:
    words, pack = case.words, Pack(case)
    pictures = {"forecast": draw_forecast(pack.planned, is_wide=True)} if pack.planned else {}
    sections = {
        "request": _request(pack),
        "key_figures": _key_figures(case),
        "measures": _measures(pack),
        "adjustments": _adjustments(case),
        "facts": text(lines(*(f"• {each.text}" for each in material_facts(pack))) or words("pack.no_facts")),
        "plan": _plan(pack.planned) if pack.planned else text(words("pack.no_plan")),
        "assumptions": _assumptions(pack, pack.planned) if pack.planned else iter(()),
        "sources": text(" ".join(_sources(case)), is_small=True),
    }
    blocks = []
    for name, section in sections.items():
        if own := list(section):
            blocks += [heading(words(f"pack.heading.{name}"), new_page=name == "assumptions"), *own]
    subtitle = words("pack.subtitle", today=case.today, day=case.result.period.end)
    return Document(words.language, titled(case, words("pack.title")), subtitle, blocks, pictures)


def _request(pack: Pack) -> Iterator[Block]:
    case, words, result = pack.case, pack.case.words, pack.case.result
    figures = {name: as_reported(result, name) for name in ("sales", "net_income", "total_assets", "equity")}
    sector = words("pack.sector", sector=case.firm.sector) if case.firm.sector else None
    yield from text(" ".join(filter(None, (words("pack.firm", name=case.name, period=case.period, **figures), sector))))
    if (loan := pack.loan) is None:
        yield from text(words("pack.no_request"))
        return
    amount, years, _, rate, *_ = loan.request
    yield from text(words("pack.request", amount=amount, years=years, purpose=purpose_text(words, loan.request)))
    key = "pack.terms_assumed" if rate is None else "pack.terms"
    yield from text(words(key, rate=loan.rate, payment=round(loan.monthly_payment)))


def _value(words: Words, result: Result, figure: str, *, in_thousands: bool = False, like: Result | None = None) -> str:
    """What is worked out from an estimate, `like`, is an estimate too."""
    note, value = (like or result).note(figure), as_reported(result, figure) if in_thousands else result[figure]
    shown = words.number(value / 1000, "count") if in_thousands and value is not None else written(words, figure, value)
    return f"≈ {shown}" if note and note.defined and value is not None else shown


def _key_figures(case: Case) -> Iterator[Block]:
    words, results = case.words, case.analysis.results[-_YEARS:]
    scores = [each for each in HEADLINE_SCORES if each not in case.standing.unfit_scores]
    rows = []
    for figure in (each for each in (*_AMOUNTS, *_RATIOS, *scores) if any(r[each] is not None for r in results)):
        cells = [_value(words, result, figure, in_thousands=figure in _AMOUNTS) for result in results]
        zone = case.result.zone(figure) if figure in scores else None
        rows.append([words.name(figure) + (f" ({case.period}: {words(f'term.zone.{zone}')})" if zone else ""), *cells])
    title = words("pack.in_thousands", title=words("pack.reported"), currency=words.currency_name)
    yield from table([title, *(period_name(words, each.period) for each in results)], rows)
    is_part = any(each.period.months != 12 for each in results)
    yield from text(words("pack.part_year") if is_part else None, is_small=True)


def _measures(pack: Pack) -> Iterator[Block]:
    case, words, loan = pack.case, pack.case.words, pack.loan
    states = [case.result, *([loan.after] if loan else [])]
    rows = [
        [words.name(each), *(_value(words, state, each, like=case.result) for state in states), ""]
        for each in _BEHIND_MEASURES
    ]
    for each in yardsticks(case):
        cells = (
            _value(words, state, each.figure, like=case.result) + " !" * (each.is_met(state) is False)
            for state in states
        )
        limit = f"{'≤' if each.is_ceiling else '≥'} {written(words, each.figure, each.limit)}"
        rows.append([words.name(each.figure), *cells, limit])
    columns = [words("pack.before"), words("pack.after")] if loan else [case.period]
    yield from table(
        [case.period if loan else "", *columns, words("pack.limit")], rows, range(len(_BEHIND_MEASURES), len(rows))
    )
    yield from text(" ".join(_notes_on_measures(case, loan)), is_small=True)


def _notes_on_measures(case: Case, loan: Loan | None) -> Iterator[str]:
    words = case.words
    if loan:
        yield words(f"pack.after_means.{loan.request.use or 'investment'}")
    yield words("pack.legend")
    notes = (case.result.note(each) for each in (*_AMOUNTS, *_RATIOS, *_BEHIND_MEASURES, "economic_equity_ratio"))
    reasons = dict.fromkeys(reason for note in notes if note and note.defined for reason in note.reasons)
    worded = [words(key) for each in reasons if words.has(key := f"pack.reason.{each}")]
    if worded:
        yield words("pack.estimates", reasons="; ".join(worded))


def _adjustments(case: Case) -> Iterator[Block]:
    words, situation = case.words, case.situation
    made = [f"• {words(f'pack.adjustment.{each.figure}', amount=each.amount)}" for each in situation.adjustments]
    yield from text(lines(*made) or words("pack.no_adjustments"))
    pairs = (
        (words.name(each), written(words, each, case.result[each]), written(words, each, situation.underlying[each]))
        for each in ("ebitda", "ebt", "equity", "liabilities", "cash")
    )
    scores = (_adjusted_score(case, each) for each in HEADLINE_SCORES if each not in case.standing.unfit_scores)
    changed = [row for row in (*pairs, *scores) if row[1] != row[2]]
    yield from table([case.period, words("pack.reported"), words("pack.adjusted")], changed)


def _adjusted_score(case: Case, score: str) -> tuple[str, str, str]:
    words, both = case.words, (case.result, case.situation.underlying)
    zones = " → ".join(dict.fromkeys(words.format_field(each.zone(score), "@zone") for each in both))
    return (
        f"{words.name(score)} ({zones})",
        written(words, score, both[0][score]),
        written(words, score, both[1][score]),
    )


def _plan(planned: Planned) -> Iterator[Block]:
    words, measures = planned.words, [each.figure for each in yardsticks(planned.case)]
    yield picture("forecast", words("pack.heading.plan"))
    yield from plan_table(planned, planned.base, words("pack.base_case"), _PLAN_LINES, measures)
    outcome = gap_text(planned, planned.bad, "pack.bad_gap") or words("pack.bad_funded")
    yield from plan_table(planned, planned.bad, words("forecast.chart.bad"), _BAD_LINES, measures[1:])
    yield from text(f"{words('pack.bad_case', **BAD_CASE)} {outcome}")


def _assumptions(pack: Pack, planned: Planned) -> Iterator[Block]:
    words = planned.words
    yield from drivers_table(planned)
    drawn = [words("pack.loan_in_plan", year=planned.year_name(each.first_year)) for each in planned.extra]
    drawn += [words("pack.loan_in_cash")] if pack.loan and pack.loan.request.use == OPERATIONS else []
    notes = (problem_text(words, each) for each in planned.problems if each.code not in _FOR_THE_OWNER)
    said = (words("pack.plan_basis", base=planned.base_name), *drawn, *_measures_planned(planned), *notes)
    yield from text(" ".join(said), is_small=True)


def _measures_planned(planned: Planned) -> Iterator[str]:
    """By the names of their levers, since what the owner calls a scenario is private."""
    words = planned.words
    steps = [step for laid, layers in planned.layers.values() if layers for step in laid.scenario.steps]
    if names := list(dict.fromkeys(lower_first(words(f"lever.{step.lever}.name")) for step in steps)):
        without = replace(planned.base, layers=planned.extra)
        effect = sum(planned.base.line("ebt")) - sum(without.line("ebt"))
        yield words("pack.layers", names=_some(words, names), effect=words.signed(effect, "money"))


def _some(words: Words, names: Sequence[str]) -> str:
    rest = [words("pack.and_more", count=len(names) - _MOST_NAMED)] if len(names) > _MOST_NAMED else []
    return ", ".join([*names[:_MOST_NAMED], *rest])


def _sources(case: Case) -> Iterator[str]:
    words, periods = case.words, case.firm.statement.periods[-_YEARS:]
    parts = [part for period in periods for part in period.parts.values()]
    hows = {figure.how for part in parts for figure in part.figures.values()}
    yield words("pack.source.periods", periods=", ".join(period_name(words, each) for each in periods))
    if files := list(dict.fromkeys(part.source[:60] for part in parts if part.source)):
        yield words("pack.source.files", files=_some(words, files))
    if hows & {"scanned", "unconfirmed", "repaired"}:
        yield words("pack.source.scan")
    if "accounts" in hows:
        yield words("pack.source.accounts")
    typed = [
        lower_first(row_label(words, part.layout, part.kind, row))
        for part in parts
        for row, figure in part.figures.items()
        if figure.how == "typed" or part.kind == FIGURES
    ]
    if typed:
        yield words("pack.source.typed", items=_some(words, list(dict.fromkeys(typed))))
    problems = (each for each in case.analysis.problems if each.period and each.period >= periods[0].end)
    if gaps := [abs(gap) for each in problems if (gap := each.details.get("difference"))]:
        yield words("pack.source.mismatches", count=len(gaps), largest=max(gaps))
    elif any(part.resolution.confirmed for part in parts) and "accounts" not in hows:
        yield words("pack.source.sums_agree")
    yield words("pack.source.limits")
