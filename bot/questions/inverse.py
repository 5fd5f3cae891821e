"""Questions that leave a size open: "by how much must I raise prices?", "how far can materials rise?"."""

from decimal import Decimal

from bot.questions.request import Unknown
from bot.questions.sentence import Number, Sentence
from bot.questions.subjects import any_within

# In the order of trying: the meanings that name each thing whose change can be solved for.
_OPEN_SUBJECTS = {
    "materials": {"materials"},
    "services": {"services"},
    "consumption": {"inputs"},
    "personnel_costs": {"pay", "add"},
    "loans": {"interest"},
    "price": {"own_price", "discount"},
    "volume": {"sales", "sell"},
    "operating_costs": {"all_costs"},
}
_SOUGHT = [
    frozenset(each.split())
    for each in (
        "how_much must",
        "what must move",
        "what covers move",
        "how_much covers",
        "how_much bear move",
        "what zero",
        "how_much zero",
        "by_how_much to_raise",
    )
]
_GOALS = {"profit", "zero", "in_profit"}


def read_unknown(sentence: Sentence) -> tuple[Unknown | None, list[int]]:
    """And the clauses that ask for it and name its goal."""
    for clause in sentence.clauses:
        meanings = sentence.meanings([clause])
        if "pass_on" in meanings and "size" not in meanings:
            return Unknown("price", None), [clause]
        named = [name for name, words in _OPEN_SUBJECTS.items() if words & meanings]
        named = ["price"] if named and "ours" in meanings else named[:1] if "add" not in meanings else named
        subject = next((each for each in named if _is_sought(sentence, each, meanings)), None)
        if subject and ("size" not in meanings or meanings & _GOALS):
            return _with_goal(sentence, subject, clause)
    return None, []


def _is_sought(sentence: Sentence, subject: str, meanings: set[str]) -> bool:
    """Costs are asked about in the same words as today's figures, so there the goal must be said too."""
    has_goal = bool(sentence.meanings() & _GOALS)
    if subject not in ("price", "volume"):
        return (
            has_goal
            and bool(meanings & {"must", "zero"})
            and bool(meanings & {"how_much", "what"})
            and "move" in meanings
        )
    return any_within(_SOUGHT, meanings) or (
        has_goal and "what" in meanings and "year" not in sentence.meanings() and bool(meanings & {"must", "at"})
    )


def _with_goal(sentence: Sentence, subject: str, clause: int) -> tuple[Unknown | None, list[int]]:
    goals = [each for each in sentence.clauses if each >= clause and sentence.meanings([each]) & _GOALS]
    goals = goals or [each for each in sentence.clauses if {"profit", "money"} <= sentence.meanings([each])]
    said, sizes = sentence.meanings([clause, *goals]), sentence.sizes([clause, *goals])
    if len(sizes) > 1 or any(number.unit != "money" for number in sizes):
        return None, []
    profit = sizes[0].value * (12 if sizes[0].per == "monthly" else 1) if sizes else None
    profit = Decimal(0) if profit is None and said & {"zero", "in_profit"} else profit
    sign = _step_sign(sentence, sizes[0]) if sizes else 0
    is_monthly = "monthly" in sentence.meanings([clause])
    return Unknown(subject, profit and profit * (sign or 1), "net" in said, is_monthly, bool(sign)), [clause, *goals]


def _step_sign(sentence: Sentence, goal: Number) -> int:
    """Of "by 500k" or "500k more", and 0 for a level."""
    nearest = sorted(sentence.around(goal), key=lambda each: each[1])
    moves = [(at, way) for at, _ in nearest for way in sentence.words[at].meanings & {"up", "down"}]
    if goal.relation != "by" and (goal.relation or not moves or abs(moves[0][0] - goal.at) > 2):
        return 0
    return -1 if moves and moves[0][1] == "down" and abs(moves[0][0] - goal.at) <= 3 else 1
