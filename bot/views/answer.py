"""The short answer to a what-if: the yes, the no or the amount first, then how the question was read."""

from collections.abc import Sequence
from decimal import Decimal

from analytics.problems import Refusal
from analytics.whatif.engine import WhatIf
from analytics.whatif.inverse import sales_needed
from analytics.whatif.lever import ZERO, Books
from analytics.whatif.levers.trading import variable_share
from bot.locales import Words, bold
from bot.views.case import lines, paragraphs
from bot.views.whatif import caveats_text, judgement, option_name, option_value, pitch

_CASH_LEVERS = (
    "customer-terms",
    "supplier-terms",
    "inventory",
    "collection",
    "order",
    "dividend",
    "equity",
    "repay",
    "asset-sale",
    "grant",
)
_OWN_LEAD = (
    "loan",
    "rent",
    "factoring",
    "investment",
    "skonto",
    "late-interest",
    "penalty",
    "lease-or-loan",
    "refinance",
)
_SHOWN_IN_READING = ("people", "payments", "levies")
_RECURRING_COSTS = ("staff", "pay", "cost-rise", "rent")
_ALWAYS_TOLD = ("write_off", "no_severance", "before_payment", "purchase", "grant_for_assets")


def _change(figure: str, before: Books | None, after: Books | None) -> Decimal | None:
    old, new = (books.known(figure) if books else None for books in (before, after))
    return None if old is None or new is None else new - old


def _own_lead(words: Words, run: WhatIf) -> str | None:
    values, variant = {**run.assumptions, **run.result}, run.lever
    if run.lever == "skonto":
        variant += "_buyer" if values["side"] == "buyer" else "" if "annual_cost" in values else "_ceiling"
    elif run.lever == "investment" and not values["payback_years"]:
        variant = "purchase"
    elif run.lever == "lease-or-loan":
        cheaper = "loan" if values["loan_total"] <= values["lease_total"] else "lease"
        values["cheaper"] = words(f"view.lead.{cheaper}_is_cheaper")
        variant += "_assumed" * _lacks_an_offer(run)
    elif values.get("short") or values.get("volume") or values.get("ended"):
        variant += "_yearly"
    return words(f"view.lead.{variant}", **{"annual_cost": -values.get("annual_saving", 0), **values})


def _amount(words: Words, runs: Sequence[WhatIf], after: Books | None) -> str:
    """With a word on a loss that the change brings, if `after` is given."""
    if len(runs) == 1 and runs[0].lever in _OWN_LEAD and (lead := _own_lead(words, runs[0])):
        return lead
    if all(run.lever in _CASH_LEVERS or _is_a_purchase(run) for run in runs):
        cash = sum((run.result.get("cash_released", ZERO) for run in runs), ZERO)
        return words(f"view.lead.cash_{'up' if cash > 0 else 'down' if cash else 'same'}", amount=abs(cash))
    profit = sum((each.profit for run in runs for each in run.postings if each.debit != "tax"), ZERO)
    is_once = not any(each.recurring for run in runs for each in run.postings)
    key = "profit_same" if not profit else f"profit_{'up' if profit > 0 else 'down'}{'_once' if is_once else ''}"
    left = after.known("ebt") if after else None
    turns_to_loss = left is not None and left < 0 <= left - profit
    return " ".join(
        filter(
            None, (words(f"view.lead.{key}", amount=abs(profit)), words("view.lead.loss") if turns_to_loss else None)
        )
    )


