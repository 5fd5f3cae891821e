"""The bankruptcy and creditworthiness models."""

from analytics.indicators.formula import Indicator, Operand, variant
from analytics.indicators.liquidity import current_ratio
from analytics.scores import terms as t
from analytics.scores.zones import Score, Zones


def _in_index(return_weight: float) -> list[tuple[Operand, Indicator]]:
    return [
        (0.13, t.assets_to_liabilities),
        (0.04, t.capped_cover),
        (return_weight, t.ebit_to_assets),
        (0.21, t.revenues_to_assets),
        (0.09, current_ratio),
    ]


def _altman(*weights: float, capital: Indicator = t.capital_to_liabilities) -> list[tuple[Operand, Indicator]]:
    ratios = (t.working_capital_to_assets, t.retained_to_assets, t.ebit_to_assets, capital, t.sales_to_assets)
    return list(zip(weights, ratios, strict=False))


def _by_sector(economy: float, agriculture: float) -> Operand:
    return variant("in95_weights", economy=economy, agriculture=agriculture)


in05 = Score(_in_index(3.97), Zones(0.9, 1.6, distress_includes_limit=True))
altman_private = Score(_altman(0.717, 0.847, 3.107, 0.420, 0.998), Zones(1.23, 2.90))
kralicek = Score(
    [(0.25, grade) for grade in (t.kralicek_equity, t.kralicek_payback, t.kralicek_cash_flow, t.kralicek_return)],
    Zones(3, 2),
)
index_bonity = Score(
    [
        (1.5, t.cash_flow_to_liabilities),
        (0.08, t.assets_to_liabilities),
        (10, t.ebt_to_assets),
        (5, t.ebt_to_output),
        (0.3, t.inventories_to_output),
        (0.1, t.output_to_assets),
    ],
    Zones(0, 1, safe_includes_limit=True),
    bands=(-2, -1, 0, 1, 2, 3),
)
in01 = Score(_in_index(3.92), Zones(0.75, 1.77, distress_includes_limit=True))
in99 = Score(
    [
        (-0.017, t.assets_to_liabilities),
        (4.573, t.ebit_to_assets),
        (0.481, t.revenues_to_assets),
        (0.015, current_ratio),
    ],
    Zones(0.684, 2.07),
    bands=(0.684, 1.089, 1.42, 2.07),
)
in95 = Score(
    [
        (_by_sector(0.22, 0.24), t.assets_to_liabilities),
        (0.11, t.capped_cover),
        (_by_sector(8.33, 21.35), t.ebit_to_assets),
        (_by_sector(0.52, 0.76), t.revenues_to_assets),
        (0.10, current_ratio),
        (_by_sector(-16.80, -14.57), t.overdue_to_revenues),
    ],
    Zones(1, 2, distress_includes_limit=True),
)
altman_listed = Score(_altman(1.2, 1.4, 3.3, 0.6, 1.0, capital=t.market_value_to_liabilities), Zones(1.81, 2.99))
altman_nonmanufacturing = Score(_altman(6.56, 3.26, 6.72, 1.05), Zones(1.1, 2.6))
taffler = Score(
    [
        (0.53, t.ebt_to_short_debt),
        (0.13, t.current_assets_to_liabilities),
        (0.18, t.short_debt_to_assets),
        (0.16, t.sales_to_assets),
    ],
    Zones(0.2, 0.3),
)
doucha = Score(
    [
        (2 / 12, t.doucha_stability),
        (4 / 12, t.doucha_liquidity),
        (1 / 12, t.doucha_activity),
        (5 / 12, t.doucha_return),
    ],
    Zones(0.5, 1),
)
