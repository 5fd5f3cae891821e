"""The user's right to see and erase their data."""

import json
from base64 import b64encode
from dataclasses import replace

from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.environment.clock import local
from bot.locales import plain
from bot.records.codec import dump_account
from bot.records.messages import Attachment, Line

_EXPORT = "rozvaha-export.json"


def _exported(line: Line, file: Attachment | None) -> dict[str, object]:
    """An earlier export is only named, or each would hold all those before it."""
    content = b64encode(file.data).decode() if file and file.name != _EXPORT else None
    return {
        "at": local(line.at).isoformat(timespec="seconds"),
        "from": "user" if line.is_own else "rozvaha",
        "text": plain(line.text),
        "buttons": [each.label for each in line.buttons],
        "file": {"name": file.name, "base64": content} if file else None,
    }


def export(turn: Turn) -> None:
    data = dump_account(turn.account)
    for firm in data["firms"]:
        firm.update(figures=json.loads(firm["figures"]), undo=firm["undo"] and json.loads(firm["undo"]))
        firm.update(bank=firm["bank"] and json.loads(firm["bank"]))
    if kept := turn.transcript():
        data["conversation"] = [_exported(line, file) for line, file in kept]
    file = Attachment(_EXPORT, json.dumps(data, ensure_ascii=False, indent=1).encode())
    turn.say(turn.words("chat.exported"), turn.button(to.menu()), attachment=file)


def ask_erase(turn: Turn) -> None:
    yes = turn.button(to.erase(turn.await_confirmation()), "yes_delete")
    turn.say(turn.words("chat.ask.erase"), yes, *turn.buttons(to.export(), to.cancel()))


def erase(turn: Turn, token: str) -> None:
    turn.confirm(token)
    turn.account = replace(turn.account, erased=True)
    turn.say(turn.words("chat.erased"))
