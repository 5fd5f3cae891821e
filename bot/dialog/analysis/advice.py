"""What is wrong, what to do about it, and why."""

from collections.abc import Sequence

from analytics.catalogue import CATALOGUE
from bot.dialog.core import routes as to
from bot.dialog.core.route import one_of
from bot.dialog.core.turn import Turn
from bot.records.messages import Button
from bot.views import findings
from bot.views.case import Case, lines, paragraphs
from bot.views.figures import FIGURE_IDS, headline
from bot.views.standing import duties, is_in_trouble
from bot.views.verdict import strengths_line
from bot.views.whatif import caveats_text, run_name
from rules.advice import TOP
from rules.model import Finding

_SHOWN_FINDINGS = 12
_CASH = ("liquidity", "receivables", "inventory", "suppliers")
# The rule base's topics that bear on a figure, by the figure or by its group.
_TOPICS = {
    **dict.fromkeys(("liquidity", "cash", "operating_cash_flow", "cash_flow", "cash_cycle", "short_term_debt"), _CASH),
    **dict.fromkeys(("trade_receivables", "receivable_days", "customer_days", "receivable_turnover"), ("receivables",)),
    **dict.fromkeys(("inventories", "inventory_days", "stock_days", "inventory_turnover"), ("inventory",)),
    **dict.fromkeys(("trade_payables", "payable_days", "supplier_days"), ("suppliers", "liquidity")),
    **dict.fromkeys(("debt", "liabilities", "loans", "long_term_debt", "interest_expense"), ("debt", "equity")),
    **dict.fromkeys(("equity", "share_capital"), ("debt", "equity")),
    **dict.fromkeys(("profitability", "activity", "capital", "base"), ("profitability", "trends")),
}


def advice(turn: Turn) -> None:
    if (case := turn.case()).firm.is_sole_trader:
        turn.open(to.verdict())
        return
    concerns = case.assessment.concerns[:TOP]
    lead = case.words("view.advice.title", name=case.name, period=case.period)
    if not concerns:
        lead = lines(lead, case.words("view.verdict.no_concerns"), strengths_line(case))
    _show_concerns(turn, case, concerns, lead)


def improve(turn: Turn, figure: str) -> None:
    """The advice that bears on one figure."""
    case = turn.case()
    group = CATALOGUE[figure].group if one_of(figure, FIGURE_IDS) in CATALOGUE else "base"
    topics = _TOPICS.get(figure) or _TOPICS.get(group)
    concerns = [each for each in case.assessment.concerns if topics is None or each.rule.topic in (*topics, "trouble")][
        :TOP
    ]
    lead = lines(headline(case, figure), None if concerns else case.words("view.advice.none_on_topic"))
    _show_concerns(turn, case, concerns, lead)


def _show_concerns(turn: Turn, case: Case, concerns: Sequence[Finding], lead: str) -> None:
    words = case.words
    priced: set[str] = set()
    levers: dict[str, Button] = {}
    texts, reasons = [], []
    for number, concern in enumerate(concerns, 1):
        texts.append(findings.advice_text(case, concern, number, priced))
        reasons.append(turn.link(words("chat.button.why_number", number=number), to.why_finding(concern.rule.id)))
        levers |= {button.data: button for button in lever_buttons(turn, concern)[: findings.SHOWN_LEVERS]}
    watched = words("view.advice.watched", role=case.firm.role) if case.firm.role != "mine" else None
    estimates = words("view.advice.estimates") if priced else None
    caveats = caveats_text(words, (run for each in concerns for run in each.recommendations if run.lever in priced))
    turn.show(
        paragraphs(lead, watched, duties(case), *texts, estimates, caveats),
        *levers.values(),
        *reasons,
        turn.button(to.solvency() if is_in_trouble(case) else to.maxima()),
        turn.button(to.all_findings()) if case.assessment.findings else None,
    )


def lever_buttons(turn: Turn, finding: Finding) -> list[Button]:
    return [turn.link(run_name(turn.words, run), to.advised_lever(run.lever)) for run in finding.recommendations]


def all_findings(turn: Turn) -> None:
    case = turn.case()
    concerns = case.assessment.concerns
    texts = [findings.brief(case, each) for each in (*concerns, *case.assessment.strengths)]
    buttons = [turn.link(findings.title(case.words, each), to.finding(each.rule.id)) for each in concerns]
    turn.show(paragraphs(*texts) or case.words("view.verdict.no_concerns"), *buttons[:_SHOWN_FINDINGS])


def _finding_of(case: Case, rule: str) -> Finding:
    by_rule = {each.rule.id: each for each in case.assessment.findings}
    return by_rule[one_of(rule, by_rule)]


def finding(turn: Turn, rule: str) -> None:
    case = turn.case()
    found = _finding_of(case, rule)
    text = findings.advice_text(case, found, None, set(), in_full=True)
    turn.show(text, *lever_buttons(turn, found), turn.button(to.why_finding(rule)))


def why_finding(turn: Turn, rule: str) -> None:
    case = turn.case()
    found = _finding_of(case, rule)
    turn.show(findings.chain_text(case, found), *lever_buttons(turn, found))
