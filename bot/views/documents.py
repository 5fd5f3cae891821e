"""The JSON that the command line prints. Fields may be added; none is ever renamed or removed."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from analytics.analysis import Result
from analytics.catalogue import CATALOGUE, SCORES
from analytics.claims import Claim
from analytics.comparison import compare, infa_diagnosis
from analytics.du_pont import attribute_roe
from analytics.indicators.formula import MONEY
from analytics.problems import Problem
from analytics.scores.szif import grade
from analytics.structure import analyse_rows
from analytics.verdict import band, contributions, distances, movers
from analytics.whatif.engine import WhatIf
from analytics.whatif.lever import Books
from bot.locales import Words, plain
from bot.views import findings
from bot.views.case import Case, lines
from bot.views.comparison import benchmark_name
from bot.views.figures import note_text
from bot.views.gate import maximum_text
from bot.views.problems import problem_text
from bot.views.standing import duties, plan_warning, question_text, settings_note
from bot.views.verdict import disagreement, meaning
from rules.advice import TOP
from rules.model import MAXIMA, Finding

if TYPE_CHECKING:
    from analytics.whatif.planner import Plan

Json = dict[str, Any]


def dumps(document: Json) -> str:
    def simple(value: object) -> object:
        if isinstance(value, Decimal):
            return int(value) if value == value.to_integral_value() else float(value)
        if isinstance(value, date):
            return value.isoformat()
        raise TypeError(type(value))

    return json.dumps(document, ensure_ascii=False, allow_nan=False, default=simple)


def values(result: Result) -> Json:
    return {
        name: round(v) if v is not None and CATALOGUE[name].unit == MONEY else v for name, v in result.values().items()
    }


def warnings(words: Words, problems: Sequence[Problem]) -> list[Json]:
    return [
        {**each.details, "code": each.code, "period": each.period, "message": problem_text(words, each)}
        for each in problems
    ]


def period_document(case: Case, result: Result) -> Json:
    words = case.words
    before, points = result.previous, result["szif"]
    scores = {
        score: {
            "contributions": contributions(result, score),
            **dict(zip(("to_worse_zone", "to_better_zone"), distances(result, score), strict=True)),
            "band": band(result, score),
            "moved_by": movers(before, result, score) if before else {},
        }
        for score in SCORES
        if result[score] is not None
    }
    attribution = attribute_roe(before, result) if before else None
    return {
        "end": result.period.end,
        "months": result.period.months,
        "values": values(result),
        "zones": result.zones(),
        "notes": {name: text for name in CATALOGUE if (text := note_text(words, result.note(name)))},
        "verdict": case.standing_in(result).zone,
        "scores": scores,
        "szif_grade": None if points is None else grade(points),
        "du_pont": attribution and asdict(attribution),
        "rows": {kind: {row: vars(each) for row, each in rows.items()} for kind, rows in analyse_rows(result).items()},
    }


def finding_document(case: Case, finding: Finding) -> Json:
    words = case.words
    return {
        "rule": finding.rule.id,
        "severity": finding.rule.severity,
        "title": findings.title(words, finding),
        "message": plain(findings.message(case, finding)),
        "action": findings.action(words, finding),
        "evidence": finding.evidence,
        "money": None if finding.money is None else round(finding.money),
        "chain": [link.rule.id for link in finding.chain()],
        "recommendations": [
            {
                "lever": run.lever,
                "message": findings.recommendation(words, run),
                "risk": words(f"lever.{run.lever}.risk"),
                "result": run.result,
                "assumptions": run.assumptions,
            }
            for run in finding.recommendations
        ],
    }


def _maximum(case: Case, of: str) -> Json | None:
    if (most := case.gate.maximum(of)) is None:
        return None
    value = round(most.value, 4) if of == "volume" else round(most.value)
    return {"value": value, "limited_by": most.limited_by, "message": plain(maximum_text(case, of) or "")}


def analysis_document(case: Case) -> Json:
    comparisons = [
        {
            "benchmark": benchmark_name(case.words, benchmark),
            "indicators": {figure: vars(standing) for figure, standing in compare(case.result, benchmark).items()},
            "infa": infa_diagnosis(case.result, benchmark),
        }
        for benchmark in case.benchmarks
    ]
    return {
        "firm": {"name": case.firm.name or None, "ico": case.firm.ico},
        "currency": case.firm.statement.currency,
        "variants": case.analysis.settings.in_force(),
        "verdict": {
            "zone": case.standing.zone,
            "message": plain(lines(meaning(case), duties(case))),
            "disagreement": disagreement(case),
            "unfit_scores": case.standing.unfit_scores,
        },
        "kind": case.standing.kind_id,
        "underlying": {
            "adjustments": {each.figure: round(each.amount) for each in case.situation.adjustments},
            "values": values(case.situation.underlying),
        },
        "questions": [{"id": item, "message": question_text(case, item)} for item in case.open_questions],
        "note": settings_note(case),
        "maxima": {of: _maximum(case, of) for of in MAXIMA},
        "periods": [period_document(case, result) for result in case.analysis.results],
        "warnings": warnings(case.words, case.analysis.problems),
        "findings": [finding_document(case, finding) for finding in case.assessment.findings],
        "priorities": [finding.rule.id for finding in case.assessment.concerns[:TOP]],
        "comparisons": comparisons,
    }


def before_and_after(before: Books | None, after: Books | None) -> Json:
    sides = {"before": before, "after": after}
    zones = {side: books.result.zones() if books else {} for side, books in sides.items()}
    return {**{side: values(books.result) if books else {} for side, books in sides.items()}, "zones": zones}


def whatif_document(words: Words, run: WhatIf, books: Books | None) -> Json:
    return {
        "lever": run.lever,
        "result": run.result,
        "assumptions": run.assumptions,
        "assumed": run.assumed,
        **before_and_after(books, run.after or books),
        "notes": [words(f"term.note.{note}") for note in run.notes],
    }


def plan_document(case: Case, plan: "Plan") -> Json:
    steps = [
        {
            "lever": step.run.lever,
            "amount": step.amount,
            "annual_cost": step.annual_cost,
            "assumptions": step.run.assumptions,
        }
        for step in plan.steps
    ]
    return {
        "reached": plan.reached,
        "warning": (warning := plan_warning(case)) and plain(warning),
        "target": {"id": plan.target.id, "value": plan.target.value, "at_least": plan.target.direction > 0},
        "steps": steps,
        "annual_cost": plan.annual_cost,
        "cash_floor": plan.cash_floor,
        "limits": {move.lever: move.limit for move in plan.moves},
        **before_and_after(plan.before, plan.after),
    }


def _claim(claim: Claim) -> Json:
    fields = {name: value for name, value in vars(claim).items() if name not in ("invoice", "caveats")}
    invoice = {name: value for name, value in vars(claim.invoice).items() if name not in ("paid_on", "credits")}
    return {**invoice, **fields, "rate_estimated": bool(claim.caveats)}


def receivables_document(case: Case) -> Json:
    assert case.ageing is not None
    ageing = case.ageing
    return {
        "date": case.today,
        "total": ageing.total,
        "overdue": ageing.overdue,
        "ageing": ageing.buckets,
        "factorable": ageing.factorable,
        "customers": [{"customer": name, "amount": amount} for name, amount in ageing.customers],
        "claims": [_claim(claim) for claim in case.claims or []],
    }