def _yes_or_no(asks: str, runs: Sequence[WhatIf], before: Books | None, after: Books | None, objected: bool) -> str:
    """Empty when the figures do not settle it."""
    pays = runs[0].result.get("pays") if len(runs) == 1 else None
    if runs[0].lever == "investment" and (not runs[0].result["payback_years"] or _lacks_life(runs[0])):
        pays = None  # it would rest on a life that the owner did not give
    if (
        asks == "afford"
        and after
        and (profit := after.known("ebt")) is not None
        and (cash := after.known("cash")) is not None
    ):
        must_borrow = any("borrowed" in run.result for run in runs)
        if (
            profit < 0
            or cash < 0
            or (objected and (must_borrow or any(run.lever in ("loan", "dividend") for run in runs)))
        ):
            return "cannot"
        return "barely" if objected else "on_credit" if must_borrow else "can"
    if asks == "zero" and after and (profit := after.known("ebt")) is not None:
        return "stays_in_profit" if profit >= 0 else "goes_into_loss"
    if asks == "worth" or runs[0].lever == "skonto":
        if objected:
            return "no"
        if pays is None and not any(run.lever in (*_CASH_LEVERS, *_OWN_LEAD, "staff") for run in runs):
            pays = (change := _change("ebt", before, after)) and change > 0
        return "" if pays is None else "yes" if pays else "no"
    return ""


def _effects(words: Words, before: Books | None, after: Books | None) -> str | None:
    if before is None or after is None:
        return None
    moved = (figure for figure in ("ebt", "cash") if _change(figure, before, after))
    return " ".join(words(f"view.answer.{each}", old=before[each], new=after[each]) for each in moved)


def _principal(words: Words, runs: Sequence[WhatIf], after: Books | None) -> str | None:
    """The books after a loan hold all of it, so what the first year repays is told beside them."""
    repaid = ZERO
    for run in (run for run in runs if run.lever == "loan" and "instalment" in run.result):
        owed = amount = run.assumptions["amount"]
        for _ in range(12):
            owed = max(ZERO, owed * (1 + run.assumptions["rate"] / 12) - run.result["instalment"])
        repaid += amount - owed
    cash = after.known("cash") if after else None
    return words("view.answer.principal", repaid=repaid, left=cash - repaid) if repaid and cash is not None else None


def _to_cover(words: Words, runs: Sequence[WhatIf], before: Books | None, after: Books | None) -> str | None:
    cost = -(_change("ebt", before, after) or 0)
    if before is None or after is None or cost <= 0 or not all(run.lever in _RECURRING_COSTS for run in runs):
        return None
    try:
        volume = sales_needed(before, before["ebt"] + cost, variable_share(before))
    except Refusal:
        return None
    return words("view.answer.to_cover", sales=volume, growth=volume / before["sales"], price=cost / before["sales"])


def assumed_line(words: Words, runs: Sequence[WhatIf]) -> str | None:
    """Each option once, and none that the reading above already shows or that changes nothing."""
    parts: dict[str, str] = {}
    for run in runs:
        idle = ("variable_costs",) if run.lever == "price" else ("rate",) if run.lever == "equity" else ()
        for name in (name for name in run.assumed if name not in (*_SHOWN_IN_READING, *idle)):
            if (value := run.assumptions[name]) and not isinstance(value, bool | str):
                parts.setdefault(option_name(words, run.lever, name), option_value(words, run.lever, name, value))
    listed = ", ".join(f"{name} {value}" for name, value in parts.items())
    return words("view.answer.assumed", assumptions=listed) if parts else None


def _details(words: Words, run: WhatIf) -> list[str | None]:
    told = (*_ALWAYS_TOLD, *["compare_offers"] * _lacks_an_offer(run))
    notes = [words(f"term.note.{note}") for note in run.notes if note in told]
    values = {**run.assumptions, **run.result}
    if run.lever == "skonto" and "uptake" in run.assumed and "annual_cost" in values:
        notes.append(words("view.answer.all_take_it", cost=values["annual_cost"] / values["uptake"]))
    if run.lever == "skonto" and values["side"] == "buyer" and "saving" in values:
        notes.append(words("view.answer.saving", **values))
    if (
        run.lever == "price"
        and values["percent" if "percent" in values else "amount"]
        and "break_even_volume" in values
    ):
        notes.append(words("view.answer.break_even", **values))
    if run.lever == "volume":
        notes.append(words("view.answer.sales", **values))
    if run.lever in ("volume", "customer") and (freed := values["cash_released"]):
        notes.append(words(f"view.answer.{'freed' if freed > 0 else 'tied'}", amount=abs(freed)))
    if run.lever == "investment" and "years" not in run.assumed:
        notes.append(
            words("view.answer.investment", profit=values["annual_saving"] - values["price"] / values["years"])
        )
    if run.lever == "asset-sale" and values["gain"]:
        notes.append(words("view.answer.gain", **values))
    if run.lever == "loan" and "instalment" in values:
        paid = values["instalment"] * 12 * values["years"]
        notes.append(words("view.answer.loan_total", total=paid, interest=paid - values["amount"]))
    if run.lever == "factoring" and "volume" in values:
        fee = values["volume"] * run.assumptions["fee"]
        notes.append(words("view.answer.factoring_yearly", fee=fee, interest=values["annual_cost"] - fee))
    elif run.lever in ("factoring", "late-interest", "dividend"):
        notes.append(
            words(
                f"view.answer.{run.lever}",
                **values,
                withheld=values["amount"] * Decimal("0.15") if "amount" in values else 0,
            )
        )
    is_judged = run.lever == "factoring" or (
        run.lever == "investment" and values["payback_years"] and not _lacks_life(run)
    )
    return [*notes, judgement(words, run) if is_judged else None]


