"""A message in the owner's own words: read into a typed request, or asked about, or declined."""

import re
from dataclasses import replace

from analytics.problems import Refusal
from analytics.projection.drivers import DRIVERS
from analytics.text import fold
from bot.dialog.analysis import classics
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.dialog.free_text import answers, cash, doubts, firms, limits, plan, remarks, whatif
from bot.dialog.free_text.follow_ups import adds_a_size, changed_options, completed
from bot.dialog.free_text.outcome import ANSWERED, DECLINED, Outcome
from bot.dialog.free_text.query import answer_query
from bot.dialog.intake import corrections, key_figures, sole_trader
from bot.dialog.whatifs.drafts import open_draft
from bot.questions.cash.reading import read_cash
from bot.questions.changes import read_scenario
from bot.questions.days import day_in, first_day, without_days
from bot.questions.queries import figures_in
from bot.questions.request import Doubt, Scenario, Told
from bot.questions.sentence import Sentence, read_sentence
from bot.questions.stated import stated_figures
from bot.questions.topics import outside_matter, topic_of
from bot.questions.understanding import LONGEST_QUESTION, Question, understand
from bot.records.state import LastQuestion
from bot.views.topics import TOPICS

_LIKELY_SUBJECTS = ("cost", "volume", "price", "pay", "customer", "loan")
_NO_USE_FOR_A_SIZE = ("whatif", "plan", "value")
_MOST_DIGIT_GROUPS, _LONGEST_DETAIL = 40, 100
_PERCENTAGE = r"(?:\b(?:o|by) )?\d+(?:[.,]\d+)? ?(?:%|procent\w*|per ?cent)"
_TOPIC_INTENTS = {
    "cash_bridge": ("why", "cash"),
    "costs": ("value", "costs"),
    "profit_and_cash": ("define", "net_income"),
}


def reply_to(turn: Turn, text: str) -> Outcome:
    firms.select_named(turn, text)
    first_reply = len(turn.replies)
    outcome = _reply(turn, *completed(turn.state.last, text))
    firms.name_the_firm(turn, first_reply, outcome)
    return outcome


def _reply(turn: Turn, text: str, told: Told) -> Outcome:
    if len(re.findall(r"\d+", text)) > _MOST_DIGIT_GROUPS or re.search(r"\d", text[LONGEST_QUESTION:]):
        return doubts.ask(turn, "", {}, Doubt("", "too_many"))
    sentence = read_sentence(text[:LONGEST_QUESTION])
    if method := classics.named_in(text):
        turn.open(method)
        return Outcome("value", [method.screen.name])
    if (matter := outside_matter(sentence)) and (matter == "concealment" or not cash.tells_of_a_payment(turn, text)):
        turn.say(turn.words(f"chat.declined.{matter}"), turn.button(to.menu()))
        return Outcome("unknown", status=DECLINED)
    stance = remarks.stance_of(turn, text, told)
    if stance.remark:
        return remarks.answer(turn, text, told, stance.remark)
    first_reply = len(turn.replies)
    outcome = _reply_to_proposal(turn, stance.proposal, told)
    remarks.name_background(turn, first_reply, stance.background)
    return outcome


def _reply_to_proposal(turn: Turn, text: str, told: Told) -> Outcome:
    sentence = read_sentence(text[:LONGEST_QUESTION])
    try:
        if outcome := plan.about_plan(turn, text[:LONGEST_QUESTION], told) or _about_cash(turn, text, told):
            return outcome
    except Doubt as doubt:
        return doubts.ask(turn, text, told, doubt)
    if turn.current and turn.firm.has_outlook and (undated := without_days(text)) != fold(text):
        sentence = read_sentence(undated)  # the day says when a change starts, and is no size
    if turn.attended and "?" not in text and _takes_figures(turn, text, sentence):
        return Outcome("value")
    if "all_firms" in sentence.meanings() and len(turn.firms) > 1:
        return doubts.ask(turn, "", {}, Doubt("", "one_firm"))
    last = turn.state.last
    if last and not last.said and (options := changed_options(last, sentence)):
        open_draft(turn, last.topics[0], options)
        return Outcome("whatif", last.topics)
    question = understand(text, Question(last.intent, list(last.topics)) if last else None)
    try:
        if outcome := _typed_answer(turn, text, told, sentence, question):
            return outcome
        if (
            "size" in sentence.meanings()
            and question.intent in _NO_USE_FOR_A_SIZE
            and not _names_a_level(sentence, question)
        ):
            raise Doubt("subject", "subject", _LIKELY_SUBJECTS)
        return answers.answer_question(turn, question)
    except Doubt as doubt:
        return doubts.ask(turn, text, told, doubt)


