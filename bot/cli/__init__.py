"""The rozvaha command. Commands import what they need when they run, so that --help stays instant."""

import io
import os
import sys
from typing import Any

import click

from analytics.problems import PassingTrouble, Refusal
from bot.cli import analysis, cash, forecast, housekeeping, levers, report


class _Rozvaha(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (Refusal, OSError) as error:
            if isinstance(error, BrokenPipeError):
                raise
            from bot.cli.inputs import failure_text
            from bot.locales import Words

            english = os.environ.get("ROZVAHA_LANG", "").lower().startswith("en")
            click.echo(failure_text(Words("en" if english else "cs"), error), err=True)
            ctx.exit(os.EX_TEMPFAIL if isinstance(error, PassingTrouble) else 2)


@click.group(cls=_Rozvaha, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="rozvaha")
@click.pass_context
def rozvaha(context: click.Context) -> None:
    """A financial adviser for Czech business owners. With no command, it opens the chat.

    Set ROZVAHA_LANG=en for answers in English.
    """
    if context.invoked_subcommand is None:
        context.invoke(housekeeping.chat)


for _command in (
    *analysis.COMMANDS,
    cash.cash,
    forecast.forecast,
    report.report,
    *levers.COMMANDS,
    *housekeeping.COMMANDS,
):
    rozvaha.add_command(_command)


def main() -> None:
    # The matrices here are tiny; a pool of BLAS threads costs more to start than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    rozvaha(prog_name="rozvaha")
