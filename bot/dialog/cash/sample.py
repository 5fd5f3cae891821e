"""The sample of a cash forecast: a simulated firm, made anew for today."""

from dataclasses import replace

from analytics.cash.simulated import SimulatedFirm
from bot.dialog.cash.keeping import with_bank
from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.records.cash import Cash


def sample(turn: Turn) -> None:
    made = SimulatedFirm(turn.today)
    firm = next((each for each in turn.firms if each.is_sample and not each.has_figures), None) or turn.new_firm()
    cash = Cash(bills=tuple(made.as_listed(made.bills)), invoices_listed=turn.today, bills_listed=turn.today)
    invoices = tuple(made.as_listed(made.invoices))
    firm = replace(firm, name=turn.words("cash.sample_name"), is_sample=True, bank="", invoices=invoices, cash=cash)
    turn.firm = with_bank(firm, [made.statement()])
    turn.start_trail(to.cash())
    turn.open(to.cash())
