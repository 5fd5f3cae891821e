"""whatif and plan."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import click

from analytics.problems import Refusal
from bot.cli.options import as_json, firm_files
from bot.cli.output import emit, firm_from

_METAVARS = {
    "money": "CZK",
    "percent": "PERCENT",
    "change": "PERCENT",
    "tiers": "DISCOUNT:DAYS:UPTAKE",
    "side": "seller|buyer",
}


def _typed(lever: str, texts: Mapping[str, Any]) -> dict[str, Any]:
    """A lever's options from their texts; percents become fractions."""
    from analytics.text import find_dates
    from analytics.whatif.levers import LEVERS
    from bot.cli.inputs import number

    def convert(name: str, kind: str, text: Any) -> Any:
        flag = f"--{name.replace('_', '-')}"
        if kind == "flag":
            return text in (True, "", "true", "yes")
        if kind == "side" and text in ("seller", "buyer"):
            return text
        if kind == "date" and (dates := find_dates(text)):
            return dates[0]
        if kind == "tiers" and all(len(parts) == 3 for parts in (tier.split(":") for tier in text)):
            return [
                (number(d, flag) / 100, number(w, flag), number(u, flag) / 100)
                for d, w, u in (t.split(":") for t in text)
            ]
        if kind in ("side", "date", "tiers"):
            raise Refusal("unknown_option", name=flag, value=text, options=_METAVARS.get(kind, "YYYY-MM-DD"))
        return number(text, flag, money=kind == "money") / (100 if kind in ("percent", "change") else 1)

    kinds = LEVERS[lever].options
    if unknown := texts.keys() - kinds.keys():
        raise Refusal("unknown_setting", name=min(unknown), options=", ".join(kinds))
    return {name: convert(name, kinds[name], text) for name, text in texts.items() if text not in (None, False, ())}


def _lever_command(name: str) -> click.Command:
    from analytics.whatif.levers import LEVERS
    from bot.locales import Words, plain
    from bot.views.whatif import option_name

    english, kinds = Words("en"), LEVERS[name].options

    def run(as_json: bool, **options: Any) -> None:
        given = _typed(name, {option: options.pop(option) for option in kinds})
        case = firm_from(options, need_statements=bool(options["files"]))
        from analytics.whatif.engine import run_lever
        from bot.views import documents, gate, whatif
        from bot.views.case import paragraphs

        books = case.books if options["files"] else None
        outcome = run_lever(name, given, books, case.today)
        objection = gate.objection_text(case, outcome) if books else None
        text = paragraphs(whatif.whatif_text(case.words, outcome, objection), whatif.skonto_table(case.words, outcome))
        document = {
            **documents.whatif_document(case.words, outcome, books),
            "objection": objection,
            "message": plain(text),
        }
        emit(case, text, document if as_json else None, outcome.caveats)

    command = firm_files(required=False)(as_json(run))
    for option, kind in list(kinds.items())[::-1]:
        shape: dict[str, Any] = (
            {"is_flag": True}
            if kind == "flag"
            else {"metavar": _METAVARS.get(kind, kind.upper()), "multiple": kind == "tiers"}
        )
        command = click.option(f"--{option.replace('_', '-')}", help=option_name(english, name, option), **shape)(
            command
        )
    return click.command(name, help=plain(english(f"chat.about.{name}")))(command)


