"""The three measures that banks go by, and their usual limits."""

from typing import NamedTuple

from analytics.analysis import Result
from bot.views.case import Case


class Yardstick(NamedTuple):
    figure: str
    limit: float
    is_ceiling: bool = False

    def is_met(self, result: Result) -> bool | None:
        """None if it is unknown, or there is no debt to measure."""
        value, note = result[self.figure], result.note(self.figure)
        if value is None:
            return False if note and "no_ebitda" in note.reasons else None
        return value <= self.limit if self.is_ceiling else value >= self.limit


def yardsticks(case: Case) -> list[Yardstick]:
    most_loans = 8 if case.standing.kind_id == "landlord" else 3.5  # a bank lends more against property
    return [
        Yardstick("economic_equity_ratio", 0.2),
        Yardstick("net_loans_to_ebitda", most_loans, is_ceiling=True),
        Yardstick("debt_service_cover", 1.2),
    ]
