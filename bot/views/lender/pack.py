"""What the lender's pack is made from: the firm, the loan asked for, and the plan with that loan."""

from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

from analytics.problems import Refusal
from analytics.projection.drivers import USUAL_YEARS, Setting
from analytics.projection.loan import INVESTMENT, SAME, Loan, LoanRequest
from analytics.text import storable
from bot.locales import Words
from bot.views.case import Case
from bot.views.forecast.planned import Planned

_LONGEST_PURPOSE = 160
_UNTIL_DRAWN = timedelta(45)
_ALIKE = 0.5  # of the amount asked for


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
    def _without_the_loan(self) -> Planned | None:
        """None for figures that no plan can start from. It runs at least as long as the usual one."""
        plain = Planned(self.case, length=max(USUAL_YEARS, self.case.firm.forecast.years))
        try:
            return plain if plain.base.years else None
        except Refusal:
            return None

    @cached_property
    def alike(self) -> list[Setting]:
        """The purchase and the loan of one year that the owner has put in the plan, and that the request may be."""
        if not (self.loan and (plain := self._without_the_loan)):
            return []
        amount, use = float(self.loan.request.amount), self.loan.request.use
        drivers = ("investment", "new_loans") if use in (INVESTMENT, "") else ("new_loans",)
        by_year = (
            [Setting(each, said[each], year, year) for each in drivers if said.get(each, 0) >= _ALIKE * amount]
            for year, said in zip(plain.base.years, map(plain.base.said, plain.base.years), strict=True)
        )
        return max(by_year, key=lambda found: max((each.value for each in found), default=0))

    @cached_property
    def planned(self) -> Planned | None:
        if (plain := self._without_the_loan) is None or self.loan is None:
            return plain
        if self.alike and self.loan.request.in_plan == SAME:  # the loan's layer brings both, so they leave the plan
            less = [each._replace(value=max(0, each.value - float(self.loan.request.amount))) for each in self.alike]
            return replace(plain, extra=[self.loan.layer(self.alike[0].first)], settings=less)
        years, drawn = plain.base.years, plain.year_of(self.case.today + _UNTIL_DRAWN)
        # The plan must show a whole year of instalments after the one in which the loan is drawn.
        return replace(plain, extra=[self.loan.layer(drawn if drawn in years[:-1] else years[0])])
