"""Bank statements that a user sends."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from analytics.cash.movements import SHORTEST_HISTORY, BankStatement
from analytics.cash.parties import fingerprint, masked
from analytics.problems import Refusal
from analytics.readers.bank.statements import assumed_balances
from bot.dialog.cash import watching
from bot.dialog.cash.keeping import with_bank, with_documents
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.records.cash import WaitingStatements
from bot.records.firm import Firm
from bot.views.case import firm_name, lines
from bot.views.problems import warnings_text

_SHOWN_FIRMS = 10


def owner_of(turn: Turn, statements: Sequence[BankStatement]) -> Firm | None:
    """The firm that has one of these accounts, or the user's only one. None when there are several to choose from."""
    keys, own = {fingerprint(each.account) for each in statements} - {""}, [each for each in turn.firms if each.is_own]
    known = [firm for firm in own if any(account.key in keys for account in firm.history.accounts)]
    return known[0] if known else turn.select_own_firm() if len(own) < 2 else None


def ask_whose(turn: Turn, statements: Sequence[BankStatement]) -> None:
    if not turn.attended:
        raise Refusal("bank_whose")
    waiting = WaitingStatements(turn.next_number(), tuple(statements))
    turn.state = replace(turn.state, waiting=waiting)
    own = [each for each in turn.firms if each.is_own][-_SHOWN_FIRMS:]
    choices = (
        turn.link(firm_name(turn.words, each), to.pick_account_owner(waiting.token, each.number)) for each in own
    )
    turn.say(turn.words("cash.ask.whose"), *choices, turn.button(to.cancel()))


def pick_owner(turn: Turn, token: int, firm: int) -> None:
    if (waiting := turn.state.waiting) is None or waiting.token != token:
        raise Stale
    turn.select(one_of(firm, turn.account.firms))
    turn.say(store(turn, waiting.statements))
    turn.state = replace(turn.state, waiting=None)
    turn.open(to.cash())
    turn.replies += watching.review(turn)


def store(turn: Turn, statements: Sequence[BankStatement]) -> str:
    """Into the current firm. Returns what to tell the user: what was read, and how the last forecast did."""
    if broken := next((each for each in statements if each.discrepancy), None):
        raise Refusal("bank_incomplete", account=masked(broken.account), difference=abs(broken.discrepancy) / 100)
    before, firm = turn.firm, with_bank(turn.firm, statements)
    if (days := len(firm.history.covered_days(date.min, date.max))) < SHORTEST_HISTORY:
        raise Refusal("history_too_short", days=days)
    turn.firm, words = watching.with_reminder(turn, firm), replace(turn.words, currency=firm.history.currency)
    count = sum(len(each.movements) for each in firm.history.accounts)
    paid = len({each.number for each in before.invoices} - {each.number for each in firm.invoices})
    read = words(
        "cash.stored",
        name=firm_name(words, firm),
        start=min(each.start for each in statements),
        end=max(each.end for each in statements),
        read=sum(each.transactions for each in statements),
        kept=count,
    )
    return lines(
        read,
        words("cash.reconciled") if all(each.is_checked for each in statements) else None,
        warnings_text(words, assumed_balances(statements)),
        words("cash.settled", count=paid) if paid else None,
        watching.last_forecast_text(words, before, firm),
    )


def ask_side(turn: Turn) -> None:
    """Of the first single invoice whose side is not known."""
    for document in turn.firm.cash.unsided[:1]:
        invoice, key = document.invoice, fingerprint(repr(document))
        turn.say(
            turn.words(
                "cash.ask.side",
                number=invoice.number,
                amount=invoice.amount,
                supplier=document.supplier,
                customer=invoice.customer,
            ),
            turn.button(to.pick_invoice_side(key, True), "we_issued"),
            turn.button(to.pick_invoice_side(key, False), "we_pay"),
            turn.button(to.menu()),
        )


def pick_side(turn: Turn, key: str, is_issued: bool) -> None:
    """The answer says which party the firm is, and so settles every invoice between the same two."""
    waiting = {fingerprint(repr(each)): each for each in turn.firm.cash.unsided}
    chosen = waiting[one_of(key, waiting)]
    alike = [
        e for e in waiting.values() if (e.supplier_ico, e.customer_ico) == (chosen.supplier_ico, chosen.customer_ico)
    ]
    turn.firm = with_bank(with_documents(turn.firm, alike, are_issued=is_issued), ())
    turn.say(turn.words("cash.side_stored", count=len(alike)), *turn.buttons(to.cash(), to.receivables()))
    ask_side(turn)
    turn.replies += watching.review(turn)
