"""Reading what an owner says or asks about the financial plan. A message about something else is left alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from analytics.projection.drivers import DRIVERS
from bot.questions.plan_clauses import Clause, clauses, is_question, is_sized, whole
from bot.questions.quantities import Quantity
from bot.questions.request import Doubt, Told

ONWARDS = 9999
_GROWTHS = ("growth", "wage_growth")
_KINDS = {"percent": "pct", "days": "days", "money": "amount"}
_BY, _TO, _FROM = ("o", "by", "up", "down"), ("na", "to"), ("z", "ze", "from")
_MOST_STRANGE_WORDS = 2


@dataclass(frozen=True)
class Context:
    first_year: int  # of the plan
    this_year: int
    next_year: int
    told: Told  # its keys that begin with "plan." show that the plan is being talked about
    currency: str = "CZK"

    @property
    def is_in_plan(self) -> bool:
        return any(key.startswith("plan.") for key in self.told)


@dataclass(frozen=True)
class DriverChange:
    driver: str
    value: float
    first: int
    last: int = ONWARDS
    how: str = "set"  # set, add (to the planned value), or reach (sales of that amount)
    was: float | None = None  # what the owner takes it to be now


@dataclass(frozen=True)
class PlanMessage:
    screen: str = "plan"  # plan, drivers, actual, workbook, pack, or for a `figure` estimate or driver
    changes: tuple[DriverChange, ...] = ()
    length: Decimal | None = None  # of the plan, or for the pack of the loan
    amount: Decimal | None = None  # of the loan
    figure: str | None = None
    year: int | None = None
    is_supposed: bool = False
    is_unsure: bool = False  # the owner must confirm the reading


def read_plan(text: str, context: Context) -> PlanMessage | None:
    message = whole(text, context.this_year, context.next_year)
    if message.says("document") and message.says("lender") and not message.says("workbook"):
        return _pack(message)
    is_named = message.says("plan") and not message.says("intends")
    is_ours = is_named or context.is_in_plan
    if any(q.currency not in ("", context.currency) for q in message.sizes):
        return None
    if message.sizes and "?" in text and message.says("looks_back") and not message.says("suppose", "future"):
        return None
    parts = clauses(message)
    asked = next((each for each in parts if is_question(each) and each.named("figures")), None)
    if "plan.driver" not in context.told and not any(is_sized(each) and not is_question(each) for each in parts):
        if is_ours and (driver := _without_a_size(message, text)):
            return PlanMessage("driver", figure=driver)
        return _estimate(message, context, is_ours=is_ours) or (_screen(message) if is_named else None)
    if not (is_ours or (asked and asked.years and re.search(r"20\d\d", text))):
        return None
    if [each.unit for each in message.sizes] == ["years"] and is_named and not message.named("drivers"):
        return PlanMessage(length=message.sizes[0].value)
    said = [each for each in parts if not is_question(each)]
    if (changes := _changes(said, context, is_named=is_named)) is None:
        return None
    is_unsure = any(each.strange_words or _is_ambiguous(each) for each in said) or message.says("other_matter")
    figure, year = (asked.named("figures")[0], next(iter(asked.years), None)) if asked else (None, None)
    is_supposed = message.says("suppose") or "?" in text or asked is not None
    if is_supposed and not is_named and asked is None and any(each.strange_words for each in said):
        return None  # more likely a what-if about one customer or one cost
    return PlanMessage("plan", changes, None, None, figure, year, is_supposed, is_unsure)


def _pack(message: Clause) -> PlanMessage:
    amounts, terms = ([each.value for each in message.sizes if each.unit == unit] for unit in ("money", "years"))
    is_clear = len(amounts) == 1 and len(terms) <= 1 and not any(each.currency for each in message.sizes)
    return PlanMessage("pack", amount=amounts[0], length=next(iter(terms), None)) if is_clear else PlanMessage("pack")


def _without_a_size(message: Clause, text: str) -> str | None:
    """The driver of which the owner says only that it should be different."""
    named, is_asked = message.named("drivers"), "?" in text or is_question(message)
    is_wish = message.says("up", "down", "objects") and not message.says("other_matter", "looks_back", "suppose")
    return named[0] if len(named) == 1 and is_wish and not is_asked else None


def _screen(message: Clause) -> PlanMessage | None:
    if len(message.strange_words) > _MOST_STRANGE_WORDS or message.says("suppose"):
        return None
    screen = next((each for each in ("actual", "workbook", "drivers") if message.says(each)), "plan")
    return PlanMessage(screen, year=max(message.years, default=None))


def _estimate(message: Clause, context: Context, *, is_ours: bool) -> PlanMessage | None:
    figures, years, strange = message.named("figures"), message.years, message.strange_words
    if not figures and years and not strange and not message.says("plan"):  # "and in 2028?"
        figures = [context.told["plan.figure"]] if "plan.figure" in context.told else []
    if not figures or len(years) > 1 or message.says("other_matter", "suppose", "actual", "workbook"):
        return None
    year = years[0] if years else context.this_year
    is_ahead = message.says("future", "plan") or (bool(years) and (is_ours or year > context.this_year))
    is_near_cash = figures[0] in ("cash", "financing") and not (years or message.says("plan"))
    if not is_ahead or is_near_cash or year < context.first_year or len(strange) > _MOST_STRANGE_WORDS * bool(years):
        return None
    return PlanMessage("estimate", figure=figures[0], year=year)


def _is_ambiguous(clause: Clause) -> bool:
    """A margin lower "by 10 %" may be by ten points, or by a tenth of itself."""
    is_rate = not set(clause.named("drivers")) & {*_GROWTHS}
    by_percent = any(
        lead in _BY and size.unit == "percent" for lead, size in zip(clause.leads, clause.sizes, strict=True)
    )
    return (is_rate and by_percent and bool(clause.named("drivers"))) or (
        clause.says("negation") and bool(clause.sizes)
    )


def _changes(said: Sequence[Clause], context: Context, *, is_named: bool) -> tuple[DriverChange, ...] | None:
    """None if a clause is no change of a driver, so that the ordinary what-ifs may read the message."""
    found: list[DriverChange] = []
    driver, sign, leading = context.told.get("plan.driver"), 0, None
    for place, clause in enumerate(said):
        named = _drivers_in(clause)
        if len(named) > 1 and {*named} != {*_GROWTHS}:
            raise Doubt("", "plan_one_by_one")
        if not named and driver is None:
            return None
        driver, sign = (named[0], _direction(clause)) if named else (driver, _direction(clause) or sign)
        sizes = _sizes(clause, driver or "")
        if sizes is None and (is_named or "plan.driver" in context.told) and driver != "new_loans":
            raise Doubt("", f"plan_unit_{DRIVERS[driver or ''].unit}", driver=driver)
        if sizes is None:
            return None
        leading = clause if re.match(r"(?:\w+ ){0,2}xyear", clause.text) else leading
        timed = clause if clause.years or clause.says("yearly") or leading is None else leading
        for each in named or [driver or ""]:
            found += _changes_of(each, clause, sizes, sign, _Timing(timed, place, context))
    return tuple(found) or None


def _drivers_in(clause: Clause) -> list[str]:
    """In "31 % of sales", sales are the measure and not the subject."""
    named = replace(
        clause, text=re.sub(r"xpct (?:z |ze |of )?(?:trzeb|obratu|sales|revenue)", "xpct", clause.text)
    ).named("drivers")
    return named or (
        ["growth"]
        if clause.says("growing") and re.match(r"(?:\w+ ){0,3}(?:rust|growth)|.*\bporostem", clause.text)
        else []
    )


def _direction(clause: Clause) -> int:
    """ "Growth falls to 2 %" names a rate, and its verb is no sign."""
    if clause.says("growing") and clause.says("down"):
        return 1 if clause.leads[-1:] and clause.leads[-1] in _TO else -1
    return -1 if clause.says("down") else 1 if clause.says("up") else 0


def _is_from_to(clause: Clause) -> bool:
    return len(clause.sizes) == 2 and clause.leads[0] in _FROM and clause.leads[1] in _TO


def _sizes(clause: Clause, driver: str) -> list[Quantity] | None:
    """In the driver's unit, without the one that a change starts from. None if they are in another."""
    if not clause.sizes:
        is_nil = driver in _GROWTHS if clause.says("same") else clause.says("nil") and DRIVERS[driver].unit != "days"
        return [Quantity(Decimal(0), "percent")] if is_nil else None
    unit, sizes = DRIVERS[driver].unit, clause.sizes
    if _is_from_to(clause):
        sizes = sizes[1:]
    elif len(sizes) > 1 and not clause.is_a_list:
        raise Doubt("", "plan_one_by_one")
    model = sizes[-1] if sizes[-1].unit != "number" else Quantity(Decimal(10**12), unit)
    sizes = [each.like(model) if each.unit == "number" else each for each in sizes]
    kinds = {each.kind for each in sizes}
    is_sales = driver == "growth" and kinds == {"amount"} and not set(clause.leads) & {*_BY}
    is_tiny = unit == "money" and any(0 < each.value < 1000 for each in sizes)
    return sizes if (kinds == {_KINDS[unit]} and not is_tiny) or is_sales else None


