"""From a message to a change, an estimate or a screen of the plan. One about something else is left alone."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from analytics.catalogue import SCORES
from analytics.projection.loan import USES
from analytics.text import fold
from bot.questions.gist import chances_of_changes
from bot.questions.plan.changes import changes_in, is_ambiguous, is_from_to
from bot.questions.plan.clauses import Clause, clauses, is_question, is_sized, whole
from bot.questions.plan.request import Context, DriverChange, PlanMessage
from bot.questions.queries import figures_in
from bot.questions.request import Doubt
from bot.questions.sentence import read_sentence
from bot.questions.understanding import figure_named

_MOST_STRANGE_WORDS = 2
_LIKELY = 0.5  # the reading is confirmed before it counts
_DRIVERS_BY_SUBJECT = {"investment": "investment", "loan": "new_loans", "dividend": "payout", "sales": "growth"}
_DRIVERS_BY_SUBJECT |= {"pay": "wage_growth", "customers": "customer_days", "suppliers": "supplier_days"}
_DRIVERS_BY_SUBJECT |= {"stock": "stock_days", "rate": "interest_rate"}
_ALSO_ESTIMATED = (
    *("operating_result", "interest_expense", "personnel_costs", "depreciation", "trade_receivables", "trade_payables"),
    *("inventories", "total_assets", "fixed_assets", "consumption"),
)
_RATIOS = (*SCORES, "current_ratio", "quick_ratio", "debt_ratio", "equity_ratio", "roe", "roa", "interest_cover")
_WITHOUT_A_LEVER = ("stock_days", "depreciation_rate", "tax_rate", "minimum_cash")


def names_the_plan(text: str) -> bool:
    """Or its pack, or one of its years by number."""
    message = Clause(fold(text), ())
    return message.says("plan", "the_plan", "document") or bool(
        re.search(r"\b20[2-4]\d\b(?! ?(?:kc|k\b|tis))", message.text)
    )


def read_plan(text: str, context: Context) -> PlanMessage | None:
    planned_years = range(context.first_year, context.first_year + context.length)
    message = whole(text, context.this_year, context.next_year, planned_years)
    if message.says("document") and message.says("lender") and not message.says("workbook"):
        return _pack(message)
    is_named = (
        message.says("plan", "against_plan") or (context.is_in_plan and message.says("the_plan"))
    ) and not message.says("intends")
    is_ours = is_named or context.is_in_plan
    if any(q.currency not in ("", context.currency) for q in message.sizes):
        return None
    if message.sizes and "?" in text and message.says("looks_back") and not message.says("suppose", "future"):
        return PlanMessage("drivers") if is_named and message.named("drivers") else None
    if is_ours and (length := _length(message, context, is_named=is_named)):
        return PlanMessage(length=length)
    if is_ours and message.says("leave_it") and not message.says("excepts") and len(message.sizes) < 2:
        return PlanMessage("drivers")
    parts = clauses(message)
    is_asked = "?" in text and not message.says("bids")
    is_of_any_year = not message.years and all(each.unit == "years" for each in message.sizes)
    if is_ours and is_asked and is_of_any_year and message.named("figures")[:1] == ["financing"]:
        return PlanMessage("plan")  # its first line says whether money runs out
    is_a_limit = is_asked and message.says("limit") and not message.says("suppose")
    has_change = any(is_sized(each) and not is_question(each) for each in parts) and not is_a_limit
    if has_change or "plan.driver" in context.told:
        return _with_changes(text, message, context, is_named=is_named)
    if is_ours and (driver := _without_a_size(message, text)):
        return PlanMessage("driver", figure=driver)
    if is_ours and message.says("repays") and not is_asked and not is_question(message) and message.years:
        return PlanMessage("driver", figure="instalments")
    if is_ours and message.named("drivers") and message.says("assumes") and not message.says("other_matter"):
        return PlanMessage("drivers")
    is_a_screen = is_named or (is_ours and message.says("workbook", "drivers"))
    return _estimate(text, message, context, is_ours=is_ours) or (_screen(message) if is_a_screen else None)


def _with_changes(text: str, message: Clause, context: Context, *, is_named: bool) -> PlanMessage | None:
    parts = clauses(message)
    asked = next((each for each in parts if is_question(each) and each.named("figures")), None)
    if not (is_named or context.is_in_plan or (asked and asked.years and re.search(r"20\d\d", text))):
        return None
    said = [each for each in parts if not is_question(each)]
    likely = None if message.named("drivers") or "plan.driver" in context.told else _likely_driver(text, message)
    if (changes := changes_in(said, context, likely, is_named=is_named)) is None:
        is_an_order = message.says("orders") and not message.named("drivers") and "?" not in text
        if is_an_order and (message.says("terms") or not message.core.strange_words):
            raise Doubt("", "plan_which")
        return None
    is_strange = any(each.core.strange_words for each in said)
    is_unsure = (
        is_strange or any(map(is_ambiguous, said)) or any(each.core.says("other_matter", "excepts") for each in said)
    )
    used = {year for each in changes for year in (each.first, each.last, each.first - 1, each.last + 1)}
    if {year for each in said for year in each.years if year >= context.first_year} - used:
        raise Doubt("", "plan_one_by_one")
    figure, year = (asked.named("figures")[0], next(iter(asked.years), None)) if asked else (None, None)
    is_supposed = message.says("suppose") or ("?" in text and not message.says("bids")) or asked is not None
    is_the_plans = is_named or asked or message.years or message.says("yearly") or changes[0].driver in _WITHOUT_A_LEVER
    if is_supposed and is_strange and not is_the_plans:
        return None  # more likely a what-if about one customer or one cost
    if _is_on_credit(message, changes):
        changes = tuple(replace(changes[0], driver=each, how="add") for each in ("investment", "new_loans"))
        is_unsure = True
    is_unsure = is_unsure or likely is not None or any(len(each.years) > 1 and each.says("same") for each in said)
    return PlanMessage("plan", changes, None, None, figure, year, is_supposed, is_unsure)


def _is_on_credit(message: Clause, changes: Sequence[DriverChange]) -> bool:
    """A purchase "on a loan" is both an investment and a loan."""
    is_one = len(changes) == 1 and changes[0].driver in ("investment", "new_loans") and changes[0].value > 0
    return is_one and message.says("buys", "for_investment") and message.says("on_credit")


def _likely_driver(text: str, message: Clause) -> str | None:
    """By the gist, for an owner who names the thing and not the driver. A bare what-if stays with the levers."""
    gist, chance = next(iter(chances_of_changes(sentence := read_sentence(text), sentence.clauses).items()))
    driver = _DRIVERS_BY_SUBJECT.get(gist.partition("_")[0]) if chance > _LIKELY else None
    is_one_sale = driver == "growth" and any(each.unit == "money" for each in message.sizes)
    is_timed = message.years or message.says("yearly")
    return driver if is_timed and not is_one_sale else None


def _length(message: Clause, context: Context, *, is_named: bool) -> Decimal | None:
    if message.named("drivers") or not (is_named or message.says("lengthens")):
        return None
    if message.says("one_more_year") and message.says("up") and all(each.value == 1 for each in message.sizes):
        return Decimal(context.length + 1)
    if {each.unit for each in message.sizes} - {"number"} == {"years"}:
        is_one = len(message.sizes) == 1 or is_from_to(message)
        return message.sizes[-1].value if is_one else None
    is_until = (
        len(message.years) == 1 and not message.sizes and message.says("lengthens") and not message.named("figures")
    )
    return Decimal(message.years[0] - context.first_year + 1) if is_until else None


def loan_asked_in(text: str, year: int) -> PlanMessage:
    return _pack(whole(text, year, year + 1, range(year, year + 1)))


def _pack(message: Clause) -> PlanMessage:
    amounts, terms = ([each.value for each in message.sizes if each.unit == unit] for unit in ("money", "years"))
    uses = [each for each in USES if message.says(f"for_{each}")]
    asked = PlanMessage("pack", use=uses[0] if len(uses) == 1 else "")
    is_clear = len(amounts) == 1 and len(terms) <= 1 and not any(each.currency for each in message.sizes)
    return replace(asked, amount=amounts[0], length=next(iter(terms), None)) if is_clear else asked


def _without_a_size(message: Clause, text: str) -> str | None:
    """The driver of which the owner says only that it should be different."""
    named, is_asked = message.named("drivers"), "?" in text or is_question(message)
    is_wish = message.says("up", "down", "objects") and not message.says("other_matter", "looks_back", "suppose")
    return named[0] if len(named) == 1 and is_wish and not is_asked else None


def _screen(message: Clause) -> PlanMessage | None:
    is_plain = len(message.strange_words) <= _MOST_STRANGE_WORDS or message.says("drivers", "workbook")
    if not is_plain or message.says("suppose"):
        return None
    screen = next((each for each in ("actual", "workbook", "drivers") if message.says(each)), "plan")
    return PlanMessage(screen, year=max(message.years, default=None))


def _other_figure(text: str, own: list[str]) -> str | None:
    """One that the plan's own words lack, or would take for a commoner one, as "operating profit" for profit."""
    everyday = [each for each in figures_in(read_sentence(text)) if each in _ALSO_ESTIMATED]
    is_where_the_money_is = own == ["cash"] and everyday[:1] in (["trade_receivables"], ["inventories"])
    if everyday and (is_where_the_money_is or not {"financing", "cash", "tax"} & {*own}):
        return everyday[0]
    return figure if not own and (figure := figure_named(text)) in _RATIOS else None


def _estimate(text: str, message: Clause, context: Context, *, is_ours: bool) -> PlanMessage | None:
    if not is_ours and re.search(r"\bposledni\w* ro[kc]", fold(text)):
        return None  # away from the plan, that is the year that has ended
    figures, years, strange = message.named("figures"), message.years, message.strange_words
    if (years or message.says("plan")) and (other := _other_figure(text, figures)):
        figures, strange = [other], [each.text for each in read_sentence(text).words if each.is_strange][1:]
    if not figures and years and not strange and not message.says("plan"):  # "and in 2028?"
        figures = [context.told["plan.figure"]] if "plan.figure" in context.told else []
    if not figures or len(years) > 1 or message.says("other_matter", "suppose", "actual", "workbook"):
        return None
    year = years[0] if years else context.this_year
    is_ahead = message.says("future", "plan") or (bool(years) and (is_ours or year > context.this_year))
    is_near_cash = figures[0] in ("cash", "financing") and not (years or message.says("plan"))
    is_narrowed = len(strange) > (_MOST_STRANGE_WORDS + is_ours) * bool(years)
    if not is_ahead or is_near_cash or year < context.first_year or is_narrowed:
        return None
    return PlanMessage("estimate", figure=figures[0], year=year)
