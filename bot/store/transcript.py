"""The latest messages of the conversation in the browser, which outlive a reload."""

from collections.abc import Sequence

from sqlite_utils import Database

from bot.records.messages import KEPT_LINES, Attachment, Line, Reply
from bot.store import outbox
from bot.store.database import Store


def _insert(db: Database, user: int, now: float, replies: Sequence[Reply], *, is_own: bool = False) -> None:
    for reply in replies:
        db.execute(
            "INSERT INTO transcript (user, at, is_own, text, buttons, file_name, file) VALUES (?, ?, ?, ?, ?, ?, ?)",
            [user, now, is_own, *outbox.as_columns(reply)],
        )
    kept = "SELECT id FROM transcript WHERE user = ?1 ORDER BY id DESC LIMIT ?2"
    db.execute(f"DELETE FROM transcript WHERE user = ?1 AND id NOT IN ({kept})", [user, KEPT_LINES])


def add(store: Store, user: int, now: float, replies: Sequence[Reply], *, is_own: bool = False) -> None:
    with store.writing() as db:
        _insert(db, user, now, replies, is_own=is_own)


def take_from_outbox(store: Store, user: int, now: float) -> None:
    """Each message moves in one transaction, so that it is neither lost nor shown twice."""
    while waiting := outbox.first(store, user, now):
        with store.writing() as db:
            if db.execute("DELETE FROM outbox WHERE id = ?", [waiting[0]]).rowcount:
                _insert(db, user, now, [waiting[1]])


def lines(store: Store, user: int, after: int = 0) -> list[Line]:
    sql = "SELECT id, at, is_own, text, buttons, file_name FROM transcript WHERE user = ? AND id > ? ORDER BY id"
    with store.reading() as db:
        return [
            Line(number, at, bool(is_own), text, outbox.buttons_in(buttons), file_name)
            for number, at, is_own, text, buttons, file_name in db.execute(sql, [user, after])
        ]


def oldest(store: Store, user: int) -> int | None:
    with store.reading() as db:
        number: int | None = db.execute("SELECT min(id) FROM transcript WHERE user = ?", [user]).fetchone()[0]
    return number


def file_of(store: Store, user: int, number: int) -> Attachment | None:
    sql = "SELECT file_name, file FROM transcript WHERE user = ? AND id = ? AND file_name IS NOT NULL"
    with store.reading() as db:
        row = db.execute(sql, [user, number]).fetchone()
    return Attachment(*row) if row else None


def with_files(store: Store, user: int) -> list[tuple[Line, Attachment | None]]:
    return [(line, file_of(store, user, line.number)) for line in lines(store, user)]


def clear(store: Store, user: int) -> None:
    with store.writing() as db:
        db.execute("DELETE FROM transcript WHERE user = ?", [user])
    store.flush_log()
