"""A message in the owner's own words: declined, or handed to the reader that it is for."""

import re
from dataclasses import replace

from analytics.text import fold
from bot.dialog.analysis import classics
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.free_text import answers, cash, doubts, firms, plan, remarks
from bot.dialog.free_text.follow_ups import changed_options, completed
from bot.dialog.free_text.message import Message
from bot.dialog.free_text.outcome import ANSWERED, DECLINED, Outcome
from bot.dialog.free_text.typed import names_a_level, typed_answer
from bot.dialog.intake import corrections, key_figures, sole_trader
from bot.dialog.whatifs.drafts import open_draft
from bot.questions.agreement import which_change
from bot.questions.cash.reading import is_of_a_sole_trader, read_cash
from bot.questions.days import without_days
from bot.questions.request import Doubt, Told
from bot.questions.sentence import Sentence, read_sentence
from bot.questions.stated import stated_figures
from bot.questions.topics import outside_matter
from bot.questions.understanding import LONGEST_QUESTION, Question, understand

_NO_USE_FOR_A_SIZE = ("whatif", "plan", "value")
_MOST_DIGIT_GROUPS = 40
_NEXT_YEAR = re.compile(r"pristi\w* ro[kc]|napresrok|next year|\b(?:roku|roce|rok|in|from) 20[2-4]\d\b")


def reply_to(turn: Turn, text: str) -> Outcome:
    firms.select_named(turn, text)
    return read_again(turn, *completed(turn.state.last, text))


def read_again(turn: Turn, text: str, told: Told) -> Outcome:
    first_reply = len(turn.replies)
    outcome = _reply(turn, Message(text, told))
    firms.name_the_firm(turn, first_reply, outcome)
    return outcome


def _reply(turn: Turn, message: Message) -> Outcome:
    text, told = message.text, message.told
    if len(re.findall(r"\d+", text)) > _MOST_DIGIT_GROUPS or re.search(r"\d", text[LONGEST_QUESTION:]):
        return doubts.ask(turn, "", {}, Doubt("", "too_many"))
    if method := classics.named_in(text):
        turn.open(method)
        return Outcome("value", [method.screen.name])
    if matter := outside_matter(message.sentence):
        is_in_the_figures = message.is_a_query and matter != "other_tax"
        is_ours = message.is_a_change or is_in_the_figures or cash.tells_of_a_payment(turn, text)
        if matter == "concealment" or not is_ours:
            turn.say(turn.words(f"chat.declined.{matter}"), turn.button(to.menu()))
            return Outcome("unknown", status=DECLINED)
    stance = remarks.stance_of(turn, text, told)
    if stance.remark and not message.is_no_remark:
        return remarks.answer(turn, text, told, stance.remark)
    first_reply = len(turn.replies)
    try:
        outcome = _reply_to_proposal(turn, replace(message, text=stance.proposal))
    except Doubt as doubt:
        outcome = doubts.ask(turn, stance.proposal, told, doubt)
    is_priced = outcome.intent == "whatif" and outcome.status == ANSWERED and cash.TOPIC not in outcome.topics
    if is_priced and turn.has_figures and _NEXT_YEAR.search(fold(text)):
        remarks.name_the_base_year(turn, first_reply)
    remarks.name_background(turn, first_reply, stance.background)
    return outcome


def _reply_to_proposal(turn: Turn, message: Message) -> Outcome:
    text, sentence = message.text, message.sentence
    if _takes_a_traders_figures(turn, message):
        return Outcome("value")
    outcome = plan.about_plan(turn, text[:LONGEST_QUESTION], message.told, is_a_change=message.is_a_change)
    if outcome := outcome or _about_cash(turn, message):
        return outcome
    may_be_dated = (turn.current and turn.firm.has_outlook) or (message.is_a_change and re.search(r"\d\. \w{4}", text))
    if may_be_dated and (undated := without_days(text)) != fold(text):
        sentence = read_sentence(undated)  # the day says when a change starts, and is no size
    may_state_figures = turn.state.typing or not (turn.has_figures and message.is_a_change)
    if turn.attended and "?" not in text and may_state_figures and _takes_figures(turn, text, sentence):
        return Outcome("value")
    if "all_firms" in sentence.meanings() and len(turn.firms) > 1:
        return doubts.ask(turn, "", {}, Doubt("", "one_firm"))
    last = turn.state.last
    if last and not last.said and (options := changed_options(last, sentence)):
        open_draft(turn, last.topics[0], options)
        return Outcome("whatif", last.topics)
    question = understand(text, Question(last.intent, list(last.topics)) if last else None)
    if outcome := typed_answer(turn, message, sentence, question):
        return outcome
    if (
        "size" in sentence.meanings()
        and question.intent in _NO_USE_FOR_A_SIZE
        and not names_a_level(sentence, question)
    ):
        raise which_change(sentence)
    return answers.answer_question(turn, question)


def _about_cash(turn: Turn, message: Message) -> Outcome | None:
    text, told = message.text, message.told
    context = cash.context_of(turn, told)
    if message.is_a_change and turn.has_figures and not (context.has_outlook or is_of_a_sole_trader(text)):
        return None
    if turn.state.typing or (request := read_cash(text[:LONGEST_QUESTION], context)) is None:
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


def _takes_a_traders_figures(turn: Turn, message: Message) -> bool:
    may_state = turn.attended and turn.current and turn.firm.is_sole_trader and "?" not in message.text
    if not may_state or message.sentence.meanings() & {"up", "down"}:
        return False
    if len(answers := sole_trader.stated(turn, message.text)) > 1:
        sole_trader.ask_year(turn, answers)
    return len(answers) > 1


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
