"""Beaver's profile and Argenti's A-score in words."""

from collections.abc import Collection

from analytics.classics import (
    ARGENTI_ASKED,
    ARGENTI_FINANCIAL,
    ARGENTI_WARNS_ABOVE,
    BEAVER,
    argenti_range,
    beaver_values,
)
from bot.views.case import Case, lines, paragraphs
from bot.views.figures import written

_GROUP_MARKS = {"healthy": "🟢", "five_years": "🟡", "one_year": "🔴"}
_ANSWERS = {True: "yes", False: "no", None: "unknown"}


def beaver_text(case: Case) -> str:
    words, rows = case.words, []
    for figure, value in beaver_values(case.result).items():
        name = words("classics.beaver.roa") if figure == "roa" else words.name(figure)
        if value is None:
            rows.append(f"⚪ {name}: –")
            continue
        group, means = (
            BEAVER[figure].nearest(value),
            " / ".join(written(words, figure, each) for each in BEAVER[figure]),
        )
        like = words(f"classics.beaver.{group}")
        rows.append(f"{_GROUP_MARKS[group]} {name}: {written(words, figure, value)}, {like} ({means})")
    return paragraphs(lines(words("classics.beaver.title", period=case.period), *rows), words("classics.beaver.note"))


def _financial_answers(case: Case) -> dict[str, bool | None]:
    """From the rule base's findings, and unknown where it had nothing to judge by."""
    fired, result, zone = case.assessment.fired, case.result, case.standing.zone
    is_indebted = any(each.rule.disclose in ("debt", "negative_equity") for each in fired.values())
    return {
        "leverage": is_indebted or (None if result["debt_ratio"] is None else False),
        "overtrading": "overtrading" in fired or (None if result["sales_growth"] is None else False),
        "financial_signs": None if zone is None else zone == "distress",
    }


def _financial_lines(case: Case) -> str:
    words = case.words
    answers = {name: _ANSWERS[holds] for name, holds in _financial_answers(case).items()}
    rows = (
        f"• {words(f'classics.argenti.{name}')}: {words(f'classics.answer.{answer}', points=ARGENTI_FINANCIAL[name])}"
        for name, answer in answers.items()
    )
    return lines(words("classics.argenti.filled"), *rows)


def argenti_questions(case: Case) -> str:
    words = case.words
    numbered = (f"{number}. {words(f'classics.argenti.{name}')}" for number, name in enumerate(ARGENTI_ASKED, 1))
    return paragraphs(lines(words("classics.argenti.ask"), *numbered), _financial_lines(case))


def argenti_text(case: Case, admitted: Collection[str]) -> str:
    words, (least, most) = case.words, argenti_range(admitted, _financial_answers(case))
    outcome = "warns" if least > ARGENTI_WARNS_ABOVE else "open" if most > ARGENTI_WARNS_ABOVE else "calm"
    score = str(least) if least == most else f"{least}–{most}"
    own = [
        f"• {words(f'classics.argenti.{name}')}: {points}" for name, points in ARGENTI_ASKED.items() if name in admitted
    ]
    return paragraphs(
        lines(words(f"classics.argenti.{outcome}", score=score, limit=ARGENTI_WARNS_ABOVE), *own),
        _financial_lines(case),
        words("classics.argenti.note"),
    )
