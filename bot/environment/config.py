"""Settings from the environment."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from analytics.problems import Refusal


@dataclass(frozen=True)
class Config:
    home: Path
    language: str = "cs"
    token: str = field(default="", repr=False)
    telegram_api: str = "https://api.telegram.org"
    allowed_users: frozenset[int] | None = None
    ares_api: str | None = None
    rules: Path | None = None
    webhook_secret: str = field(default="", repr=False)

    @property
    def saved_files(self) -> Path:
        """Where the terminal puts charts and reports."""
        return self.home / "files"

    def load_rates(self) -> None:
        """Add the operator's rows to the dated tables."""
        from analytics.reference import rates

        rates.extend_from(self.home / "reference")

    def allows(self, user: int) -> bool:
        return self.allowed_users is None or user in self.allowed_users


def from_environment() -> Config:
    def setting(name: str, default: str = "") -> str:
        return os.environ.get(f"ROZVAHA_{name}", "").strip() or default

    language = setting("LANG", "cs").lower()[:2]
    if language not in ("cs", "en"):
        raise Refusal("unknown_option", name="ROZVAHA_LANG", value=setting("LANG"), options="cs, en")
    allowed = re.findall(r"[^\s,;]+", setting("ALLOWED_USERS"))
    if wrong := [user for user in allowed if not user.isdecimal()]:
        raise Refusal("unknown_option", name="ROZVAHA_ALLOWED_USERS", value=wrong[0], options="123,456")
    ares = setting("ARES_API", "https://ares.gov.cz")
    return Config(
        home=Path(setting("HOME")).expanduser() if setting("HOME") else _usual_home(),
        language=language,
        token=setting("TELEGRAM_TOKEN"),
        telegram_api=setting("TELEGRAM_API", Config.telegram_api).rstrip("/"),
        allowed_users=frozenset(map(int, allowed)) if setting("ALLOWED_USERS") else None,
        ares_api=None if ares.lower() == "off" else ares.rstrip("/"),
        rules=Path(setting("RULES")).expanduser() if setting("RULES") else None,
        webhook_secret=setting("WEBHOOK_SECRET"),
    )


def _usual_home() -> Path:
    from platformdirs import user_data_path

    return user_data_path("rozvaha")
