"""What a message about the financial plan is read into."""

from dataclasses import dataclass
from decimal import Decimal

from analytics.projection.drivers import USUAL_YEARS
from bot.questions.request import Told

ONWARDS = 9999


@dataclass(frozen=True)
class Context:
    first_year: int  # of the plan
    this_year: int
    next_year: int
    told: Told  # its keys that begin with "plan." show that the plan is being talked about
    currency: str = "CZK"
    length: int = USUAL_YEARS

    @property
    def is_in_plan(self) -> bool:
        return any(key.startswith("plan.") for key in self.told)


@dataclass(frozen=True)
class DriverChange:
    driver: str
    value: float
    first: int
    last: int = ONWARDS
    how: str = "set"  # set, add (to the planned value), or reach (sales of that amount)
    was: float | None = None  # what the owner takes it to be now


@dataclass(frozen=True)
class PlanMessage:
    screen: str = "plan"  # plan, drivers, actual, workbook, pack, or for a `figure` estimate or driver
    changes: tuple[DriverChange, ...] = ()
    length: Decimal | None = None  # of the plan, or for the pack of the loan
    amount: Decimal | None = None  # of the loan
    figure: str | None = None
    year: int | None = None
    is_supposed: bool = False
    is_unsure: bool = False  # the owner must confirm the reading
    use: str = ""  # of the loan
