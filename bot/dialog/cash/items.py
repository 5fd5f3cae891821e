"""The forecast's items: where each came from, and changing or removing it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from analytics.cash.items import Item
from analytics.cash.said import PLANNED, Edit, Said
from bot.dialog.cash import watching
from bot.dialog.cash.outlook import outlook_or_ask
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale
from bot.dialog.core.turn import Turn
from bot.dialog.core.typed_values import typed_figure
from bot.questions.days import day_in
from bot.views.case import lines, paragraphs

if TYPE_CHECKING:
    from analytics.cash.outlook import Outlook

_PAGE, _LONGEST_BUTTON = 8, 40


def _series(outlook: "Outlook") -> dict[str, list[Item]]:
    """Those that weigh most first, then what is left out: doubtful, beyond the 13 weeks, or removed."""
    found: dict[str, list[Item]] = {}
    for item in outlook.items:
        found.setdefault(item.key, []).append(item)
    found = dict(sorted(found.items(), key=lambda each: -abs(sum(item.amount for item in each[1]))))
    later = (Item(each.day, each.amount, each.kind, "said", each.key, each.label) for each in outlook.said.planned)
    for item in (*outlook.removed, *(each.item for each in (*outlook.receivables, *outlook.bills)), *later):
        if item.day > outlook.day:
            found.setdefault(item.key, [item])
    return found


def _line(turn: Turn, outlook: "Outlook", own: list[Item]) -> str:
    from bot.views.cash import item_name, item_source

    words, first = turn.case_of(turn.firm).cash_words, own[0]
    amount = outlook.trade_by_month.get(first.key) or first.amount
    if first in outlook.items:
        when = "by_month" if first.kind == "trade" else "repeats" if len(own) > 1 else "once"
    else:
        is_skipped = first.key.startswith(PLANNED) and not first.amount
        when = (
            "skipped"
            if is_skipped
            else "removed"
            if first in outlook.removed
            else "beyond"
            if first.day > outlook.last_day
            else "doubtful"
        )
    size = words(f"cash.item.{when}", amount=words.signed(amount, "money"), day=first.day, count=len(own))
    return f"{item_name(words, first)} · {size}\n   {item_source(words, first)}"


def items(turn: Turn, first: int = 0) -> None:
    if (outlook := outlook_or_ask(turn)) is None:
        return
    from bot.views.cash import item_name

    series, words = list(_series(outlook).values()), turn.words
    shown = list(enumerate(series, 1))[first : first + _PAGE]
    turn.show(
        paragraphs(words("cash.item.title"), lines(*(f"{at}. {_line(turn, outlook, own)}" for at, own in shown))),
        *(
            turn.link(f"{at}. {item_name(words, own[0])}"[:_LONGEST_BUTTON], to.cash_item(own[0].key))
            for at, own in shown
        ),
        turn.button(to.cash_items(first + _PAGE), "more") if len(series) > first + _PAGE else None,
        turn.button(to.drop_suppositions()) if outlook.said.pauses or outlook.said.delays else None,
        turn.button(to.cash()),
    )


def _found(turn: Turn, key: str) -> tuple["Outlook", list[Item]]:
    outlook = turn.case_of(turn.firm).outlook
    if (own := _series(outlook).get(key)) is None:
        raise Stale
    return outlook, own


def item(turn: Turn, key: str) -> None:
    outlook, own = _found(turn, key)
    turn.show(
        _line(turn, outlook, own),
        turn.button(to.ask_item_amount(key)),
        None if own[0].kind == "trade" else turn.button(to.ask_item_day(key)),
        None if own[0] in outlook.removed else turn.button(to.drop_item(key)),
        turn.button(to.restore_item(key)) if key in outlook.said.edits else None,
    )


def ask_amount(turn: Turn, key: str) -> None:
    is_trade = _found(turn, key)[1][0].kind == "trade"
    turn.ask(turn.words("cash.ask.monthly" if is_trade else "cash.ask.amount"), to.type_item_amount(key))


def ask_day(turn: Turn, key: str) -> None:
    turn.ask(turn.words("cash.ask.day", day=_found(turn, key)[1][0].day), to.type_item_day(key))


def type_amount(turn: Turn, text: str, key: str) -> None:
    _edit(turn, key, turn.firm.cash.said.edits.get(key, Edit())._replace(amount=abs(float(typed_figure(turn, text)))))


def type_day(turn: Turn, text: str, key: str) -> None:
    (outlook, own), edit = _found(turn, key), turn.firm.cash.said.edits.get(key, Edit())
    if (day := day_in(text, turn.today)) is None or day <= outlook.day:
        raise turn.unreadable(text, "day")
    _edit(turn, key, edit._replace(day=day, instead_of=edit.instead_of if edit.day == own[0].day else own[0].day))


def drop(turn: Turn, key: str) -> None:
    said = turn.firm.cash.said
    if key.startswith(PLANNED):
        _change(turn, replace(said, planned=tuple(each for each in said.planned if each.key != key)))
    else:
        _edit(turn, key, Edit(amount=0))


def restore(turn: Turn, key: str) -> None:
    said = turn.firm.cash.said
    _change(turn, replace(said, edits={other: edit for other, edit in said.edits.items() if other != key}))


def drop_suppositions(turn: Turn) -> None:
    _change(turn, replace(turn.firm.cash.said, pauses=(), delays={}))


def _edit(turn: Turn, key: str, edit: Edit) -> None:
    _found(turn, key)
    _change(turn, replace(turn.firm.cash.said, edits={**turn.firm.cash.said.edits, key: edit}))


def _change(turn: Turn, said: Said) -> None:
    from bot.views.cash import change_text, headline

    before = turn.case_of(turn.firm).outlook
    turn.firm = replace(turn.firm, cash=replace(turn.firm.cash, said=said))
    if after := outlook_or_ask(turn):
        words = turn.case_of(turn.firm).cash_words
        turn.show(
            lines(headline(words, after), change_text(words, before, after)), *turn.buttons(to.cash(), to.cash_items())
        )
        watching.review(turn, is_told=True)
