"""The lender's pack: the request is asked for, the likely questions are told, and then it is made."""

from dataclasses import replace
from decimal import Decimal

from analytics.problems import Refusal
from analytics.projection.loan import EXTRA, LONGEST_TERM, SAME, USES, Loan, LoanRequest
from bot.dialog.core import routes as to
from bot.dialog.core.route import Stale, one_of
from bot.dialog.core.turn import Turn
from bot.dialog.core.typed_values import typed_total
from bot.questions.plan.reading import loan_asked_in
from bot.questions.plan.request import PlanMessage
from bot.questions.quantities import read_value
from bot.records.messages import Attachment
from bot.reports import file_name, make_pack
from bot.views.case import paragraphs
from bot.views.lender.pack import Pack, purpose_in, purpose_text
from bot.views.lender.questions import likely_questions

_USUAL_TERMS, LEAST_AMOUNT = (3, 5, 7, 10), 1000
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
    if (asked := loan_asked_in(text, turn.today.year)).amount and (asked.length or asked.use):
        go_on_from(turn, asked)
        return
    if (amount := int(typed_total(turn, text))) < LEAST_AMOUNT:  # a bare "5" may mean millions
        raise turn.unreadable(text, "money")
    ask_term(turn, amount)


def go_on_from(turn: Turn, asked: PlanMessage) -> None:
    """Only what the message left out is asked."""
    amount = int(asked.amount or 0)
    if amount < LEAST_AMOUNT:
        ask_amount(turn)
    elif not asked.length:
        ask_term(turn, amount)
    elif asked.use and 1 <= asked.length <= LONGEST_TERM:
        pick_use(turn, amount, asked.length, asked.use)
    else:
        type_term(turn, str(asked.length), amount)


def ask_term(turn: Turn, amount: int) -> None:
    usual = (turn.link(turn.words.number(each, "years"), to.pick_loan_term(amount, str(each))) for each in _USUAL_TERMS)
    turn.ask(turn.words("pack.ask_term", amount=amount), to.type_loan_term(amount), *usual)


def type_term(turn: Turn, text: str, amount: int) -> None:
    in_days = read_value(text, "days")
    years = read_value(text, "years") or (in_days and in_days / 360)
    if not years or not 1 <= years <= LONGEST_TERM:
        raise turn.unreadable(text, "term")
    uses = (turn.button(to.pick_loan_use(amount, round(years, 2), each), f"for_{each}") for each in USES)
    turn.ask(turn.words("pack.ask_use"), to.type_loan_use(amount, round(years, 2)), *uses)


def type_use(turn: Turn, text: str, amount: int, years: Decimal) -> None:
    """The words are kept as the purpose. If they do not show the kind of use, the buttons come again."""
    if use := loan_asked_in(text, turn.today.year).use:
        _keep(turn, LoanRequest(Decimal(amount), years, use, purpose=purpose_in(text)))
    else:
        type_term(turn, str(years), amount)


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
    if _asks_about_the_plan(turn, stored := Pack(case)):
        return
    words, loan = case.words, stored.loan
    summary, details = words("pack.asking_for_none"), []
    if loan:
        request, details = loan.request, turn.buttons(to.ask_loan_purpose(), to.ask_loan_rate())
        terms = {"amount": request.amount, "years": request.years, "payment": round(loan.monthly_payment)}
        summary = words("pack.asking_for", purpose=purpose_text(words, request), rate=loan.rate, **terms)
    others = turn.buttons(to.ask_loan_amount(), to.forecast_drivers())
    turn.show(paragraphs(summary, likely_questions(case)), turn.button(to.make_pack()), *details, *others)


def _asks_about_the_plan(turn: Turn, stored: Pack) -> bool:
    """Otherwise a machine that is both planned and asked for would be bought twice."""
    if stored.loan is None or stored.loan.request.in_plan or not stored.alike:
        return False
    said = (turn.words(f"pack.planned_{each.driver}", amount=each.value) for each in stored.alike)
    question = turn.words("pack.ask_in_plan", year=stored.alike[0].first, said=turn.words.listed(list(said)))
    turn.show(question, *(turn.button(to.pick_loan_in_plan(each), f"loan_{each}") for each in (SAME, EXTRA)))
    return True


def pick_in_plan(turn: Turn, answer: str) -> None:
    _keep(turn, _request(turn)._replace(in_plan=one_of(answer, (SAME, EXTRA))))


def make(turn: Turn) -> None:
    case = turn.case()
    if _asks_about_the_plan(turn, Pack(case)):
        return
    file = Attachment(file_name(f"{case.name} {case.words('pack.title')}", "pdf"), make_pack(case))
    turn.say(
        case.words("pack.caption", name=case.name), *turn.buttons(to.forecast_workbook(), to.menu()), attachment=file
    )