@dataclass(frozen=True)
class _Timing:
    clause: Clause
    place: int
    context: Context

    def spans(self, driver: str, count: int, *, lasts: bool) -> list[tuple[int, int]]:
        """The first and last year for each of a clause's values. A level that has moved `lasts`."""
        clause, years = self.clause, self.clause.years
        is_range = len(years) == 2 and bool(re.search(r"xyear (?:az|do|to|until|through)\b", clause.text))
        is_yearly_amount = DRIVERS[driver].unit == "money" and driver != "minimum_cash"
        if count > 1:
            if len(years) > 1 and not is_range and len(years) != count:
                raise Doubt("", "plan_one_by_one")
            first = years[0] if years else self.context.first_year
            each = years if len(years) == count else list(range(first, first + count))
            return [(year, ONWARDS if year == each[-1] and not is_yearly_amount else year) for year in each]
        if is_range:
            return [(years[0], years[1])]
        if len(years) == 1 and clause.says("until"):
            return [(self.context.first_year, years[0])]
        if years:
            return [(year, ONWARDS if lasts or clause.says("since") else year) for year in years]
        needs_time = (is_yearly_amount or driver in _GROWTHS) and not clause.says("yearly", "monthly", "nil", "same")
        return [self._asked(driver) if needs_time else (self.context.first_year, ONWARDS)]

    def _asked(self, driver: str) -> tuple[int, int]:
        context, key = self.context, f"plan.when{self.place}"
        answer = context.told.get(key) or ("plan_every" if context.told.get("plan.driver") == driver else None)
        if answer is None:
            raise Doubt(key, "plan_when", ("plan_every", "plan_this_year", "plan_next_year"), "year", driver=driver)
        year = {"plan_this_year": context.this_year, "plan_next_year": context.next_year}.get(answer)
        year = int(answer) if answer.isdecimal() else year
        return (year, year) if year else (context.first_year, ONWARDS)


