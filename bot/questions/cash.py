"""Reading what an owner says or asks about coming cash. A message that is not all understood is left alone."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from analytics.cash.said import PLANNED, Pause, Planned
from analytics.text import LEGAL_FORM, add_months, clean_name, fold
from bot.questions.cash_clauses import Clause, clauses, whole
from bot.questions.days import Time
from bot.questions.queries import figures_in
from bot.questions.request import Doubt, Told
from bot.questions.sentence import read_sentence

_LARGEST = 10**12
_NO_LABEL = re.compile(r"(?i)\d|měs|mes|týd|tyd|month|week|^(?:účet|ucet|konci|začát|zacat|the|us|me)\b")


@dataclass(frozen=True)
class Setting:
    name: str  # balance, overdraft or floor
    amount: float


@dataclass(frozen=True)
class Payment:
    planned: Planned
    is_day_assumed: bool = False


@dataclass(frozen=True)
class Lateness:
    """By so many days, until a day, or with neither never."""

    customers: tuple[str, ...]
    days: int = 0
    until: date | None = None


@dataclass(frozen=True)
class CashQuestion:
    about: str  # outlook, cover, balance or bridge
    kinds: tuple[str, ...] = ()
    time: Time | None = None


Fact = Setting | Payment | Pause | Lateness


@dataclass(frozen=True)
class CashRequest:
    facts: tuple[Fact, ...] = ()
    question: CashQuestion | None = None
    is_supposed: bool = False
    is_sole_trader: bool = False


@dataclass(frozen=True)
class Context:
    today: date
    has_outlook: bool
    owed: Mapping[str, float]  # by customer
    told: Told
    currency: str = "CZK"


def read_cash(text: str, context: Context) -> CashRequest | None:
    """None for a message that is about something else."""
    try:
        message = whole(text, context.today)
    except ValueError:
        if re.search(r"\d{3}|tis|mil|\dk\b", fold(text)) and context.has_outlook:
            raise Doubt("", "no_such_day") from None
        return None
    is_supposed = message.says("suppose") and not message.says("watch")
    is_asked = "?" in text or (message.says("question") and not message.says("watch"))
    if message.says("pays_off") or (message.says("past") and not is_supposed):
        return None
    facts: list[Fact] = []
    question = None
    for place, clause in enumerate(clauses(message)):
        earlier = facts[-1] if facts else None
        fact: Fact | None = _setting(clause, context) or _pause(clause) or _lateness(clause, earlier, context)
        fact = fact or _payment(text, clause, earlier, place, context, is_tentative=is_supposed or is_asked)
        asked = None if fact and not is_asked else _question(clause, context, is_asked=is_asked)
        if fact:
            facts.append(fact)
        elif clause.sizes and not (asked and _is_the_horizon(clause)):
            return CashRequest(is_sole_trader=True) if message.says("sole_trader") else None
        question = question or (
            asked
            if not fact or clause.says("enough", "runs_out") or (clause.kinds and isinstance(fact, Lateness))
            else None
        )
    if facts and (is_supposed or is_asked) and not context.has_outlook and not any(map(_is_balance, facts)):
        return None
    is_supposed = is_supposed or (
        is_asked and not all(map(_is_balance, facts)) and (question is None or message.says("afford"))
    )
    if is_supposed and any(isinstance(each, Setting) and each.name == "floor" for each in facts):
        is_supposed = False
    if is_supposed and not facts:
        return None
    request = CashRequest(tuple(facts), question, is_supposed, message.says("sole_trader"))
    return request if facts or question or request.is_sole_trader else None


def _is_balance(fact: Fact) -> bool:
    return isinstance(fact, Setting) and fact.name == "balance"


def _is_the_horizon(clause: Clause) -> bool:
    return all(each.kind == "days" and each.value <= 93 for each in clause.sizes) and not clause.says(
        "lever", "late", "terms"
    )


def _amount(clause: Clause, context: Context) -> float | None:
    if len(clause.sizes) != 1 or clause.sizes[0].unit != "money" or abs(clause.sizes[0].value) > _LARGEST:
        return None
    return float(clause.sizes[0].value) if clause.sizes[0].currency in ("", context.currency) else None


def _setting(clause: Clause, context: Context) -> Setting | None:
    is_now = all(time.start == context.today for time in clause.times)
    if (amount := _amount(clause, context)) is None or not is_now or clause.says("profit"):
        return None
    if clause.says("watch", "wish") and clause.says("floor"):
        is_of_the_bank = clause.says("account") or (
            context.has_outlook and not figures_in(read_sentence(clause.without("cash").text))
        )
        return Setting("floor", amount) if is_of_the_bank else None
    if clause.says("lever", "monthly", "out", "in", "coming", "floor", "suppose") or (
        clause.says("watch") and not clause.says("overdraft")
    ):
        return None
    if clause.says("overdraft") or (clause.says("negative") and clause.says("allowed")):
        is_limit = clause.says("has", "allowed", "enough") or len(clause.text.split()) <= 4
        return Setting("overdraft", abs(amount)) if is_limit and not clause.says("drawn", "question") else None
    if clause.says("allowed", "wish"):
        return None
    if clause.says("account") or (clause.says("cash", "negative", "there") and clause.says("has")):
        return Setting("balance", -abs(amount) if clause.says("negative") else amount)
    return None


def _pause(clause: Clause) -> Pause | None:
    if clause.sizes or not clause.says("nothing_invoiced") or not 0 < len(times := clause.times) <= 3:
        return None
    is_until = len(times) == 1 and clause.says_before_time("until", 0)
    if len(times) == 1 and not is_until and (times[0].is_day or clause.says_before_time("since", 0)):
        raise Doubt("", "pause_end")
    return Pause(date.min if is_until else min(each.start for each in times), max(each.end for each in times))


def _lateness(clause: Clause, earlier: Fact | None, context: Context) -> Lateness | None:
    if not context.has_outlook or not (customers := _customers(clause, context)):
        return None
    if (
        (clause.says("late") or isinstance(earlier, Lateness))
        and len(clause.sizes) == 1
        and clause.sizes[0].kind == "days"
    ):
        return Lateness(customers, days=min(abs(int(clause.sizes[0].value)), 3650))
    if clause.sizes:
        return None
    if len(clause.times) == 1 and clause.says("not_until", "late"):
        return Lateness(customers, until=clause.times[0].end)
    if clause.says("late"):
        if (days := context.told.get("days_late")) is None:
            raise Doubt("days_late", "days_late", unit="days")
        return Lateness(customers, days=min(int(float(days)), 3650))
    return Lateness(customers) if clause.says("never_pays") and not clause.times else None


def _customers(clause: Clause, context: Context) -> tuple[str, ...]:
    """Those whose names share the most words with the clause, whatever their endings."""
    words = re.findall(r"[a-z0-9]+", clause.text)

    def hits(name: str) -> int:
        parts = re.findall(r"[a-z0-9]+", re.sub(LEGAL_FORM, "", fold(name)))
        stems = [each[: max(3, len(each) - 1)] for each in parts if len(each) > 2]
        named = sum(
            any(word.startswith(stem) and len(word) <= len(stem) + (4 if len(stem) > 3 else 2) for word in words)
            for stem in stems
        )
        return named and named + (len(parts) > len(stems) and f" {' '.join(parts)} " in f" {' '.join(words)} ")

    if context.owed and clause.says("largest"):
        return (max(context.owed, key=context.owed.__getitem__),)
    scores = {name: hits(name) for name in context.owed}
    best = [name for name, score in scores.items() if score and score == max(scores.values())]
    if len(best) != 1 and clause.says("all_customers"):
        return tuple(context.owed)
    if len(best) > 1 and clause.says("late", "never_pays"):
        raise Doubt("", "which_customer", names=", ".join(best[:6]))
    return tuple(best) if len(best) == 1 else ()


def _payment(
    text: str, clause: Clause, before: Fact | None, place: int, context: Context, *, is_tentative: bool
) -> Payment | None:
    earlier = before if isinstance(before, Payment) else None
    amount, is_monthly = _amount(clause, context), clause.says("monthly")
    is_step = re.search(r"\b(?:o|by) xamount", clause.text)
    if not amount or is_step or clause.says("lever", "other_period", "profit", "overdraft", "watch"):
        return None
    sign, is_dated = _sign(clause), bool(clause.times)
    if (
        not is_dated
        and not earlier
        and (is_tentative or not ((sign or clause.says("expects")) and context.has_outlook))
    ):
        return None
    if not sign and (is_tentative and clause.says("afford")):
        sign = -1
    if not (sign or before or context.has_outlook):
        return None
    sign = sign or (earlier and (1 if earlier.planned.amount > 0 else -1)) or _asked_sign(place, amount, context)
    kind = next(iter(clause.kinds), PLANNED) if sign < 0 and len(clause.kinds) == 1 else PLANNED
    planned = Planned(0, context.today, sign * abs(amount), _label(text, clause), kind, is_monthly)
    if kind == "loan" or clause.says("additional"):  # there may be several, so it replaces none
        planned = replace(planned, kind=PLANNED)
    if not is_dated and earlier and not clause.kinds:
        shared = replace(planned, day=earlier.planned.day, is_monthly=is_monthly or earlier.planned.is_monthly)
        return Payment(shared, earlier.is_day_assumed)
    return _dated(planned, clause, place, context)


def _sign(clause: Clause) -> int:
    if clause.says("in"):
        return 0 if clause.without("in").says("out") and not clause.says("expects") else 1
    return -1 if clause.says("out") or clause.kinds else 0


def _asked_sign(place: int, amount: float, context: Context) -> int:
    if (answer := context.told.get(key := f"{place}.direction")) not in ("money_in", "money_out"):
        raise Doubt(key, "cash_direction", ["money_out", "money_in"], amount=abs(amount))
    return 1 if answer == "money_in" else -1


def _dated(planned: Planned, clause: Clause, place: int, context: Context) -> Payment | None:
    """Within a month that is named without a day, money goes out on the first and comes in on the last."""
    times, until = list(clause.times), None
    if planned.is_monthly and times and times[-1].has_month and clause.says_before_time("until", len(times) - 1):
        until = times.pop().end
    if answer := context.told.get(key := f"{place}.day"):
        times = [Time(date.fromisoformat(answer), date.fromisoformat(answer))]
    if clause.says("exactly"):
        times = times[-1:]
    days, spans = [each for each in times if each.is_day], [each for each in times if not each.is_day]
    if len(days) > 1 or len(spans) > 1 or not times or times[-1].end < context.today:
        raise Doubt(key, "cash_day", unit="day", amount=abs(planned.amount))
    if not days:
        day = spans[0].end if planned.amount > 0 else max(spans[0].start, context.today)
        return Payment(replace(planned, day=day, until=until), is_day_assumed=True)
    day = days[0].start
    if spans and not days[0].has_month:
        day = add_months(day, 12 * (spans[0].start.year - day.year) + spans[0].start.month - day.month)
    return Payment(replace(planned, day=day, until=until))


def _label(text: str, clause: Clause) -> str:
    """What the payment is for, in the owner's own spelling."""
    found: Sequence[str] = re.findall(
        r"(?i)\b(?:za|for|od|from|na|koup\w+|kupuj\w+|buy) ((?:(?:an?|the) )?[^\W\d]{3,}(?: [^\W\d]{3,})?)", text
    )
    for words in found:
        for label in (words, words.rpartition(" ")[0]):
            if label and re.search(rf"\b{re.escape(fold(label))}\b", clause.text) and not _NO_LABEL.search(label):
                return clean_name(label)[:40]
    return ""


