"""Picking a lever, and its result."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.problems import Refusal
from analytics.whatif.levers import LEVERS
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.dialog.core.unseen import invite
from bot.dialog.whatifs.drafts import draft_of, open_draft, run_draft
from bot.records.messages import Attachment, Button
from bot.records.state import LastQuestion
from bot.views import whatif as view
from bot.views.gate import objection_text

_COMMON = ("skonto", "factoring", "collection", "price", "cost-cut", "loan", "equity", "investment")
_CALCULATORS = ("skonto", "factoring", "late-interest", "penalty", "investment", "loan")
_SOURCES_OF_CASH = ("skonto", "factoring", "loan")


def levers(turn: Turn, the_rest: bool = False) -> None:
    def buttons(names: Sequence[str]) -> list[Button]:
        return [turn.link(turn.words(f"lever.{name}.name"), to.lever(name)) for name in names]

    if not turn.has_figures:
        turn.show(turn.words("chat.calculators"), *buttons(_CALCULATORS))
    elif the_rest:
        turn.show(turn.words("chat.levers"), *buttons([name for name in LEVERS if name not in _COMMON]))
    else:
        more = turn.button(to.levers(the_rest=True), "more_levers")
        others = turn.buttons(to.financing(), to.stress(), to.scenarios())
        turn.show(turn.words("chat.levers"), *buttons(_COMMON), more, *others)


def lever(turn: Turn, name: str) -> None:
    open_draft(turn, one_of(name, LEVERS), {})


def advised_lever(turn: Turn, name: str) -> None:
    """The calculation behind a recommendation, on the very terms that it was priced with."""
    advised = {run.lever: run for finding in turn.case().assessment.findings for run in finding.recommendations}
    open_draft(turn, one_of(name, LEVERS), advised[name].given if name in advised else {}, proposed=True)


def draft(turn: Turn, number: int) -> None:
    stored = draft_of(turn, number)
    name, options = stored.call
    turn.state = replace(turn.state, last=LastQuestion("whatif", (name,), options))
    try:
        run = run_draft(turn, number).assuming(stored.proposed)
    except Refusal as refusal:
        if refusal.code == "rate_unknown":
            turn.say(turn.words("chat.rate_unknown", day=refusal.details["day"]))
        elif refusal.code == "figure_missing" and refusal.details["item"] == "owner_loans":
            question, answers = invite(turn, turn.case(), "owner_loans")
            turn.show(question, *answers)
            return
        elif refusal.code != "option_missing":
            raise
        turn.open(to.ask_option(number, refusal.details["option"]))
        return
    case = turn.case_if_any()
    objection = objection_text(case, run) if case else None
    raised = int(run.result.get("cash_released", 0))
    turn.show(
        view.whatif_text(turn.words, run, objection),
        turn.button(to.edit_draft(number)),
        turn.button(to.skonto_table(number)) if "table" in run.result else None,
        turn.button(to.financing(raised)) if case and name in _SOURCES_OF_CASH and raised > 0 else None,
        *(turn.buttons(to.change_chart(number), to.add_to_scenario(number)) if run.before else ()),
        turn.button(to.lay_drafts(number, 1), "lay") if run.before and not turn.is_sole_trader else None,
    )


def skonto_table(turn: Turn, number: int) -> None:
    if (table := view.skonto_table(turn.words, run_draft(turn, number))) is None:
        raise Stale
    turn.show(table, turn.button(to.edit_draft(number)))


def change_chart(turn: Turn, number: int) -> None:
    from bot.reports.charts import draw_change

    run = run_draft(turn, number)
    if run.before is None or run.after is None:
        raise Stale
    name = turn.words(f"lever.{run.lever}.name")
    picture = draw_change(turn.words, name, run.before.result, run.after.result)
    turn.show(name, attachment=Attachment("change.png", picture))
