"""What-if results in words."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import Any

from analytics.analysis import Result
from analytics.catalogue import HEADLINE_SCORES
from analytics.problems import Problem, distinct
from analytics.reference.rates import TAX
from analytics.whatif.engine import RESULT_UNITS, WhatIf, end_state
from analytics.whatif.financing import Offer
from analytics.whatif.lever import DATE, FLAG, SIDE, TIERS, Books, short_money
from analytics.whatif.levers import LEVERS
from analytics.whatif.stress import Tolerance
from bot.locales import Words, bold
from bot.views.case import ZONE_MARKS, lines, paragraphs, period_name
from bot.views.figures import written
from bot.views.problems import OPTION_UNITS, warnings_text

WATCHED = (
    *("cash", "net_income", "cash_ratio", "current_ratio", "customer_days"),
    *("stock_days", "supplier_days", "debt_ratio", "debt_service_cover"),
)
_MAIN_EFFECT = {
    "refinance": "current_ratio",
    "equity": "equity_ratio",
    "repay": "debt_ratio",
    "cost-cut": "in05",
    "price": "in05",
}
_RATE_IS_COST_OF_MONEY = (
    "skonto",
    "collection",
    "customer-terms",
    "supplier-terms",
    "inventory",
    "order",
)


def option_name(words: Words, lever: str, option: str) -> str:
    if option == "rate" and lever in ("investment", "equity"):
        return words("term.option.cost_of_capital")
    return words(f"term.option.{'cost_of_money' if option == 'rate' and lever in _RATE_IS_COST_OF_MONEY else option}")


def option_value(words: Words, lever: str, option: str, value: Any) -> str:
    kind = LEVERS[lever].options[option]
    if kind == TIERS:
        return " + ".join(words("view.whatif.tier", discount=d, within=w, uptake=u) for d, w, u in value)
    if kind in (FLAG, SIDE):
        return words(f"term.side.{value}") if kind == SIDE else words("term.yes" if value else "term.no")
    return words.format_field(value, "" if kind == DATE else OPTION_UNITS[kind])


def run_name(words: Words, run: WhatIf) -> str:
    if run.assumptions.get("convert"):
        return words("view.plan.convert")
    return words("term.source.overdraft" if run.assumptions.get("short") else f"lever.{run.lever}.name")


def _variant(run: WhatIf) -> str | None:
    if "people" in run.assumptions:
        if run.assumptions["full_cost"] and run.assumptions["people"] == run.assumptions["payments"] == 1:
            return "total"
        return "full_cost" if run.assumptions["full_cost"] else "gross"
    if run.assumptions.get("side") == "buyer":
        return "buyer"
    if "amount" in run.given and (run.assumptions.get("longer") or run.assumptions.get("shorter")):
        return "tied"
    if run.lever == "price" and not run.assumptions["volume_loss"]:
        return "price_alone"
    return next(
        (
            flag
            for flag in ("convert", "short", "longer", "shorter", "grow", "at_cost", "step")
            if run.assumptions.get(flag)
        ),
        None,
    )


def pitch(words: Words, run: WhatIf) -> str:
    """The result in one sentence, when the run has the figures that the sentence names."""
    try:
        variant = _variant(run)
        key = f"view.whatif.pitch_{variant}" if variant else f"lever.{run.lever}.pitch"
        sentence = words(key, **{**run.result, **run.assumptions})
    except KeyError:
        return words(f"lever.{run.lever}.name") + "."
    return (
        words("view.whatif.guessed", sentence=sentence.removesuffix("."))
        if "overdue_guessed" in run.notes
        else sentence
    )


def _shown_assumptions(run: WhatIf) -> dict[str, Any]:
    return {name: value for name, value in run.assumptions.items() if value is not False and value != "seller"}


def assumptions_line(words: Words, run: WhatIf) -> str:
    shown = _shown_assumptions(run).items()
    parts = (
        option_name(words, run.lever, n) + ("" if v is True else f" {option_value(words, run.lever, n, v)}")
        for n, v in shown
    )
    return words("view.advice.assumed", assumptions=", ".join(parts))


def caveats_of(runs: Iterable[WhatIf | None]) -> list[Problem]:
    return distinct(caveat for run in runs if run for caveat in run.caveats)


def caveats_text(words: Words, runs: Iterable[WhatIf | None]) -> str:
    return warnings_text(words, caveats_of(runs))


def main_effect(words: Words, run: WhatIf) -> str | None:
    if run.before is None or run.after is None:
        return None
    figure = _MAIN_EFFECT.get(run.lever, "cash_ratio")
    old, new = (written(words, figure, books.result[figure]) for books in (run.before, run.after))
    return words("view.advice.moves", figure=figure, old=old, new=new) if old != new else None


def change_text(words: Words, before: Result, after: Result) -> str:
    rows = []
    for figure in (*WATCHED, *HEADLINE_SCORES):
        old, new = written(words, figure, before[figure]), written(words, figure, after[figure])
        if figure in HEADLINE_SCORES and before[figure] is not None and (old != new or figure in HEADLINE_SCORES[:2]):
            zones = dict.fromkeys(zone for zone in (before.zone(figure), after.zone(figure)) if zone)
            names = " → ".join(words(f"term.zone.{zone}") for zone in zones)
            rows.append(f"{ZONE_MARKS[after.zone(figure)]} {words.name(figure)}: {old} → {new} ({names})")
        elif old != new:
            rows.append(f"• {words.name(figure)}: {old} → {new}")
    shifts = [abs((after[s] or 0) - (before[s] or 0)) for s in HEADLINE_SCORES[:2] if before[s] is not None]
    if shifts and all(before.zone(score) == after.zone(score) for score in HEADLINE_SCORES):
        rows.append(words("view.whatif.unmoved" if max(shifts) < 0.03 else "view.whatif.same_zone"))
    if (cash := after["cash"]) is not None and cash < 0:
        rows.append(words("view.whatif.cash_negative", amount=-cash))
    elif (cover := after["payroll_cover"]) is not None and cover < 1 <= (before["payroll_cover"] or 0):
        rows.append(words("view.whatif.cash_thin"))
    return lines(words("view.whatif.change", period=period_name(words, before.period)), *rows)


def _result_lines(words: Words, run: WhatIf) -> Iterator[str]:
    result = run.result
    recurring = result.get("recurring_profit_effect")
    hidden = {"pays", "table", "tiers", "advance"}
    hidden |= {"profit_effect"} if recurring and recurring == result["profit_effect"] else set()
    hidden |= {key for key in ("recurring_profit_effect", "cash_released", "annual_cost") if not result.get(key)}
    money = "exact" if run.lever in ("late-interest", "penalty") else "whole"
    for key in (key for key in result if key not in hidden):
        unit = RESULT_UNITS.get(key, money).replace("percent", "rate")
        write = words.signed if key == "cash_released" or key.endswith("profit_effect") else words.number
        yield f"• {words(f'term.result.{key}')}: {write(result[key], unit)}"
    yield from (words("view.whatif.tier_ceiling", **tier) for tier in result.get("tiers", []))


def judgement(words: Words, run: WhatIf) -> str | None:
    pays = run.result.get("pays")
    if run.lever == "factoring" and run.before and pays is not None:
        money = short_money(run.before)
        return words("view.whatif.cheaper" if pays else f"view.whatif.dearer_{money.source}", **money._asdict())
    if run.lever == "investment" and (irr := run.result["irr"]) is not None:
        beats = "capital" if pays else "loan" if irr > run.result["loan_rate"] else "neither"
        return words(f"view.whatif.beats_{beats}", **run.result)
    return None if pays is None else words("view.whatif.pays" if pays else "view.whatif.does_not_pay")


def skonto_table(words: Words, run: WhatIf) -> str | None:
    if "table" not in run.result:
        return None
    by_discount = [
        (discount, list(row)) for discount, row in groupby(run.result["table"], lambda cell: cell["discount"])
    ]
    uptakes = " / ".join(words.number(cell["uptake"], "percent") for cell in by_discount[0][1])
    rows = (
        f"{words.number(d, 'rate')}: " + " / ".join(words.signed(c["net_benefit"], "money") for c in row)
        for d, row in by_discount
    )
    even = f"{words('term.result.break_even_discount')}: {words.number(run.result['break_even_discount'], 'rate')}"
    return lines(words("view.whatif.table", uptakes=uptakes), *rows, even)


def whatif_text(words: Words, run: WhatIf, objection: str | None = None) -> str:
    name, sentence = run_name(words, run), pitch(words, run)
    assumptions = (
        f"• {option_name(words, run.lever, option)}: {option_value(words, run.lever, option, value)}"
        + " *" * (option in run.assumed)
        for option, value in _shown_assumptions(run).items()
    )
    return paragraphs(
        lines(bold(name), sentence if sentence != f"{name}." else None, objection or judgement(words, run)),
        lines(*_result_lines(words, run)),
        change_text(words, run.before.result, run.after.result) if run.before and run.after else None,
        lines(words(f"view.whatif.{'assumptions' if run.assumed else 'given'}"), *assumptions),
        lines(
            caveats_text(words, [run]),
            *(words(f"term.note.{note}") for note in run.notes),
            None if "buyer" in run.notes else words("view.advice.risk", risk=words(f"lever.{run.lever}.risk")),
        ),
    )


def scenario_text(
    words: Words, name: str, runs: Sequence[WhatIf], books: Books, objections: Sequence[str | None]
) -> str:
    steps = [
        lines(f"{number}. {pitch(words, run)} {assumptions_line(words, run)}", objection)
        for number, (run, objection) in enumerate(zip(runs, objections, strict=True), 1)
    ]
    change = change_text(words, books.result, end_state(runs, books).result)
    return paragraphs(words("view.whatif.scenario", name=name), *steps, change, caveats_text(words, runs))


def offers_text(words: Words, need: Decimal, offers: Sequence[Offer], objection: Callable[[WhatIf], str | None]) -> str:
    def offer_text(offer: Offer) -> str:
        if offer.run is None:
            return words(
                "view.whatif.too_little" if offer.maximum else "view.whatif.unavailable",
                source=offer.source,
                maximum=offer.maximum,
            )
        head = words("view.whatif.offer", source=offer.source, **offer.run.result)
        return lines(head, objection(offer.run), assumptions_line(words, offer.run))

    caveats = caveats_text(words, (offer.run for offer in offers))
    return paragraphs(words("view.whatif.compare", amount=need), *map(offer_text, offers), caveats)


def stress_text(words: Words, books: Books, tolerances: Sequence[Tolerance]) -> str:
    zones = {books.result.zone(score) for score in HEADLINE_SCORES[:2]} - {None}

    def tolerance_text(each: Tolerance) -> str:
        unit = {"sales_fall": "percent", "customer_fails": "money", "rates_rise": "points_of_percent"}[each.shock]
        zone = "zone" if each.zone_at is not None else "worst_zone" if zones == {"distress"} else "no_zone"
        return lines(
            bold(words(f"view.stress.{each.shock}")),
            words(f"view.stress.{zone}", score=each.score, size=words.number(each.zone_at or each.largest, unit))
            if zones
            else None,
            words(
                f"view.stress.{'no_cash' if each.cash_at is None else 'cash'}",
                size=words.number(each.cash_at or each.largest, unit),
            ),
        )

    title = words("view.stress.title", period=period_name(words, books.result.period))
    caveats = warnings_text(words, TAX.caveats(books.today))
    return paragraphs(title, *map(tolerance_text, tolerances), words("view.stress.method"), caveats)
