"""Erasing an account. The rows go at once; the confirmation waits until the log holds no copy of them."""

from collections.abc import Sequence
from dataclasses import replace

from sqlite_utils import Database

from bot.records.messages import Reply
from bot.store import outbox
from bot.store.database import Store

_UNTIL_FLUSHED = 1e18  # as a message's hold_until


def begin(db: Database, user: int, highest_number: int, confirmation: Sequence[Reply]) -> None:
    for table, column in (("users", "id"), ("firms", "user"), ("outbox", "user"), ("transcript", "user")):
        db.execute(f"DELETE FROM {table} WHERE {column} = ?", [user])
    db.execute("UPDATE numbering SET highest_retired = max(highest_retired, ?)", [highest_number])
    outbox.add(db, user, [replace(reply, hold_until=_UNTIL_FLUSHED) for reply in confirmation])


def reword(store: Store, user: int, confirmation: str) -> None:
    with store.writing() as db:
        db.execute("UPDATE outbox SET text = ? WHERE user = ? AND hold_until = ?", [confirmation, user, _UNTIL_FLUSHED])


def finish(store: Store) -> bool:
    """False while another program's read keeps erased rows in the log."""
    with store.reading() as db:
        held = [row[0] for row in db.execute("SELECT id FROM outbox WHERE hold_until = ?", [_UNTIL_FLUSHED])]
    if (held or store.log_holds_erased) and not store.flush_log():
        return False
    for message in held:
        outbox.postpone(store, message, 0.0)
    return True