class _Levers(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        from analytics.whatif.levers import LEVERS

        return [*LEVERS, *self.commands]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return self.commands.get(cmd_name) or (
            _lever_command(cmd_name) if cmd_name in self.list_commands(ctx) else None
        )


@click.group(cls=_Levers)
def whatif() -> None:
    """Price one lever; with files, also its effect on the latest period."""


@whatif.command()
@firm_files()
@click.option("--amount", metavar="CZK", help="The cash needed.")
@as_json
def compare(amount: str | None, as_json: bool, **options: Any) -> None:
    """Skonto, factoring and an overdraft side by side, for the same cash."""
    case = firm_from(options)
    from analytics.whatif.financing import compare_financing, usual_need
    from bot.cli.inputs import number
    from bot.views.gate import objection_text
    from bot.views.whatif import caveats_of, offers_text

    need = number(amount, "--amount", money=True) if amount else usual_need(case.books)
    offers = compare_financing(case.books, need)
    rows = [
        {
            "source": o.source,
            "maximum": o.maximum,
            "objection": o.run and objection_text(case, o.run),
            "result": o.run and o.run.result,
            "assumptions": o.run and o.run.assumptions,
        }
        for o in offers
    ]
    text, caveats = (
        offers_text(case.words, need, offers, partial(objection_text, case)),
        caveats_of(offer.run for offer in offers),
    )
    emit(case, text, {"amount": need, "offers": rows} if as_json else None, caveats)


@whatif.command()
@firm_files()
@click.option(
    "--shock",
    "shocks",
    multiple=True,
    metavar="NAME=SIZE",
    help="Also show one that you name: sales_fall=PERCENT, customer_fails=CZK or rates_rise=PERCENT.",
)
@as_json
def stress(shocks: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """How far sales can fall, customers fail or rates rise before a zone changes or cash runs out."""
    case = firm_from(options)
    from analytics.whatif.stress import shocked, stress_test
    from bot.cli.inputs import number
    from bot.views.case import paragraphs
    from bot.views.documents import before_and_after
    from bot.views.whatif import change_text, stress_text

    found, after = stress_test(case.books), case.books
    for name, _, text in (shock.partition("=") for shock in shocks):
        is_money = name == "customer_fails"
        size = number(text, "--shock", money=is_money) / (1 if is_money else 100)
        if size < 0 or (not is_money and size > 1):
            raise Refusal("unknown_option", name="--shock", value=text, options="≥ 0" if is_money else "0–100")
        after = shocked(after, name, size)
    change = change_text(case.words, case.result, after.result) if shocks else None
    document = {"shocks": [vars(each) for each in found], **(before_and_after(case.books, after) if shocks else {})}
    emit(case, paragraphs(change, stress_text(case.words, case.books, found)), document if as_json else None)


@whatif.command()
@firm_files()
@click.option(
    "--step",
    "steps",
    multiple=True,
    required=True,
    metavar="'LEVER NAME=VALUE ...'",
    help="Repeat for each lever, in order.",
)
@click.option("--name", default="", help="The scenario's name.")
@as_json
def scenario(steps: tuple[str, ...], name: str, as_json: bool, **options: Any) -> None:
    """Several levers, each acting on the firm as the one before left it."""
    case = firm_from(options)
    from analytics.whatif.engine import end_state, run_steps
    from analytics.whatif.levers import LEVERS
    from bot.views.documents import before_and_after
    from bot.views.gate import step_objections
    from bot.views.whatif import caveats_of, scenario_text

    parsed = []
    for step in steps:
        lever, *settings = step.split() or [""]
        if lever not in LEVERS:
            raise Refusal("unknown_option", name="--step", value=step, options=", ".join(LEVERS))
        texts = {key.replace("-", "_"): value for key, _, value in (each.partition("=") for each in settings)}
        parsed.append(
            (lever, _typed(lever, {key: value.split(",") if key == "tier" else value for key, value in texts.items()}))
        )
    runs = run_steps(parsed, case.books)
    objections = step_objections(case, runs)
    rows = [
        {"lever": run.lever, "result": run.result, "assumptions": run.assumptions, "objection": objection}
        for run, objection in zip(runs, objections, strict=True)
    ]
    document = {"name": name, "steps": rows, **before_and_after(case.books, end_state(runs, case.books))}
    emit(
        case,
        scenario_text(case.words, name, runs, case.books, objections),
        document if as_json else None,
        caveats_of(runs),
    )


@click.command()
@firm_files()
@click.option(
    "--target",
    required=True,
    metavar="ID=VALUE",
    help="Such as in05=1.6; a ratio is a fraction (roe=0.1), or ends in %.",
)
@click.option("--limit", "limits", multiple=True, metavar="LEVER=CZK", help="The most that a lever may do.")
@click.option("--without", multiple=True, metavar="LEVER", help="Leave a lever out.")
@click.option("--cash-floor", metavar="CZK", help="Cash never falls below this.")
@as_json
def plan(
    target: str,
    limits: tuple[str, ...],
    without: tuple[str, ...],
    cash_floor: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """The cheapest way to a target, with at most four levers."""
    case = firm_from(options)
    from analytics.whatif.planner import make_plan
    from bot.cli.inputs import number, pairs
    from bot.views.case import paragraphs
    from bot.views.documents import plan_document
    from bot.views.figures import unit_of
    from bot.views.plan import limits_text, plan_text
    from bot.views.whatif import caveats_of

    ((figure, text),) = pairs([target], "--target").items()
    found = make_plan(
        case.books,
        figure,
        float(number(text, "--target", money=unit_of(figure) == "money") / (100 if text.endswith("%") else 1)),
        limits={lever: number(limit, "--limit", money=True) for lever, limit in pairs(limits, "--limit").items()},
        without=[lever for each in without for lever in each.split(",")],
        cash_floor=number(cash_floor, "--cash-floor", money=True) if cash_floor else None,
        caps=case.gate.planning_caps(),
    )
    text = paragraphs(plan_text(case, found), limits_text(case.words, found.moves, found.cash_floor))
    emit(case, text, plan_document(case, found) if as_json else None, caveats_of(step.run for step in found.steps))


COMMANDS = (whatif, plan)
