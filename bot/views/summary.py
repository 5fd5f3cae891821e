"""The whole analysis as one text, for the command line."""

from bot.locales import bold
from bot.views.case import Case, lines, paragraphs
from bot.views.comparison import comparison_text
from bot.views.findings import advice_text, brief
from bot.views.gate import maximum_text
from bot.views.sole_trader import health_text
from bot.views.standing import age_line, duties, kind_line, settings_note
from bot.views.tables import group_text
from bot.views.verdict import disagreement, meaning, score_lines, title_line, variants_text
from rules.advice import TOP
from rules.model import MAXIMA


def full_text(case: Case) -> str:
    if case.firm.is_sole_trader:
        return health_text(case)
    concerns, told = case.assessment.concerns, set[str]()
    return paragraphs(
        lines(title_line(case), meaning(case), kind_line(case), age_line(case)),
        duties(case),
        lines(*score_lines(case), disagreement(case)),
        bold(case.words("view.report.recommendations")) if concerns else None,
        *(advice_text(case, finding, number, told, in_full=True) for number, finding in enumerate(concerns[:TOP], 1)),
        *(brief(case, finding) for finding in (*concerns[TOP:], *case.assessment.strengths)),
        *(
            group_text(case, group, legend=group == "debt")
            for group in ("lender", "liquidity", "profitability", "activity", "debt")
        ),
        *(maximum_text(case, of) for of in MAXIMA),
        settings_note(case),
        *(comparison_text(case, benchmark) for benchmark in case.benchmarks),
        variants_text(case.words, case.analysis.settings),
    )
