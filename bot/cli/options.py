"""Options that several commands share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from analytics.problems import Refusal

Command = TypeVar("Command", bound=Callable[..., Any])
FILE = click.Path(path_type=Path, readable=False)
DAY = click.DateTime(["%Y-%m-%d", "%d.%m.%Y"])
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document and nothing else.")
variants = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="Pick a variant (ebit=operating) or the firm's kind (kind=landlord), "
    "or give a line item of the latest period (employees=40).",
)


def _stack(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


unsaid = _stack(
    click.option("--unit", metavar="UNIT", help="The unit of the amounts: 1, 1000 or 1000000 (or kc, tis, mil)."),
    click.option("--year", type=click.IntRange(1990, 2100), help="The year of the latest period."),
    click.option("--end", type=DAY, help="The last day of the latest period."),
    click.option("--months", type=click.IntRange(1, 24), help="The length of the latest period."),
)


def firm_files(*, required: bool = True) -> Callable[[Command], Command]:
    """One firm's files, and what goes with them. The command passes these on to load_firm."""
    return _stack(
        click.argument("files", nargs=-1, required=required, type=FILE),
        variants,
        unsaid,
        click.option(
            "--one-firm", "one_firm_vouched", is_flag=True, help="The files are one firm's, whatever they say."
        ),
        click.option(
            "--sector",
            type=click.Choice(["agriculture", "construction", "manufacture", "retail"]),
            help="Compare with the quartiles of Slovak SMEs, 2015.",
        ),
        click.option("--competitor", "competitors", multiple=True, type=FILE, help="A competitor's statements."),
    )


plan_options = _stack(
    click.option("--growth", metavar="PCT[,PCT...]", help="Each year's growth of sales; the last value repeats."),
    click.option(
        "--driver",
        "drivers",
        multiple=True,
        metavar="NAME=VALUE[,VALUE...]",
        help="Another driver of the plan by year, such as investment=2000000,0 or customer_days=45.",
    ),
)


def check_output(output: Path, kinds: Sequence[str], inputs: Sequence[Path]) -> str:
    """The kind of file that its name asks for."""
    if (kind := output.suffix.lower().lstrip(".")) not in kinds:
        raise Refusal("unknown_option", name="--output", value=output.name, options=", ".join(kinds))
    if output.resolve() in {path.resolve() for path in inputs}:
        raise Refusal("file_exists", path=str(output))
    return kind
