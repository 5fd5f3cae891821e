"""Answering a message that holds a what-if or a query. What holds neither is left to the classifier of intents."""

import re
from dataclasses import replace

from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text import answers, limits, remarks, whatif
from bot.dialog.free_text.message import Message
from bot.dialog.free_text.outcome import ANSWERED, DECLINED, Outcome
from bot.dialog.free_text.query import answer_query
from bot.questions.agreement import agreed_scenario, which_change
from bot.questions.days import first_day
from bot.questions.queries import figures_in
from bot.questions.request import Doubt, Scenario
from bot.questions.sentence import Sentence, read_sentence
from bot.questions.topics import topic_of
from bot.questions.understanding import LONGEST_QUESTION, Question
from bot.records.state import LastQuestion
from bot.views.topics import TOPICS

_PERCENTAGE = r"(?:\b(?:o|by) )?\d+(?:[.,]\d+)? ?(?:%|procent\w*|per ?cent)"
_TOPIC_INTENTS = {
    "cash_bridge": ("why", "cash"),
    "costs": ("value", "costs"),
    "profit_and_cash": ("define", "net_income"),
}


def typed_answer(turn: Turn, message: Message, sentence: Sentence, question: Question) -> Outcome | None:
    """`sentence` is the message without the day on which a change starts."""
    text, meanings, topic = message.text, sentence.meanings(), topic_of(sentence)
    is_threshold = meanings & {"above", "below"} and "suppose" in meanings and "move" not in meanings
    is_alert = question.intent == "alert" and (question.says("alert") or question.follows or is_threshold)
    if is_alert and not message.is_a_change:
        return None
    if (limit := limits.topic_of(text)) and topic != "salary" and not message.is_inverse:
        turn.open(to.solvency() if limit == limits.SOLVENCY else to.maxima(limit))
        return Outcome("advice", [limit])
    if topic in ("reminder", "overdue_steps") and not (message.is_a_change and "sooner" in meanings):
        return _overdue(turn, topic, sentence)
    if remarks.checks_the_past(text):
        return answer_query(turn, read_sentence(re.sub(_PERCENTAGE, "", text)), question, message.told)
    if outcome := _what_if(turn, message, sentence, question, topic):
        return outcome
    as_a_query = replace(question, intent="value")
    if (
        message.is_a_query
        and topic != "valuation"
        and (outcome := answer_query(turn, sentence, as_a_query, message.told))
    ):
        return outcome
    return _without_a_change(turn, message, sentence, question, topic)


def _what_if(turn: Turn, message: Message, sentence: Sentence, question: Question, topic: str | None) -> Outcome | None:
    text, told, meanings = message.text, message.told, sentence.meanings()
    is_other = (
        message.is_a_query or (message.is_general and question.intent != "whatif") or _is_about_the_past(sentence)
    )
    if (is_other and not message.is_a_change) or (scenario := _scenario(turn, message, sentence, question)) is None:
        if (
            message.is_a_change
            and "size" in meanings
            and (len(sentence.sizes(sentence.clauses)) > 1 or not names_a_level(sentence, question))
        ):
            raise which_change(sentence)
        return None
    is_sized = scenario.unknown or any(change.numbers for change in scenario.changes)
    is_supposed = message.is_a_change or question.intent in ("whatif", "value", "unknown")
    is_supposed = is_supposed or ("suppose" in meanings and "advice" not in meanings)
    is_a_move = message.is_a_change or meanings & {"move", "lose"}
    if not (is_sized or (topic is None and is_supposed) or (topic == "forecast" and is_a_move)):
        return None
    remarks.require_no_story(text, told)
    turn.state = replace(turn.state, last=LastQuestion("whatif", (), said=text[:LONGEST_QUESTION], told=told))
    turn.extend_trail(to.menu().button_data(0))
    first_reply = len(turn.replies)
    outcome = whatif.price(turn, scenario, first_day(text, turn.today))
    remarks.name_background(turn, first_reply, [n for each in scenario.changes for n in each.background])
    return outcome


