"""The JSON of `rozvaha forecast`."""

from analytics.projection.cases import effects
from analytics.projection.model import STATEMENTS
from analytics.projection.projection import Projection
from bot.views.documents import Json, finding_document, period_document
from bot.views.forecast.drivers import shown_drivers
from bot.views.forecast.planned import Planned
from bot.views.forecast.summary import BAD_CASE


def _statements(plan: Projection, year: int) -> Json:
    return {kind: {line: round(plan.rows[year][line]) for line in own} for kind, own in STATEMENTS.items()}


def _financing(plan: Projection) -> Json:
    need, interest = max(plan.line("financing")), sum(plan.line("financing_interest"))
    return {"first_year": plan.gap_year, "most": round(need), "interest": round(interest)}


def _periods(planned: Planned, plan: Projection, *, with_findings: bool) -> list[Json]:
    found = []
    for year, result in zip(plan.years, plan.results, strict=True):
        case = planned.case_in(result)
        period = period_document(case, result) | {"statements": _statements(plan, year)}
        period["financing_need"] = round(plan.rows[year]["financing"])
        if with_findings:
            period["findings"] = [finding_document(case, each) for each in case.assessment.findings]
        found.append(period)
    return found


def forecast_document(planned: Planned) -> Json:
    plan, bad, firm = planned.base, planned.bad, planned.case.firm
    drivers = {name: [round(each, 6) for each in plan.line(f"driver.{name}")] for name in shown_drivers(plan)}
    return {
        "firm": {"name": firm.name or None, "ico": firm.ico},
        "currency": firm.statement.currency,
        "assumptions": {"base": planned.start.result.period.end, "years": plan.length, **drivers},
        "periods": _periods(planned, plan, with_findings=True),
        "financing": _financing(plan),
        "zone_changes": [each._asdict() for each in planned.zone_changes(plan)],
        "effects": [
            each._asdict() | {"profit": round(each.profit), "money": round(each.money)} for each in effects(plan)
        ],
        "bad_case": {
            "shocks": BAD_CASE,
            "periods": _periods(planned, bad, with_findings=False),
            "financing": _financing(bad),
            "zone_changes": [each._asdict() for each in planned.zone_changes(bad)],
        },
    }
