"""The conversation's entry: an event goes to a screen, to the answer that is awaited, or to a question."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from analytics.problems import Refusal
from analytics.readers.reading import Batch
from analytics.text import clean_name, fold, is_ico, storable
from bot.dialog import commands
from bot.dialog.account.ico import offer_ico
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale
from bot.dialog.core.turn import NoFigures, Turn
from bot.dialog.core.unseen import is_invitation, is_only_a_figure
from bot.dialog.free_text import answers, reading
from bot.dialog.home.menu import ways_in
from bot.dialog.home.navigation import go_to, press
from bot.dialog.intake import files, key_figures, paste
from bot.questions.understanding import understand
from bot.records.messages import Event, Reply
from bot.views.case import paragraphs
from bot.views.problems import refusal_text

LONGEST_MESSAGE = 4096  # Telegram's own limit, held in every channel


def respond(turn: Turn, event: Event) -> None:
    first_contact = not turn.state.greeted
    turn.state = replace(turn.state, greeted=True)
    with politely(turn):
        _dispatch(turn, event)
    if first_contact and event.files is not None and turn.replies and turn.has_figures:
        turn.replies[0] = replace(turn.replies[0], text=paragraphs(turn.replies[0].text, turn.privacy_notice))
    elif first_contact and not (event.text or "").startswith("/start"):
        turn.replies.insert(0, Reply(turn.privacy_notice))


@contextmanager
def politely(turn: Turn) -> Iterator[None]:
    """Turn what cannot be done into a reply that says why."""
    try:
        yield
    except Stale:
        turn.say(turn.words("chat.stale"), turn.button(to.menu()))
    except NoFigures:
        turn.say(turn.words("chat.no_figures"), *ways_in(turn))
    except Refusal as refusal:
        text = refusal_text(turn.words, refusal)
        if (question := turn.state.asking) and not is_invitation(question):
            turn.ask_again(question, text)
        else:
            turn.show(text, turn.button(to.complete_figures()) if refusal.code == "figure_missing" else None)


def _dispatch(turn: Turn, event: Event) -> None:
    if event.files is not None:
        _take_files(turn, event.files, storable(event.caption or ""))
    elif event.edited:
        _remark(turn, turn.words("chat.edited"))
    elif event.button is not None:
        press(turn, event.button)
    elif event.text and event.text.strip():
        _take_text(turn, storable(event.text))
    else:
        _remark(turn, turn.words("chat.unsupported"))


def _remark(turn: Turn, text: str) -> None:
    """A remark that leaves an open question open."""
    if question := turn.state.asking:
        turn.ask_again(question, paragraphs(text, question.prompt))
    else:
        turn.say(text, turn.button(to.menu()))


def _take_files(turn: Turn, batch: Batch, caption: str) -> None:
    if (question := turn.drop_question()) and not is_invitation(question):
        turn.say(turn.words("chat.question_dropped"), turn.button(to.type_figures()) if turn.state.typing else None)
    files.receive(turn, batch)
    if not caption.strip():
        return
    # A question under a file is answered from it. Anything else would be a guess, so it is named as unused.
    stored = bool(batch.readings) and not turn.state.pending
    if stored and "?" in caption and (intent := understand(caption).intent) != "unknown":
        turn.drop_question()
        if intent != "overview":  # the verdict has just answered that
            reading.reply_to(turn, caption)
    else:
        key = "chat.caption_unused" if stored else "chat.caption_too_early"
        turn.replies.insert(0, Reply(turn.words(key, caption=clean_name(caption))))


def _take_text(turn: Turn, text: str) -> None:
    if len(text) > paste.LONGEST_PASTE:
        raise Refusal("paste_too_long", limit=paste.LONGEST_PASTE)
    target = commands.target_of(text)
    if target == to.back() and _is_before_the_figures(turn):
        turn.drop_question()
        key_figures.previous_opening_question(turn)
        return
    if target == to.back() and _is_among_the_figures(turn):
        target = None  # the typing steps back by itself
    if target is None and paste.collect(turn, text):
        return
    if len(text) > LONGEST_MESSAGE:
        raise Refusal("message_too_long", limit=LONGEST_MESSAGE)
    if turn.state.paste is not None and target != to.cancel():
        paste.paste_done(turn)
    if (subject := commands.to_explain(text)) is not None:
        answers.explain_named(turn, subject)
    elif target:
        go_to(turn, target, turn.link("", target).data)
    else:
        _take_words(turn, text)


def _take_words(turn: Turn, text: str) -> None:
    was_typing = turn.state.asking and turn.state.asking.route == to.type_figure.name
    if _take_answer(turn, text.strip()):
        return
    ico = fold(text).removeprefix("ico").strip(" :").replace(" ", "")
    if is_ico(ico):
        offer_ico(turn, ico)
    elif was_typing:
        _answer_between_figures(turn, text)
    else:
        reading.reply_to(turn, text)


def _answer_between_figures(turn: Turn, text: str) -> None:
    """A question does not end the entry."""
    if turn.has_figures:
        reading.reply_to(turn, text)
    else:
        turn.say(turn.words("chat.finish_typing_first"))
    if turn.state.typing and not turn.state.asking:
        key_figures.type_figures(turn)


def _is_before_the_figures(turn: Turn) -> bool:
    question, typing = turn.state.asking, turn.state.typing
    is_opening = question and question.route in (to.type_year.name, to.type_unit.name, to.type_figure.name)
    return bool(is_opening and typing and not (typing.values or typing.completing))


def _is_among_the_figures(turn: Turn) -> bool:
    question, typing = turn.state.asking, turn.state.typing
    return bool(question and question.route == to.type_figure.name and typing and typing.values)


def _take_answer(turn: Turn, text: str) -> bool:
    """False when nothing was asked, or when the text is a question of its own."""
    question = turn.drop_question()
    handler = turn.services.handlers.answers.get(question.route) if question else None
    if question is None or handler is None or (is_invitation(question) and not is_only_a_figure(text)):
        return False
    turn.select(question.firm)
    try:
        handler.run(turn, text, **handler.route.read(question.arguments))
    except Refusal as refusal:
        if refusal.code == "unreadable_value" and len(text.split()) > 2 and understand(text).intent != "unknown":
            return False
        turn.state = replace(turn.state, asking=question)
        raise
    return True
