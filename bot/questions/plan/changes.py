"""The changes of drivers that clauses tell of: which driver, how much, and in which years."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations

from analytics.projection.drivers import DRIVERS
from bot.questions.plan.clauses import Clause, pieces_with_sizes
from bot.questions.plan.request import ONWARDS, Context, DriverChange
from bot.questions.quantities import Quantity
from bot.questions.request import Doubt
from bot.questions.sentence import read_sentence

_GROWTHS = ("growth", "wage_growth")
_KINDS = {"percent": "pct", "days": "days", "money": "amount"}
_BY, _TO, _FROM = ("o", "by", "up", "down"), ("na", "to"), ("z", "ze", "from")


def is_ambiguous(clause: Clause) -> bool:
    """A margin lower "by 10 %" may be by ten points, or by a tenth of itself."""
    is_rate = not set(clause.named("drivers")) & {*_GROWTHS}
    by_percent = any(
        lead in _BY and size.unit == "percent" for lead, size in zip(clause.leads, clause.sizes, strict=True)
    )
    return (is_rate and by_percent and bool(clause.named("drivers"))) or (
        clause.says("negation") and bool(clause.sizes)
    )


def changes_in(
    said: Sequence[Clause], context: Context, likely: str | None, *, is_named: bool
) -> tuple[DriverChange, ...] | None:
    """None if a clause is no change of a driver, so that the ordinary what-ifs may read it. `likely` is the gist's."""
    found: list[DriverChange] = []
    driver, sign, leading = context.told.get("plan.driver") or likely, 0, None
    for place, clause in enumerate(said):
        named, way = _drivers_in(clause), _direction(clause.beside_the_size)
        if not named and driver is None and place + 1 < len(said) and clause.says("objects"):
            continue  # "those 37 % are too rosy"
        if len(named) > 1 and {*named} != {*_GROWTHS}:
            raise Doubt("", "plan_one_by_one")
        if not named and driver is None:
            return None
        driver, sign = (named[0], way) if named else (driver, way or sign)
        sizes = _sizes(clause, driver or "")
        is_for_years = driver == "payout" and context.is_in_plan and (clause.says("yearly") or bool(clause.years))
        if sizes is None and (is_named or is_for_years or "plan.driver" in context.told) and driver != "new_loans":
            raise Doubt("", f"plan_unit_{DRIVERS[driver or ''].unit}", driver=driver)
        if sizes is None:
            return None
        leading = clause if _opens_with_a_year(clause) else leading
        leading = said[place - 1] if place and clause.says("that_year") else leading
        leading = said[-1] if said[-1].says("both") and said[-1].years else leading
        timed = clause if clause.years or clause.says("yearly") or leading is None else leading
        if not (named or clause.years) and clause.says("after_that") and found and found[-1].last != ONWARDS:
            timed = Clause("od xyear", (Quantity(Decimal(found[-1].last + 1), "year"),))
        for each in named or [driver or ""]:
            found += _changes_of(each, clause, sizes, sign, _Timing(timed, place, context, each == likely))
    if any(_hides(later, earlier) for earlier, later in combinations(found, 2)):
        raise Doubt("", "plan_one_by_one")
    return tuple(found) or None


def _hides(later: DriverChange, earlier: DriverChange) -> bool:
    """Then a value that the owner gave would count for nothing."""
    return later.driver == earlier.driver and later.first <= earlier.first and later.last >= earlier.last


def _opens_with_a_year(clause: Clause) -> bool:
    """Such a year holds for the clauses after it too, as in "for 2027 set growth at 8 % and wages at 5 %"."""
    before, mark, _ = clause.text.partition("xyear")
    return bool(mark) and not Clause(before, ()).named("drivers") and not re.search(r"\bx[a-z]", before)


