"""Messages waiting to be sent. A row is deleted only after its message has gone."""

import json
from collections.abc import Sequence

from sqlite_utils import Database

from bot.records.messages import Attachment, Button, Reply
from bot.store.database import Store
from bot.store.splitting import within_limits

_SENDABLE = "hold_until <= ? AND user NOT IN (SELECT id FROM users WHERE blocked)"


def as_columns(reply: Reply) -> tuple[str, str, str | None, bytes | None]:
    """Its text, buttons, file name and file."""
    buttons = json.dumps([[button.label, button.data] for button in reply.buttons], ensure_ascii=False)
    file = reply.attachment
    return reply.text, buttons, file.name if file else None, file.data if file else None


def buttons_in(column: str) -> list[Button]:
    return [Button(*each) for each in json.loads(column)]


def add(db: Database, user: int, replies: Sequence[Reply]) -> None:
    for reply in (piece for whole in replies for piece in within_limits(whole)):
        db.execute(
            "INSERT INTO outbox (user, text, buttons, file_name, file, hold_until) VALUES (?, ?, ?, ?, ?, ?)",
            [user, *as_columns(reply), reply.hold_until],
        )


def first(store: Store, user: int, now: float) -> tuple[int, Reply] | None:
    with store.reading() as db:
        sql = (
            f"SELECT id, text, buttons, file_name, file FROM outbox WHERE user = ? AND {_SENDABLE} ORDER BY id LIMIT 1"
        )
        row = db.execute(sql, [user, now]).fetchone()
    if row is None:
        return None
    return row[0], Reply(row[1], buttons_in(row[2]), Attachment(row[3], row[4]) if row[3] else None)


def users_waiting(store: Store, now: float) -> list[int]:
    with store.reading() as db:
        return [row[0] for row in db.execute(f"SELECT DISTINCT user FROM outbox WHERE {_SENDABLE}", [now])]


def remove(store: Store, message: int) -> None:
    with store.writing() as db:
        sql = "SELECT 1 FROM outbox WHERE id = ? AND user NOT IN (SELECT id FROM users)"
        store.log_holds_erased |= db.execute(sql, [message]).fetchone() is not None
        db.execute("DELETE FROM outbox WHERE id = ?", [message])


def postpone(store: Store, message: int, until: float) -> None:
    with store.writing() as db:
        db.execute("UPDATE outbox SET hold_until = ? WHERE id = ?", [until, message])


def add_alone(store: Store, user: int, reply: Reply) -> None:
    """A message that belongs to no turn, such as progress."""
    with store.writing() as db:
        add(db, user, [reply])


def take_all(store: Store, user: int, now: float) -> list[Reply]:
    """For a channel that shows a message as soon as it has it."""
    replies = []
    while waiting := first(store, user, now):
        replies.append(waiting[1])
        remove(store, waiting[0])
    return replies
