"""The slash commands, and the everyday words that stand for one."""

from analytics.text import fold
from bot.dialog.core import routes as to
from bot.dialog.core.route import Target
from bot.locales import LANGUAGES

# Telegram's command menu, in order.
MENU = {
    "menu": to.menu(),
    "verdict": to.verdict(),
    "advice": to.advice(),
    "whatif": to.levers(),
    "plan": to.plan(),
    "cash": to.cash(),
    "forecast": to.forecast(),
    "bank": to.pack(),
    "receivables": to.receivables(),
    "report": to.reports(),
    "firms": to.firms(),
    "portfolio": to.portfolio(),
    "alerts": to.alerts(),
    "settings": to.settings(),
    "export": to.export(),
    "delete": to.ask_erase(),
    "help": to.help(),
    "cancel": to.cancel(),
}
_UNLISTED = {
    "start": to.start(),
    "back": to.back(),
    "sample": to.sample(),
    "upload": to.how_to_upload(),
    "template": to.template(),
    "type": to.type_figures(),
    "figures": to.figures_read(),
    "undo": to.undo(),
    "compare": to.compare(),
    "charts": to.charts(),
    "stress": to.stress(),
    "mute": to.mute(),
    "unmute": to.unmute(),
    "quiet": to.ask_quiet_hours(),
    "history": to.alert_history(),
}
_SPOKEN = {
    **dict.fromkeys(("zpet", "back"), to.back()),
    **dict.fromkeys(("zrusit", "zrus", "storno", "cancel"), to.cancel()),
    **dict.fromkeys(("napoveda", "pomoc", "help"), to.help()),
    **dict.fromkeys(("menu", "ahoj", "dobry den", "hello", "hi", "diky", "dekuji", "thanks", "thank you"), to.menu()),
    "start": to.start(),
}


def _split(text: str) -> tuple[str | None, str]:
    """The command without its slash, if the text begins with one, and the rest."""
    word, _, rest = text.strip().partition(" ")
    return word[1:].partition("@")[0].lower() if word.startswith("/") else None, rest


def target_of(text: str) -> Target | None:
    """None for a text that is no command. An unknown command leads to help."""
    command, rest = _split(text)
    if command is None:
        return _SPOKEN.get(fold(text).strip(" .!"))
    if command in ("language", "lang"):
        return to.language(rest.strip() if rest.strip() in LANGUAGES else None)
    return (_SPOKEN | _UNLISTED | MENU).get(command, to.help())


def to_explain(text: str) -> str | None:
    """What follows /explain."""
    command, rest = _split(text)
    return rest if command == "explain" else None
