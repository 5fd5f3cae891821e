"""A sole trader's income and expenses as line items, so that questions and what-ifs work on them."""


def trade_figures(
    income: float, expenses: float | None, depreciation: float | None = None, wages: float | None = None
) -> dict[str, float]:
    """The profit is before the owner's own tax and insurance, which are no costs of the business."""
    figures = {"sales": income, "revenues": income}
    if expenses is None:
        return figures
    figures |= dict.fromkeys(("operating_result", "ebit", "ebt", "net_income"), income - expenses)
    figures |= {} if depreciation is None else {"depreciation": depreciation}
    figures |= {} if wages is None else {"personnel_costs": wages}
    return figures | {"consumption": max(0, expenses - (depreciation or 0) - (wages or 0))}
