"""Today's balance, the overdraft's limit and the floor, as a clause gives them."""

import re

from bot.questions.cash.clauses import Clause
from bot.questions.cash.direction import direction
from bot.questions.cash.request import Context, Setting
from bot.questions.queries import figures_in
from bot.questions.sentence import read_sentence

ROLES = {"is_balance": "balance", "is_overdraft": "overdraft", "is_floor": "floor"}  # by the owner's choice


def setting(clause: Clause, context: Context) -> Setting | None:
    if context.told.get("role") in ROLES and clause.sizes:
        return (
            None
            if (amount := clause.amount(context.currency)) is None
            else Setting(ROLES[context.told["role"]], amount)
        )
    is_now = all(time.start == context.today for time in clause.times)
    if (amount := clause.amount(context.currency)) is None or clause.says("profit"):
        return None
    if is_now and clause.says("watch", "wish") and clause.says("floor"):
        is_of_the_bank = clause.says("account") or (
            context.has_outlook and not figures_in(read_sentence(clause.without("cash").text))
        )
        return Setting("floor", amount) if is_of_the_bank else None
    if not is_now or re.search(r"\b(?:o|by) xamount", clause.text):
        return None
    if clause.says("overdraft") or (clause.says("negative") and clause.says("allowed")):
        return _overdraft(clause, abs(amount), context)
    if clause.says("lever", "decision", "monthly", "coming", "floor", "suppose", "watch", "allowed", "wish"):
        return None
    is_stated = clause.says("account") or (clause.says("cash", "negative", "there") and clause.says("has"))
    is_stated = is_stated or (
        context.is_at_hand and (clause.says("negative") or (clause.says("has") and bool(clause.times)))
    )
    if is_stated and not direction(clause.without("account")):
        return Setting("balance", -abs(amount) if clause.says("negative") else amount)
    return None


def _overdraft(clause: Clause, amount: float, context: Context) -> Setting | None:
    """Away from the outlook, one that is only offered or supposed is priced as a loan."""
    if clause.says("monthly", "offered") or (clause.says("drawn") and not clause.says("granted")):
        return None
    is_had = clause.says("has", "allowed", "enough", "granted") or len(clause.text.split()) <= 4
    is_plain = is_had and not clause.says("lever", "decision", "coming", "suppose", "question")
    return Setting("overdraft", amount) if context.is_at_hand or is_plain or "newlevel" in clause.text else None
