"""Statements as plain JSON values. The database stores this shape, so a change needs a migration."""

from datetime import date
from typing import Any

from analytics.problems import Problem
from analytics.statements.model import Figure, Part, Period, Statement

Json = dict[str, Any]


def dump_statement(statement: Statement) -> Json:
    periods = [
        {"end": period.end.isoformat(), "months": period.months, "parts": [dump_part(p) for p in period.parts.values()]}
        for period in statement.periods
    ]
    return {
        "name": statement.name,
        "ico": statement.ico,
        "currency": statement.currency,
        "periods": periods,
        "problems": [dump_problem(problem) for problem in statement.problems],
    } | ({"personal": True} if statement.is_personal else {})


def load_statement(data: Json) -> Statement:
    periods = tuple(
        Period(date.fromisoformat(period["end"]), period["months"], {p["kind"]: load_part(p) for p in period["parts"]})
        for period in data["periods"]
    )
    problems = tuple(map(load_problem, data["problems"]))
    return Statement(data["name"], data["ico"], data["currency"], periods, problems, data.get("personal", False))


def dump_part(part: Part) -> Json:
    return {
        "kind": part.kind,
        "layout": part.layout,
        "source": part.source,
        "unit": part.unit,
        "filed": part.filed.isoformat(),
        "figures": {row: [figure.value, figure.page, figure.line, figure.how] for row, figure in part.figures.items()},
        "blank": sorted(part.blank),
        "complete": sorted(part.complete),
        "unplaced": list(part.unplaced),
    }


def load_part(data: Json) -> Part:
    return Part(
        kind=data["kind"],
        layout=data["layout"],
        source=data["source"],
        unit=data["unit"],
        filed=date.fromisoformat(data["filed"]),
        figures={row: Figure(*fields) for row, fields in data["figures"].items()},
        blank=frozenset(data["blank"]),
        complete=frozenset(data["complete"]),
        unplaced=tuple(data["unplaced"]),
    )


def dump_problem(problem: Problem) -> Json:
    return {"code": problem.code, "period": dump_date(problem.period), "details": dict(problem.details)}


def load_problem(data: Json) -> Problem:
    return Problem(data["code"], load_date(data["period"]), data["details"])


def dump_date(day: date | None) -> str | None:
    return day.isoformat() if day else None


def load_date(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None