def _about_cash(turn: Turn, text: str, told: Told) -> Outcome | None:
    if turn.state.typing or (request := read_cash(text[:LONGEST_QUESTION], cash.context_of(turn, told))) is None:
        return None
    if request.is_sole_trader and not request.facts and not request.question:
        if "?" in text and re.search(r"\d", text):  # a what-if, which is priced for a sole trader
            sole_trader.declare(turn)
            return None
        sole_trader.welcome(turn, text)
        return Outcome("overview", ["sole_trader"])
    if request.is_sole_trader:
        sole_trader.declare(turn)
    return cash.answer(turn, text, told, request)


def _takes_figures(turn: Turn, text: str, sentence: Sentence) -> bool:
    """A correction must say that it is one. Other stated figures start a new entry, which asks whose they are."""
    figures = stated_figures(text, key_figures.KEY_FIGURES)
    if figures and "correct" in sentence.meanings() and turn.has_figures and not turn.state.typing:
        corrections.correct_items(turn, figures)
    elif len(figures) > 1 or (figures and turn.state.typing):
        key_figures.start_with(turn, figures)
    else:
        return False
    return True


def _typed_answer(turn: Turn, text: str, told: Told, sentence: Sentence, question: Question) -> Outcome | None:
    """None for a question that holds no size to get wrong, which the classifier routes."""
    meanings = sentence.meanings()
    is_threshold = meanings & {"above", "below"} and "suppose" in meanings and "move" not in meanings
    if question.intent == "alert" and (question.says("alert") or question.follows or is_threshold):
        return None
    topic = topic_of(sentence)
    if (limit := limits.topic_of(text)) and topic != "salary":
        turn.open(to.solvency() if limit == limits.SOLVENCY else to.maxima(limit))
        return Outcome("advice", [limit])
    if topic in ("reminder", "overdue_steps"):
        return _overdue(turn, topic, sentence)
    if remarks.checks_the_past(text):
        return answer_query(turn, read_sentence(re.sub(_PERCENTAGE, "", text)), question, told)
    if not _is_about_the_past(sentence) and (scenario := _scenario(sentence, told, question)):
        is_sized = scenario.unknown or any(change.numbers for change in scenario.changes)
        is_supposed = question.intent in ("whatif", "value", "unknown") or (
            "suppose" in meanings and "advice" not in meanings
        )
        if is_sized or (topic is None and is_supposed) or (topic == "forecast" and meanings & {"move", "lose"}):
            remarks.require_no_story(text, told)
            turn.state = replace(turn.state, last=LastQuestion("whatif", (), said=text[:LONGEST_QUESTION], told=told))
            turn.extend_trail(to.menu().button_data(0))
            first_reply = len(turn.replies)
            outcome = whatif.price(turn, scenario, first_day(text, turn.today))
            remarks.name_background(turn, first_reply, [n for each in scenario.changes for n in each.background])
            return outcome
    if "size" in meanings and "?" not in text and not _names_a_level(sentence, question):
        remarks.require_no_story(text, told)
    if topic == "forecast" and not ("percent" in meanings or question.says("advice")):
        turn.open(to.forecast())
        return Outcome("plan", ["forecast"])
    if topic and topic != "forecast":
        intent, *topics = _TOPIC_INTENTS.get(topic, ("advice",))
        turn.show(TOPICS[topic](turn.case()), turn.button(to.advice()))
        return Outcome(intent, topics, DECLINED if topic == "valuation" else ANSWERED)
    if _names_a_level(sentence, question):
        return None
    if (
        "size" in meanings
        and (question.intent == "whatif" or meanings & {"suppose", "move"})
        and not meanings & {"why", "above", "below"}
    ):
        raise Doubt("subject", "subject", _LIKELY_SUBJECTS)
    if question.intent == "unknown" and "worth" in meanings and not question.says("off_topic"):
        raise Doubt("subject", "subject", _LIKELY_SUBJECTS)
    if question.intent == "unknown" and "verdict" in meanings and not figures_in(sentence):
        return answers.answer_question(turn, replace(question, intent="overview"))
    return answer_query(turn, sentence, question, told)


