"""The records as the JSON that the database holds and /export gives. A key that is absent stands for the default.

Released versions wrote these shapes, so a change to one needs a migration.
"""

from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Any

from analytics.readers.reading import Column, Reading
from analytics.statements import codec as statements
from analytics.whatif.levers import LEVERS
from bot.records.account import Account, PastAlert, Preferences, QuietHours
from bot.records.cash_codec import dump_cash, dump_waiting, load_cash, load_waiting
from bot.records.firm import Firm, Penalty, PlanRequest, Registered
from bot.records.forecast_codec import dump_forecast, load_forecast
from bot.records.invoice_codec import dump_invoice, load_invoice
from bot.records.messages import Button
from bot.records.scenario import dump_scenario, load_call, load_scenario
from bot.records.state import Draft, LastQuestion, OpenQuestion, Pending, PendingFiles, PendingStatement, State, Typing
from rules.alerts import Threshold, Told

Json = dict[str, Any]


def _given(**values: object) -> Json:
    return {key: value for key, value in values.items() if value}


def _text(amount: Decimal | None) -> str | None:
    return None if amount is None else str(amount)


def _amount(text: str | None) -> Decimal | None:
    return Decimal(text) if text else None


def dump_account(account: Account) -> Json:
    return {
        "user": account.user,
        "language": account.language,
        "state": _dump_state(account.state),
        "preferences": _given(**vars(account.preferences)),
        "firms": [_dump_firm(firm) for firm in account.firms.values()],
        "alerts": [asdict(alert) for alert in account.alerts],
        "remind_at": account.remind_at,
        "revision": account.revision,
        "erased": account.erased,
    }


def load_account(data: Json) -> Account:
    preferences = data["preferences"]
    quiet = QuietHours(*preferences["quiet"]) if preferences.get("quiet") else None
    return Account(
        user=data["user"],
        language=data["language"],
        state=_load_state(data["state"]),
        preferences=Preferences(**{**preferences, "quiet": quiet}),
        firms={firm["number"]: _load_firm(firm) for firm in data["firms"]},
        alerts=tuple(PastAlert(**alert) for alert in data["alerts"]),
        remind_at=data["remind_at"],
        revision=data["revision"],
    )


# A firm


def _dump_firm(firm: Firm) -> Json:
    details = _given(
        sample=firm.is_sample,
        revision=firm.revision,
        kind=firm.kind,
        asked={end.isoformat(): items for end, items in firm.asked.items()},
        invoices=[dump_invoice(invoice) for invoice in firm.invoices],
        ageing=[str(total) for total in firm.typed_ageing],
        penalty=firm.penalty != Penalty() and [_text(firm.penalty.daily), firm.penalty.grace_days],
        benchmarks=firm.benchmarks,
        scenarios={str(key): dump_scenario(scenario) for key, scenario in firm.scenarios.items()},
        plan=firm.plan and _dump_plan(firm.plan),
        thresholds=[[each.figure, each.above, each.value] for each in firm.thresholds],
        told=firm.told != Told() and asdict(firm.told),
        told_before=firm.told_before != Told() and asdict(firm.told_before),
        cash=dump_cash(firm.cash),
        forecast=dump_forecast(firm.forecast),
    )
    return {
        "number": firm.number,
        "name": firm.name,
        "ico": firm.ico,
        "role": firm.role,
        "sector": firm.sector,
        "figures": firm.figures,
        "undo": firm.figures_before,
        "bank": firm.bank or None,
        "details": details | _dump_registered(firm.registered),
    }


def _load_firm(data: Json) -> Firm:
    details = data["details"]
    daily_penalty, grace_days = details.get("penalty", (None, 0))
    return Firm(
        number=data["number"],
        name=data["name"],
        ico=data["ico"],
        role=data["role"],
        sector=data["sector"],
        is_sample=details.get("sample", False),
        registered=_load_registered(details),
        figures=data["figures"],
        revision=details.get("revision"),
        kind=details.get("kind"),
        asked={date.fromisoformat(end): tuple(items) for end, items in details.get("asked", {}).items()},
        figures_before=data["undo"],
        invoices=tuple(map(load_invoice, details.get("invoices", ()))),
        typed_ageing=tuple(map(Decimal, details.get("ageing", ()))),
        penalty=Penalty(_amount(daily_penalty), grace_days),
        benchmarks=details.get("benchmarks", {}),
        scenarios={int(key): load_scenario(each) for key, each in details.get("scenarios", {}).items()},
        plan=_load_plan(details["plan"]) if "plan" in details else None,
        thresholds=tuple(Threshold(*fields) for fields in details.get("thresholds", ())),
        told=_load_told(details.get("told", {})),
        told_before=_load_told(details.get("told_before", {})),
        bank=data.get("bank") or "",
        cash=load_cash(details.get("cash", {})),
        forecast=load_forecast(details.get("forecast", {})),
    )


def _dump_registered(registered: Registered) -> Json:
    filled = _given(name=registered.name) | ({"sector": registered.sector} if registered.activity_seen else {})
    insolvency = {} if registered.insolvency is None else {"insolvency": registered.insolvency}
    return insolvency | _given(register_due=registered.due, from_register=filled)


def _load_registered(details: Json) -> Registered:
    filled = details.get("from_register", {})
    return Registered(
        insolvency=details.get("insolvency"),
        due=details.get("register_due"),
        name=filled.get("name"),
        sector=filled.get("sector"),
        activity_seen="sector" in filled,
    )


