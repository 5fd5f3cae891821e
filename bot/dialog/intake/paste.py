"""A table pasted into the chat, which may arrive in several messages."""

import re
from dataclasses import replace

from analytics.problems import Refusal
from analytics.readers.reading import Batch, Upload
from analytics.readers.spaced.invoices import heads_invoices
from analytics.readers.worker import read_safely
from analytics.statements.layouts import ASSETS, INCOME, LIABILITIES
from analytics.text import fold
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale
from bot.dialog.core.turn import Turn
from bot.dialog.intake import files
from bot.views.case import lines

LONGEST_PASTE = 200_000
_SURELY_CUT = 3500  # Telegram cuts a long text into messages of 4,096 characters
_HOPELESS = ("paste_ambiguous", "paste_too_hard", "limit_paste_seconds")
_TITLE = re.compile("rozvaha|vykaz zisku|prehled o pen|balance sheet|income statement")
_CURRENCY = re.compile(r"\b(kc|czk|eur)\b")


def is_table(text: str, *, continuing: bool) -> bool:
    rows = [row for row in text.splitlines() if re.search(r"\d\W*(K[čc]|CZK)?$", row)]
    invoices = any(map(heads_invoices, text.splitlines()[:-1][:30])) and "?" not in text
    if len(rows) >= 3 or invoices or "\t" in text.strip("\n") or text.count(";") >= 2 or _has_title(fold(text)):
        return True
    return continuing and not text.rstrip().endswith("?") and (bool(rows) or text.isupper() or "\n" in text)


def _has_title(text: str) -> bool:
    title = _TITLE.search(text)
    return bool(title and _CURRENCY.search(text, title.end()))


def _read(turn: Turn, text: str) -> Batch:
    upload = Upload(turn.words("chat.pasted_name"), ("\n" + text.lstrip("<")).encode("utf-8", "replace"))
    return read_safely([upload], time_limit="paste_seconds")


def collect(turn: Turn, text: str) -> bool:
    """Keep the text if it is (part of) a table, and read the table as soon as it is plainly whole."""
    earlier = turn.state.paste
    if not is_table(text, continuing=earlier is not None):
        return False
    if len(earlier or "") + len(text) > LONGEST_PASTE:
        raise Refusal("paste_too_long", limit=LONGEST_PASTE)
    table = lines(earlier, text)
    turn.state = replace(turn.state, asking=None, paste=table)
    if "\n" in text and len(text) < _SURELY_CUT and _is_whole(batch := _read(turn, table)):
        _hand_over(turn, batch)
    elif earlier is None or "\n" in text:
        turn.say(turn.words("chat.paste_more"), *turn.buttons(to.paste_done(), to.cancel()))
    return True


def _is_whole(batch: Batch) -> bool:
    """Whether there is nothing to wait for: the statements are complete, or more rows would not mend them."""
    if any(why.code in _HOPELESS for _, why in batch.refusals) or any(each.invoices for each in batch.readings):
        return True
    parts = [column.part for reading in batch.readings for column in reading.columns]
    income_ended = any(part.kind == INCOME and "net_income" in part.amounts for part in parts)
    return income_ended and {ASSETS, LIABILITIES} <= {part.kind for part in parts}


def paste_done(turn: Turn) -> None:
    if turn.state.paste is None:
        raise Stale
    _hand_over(turn, _read(turn, turn.state.paste))


def _hand_over(turn: Turn, batch: Batch) -> None:
    turn.state = replace(turn.state, paste=None)
    files.receive(turn, batch)
