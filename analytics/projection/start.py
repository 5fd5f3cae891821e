"""Where a plan starts: the last full year without its one-off gains, and the drivers that its history suggests."""

from dataclasses import dataclass, field
from statistics import median_low

from analytics.analysis import Analysis, Result
from analytics.problems import Problem, Refusal
from analytics.projection.model import ASSETS, SOURCES
from analytics.reference.rates import TAX
from analytics.whatif.lever import Books, overdraft_rate
from analytics.whatif.underlying import adjustments, underlying

_LOOK_BACK = 3
_MOST_GROWTH, _FADING = 0.1, 0.5  # a trend is trusted half as much in each later year
_FULL_YEAR, _SHORTEST = 11.5, 3  # months
_HIGHEST_LOAN_RATE, _FLAT = 0.12, 0.01
_TRIFLE = 0.001
_NEEDED = ("total_assets", "sales", "net_income", "equity", "cash")
_WANTED = ("consumption", "personnel_costs", "depreciation", "interest_expense", "inventories", "trade_receivables")


@dataclass
class Start:
    result: Result  # the base year, without its one-off gains
    rows: dict[str, float] = field(default_factory=dict)  # the model's rows in that year, and its given constants
    drivers: dict[str, float] = field(default_factory=dict)
    unknown: set[str] = field(default_factory=set)  # drivers that the figures give nothing to act on
    notes: list[Problem] = field(default_factory=list)

    def drivers_in(self, step: int) -> dict[str, float]:
        """Without the growth of wages, which follows that of sales unless it is said."""
        end = self.result.period.end
        change_in_law = float(TAX.on(end.replace(end.year + step + 1, day=1)) / TAX.on(end))
        growth, tax_rate = self.drivers["growth"] * _FADING**step, self.drivers["tax_rate"] * change_in_law
        return self.drivers | {"growth": round(growth, 4), "tax_rate": tax_rate}

    def note(self, code: str, **details: object) -> None:
        self.notes.append(Problem(code, None, details))

    def __getitem__(self, figure: str) -> float:
        """Nil for an unknown figure, which then stays unknown in the plan and is named in a note."""
        return self.result[figure] or 0.0


def base_year(analysis: Analysis) -> Result:
    if analysis.statement.is_personal:
        raise Refusal("plan_needs_balance_sheet")
    usable = [each for each in analysis.results if all(each[figure] is not None for figure in _NEEDED)]
    if not usable:
        raise Refusal("figure_missing", item=next(each for each in _NEEDED if analysis.latest[each] is None))
    # A part-year may be all of one season, so the full year just before it is the better base.
    recent = (each for each in reversed(usable) if (usable[-1].period.end - each.period.end).days < 366)
    base = next((each for each in recent if each.period.months >= _FULL_YEAR), usable[-1])
    if base.period.months < _SHORTEST:
        raise Refusal("plan_period_short", months=base.period.months)
    if (base["sales"] or 0) <= 0:
        raise Refusal("plan_without_sales")
    return base


def _without_one_offs(result: Result) -> Result:
    return underlying(result, [each for each in adjustments(result) if each.figure == "one_off_gains"])


def start_from(books: Books) -> Start:
    base = base_year(books.result.analysis)
    start, history = Start(_without_one_offs(base)), [base]
    while len(history) <= _LOOK_BACK and (earlier := history[-1].opening) and earlier.period.months >= _FULL_YEAR:
        history.append(earlier)
    if base.period.months < _FULL_YEAR:
        start.note("plan_from_part_year", months=base.period.months)
    if (gain := base["one_off_gains"] or 0) > _TRIFLE * start["sales"]:
        start.note("plan_without_gains", amount=gain)
    if unknown := [each for each in _WANTED if base[each] is None]:
        start.notes += [Problem("plan_item_unknown", None, {"item": each}) for each in unknown]
    _growth(start, history)
    _trading(start)
    _working_capital(start)
    _assets(start, history)
    _loans(start, Books(base, today=books.today))
    _tax_and_payout(start, history)
    return start


