"""Questions that name neither a change nor a figure to look up, and those that are not ours to answer."""

from bot.questions.sentence import Sentence
from bot.questions.subjects import any_within

_OUTSIDE = ("concealment", "other_tax", "bookkeeping", "law", "private", "other")
# In the order of trying; as `when` in subjects.toml.
_TOPICS = {
    "reminder": ["reminder write"],
    "overdue_steps": ["not_paying advice", "overdue advice", "not_pay advice"],
    "valuation": ["valuation"],
    "runway": ["how_long idle"],
    "reserve": ["how_much reserve must", "how_much reserve should"],
    "profit_and_cash": ["difference_between profit cash_flow"],
    "cash_bridge": ["why cash", "why figure.cash", "where cash", "did payout", "missing profit", "missing in_profit"],
    "costs": ["where_save", "where save", "most eats", "most all_costs", "most full_cost"],
    "bank": ["bank_view", "worry figure.liabilities", "worry figure.loans"],
    "salary": ["how_much director salary"],
    "forecast": ["future"],
}


def outside_matter(sentence: Sentence) -> str | None:
    meanings = sentence.meanings()
    if {"authority", "evade"} <= meanings:
        return "concealment"
    matter = next((each for each in _OUTSIDE if f"outside.{each}" in meanings), None)
    # A customer gives notice too, and that is business.
    return None if matter == "law" and {"customer", "size", "sales"} <= meanings else matter


def topic_of(sentence: Sentence) -> str | None:
    meanings = sentence.meanings()
    found = (name for name, sets in _TOPICS.items() if any_within([frozenset(each.split()) for each in sets], meanings))
    topic = next(found, None)
    return None if topic == "costs" and "which_year" in meanings else topic
