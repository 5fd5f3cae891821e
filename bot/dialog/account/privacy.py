"""The user's right to see and erase their data."""

import json
from dataclasses import replace

from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.records.codec import dump_account
from bot.records.messages import Attachment


def export(turn: Turn) -> None:
    data = dump_account(turn.account)
    for firm in data["firms"]:
        firm.update(figures=json.loads(firm["figures"]), undo=firm["undo"] and json.loads(firm["undo"]))
        firm.update(bank=firm["bank"] and json.loads(firm["bank"]))
    file = Attachment("rozvaha-export.json", json.dumps(data, ensure_ascii=False, indent=1).encode())
    turn.say(turn.words("chat.exported"), turn.button(to.menu()), attachment=file)


def ask_erase(turn: Turn) -> None:
    yes = turn.button(to.erase(turn.await_confirmation()), "yes_delete")
    turn.say(turn.words("chat.ask.erase"), yes, *turn.buttons(to.export(), to.cancel()))


def erase(turn: Turn, token: str) -> None:
    turn.confirm(token)
    turn.account = replace(turn.account, erased=True)
    turn.say(turn.words("chat.erased"))
