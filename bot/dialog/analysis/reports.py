"""Reports for the user to keep or pass on."""

from bot.dialog.core import routes as to
from bot.dialog.core.route import one_of
from bot.dialog.core.turn import Turn
from bot.records.messages import Attachment
from bot.reports import FORMATS, file_name, make_report


def reports(turn: Turn) -> None:
    formats = [turn.button(to.report(kind), kind) for kind in FORMATS]
    turn.show(turn.case().words("chat.reports"), turn.button(to.pack()), *formats, turn.button(to.charts()))


def report(turn: Turn, kind: str) -> None:
    case = turn.case()
    name = file_name(f"{case.name} {case.result.period.end.year}", one_of(kind, FORMATS))
    file = Attachment(name, make_report(case, kind))
    others = [turn.button(to.report(other), other) for other in FORMATS if other != kind]
    caption = case.words("chat.report", name=case.name, period=case.period)
    turn.say(caption, *others, *turn.buttons(to.pack(), to.menu()), attachment=file)