def _is_a_purchase(run: WhatIf) -> bool:
    return run.lever == "investment" and not run.result["payback_years"] and "borrowed" not in run.result


def _lacks_an_offer(run: WhatIf) -> bool:
    return run.lever == "lease-or-loan" and bool({"rate", "lease_rate"} & {*run.assumed})


def _lacks_life(run: WhatIf) -> bool:
    """Whether an investment pays rests on how long it lasts, so no verdict is built on an assumed life."""
    return run.lever == "investment" and "years" in run.assumed


def _own_reading(run: WhatIf) -> str | None:
    """Where the lever's usual sentence would not show which way, or on which side, the question was read."""
    given = run.assumptions
    if run.lever == "exchange-rate":
        way = "cheaper" if given.get("cheaper") or given.get("percent", 0) < 0 else "dearer"
        return f"{way}_{'step' if 'step' in given else 'percent'}"
    if run.lever == "grant" and (given.get("returned") or given.get("for_assets")):
        return "grant_lost" if given.get("returned") else "grant"
    is_pure_income = run.lever == "customer" and not given["variable_costs"]
    return "rent_ended" if given.get("ended") else "income" if is_pure_income else None


def _pitch(words: Words, run: WhatIf) -> str | None:
    if reading := _own_reading(run):
        values = {**run.result, **run.assumptions, "percent": abs(run.assumptions.get("percent", 0))}
        side = words(f"view.answer.{'buying' if values.get('purchases') else 'selling'}")
        return words(f"view.answer.{reading}", **values, side=side)
    if not _lacks_life(run):
        return pitch(words, run)
    return words("view.answer.life_needed", **run.assumptions) if run.assumptions["annual_saving"] else None


def reading_lines(words: Words, runs: Sequence[WhatIf], workings: Sequence[str | None]) -> list[str | None]:
    return [
        " ".join(filter(None, (working, _pitch(words, run), *_details(words, run))))
        for run, working in zip(runs, workings, strict=True)
    ]


def answer_text(
    words: Words,
    runs: Sequence[WhatIf],
    workings: Sequence[str | None],
    books: tuple[Books | None, Books | None],
    objections: Sequence[str | None],
    asks: str,
) -> str:
    before, after = books
    ruling = _yes_or_no(asks, runs, before, after, any(objections))
    is_interest = asks == "interest_only" and len(runs) == 1 and runs[0].lever == "loan"
    amount = (
        words("view.lead.loan_yearly", **{**runs[0].assumptions, **runs[0].result})
        if is_interest
        else _amount(words, runs, None if asks == "zero" else after)
    )
    lead = " ".join(filter(None, (ruling and words(f"view.lead.{ruling}"), amount)))
    body = lines(
        bold(lead),
        *reading_lines(words, runs, workings),
        _effects(words, before, after),
        _principal(words, runs, after),
        _to_cover(words, runs, before, after),
    )
    return paragraphs(body, lines(*objections, assumed_line(words, runs), caveats_text(words, runs)))
