"""From a command's options to its firm, and from the firm to what is printed."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from analytics.problems import Problem

if TYPE_CHECKING:
    from bot.views.case import Case


def firm_from(options: dict[str, Any], *, need_statements: bool = True) -> "Case":
    from bot.cli.inputs import load_firm
    from bot.environment.config import from_environment

    return load_firm(from_environment(), **options, need_statements=need_statements)


def emit(case: "Case", text: str, document: dict[str, Any] | None = None, caveats: Sequence[Problem] = ()) -> None:
    """The text, or the JSON document if one is given; either way with the warnings about the figures.

    The text has told its own caveats; the document lists them among the warnings.
    """
    from bot.locales import plain
    from bot.views import documents
    from bot.views.case import paragraphs
    from bot.views.problems import warnings_text

    problems = case.analysis.problems if case.firm.statement.periods else case.firm.statement.problems
    if document is None:
        click.echo(plain(paragraphs(text, warnings_text(case.words, problems))))
    else:
        click.echo(documents.dumps({**document, "warnings": documents.warnings(case.words, [*problems, *caveats])}))
