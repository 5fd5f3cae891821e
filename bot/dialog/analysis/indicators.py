"""The indicators by group, and one figure's value, cause and meaning."""

from datetime import date

from analytics.catalogue import HEADLINE_SCORES, SCORES
from analytics.indicators.settings import Settings
from analytics.statements.items import ITEM_IDS
from analytics.statements.layouts import FIGURES, KINDS
from bot.dialog.core import routes as to
from bot.dialog.core.route import one_of
from bot.dialog.core.turn import Turn
from bot.views import figures, tables
from bot.views.case import paragraphs
from bot.views.figures import FIGURE_IDS
from bot.views.verdict import disagreement, score_text, szif_grade

_CHART_OF_GROUP = {
    "liquidity": "liquidity",
    "activity": "cycle",
    "debt": "structure",
    "profitability": "du_pont",
    "models": "scores",
}


def details(turn: Turn) -> None:
    case = turn.case()
    words = case.words
    kinds = [kind for kind in KINDS if kind in case.result.period.parts]
    turn.show(
        words("chat.details", name=case.name, period=case.period),
        *(turn.link(words(f"term.group.{group}"), to.indicator_group(group)) for group in tables.GROUPS),
        *(turn.link(tables.kind_name(words, kind), to.statement_structure(kind)) for kind in kinds),
        *(() if turn.is_sole_trader else turn.buttons(to.beaver(), to.argenti())),
        *turn.buttons(to.figures_read(), to.charts()),
    )


def indicator_group(turn: Turn, name: str) -> None:
    case = turn.case()
    words, chart = case.words, _CHART_OF_GROUP.get(name)
    table = tables.group_text(case, one_of(name, tables.GROUPS))
    turn.show(
        paragraphs(table, szif_grade(case) if name == "szif" else None, words("chat.ask_about_any")),
        turn.link(words(f"term.chart.{chart}"), to.chart(chart)) if chart else None,
        turn.button(to.ask_row(case.result.period.end)) if name == "market" else None,
    )


def statement_structure(turn: Turn, kind: str) -> None:
    case = turn.case()
    one_of(kind, set(KINDS) & case.result.period.parts.keys())
    turn.show(tables.structure_text(case, kind), turn.button(to.figures_read()))


def value(turn: Turn, figure: str, end: date | None = None) -> None:
    case = turn.case(end)
    if case.firm.is_sole_trader and figure in (*SCORES, "net_income"):  # the owner's own tax is not known
        turn.open(to.scores() if figure in SCORES else to.value("ebt", end))
        return
    text = figures.value_text(case, one_of(figure, FIGURE_IDS))
    note = case.result.note(figure)
    lacking = next((item for item in note.missing if item in ITEM_IDS), None) if note else None
    turn.show(
        paragraphs(text, szif_grade(case) if figure == "szif" else None),
        turn.button(to.ask_correction(case.result.period.end, FIGURES, lacking), "supply") if lacking else None,
        *turn.buttons(to.cause(figure, end), to.explain(figure, end), to.improve(figure)),
    )


def cause(turn: Turn, figure: str, end: date | None = None) -> None:
    case = turn.case(end)
    text = score_text(case, figure) if figure in SCORES else figures.change_text(case, one_of(figure, FIGURE_IDS))
    turn.show(
        paragraphs(text, disagreement(case) if figure in HEADLINE_SCORES else None),
        *turn.buttons(to.value(figure, end), to.explain(figure, end), to.improve(figure)),
    )


def explain(turn: Turn, figure: str, end: date | None = None) -> None:
    trust = turn.button(to.reliability(figure)) if one_of(figure, FIGURE_IDS) in SCORES else None
    if turn.has_figures:
        others = turn.buttons(to.value(figure, end), to.cause(figure, end), to.improve(figure))
        turn.show(figures.explanation(turn.case(end), figure), trust, *others)
    else:
        turn.show(figures.definition(turn.words, figure, Settings(turn.preferences.variants)), trust)
