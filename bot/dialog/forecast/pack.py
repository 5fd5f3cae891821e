"""The lender's pack: the request is asked for, the likely questions are told, and then it is made."""

from dataclasses import replace
from decimal import Decimal

from analytics.problems import Refusal
from analytics.projection.loan import LONGEST_TERM, USES, Loan, LoanRequest
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.dialog.core.typed_values import typed_total
from bot.questions.quantities import read_value
from bot.records.messages import Attachment
from bot.reports import file_name, make_pack
from bot.views.case import paragraphs
from bot.views.lender.pack import Pack, purpose_in, purpose_text
from bot.views.lender.questions import likely_questions

_USUAL_TERMS = (3, 5, 7, 10)
_HIGHEST_RATE = Decimal("0.5")


def pack(turn: Turn) -> None:
    """A request that is stored is shown again, unless new figures have made it impossible."""
    stored = Pack(turn.case())
    try:
        loan = stored.loan
    except Refusal:
        loan = None
    if loan:
        _preview(turn)
    else:
        ask_amount(turn)


def ask_amount(turn: Turn) -> None:
    Pack(turn.case())  # refuses figures that are too few before anything is asked
    turn.ask(turn.words("pack.ask_amount"), to.type_loan_amount(), turn.button(to.no_request()))


def type_amount(turn: Turn, text: str) -> None:
    if (amount := int(typed_total(turn, text))) < 1000:  # a bare "5" may mean millions
        raise turn.unreadable(text, "money")
    ask_term(turn, amount)


def ask_term(turn: Turn, amount: int) -> None:
    usual = (turn.link(turn.words.number(each, "years"), to.pick_loan_term(amount, str(each))) for each in _USUAL_TERMS)
    turn.ask(turn.words("pack.ask_term", amount=amount), to.type_loan_term(amount), *usual)


def type_term(turn: Turn, text: str, amount: int) -> None:
    in_days = read_value(text, "days")
    years = read_value(text, "years") or (in_days and in_days / 360)
    if not years or not 1 <= years <= LONGEST_TERM:
        raise turn.unreadable(text, "term")
    uses = (turn.button(to.pick_loan_use(amount, round(years, 2), each), f"for_{each}") for each in USES)
    turn.show(turn.words("pack.ask_use"), *uses)


def pick_term(turn: Turn, amount: int, text: str) -> None:
    type_term(turn, text, amount)


def pick_use(turn: Turn, amount: int, years: Decimal, use: str) -> None:
    if not years.is_finite():
        raise Stale
    _keep(turn, LoanRequest(Decimal(amount), years, one_of(use, USES)))


def no_request(turn: Turn) -> None:
    _keep(turn, None)


def _request(turn: Turn) -> LoanRequest:
    if turn.firm.forecast.loan is None:
        raise Stale
    return turn.firm.forecast.loan


def ask_purpose(turn: Turn) -> None:
    _request(turn)
    turn.ask(turn.words("pack.ask_purpose"), to.type_loan_purpose())


def type_purpose(turn: Turn, text: str) -> None:
    _keep(turn, _request(turn)._replace(purpose=purpose_in(text)))


def ask_rate(turn: Turn) -> None:
    _request(turn)
    turn.ask(turn.words("pack.ask_rate"), to.type_loan_rate())


def type_rate(turn: Turn, text: str) -> None:
    if (rate := read_value(text, "pct")) is None or not 0 <= rate <= _HIGHEST_RATE:
        raise turn.unreadable(text, "percent")
    _keep(turn, _request(turn)._replace(rate=rate))


def _keep(turn: Turn, request: LoanRequest | None) -> None:
    if request:
        Loan(request, turn.case().books)  # refuses one that cannot be, before it is stored
    turn.firm = replace(turn.firm, forecast=replace(turn.firm.forecast, loan=request))
    _preview(turn)


def _preview(turn: Turn) -> None:
    case = turn.case()
    words, loan = case.words, Pack(case).loan
    summary, details = words("pack.asking_for_none"), []
    if loan:
        request, details = loan.request, turn.buttons(to.ask_loan_purpose(), to.ask_loan_rate())
        terms = {"amount": request.amount, "years": request.years, "payment": round(loan.monthly_payment)}
        summary = words("pack.asking_for", purpose=purpose_text(words, request), rate=loan.rate, **terms)
    others = turn.buttons(to.ask_loan_amount(), to.forecast_drivers())
    turn.show(paragraphs(summary, likely_questions(case)), turn.button(to.make_pack()), *details, *others)


def make(turn: Turn) -> None:
    case = turn.case()
    file = Attachment(file_name(f"{case.name} {case.words('pack.title')}", "pdf"), make_pack(case))
    turn.say(
        case.words("pack.caption", name=case.name), *turn.buttons(to.forecast_workbook(), to.menu()), attachment=file
    )
