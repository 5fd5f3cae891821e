"""A sole trader's health, in place of the verdict."""

from bot.locales import lower_first
from bot.views.case import Case, lines, paragraphs
from rules.cash import failed_checks


def health_text(case: Case) -> str:
    words, result = case.words, case.result
    sales, profit, cash, debts = (result[each] for each in ("sales", "ebt", "cash", "liabilities"))
    title, no_scores = words("cash.trader.title", name=case.name, period=case.period), words("cash.trader.no_scores")
    if sales is None or profit is None:
        return paragraphs(lines(title, words("cash.trader.unknown", sales=sales)), no_scores)
    failed, expenses = failed_checks(case.situation, case.rules), sales - profit
    severities = {each.severity for each in failed}
    lead = "bad" if "critical" in severities else "watch" if "warning" in severities else "sound"
    unknown = [lower_first(words.name(each)) for each in ("cash", "liabilities") if result[each] is None]
    return paragraphs(
        lines(title, words(f"cash.trader.{lead}")),
        lines(
            words("cash.trader.profit", sales=sales, expenses=expenses, ebt=profit, monthly=profit / 12),
            words("cash.trader.reserve", cash=cash, months=12 * cash / expenses) if cash and expenses > 0 else None,
            None if debts is None else words("cash.trader.debts", liabilities=debts),
            words("cash.trader.not_known", items=words.listed(unknown)) if unknown else None,
        ),
        lines(*(f"• {words(f'cash.trader.{each.id}')}" for each in failed)),
        no_scores,
    )
