"""Loading an account, and committing a turn: figures, state, handled updates and replies, all or nothing."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlite_utils import Database

from bot.records.account import Account
from bot.records.codec import dump_account, load_account
from bot.records.messages import Reply
from bot.records.state import State
from bot.store import erasure, inbox, outbox
from bot.store.database import Store

_JSON_COLUMNS = ("state", "preferences", "alerts")
_FIRM_COLUMNS = ("number", "name", "ico", "role", "sector", "figures", "undo", "details", "bank")
_DUE_FOR_REMINDER = (
    "SELECT id FROM users WHERE NOT blocked AND (remind_at <= ?1"
    " OR id IN (SELECT user FROM firms WHERE json_extract(details, '$.cash.remind_at') <= ?1))"
)


class Overtaken(Exception):
    """Another process changed the account during this turn, which must be run again."""


def load(store: Store, user: int, language: str) -> Account:
    with store.reading() as db:
        row = next(db.query("SELECT * FROM users WHERE id = ?", [user]), None)
        if row is None:
            retired = db.execute("SELECT highest_retired FROM numbering").fetchone()[0]
            return Account(user, language, State(counter=retired))
        firms = list(db.query("SELECT * FROM firms WHERE user = ? ORDER BY number", [user]))
    data = row | {column: json.loads(row[column]) for column in _JSON_COLUMNS}
    data["firms"] = [firm | {"details": json.loads(firm["details"])} for firm in firms]
    return load_account(data | {"user": user})


def language_of(store: Store, user: int) -> str | None:
    with store.reading() as db:
        row = db.execute("SELECT language FROM users WHERE id = ?", [user]).fetchone()
    return row[0] if row else None


def commit(store: Store, account: Account, replies: Sequence[Reply] = (), updates: Sequence[int] = ()) -> None:
    with store.writing() as db:
        stored = db.execute("SELECT revision FROM users WHERE id = ?", [account.user]).fetchone()
        if (stored[0] if stored else 0) != account.revision:
            raise Overtaken
        inbox.mark_handled(db, updates)
        if account.erased:
            erasure.begin(db, account.user, account.state.counter, replies)
            return
        _save(db, account)
        if updates:  # whoever writes has unblocked the bot
            db.execute("UPDATE users SET blocked = 0 WHERE id = ?", [account.user])
        outbox.add(db, account.user, replies)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _save(db: Database, account: Account) -> None:
    data = dump_account(account)
    fields = [account.language, *(_json(data[column]) for column in _JSON_COLUMNS), account.remind_at]
    db.execute("INSERT OR IGNORE INTO users (id) VALUES (?)", [account.user])
    db.execute(
        "UPDATE users SET language = ?, state = ?, preferences = ?, alerts = ?, remind_at = ?, revision = ?"
        " WHERE id = ?",
        [*fields, account.revision + 1, account.user],
    )
    columns = ", ".join(_FIRM_COLUMNS)
    stored = {row[0]: list(row) for row in db.execute(f"SELECT {columns} FROM firms WHERE user = ?", [account.user])}
    for number in stored.keys() - account.firms.keys():
        db.execute("DELETE FROM firms WHERE user = ? AND number = ?", [account.user, number])
    for firm in data["firms"]:
        row = [_json(firm[column]) if column == "details" else firm[column] for column in _FIRM_COLUMNS]
        if row != stored.get(firm["number"]):
            places = ", ?" * len(row)
            db.execute(f"INSERT OR REPLACE INTO firms (user, {columns}) VALUES (?{places})", [account.user, *row])


def due_for_reminder(store: Store, now: float) -> list[int]:
    with store.reading() as db:
        return [row[0] for row in db.execute(_DUE_FOR_REMINDER, [now])]


class DueFirm(NamedTuple):
    user: int
    ico: str


def due_for_register_check(store: Store, now: float) -> list[DueFirm]:
    sql = (
        "SELECT DISTINCT user, ico FROM firms JOIN users ON users.id = user"
        " WHERE ico IS NOT NULL AND NOT blocked AND coalesce(json_extract(details, '$.register_due'), 0) <= ?"
    )
    with store.reading() as db:
        return [DueFirm(*row) for row in db.execute(sql, [now])]


def mark_blocked(store: Store, user: int) -> None:
    """Messages wait until the user writes again; those to a user who has no account are dropped."""
    with store.writing() as db:
        if not db.execute("UPDATE users SET blocked = 1 WHERE id = ?", [user]).rowcount:
            db.execute("DELETE FROM outbox WHERE user = ?", [user])
            store.log_holds_erased = True
