"""Files that a user sends, and help with sending them."""

from analytics.readers.reading import Batch
from analytics.readers.settling import checked_against
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.dialog.intake import lists, queue
from bot.records.messages import Attachment
from bot.records.state import PendingFiles
from bot.views.case import lines
from bot.views.problems import refusal_text


def how_to_upload(turn: Turn) -> None:
    turn.show(turn.words("chat.how_to_upload"), *turn.buttons(to.template(), to.type_figures()))


def template(turn: Turn) -> None:
    from bot.reports.template import template_workbook

    file = Attachment(turn.words("chat.template_name"), template_workbook(turn.words, turn.today.year - 1))
    turn.say(turn.words("chat.template"), turn.button(to.menu()), attachment=file)


def receive(turn: Turn, batch: Batch, firm: int | None = None) -> None:
    """`firm` says whose the figures are, where that is already known."""
    if batch.refusals:
        _name_failures(turn, batch)
    if statements := tuple(checked_against(turn.today, reading) for reading in batch.readings if reading.columns):
        queue.add(turn, PendingFiles(turn.next_number(), statements, firm))
    if listed := [checked_against(turn.today, reading) for reading in batch.readings if reading.has_lists]:
        lists.receive_lists(turn, listed, firm)


def _name_failures(turn: Turn, batch: Batch) -> None:
    words = turn.words
    failures = [words("problem.file_error", path=name, cause=refusal_text(words, why)) for name, why in batch.refusals]
    if batch.readings:
        turn.say(lines(*failures))
    else:
        other_ways = turn.buttons(to.how_to_upload(), to.type_figures(), to.menu())
        turn.say(lines(*failures, words("chat.nothing_changed")), *other_ways)