def _dump_plan(plan: PlanRequest) -> Json:
    limits = {lever: str(limit) for lever, limit in plan.limits.items()}
    return {"limits": limits, "floor": _text(plan.cash_floor), "figure": plan.figure, "value": plan.value}


def _load_plan(data: Json) -> PlanRequest:
    limits = {lever: Decimal(limit) for lever, limit in data["limits"].items()}
    return PlanRequest(data["figure"], data["value"], limits, _amount(data["floor"]))


def _load_told(data: Json) -> Told:
    return Told(**{**data, "standing": tuple(data.get("standing", ()))})


# The conversation


def _dump_state(state: State) -> Json:
    return _given(
        greeted=state.greeted,
        counter=state.counter,
        firm=state.firm,
        trail=state.trail,
        asking=state.asking and _dump_question(state.asking),
        confirming=state.confirming,
        pending=[_dump_pending(item) for item in state.pending],
        paste=state.paste,
        typing=state.typing and _dump_typing(state.typing),
        drafts={str(number): _dump_draft(draft) for number, draft in state.drafts.items()},
        last=state.last and _dump_last(state.last),
        waiting=state.waiting and dump_waiting(state.waiting),
    )


def _load_state(data: Json) -> State:
    return State(
        greeted=data.get("greeted", False),
        counter=data.get("counter", 0),
        firm=data.get("firm", 0),
        trail=tuple(data.get("trail", ())),
        asking=_load_question(data["asking"]) if "asking" in data else None,
        confirming=data.get("confirming"),
        pending=tuple(map(_load_pending, data.get("pending", ()))),
        paste=data.get("paste"),
        typing=_load_typing(data["typing"]) if "typing" in data else None,
        drafts={int(number): _load_draft(draft) for number, draft in data.get("drafts", {}).items()},
        last=_load_last(data["last"]) if "last" in data else None,
        waiting=load_waiting(data["waiting"]) if "waiting" in data else None,
    )


def _dump_question(question: OpenQuestion) -> Json:
    return {
        "answer": question.route,
        "firm": question.firm,
        "context": question.arguments,
        "prompt": question.prompt,
        "buttons": [[button.label, button.data] for button in question.buttons],
    }


def _load_question(data: Json) -> OpenQuestion:
    buttons = tuple(Button(*fields) for fields in data["buttons"])
    return OpenQuestion(data["answer"], data["context"], data["firm"], data["prompt"], buttons)


def _dump_pending(item: Pending) -> Json:
    if isinstance(item, PendingFiles):
        content: Json = {"readings": [_dump_reading(reading) for reading in item.readings]}
    else:
        content = {"statement": statements.dump_statement(item.statement), **_given(confirmed=item.may_replace)}
    return {**content, "firm": item.firm, "token": item.token}


def _load_pending(data: Json) -> Pending:
    if "readings" in data:
        return PendingFiles(data["token"], tuple(map(_load_reading, data["readings"])), data["firm"])
    statement = statements.load_statement(data["statement"])
    return PendingStatement(data["token"], statement, data["firm"], data.get("confirmed", False))


def _dump_reading(reading: Reading) -> Json:
    columns = [
        [
            statements.dump_part(column.part),
            statements.dump_date(column.end),
            column.months,
            column.years_back,
            *([True] if column.is_stated else []),
        ]
        for column in reading.columns
    ]
    return {
        "heading": [reading.source, reading.name, reading.ico, reading.currency],
        "columns": columns,
        "problems": [statements.dump_problem(problem) for problem in reading.problems],
    } | _given(personal=reading.is_personal)


def _load_reading(data: Json) -> Reading:
    source, name, ico, currency = data["heading"]
    columns = tuple(
        Column(statements.load_part(part), statements.load_date(end), *rest) for part, end, *rest in data["columns"]
    )
    problems = tuple(map(statements.load_problem, data["problems"]))
    return Reading(source, columns, name, ico, currency, problems, is_personal=data.get("personal", False))


def _dump_typing(typing: Typing) -> Json:
    data: Json = {"items": typing.items, "values": typing.values}
    if typing.has_firm:
        data["firm"] = typing.firm
    if typing.name is not None:
        data["name"] = typing.name
    if typing.end:
        data |= {"end": typing.end.isoformat(), "months": typing.months}
    return data | _given(unit=typing.unit, completing=typing.completing, queried=dict(typing.queried) or None)


def _load_typing(data: Json) -> Typing:
    return Typing(**{**data, "items": tuple(data["items"]), "end": statements.load_date(data.get("end"))})


def _dump_draft(draft: Draft) -> Json:
    lever, options = draft.call
    return {"lever": lever, "options": LEVERS[lever].dump(options), "proposed": draft.proposed}


def _load_draft(data: Json) -> Draft:
    return Draft(load_call(data["lever"], data["options"]), tuple(data["proposed"]))


def _dump_last(last: LastQuestion) -> Json:
    options = LEVERS[last.topics[0]].dump(last.options) if last.options else {}
    return {
        "intent": last.intent,
        "topics": last.topics,
        "options": options,
        **_given(
            base=last.base, year=last.year, said=last.said or None, told=dict(last.told) or None, token=last.token
        ),
    }


def _load_last(data: Json) -> LastQuestion:
    options = LEVERS[data["topics"][0]].load(data["options"]) if data.get("options") else {}
    return LastQuestion(
        data["intent"],
        tuple(data["topics"]),
        options,
        data.get("base"),
        data.get("year"),
        data.get("said", ""),
        data.get("told", {}),
        data.get("token"),
    )
