"""The ratios and grades that only the scores use. All take closing balances."""

from analytics.indicators.base import (
    cash,
    current_assets,
    depreciation,
    ebit,
    ebt,
    equity,
    fixed_assets,
    interest_expense,
    inventories,
    liabilities,
    net_income,
    operating_cash_flow,
    output,
    retained_earnings,
    revenues,
    sales,
    share_capital,
    short_term_debt,
    short_term_receivables,
    total_assets,
)
from analytics.indicators.debt import equity_ratio, interest_cover
from analytics.indicators.formula import (
    PERCENT,
    POINTS,
    TIMES,
    Formula,
    Guarded,
    Indicator,
    Item,
    graded,
    held_between,
    variant,
    when,
)
from analytics.indicators.liquidity import net_working_capital
from analytics.indicators.market import market_value

assets_to_liabilities = Indicator(total_assets / liabilities, TIMES, better=1)
capped_cover = Indicator(
    variant(
        "interest_cap",
        on=when(
            interest_expense > 0,
            held_between(ebit / interest_expense, -9, 9),
            graded((ebit > 0, 9), (ebit < 0, -9), otherwise=0),
        ),
        off=interest_cover,
    ),
    TIMES,
    better=1,
)
ebit_to_assets = Indicator(ebit / total_assets, PERCENT, better=1)
revenues_to_assets = Indicator(revenues / total_assets, TIMES, better=1)
overdue_to_revenues = Indicator(Item("overdue_liabilities") / revenues, PERCENT, better=-1)
working_capital_to_assets = Indicator(net_working_capital / total_assets, PERCENT, better=1)
retained_to_assets = Indicator(retained_earnings / total_assets, PERCENT, better=1)
capital_to_liabilities = Indicator(
    variant("altman_equity", equity=equity, share_capital=share_capital) / liabilities, TIMES, better=1
)
market_value_to_liabilities = Indicator(market_value / liabilities, TIMES, better=1)
sales_to_assets = Indicator(sales / total_assets, TIMES, better=1)
ebt_to_short_debt = Indicator(ebt / short_term_debt, TIMES, better=1)
current_assets_to_liabilities = Indicator(current_assets / liabilities, TIMES, better=1)
short_debt_to_assets = Indicator(short_term_debt / total_assets, PERCENT)
cash_flow_to_liabilities = Indicator((net_income + depreciation) / liabilities, TIMES, better=1)
ebt_to_assets = Indicator(ebt / total_assets, PERCENT, better=1)
ebt_to_output = Indicator(ebt / output, PERCENT, better=1)
inventories_to_output = Indicator(inventories / output, PERCENT)
output_to_assets = Indicator(output / total_assets, TIMES, better=1)


def _grade(ratio: Formula, first: float, second: float, third: float) -> Indicator:
    steps = ((ratio > first, 1), (ratio > second, 2), (ratio > third, 3), (ratio >= 0, 4))
    return Indicator(graded(*steps, otherwise=5), POINTS, better=-1)


_net_debt = liabilities - cash
_years = _net_debt / operating_cash_flow
kralicek_equity = _grade(equity_ratio, 0.3, 0.2, 0.1)
kralicek_payback = Indicator(
    graded(
        (_net_debt <= 0, 1),
        (operating_cash_flow <= 0, 5),
        (_years < 3, 1),
        (_years < 5, 2),
        (_years <= 12, 3),
        (_years <= 30, 4),
        otherwise=5,
    ),
    POINTS,
    better=-1,
)
kralicek_cash_flow = _grade(operating_cash_flow / sales, 0.1, 0.08, 0.05)
kralicek_return = _grade(ebit_to_assets, 0.15, 0.12, 0.08)
kralicek_stability = Indicator((kralicek_equity + kralicek_payback) / 2, POINTS, better=-1)
kralicek_earnings = Indicator((kralicek_cash_flow + kralicek_return) / 2, POINTS, better=-1)

# Doucha's balance analysis I. Its weights and limits are confirmed, and these parts are not.
doucha_stability = Indicator(Guarded(equity / fixed_assets, equity > 0, "equity_not_positive"), TIMES, better=1)
doucha_liquidity = Indicator((cash + short_term_receivables) / (2.17 * short_term_debt), TIMES, better=1)
doucha_activity = Indicator(output / (2 * total_assets), TIMES, better=1)
doucha_return = Indicator(Guarded(8 * net_income / equity, equity > 0, "equity_not_positive"), TIMES, better=1)
