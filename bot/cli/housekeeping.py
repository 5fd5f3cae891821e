"""chat, web, serve, import, rules, backup and restore."""

import json
from contextlib import closing
from pathlib import Path
from typing import Any

import click

from analytics.problems import Refusal
from bot.cli.options import FILE, as_json, unsaid


@click.command()
def chat() -> None:
    """The conversation, in the terminal or from a pipe."""
    from bot.desk import Desk
    from bot.environment.config import from_environment
    from bot.terminal import Terminal

    desk = Desk(from_environment())
    with closing(desk.store):
        Terminal(desk).run()


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="The default is any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def web(port: int, no_browser: bool) -> None:
    """The conversation in a browser, on this computer. It prints the address to open."""
    from bot.desk import Desk
    from bot.environment.config import from_environment
    from bot.web import server

    desk = Desk(from_environment())
    with closing(desk.store):
        server.serve(desk, port, opens_browser=not no_browser)


@click.command()
@click.option("--webhook", metavar="URL", help="Take updates at this public address instead of polling.")
@click.option("--host", default="127.0.0.1", show_default=True, help="Where the webhook listens.")
@click.option("--port", type=click.IntRange(1, 65535), default=8080, show_default=True, help="The webhook's port.")
@click.option("--unpaced", is_flag=True, help="Do not hold to Telegram's sending rates; for a server without them.")
def serve(webhook: str | None, host: str, port: int, unpaced: bool) -> None:
    """Run the Telegram bot."""
    from bot.environment.config import from_environment
    from bot.telegram import service
    from bot.telegram.receiving import Webhook

    config = from_environment()
    service.serve(config, Webhook(webhook, host, port, config.webhook_secret) if webhook else None, paced=not unpaced)


@click.command("import")
@click.option(
    "--user",
    required=True,
    type=click.IntRange(0, 2**62),
    metavar="TELEGRAM_ID",
    help="0 is the browser and the terminal.",
)
@click.option("--firm", "name", metavar="NAME|ICO", help="Whose the files are, when they do not say.")
@click.argument("files", nargs=-1, required=True, type=FILE)
@unsaid
@as_json
def import_files(user: int, name: str | None, files: tuple[Path, ...], as_json: bool, **told: Any) -> None:
    """Add figures for a user from outside the chat; alerts follow.

    Figures that would replace others, or whose firm is unclear, wait for the user's answer in the chat.
    """
    from analytics.text import clean_name
    from bot.cli.inputs import read_all
    from bot.desk import Desk
    from bot.dialog.intake.imports import receive_import
    from bot.environment.config import from_environment
    from bot.locales import Words
    from bot.records.account import LOCAL_USER
    from bot.store.database import FILE_NAME

    config = from_environment()
    if user != LOCAL_USER and not config.allows(user):
        raise Refusal("user_not_allowed", user=user)
    words = Words(config.language)
    readings = read_all(files, words, **told)
    outcome: dict[str, Any] = {}
    if user != LOCAL_USER and not (config.home / FILE_NAME).exists():
        click.echo(words("chat.new_database", home=config.home), err=True)
    desk, firm = Desk(config), name and clean_name(name)
    with closing(desk.store):
        replies = desk.run(
            user, lambda turn: outcome.update(receive_import(turn, readings, firm)._asdict()), attended=False
        )
    outcome["messages"] = len(replies)
    click.echo(
        json.dumps(outcome)
        if as_json
        else words("chat.import_waits" if outcome["waiting"] else "chat.import_done", **outcome)
    )


@click.group()
def rules() -> None:
    """The rule base."""


@rules.command("list")
@as_json
def list_rules(as_json: bool) -> None:
    """Every rule and alert condition, with those of ROZVAHA_RULES."""
    from bot.environment.config import from_environment
    from rules.loading import load_rules

    base = load_rules(from_environment().rules)
    listed: list[dict[str, Any]] = [
        {
            "id": rule.id,
            "topic": rule.topic,
            "severity": rule.severity,
            "when": [each.text for each in rule.when],
            "any": [each.text for each in rule.any],
            "recommend": [advice.lever for advice in rule.recommend],
        }
        for rule in (*base.rules.values(), *base.alerts.values())
    ]
    if as_json:
        click.echo(json.dumps({"rules": listed}))
        return
    for rule in listed:
        conditions = " and ".join([*rule["when"], *([f"({' or '.join(rule['any'])})"] if rule["any"] else [])])
        click.echo(
            f"{rule['id']} [{rule['topic']}, {rule['severity']}]: {conditions}"
            + f" -> {', '.join(rule['recommend'])}" * bool(rule["recommend"])
        )


@rules.command()
@click.argument("folder", metavar="[DIR]", required=False, type=FILE)
@as_json
def check(folder: Path | None, as_json: bool) -> None:
    """Check a folder of rules together with the bundled ones."""
    from bot.cli.rule_wording import check_wording
    from bot.environment.config import from_environment
    from bot.locales import Words
    from rules.engine import Engine
    from rules.loading import load_rules

    config = from_environment()
    base = load_rules(folder or config.rules)
    check_wording(base)
    counts = {"rules": len(Engine(base.rules.values()).rules), "alerts": len(Engine(base.alerts.values()).rules)}
    click.echo(json.dumps(counts) if as_json else Words(config.language)("chat.rules_ok", **counts))


@click.command()
@click.argument("target", metavar="[FILE]", required=False, type=FILE)
def backup(target: Path | None) -> None:
    """Copy the database, even while the bot runs. Without FILE, to a dated file in the data folder."""
    from datetime import datetime

    from bot.environment.config import from_environment
    from bot.store.database import FILE_NAME, Store

    home = from_environment().home
    (home / FILE_NAME).stat()  # a mistyped data folder must not yield an empty backup
    if target is None or target.is_dir():
        target = (target or home) / f"backup-{datetime.now():%Y%m%d-%H%M%S}.db"
    with closing(Store(home)) as store:
        store.back_up(target)
    click.echo(target)


@click.command()
@click.argument("source", metavar="FILE", type=FILE)
def restore(source: Path) -> None:
    """Replace the database with a backup; stop the bot and any chat first."""
    from bot.environment.config import from_environment
    from bot.locales import Words
    from bot.store import restoring

    config = from_environment()
    source.stat()
    kept, words = restoring.restore(config.home, source), Words(config.language)
    click.echo(words("chat.restored_keeping", path=kept) if kept else words("chat.restored"))


COMMANDS = (chat, web, serve, import_files, rules, backup, restore)