def _changes_of(
    driver: str, clause: Clause, sizes: list[Quantity], sign: int, timing: _Timing
) -> Iterator[DriverChange]:
    lead, unit = clause.leads[-len(sizes)] if clause.sizes else "", DRIVERS[driver].unit
    is_shift = lead in _BY or (sign != 0 and lead not in _TO)
    if lead in _BY and not sign:
        key = f"plan.way{timing.place}"
        if key not in timing.context.told:
            raise Doubt(key, "plan_way", ("plan_up", "plan_down"), driver=driver)
        sign = 1 if timing.context.told[key] == "plan_up" else -1
    if driver in _GROWTHS:
        how = "reach" if sizes[0].unit == "money" else "set"
        if lead in _TO and how == "set" and sign and not re.search(r"\b(?:rust|growth)", clause.text):
            raise Doubt("", "plan_unit_percent", driver=driver)  # "sales fall to 90 %"
    else:
        how = "add" if is_shift or (driver == "investment" and clause.says("buys")) else "set"
    scale = 12 if clause.says("monthly") and sizes[0].unit == "money" else 1
    is_signed = sign < 0 and how != "reach" and (is_shift or driver in _GROWTHS)
    values = [scale * float(-abs(each.value) if is_signed else each.value) for each in sizes]
    spans = timing.spans(driver, len(values), lasts=sign != 0 and driver not in _GROWTHS and unit != "money")
    old = clause.sizes[0] if _is_from_to(clause) and how == "set" else None
    was = scale * float((old.like(sizes[0]) if old.unit == "number" else old).value) if old else None
    for value, (first, last) in zip(values * len(spans) if len(values) == 1 else values, spans, strict=True):
        yield DriverChange(driver, value, first, last, how, was)
