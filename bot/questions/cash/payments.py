"""The payments that a clause tells of: how much, which way, and on which days."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from analytics.cash.said import PERIODS, PLANNED, Planned
from analytics.text import add_months, clean_name, fold
from bot.questions.cash.clauses import Clause
from bot.questions.cash.direction import IN, OUT, direction
from bot.questions.cash.request import Context, Payment
from bot.questions.days import Time
from bot.questions.request import Doubt

_WORD = r"[^\W\d]{3,}(?:-[^\W\d]+)?"
# A preposition with its adjectives and its noun.
_LABEL = re.compile(
    rf"(?i)\b(?=((?:za|na|od) (?:t[uy] |ten )?(?:{_WORD}(?:ou|[ýíé]|[ée]ho|ov[ye]) ){{0,2}}{_WORD}"
    rf"|(?:for|from) (?:an? |the )?(?:(?:new|old|used) )?{_WORD}(?: (?!and|every|each|next|this|from){_WORD})?"
    rf")\b)"
)
_NO_LABEL = re.compile(r"\b(?:mesic|tyd|month|week|ucet|uct|konci|zacat|rok|hlav|osob|nas\b|tohoto|sebou|uhrad)")
_VAT_RATES = {"vat_21": 21, "vat_12": 12, "vat_none": 0}
_SIGNS = {"money_out": OUT, "money_in": IN}
_MOST_TIMES = 120


@dataclass(frozen=True)
class Reader:
    text: str  # the whole message, as typed
    clause: Clause
    place: int
    context: Context
    earlier: Payment | None = None

    def payments(self, *, is_tentative: bool) -> list[Payment]:
        clause, earlier = self.clause, self.earlier
        if earlier and not clause.sizes and clause.times and clause.says("back"):  # "and in March I take it back"
            return self._dated(replace(earlier.planned, amount=-earlier.planned.amount, kind=PLANNED), None)
        if not (amount := self._amount()) or self._is_a_lever():
            return []
        sign = direction(clause) or (OUT if is_tentative and clause.says("afford") else 0)
        sign = _SIGNS.get(self.context.told.get("role", ""), sign)
        is_told = (sign or clause.says("expects")) and self.context.has_outlook and not is_tentative
        if not (clause.times or earlier or is_told) or not (sign or earlier or self.context.has_outlook):
            return []
        if not sign and earlier and len(clause.text.split()) <= 5:  # one more in a list
            sign = IN if earlier.planned.amount > 0 else OUT
        count = self._count()
        amount *= self._vat() * (count if count and self._is_per_head() else 1)
        planned = self._planned((sign or self._asked_sign(amount)) * abs(amount))
        if not clause.times and earlier and not clause.kinds:
            if not (planned.label or direction(clause)):  # it may as well correct the one before
                raise Doubt("", "cash_unclear")
            shared = replace(planned, day=earlier.planned.day, until=earlier.planned.until)
            return [replace(earlier, planned=shared.repeated(planned.period or earlier.planned.period))]
        return self._dated(planned, None if self._is_per_head() else count)

    def _amount(self) -> float | None:
        """Beside it there may be one count, of people, payments or months."""
        amounts, sizes = self.clause.amounts(self.context.currency), self.clause.sizes
        if not sizes and self.context.is_at_hand and self.clause.times and self.clause.says("some_payment"):
            if (answer := self.context.told.get(key := f"{self.place}.payment")) is None:
                raise Doubt(key, "amount", unit="amount")
            return float(answer)
        return amounts[0] if len(amounts) == 1 and len(sizes) == 1 + bool(self._count()) else None

    def _count(self) -> int | None:
        clause = self.clause
        others = [each for each in clause.sizes if each.unit != "money"]
        if len(others) != 1:
            return None
        size, period = others[0], self._period()
        is_number = size.unit == "number" and (self._is_per_head() or clause.says("instalments"))
        per = {("months", "month"): 30, ("weeks", "week"): 7}.get((size.unit, period), 1 if is_number else 0)
        count = size.value / per if per else 0
        return int(count) if 0 < count <= _MOST_TIMES and count % 1 == 0 else None

    def _is_per_head(self) -> bool:
        return self.clause.says("each") and "xnum" in self.clause.text and not self.clause.says("instalments")

    def _is_a_lever(self) -> bool:
        """A loan or a payout on a given day is a payment like any other, but a rise or a wage is for the levers."""
        clause = self.clause
        is_on_a_day = self.context.has_outlook and any(each.is_day for each in clause.times)
        is_new_level = "newlevel" in clause.text
        if is_new_level and self.context.has_outlook and clause.kinds and clause.times:
            return False
        is_step = re.search(r"\b(?:o|by) xamount", clause.text) or is_new_level
        return (
            bool(is_step)
            or clause.says("lever", "daily", "overdraft", "watch")
            or (clause.says("decision", "profit", "yearly") and not is_on_a_day)
        )

    def _vat(self) -> float:
        if not (found := re.search(r"plusvat(\d*)", self.clause.text)):
            return 1
        if not found[1] and self.context.told.get(key := f"{self.place}.vat") not in _VAT_RATES:
            raise Doubt(key, "cash_vat", list(_VAT_RATES))
        return 1 + (int(found[1]) if found[1] else _VAT_RATES[self.context.told[f"{self.place}.vat"]]) / 100

    def _asked_sign(self, amount: float) -> int:
        if (answer := self.context.told.get(key := f"{self.place}.direction")) not in _SIGNS:
            raise Doubt(key, "cash_direction", list(_SIGNS), amount=abs(amount))
        return _SIGNS[str(answer)]

    def _period(self) -> str:
        named = [each for each in PERIODS if self.clause.says(f"{each}ly")]
        is_usual = "newlevel" in self.clause.text or {"wages", "rent"} & {*self.clause.kinds}
        is_from_then = is_usual and self.clause.times and self.clause.says_before_time("since", 0)
        is_regular = self.clause.says("regularly") or is_from_then
        return named[0] if named else "month" if is_regular else ""

    def _planned(self, amount: float) -> Planned:
        own = self.clause.piece_with("xamount")
        kinds = own.kinds or ([] if direction(own) else self.clause.kinds)
        # There may be several loans, so an instalment replaces none.
        is_usual = amount < 0 and len(kinds) == 1 and kinds != ["loan"] and not self.clause.says("additional")
        planned = Planned(0, self.context.today, round(amount, 2), self._label(), kinds[0] if is_usual else PLANNED)
        return planned.repeated(self._period())

    def _label(self) -> str:
        """What the payment is for, in the owner's own spelling."""
        for label in _LABEL.findall(self.text):
            if re.search(
                rf"\b{re.escape(fold(label))}\b", self.clause.text.replace(" an ", " a ")
            ) and not _NO_LABEL.search(fold(label)):
                return clean_name(label.lower() if label.isupper() else label[0].lower() + label[1:])[:40]
        return ""

    def _dated(self, planned: Planned, count: int | None) -> list[Payment]:
        """Every time that the clause names must find its use, or the day is asked."""
        clause, times, until = self.clause, list(self.clause.times), None
        ends = [
            at
            for at, time in enumerate(times)
            if time.has_month and (clause.says_before_time("until", at) or clause.says_before_time("last", at))
        ]
        months = [each for each in times if not each.is_day]
        if planned.period and len(times) > 1 and ends:
            until = times.pop(ends[-1]).end
        elif planned.period and len(months) == 2 and months[1].start == months[0].end + timedelta(1):
            until = times.pop(times.index(months[1])).end
        elif planned.period and ends:
            until, times = times[0].end, []
        elif firsts := [time for at, time in enumerate(times) if clause.says_before_time("first", at) and time.is_day]:
            times = firsts if len(firsts) == 1 and (planned.period or clause.says("instead")) else times
        if not planned.period and len(times) > 1 and self._is_a_series(times, count):
            share = planned.amount / (1 if clause.says("each", "regularly") else len(times))
            return [Payment(replace(planned, day=each.start, amount=round(share, 2))) for each in times]
        if count and not planned.period:
            raise Doubt("", "cash_unclear")
        day, is_assumed = self._first_day(planned, times)
        if count:
            amount = planned.amount if self._is_each_payment() else round(planned.amount / count, 2)
            planned, until = replace(planned, amount=amount), replace(planned, day=day).day_of(count - 1)
        return [Payment(replace(planned, day=day, until=until), is_assumed)]

    def _is_each_payment(self) -> bool:
        """As against a sum that is paid in so many instalments."""
        return (
            self.clause.says("each")
            or "xnum" not in self.clause.text
            or bool(re.search(r"xamount (?:mesicne|tydne|a month|a week)", self.clause.text))
        )

    def _is_a_series(self, times: Sequence[Time], count: int | None) -> bool:
        is_listed = all(each.is_day and each.has_month and each.start >= self.context.today for each in times)
        return is_listed and (count == len(times) or (count is None and self.clause.says("each")))

    def _first_day(self, planned: Planned, times: Sequence[Time]) -> tuple[date, bool]:
        """Within a month that is named without a day, money goes out on the first and comes in on the last."""
        key, today = f"{self.place}.day", self.context.today
        if answer := self.context.told.get(key):
            return date.fromisoformat(answer), False
        dates, cycles = [each for each in times if each.has_month], [each for each in times if not each.has_month]
        if len(dates) > 1 or len(cycles) > 1 or not times or min(each.end for each in times) < today:
            raise Doubt(key, "cash_day", unit="day", amount=abs(planned.amount))
        if not dates:
            return cycles[0].start, False
        start, end = max(dates[0].start, today), dates[0].end
        if not cycles:
            return end if planned.amount > 0 else start, start != end
        cycle = cycles[0].start
        if cycles[0].is_weekday:
            return start + timedelta((cycle - start).days % 7), False
        day = add_months(cycle, 12 * (start.year - cycle.year) + start.month - cycle.month)
        return (day if day >= start else add_months(day, 1)), False
