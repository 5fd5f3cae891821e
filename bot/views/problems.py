"""Warnings and refusals in words."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Decimal

from analytics.problems import Problem, Refusal
from analytics.readers.reading import Reading
from bot.locales import Words

# An option's kind as lever.py names it, and the unit that it is written in.
OPTION_UNITS = {
    "money": "exact",
    "percent": "rate",
    "change": "rate",
    "days": "days",
    "years": "years",
    "count": "plain",
}
_URGENT = ("unconfirmed_figure", "sides_differ", "statement_missing", "income_by_function", "repaired_figure")


def problem_text(words: Words, problem: Problem) -> str:
    code = "sum_incomplete" if problem.details.get("incomplete") else problem.code
    text = words(f"problem.{code}", **problem.details)
    if (end := problem.period) is None:
        return text
    return f"{end.year}: {text}" if end.month == 12 else f"{end.month}/{end.year}: {text}"


def warnings_text(words: Words, problems: Sequence[Problem], most: int | None = None) -> str:
    """The gravest and the latest first."""
    ordered = sorted(
        problems, key=lambda each: (each.code not in _URGENT, -(each.period.toordinal() if each.period else 10**7))
    )
    shown = [f"⚠ {problem_text(words, problem)}" for problem in ordered[:most]]
    rest = [words("view.verdict.more", count=len(ordered) - len(shown))] if len(ordered) > len(shown) else []
    return "\n".join([*shown, *rest])


def notes_text(words: Words, readings: Sequence[Reading]) -> str:
    """How the files were read."""
    return "\n".join(dict.fromkeys(problem_text(words, note) for each in readings for note in each.notes))


def refusal_text(words: Words, refusal: Refusal) -> str:
    details = dict(refusal.details)
    if "option" in details:
        from analytics.whatif.levers import LEVERS

        kind = next(lever.options[details["option"]] for lever in LEVERS.values() if details["option"] in lever.options)
        details["flag"] = details["option"].replace("_", "-")
    else:
        kind = "days"
    for bound in {"minimum", "maximum"} & details.keys():
        step = Decimal(1) if kind in ("money", "days", "years") else Decimal("0.0001")
        feasible = Decimal(details[bound]).quantize(step, ROUND_DOWN)
        details[bound] = words.number(feasible, OPTION_UNITS[kind])
    return words(f"problem.{refusal.code}", **details)
