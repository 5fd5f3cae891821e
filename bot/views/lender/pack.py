"""What the lender's pack is made from: the firm, the loan asked for, and the plan with that loan."""

from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

from analytics.problems import Refusal
from analytics.projection.drivers import USUAL_YEARS
from analytics.projection.loan import Loan, LoanRequest
from analytics.text import storable
from bot.locales import Words
from bot.views.case import Case
from bot.views.forecast.planned import Planned

_LONGEST_PURPOSE = 160
_UNTIL_DRAWN = timedelta(45)


def purpose_in(text: str) -> str:
    return " ".join(storable(text).split())[:_LONGEST_PURPOSE]


def purpose_text(words: Words, request: LoanRequest) -> str:
    use, purpose = words(f"pack.use.{request.use or 'unsaid'}"), request.purpose.rstrip(".")
    return f"{use} ({purpose})" if request.use and purpose else purpose or use


@dataclass
class Pack:
    case: Case

    def __post_init__(self) -> None:
        if any(self.case.result[each] is None for each in ("total_assets", "equity", "net_income")):
            raise Refusal("pack_needs_statements")

    @cached_property
    def loan(self) -> Loan | None:
        request = self.case.firm.forecast.loan
        return request and Loan(request, self.case.books)

    @cached_property
    def planned(self) -> Planned | None:
        """None for figures that no plan can start from. It runs at least as long as the usual one."""
        plain = Planned(self.case, length=max(USUAL_YEARS, self.case.firm.forecast.years))
        try:
            years = plain.base.years
        except Refusal:
            return None
        drawn = plain.year_of(self.case.today + _UNTIL_DRAWN)
        # The plan must show a whole year of instalments after the one in which the loan is drawn.
        first_year = drawn if drawn in years[:-1] else years[0]
        return replace(plain, extra=[self.loan.layer(first_year)]) if self.loan else plain