def _question(clause: Clause, context: Context, *, is_asked: bool) -> CashQuestion | None:
    """Without a statement, a question that names no time is left to the annual figures."""
    time = Time(clause.times[0].start, clause.times[-1].end) if clause.times else None
    kinds, is_of_money = tuple(each for each in clause.kinds if each != "loan"), clause.says("cash", "account")
    is_ahead = bool(time) or clause.says("coming") or context.has_outlook
    if clause.says("profit", "lever") and not clause.says("runs_out"):
        return None
    if clause.says("bridge") and context.has_outlook:
        return CashQuestion("bridge")
    is_had = re.search(r"\b(?:mit|mam|mame)\b.* na ", clause.text)
    if kinds and is_ahead and (is_had or clause.says("enough", "has_for", "afford")):
        return CashQuestion("cover", kinds, time)
    if kinds and context.has_outlook and is_asked and (time or clause.says("coming")):
        return CashQuestion("cover", kinds, time)
    if time and is_asked and ((is_of_money and not clause.says("enough", "runs_out")) or clause.says("left")):
        return CashQuestion("balance", time=time)
    is_coming = bool(time) or clause.says("coming") or bool(clause.sizes)
    is_worried = clause.says("enough", "runs_out") and (
        is_of_money or (context.has_outlook and (time or clause.says("runs_out")))
    )
    is_named = clause.says("outlook") and (
        is_of_money or context.has_outlook or bool(clause.sizes) or len(clause.text.split()) < 3
    )
    if is_named or (is_worried and is_ahead) or ((is_of_money or clause.says("cash_flow")) and is_coming and is_asked):
        return CashQuestion("outlook", time=time)
    return None