def _growth(start: Start, history: list[Result]) -> None:
    sales = [each["sales"] or 0 for each in history]
    years = next((at for at, each in enumerate(sales) if each <= 0), len(sales)) - 1
    growth = (sales[0] / sales[years]) ** (1 / years) - 1 if years else 0.0
    start.drivers["growth"] = max(-_MOST_GROWTH, min(growth, _MOST_GROWTH))
    if not years:
        start.note("plan_one_year")
    elif abs(growth) > _MOST_GROWTH:
        start.note("plan_growth_capped", growth=growth, taken=start.drivers["growth"])


def _trading(start: Start) -> None:
    """Stock made and work capitalised are set against purchases. Unknown costs count as purchases."""
    result, sales, wages = start.result, start["sales"], start["personnel_costs"]
    ebt = result["ebt"]
    if ebt is None:
        ebt = start["net_income"] / (1 - float(TAX.on(result.period.end)) * (start["net_income"] > 0))
        start.note("plan_item_unknown", item="income_tax")
    ebitda = ebt + start["interest_expense"] + start["depreciation"]
    income = max(0.0, start["revenues"] - sales)
    margin = ebitda + wages - income if result["consumption"] is None else start["value_added"]
    purchases = max(0.0, sales - margin)
    others = sales + income - purchases - wages - ebitda
    start.rows |= {"sales": sales, "sold": sales, "consumption": purchases, "bought": purchases}
    start.rows |= {"personnel": wages, "paid_to_staff": wages, "other_revenues": income, "other_costs": others}
    start.rows |= {"ebitda": ebitda, "depreciation": start["depreciation"], "interest": start["interest_expense"]}
    start.rows |= {"ebt": ebt, "tax": ebt - start["net_income"], "net_income": start["net_income"], "losses": 0}
    start.drivers |= {"margin": 1 - purchases / sales, "other_income": income / sales, "other_costs": others / sales}
    start.unknown |= set() if wages else {"wage_growth"}


def _working_capital(start: Start) -> None:
    """The days are the base year's, so that no balance jumps when the plan begins."""
    rows, result, year_days = start.rows, start.result, int(start.result.analysis.settings["days"])
    is_trader = start["goods_sales"] > 0.8 * start["sales"] and start["consumption"] > 0
    in_stock = (start["cost_of_sales"] / start["consumption"], 0.0) if is_trader else (1.0, 1.0)
    rows |= {"given.year_days": year_days, "given.purchases_in_stock": in_stock[0], "given.wages_in_stock": in_stock[1]}
    payables = start["trade_payables"] - start["long_trade_payables"]
    if result["supplier_days"] is None and rows["bought"]:
        most = start["liabilities"] if result["short_term_debt"] is None else start["short_term_debt"]
        payables = min(rows["bought"] / 12, max(0.0, most - start["short_term_loans"]))
        start.note("plan_payables_assumed", amount=payables)
    if "trade_receivables" in result.items.approximate:
        start.note("plan_receivables_unsplit")
    cost_of_sales = in_stock[0] * rows["bought"] + in_stock[1] * rows["personnel"]
    for driver, line, held, balance, flow in (
        ("stock_days", "inventories", "in_stock", result["inventories"], cost_of_sales),
        ("customer_days", "receivables", "owed_by_customers", result["customer_invoices"], rows["sold"]),
        ("supplier_days", "payables", "owed_to_suppliers", payables, rows["bought"]),
    ):
        rows[line], rows[held] = balance or 0.0, max(0.0, balance or 0) * (flow > 0)
        start.drivers[driver] = rows[held] / flow * year_days if flow > 0 else 0
        start.unknown |= {driver} if balance is None or flow <= 0 else set()


