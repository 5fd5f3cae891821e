"""One firm, ready to be talked about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from analytics.analysis import Analysis, Result
from analytics.claims import Claim, overdue_claims
from analytics.comparison import Benchmark, competitor, sector_quartiles
from analytics.invoices.ageing import Ageing, from_invoices, from_totals
from analytics.invoices.ledger import Ledger, ledger_on
from analytics.statements.model import Period, Statement
from analytics.whatif.lever import Books
from bot.locales import Words
from bot.records.firm import Firm
from rules.advice import MOST_QUESTIONS, Assessment, assess
from rules.facts import Situation
from rules.gate import Gate
from rules.model import RuleBase
from rules.standing import Standing, judge

if TYPE_CHECKING:
    from analytics.cash.outlook import Outlook

ZONE_MARKS = {"distress": "🔴", "gray": "🟡", "safe": "🟢", None: "⚪"}


def period_name(words: Words, period: Period) -> str:
    if period.months != 12:
        return words("term.part_year", month=period.end.month, year=period.end.year, months=period.months)
    return str(period.end.year) if period.end.month == 12 else f"{period.end.month}/{period.end.year}"


def firm_name(words: Words, firm: Firm) -> str:
    return firm.name or (f"IČO {firm.ico}" if firm.ico else words("term.unnamed_firm"))


def periods_text(words: Words, statement: Statement) -> str:
    return ", ".join(period_name(words, period) for period in statement.periods)


def role_name(words: Words, firm: Firm) -> str:
    return words("chat.sample_role" if firm.is_sample else f"term.role.{firm.role}")


def lines(*parts: str | None) -> str:
    return "\n".join(filter(None, parts))


def paragraphs(*parts: str | None) -> str:
    return "\n\n".join(filter(None, parts))


@dataclass
class Case:
    firm: Firm
    language: str
    variants: Mapping[str, str]
    rules: RuleBase
    today: date
    competitors: Sequence[Firm] = ()
    position: int | None = None  # of the period in view; the latest when None
    reading_notes: str = ""  # how its files were just read, for the command line
    planned: Analysis | None = None  # in place of the firm's own, to judge a year of its plan
    forecast_from: date | None = None  # the last day whose balance is known when None

    @cached_property
    def words(self) -> Words:
        return Words(self.language, self.firm.statement.currency)

    @property
    def name(self) -> str:
        return firm_name(self.words, self.firm)

    @cached_property
    def analysis(self) -> Analysis:
        return self.planned or self.firm.analysis(self.variants)

    @property
    def result(self) -> Result:
        return self.analysis.latest if self.position is None else self.analysis.results[self.position]

    @property
    def period(self) -> str:
        return period_name(self.words, self.result.period)

    @property
    def cash_words(self) -> Words:
        return Words(self.language, self.firm.history.currency)

    @cached_property
    def outlook(self) -> "Outlook":
        from analytics.cash.forecast import Sources, forecast
        from analytics.cash.invoiced import Listed

        firm, cash = self.firm, self.firm.cash
        issued, bills = (
            Listed((*firm.invoices, *cash.paid), cash.invoices_listed),
            Listed(cash.bills, cash.bills_listed),
        )
        if firm.history.currency != "CZK":  # invoices are kept in crowns
            issued = bills = Listed()
        return forecast(Sources(firm.history, issued, bills, cash.said), self.forecast_from)

    @cached_property
    def ledger(self) -> Ledger:
        return ledger_on(self.firm.invoices, self.today)

    @cached_property
    def ageing(self) -> Ageing | None:
        if self.firm.typed_ageing:
            return from_totals(self.firm.typed_ageing)
        return from_invoices(self.ledger.owed, self.today) if self.firm.invoices else None

    @cached_property
    def claims(self) -> list[Claim] | None:
        if not self.firm.invoices:
            return None
        return overdue_claims(self.ledger.owed, self.today, self.firm.penalty.daily, self.firm.penalty.grace_days)

    @cached_property
    def benchmarks(self) -> list[Benchmark]:
        """The most telling first."""
        found = []
        for other in (other for other in self.competitors if other.has_figures):
            analysis = other.analysis(self.variants)
            result = analysis.in_year(self.result.period.end.year) or analysis.latest
            found.append(competitor(f"{firm_name(self.words, other)} {period_name(self.words, result.period)}", result))
        if supplied := self.firm.benchmarks:
            found.append(Benchmark("supplied", "", supplied))
        return found + ([sector_quartiles(self.firm.sector)] if self.firm.sector else [])

    @cached_property
    def situation(self) -> Situation:
        current = self.result == self.analysis.latest and self.firm.statement.currency == "CZK" and not self.planned
        ageing, claims = (self.ageing, self.claims) if current else (None, None)
        benchmark = next(iter(self.benchmarks), None)
        return replace(self._situation_in(self.result), ageing=ageing, claims=claims, benchmark=benchmark)

    def _situation_in(self, result: Result) -> Situation:
        firm = self.firm
        listed = firm.registered.insolvency
        return Situation(result, today=self.today, in_insolvency_register=listed, sector=firm.sector, kind=firm.kind)

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.situation, self.rules)

    @property
    def standing(self) -> Standing:
        return self.assessment.standing

    @property
    def judged(self) -> Standing:
        """The same standing, without the cost of pricing the advice."""
        return judge(self.situation, self.rules)

    def standing_in(self, result: Result) -> Standing:
        return self.standing if result == self.result else judge(self._situation_in(result), self.rules)

    @property
    def gate(self) -> Gate:
        return self.assessment.gate

    @property
    def books(self) -> Books:
        return self.gate.books

    @property
    def open_questions(self) -> list[str]:
        """What the owner is still to be asked about this period."""
        asked = self.firm.asked.get(self.result.period.end, ())
        return [item for item in self.assessment.questions if item not in asked][: MOST_QUESTIONS - len(asked)]
