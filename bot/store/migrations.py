"""The schema, one step for each version. A released step is never edited; a change is a new step."""

from collections.abc import Callable

from sqlite_utils import Database

APPLICATION_ID = 0x525A5648  # "RZVH"


def _first_schema(db: Database) -> None:
    db.create_table(
        "users",
        {
            "id": int,
            "language": str,
            "state": str,
            "preferences": str,
            "alerts": str,
            "remind_at": float,
            "blocked": int,
            "revision": int,
        },
        pk="id",
        defaults={"blocked": 0},
    )
    db.create_table(
        "firms",
        {
            "user": int,
            "number": int,
            "name": str,
            "ico": str,
            "role": str,
            "sector": str,
            "figures": str,
            "undo": str,
            "details": str,
        },
        pk=("user", "number"),
    )
    inbox = db.create_table(
        "inbox",
        {"id": int, "fingerprint": str, "user": int, "payload": str, "received": float, "attempts": int},
        pk="id",
        defaults={"attempts": 0},
    )
    inbox.create_index(["fingerprint"], unique=True)
    db.execute("CREATE INDEX inbox_waiting ON inbox (user, id) WHERE payload IS NOT NULL")
    # AUTOINCREMENT, so that confirming a sent message can never delete a newer one that took its id.
    db.execute(
        "CREATE TABLE outbox (id INTEGER PRIMARY KEY AUTOINCREMENT, user INTEGER, text TEXT, buttons TEXT,"
        " file_name TEXT, file BLOB, hold_until REAL)"
    )
    db.table("outbox").create_index(["user", "id"])
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")


def _numbers_outlive_accounts(db: Database) -> None:
    """A new account numbers its firms from past this mark, so that no button of an erased one can open them."""
    used = db.execute("SELECT 1 FROM users UNION ALL SELECT 1 FROM inbox").fetchone()
    # The first schema kept no record of erased accounts, so the mark lies past any that they are likely to have had.
    db.create_table("numbering", {"highest_retired": int}).insert({"highest_retired": 10_000 if used else 0})


def _bank_movements(db: Database) -> None:
    """In a column of their own, so that they are parsed only for a forecast."""
    db.execute("ALTER TABLE firms ADD COLUMN bank TEXT")


def _transcript(db: Database) -> None:
    """AUTOINCREMENT, so that an open page never takes a new line for one that it has seen."""
    db.execute(
        "CREATE TABLE transcript (id INTEGER PRIMARY KEY AUTOINCREMENT, user INTEGER, at REAL, is_own INTEGER,"
        " text TEXT, buttons TEXT, file_name TEXT, file BLOB)"
    )


MIGRATIONS: tuple[Callable[[Database], None], ...] = (
    _first_schema,
    _numbers_outlive_accounts,
    _bank_movements,
    _transcript,
)