def _without_a_change(
    turn: Turn, message: Message, sentence: Sentence, question: Question, topic: str | None
) -> Outcome | None:
    text, told, meanings = message.text, message.told, sentence.meanings()
    if "size" in meanings and "?" not in text and not names_a_level(sentence, question):
        remarks.require_no_story(text, told)
    is_routed_on_a_guess = topic == "forecast" or (
        topic is None and question.intent in ("report", "advice", "overview") and not question.says(question.intent)
    )
    is_routed_on_a_guess |= topic is None and question.intent == "unknown" and not question.says("off_topic")
    if message.may_be_a_change and is_routed_on_a_guess and "size" not in meanings and not figures_in(sentence):
        raise which_change(sentence)
    if topic == "forecast" and "money" in meanings and not names_a_level(sentence, question):
        raise which_change(sentence)
    if topic == "forecast" and not ("percent" in meanings or question.says("advice")):
        turn.open(to.forecast())
        return Outcome("plan", ["forecast"])
    if topic and topic != "forecast":
        intent, *topics = _TOPIC_INTENTS.get(topic, ("advice",))
        turn.show(TOPICS[topic](turn.case()), turn.button(to.advice()))
        return Outcome(intent, topics, DECLINED if topic == "valuation" else ANSWERED)
    if names_a_level(sentence, question):
        return None
    if (
        "size" in meanings
        and (question.intent == "whatif" or meanings & {"suppose", "move"})
        and not meanings & {"why", "above", "below"}
    ):
        raise which_change(sentence)
    if question.intent == "unknown" and "worth" in meanings and not question.says("off_topic"):
        raise which_change(sentence)
    if question.intent == "unknown" and "verdict" in meanings and not figures_in(sentence):
        return answers.answer_question(turn, replace(question, intent="overview"))
    return answer_query(turn, sentence, question, told)


def _scenario(turn: Turn, message: Message, sentence: Sentence, question: Question) -> Scenario | None:
    """A number that sizes no change is no doubt when it is the target of a plan."""
    try:
        return agreed_scenario(sentence, message.told, case.books if (case := turn.case_if_any()) else None)
    except Doubt as doubt:
        is_supposed = message.is_a_change or "suppose" in sentence.meanings()
        is_goal = question.intent == "plan" and question.says("goal") and names_a_level(sentence, question)
        if is_goal and doubt.question in ("role", "number_unplaced") and not is_supposed:
            return None
        raise


def names_a_level(sentence: Sentence, question: Question) -> bool:
    """A target to plan for, a sum to raise or a report to make, which have readers of their own."""
    meanings = sentence.meanings()
    is_wish = "wish" in meanings and len(sentence.numbers) < 3 and not meanings & {"each", "gross", "monthly"}
    is_goal = question.intent == "plan" and (question.follows or is_wish)
    return is_goal or question.says("cash_need") or (question.intent == "report" and question.says("report"))


def _is_about_the_past(sentence: Sentence) -> bool:
    meanings = sentence.meanings()
    is_check = (
        meanings & {"above", "below"} and figures_in(sentence) and len(sentence.numbers) <= 2 and "move" not in meanings
    )
    is_dated = "year" in meanings and "size" not in meanings
    return "why" in meanings or ("suppose" not in meanings and bool(is_check or is_dated))


def _overdue(turn: Turn, topic: str, sentence: Sentence) -> Outcome:
    amounts = [number.value for number in sentence.numbers if number.unit == "money"]
    amount = turn.words.number(amounts[0], "exact") if len(amounts) == 1 else "…"
    interest = turn.link(turn.words("lever.late-interest.name"), to.lever("late-interest"))
    turn.show(turn.words(f"view.topic.{topic}", amount=amount), interest, turn.button(to.receivables()))
    return Outcome("advice", ["collection"])
