"""What the owner's own report says."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from analytics.catalogue import HEADLINE_SCORES
from analytics.problems import Refusal
from analytics.projection.model import STATEMENTS
from analytics.statements.layouts import KINDS, form
from analytics.structure import analyse_rows
from bot.locales import bold
from bot.reports import CHARTS
from bot.reports.blocks import Block, Document, bare, heading, picture, table, text, titled
from bot.reports.cash_chart import draw_outlook
from bot.reports.charts import draw
from bot.reports.forecast_chart import draw_forecast
from bot.reports.plan_tables import drivers_table, plan_table
from bot.views import cash, findings, tables
from bot.views.case import Case, lines, period_name
from bot.views.comparison import comparison_text
from bot.views.figures import formula_text, reasons_text, usual_range
from bot.views.forecast.drivers import USUAL
from bot.views.forecast.planned import Planned
from bot.views.forecast.summary import summary_text
from bot.views.problems import problem_text
from bot.views.standing import age_line, duties, kind_line
from bot.views.verdict import disagreement, meaning, reliability_text, score_text, szif_grade, title_line, variants_text
from bot.views.whatif import caveats_text

PERIODS = 7
_KEY_FIGURES = (
    "sales",
    "ebitda",
    "net_income",
    "total_assets",
    "equity",
    "current_ratio",
    "debt_ratio",
    "interest_cover",
    "roe",
)
_ON_SUMMARY = 4
_PLAN_LINES = ("sales", "ebitda", "net_income", *STATEMENTS["cash_flow"][:3], "equity", "cash", "financing")


def _heading(case: Case, key: str, *, new_page: bool = False) -> Block:
    return heading(case.words(f"view.report.{key}"), new_page=new_page)


def _figure_table(case: Case, title: str, figures: Sequence[str], periods: int = PERIODS) -> Iterator[Block]:
    words, results = case.words, case.analysis.results[: case.result.position + 1][-periods:]
    figures = [figure for figure in figures if any(result[figure] is not None for result in results)]
    ranges = any(usual_range(words, figure) for figure in figures)
    results = results[2 - PERIODS :] if ranges else results  # the ranges take the room of two periods
    rows = [
        [
            words.name(figure),
            *(tables.marked(words, result, figure) for result in results),
            *([usual_range(words, figure) or ""] * ranges),
        ]
        for figure in figures
    ]
    return table(
        [title, *(period_name(words, each.period) for each in results), *([words("view.report.usual")] * ranges)], rows
    )


def _scores(case: Case) -> list[str]:
    return [each for each in HEADLINE_SCORES if each not in case.standing.unfit_scores]


def _summary(case: Case) -> Iterator[Block]:
    words, assessment = case.words, case.assessment
    title = bare(title_line(case))
    zone = "distress" if case.firm.registered.insolvency else case.standing.zone
    yield {"kind": "verdict", "zone": zone or "none", "title": title, "text": meaning(case)}
    yield from text(lines(kind_line(case), age_line(case), duties(case)))
    yield from _figure_table(case, words("view.report.key_figures"), (*_KEY_FIGURES, *_scores(case)), 3)
    yield from text(words("view.figure.legend"))
    yield _heading(case, "strengths")
    praise = (
        f"{bold(findings.title(words, e) + '.')} {findings.message(case, e)}"
        for e in assessment.strengths[:_ON_SUMMARY]
    )
    yield from text(lines(*praise) or words("view.report.no_strengths"))
    yield _heading(case, "weaknesses")  # by name only, as the next section takes them one by one
    named = (f"{n}. {findings.title(words, each)}" for n, each in enumerate(assessment.concerns, 1))
    yield from text(lines(*named) or words("view.verdict.no_concerns"))
    if count := len(case.analysis.problems):
        yield from text(bold(words("view.report.see_warnings", count=count)))


def _recommendations(case: Case) -> Iterator[Block]:
    told: set[str] = set()
    runs = [run for each in case.assessment.concerns for run in each.recommendations]
    caveats = list(dict.fromkeys(filter(None, (caveats_text(case.words, [run]) for run in runs))))
    for number, finding in enumerate(case.assessment.concerns, 1):
        head, _, body = findings.advice_text(case, finding, number, told, in_full=True).partition("\n")
        yield {"kind": "subheading", "text": bare(head)}
        for caveat in caveats:  # once, at the end
            body = body.replace(f" {caveat}", "")
        yield from text(body)
    yield from text(lines(*caveats), is_small=True)


def _statements(case: Case) -> Iterator[Block]:
    words, results = case.words, case.analysis.results[: case.result.position + 1][-PERIODS:]
    analysed = [(result, analyse_rows(result)) for result in results]
    for kind in KINDS:
        for layout in dict.fromkeys(r.period.parts[kind].layout for r in results if kind in r.period.parts):
            columns = [
                (r, rows[kind]) for r, rows in analysed if kind in rows and r.period.parts[kind].layout == layout
            ]
            shown = [row for row in form(layout, kind).rows.values() if any(row.id in rows for _, rows in columns)]
            cells = []
            for row in shown:
                amounts, last = (
                    (r.period.parts[kind].amounts.get(row.id) for r, _ in columns),
                    columns[-1][1].get(row.id),
                )
                shares = (words.number(getattr(last, field, None), "percent") for field in ("share", "growth"))
                label = tables.row_label(words, layout, kind, row.id)
                cells.append(
                    [label, *(words.number(None if a is None else a / 1000, "count") for a in amounts), *shares]
                )
            header = [tables.kind_name(words, kind), *(period_name(words, r.period) for r, _ in columns)]
            balance = kind in ("assets", "liabilities")
            strong = [at for at, row in enumerate(shown) if (row.depth <= 1 if balance else "*" in row.designation)]
            yield from table([*header, words("view.report.share"), words("view.report.change")], cells, strong)


def _method(case: Case) -> Iterator[Block]:
    words, settings, result = case.words, case.analysis.settings, case.result
    yield from text(words("view.report.method_text"))
    yield from text(
        f"{bold(words.name('in05'))}: {reliability_text(words, 'in05')}" if "in05" in _scores(case) else None
    )
    yield from text(variants_text(words, settings, everything=True))
    for score in _scores(case):
        yield from text(f"{bold(words.name(score))} = {formula_text(words, score, settings)}")
    notes: dict[str, list[str]] = {}
    for figure in (*_KEY_FIGURES, *_scores(case), "customer_days", "cash_from_operations", "wacc", "cost_of_equity"):
        if note := result.note(figure):
            key = "view.figure.approximate" if note.defined else "view.figure.undefined"
            notes.setdefault(words(key, reasons=reasons_text(words, note)), []).append(words.name(figure))
    for note_text, names in notes.items():
        yield from text(f"{bold(', '.join(names) + '.')} {note_text}")
    sources = dict.fromkeys(part.source for period in case.firm.statement.periods for part in period.parts.values())
    yield from text(
        words("view.report.sources", sources=", ".join(source or words("term.kind.figures") for source in sources))
    )


def _ahead(case: Case, pictures: dict[str, bytes]) -> Iterator[Block]:
    """A firm that has no outlook, or cannot be planned, goes without the section."""
    with suppress(Refusal):
        if case.firm.has_outlook:
            words, outlook = case.cash_words, case.outlook
            pictures["cash"] = draw_outlook(words, outlook)
            yield _heading(case, "outlook")
            yield from text(cash.outlook_text(words, outlook, cash.caveats(outlook, case.today)))
            yield picture("cash", words("view.report.outlook"), 60)
    with suppress(Refusal):
        words, planned = case.words, Planned(case)
        pictures["forecast"] = draw_forecast(planned, is_wide=True)
        yield _heading(case, "plan")
        yield from text(summary_text(planned, is_brief=True))
        yield picture("forecast", words("view.report.plan"))
        yield from plan_table(planned, planned.base, words("forecast.chart.base"), _PLAN_LINES, _scores(case))
        yield from drivers_table(planned)
        usual = (problem_text(words, each) for each in planned.problems if each.code in USUAL)
        yield from text(" ".join((words("pack.plan_basis", base=planned.base_name), *usual)), is_small=True)


def _indicators(case: Case) -> Iterator[Block]:
    """Each figure once, and only the groups that concern the firm."""
    words, is_farm = case.words, case.firm.sector == "agriculture" or case.standing.kind_id == "subsidised"
    left_out = {"base": case.result.period.parts.keys() & KINDS, "szif": not is_farm}
    left_out |= {"market": case.result["market_value"] is None, "models": not _scores(case)}
    shown = set(case.standing.unfit_scores)
    for group in (each for each in tables.GROUPS if not left_out.get(each)):
        figures = [each for each in tables.group_ids(group) if each not in shown]
        shown |= set(figures)
        yield from _figure_table(case, words(f"term.group.{group}"), figures)
    if is_farm and (grade := szif_grade(case)):
        yield from text(f"{words.name('szif')}: {grade} {words('figure.szif.meaning')}")


def _blocks(case: Case, pictures: dict[str, bytes]) -> Iterator[Block]:
    words, charts = case.words, [{"name": name, "title": case.words(f"term.chart.{name}")} for name in pictures]
    yield from _summary(case)
    if case.assessment.concerns:
        yield _heading(case, "recommendations", new_page=True)
        yield from _recommendations(case)
    yield from _ahead(case, pictures)
    if charts:
        yield _heading(case, "charts")
        yield {"kind": "charts", "charts": charts}
    if _scores(case):
        yield _heading(case, "scores")
        yield from text(disagreement(case))
    for score in _scores(case):
        yield from text(score_text(case, score))
        yield {"kind": "gap"}
    for benchmark in case.benchmarks:
        yield _heading(case, "comparison")
        yield from text(comparison_text(case, benchmark))
    yield _heading(case, "indicators")
    yield from _indicators(case)
    if statements := list(_statements(case)):
        yield _heading(case, "statements")
        yield from text(words("view.report.amounts", currency=words.currency_name))
        yield from statements
    yield _heading(case, "warnings")
    yield from text(
        "\n".join(problem_text(words, each) for each in case.analysis.problems) or words("view.report.no_warnings")
    )
    yield _heading(case, "method")
    yield from _method(case)


def report_document(case: Case) -> Document:
    words, pictures = case.words, {}
    for name in CHARTS:
        with suppress(Refusal):
            pictures[name] = draw(name, case)
    blocks, subtitle = list(_blocks(case, pictures)), words("view.report.subtitle", day=case.result.period.end)
    return Document(words.language, titled(case, words("view.report.title")), subtitle, blocks, pictures)