def _scenario(sentence: Sentence, told: Told, question: Question) -> Scenario | None:
    """A number that sizes no change is no doubt when it is the target of a plan."""
    try:
        return read_scenario(sentence, told)
    except Doubt as doubt:
        is_goal = question.intent == "plan" and question.says("goal") and _names_a_level(sentence, question)
        if is_goal and doubt.question in ("role", "number_unplaced") and "suppose" not in sentence.meanings():
            return None
        raise


def _names_a_level(sentence: Sentence, question: Question) -> bool:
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


def _read_again(turn: Turn, text: str, told: Told) -> None:
    first_reply = len(turn.replies)
    firms.name_the_firm(turn, first_reply, _reply(turn, text, told))


def _read_with(turn: Turn, key: str, answer: str) -> None:
    if (last := turn.state.last) is None or not last.said:
        raise Stale
    _read_again(turn, last.said, {**last.told, key: answer})


def pick_reading(turn: Turn, token: int, key: str, choice: str) -> None:
    last = turn.state.last
    if last is None or last.token != token or not turn.words.has(f"chat.choice.{choice}"):
        raise Stale
    _read_with(turn, key, choice)


def type_detail(turn: Turn, text: str, key: str, unit: str, choices: tuple[str, ...]) -> None:
    """Anything that is no answer is taken as a new message."""
    if len(text) > _LONGEST_DETAIL:
        reply_to(turn, text)
        return
    typed = fold(text).strip(" .!")
    named = [each for each in choices if len(typed) > 2 and typed in fold(turn.words(f"chat.choice.{each}"))]
    currencies = {number.quantity.currency for number in read_sentence(text).numbers}
    if len(typed.split()) <= 4 and currencies - {"", turn.firm.statement.currency if turn.current else "CZK"}:
        raise Refusal("foreign_amount")
    if len(named) == 1:
        _read_with(turn, key, named[0])
    elif unit == "day" and (day := day_in(text, turn.today)):
        _read_with(turn, key, day.isoformat())
    elif unit and unit != "day" and (value := doubts.typed_detail(text, unit, key)) is not None:
        _read_with(turn, key, value)
    elif unit and adds_a_size(text) and (last := turn.state.last) and last.said:
        _read_again(turn, f"{last.said.rstrip(' ?.!')}, {text}", last.told)
    elif len(typed.split()) > 1:
        reply_to(turn, text)
    else:
        raise turn.unreadable(
            text,
            {"amount": "money", "pct": "percent", "days": "days", "day": "day"}.get(unit, "number")
            if unit
            else "choice",
        )


def type_driver(turn: Turn, text: str, driver: str) -> None:
    """Anything that is no value for it is taken as a new message."""
    if not re.search(r"\d", text) and len(text.split()) > 2:
        reply_to(turn, text)
        return
    told = {"plan.driver": one_of(driver, DRIVERS)}
    try:
        if plan.about_plan(turn, text[:LONGEST_QUESTION], told) is None:
            raise turn.unreadable(text, DRIVERS[driver].unit)
    except Doubt as doubt:
        if not doubt.key:
            raise turn.unreadable(text, DRIVERS[driver].unit) from None
        doubts.ask(turn, text, told, doubt)