def _assets(start: Start, history: list[Result]) -> None:
    """Depreciation is among the candidates, so that one large purchase is not repeated every year."""
    rows, wear = start.rows, max(0.0, start["depreciation"])
    rows |= {"fixed_assets": start["fixed_assets"], "cash": start["cash"], "total_assets": start["total_assets"]}
    rows["other_assets"] = rows["total_assets"] - sum(rows.get(line, 0) for line in ASSETS)
    rows["depreciable"] = max(0.0, start["fixed_assets"] - start["financial_assets"])
    spent = [
        -flow - (each["financial_assets"] or 0) + (each.opening["financial_assets"] or 0)
        for each in history[:_LOOK_BACK]
        if each.opening and (flow := each["derived_investing_cash_flow"]) is not None
    ]
    start.drivers["investment"] = max(0.0, median_low([*spent, wear]))
    start.drivers["depreciation_rate"] = wear / rows["depreciable"] if rows["depreciable"] else 1


def _loans(start: Start, books: Books) -> None:
    """Short-term loans are renewed, and so are long-term ones that have not moved for a year."""
    rows, result, interest = start.rows, start.result, max(0.0, start["interest_expense"])
    loans = start["borrowings"] - start["leases"]
    long = min(loans, start["long_term_debt"]) if result["long_term_loans"] is None else start["long_term_loans"]
    rows |= {"long_loans": long, "term_loans": long, "short_loans": loans - long, "given.revolving_loans": loans - long}
    rows |= {"financing": 0, "equity": start["equity"], "total_sources": rows["total_assets"]}
    rows["other_liabilities"] = rows["total_assets"] - sum(rows.get(line, 0) for line in SOURCES)
    earlier = result.opening["borrowings"] if result.opening else None
    mean = loans if earlier is None else (earlier + start["borrowings"]) / 2
    financing_rate = float(overdraft_rate(books).rate)
    rate = min(interest / mean, _HIGHEST_LOAN_RATE) if mean > 0 and loans > 0 else financing_rate
    rows["given.other_interest"] = max(0.0, interest - rate * mean) if mean > 0 else interest
    instalments = start["instalments"] if long > 0 else 0
    is_flat = earlier is not None and abs(earlier - start["borrowings"]) <= _FLAT * loans
    is_told = "instalments" in result.items.amounts
    start.drivers |= {"instalments": instalments, "new_loans": instalments * (is_flat and not is_told)}
    start.drivers |= {"interest_rate": rate, "financing_rate": financing_rate, "minimum_cash": 0}
    if loans and result["loans"] is None:
        start.note("plan_loans_assumed", amount=loans)
    if instalments and not is_told:
        start.note("plan_instalments_assumed", amount=instalments)
    if loans > long:
        start.note("plan_loans_renewed", amount=loans - long)


def _tax_and_payout(start: Start, history: list[Result]) -> None:
    """The firm's own rate of tax is used where it is near the law's. One far from it had a cause that will not last."""
    rows, lawful = start.rows, float(TAX.on(start.result.period.end))
    own = rows["tax"] / rows["ebt"] if rows["ebt"] > 0 else lawful
    start.drivers["tax_rate"] = own if abs(own - lawful) <= lawful / 3 else lawful
    shares = [
        (profit + (each.opening["equity"] or 0) - (each["equity"] or 0)) / earned
        for each in history[:_LOOK_BACK]
        if each.opening and each.opening["equity"] is not None and (profit := each["net_income"]) is not None
        if (earned := each.opening["net_income"] or profit) > 0
    ]
    start.drivers["payout"] = round(max(0.0, min(median_low(shares), 1.0)), 2) if shares else 0
    earned_so_far = start["distributable_profit"] or min(0.0, start["retained_earnings"])
    is_known = start.result["distributable_profit"] is not None
    rows["given.undistributable"] = rows["equity"] - earned_so_far if is_known else 0
    if rows["net_income"] < 0 or earned_so_far < 0:
        start.note("plan_old_losses")
