"""Questions that leave a size open: "by how much must I raise prices?", "how far can materials rise?"."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from bot.questions.request import CASH_UNKNOWNS, Unknown
from bot.questions.sentence import Number, Sentence
from bot.questions.subjects import any_within

# The meanings that name each thing whose change can be solved for. Within a group the first word said counts.
_OPEN_SUBJECTS = (
    {"materials": {"materials"}, "services": {"services"}, "consumption": {"inputs"}, "inventories": {"stock"}},
    {"price": {"ours"}},
    {
        "personnel_costs": {"pay"},
        "loans": {"interest"},
        "price": {"own_price", "discount", "dearer", "cheaper"},
        "volume": {"sales", "sell", "order"},
        "operating_costs": {"all_costs"},
    },
    {"personnel_costs": {"add"}, "operating_costs": {"other_cost", "save"}, "volume": {"customer", "lose", "further"}},
)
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
_ASKING = {"how_much", "what", "how_long"}
_OF_A_CHANGE = {"gross", "person", "rent", "lease", "not_pay", "invoice", "loan", "grant"}  # such an amount is no goal


def read_unknown(sentence: Sentence, *, is_sure: bool = False) -> tuple[Unknown | None, list[int]]:
    """And the clauses that ask for it and name its goal. `is_sure` is for a message that is known to leave one open."""
    clauses = sentence.clauses
    if is_sure:  # the clause that asks goes first
        asking = [each for each in clauses if sentence.meanings([each]) & _ASKING]
        clauses = asking or [each for each in clauses if sentence.meanings([each]) & {"wish", "must", "most"}][-1:]
    for clause in clauses:
        meanings = sentence.meanings([clause])
        if "pass_on" in meanings and "size" not in meanings:
            return Unknown("price", None), [clause]
        subject = None if _asks_for_profit(sentence, clause) else _subject(sentence, clause, is_sure=is_sure)
        if subject in CASH_UNKNOWNS and (is_sure or "by_how_much" in meanings):
            return _with_cash_goal(sentence, subject), sentence.clauses
        is_free = "size" not in meanings or bool(meanings & _GOALS)
        if (
            subject
            and subject not in CASH_UNKNOWNS
            and (is_sure or (is_free and _is_sought(sentence, subject, clause)))
        ):
            return _with_goal(sentence, subject, clause)
    return None, []


def _asks_for_profit(sentence: Sentence, clause: int) -> bool:
    """Then the profit is no goal."""
    words = (word for word in sentence.words if word.clause == clause)
    return any("what" in word.meanings and "profit" in after.meanings for word, after in pairwise(words))


def _subject(sentence: Sentence, clause: int, *, is_sure: bool) -> str | None:
    meanings, everywhere = sentence.meanings([clause]), sentence.meanings()
    if "how_long" in meanings or {"by_how_much", "terms"} <= meanings:
        ways = everywhere & {"sooner", "longer"}
        is_suppliers = ways == {"longer"} if len(ways) == 1 else "supplier" in everywhere
        return "supplier_days" if is_suppliers else "customer_days"
    if "people" in meanings and not meanings & {"percent_word", "lose", "add", "pay", "sales", "order"}:
        return None  # their number is not solved for
    if "dearer" in meanings and not meanings & {"ours", "must", "wish"} and not sentence.sizes(sentence.clauses):
        if "materials" in everywhere:
            return "materials"  # "materials keep rising; at what rise do we earn nothing?"
    words = [word for word in sentence.words if word.clause == clause]
    for group in _OPEN_SUBJECTS[: None if is_sure else -1]:
        named = (name for word in words for name, own in group.items() if own & word.meanings)
        if subject := next(named, None):
            return None if subject == "loans" and not everywhere & {"loan", "zero"} else subject  # or our hourly rate
    return "personnel_costs" if "add" in meanings else None


def _is_sought(sentence: Sentence, subject: str, clause: int) -> bool:
    """Costs are asked about in the same words as today's figures, so there the goal must be said too."""
    meanings, has_goal = sentence.meanings([clause]), bool(sentence.meanings() & _GOALS)
    if subject not in ("price", "volume"):
        return has_goal and bool(meanings & {"must", "zero"}) and bool(meanings & _ASKING) and "move" in meanings
    return any_within(_SOUGHT, meanings) or (
        has_goal
        and "what" in meanings
        and "year" not in sentence.meanings()
        and bool(meanings & {"must", "at", "wish"})
    )


def _with_goal(sentence: Sentence, subject: str, clause: int) -> tuple[Unknown | None, list[int]]:
    def is_goal(each: int) -> bool:
        said = sentence.meanings([each])
        if not sentence.sizes([each]):
            return each == clause or (each > clause and bool(said & {*_GOALS, "year"}))
        is_saving = each >= clause and "save" in said and subject not in ("price", "volume")
        return "money" in said and (is_saving or bool(said & _GOALS)) and not said & _OF_A_CHANGE

    goals = list(filter(is_goal, sentence.clauses))
    said, sizes = sentence.meanings([clause, *goals]), sentence.sizes(goals)
    if len(sizes) > 1 or any(number.unit != "money" for number in sizes):
        return None, []
    profit = sizes[0].value * (12 if sizes[0].per == "monthly" else 1) if sizes else None
    profit = Decimal(0) if profit is None and said & {"zero", "in_profit"} else profit
    sign = 0 if not sizes else 1 if "save" in sentence.meanings([sizes[0].clause]) else _step_sign(sentence, sizes[0])
    is_monthly, year = "monthly" in sentence.meanings([clause]) and clause in goals, None if sizes else _year(sentence)
    unknown = Unknown(subject, profit and profit * (sign or 1), "net" in said, is_monthly, bool(sign), year)
    return replace(unknown, is_doubled=not sizes and "doubled" in said), goals


def _with_cash_goal(sentence: Sentence, subject: str) -> Unknown | None:
    """An amount is to be found on top of today's cash, unless it is what the account should hold."""
    sizes = sentence.sizes(sentence.clauses)
    if not sizes and (year := _year(sentence)):
        return Unknown(subject, None, year=year)
    if [each.unit for each in sizes] != ["money"]:
        return None
    said = sentence.meanings([sizes[0].clause])
    is_level = "on_account" in said and not said & {"further", "frees"} and not _step_sign(sentence, sizes[0])
    return Unknown(subject, sizes[0].value, is_step=not is_level)


def _year(sentence: Sentence) -> int | None:
    return next((int(each.value) for each in sentence.numbers if each.unit == "year"), None)


def _step_sign(sentence: Sentence, goal: Number) -> int:
    """Of "by 500k" or "500k more", and 0 for a level."""
    nearest = sorted(sentence.around(goal), key=lambda each: each[1])
    moves = [(at, way) for at, _ in nearest for way in sentence.words[at].meanings & {"up", "down"}]
    if goal.relation != "by" and (goal.relation or not moves or abs(moves[0][0] - goal.at) > 2):
        return 0
    return -1 if moves and moves[0][1] == "down" and abs(moves[0][0] - goal.at) <= 3 else 1
