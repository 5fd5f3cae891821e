"""The sample firm."""

from dataclasses import replace
from pathlib import Path

from bot.dialog.core import routes as to
from bot.dialog.core.turn import Turn
from bot.records.firm import Firm

SAMPLE = Path(__file__).parents[2] / "sample" / "prefa-brno.json"


def sample(turn: Turn) -> None:
    turn.firm = next((firm for firm in turn.firms if firm.is_sample and firm.has_figures), None) or _new_sample(turn)
    turn.start_trail(to.verdict())
    turn.say(turn.words("chat.sample"))
    turn.open(to.verdict())


def _new_sample(turn: Turn) -> Firm:
    firm = replace(turn.new_firm(), figures=SAMPLE.read_text("utf-8").strip(), sector="manufacture", is_sample=True)
    return replace(firm, name=firm.statement.name or "")
