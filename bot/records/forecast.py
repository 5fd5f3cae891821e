"""What the owner has set in a firm's financial plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from analytics.projection.drivers import USUAL_YEARS, Setting
from analytics.projection.loan import LoanRequest
from bot.records.scenario import Scenario


class LaidOn(NamedTuple):
    """A copy, so that deleting the scenario does not change the plan."""

    scenario: Scenario
    first_year: int


@dataclass(frozen=True)
class Forecast:
    years: int = USUAL_YEARS
    settings: tuple[Setting, ...] = ()
    layers: Mapping[int, LaidOn] = field(default_factory=dict)
    loan: LoanRequest | None = None  # it is laid on the plan only in the lender's pack
    shown: Mapping[date, Mapping[str, float]] = field(default_factory=dict)  # by year's end, as the owner last saw it
    alerted: date | None = None  # the end of the last period whose miss was told
    settings_before: tuple[Setting, ...] | None = None  # the last change of a driver, so that it can be undone