def _drivers_in(clause: Clause) -> list[str]:
    """In "31 % of sales", sales are the measure and not the subject."""
    named = replace(
        clause, text=re.sub(r"xpct (?:z |ze |of )?(?:trzeb|obratu|sales|revenue)", "xpct", clause.text)
    ).named("drivers")
    if named == ["new_loans"] and [each.unit for each in clause.sizes] == ["percent"]:
        return ["interest_rate"]
    if {"instalments", "interest_rate"} & {*named} or ("investment" in named and clause.says("on_credit")):
        named = [each for each in named if each != "new_loans"]
    if (
        len(named) > 1
        and len(own := [each for piece in pieces_with_sizes(clause) for each in piece.named("drivers")]) == 1
    ):
        named = [each for each in named if each in own] or named  # the others only give the reason
    return named or (
        ["growth"]
        if clause.says("growing") and re.match(r"(?:\w+ ){0,3}(?:rust|growth)|.*\bporostem", clause.text)
        else []
    )


def _direction(clause: Clause) -> int:
    """ "Growth falls to 2 %" names a rate, and its verb is no sign."""
    if clause.says("growing") and clause.says("down"):
        return 1 if clause.leads[-1:] and clause.leads[-1] in _TO else -1
    if clause.says("down", "up"):
        return -1 if clause.says("down") else 1
    ways = read_sentence(clause.text).meanings() & {"up", "down"} if clause.leads[-1:] in (["o"], ["by"]) else set()
    return 0 if len(ways) != 1 else 1 if "up" in ways else -1


def is_from_to(clause: Clause) -> bool:
    return len(clause.sizes) == 2 and clause.leads[0] in _FROM and clause.leads[1] in _TO


def _sizes(clause: Clause, driver: str) -> list[Quantity] | None:
    """In the driver's unit, without the one that a change starts from. None if they are in another."""
    if not clause.sizes:
        is_nil = driver in _GROWTHS if clause.says("same") else clause.says("nil") and DRIVERS[driver].unit != "days"
        is_nil = is_nil or (driver == "payout" and clause.says("nil") and clause.says("stays_in_the_firm"))
        return [Quantity(Decimal(0), "percent")] if is_nil else None
    unit, sizes = DRIVERS[driver].unit, clause.sizes
    if is_from_to(clause):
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
    is_guessed: bool  # no word named the driver

    def spans(self, driver: str, count: int) -> list[tuple[int, int]]:
        """The first and last year for each of a clause's values."""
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
        if len(years) == 1 and clause.says("excepts"):
            first = self.context.first_year
            return [*([(first, years[0] - 1)] if years[0] > first else []), (years[0] + 1, ONWARDS)]
        if years:
            return [(year, ONWARDS if clause.is_from_a_year else year) for year in years]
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
    lead = clause.leads[-len(sizes)] if clause.sizes else ""
    is_shift = lead in _BY or (sign != 0 and lead not in _TO)
    if lead in _BY and not sign:
        key = f"plan.way{timing.place}"
        if key not in timing.context.told:
            raise Doubt(key, "plan_way", ("plan_up", "plan_down"), driver=driver)
        sign = 1 if timing.context.told[key] == "plan_up" else -1
    is_a_purchase = clause.says("buys") or timing.is_guessed
    if driver in _GROWTHS:
        how = "reach" if sizes[0].unit == "money" else "set"
        if lead in _TO and how == "set" and sign and not re.search(r"\b(?:rust|growth)", clause.text):
            raise Doubt("", "plan_unit_percent", driver=driver)  # "sales fall to 90 %"
    else:
        how = "add" if is_shift or (driver == "investment" and is_a_purchase and not clause.says("in_all")) else "set"
    scale = 12 if clause.says("monthly") and sizes[0].unit == "money" else 1
    is_signed = sign < 0 and how != "reach" and (is_shift or driver in _GROWTHS)
    values = [scale * float(-abs(each.value) if is_signed else each.value) for each in sizes]
    spans = timing.spans(driver, len(values))
    old = clause.sizes[0] if is_from_to(clause) and how == "set" else None
    was = scale * float((old.like(sizes[0]) if old.unit == "number" else old).value) if old else None
    for value, (first, last) in zip(values * len(spans) if len(values) == 1 else values, spans, strict=True):
        yield DriverChange(driver, value, first, last, how, was)
